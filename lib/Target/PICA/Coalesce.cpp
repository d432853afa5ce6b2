// Removes copies. Where a value is computed only to be copied, its instructions
// write the destination themselves, which is how results reach the outputs.
// Other copies go if their two temporaries can be one.

#include "Blocks.h"
#include "Liveness.h"
#include "slx/Target/PICA/Passes.h"
#include "llvm/ADT/Sequence.h"

using namespace slx;
using namespace slx::pica;
using llvm::BitVector;

/// Makes \p I give the negation of its result. Returns whether it can.
static bool negate(Instruction &I) {
  using enum Mnemonic;
  static constexpr std::pair<Mnemonic, uint8_t> SourcesToNegate[] = {
      {Mov, 1}, {Mul, 1}, {Dp3, 1}, {Dp4, 1}, {Rcp, 1},
      {Dph, 2}, {Add, 3}, {Min, 3}, {Max, 3}, {Mad, 5}};
  for (auto [Op, Sources] : SourcesToNegate) {
    if (Op != I.Op)
      continue;
    for (auto [Index, From] : llvm::enumerate(I.Sources))
      From.IsNegated ^= Sources >> Index & 1;
    I.Op = Op == Min ? Max : Op == Max ? Min : Op;
    return true;
  }
  return false;
}

/// \p Definition, writing what \p Copy would copy from it.
static std::optional<Instruction> redirect(const Instruction &Definition,
                                           const Instruction &Copy) {
  Instruction New = Definition;
  New.Dest = Copy.Dest;
  New.Mask = 0;
  for (auto [To, From] : llvm::enumerate(Copy.Sources[0].Swizzle)) {
    New.Mask |= (Copy.Mask >> To & Definition.Mask >> From & 1) << To;
    if (getInfo(New.Op).Lanes == LaneRule::PerLane)
      for (auto [Operand, Old] :
           llvm::zip_equal(New.Sources, Definition.Sources))
        Operand.Swizzle[To] = Old.Swizzle[From];
  }
  if (New.Op == Mnemonic::Dst || New.Op == Mnemonic::Litp ||
      (Copy.Sources[0].IsNegated && !negate(New)))
    return std::nullopt;
  return New;
}

/// Whether each lane of an output would still be written just once if
/// \p Definitions took over from the copy at \p Copy.
static bool writeOnce(const Program &P, ArrayRef<unsigned> Definitions,
                      unsigned Copy) {
  SmallVector<std::array<Span, 2>> Branches;
  for (unsigned Address = 0; Address != P.Code.size(); ++Address) {
    std::optional<Span> Inside = getControlled(P, Address);
    if (!Inside)
      continue;
    unsigned Else = P.Code[Address].isIf()
                        ? P.Labels.lookup(P.Code[Address].Target)
                        : Inside->End;
    std::array Arms{Span{Inside->Begin, Else}, Span{Else, Inside->End}};
    for (Span Arm : Arms)
      for (unsigned Definition : Definitions)
        if (Arm.contains(Definition) ? !P.Code[Address].isIf()
                                     : Arm.contains(Copy))
          return false;
    Branches.push_back(Arms);
  }
  for (auto [Index, First] : llvm::enumerate(Definitions))
    for (unsigned Second : Definitions.drop_front(Index + 1))
      if (P.Code[First].Mask & P.Code[Second].Mask &&
          llvm::none_of(Branches, [&, First = First](const auto &Arms) {
            return Arms[0].contains(First) && Arms[1].contains(Second);
          }))
        return false;
  return true;
}

/// Whether nothing from \p First on is in the way of writing the copy's
/// destination early.
static bool isClear(const Program &P, ArrayRef<Span> Blocks, unsigned First,
                    unsigned Copy) {
  const Instruction &I = P.Code[Copy];
  return llvm::any_of(Blocks,
                      [&](Span Block) {
                        return Block.contains(First) && Block.contains(Copy);
                      }) &&
         llvm::none_of(llvm::seq(First + 1, Copy), [&](unsigned Between) {
           return follows(P.Code[Between], I);
         });
}

