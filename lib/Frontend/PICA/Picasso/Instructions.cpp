// Reads the operands of instructions.

#include "Assembler.h"

using namespace slx;
using namespace slx::pica;
using namespace slx::picasso;

/// The encoder picks the inverted form wherever it is needed.
static constexpr Spelling<Mnemonic> InvertedNames[] = {{"dphi", Mnemonic::Dph},
                                                       {"dsti", Mnemonic::Dst},
                                                       {"sgei", Mnemonic::Sge},
                                                       {"slti", Mnemonic::Slt},
                                                       {"madi", Mnemonic::Mad}};

static constexpr Spelling<uint8_t> AddressMasks[] = {
    {"a0.x", 1}, {"a0.y", 2}, {"a0.xy", 3}, {"a0", 1}, {"a1", 2}, {"a01", 3}};

static constexpr Spelling<Condition::Join> Flags[] = {
    {"cmp.x", Condition::OnlyX}, {"cmp.y", Condition::OnlyY}};

static constexpr Spelling<bool Instruction::*> EmitFlags[] = {
    {"prim", &Instruction::EndsPrimitive},
    {"primitive", &Instruction::EndsPrimitive},
    {"inv", &Instruction::FlipsWinding},
    {"invert", &Instruction::FlipsWinding}};

/// By the number of sources, for an instruction that is not in OtherForms.
static constexpr Form PlainForms[] = {{"", 0, 0},
                                      {"DEST, SOURCE", 2, 2},
                                      {"DEST, SOURCE, SOURCE", 3, 3},
                                      {"DEST, SOURCE, SOURCE, SOURCE", 4, 4}};

/// A condition counts as one operand, and so do the flags of `setemit`.
static constexpr std::pair<Mnemonic, Form> OtherForms[] = {
    {Mnemonic::Cmp, {"SOURCE, TEST, TEST, SOURCE", 4, 4}},
    {Mnemonic::Setemit, {"VERTEX[, FLAGS]", 1, 2}},
    {Mnemonic::Breakc, {"CONDITION", 1, 1}},
    {Mnemonic::Call, {"PROCEDURE", 1, 2}},
    {Mnemonic::Callc, {"CONDITION, PROCEDURE", 2, 3}},
    {Mnemonic::Callu, {"BOOL, PROCEDURE", 2, 3}},
    {Mnemonic::Ifc, {"CONDITION", 1, 3}},
    {Mnemonic::Ifu, {"BOOL", 1, 3}},
    {Mnemonic::Loop, {"INTEGER", 1, 2}},
    {Mnemonic::Jmpc, {"CONDITION, LABEL", 2, 2}},
    {Mnemonic::Jmpu, {"[!]BOOL, LABEL", 2, 2}}};

static const Form &getForm(Mnemonic Op) {
  for (const auto &[Known, Expected] : OtherForms)
    if (Known == Op)
      return Expected;
  return PlainForms[getInfo(Op).Sources];
}

static bool isLogical(StringRef Separator) {
  return !Separator.empty() && Separator != ",";
}

namespace {
/// Fills in an instruction. A function that returns false has reported why.
class InstructionReader {
public:
  InstructionReader(Scope &Names, const Statement &S, Instruction &I)
      : Names(Names), S(S), I(I) {}

  bool read();

private:
  bool checkShape();
  bool readArithmetic();
  bool readComparison();
  bool readEmitSetup();
  bool readFlag(const Operand &From, Condition::Join &Which);
  bool readCondition(ArrayRef<Operand> &Rest);
  bool readControl(Operand From);
  bool readFlow();

  Scope &Names;
  const Statement &S;
  Instruction &I;
};
} // namespace

/// Checks the form, with operands that count as one put together.
bool InstructionReader::checkShape() {
  ArrayRef<Operand> All = S.Operands;
  bool HasTwoFlags =
      I.hasCondition() && All.size() > 1 && isLogical(All[0].Separator);
  bool HasEmitFlags = I.Op == Mnemonic::Setemit && All.size() > 2;
  if (!HasTwoFlags && !HasEmitFlags)
    return checkForm(Names, S, getForm(I.Op));
  Statement Joined = S;
  auto *First = Joined.Operands.begin();
  if (HasTwoFlags)
    Joined.Operands.erase(First);
  else
    Joined.Operands.erase(
        First + 1,
        std::find_if(First + 1, Joined.Operands.end() - 1,
                     [](const Operand &O) { return !O.Separator.empty(); }));
  return checkForm(Names, Joined, getForm(I.Op));
}

bool InstructionReader::readArithmetic() {
  const Operand &Dest = S.Operands[0];
  bool IsSound = true;
  if (I.Op != Mnemonic::Mova) {
    IsSound = Names.readDest(Dest, I.Dest, I.Mask);
  } else if (std::optional<uint8_t> Mask = lookup(AddressMasks, Dest.Text)) {
    I.Dest = {Bank::Address, 0};
    I.Mask = *Mask;
  } else {
    IsSound = Names.fail(Dest.Text, "expected 'a0.x', 'a0.y' or 'a0.xy', "
                                    "found " +
                                        quote(Dest.Text));
  }
  for (auto [From, Read] : llvm::zip(llvm::drop_begin(S.Operands), I.Sources))
    IsSound &= Names.readSource(From, Read);
  return IsSound;
}

