#include "Machine.h"
#include "Texture.h"
#include <bit>

using namespace slx;
using namespace slx::preview;

/// The work after which a tile's loops are given up: about a second's. Counting
/// work rather than time makes the verdict the same everywhere.
static constexpr uint64_t MaxCost = 1 << 26;

Machine::Machine(const Program &P)
    : P(P), Registers(P.NumRegisters), Turns(P.Loops.size()) {
  Steps.reserve(P.Code.size());
  for (const Instruction &I : P.Code)
    Steps.push_back({getKernel(I), getCost(I)});
}

static bool holdsAnywhere(const Register &Mask) {
  Word Any = 0;
  for (Word Truth : Mask.Pixels)
    Any |= Truth;
  return Any;
}

/// Numbers the centres of \p Count columns or rows, which are \p Stride apart.
template <unsigned Stride, unsigned Count>
static void fillCentres(Register &Result, unsigned First) {
  for (unsigned Pixel = 0; Pixel != TileSize; ++Pixel)
    Result.Pixels[Pixel] = std::bit_cast<Word>(
        static_cast<float>(First + Pixel / Stride % Count) + 0.5F);
}

/// Of the loops around \p Position, the one that has made the most turns.
unsigned Machine::findLongestLoop(size_t Position) const {
  SmallVector<unsigned> Around;
  for (const Instruction &I : llvm::drop_begin(P.Code, Position))
    if (I.Does == Action::Repeat && I.Immediate < Position)
      Around.push_back(P.Code[I.Immediate].Immediate);
  return *llvm::max_element(
      Around, [&](unsigned A, unsigned B) { return Turns[A] < Turns[B]; });
}

std::optional<unsigned> Machine::run(unsigned Left, unsigned Bottom) {
  const Instruction *Code = P.Code.data();
  const Decoded *Step = Steps.data();
  Register *File = Registers.data();
  uint64_t Cost = 0;
  for (size_t Position = 0, End = Steps.size(); Position != End; ++Position) {
    const Instruction &I = Code[Position];
    Register &Result = File[I.Result];
    Cost += Step[Position].Cost;
    if (Kernel Run = Step[Position].Run; LLVM_LIKELY(Run)) {
      Run(Result.Pixels, File, I);
      continue;
    }
    switch (I.Does) {
    case Action::Column:
      fillCentres<1, TileWidth>(Result, Left);
      break;
    case Action::Row:
      fillCentres<TileWidth, TileHeight>(Result, Bottom);
      break;
    case Action::Fetch:
      P.Textures[I.Immediate / 4]->fetch(I.Immediate % 4, File[I.Operands[0]],
                                         Result);
      break;
    case Action::If:
      if (!holdsAnywhere(File[I.Operands[0]]))
        Position = I.Immediate;
      break;
    case Action::Loop:
      Turns[I.Immediate] = 0;
      break;
    case Action::Repeat:
      if (Cost > MaxCost)
        return findLongestLoop(Position);
      Position = I.Immediate;
      ++Turns[Code[Position].Immediate];
      break;
    default:
      assert(I.Does == Action::End && "the action should have a kernel");
    }
  }
  return std::nullopt;
}
