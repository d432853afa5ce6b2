// Merges two like instructions on few lanes into one on more. They must take
// each operand from one register and write one, so narrow temporaries are put
// side by side on the way. Pairs that need the least of that go first.

#include "Blocks.h"
#include "slx/Target/PICA/Passes.h"
#include "llvm/ADT/BitVector.h"

using namespace slx;
using namespace slx::pica;

/// How far apart two instructions may be. Merging keeps values alive longer.
static constexpr unsigned Window = 48;

namespace {
class Merger {
public:
  explicit Merger(Program &P) : P(P), Used(findUsedLanes(P)) {}
  /// Returns whether any pair with at most \p MaxJoins joins was merged.
  bool sweep(Span Block, unsigned MaxJoins);

private:
  bool canJoin(const Instruction &A, const Instruction &B,
               unsigned MaxJoins) const;
  std::optional<Instruction> align(const Instruction &A, Instruction B,
                                   unsigned MaxJoins) const;
  std::optional<unsigned> makeAdjacent(unsigned First, unsigned Second);
  void join(Register Into, Register From);
  void merge(Instruction &A, Instruction &B);

  Program &P;
  std::vector<uint8_t> Used;
};
} // namespace

static bool isLiteral(const Source &S) { return S.Reg.Kind == Bank::Literal; }

/// Whether the registers of \p A and \p B can be made the same.
bool Merger::canJoin(const Instruction &A, const Instruction &B,
                     unsigned MaxJoins) const {
  SmallVector<std::pair<Register, Register>, 4> Pairs{{A.Dest, B.Dest}};
  for (auto [X, Y] : llvm::zip_equal(A.getSources(), B.getSources())) {
    if (X.Offset != Y.Offset || (X.IsNegated != Y.IsNegated && !isLiteral(X)))
      return false;
    Pairs.emplace_back(X.Reg, Y.Reg);
  }
  llvm::SmallDenseMap<unsigned, int, 8> Gained;
  for (auto [Into, From] : Pairs) {
    if (Into == From)
      continue;
    if (Into.Kind != Bank::Named || From.Kind != Bank::Named || !MaxJoins--)
      return false;
    int Added = llvm::popcount(Used[From.Index]) + Gained.lookup(From.Index);
    if (llvm::popcount(Used[Into.Index]) + (Gained[Into.Index] += Added) > 4)
      return false;
    for (auto &Later : Pairs)
      for (Register *Reg : {&Later.first, &Later.second})
        *Reg = *Reg == From ? Into : *Reg;
  }
  return true;
}

/// An equal of \p B whose operands can be joined with those of \p A.
std::optional<Instruction> Merger::align(const Instruction &A, Instruction B,
                                         unsigned MaxJoins) const {
  bool IsProduct = A.Op == Mnemonic::Mul || A.Op == Mnemonic::Mad;
  for (int Swaps = 0; Swaps <= commutes(A.Op); ++Swaps) {
    for (int Flips = 0; Flips <= IsProduct; ++Flips) {
      if (canJoin(A, B, MaxJoins))
        return B;
      B.Sources[0].IsNegated ^= IsProduct;
      B.Sources[1].IsNegated ^= IsProduct;
    }
    std::swap(B.Sources[0], B.Sources[1]);
  }
  return std::nullopt;
}

/// Moves what lies between two instructions above or below both. Returns the
/// new address of the first, or nothing if the second needs it.
std::optional<unsigned> Merger::makeAdjacent(unsigned First, unsigned Second) {
  SmallVector<Instruction> Above, Below;
  auto Waits = [&](const Instruction &I) {
    return llvm::any_of(Below, [&](const Instruction &Earlier) {
      return dependsOn(I, Earlier);
    });
  };
  for (const Instruction &I :
       ArrayRef(P.Code).slice(First + 1, Second - First - 1))
    (dependsOn(I, P.Code[First]) || Waits(I) ? Below : Above).push_back(I);
  // One instruction reads before it writes, so the second may overwrite an
  // operand of the first.
  if (follows(P.Code[Second], P.Code[First]) || Waits(P.Code[Second]))
    return std::nullopt;
  Above.append({P.Code[First], P.Code[Second]});
  llvm::copy(Below, llvm::copy(Above, P.Code.begin() + First));
  return First + Above.size() - 2;
}

/// Moves the lanes of \p From to those that \p Into has free.
void Merger::join(Register Into, Register From) {
  if (Into == From)
    return;
  auto Image = [&](LaneMap Lanes) {
    uint8_t Moved = 0;
    for (auto [Lane, To] : llvm::enumerate(Lanes))
      Moved |= (Used[From.Index] >> Lane & 1) << To;
    return Moved;
  };
  LaneMap Lanes{0, 1, 2, 3};
  while (Image(Lanes) & Used[Into.Index])
    std::next_permutation(Lanes.begin(), Lanes.end());
  Used[Into.Index] |= Image(Lanes);
  for (Instruction &I : P.Code)
    rename(I, From, Into, Lanes);
}

/// Leaves a `nop` in \p B.
void Merger::merge(Instruction &A, Instruction &B) {
  size_t Sources = A.getSources().size();
  join(A.Dest, B.Dest);
  for (size_t Index = 0; Index != Sources; ++Index)
    join(A.Sources[Index].Reg, B.Sources[Index].Reg);
  for (size_t Index = 0; Index != Sources; ++Index) {
    Source Both = isLiteral(A.Sources[Index]) ? Source{A.Sources[Index].Reg}
                                              : A.Sources[Index];
    for (unsigned Lane = 0; Lane != 4; ++Lane) {
      const Source &Own = (B.Mask >> Lane & 1 ? B : A).Sources[Index];
      if (isLiteral(Own))
        Both.Numbers[Lane] = Own.getNumber(Lane);
      else
        Both.Swizzle[Lane] = Own.Swizzle[Lane];
    }
    A.Sources[Index] = Both;
  }
  A.Mask |= B.Mask;
  B.Op = Mnemonic::Nop;
}

bool Merger::sweep(Span Block, unsigned MaxJoins) {
  bool Merged = false;
  for (unsigned First = Block.Begin; First != Block.End; ++First)
    for (unsigned Second = First + 1;
         Second != std::min(Block.End, First + Window); ++Second) {
      const Instruction &A = P.Code[First];
      if (getInfo(A.Op).Lanes != LaneRule::PerLane || A.Mask == AllLanes)
        break;
      std::optional<Instruction> B = P.Code[Second].Op == A.Op
                                         ? align(A, P.Code[Second], MaxJoins)
                                         : std::nullopt;
      if (std::optional<unsigned> At =
              B ? makeAdjacent(First, Second) : std::nullopt) {
        P.Code[*At + 1] = *B;
        merge(P.Code[*At], P.Code[*At + 1]);
        Merged = true;
      }
    }
  return Merged;
}

void slx::mergeLanes(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  if (!P)
    return;
  Merger Pairs(*P);
  llvm::BitVector Erased(P->Code.size());
  for (Span Block : findBlocks(*P)) {
    for (unsigned MaxJoins = 0; MaxJoins <= 4;)
      MaxJoins = Pairs.sweep(Block, MaxJoins) ? 0 : MaxJoins + 1;
    for (unsigned Address = Block.Begin; Address != Block.End; ++Address)
      Erased[Address] = P->Code[Address].Op == Mnemonic::Nop;
  }
  P->erase([&](unsigned Address) { return Erased[Address]; });
  Pass.count("instructions merged", Erased.count());
  P->store(Pass.M);
}
