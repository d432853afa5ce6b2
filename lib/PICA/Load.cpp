// Reads a program from `pica.*` operations, which may come from any IR text.

#include "slx/PICA/Program.h"
#include "slx/Support/Numbers.h"

using namespace slx;
using namespace slx::pica;

namespace {
class Reader {
public:
  Program Result;

  /// Each returns whether the attributes are well formed.
  bool readInstruction(const Operation &Op, Instruction &I);
  bool readShader(const Operation &Op, Shader &S);

private:
  bool takeRegister(StringRef &Text, Register &Reg);
  bool readRegister(StringRef Text, Register &Reg) {
    return takeRegister(Text, Reg) && Text.empty() &&
           Reg.Index < getSize(Reg.Kind);
  }
  bool readDest(StringRef Text, Register &Reg, uint8_t &Mask);
  bool readSource(StringRef Text, Source &S);
  bool readTables(const Operation &Op, Shader &S);

  DenseMap<StringRef, unsigned> Temporaries;
};
} // namespace

static ArrayRef<Constant *> getItems(const Constant *List) {
  return List ? List->getItems() : std::nullopt;
}

/// Reads a list of exactly as many numbers as \p Into holds.
template <typename T, size_t Size>
static bool readNumbers(const Constant *List, std::array<T, Size> &Into) {
  for (auto [Item, Number] : llvm::zip(getItems(List), Into)) {
    if (!Item->getType()->isInt())
      return false;
    Number = static_cast<T>(static_cast<int32_t>(Item->getLane()));
  }
  return getItems(List).size() == Size;
}

bool Reader::takeRegister(StringRef &Text, Register &Reg) {
  StringRef Name = Text.take_front(Text.find_first_of(".["));
  Text = Text.drop_front(Name.size());
  if (Name.consume_front("%")) {
    auto [Known, IsNew] = Temporaries.try_emplace(Name, Temporaries.size());
    if (IsNew)
      Result.Temporaries.push_back(Name);
    Reg = {Bank::Named, Known->second};
    return true;
  }
  std::optional<Register> Real = getRegisterNamed(Name);
  Reg = Real.value_or(Reg);
  return Real.has_value();
}

bool Reader::readDest(StringRef Text, Register &Reg, uint8_t &Mask) {
  if (!takeRegister(Text, Reg))
    return false;
  Mask = Text.consume_front(".") ? 0 : AllLanes;
  for (unsigned Lane = 0; Lane != 4; ++Lane)
    Mask |= Text.consume_front(StringRef("xyzw").substr(Lane, 1)) << Lane;
  return Text.empty();
}

/// Reads "1, 0.5, 0, 0".
static bool readLiteral(StringRef Text, Source &S) {
  S.Reg = {Bank::Literal, 0};
  for (float &Lane : S.Numbers) {
    auto [First, Rest] = Text.split(',');
    std::optional<float> Number = parseFloat(First.trim());
    if (!Number)
      return false;
    Lane = *Number;
    Text = Rest;
  }
  return Text.empty();
}

bool Reader::readSource(StringRef Text, Source &S) {
  if (Text.consume_front("("))
    return Text.consume_back(")") && readLiteral(Text, S);
  S.IsNegated = Text.consume_front("-");
  if (!takeRegister(Text, S.Reg))
    return false;
  S.Offset = Text.consume_front("[a0.x]")   ? Indexing::AddressX
             : Text.consume_front("[a0.y]") ? Indexing::AddressY
             : Text.consume_front("[aL]")   ? Indexing::LoopCounter
                                            : Indexing::None;
  if (!Text.consume_front("."))
    return Text.empty();
  for (auto [Letter, Lane] : llvm::zip(Text, S.Swizzle))
    Lane = StringRef("xyzw").find(Letter);
  return Text.size() == 4 && Text.find_first_not_of("xyzw") == StringRef::npos;
}

static bool readCondition(StringRef Text, Condition &When) {
  // A reference that is not tested is true, as the assemblers write it.
  for (auto How :
       {Condition::Either, Condition::Both, Condition::OnlyX, Condition::OnlyY})
    for (bool X : {true, false})
      for (bool Y : {true, false})
        if (spell(When = {How, X, Y}) == Text)
          return true;
  return false;
}

bool Reader::readInstruction(const Operation &Op, Instruction &I) {
  std::optional<Mnemonic> Found = lookupMnemonic(Op.getName());
  SmallVector<StringRef, 8> Sources = Op.getTexts("sources");
  if (!Found || Sources.size() != getInfo(I.Op = *Found).Sources)
    return false;
  for (auto [Text, S] : llvm::zip(Sources, I.Sources))
    if (!readSource(Text, S))
      return false;
  SmallVector<StringRef, 8> Tests = Op.getTexts("tests");
  Tests.resize(I.Op == Mnemonic::Cmp ? 2 : 0);
  for (auto [Text, Test] : llvm::zip(Tests, I.Tests)) {
    if (!lookupComparison(Text))
      return false;
    Test = *lookupComparison(Text);
  }

  I.Target = Op.getText("target");
  I.End = Op.getText("end");
  I.Vertex = static_cast<uint8_t>(
      Op.get("vertex") ? std::clamp(Op.get("vertex")->getLane(), 0.0, 3.0) : 0);
  I.EndsPrimitive = Op.get("primitive");
  I.FlipsWinding = Op.get("flip");
  StringRef Control = Op.getText("control");
  I.IsInverted = I.Op == Mnemonic::Jmpu && Control.consume_front("!");
  return (!I.hasDest() || readDest(Op.getText("dest"), I.Dest, I.Mask)) &&
         (!I.hasCondition() || readCondition(Op.getText("when"), I.When)) &&
         (getInfo(I.Op).Layout != Format::OnUniform ||
          readRegister(Control, I.Control));
}

