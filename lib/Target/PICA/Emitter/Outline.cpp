// Recovers the structure of a program. Machine code has only ranges of
// addresses; those that nest become blocks, and the outermost procedures are
// then dealt, in order, to the files of the shaders that use them.

#include "Outline.h"
#include "llvm/ADT/BitVector.h"

using namespace slx;
using namespace slx::pica;

namespace {
/// Outermost procedures that must stay in one file.
struct Segment {
  static constexpr unsigned NoOwner = UINT_MAX;

  Extent Code;
  /// The shader whose file suits it best.
  unsigned Owner = NoOwner;
};
} // namespace

/// How deeply picasso lets blocks nest, less one for a procedure around them.
static constexpr unsigned MaxDepth = 31;
/// The output registers of a geometry shader.
static constexpr unsigned GeometryOutputs = 7;

static ArrayRef<Instruction> getCode(const Program &P, Extent Range) {
  return ArrayRef(P.Code).slice(Range.Begin, Range.End - Range.Begin);
}

static bool opensBefore(const Block &A, const Block &B) {
  return std::tuple(A.Whole.Begin, B.Whole.End, B.IsProcedure) <
         std::tuple(B.Whole.Begin, A.Whole.End, A.IsProcedure);
}

static bool encloses(const Block &Outer, const Block &Inner) {
  return llvm::any_of(Outer.getArms(),
                      [&](Extent Arm) { return Arm.contains(Inner.Whole); });
}

/// Adds \p New if it is well formed, new, and nests with all of \p Blocks.
static void propose(std::vector<Block> &Blocks, Block New) {
  auto Clashes = [&](const Block &Old) {
    if (Old.Whole.End <= New.Whole.Begin || New.Whole.End <= Old.Whole.Begin)
      return false;
    return encloses(Old, New) == encloses(New, Old);
  };
  if (New.Whole.Begin < New.Else && New.Else <= New.Whole.End &&
      llvm::none_of(Blocks, Clashes))
    Blocks.push_back(New);
}

/// The ranges of \p P that nest, in the order in which they open.
static std::vector<Block> findBlocks(const Program &P) {
  std::vector<Block> Blocks;
  for (unsigned Address = 0; Address != P.Code.size(); ++Address)
    if (const Instruction &I = P.Code[Address]; I.hasEnd() && !I.isCall()) {
      auto [Else, End] = getExtent(P, I.isIf() ? I.Target : I.End, I.End);
      propose(Blocks, {{Address, End}, Else, false});
    }
  auto ProposeProcedure = [&](Extent Range) {
    propose(Blocks, {Range, Range.End, true});
  };
  for (const Shader &S : P.Shaders)
    ProposeProcedure(getExtent(P, S.Entry, S.End));
  for (const Instruction &I : P.Code)
    if (I.isCall())
      ProposeProcedure(getExtent(P, I.Target, I.End));
  llvm::sort(Blocks, opensBefore);

  std::vector<Block> Kept;
  SmallVector<unsigned> OpenUntil;
  for (const Block &B : Blocks) {
    while (!OpenUntil.empty() && OpenUntil.back() <= B.Whole.Begin)
      OpenUntil.pop_back();
    if (OpenUntil.size() == MaxDepth)
      continue;
    OpenUntil.push_back(B.Whole.End);
    Kept.push_back(B);
  }
  return Kept;
}

/// Puts each stretch of code outside all procedures into one, as no instruction
/// may stand outside a block. Returns the outermost procedures.
static std::vector<Extent> coverCode(std::vector<Block> &Blocks,
                                     unsigned Size) {
  std::vector<Extent> Outermost;
  std::vector<Block> Fillers;
  unsigned Covered = 0, Reach = 0;
  auto FillUpTo = [&](unsigned Address) {
    if (Covered == Address)
      return;
    Outermost.push_back({Covered, Address});
    Fillers.push_back({Outermost.back(), Address, true});
  };
  for (const Block &B : Blocks) {
    if (B.IsProcedure && B.Whole.Begin >= Reach) {
      FillUpTo(B.Whole.Begin);
      Outermost.push_back(B.Whole);
      Covered = B.Whole.End;
    }
    Reach = std::max(Reach, B.Whole.End);
  }
  FillUpTo(Size);
  llvm::append_range(Blocks, Fillers);
  llvm::sort(Blocks, opensBefore);
  return Outermost;
}

bool Outline::hasProcedure(Extent Range) const {
  return llvm::binary_search(Blocks, Block{Range, Range.End, true},
                             opensBefore);
}

SmallVector<unsigned, 2> Outline::getGoals(const Program &P,
                                           unsigned Address) const {
  const Instruction &I = P.Code[Address];
  Extent Range = getExtent(P, I.Target, I.End);
  if (I.hasEnd() &&
      (I.isCall()
           ? hasProcedure(Range)
           : llvm::binary_search(Blocks, Block{{Address, Range.End}, 0, false},
                                 opensBefore)))
    return {};
  SmallVector<unsigned, 2> Goals;
  if (I.hasTarget())
    Goals.push_back(Range.Begin);
  if (I.hasEnd())
    Goals.push_back(Range.End);
  return Goals;
}

