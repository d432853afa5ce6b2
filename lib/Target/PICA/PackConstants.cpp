// Puts literals into uniform registers, from c95 down. A swizzle reaches any
// lane and an operand can be negated, so literals share lanes wherever they
// share numbers. The widest are placed first.

#include "slx/PICA/Program.h"
#include "slx/Target/PICA/Passes.h"
#include <bitset>

using namespace slx;
using namespace slx::pica;

using Numbers = SmallVector<uint32_t, 4>;

namespace {
/// A literal operand with the lanes of it that matter.
struct Literal {
  Source *Operand;
  uint8_t Lanes;
  SourceRange Loc;

  uint32_t getBits(unsigned Lane, bool Negates) const {
    float Number = Operand->getNumber(Lane);
    return Number == 0 ? 0 : toFloat24(Negates ? -Number : Number);
  }
  /// \p Held with the numbers that it lacks of this.
  Numbers addTo(Numbers Held, bool Negates) const {
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      if (Lanes >> Lane & 1 &&
          !llvm::is_contained(Held, getBits(Lane, Negates)))
        Held.push_back(getBits(Lane, Negates));
    return Held;
  }
};
} // namespace

/// The literals of \p P, those with the most different numbers first.
static std::vector<Literal> findLiterals(Program &P) {
  std::array<std::vector<Literal>, 5> ByWidth;
  for (Instruction &I : P.Code)
    for (unsigned Index = 0; Index != I.getSources().size(); ++Index)
      if (Literal Found{&I.Sources[Index], I.getLanesUsed(Index), I.Loc};
          Found.Operand->Reg.Kind == Bank::Literal)
        ByWidth[Found.addTo({}, false).size()].push_back(Found);
  std::vector<Literal> All;
  for (const std::vector<Literal> &Alike : llvm::reverse(ByWidth))
    llvm::append_range(All, Alike);
  return All;
}

/// The float uniforms that no table of \p P mentions, from the last.
static SmallVector<Register> findFreeRegisters(const Program &P) {
  std::bitset<128> IsTaken;
  for (const Shader &S : P.Shaders) {
    for (const Uniform &U : S.Uniforms)
      for (unsigned Index = 0; U.First.Kind == Bank::Float && Index != U.Count;
           ++Index)
        IsTaken.set(U.First.Index + Index);
    for (const Preset &C : S.Presets)
      if (C.Reg.Kind == Bank::Float)
        IsTaken.set(C.Reg.Index);
  }
  SmallVector<Register> Free;
  for (unsigned Index = getSize(Bank::Float); Index--;)
    if (!IsTaken[Index])
      Free.push_back({Bank::Float, Index});
  return Free;
}

/// The register of \p Pool that grows least by \p L, or one past it, and
/// whether it is to hold the negation.
static std::pair<size_t, bool> choosePlace(ArrayRef<Numbers> Pool,
                                           const Literal &L) {
  std::pair Best(Pool.size(), false);
  size_t LeastGrowth = 5;
  for (bool Negates : {false, true})
    for (auto [Index, Held] : llvm::enumerate(Pool))
      if (size_t Size = L.addTo(Held, Negates).size();
          Size <= 4 && Size - Held.size() < LeastGrowth) {
        LeastGrowth = Size - Held.size();
        Best = {Index, Negates};
      }
  return Best;
}

void slx::packConstants(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  if (!P)
    return;
  SmallVector<Register> Free = findFreeRegisters(*P);
  std::vector<Numbers> Pool;
  for (const Literal &L : findLiterals(*P)) {
    auto [Index, Negates] = choosePlace(Pool, L);
    if (Index == Free.size())
      return Pass.Ctx.Diags.error(L.Loc,
                                  "the PICA200 has 96 float uniform registers, "
                                  "and none is left for this constant");
    Pool.resize(std::max(Pool.size(), Index + 1));
    Numbers &Held = Pool[Index] = L.addTo(Pool[Index], Negates);
    Source Placed{Free[Index], {}, Negates};
    for (unsigned Lane = 0; Lane != 4; ++Lane) {
      unsigned Shown =
          L.Lanes >> Lane & 1 ? Lane : llvm::countr_zero<uint8_t>(L.Lanes | 8);
      Placed.Swizzle[Lane] =
          (llvm::find(Held, L.getBits(Shown, Negates)) - Held.begin()) % 4;
    }
    *L.Operand = Placed;
  }
  for (Shader &S : P->Shaders)
    for (auto [Held, Reg] : llvm::zip(Pool, Free))
      llvm::copy(Held, S.Presets.emplace_back(Preset{Reg}).Bits.begin());
  Pass.count("constants", Pool.size());
  P->store(Pass.M);
}