static bool isUniform(Register Reg) {
  return Reg.Kind == Bank::Float || Reg.Kind == Bank::Integer ||
         Reg.Kind == Bank::Bool;
}

bool Reader::readTables(const Operation &Op, Shader &S) {
  auto ReadPreset = [&](Constant *Row) {
    ArrayRef<Constant *> Cells = Row->getItems();
    Preset &New = S.Presets.emplace_back();
    return Cells.size() == 2 && readRegister(Cells[0]->getText(), New.Reg) &&
           isUniform(New.Reg) && readNumbers(Cells[1], New.Bits);
  };
  auto ReadOutput = [&](Constant *Row) {
    ArrayRef<Constant *> Cells = Row->getItems();
    Output &New =
        S.Outputs.emplace_back(Output{Semantic::Position, 0, 0, S.Loc});
    Register Reg;
    if (Cells.size() != 2 || Cells[0]->getText().empty() ||
        !readDest(Cells[1]->getText(), Reg, New.Lanes))
      return false;
    while (New.Meaning <= Semantic::Dummy &&
           getName(New.Meaning) != Cells[0]->getText())
      New.Meaning = static_cast<Semantic>(static_cast<int>(New.Meaning) + 1);
    New.Index = Reg.Index;
    return New.Meaning <= Semantic::Dummy && Reg.Kind == Bank::Output &&
           Reg.Index < getSize(Reg.Kind);
  };
  auto ReadUniform = [&](Constant *Row) {
    ArrayRef<Constant *> Cells = Row->getItems();
    Register First;
    if (Cells.size() != 3 || !readRegister(Cells[1]->getText(), First) ||
        !(isUniform(First) || First.Kind == Bank::Input) ||
        Cells[2]->getLane() < 1 ||
        Cells[2]->getLane() + First.Index > getSize(First.Kind))
      return false;
    S.Uniforms.push_back({Cells[0]->getText(), First,
                          static_cast<unsigned>(Cells[2]->getLane())});
    return true;
  };
  return llvm::all_of(getItems(Op.get("presets")), ReadPreset) &&
         llvm::all_of(getItems(Op.get("semantics")), ReadOutput) &&
         llvm::all_of(getItems(Op.get("uniforms")), ReadUniform);
}

bool Reader::readShader(const Operation &Op, Shader &S) {
  S.Entry = Op.getName();
  S.End = Op.get("end") ? Op.getText("end") : S.Entry;
  S.Loc = Op.getLoc();
  S.IsGeometry = Op.get("geometry");
  S.MergesOutputs = Op.get("merge");
  std::array<uint16_t, 2> Masks{};
  if ((S.IsGeometry && !readNumbers(Op.get("geometry"), S.Geometry)) ||
      (Op.get("masks") && !readNumbers(Op.get("masks"), Masks)))
    return false;
  S.InputMask = Masks[0];
  S.OutputMask = Masks[1];
  return readTables(Op, S);
}

std::optional<Shader> Shader::load(const Operation &Op) {
  Shader S;
  return Reader().readShader(Op, S) ? std::optional(S) : std::nullopt;
}

static void checkLabels(const Program &P, DiagnosticEngine &Diags) {
  auto Check = [&](bool IsNeeded, StringRef Label, SourceRange At) {
    if (IsNeeded && !P.Labels.contains(Label))
      Diags.error(At, "there is no label '" + Label + "'");
  };
  for (const Instruction &I : P.Code) {
    Check(I.hasTarget(), I.Target, I.Loc);
    Check(I.hasEnd(), I.End, I.Loc);
  }
  for (const Shader &S : P.Shaders)
    for (StringRef Label : {S.Entry, S.End})
      Check(true, Label, S.Loc);
}

std::optional<Program> Program::load(Module &M) {
  DiagnosticEngine &Diags = M.getContext().Diags;
  unsigned Errors = Diags.getErrorCount();
  Reader From;
  Program &P = From.Result;
  M.getBody().walk([&](Operation &Op) {
    bool IsSound = Op.is(Opcode::Func) || Op.is(Opcode::Yield);
    if (Op.is(Opcode::PicaLabel))
      IsSound = P.Labels.insert({Op.getName(), P.Code.size()}).second;
    else if (Op.is(Opcode::PicaShader))
      IsSound = From.readShader(Op, P.Shaders.emplace_back());
    else if (Op.is(Opcode::PicaInstruction) &&
             (IsSound =
                  From.readInstruction(Op, P.Code.emplace_back(Instruction{
                                               Mnemonic::Nop, Op.getLoc()}))))
      checkOperands(P.Code.back(), Diags);
    if (!IsSound)
      Diags.error(Op.getLoc(), "invalid IR: this '" +
                                   slx::getInfo(Op.getOpcode()).Name +
                                   "' is not well-formed PICA200 code");
  });
  if (Diags.getErrorCount() == Errors)
    checkLabels(P, Diags);
  return Diags.getErrorCount() == Errors ? std::optional(std::move(P))
                                         : std::nullopt;
}
