// Assembles each file statement by statement, then places its code.

#include "Assembler.h"
#include "slx/Frontend/PICA/Nihcode.h"

using namespace slx;
using namespace slx::nihcode;
using pica::Instruction;

bool Assembler::fail(StringRef Text, const Twine &Message) {
  Ctx.Diags.error(SourceRange(Text), Message);
  return false;
}

bool Assembler::checkOperandCount(const Statement &S, size_t Count) {
  return S.Operands.size() == Count ||
         fail(S.Text, "'" + S.Keyword + "' takes " +
                          spellCount(Count, "operand") + ", not " +
                          Twine(S.Operands.size()));
}

void Assembler::lowerEmitSetup(const Statement &S, Instruction &I) {
  if (S.Operands.empty() || S.Operands[0].Text.getAsInteger(10, I.Vertex) ||
      I.Vertex > 2) {
    fail(S.Text, "'" + S.Keyword + "' needs a vertex number: 0, 1 or 2");
    return;
  }
  for (const Operand &Flag : S.Operands.drop_front()) {
    if (Flag.Text != "prim" && Flag.Text != "inv")
      fail(Flag.Text, "expected 'prim' or 'inv', found '" + Flag.Text + "'");
    else if (std::exchange(
                 Flag.Text == "prim" ? I.EndsPrimitive : I.FlipsWinding, true))
      fail(Flag.Text, "'" + Flag.Text + "' is given twice");
  }
}

void Assembler::lowerInstruction(const Statement &S) {
  std::optional<Verb> Known = lookupVerb(S.Keyword);
  if (!Known) {
    checkKeyword(S.Keyword, Ctx.Diags);
    return;
  }
  Instruction I{Known->Op, SourceRange(S.Text)};
  if (S.Keyword.starts_with("."))
    Ctx.Diags.warning(SourceRange(S.Keyword),
                      "an instruction has no dot before it");
  if (S.LacksCommas)
    Ctx.Diags.warning(I.Loc, "operands should have commas between them");
  switch (Known->Kind) {
  case Verb::Arithmetic:
    if (lowerArithmetic(S, I))
      checkOperands(I, Ctx.Diags);
    break;
  case Verb::Bare:
    checkOperandCount(S, 0);
    break;
  case Verb::EmitSetup:
    lowerEmitSetup(S, I);
    break;
  case Verb::If:
  case Verb::Break:
  case Verb::Jump:
  case Verb::Call:
    lowerBranch(S, Known->Kind, I);
    break;
  case Verb::Loop:
    lowerLoop(S, I);
    break;
  case Verb::Else:
  case Verb::EndIf:
  case Verb::EndLoop:
    checkOperandCount(S, 0);
    return closeBlock(S, Known->Kind);
  }
  Body.Code.push_back(I);
}

void Assembler::lower(const Statement &S) {
  Lang.check(S, Ctx.Diags);
  switch (S.Kind) {
  case Statement::Label:
    if (Names.declareLabel(S.Name))
      Body.Marks.push_back({S.Name, static_cast<unsigned>(Body.Code.size()),
                            Mark::Written, SourceRange(S.Name)});
    return;
  case Statement::Temporary:
    return declareTemporary(S.Name);
  case Statement::Alias:
  case Statement::Output:
  case Statement::Constant:
    return declareAlias(S);
  case Statement::Instruction:
    return lowerInstruction(S);
  case Statement::Version:
  case Statement::Include:
    return;
  }
}

void Assembler::findEntry(SourceFile File, StringRef Entry) {
  const Mark *First = nullptr;
  for (const Mark &Label : Body.Marks) {
    if (Label.Kind != Mark::Written)
      continue;
    First = First ? First : &Label;
    if (Label.Name != Entry)
      continue;
    Tables.Entry = Label.Name;
    Tables.Loc = Label.Loc;
    if (Label.Address == Body.Code.size())
      fail(Label.Name, "no instruction follows the entry '" + Entry + "'");
    return;
  }
  fail(File.Text.take_front(0),
       "there is no label '" + Entry + "' to start at");
  if (First)
    Ctx.Diags.note(First->Loc, "to start here, use --entry=" + First->Name);
}

void Assembler::run(ArrayRef<Statement> Statements, SourceFile File,
                    StringRef Entry, bool IsGeometry) {
  for (const Statement &S : Statements) {
    if (Ctx.Diags.isSaturated())
      return;
    lower(S);
  }
  checkFlow();
  findEntry(File, Entry);
  if (Ctx.Diags.hasErrors())
    return;
  Tables.IsGeometry = IsGeometry;
  finishTables();
  layOut(Ctx, std::move(Body), std::move(Tables), Into);
}

std::optional<pica::Program> slx::readNihcode(Context &Ctx,
                                              ArrayRef<SourceFile> Files,
                                              const SourceOptions &Options,
                                              bool IsGeometry) {
  StringRef Entry = Options.Entry.empty() ? "main" : StringRef(Options.Entry);
  pica::Program Result;
  for (SourceFile File : Files)
    if (auto Statements = readStatements(Ctx, File, Options))
      Assembler(Ctx, Language::choose(*Statements, Ctx.Diags), Result)
          .run(*Statements, File, Entry, IsGeometry);
  if (Ctx.Diags.hasErrors())
    return std::nullopt;
  return Result;
}