bool InstructionReader::readComparison() {
  bool IsSound = Names.readSource(S.Operands[0], I.Sources[0]);
  for (auto [From, Test] : llvm::zip(llvm::drop_begin(S.Operands), I.Tests)) {
    if (std::optional<Comparison> Found = lookupComparison(From.Text))
      Test = *Found;
    else
      IsSound = Names.fail(From.Text,
                           "expected 'eq', 'ne', 'lt', 'le', 'gt' or 'ge', "
                           "found " +
                               quote(From.Text));
  }
  return Names.readSource(S.Operands[3], I.Sources[1]) && IsSound;
}

bool InstructionReader::readEmitSetup() {
  int Vertex = 0;
  if (!Names.readInteger({{}, S.Operands[0].Text}, 0, 2, Vertex))
    return false;
  I.Vertex = Vertex;
  for (const Operand &From : llvm::drop_begin(S.Operands)) {
    std::optional<bool Instruction::*> Flag = lookup(EmitFlags, From.Text);
    if (!Flag)
      return Names.fail(From.Text,
                        "expected 'prim' or 'inv', found " + quote(From.Text));
    I.**Flag = true;
  }
  return true;
}

bool InstructionReader::readFlag(const Operand &From, Condition::Join &Which) {
  std::optional<Condition::Join> Found =
      lookup(Flags, From.Text.drop_front(From.Prefixes.size()));
  if (!Found || From.Prefixes.contains('-'))
    return Names.fail(From.Text,
                      "expected 'cmp.x' or 'cmp.y', found " + quote(From.Text));
  Which = *Found;
  (Which == Condition::OnlyX ? I.When.X : I.When.Y) =
      From.Prefixes.count('!') % 2 == 0;
  return true;
}

bool InstructionReader::readCondition(ArrayRef<Operand> &Rest) {
  StringRef Join = Rest[0].Separator;
  if (!readFlag(Rest[0], I.When.How))
    return false;
  Rest = Rest.drop_front();
  if (!isLogical(Join))
    return true;
  Condition::Join Second = Condition::OnlyX;
  if (!readFlag(Rest[0], Second))
    return false;
  if (Second == I.When.How)
    return Names.fail(Rest[0].Text, "a condition can test each flag only once");
  I.When.How = Join[0] == '&' ? Condition::Both : Condition::Either;
  Rest = Rest.drop_front();
  return true;
}

bool InstructionReader::readControl(Operand From) {
  I.IsInverted = I.Op == Mnemonic::Jmpu && From.Prefixes.consume_front("!");
  return Names.readRegister(
      From, I.Op == Mnemonic::Loop ? Bank::Integer : Bank::Bool, I.Control);
}

bool InstructionReader::readFlow() {
  ArrayRef<Operand> Rest = S.Operands;
  if (I.hasCondition() && !readCondition(Rest))
    return false;
  if (getInfo(I.Op).Layout == Format::OnUniform) {
    if (!readControl(Rest[0]))
      return false;
    Rest = Rest.drop_front();
  }
  if (I.isIf() && Rest.size() == 1)
    return Names.fail(Rest[0].Text, quote(S.Keyword) +
                                        " takes no label, or those of both its "
                                        "else arm and its end");
  if (!llvm::all_of(Rest,
                    [&](const Operand &O) { return Names.checkName(O.Text); }))
    return false;
  if (I.hasTarget() && !Rest.empty()) {
    I.Target = Rest[0].Text;
    Rest = Rest.drop_front();
  }
  if (!Rest.empty())
    I.End = Rest[0].Text;
  return true;
}

bool InstructionReader::read() {
  if (!checkShape())
    return false;
  switch (getInfo(I.Op).Layout) {
  case Format::Arithmetic:
  case Format::MultiplyAdd:
    return readArithmetic();
  case Format::Compare:
    return readComparison();
  case Format::EmitSetup:
    return readEmitSetup();
  case Format::Bare:
  case Format::OnFlags:
  case Format::OnUniform:
    return readFlow();
  }
  llvm_unreachable("unknown format");
}

/// A faulty instruction is added too, so that its `.end` finds a block.
void FileAssembler::addInstruction(const Statement &S) {
  std::optional<Mnemonic> Op = lookupMnemonic(S.Keyword);
  if (!Op && !(Op = lookup(InvertedNames, S.Keyword))) {
    if (!S.IsBroken)
      Names.fail(S.Keyword, "unknown instruction " + quote(S.Keyword));
    return;
  }
  HasContent = true;
  Instruction I{*Op, SourceRange(S.Text)};
  if (!S.IsBroken && !Shared.Code.acceptsCode())
    Names.fail(S.Keyword, "an instruction must be inside a '.proc'");
  else if (!S.IsBroken && InstructionReader(Names, S, I).read())
    checkOperands(I, Names.Diags);
  if (I.Op == Mnemonic::Setemit)
    becomeGeometry();
  Shared.Code.append(I);
}
