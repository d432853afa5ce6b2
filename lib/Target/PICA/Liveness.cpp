#include "Liveness.h"

using namespace slx;
using namespace slx::pica;
using llvm::BitVector;

std::vector<BitVector> pica::findConflicts(const Program &P,
                                           ArrayRef<BitVector> LiveOut) {
  size_t Units =
      getUnit({Bank::Named, static_cast<unsigned>(P.Temporaries.size())}, 0);
  std::vector<BitVector> Conflicts(Units, BitVector(Units));
  for (auto [I, Live] : llvm::zip_equal(P.Code, LiveOut))
    for (unsigned Lane = 0; Lane != 4; ++Lane) {
      if (!I.hasDest() || !isTemporary(I.Dest) || !(I.Mask >> Lane & 1))
        continue;
      unsigned Written = getUnit(I.Dest, Lane);
      // The source of a copy holds the same value, unless the copy changes it
      // too.
      unsigned Alike =
          isCopy(I) && I.Sources[0].Reg != I.Dest
              ? getUnit(I.Sources[0].Reg, I.Sources[0].Swizzle[Lane])
              : Written;
      for (unsigned Other : Live.set_bits())
        if (Other != Written && Other != Alike) {
          Conflicts[Written].set(Other);
          Conflicts[Other].set(Written);
        }
    }
  return Conflicts;
}

void pica::stepBack(const Instruction &I, BitVector &Live) {
  for (unsigned Lane = 0; Lane != 4; ++Lane)
    if (I.hasDest() && isTemporary(I.Dest) && (I.Mask >> Lane & 1))
      Live.reset(getUnit(I.Dest, Lane));
  for (auto [Index, S] : llvm::enumerate(I.getSources()))
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      if (isTemporary(S.Reg) && (I.getLanesRead(Index) >> Lane & 1))
        Live.set(getUnit(S.Reg, Lane));
}

std::vector<BitVector> pica::computeLiveOut(const Program &P,
                                            const FlowGraph &Graph) {
  BitVector Live(
      getUnit({Bank::Named, static_cast<unsigned>(P.Temporaries.size())}, 0));
  std::vector<BitVector> Before(Graph.Nodes.size(), Live),
      After(P.Code.size(), Live);
  for (bool Changed = true; std::exchange(Changed, false);)
    for (size_t Index = Graph.Nodes.size(), Owner = Graph.Entries.size();
         Index--;) {
      while (Owner == Graph.Entries.size() || Graph.Entries[Owner] > Index)
        --Owner;
      const FlowGraph::Node &Node = Graph.Nodes[Index];
      if (Node.Address >= P.Code.size())
        continue;
      // A geometry shader may count on what its last run left behind.
      if (Node.Successors.empty() && P.Shaders[Owner].IsGeometry)
        Live = Before[Graph.Entries[Owner]];
      else
        Live.reset();
      for (unsigned Successor : Node.Successors)
        Live |= Before[Successor];
      After[Node.Address] |= Live;
      stepBack(P.Code[Node.Address], Live);
      Changed |= Live != Before[Index];
      Before[Index] = Live;
    }
  return After;
}
