// A linear scan. The register that was freed last is taken first, as it is the
// likeliest to be in the cache.

#include "Program.h"
#include <numeric>

using namespace slx;
using namespace slx::preview;

/// For each value, the last position at which it is needed.
static std::vector<uint32_t> findLastUses(Program &P) {
  std::vector<uint32_t> Repeats(P.Code.size());
  for (auto [Position, I] : llvm::enumerate(P.Code))
    if (I.Does == Action::Repeat)
      Repeats[I.Immediate] = Position;

  std::vector<uint32_t> LastUses(P.Code.size());
  std::iota(LastUses.begin(), LastUses.end(), 0);
  SmallVector<uint32_t> OpenLoops;
  for (auto [Position, I] : llvm::enumerate(P.Code)) {
    if (I.Does == Action::Loop)
      OpenLoops.push_back(Position);
    else if (I.Does == Action::Repeat)
      OpenLoops.pop_back();
    for (uint32_t Operand : I.getOperands()) {
      // A value from before a loop is needed again in its next turn.
      const uint32_t *Entered = llvm::upper_bound(OpenLoops, Operand);
      LastUses[Operand] =
          Entered == OpenLoops.end() ? Position : Repeats[*Entered];
    }
  }
  for (uint32_t Lane : P.Color)
    LastUses[Lane] = P.Code.size();
  return LastUses;
}

void preview::allocateRegisters(Program &P) {
  std::vector<uint32_t> LastUses = findLastUses(P);
  std::vector<SmallVector<uint32_t, 2>> Expiring(P.Code.size() + 1);
  SmallVector<uint32_t> Free;
  for (auto [Position, I] : llvm::enumerate(P.Code)) {
    for (uint32_t &Operand : I.getOperands())
      Operand = P.Code[Operand].Result;
    if (I.Does == Action::Assign) {
      I.Result = I.Operands[1];
    } else if (LastUses[Position] != Position) {
      I.Result = Free.empty() ? P.NumRegisters++ : Free.pop_back_val();
      Expiring[LastUses[Position]].push_back(I.Result);
    }
    // Only now, as a kernel may not write to one of its operands.
    Free.append(Expiring[Position]);
  }
  for (uint32_t &Lane : P.Color)
    Lane = P.Code[Lane].Result;
}
