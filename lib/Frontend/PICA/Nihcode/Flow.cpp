// Lowers conditions, blocks, jumps and calls.

#include "Assembler.h"

using namespace slx;
using namespace slx::nihcode;
using pica::Bank;
using pica::Condition;
using pica::Instruction;
using pica::Mnemonic;

/// The instruction that a statement is with each kind of condition. `nop`
/// stands where the hardware has none.
struct nihcode::Branch {
  Verb::Form Kind;
  Mnemonic Always, OnFlags, OnBool;
};

static constexpr Branch Branches[] = {
    {Verb::If, Mnemonic::Nop, Mnemonic::Ifc, Mnemonic::Ifu},
    {Verb::Break, Mnemonic::Break, Mnemonic::Breakc, Mnemonic::Nop},
    {Verb::Jump, Mnemonic::Nop, Mnemonic::Jmpc, Mnemonic::Jmpu},
    {Verb::Call, Mnemonic::Call, Mnemonic::Callc, Mnemonic::Callu}};

StringRef Assembler::inventLabel(StringRef Stem) {
  return Ctx.save(Stem + "$at" + Twine(Body.Code.size()));
}

/// Returns the flags that \p Used tests, and notes in \p When what they must
/// be.
static uint8_t requireFlags(const Operand &Used, const Place &Flags,
                            Condition &When) {
  for (uint8_t Lane : Flags.getLanes())
    (Lane == 0 ? When.X : When.Y) = !Used.IsNegated;
  return Flags.getMask();
}

/// Sets I.When and a mnemonic that tests flags, or else I.Control.
bool Assembler::lowerCondition(const Statement &S, const Branch &Forms,
                               Instruction &I) {
  uint8_t Tested = 0;
  for (const Operand &Used : S.Operands) {
    std::optional<Place> Where = Names.resolve(Used);
    if (!Where)
      return false;
    if (Where->isIn(Bank::Bool) && S.Joint.empty()) {
      I.Op = Forms.OnBool;
      I.Control = Where->Reg;
      I.IsInverted = Used.IsNegated;
      if (I.Op == Mnemonic::Nop)
        return fail(Used.Text,
                    "'" + S.Keyword + "' cannot test a bool uniform");
      return !I.IsInverted || I.isJump() ||
             fail(Used.Text, "only 'jmp' can negate a bool uniform");
    }
    if (Where->Kind != Place::Flags)
      return fail(Used.Text,
                  S.Joint.empty()
                      ? "a condition is a bool uniform, or the flags 'cc'"
                      : "only the flags 'cc.x' and 'cc.y' can be combined");
    uint8_t Flags = requireFlags(Used, *Where, I.When);
    if (Tested & Flags)
      return fail(Used.Text, "one side of '" + S.Joint +
                                 "' must test 'cc.x', and the other 'cc.y'");
    Tested |= Flags;
  }
  I.Op = Forms.OnFlags;
  I.When.How = Tested == 1       ? Condition::OnlyX
               : Tested == 2     ? Condition::OnlyY
               : S.Joint == "||" ? Condition::Either
                                 : Condition::Both;
  return true;
}

void Assembler::lowerBranch(const Statement &S, Verb::Form Kind,
                            Instruction &I) {
  const Branch &Forms = *llvm::find_if(
      Branches, [&](const Branch &Row) { return Row.Kind == Kind; });
  I.Op = Forms.Always;
  if (!S.Operands.empty())
    lowerCondition(S, Forms, I);
  else if (I.Op == Mnemonic::Nop)
    fail(S.Text, "the hardware has no jump without a condition; add 'if' and "
                 "a bool uniform or a flag");

  if (Kind == Verb::Call && S.Last.empty())
    fail(S.Text, "a call needs 'until' and the label that ends the procedure");
  if (Kind == Verb::Jump && !S.Last.empty())
    fail(S.Last, "a jump does not return; use 'call' with 'until'");
  I.Target = S.Name;
  I.End = S.Last;
  for (StringRef Label : {S.Name, S.Last})
    if (!Label.empty())
      LabelUses.push_back(Label);
  if (Kind == Verb::If) {
    I.Target = inventLabel("else");
    I.End = inventLabel("endif");
    Open.push_back({&S, I.Target, I.End});
  }
}

void Assembler::lowerLoop(const Statement &S, Instruction &I) {
  I.Op = Mnemonic::Loop;
  I.End = inventLabel("endloop");
  Open.push_back({&S, {}, I.End});
  std::optional<Place> Counts =
      checkOperandCount(S, 1) ? Names.resolve(S.Operands[0]) : std::nullopt;
  if (!Counts)
    return;
  const Operand &Used = S.Operands[0];
  // 0.0.1 has no other name for the integer uniforms.
  if (Lang.isEarly() && Used.isBare() && Counts->isIn(Bank::Input) &&
      lookupRegister(Used.Token, Lang.Which) &&
      Counts->Reg.Index < getSize(Bank::Integer))
    Counts->Reg.Kind = Bank::Integer;
  if (!Counts->isIn(Bank::Integer) || Used.IsNegated ||
      Counts->getLanes() != Place().getLanes())
    fail(Used.Text, "'loop' needs a whole integer uniform, 'i0' to 'i3'");
  I.Control = Counts->Reg;
}

void Assembler::closeBlock(const Statement &S, Verb::Form Kind) {
  bool EndsLoop = Kind == Verb::EndLoop;
  if (Open.empty() || Open.back().Else.empty() != EndsLoop ||
      (Kind == Verb::Else && Open.back().HasElse)) {
    bool IsRepeat = !Open.empty() && Kind == Verb::Else && Open.back().HasElse;
    fail(S.Keyword, IsRepeat ? Twine("an 'if' can have only one 'else'")
                             : "this '" + S.Keyword + "' matches no '" +
                                   (EndsLoop ? "loop'" : "if'"));
    if (!Open.empty())
      Ctx.Diags.note(SourceRange(Open.back().Opener->Text),
                     "the innermost open block starts here");
    return;
  }
  auto Add = [&](StringRef Name, Mark::Form Role) {
    Body.Marks.push_back({Name, static_cast<unsigned>(Body.Code.size()), Role,
                          SourceRange(S.Keyword)});
  };
  if (!EndsLoop && !std::exchange(Open.back().HasElse, true))
    Add(Open.back().Else, Mark::Watched);
  if (Kind == Verb::Else)
    return;
  Add(Open.back().End, EndsLoop ? Mark::Watched : Mark::Join);
  Open.pop_back();
}

void Assembler::checkFlow() {
  for (const Block &Unclosed : Open)
    fail(Unclosed.Opener->Text, Unclosed.Else.empty()
                                    ? "this 'loop' has no 'endloop'"
                                    : "this 'if' has no 'endif'");
  for (StringRef Label : LabelUses)
    Names.checkLabel(Label);
}