bool Outline::wouldBePadded(const Program &P, Extent Code) const {
  auto NeedsNop = [&](const Block &B, Extent Arm) {
    if (Arm.Begin == Arm.End)
      return true;
    const Instruction &Last = P.Code[Arm.End - 1];
    bool IsLoop = !B.IsProcedure && P.Code[B.Whole.Begin].Op == Mnemonic::Loop;
    return Last.hasTarget() || Last.hasEnd() || (IsLoop && Last.isBreak()) ||
           llvm::any_of(getCode(P, Arm), [&](const Instruction &I) {
             return I.hasEnd() && !I.isCall() &&
                    P.Labels.lookup(I.End) == Arm.End;
           });
  };
  return llvm::any_of(Blocks, [&](const Block &B) {
    auto [First, Else] = B.getArms();
    return Code.contains(B.Whole) &&
           (NeedsNop(B, First) ||
            (Else.Begin != Else.End && NeedsNop(B, Else)));
  });
}

/// Joins the \p Procedures that share a label or a named temporary, as both
/// belong to one file.
static std::vector<Segment> findSegments(const Program &P, const Outline &O,
                                         ArrayRef<Extent> Procedures) {
  // A file cannot start at the addresses that are set.
  llvm::BitVector Tied(P.Code.size() + 1);
  auto Tie = [&](unsigned From, unsigned Goal) {
    if (Goal > From)
      Tied.set(From + 1, Goal);
    else
      Tied.set(Goal + 1, From + 1);
  };
  DenseMap<unsigned, unsigned> FirstUse;
  for (unsigned Address = 0; Address != P.Code.size(); ++Address) {
    const Instruction &I = P.Code[Address];
    for (unsigned Goal : O.getGoals(P, Address))
      Tie(Address, Goal);
    for (Register Reg :
         {I.Dest, I.Sources[0].Reg, I.Sources[1].Reg, I.Sources[2].Reg})
      if (Reg.Kind == Bank::Named)
        Tie(Address, FirstUse.try_emplace(Reg.Index, Address).first->second);
  }

  std::vector<Segment> Segments;
  for (Extent Procedure : Procedures)
    if (Tied[Procedure.Begin])
      Segments.back().Code.End = Procedure.End;
    else
      Segments.push_back({Procedure});
  return Segments;
}

/// Gives each segment to the shader that starts in it or else calls it first,
/// as far as the order of the files allows.
static void findOwners(const Program &P, MutableArrayRef<Segment> Segments) {
  std::vector<Segment *> Owned;
  auto Claim = [&](StringRef Label, unsigned Owner) {
    Segment *Found = llvm::partition_point(Segments, [&](const Segment &S) {
      return S.Code.End <= P.Labels.lookup(Label);
    });
    if (Found == Segments.end() || Found->Owner != Segment::NoOwner)
      return;
    Found->Owner = Owner;
    Owned.push_back(Found);
  };
  for (auto [Index, S] : llvm::enumerate(P.Shaders))
    Claim(S.Entry, Index);
  for (size_t Next = 0; Next != Owned.size(); ++Next)
    for (const Instruction &I : getCode(P, Owned[Next]->Code))
      if (I.isCall())
        Claim(I.Target, Owned[Next]->Owner);

  unsigned Latest = Segment::NoOwner;
  for (Segment &S : llvm::reverse(Segments))
    if (S.Owner == Segment::NoOwner)
      S.Owner = 0;
    else
      Latest = S.Owner = std::min(S.Owner, Latest);
}

/// Appends \p S to a part, from \p Current on, whose stage can hold it: a
/// `setemit` makes its file a geometry shader, which has fewer outputs.
static bool place(const Program &P, const Segment &S, std::vector<Part> &Parts,
                  unsigned &Current, DiagnosticEngine &Diags) {
  const Instruction *ForGeometry = nullptr, *ForVertex = nullptr;
  for (const Instruction &I : getCode(P, S.Code))
    if (I.Op == Mnemonic::Setemit)
      ForGeometry = &I;
    else if (I.Dest.Kind == Bank::Output && I.Dest.Index >= GeometryOutputs)
      ForVertex = &I;
  if (ForGeometry && ForVertex) {
    Diags.error(ForVertex->Loc, "picasso's syntax cannot write '" +
                                    spell(ForVertex->Dest) +
                                    "' in the same file as 'setemit'");
    return false;
  }
  bool NeedsGeometry =
      ForGeometry || (!ForVertex && S.Code.End > MaxVertexWords);
  Current = std::max(Current, S.Owner);
  while (Current != Parts.size() &&
         (Parts[Current].IsGeometry ? ForVertex != nullptr : NeedsGeometry))
    ++Current;
  if (Current == Parts.size())
    Parts.push_back({{}, NeedsGeometry});
  Parts[Current].Code.End = S.Code.End;
  return true;
}

std::optional<Outline> Outline::build(const Program &P,
                                      DiagnosticEngine &Diags) {
  Outline O{findBlocks(P), {}};
  std::vector<Extent> Procedures = coverCode(O.Blocks, P.Code.size());
  std::vector<Segment> Segments = findSegments(P, O, Procedures);
  findOwners(P, Segments);
  for (const Shader &S : P.Shaders)
    O.Parts.push_back({{}, S.IsGeometry});
  unsigned Current = 0, Address = 0;
  for (const Segment &S : Segments)
    if (!place(P, S, O.Parts, Current, Diags))
      return std::nullopt;
  for (Part &File : O.Parts) {
    File.Code = {Address, std::max(Address, File.Code.End)};
    Address = File.Code.End;
  }

  return O;
}
