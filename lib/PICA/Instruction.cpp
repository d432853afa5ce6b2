#include "slx/PICA/Instruction.h"
#include "slx/Support/Numbers.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::pica;

static constexpr uint8_t NoInverse = MnemonicInfo::NoInverse;
static constexpr MnemonicInfo Table[] = {
#define INSTRUCTION(Enumerator, Name, Code, Inverse, Layout, Sources, Lanes)   \
  {Name, Code, Inverse, Format::Layout, Sources, LaneRule::Lanes},
#include "slx/PICA/Instructions.def"
};
static constexpr StringRef Comparisons[] = {"eq", "ne", "lt", "le", "gt", "ge"};

ArrayRef<MnemonicInfo> pica::getMnemonics() { return Table; }

const MnemonicInfo &pica::getInfo(Mnemonic Op) {
  return Table[static_cast<size_t>(Op)];
}

std::optional<Mnemonic> pica::lookupMnemonic(StringRef Name) {
  for (auto [Index, Info] : llvm::enumerate(Table))
    if (Name.equals_insensitive(Info.Name))
      return static_cast<Mnemonic>(Index);
  return std::nullopt;
}

StringRef pica::getName(Comparison Test) {
  return Comparisons[static_cast<size_t>(Test)];
}

std::optional<Comparison> pica::lookupComparison(StringRef Name) {
  for (auto [Index, Known] : llvm::enumerate(Comparisons))
    if (Name.equals_insensitive(Known))
      return static_cast<Comparison>(Index);
  return std::nullopt;
}

Comparison pica::mirror(Comparison Test) {
  using enum Comparison;
  return std::array{Equal, NotEqual, Greater, GreaterEqual, Less, LessEqual}
      [static_cast<size_t>(Test)];
}

Condition pica::invert(Condition When) {
  if (When.How == Condition::OnlyX || When.How == Condition::OnlyY)
    return {When.How, When.X != (When.How == Condition::OnlyX),
            When.Y != (When.How == Condition::OnlyY)};
  return {When.How == Condition::Both ? Condition::Either : Condition::Both,
          !When.X, !When.Y};
}

unsigned pica::getSize(Bank Which) {
  static constexpr unsigned Sizes[] = {16, 16, 16, 96, 4, 16, 1, UINT_MAX, 1};
  return Sizes[static_cast<size_t>(Which)];
}

uint8_t Instruction::getLanesUsed(unsigned Index) const {
  constexpr uint8_t X = 1, Y = 2, Z = 4, W = 8;
  switch (getInfo(Op).Lanes) {
  case LaneRule::None:
    return 0;
  case LaneRule::PerLane:
    return Mask;
  case LaneRule::Dot3:
    return X | Y | Z;
  case LaneRule::Dot4:
    return AllLanes;
  case LaneRule::DotHomogeneous:
    return Index == 0 ? X | Y | Z : AllLanes;
  case LaneRule::Scalar:
    return X;
  case LaneRule::Distance:
    return Mask & (Index == 0 ? Y | Z : Y | W);
  case LaneRule::Lighting: // It sets the flags from x and w, whatever its mask.
    return X | W | (Mask & Y);
  case LaneRule::FirstTwo:
    return X | Y;
  }
  llvm_unreachable("unknown lane rule");
}

uint8_t Instruction::getLanesRead(unsigned Index) const {
  uint8_t Read = 0;
  for (unsigned Lane = 0; Lane != 4; ++Lane)
    if (getLanesUsed(Index) >> Lane & 1)
      Read |= 1 << Sources[Index].Swizzle[Lane];
  return Read;
}

/// Returns what is wrong with the sources of \p I, or nothing.
static std::string checkSources(const Instruction &I) {
  const Source *Wide = nullptr, *Input = nullptr;
  for (const Source &S : I.getSources()) {
    Bank Kind = S.Reg.Kind;
    if (Kind != Bank::Input && Kind != Bank::Temporary && Kind != Bank::Float &&
        Kind != Bank::Named && Kind != Bank::Literal)
      return "'" + spell(S.Reg) + "' cannot be read here";
    if (S.Offset != Indexing::None && Kind != Bank::Float)
      return "only a float uniform can be indexed";
    if ((Kind == Bank::Float || Kind == Bank::Literal) &&
        std::exchange(Wide, &S))
      return "an instruction can read only one uniform; move the other to a "
             "temporary";
    if (Kind == Bank::Input && Input && Input->Reg != S.Reg)
      return "an instruction can read only one input register; move '" +
             spell(S.Reg) + "' to a temporary";
    Input = Kind == Bank::Input ? &S : Input;
  }
  bool IsFirst = Wide == I.Sources.data();
  if (Wide && (I.Op == Mnemonic::Mad
                   ? IsFirst
                   : !IsFirst && getInfo(I.Op).InverseCode == NoInverse))
    return "'" + getInfo(I.Op).Name.str() + "' cannot take a uniform as its " +
           (IsFirst ? "first" : "second") + " source";
  return {};
}

