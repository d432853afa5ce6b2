// Runs a program, a tile at a time.

#ifndef SLX_LIB_TARGET_PREVIEW_MACHINE_H
#define SLX_LIB_TARGET_PREVIEW_MACHINE_H

#include "Program.h"

namespace slx::preview {

/// The state of one thread.
class Machine {
public:
  explicit Machine(const Program &P);

  /// Colours the tile whose lower left pixel is given. If that takes too long,
  /// returns the number of the loop that is to blame.
  std::optional<unsigned> run(unsigned Left, unsigned Bottom);
  /// The linear red, green or blue of the last tile.
  const Register &getColor(unsigned Channel) const {
    return Registers[P.Color[Channel]];
  }

private:
  /// What is looked up once for each instruction.
  struct Decoded {
    Kernel Run;
    unsigned Cost;
  };

  unsigned findLongestLoop(size_t Position) const;

  const Program &P;
  std::vector<Decoded> Steps;
  std::vector<Register> Registers;
  /// How often each loop has repeated since it was entered.
  std::vector<uint32_t> Turns;
};

} // namespace slx::preview

#endif // SLX_LIB_TARGET_PREVIEW_MACHINE_H
