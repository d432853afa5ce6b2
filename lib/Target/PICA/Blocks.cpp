#include "Blocks.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/Sequence.h"

using namespace slx;
using namespace slx::pica;

std::vector<Span> pica::findBlocks(const Program &P) {
  llvm::BitVector IsLabelled(P.Code.size() + 1);
  for (unsigned Address : llvm::make_second_range(P.Labels))
    IsLabelled.set(Address);
  std::vector<Span> Blocks;
  for (unsigned Address = 0; Address != P.Code.size(); ++Address) {
    if (P.Code[Address].getSources().empty())
      continue;
    if (Blocks.empty() || Blocks.back().End != Address || IsLabelled[Address])
      Blocks.push_back({Address, Address});
    ++Blocks.back().End;
  }
  return Blocks;
}

std::optional<Span> pica::getControlled(const Program &P, unsigned Address) {
  const Instruction &I = P.Code[Address];
  if (!I.isIf() && !I.isJump() && I.Op != Mnemonic::Loop)
    return std::nullopt;
  unsigned Other = P.Labels.lookup(I.isJump() ? I.Target : I.End);
  return Other > Address ? Span{Address + 1, Other} : Span{Other, Address};
}

uint8_t pica::getLanesRead(const Instruction &I, Register Reg) {
  uint8_t Lanes = 0;
  for (auto [Index, From] : llvm::enumerate(I.getSources()))
    if (From.Reg == Reg)
      Lanes |= I.getLanesRead(Index);
    else if (Reg.Kind == Bank::Address)
      Lanes |= (From.Offset == Indexing::AddressX) |
               (From.Offset == Indexing::AddressY) << 1;
  return Lanes;
}

uint8_t pica::getLanesWritten(const Instruction &I, Register Reg) {
  return I.hasDest() && I.Dest == Reg ? I.Mask : 0;
}

bool pica::follows(const Instruction &Later, const Instruction &Earlier) {
  auto SetsFlags = [](const Instruction &I) {
    return I.Op == Mnemonic::Cmp || I.Op == Mnemonic::Litp;
  };
  return (SetsFlags(Earlier) && SetsFlags(Later)) ||
         (Earlier.hasDest() && (getLanesRead(Later, Earlier.Dest) |
                                getLanesWritten(Later, Earlier.Dest)) &
                                   Earlier.Mask);
}

std::vector<uint8_t> pica::findUsedLanes(const Program &P) {
  std::vector<uint8_t> Used(P.Temporaries.size());
  for (const Instruction &I : P.Code) {
    for (auto [Index, From] : llvm::enumerate(I.getSources()))
      if (From.Reg.Kind == Bank::Named)
        Used[From.Reg.Index] |= I.getLanesRead(Index);
    if (I.hasDest() && I.Dest.Kind == Bank::Named)
      Used[I.Dest.Index] |= I.Mask;
  }
  return Used;
}

void pica::rename(Instruction &I, Register From, Register To, LaneMap Lanes) {
  for (Source &S : MutableArrayRef(I.Sources).take_front(I.getSources().size()))
    if (S.Reg == From) {
      S.Reg = To;
      for (uint8_t &Lane : S.Swizzle)
        Lane = Lanes[Lane];
    }
  if (!I.hasDest() || I.Dest != From)
    return;
  Instruction Old = I;
  I.Dest = To;
  I.Mask = 0;
  for (auto [Before, After] : llvm::enumerate(Lanes)) {
    I.Mask |= (Old.Mask >> Before & 1) << After;
    // The other instructions give every lane the same value.
    if (getInfo(I.Op).Lanes == LaneRule::PerLane)
      for (size_t Index = 0; Index != I.getSources().size(); ++Index)
        I.Sources[Index].Swizzle[After] = Old.Sources[Index].Swizzle[Before];
  }
}

bool pica::movesNothing(const Instruction &I) {
  return I.Op == Mnemonic::Mov && !I.Sources[0].IsNegated &&
         I.Dest == I.Sources[0].Reg &&
         llvm::all_of(llvm::seq(4U), [&](unsigned Lane) {
           return !(I.Mask >> Lane & 1) || I.Sources[0].Swizzle[Lane] == Lane;
         });
}

bool pica::commutes(Mnemonic Op) {
  using enum Mnemonic;
  return llvm::is_contained({Add, Mul, Mad, Dp3, Dp4, Min, Max}, Op);
}

Instruction pica::getJumpToElse(Instruction Opener) {
  Opener.IsInverted = Opener.Op == Mnemonic::Ifu;
  Opener.Op = Opener.IsInverted ? Mnemonic::Jmpu : Mnemonic::Jmpc;
  Opener.When = invert(Opener.When);
  Opener.End = {};
  return Opener;
}

std::array<Instruction, 2> pica::getJump(StringRef Target, SourceRange Loc) {
  // A number equals itself, or it does not.
  Instruction Compare{Mnemonic::Cmp, Loc};
  Compare.Sources[0] = Compare.Sources[1] = {{Bank::Input, 0}, {0, 0, 0, 0}};
  Compare.Tests = {Comparison::Equal, Comparison::NotEqual};
  Instruction Jump{Mnemonic::Jmpc, Loc};
  Jump.Target = Target;
  return {Compare, Jump};
}

void pica::orderSources(Instruction &I) {
  bool IsCompare = I.Op == Mnemonic::Cmp;
  if ((!commutes(I.Op) && !IsCompare) ||
      !isWide(I.Sources[I.Op != Mnemonic::Mad].Reg))
    return;
  std::swap(I.Sources[0], I.Sources[1]);
  if (IsCompare)
    I.Tests = {mirror(I.Tests[0]), mirror(I.Tests[1])};
}
