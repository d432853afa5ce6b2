// Lowers the instructions that read registers. nihcode deals the lanes of a
// source in order to the lanes that are written, while the hardware matches
// them by position.

#include "Assembler.h"
#include <bit>

using namespace slx;
using namespace slx::nihcode;
using pica::Bank;
using pica::Comparison;
using pica::Instruction;
using pica::LaneRule;
using pica::Mnemonic;

namespace {
/// A test of `cmp`, and the one that does the same with the sources swapped.
struct TestInfo {
  StringRef Name;
  Comparison Mirror;
};
} // namespace

/// In the order of Comparison.
static constexpr TestInfo Tests[] = {
    {"==", Comparison::Equal},  {"!=", Comparison::NotEqual},
    {"<", Comparison::Greater}, {"<=", Comparison::GreaterEqual},
    {">", Comparison::Less},    {">=", Comparison::LessEqual}};

bool Assembler::lowerTest(const Operand &Used, Comparison &Test) {
  for (auto [Index, Known] : llvm::enumerate(Tests))
    if (Used.Text == Known.Name) {
      Test = static_cast<Comparison>(Index);
      return true;
    }
  return fail(Used.Text,
              "expected '==', '!=', '<', '<=', '>' or '>=', found '" +
                  Used.Text + "'");
}

bool Assembler::lowerDest(const Operand &Used, Instruction &I) {
  std::optional<Place> Where = Names.resolve(Used);
  if (!Where)
    return false;
  if (!Where->isIn(Bank::Output) && !Where->isIn(Bank::Temporary) &&
      !Where->isIn(Bank::Named))
    return fail(Used.Text, "'" + Used.Token +
                               "' cannot be written; only outputs and "
                               "temporaries can");
  if (Used.IsNegated)
    return fail(Used.Text, "a destination cannot be negated");
  if (Where->repeatsLanes())
    return fail(Used.Text, "a destination cannot name a lane twice");
  I.Dest = Where->Reg;
  I.Mask = Where->getMask();
  if (!llvm::is_sorted(Where->getLanes()))
    Ctx.Diags.warning(SourceRange(Used.Text),
                      "a destination cannot reorder lanes; this writes '." +
                          pica::spellLanes(I.Mask) + "' in that order");
  return true;
}

/// The two widths that source \p Index of \p I may have, which are often one.
static std::pair<unsigned, unsigned> getWidths(const Instruction &I,
                                               unsigned Index) {
  unsigned Written = std::popcount(I.Mask);
  switch (getInfo(I.Op).Lanes) {
  case LaneRule::Dot3:
    return {3, 4};
  case LaneRule::Dot4:
    return {4, 4};
  case LaneRule::DotHomogeneous:
    return {Index == 0 ? 3 : 4, 4};
  case LaneRule::Scalar:
    return {Written, 1};
  case LaneRule::FirstTwo:
    return {2, 2};
  default:
    return {Written, Written};
  }
}

static std::array<uint8_t, 4> dealLanes(const Instruction &I,
                                        const Place &From) {
  LaneRule Rule = getInfo(I.Op).Lanes;
  std::array<uint8_t, 4> Swizzle{0, 1, 2, 3};
  if (Rule == LaneRule::Scalar) {
    Swizzle.fill(From.Lanes[0]);
  } else if (Rule == LaneRule::PerLane || Rule == LaneRule::Distance ||
             Rule == LaneRule::Lighting) {
    for (unsigned Lane = 0, Next = 0; Lane != 4; ++Lane)
      if (I.Mask >> Lane & 1)
        Swizzle[Lane] = From.Lanes[Next++];
  } else {
    llvm::copy(From.getLanes(), Swizzle.begin());
  }
  return Swizzle;
}

bool Assembler::lowerSource(const Statement &S, const Operand &Used,
                            Instruction &I, unsigned Index) {
  std::optional<Place> From = Names.resolve(Used);
  if (!From)
    return false;
  if (From->isIn(Bank::Integer))
    return fail(Used.Text, "'" + Used.Token +
                               "' is an integer uniform in nihcode 0.1, which "
                               "only 'loop' can read");
  if (From->Kind != Place::Register || From->isIn(Bank::Output) ||
      From->isIn(Bank::Bool))
    return fail(Used.Text, "'" + Used.Token +
                               "' cannot be read; only inputs, temporaries "
                               "and float uniforms can");
  auto [Usual, Other] = getWidths(I, Index);
  if (From->Width != Usual && From->Width != Other)
    return fail(Used.Text, "'" + Used.Text + "' has " +
                               spellCount(From->Width, "lane") + ", but '" +
                               S.Keyword + "' needs " + Twine(Usual) + " here");
  if (getInfo(I.Op).Lanes == LaneRule::Scalar &&
      !llvm::all_equal(From->getLanes())) {
    // With x written, nihstro's binary reads the first lane too, so a shader
    // that works on the console may rely on it.
    std::string Problem =
        ("'" + S.Keyword + "' computes one value, from the first lane of '" +
         Used.Text + "'; use one instruction for each lane")
            .str();
    if (!(I.Mask & 1))
      return fail(Used.Text, Problem);
    Ctx.Diags.warning(SourceRange(Used.Text), Problem);
  }
  I.Sources[Index] = {From->Reg, dealLanes(I, *From), Used.IsNegated,
                      From->Offset};
  return true;
}

/// Swaps the first two sources if a uniform has no room in its place.
static void moveUniform(Instruction &I) {
  const pica::MnemonicInfo &Info = getInfo(I.Op);
  bool IsMad = I.Op == Mnemonic::Mad;
  if (Info.Sources < 2 || I.Sources[IsMad ? 0 : 1].Reg.Kind != Bank::Float ||
      (!IsMad && Info.InverseCode != pica::MnemonicInfo::NoInverse))
    return;
  std::swap(I.Sources[0], I.Sources[1]);
  for (Comparison &Test : I.Tests)
    Test = Tests[static_cast<size_t>(Test)].Mirror;
}

bool Assembler::lowerArithmetic(const Statement &S, Instruction &I) {
  bool IsCompare = I.Op == Mnemonic::Cmp, IsMova = I.Op == Mnemonic::Mova;
  unsigned First = IsCompare || IsMova ? 0 : 1, Count = getInfo(I.Op).Sources;
  if (!checkOperandCount(S, First + Count + (IsCompare ? 2 : 0)))
    return false;
  if (IsMova) {
    I.Dest = {Bank::Address, 0};
    I.Mask = 0b11;
  } else if (!IsCompare && !lowerDest(S.Operands[0], I)) {
    return false;
  }
  bool IsSound = true;
  for (unsigned Index = 0; Index != Count; ++Index)
    IsSound &= lowerSource(S, S.Operands[First + Index], I, Index);
  for (auto [Used, Test] :
       llvm::zip(S.Operands.drop_front(First + Count), I.Tests))
    IsSound &= lowerTest(Used, Test);
  moveUniform(I);
  return IsSound;
}
