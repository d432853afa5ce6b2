// Running a shader as the PICA200 would.

#ifndef SLX_TARGET_PICA_SIMULATOR_H
#define SLX_TARGET_PICA_SIMULATOR_H

#include "slx/PICA/Program.h"

namespace slx::pica {

using Vector = std::array<float, 4>;

/// The output registers, with the lanes that were written.
struct Vertex {
  std::array<Vector, 16> Outputs{};
  std::array<uint8_t, 16> Written{};
  /// The `setemit` that was last before its `emit`, if any.
  const Instruction *Setup = nullptr;
};

/// One shader unit. Arithmetic is in binary32, with the range of a float24 and
/// the hardware's special cases; the hardware's own rounding is not known.
class Simulator {
public:
  /// Loads the constants of \p S. Named registers work too.
  Simulator(const Program &P, const Shader &S);

  /// Sets an input or a uniform. Floats are truncated to float24.
  void set(Register Reg, Vector Lanes);
  /// The value of a register that can be read or written.
  Vector get(Register Reg) const;

  /// Runs until `end`, and calls \p Trace with the address of each instruction
  /// after it. Returns false after an error, as when \p MaxSteps are not
  /// enough.
  bool run(uint64_t MaxSteps, DiagnosticEngine &Diags,
           function_ref<void(unsigned)> Trace = {});

  /// The outputs as they are now, and as they were at each `emit`.
  Vertex Current;
  std::vector<Vertex> Emitted;
  /// The number of instructions run.
  uint64_t Steps = 0;
  std::array<bool, 2> Flags{};

private:
  struct Loop {
    int Remaining, Step, OuterCounter;
  };
  Vector read(const Source &From) const;
  void execute(const Instruction &I);
  bool holds(const Instruction &I) const;

  const Program &P;
  const Shader &S;
  /// The registers of each bank but the outputs.
  std::array<std::vector<Vector>, 9> Banks;
  std::vector<Loop> Loops;
  int LoopCounter = 0;
};

} // namespace slx::pica

#endif