/// Makes the instructions that feed only the copy at \p Copy do its work.
static bool foldCopy(Program &P, ArrayRef<Span> Blocks, unsigned Copy) {
  const Instruction &I = P.Code[Copy];
  Register From = I.Sources[0].Reg;
  if (I.Op != Mnemonic::Mov || From.Kind != Bank::Named || From == I.Dest)
    return false;
  uint8_t Lanes = I.getLanesRead(0);
  SmallVector<unsigned> Definitions;
  for (auto [Address, Other] : llvm::enumerate(P.Code)) {
    uint8_t Written = getLanesWritten(Other, From);
    if ((Address != Copy && getLanesRead(Other, From) & Lanes) ||
        (Written & Lanes &&
         (Written & ~Lanes || Address > Copy || !redirect(Other, I))))
      return false;
    if (Written & Lanes)
      Definitions.push_back(Address);
  }
  if (Definitions.empty() ||
      !(I.Dest.Kind == Bank::Output ? writeOnce(P, Definitions, Copy)
                                    : isClear(P, Blocks, Definitions[0], Copy)))
    return false;
  for (unsigned Address : Definitions)
    P.Code[Address] = *redirect(P.Code[Address], I);
  return true;
}

/// Renames the source of \p Copy so that it moves nothing, if that can be.
static void join(Program &P, const Instruction &Copy,
                 std::vector<BitVector> &Conflicts) {
  Register From = Copy.Sources[0].Reg;
  Register To = Copy.Dest;
  if (!isCopy(Copy) || From == To || From.Kind != Bank::Named ||
      To.Kind != Bank::Named)
    return;
  LaneMap Lanes{0, 1, 2, 3};
  auto Fits = [&](unsigned Lane) {
    return !Conflicts[getUnit(From, Lane)][getUnit(To, Lanes[Lane])] &&
           (!(Copy.Mask >> Lane & 1) ||
            Lanes[Copy.Sources[0].Swizzle[Lane]] == Lane);
  };
  while (!llvm::all_of(llvm::seq(4U), Fits))
    if (!std::next_permutation(Lanes.begin(), Lanes.end()))
      return;
  for (auto [Lane, Image] : llvm::enumerate(Lanes))
    for (unsigned Other : Conflicts[getUnit(From, Lane)].set_bits()) {
      unsigned Joined = Other / 4 == getUnit(From, 0) / 4
                            ? getUnit(To, Lanes[Other % 4])
                            : Other;
      Conflicts[getUnit(To, Image)].set(Joined);
      Conflicts[Joined].set(getUnit(To, Image));
    }
  for (Instruction &I : P.Code)
    rename(I, From, To, Lanes);
}

void slx::coalesceCopies(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  if (!P)
    return;
  size_t Before = P->Code.size();
  std::vector<Span> Blocks = findBlocks(*P);
  BitVector Folded(Before);
  for (unsigned Address = Before; Address--;)
    if (foldCopy(*P, Blocks, Address)) {
      Folded.set(Address);
      P->Code[Address].Op = Mnemonic::Nop;
    }
  P->erase([&](unsigned Address) { return Folded[Address]; });

  std::optional<FlowGraph> Graph = FlowGraph::build(*P, Pass.Ctx.Diags);
  if (!Graph)
    return;
  std::vector<BitVector> Conflicts =
      findConflicts(*P, computeLiveOut(*P, *Graph));
  // A wide copy has the fewest ways to go. Backwards, the copies in a loop come
  // before those that enter it.
  for (int Width = 4; Width; --Width)
    for (const Instruction &I : llvm::reverse(P->Code))
      if (llvm::popcount(I.Mask) == Width)
        join(*P, I, Conflicts);
  P->erase([&](unsigned Address) { return movesNothing(P->Code[Address]); });
  Pass.count("copies erased", Before - P->Code.size());
  P->store(Pass.M);
}
