// A flat program of scalar instructions, each of which works on a whole tile of
// pixels.

#ifndef SLX_LIB_TARGET_PREVIEW_PROGRAM_H
#define SLX_LIB_TARGET_PREVIEW_PROGRAM_H

#include "slx/IR/Opcodes.h"
#include "slx/Support/SourceManager.h"
#include <array>

namespace slx::preview {

class Texture;

/// A tile is square, as neighbours tend to take the same branches. It is
/// large enough to hide the cost of dispatch, and small enough for some dozens
/// of registers to fit the first cache.
constexpr unsigned TileWidth = 16, TileHeight = 16;
constexpr unsigned TileSize = TileWidth * TileHeight;

/// The bits of a float or an int. A bool has all bits set, or none.
using Word = uint32_t;

/// One number for each pixel of a tile, by rows from the bottom.
struct alignas(64) Register {
  Word Pixels[TileSize];
};

/// What an instruction does.
enum class Action : uint8_t {
  // Functions of the operands, each of which has a kernel.
  Float,       ///< The core operation on floats.
  Int,         ///< The core operation on ints or bools.
  Splat,       ///< The immediate.
  Select,      ///< As the core operation.
  Rotate,      ///< The bits of an int, rotated left.
  ToFloat,     ///< An int as a float.
  ToInt,       ///< A float, truncated. It saturates, and NaN gives 0.
  FloatTurns,  ///< The turns of a `loop`, from its start, step and end.
  IntTurns,    ///< The same for ints.
  Counter,     ///< The float variable of a `loop`, from start, step and turn.
  DerivativeX, ///< The difference across each quad of 2 by 2 pixels.
  DerivativeY, ///< The difference up each quad.

  // Values from outside.
  Column, ///< The position of the pixel's centre from the left.
  Row,    ///< The same from the bottom.
  Fetch,  ///< A texel by its index. The immediate is 4 * texture + channel.

  // Registers that change, and control flow.
  Variable, ///< Starts as a copy of the operand.
  Assign,   ///< Copies the first operand to the variable that is the second.
  If,       ///< Unless the operand holds for some pixel, goes to its End.
  End,      ///< Does nothing.
  Loop,     ///< Starts loop number Immediate.
  Repeat    ///< Goes back to just after its Loop.
};

/// One step of a program. While that is built, a value is named by the position
/// of its instruction; in the end, by its register.
struct Instruction {
  Action Does;
  /// The operation of Action::Float and Action::Int.
  Opcode Code{};
  uint8_t NumOperands = 0;
  /// Whether the immediate stands for one more operand, which is the second.
  bool HasImmediate = false;
  /// For a jump, the position of the instruction that it goes to.
  Word Immediate = 0;
  std::array<uint32_t, 5> Operands{};
  uint32_t Result = 0;

  /// The operands that are in use.
  MutableArrayRef<uint32_t> getOperands() {
    return {Operands.data(), NumOperands};
  }
  bool operator==(const Instruction &) const = default;
};

/// Computes \p I for a tile. \p Result is none of its operands.
using Kernel = void (*)(Word *Result, const Register *Registers,
                        const Instruction &I);

/// The fastest kernel for \p I that this processor runs, or null if \p I needs
/// more than its operands. All processors compute the same numbers.
Kernel getKernel(const Instruction &I);

/// Roughly how many additions take as long as \p I does.
unsigned getCost(const Instruction &I);

/// The instructions that colour a tile.
struct Program {
  std::vector<Instruction> Code;
  unsigned NumRegisters = 0;
  /// Where the linear red, green and blue are in the end.
  std::array<uint32_t, 3> Color{};
  std::vector<const Texture *> Textures;
  /// The source of each loop.
  std::vector<SourceRange> Loops;
};

/// Gives each value of \p P a register, which others use before and after it.
void allocateRegisters(Program &P);

} // namespace slx::preview

#endif // SLX_LIB_TARGET_PREVIEW_PROGRAM_H
