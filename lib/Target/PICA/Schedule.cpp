// Orders each block so that few lanes are live at once, as nothing can be
// spilled. From the end backwards, it takes the instruction that makes the
// fewest more lanes live. A block keeps the order of its source unless
// registers are scarce and the new order needs fewer.

#include "Blocks.h"
#include "Liveness.h"
#include "slx/Target/PICA/Passes.h"

using namespace slx;
using namespace slx::pica;
using llvm::BitVector;

/// Up to this many live lanes, the allocator has an easy time.
static constexpr size_t EasyPressure = 24;

static size_t getPeak(ArrayRef<Instruction> Code, BitVector Live) {
  size_t Peak = Live.count();
  for (const Instruction &I : llvm::reverse(Code)) {
    stepBack(I, Live);
    Peak = std::max<size_t>(Peak, Live.count());
  }
  return Peak;
}

/// How many more lanes are live before \p I than after it.
static int getGrowth(const Instruction &I, const BitVector &Live) {
  int Growth = 0;
  SmallVector<Register, 4> Seen;
  for (Register Reg :
       {I.Dest, I.Sources[0].Reg, I.Sources[1].Reg, I.Sources[2].Reg}) {
    if (!isTemporary(Reg) || llvm::is_contained(Seen, Reg))
      continue;
    Seen.push_back(Reg);
    uint8_t After = 0;
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      After |= Live[getUnit(Reg, Lane)] << Lane;
    Growth += llvm::popcount<uint8_t>((After & ~getLanesWritten(I, Reg)) |
                                      getLanesRead(I, Reg)) -
              llvm::popcount(After);
  }
  return Growth;
}

static std::vector<Instruction> reorder(ArrayRef<Instruction> Code,
                                        BitVector Live) {
  std::vector<SmallVector<unsigned, 4>> Needs(Code.size());
  std::vector<unsigned> Waiting(Code.size());
  for (unsigned Later = 0; Later != Code.size(); ++Later)
    for (unsigned Earlier = 0; Earlier != Later; ++Earlier)
      if (dependsOn(Code[Later], Code[Earlier])) {
        Needs[Later].push_back(Earlier);
        ++Waiting[Earlier];
      }
  // Of equals, the one that became ready last goes first, which finishes one
  // expression before it starts on the next.
  std::vector<unsigned> Ready;
  for (unsigned Index = 0; Index != Code.size(); ++Index)
    if (!Waiting[Index])
      Ready.push_back(Index);
  std::vector<Instruction> Order(Code.size());
  for (Instruction &Place : llvm::reverse(Order)) {
    auto Best = std::min_element(
        Ready.rbegin(), Ready.rend(), [&](unsigned A, unsigned B) {
          return getGrowth(Code[A], Live) < getGrowth(Code[B], Live);
        });
    unsigned Chosen = *Best;
    Ready.erase(std::next(Best).base());
    stepBack(Place = Code[Chosen], Live);
    for (unsigned Earlier : Needs[Chosen])
      if (!--Waiting[Earlier])
        Ready.push_back(Earlier);
  }
  return Order;
}

void slx::scheduleCode(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  std::optional<FlowGraph> Graph =
      P ? FlowGraph::build(*P, Pass.Ctx.Diags) : std::nullopt;
  if (!Graph)
    return;
  std::vector<BitVector> LiveOut = computeLiveOut(*P, *Graph);
  for (Span Block : findBlocks(*P)) {
    MutableArrayRef<Instruction> Code(&P->Code[Block.Begin],
                                      Block.End - Block.Begin);
    const BitVector &Live = LiveOut[Block.End - 1];
    size_t Peak = getPeak(Code, Live);
    if (Peak <= EasyPressure)
      continue;
    if (std::vector<Instruction> Order = reorder(Code, Live);
        getPeak(Order, Live) < Peak) {
      llvm::copy(Order, Code.begin());
      Pass.count("blocks reordered", 1);
    }
  }
  P->store(Pass.M);
}