bool pica::checkOperands(const Instruction &I, DiagnosticEngine &Diags) {
  std::string Problem = checkSources(I);
  Bank Dest = I.Dest.Kind;
  if (I.Op == Mnemonic::Mova
          ? Dest != Bank::Address
          : I.hasDest() && Dest != Bank::Output && Dest != Bank::Temporary &&
                Dest != Bank::Named)
    Problem = "'" + getInfo(I.Op).Name.str() + "' cannot write '" +
              spell(I.Dest) + "'";
  if (Bank Needed = I.Op == Mnemonic::Loop ? Bank::Integer : Bank::Bool;
      I.Control.Kind != Needed)
    Problem = "'" + getInfo(I.Op).Name.str() + "' needs " +
              (Needed == Bank::Bool ? "a bool" : "an integer") + " uniform";
  if (I.Vertex > 2)
    Problem = "the vertex of 'setemit' must be 0, 1 or 2";
  for (Register Reg : {I.Dest, I.Control, I.Sources[0].Reg, I.Sources[1].Reg,
                       I.Sources[2].Reg})
    if (Reg.Index >= getSize(Reg.Kind))
      Problem = "there is no register '" + spell(Reg) + "'";
  if (!Problem.empty())
    Diags.error(I.Loc, Problem);
  return Problem.empty();
}

static constexpr StringRef BankLetters = "vorcibatk";

std::optional<Register> pica::getRegisterNamed(StringRef Name) {
  size_t Kind = Name.empty() ? StringRef::npos : BankLetters.find(Name[0]);
  Register Reg{static_cast<Bank>(Kind), 0};
  if (Kind >= static_cast<size_t>(Bank::Named) ||
      Name.drop_front().getAsInteger(10, Reg.Index))
    return std::nullopt;
  return Reg;
}

std::string pica::spell(Register Reg, ArrayRef<StringRef> Names) {
  if (Reg.Kind == Bank::Named && Reg.Index < Names.size())
    return Names[Reg.Index].str();
  return BankLetters[static_cast<size_t>(Reg.Kind)] + std::to_string(Reg.Index);
}

std::string pica::spell(const Source &Operand, ArrayRef<StringRef> Names) {
  if (Operand.Reg.Kind == Bank::Literal) {
    std::string Text;
    llvm::raw_string_ostream OS(Text);
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      printFloat(OS << (Lane ? ", " : "("), Operand.getNumber(Lane) + 0,
                 /*ForcePoint=*/false);
    return Text + ")";
  }
  static constexpr const char *Offsets[] = {"", "[a0.x]", "[a0.y]", "[aL]"};
  std::string Text = (Operand.IsNegated ? "-" : "") +
                     spell(Operand.Reg, Names) +
                     Offsets[static_cast<size_t>(Operand.Offset)];
  if (Operand.Swizzle == Source().Swizzle)
    return Text;
  Text += '.';
  for (uint8_t Lane : Operand.Swizzle)
    Text += "xyzw"[Lane];
  return Text;
}

std::string pica::spell(Condition When) {
  std::string X = When.X ? "cmp.x" : "!cmp.x";
  std::string Y = When.Y ? "cmp.y" : "!cmp.y";
  if (When.How == Condition::OnlyX || When.How == Condition::OnlyY)
    return When.How == Condition::OnlyX ? X : Y;
  return X + (When.How == Condition::Both ? " && " : " || ") + Y;
}

std::string pica::spellLanes(uint8_t Lanes) {
  std::string Text;
  for (unsigned Lane = 0; Lane != 4; ++Lane)
    if (Lanes >> Lane & 1)
      Text += "xyzw"[Lane];
  return Text;
}
