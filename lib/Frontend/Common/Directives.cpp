// Carries out the directives that every language has.

#include "Condition.h"
#include "PreprocessorImplementation.h"
#include "slx/Support/Spelling.h"

using namespace slx;

/// After this many errors, repeats included, the rest is not read.
static constexpr unsigned MaxErrors = 100;

static bool isElif(const Token &Name) {
  return Name.is("elif") || Name.is("elifdef") || Name.is("elifndef");
}

const Preprocessor::Implementation::Builtin
    Preprocessor::Implementation::Builtins[] = {
        {"define", &Implementation::runDefine},
        {"undef", &Implementation::runUndef},
        {"if", &Implementation::runIf},
        {"ifdef", &Implementation::runIf},
        {"ifndef", &Implementation::runIf},
        {"elif", &Implementation::runBranchEnd},
        {"elifdef", &Implementation::runBranchEnd},
        {"elifndef", &Implementation::runBranchEnd},
        {"else", &Implementation::runBranchEnd},
        {"endif", &Implementation::runBranchEnd},
        {"include", &Implementation::runInclude},
        {"pragma", &Implementation::runPragma},
        {"error", &Implementation::runMessage},
        {"warning", &Implementation::runMessage}};

void Preprocessor::Implementation::runDirective() {
  SmallVector<Token, 8> Tokens;
  Files.top().Tokens.readLine(Tokens);
  if (Tokens.empty())
    return;
  Directive Line{Tokens.front(), ArrayRef(Tokens).drop_front()};
  const Builtin *Known = llvm::find_if(
      Builtins, [&](const Builtin &Entry) { return Line.Name.is(Entry.Name); });
  if (llvm::is_contained(Language.Directives, Line.Name.Text))
    Handler->handleDirective(Owner, Line);
  else if (Known != std::end(Builtins))
    (this->*Known->Run)(Line);
  else
    reportUnknown(Line.Name);
  if (Ctx.Diags.getErrorCount() - ErrorsBefore > MaxErrors)
    Work.stop();
}

void Preprocessor::Implementation::reportUnknown(const Token &Name) {
  if (Name.is(Token::Stray))
    return Ctx.Diags.error(Name.Loc, describeStray(Name.Text));
  SpellingCorrector Corrector(Name.Text);
  for (const Builtin &Entry : Builtins)
    Corrector.add(Entry.Name);
  for (StringRef Own : Language.Directives)
    Corrector.add(Own);
  Ctx.Diags.error(Name.Loc, "unknown directive '#" + Name.Text + "'" +
                                Corrector.getHint());
}

/// The first operand, or null after reporting that it is not a name.
const Token *Preprocessor::Implementation::getMacroName(const Directive &Line) {
  const Token *First = Line.Operands.empty() ? nullptr : Line.Operands.data();
  if (First && First->is(Token::Word))
    return First;
  if (First && First->is(Token::Stray))
    reportUnknown(*First);
  else
    Ctx.Diags.error(First ? First->Loc : Line.getEnd(),
                    "expected the name of a macro after '#" + Line.Name.Text +
                        "'");
  return nullptr;
}

void Preprocessor::Implementation::ignoreExtra(const Directive &Line,
                                               size_t Used) {
  if (Line.Operands.size() > Used)
    Ctx.Diags.warning(Line.Operands[Used].Loc.through(Line.getEnd()),
                      "'#" + Line.Name.Text + "' ignores the rest of the line");
}

void Preprocessor::Implementation::runDefine(const Directive &Line) {
  const Token *Name = getMacroName(Line);
  if (Name && Name->is("defined"))
    Ctx.Diags.error(Name->Loc, "'defined' cannot be the name of a macro");
  else if (Name)
    Macros.define(Line.Operands);
}

void Preprocessor::Implementation::runUndef(const Directive &Line) {
  if (const Token *Name = getMacroName(Line)) {
    Macros.undefine(Name->Text);
    ignoreExtra(Line, 1);
  }
}

/// The truth of an `#if`, `#ifdef` or `#ifndef`, or of its `#elif` form.
bool Preprocessor::Implementation::test(const Directive &Line) {
  if (Line.Name.is("if") || Line.Name.is("elif")) {
    auto Tokens = Expander.expand(Line.Operands, /*IsCondition=*/true);
    return !Work.isStopped() &&
           evaluateCondition(Tokens, Line.getEnd(), Ctx, Language, Macros);
  }
  const Token *Name = getMacroName(Line);
  if (!Name)
    return false;
  ignoreExtra(Line, 1);
  return bool(Macros.lookUp(Name->Text)) == Line.Name.Text.ends_with("ifdef");
}

void Preprocessor::Implementation::runIf(const Directive &Line) {
  auto &Conditionals = Files.top().Conditionals;
  if (!Work.check(Ctx.Bounds.Nesting, Conditionals.size() + 1, Line.Name.Loc))
    return;
  Conditionals.push_back({Line.Name, test(Line)});
  if (!Conditionals.back().WasTaken)
    skipBranches();
}

/// Moves on to the `#elif`, `#else` or `#endif` \p Line. Returns whether the
/// text after it is read.
bool Preprocessor::Implementation::startBranch(const Directive &Line) {
  auto &Conditionals = Files.top().Conditionals;
  if (!isElif(Line.Name))
    ignoreExtra(Line, 0);
  if (Line.Name.is("endif")) {
    Conditionals.pop_back();
    return true;
  }
  OpenConditional &Open = Conditionals.back();
  if (Open.SawElse)
    Ctx.Diags.error(Line.Name.Loc,
                    "'#" + Line.Name.Text + "' cannot follow '#else'");
  Open.SawElse |= Line.Name.is("else");
  if (Open.WasTaken)
    return false;
  return Open.WasTaken = Line.Name.is("else") || test(Line);
}

void Preprocessor::Implementation::runBranchEnd(const Directive &Line) {
  if (Files.top().Conditionals.empty())
    Ctx.Diags.error(Line.Name.Loc,
                    "this '#" + Line.Name.Text + "' has no '#if'");
  else if (!startBranch(Line))
    skipBranches();
}

/// Skips to the branch of the innermost conditional that is read, or its end.
void Preprocessor::Implementation::skipBranches() {
  Lexer &Source = Files.top().Tokens;
  SmallVector<Token, 8> Tokens;
  size_t Inner = 0;
  while (!Work.isStopped() && !Source.skipToDirective().is(Token::End)) {
    Tokens.clear();
    Source.readLine(Tokens);
    if (Tokens.empty())
      continue;
    const Token &Name = Tokens.front();
    if (Name.is("if") || Name.is("ifdef") || Name.is("ifndef"))
      ++Inner;
    else if (Inner)
      Inner -= Name.is("endif");
    else if ((isElif(Name) || Name.is("else") || Name.is("endif")) &&
             startBranch({Name, ArrayRef(Tokens).drop_front()}))
      return;
  }
}

void Preprocessor::Implementation::runInclude(const Directive &Line) {
  bool IsAngled = !Line.Operands.empty() && Line.Operands.front().is("<");
  auto Expanded = IsAngled ? MacroExpander::TokenList(Line.Operands)
                           : Expander.expand(Line.Operands);
  ArrayRef<Token> Rest = Expanded;
  std::optional<FileName> Name = Owner.takeFileName(Rest, Line);
  if (!Name)
    return;
  ignoreExtra({Line.Name, Rest}, 0);
  Files.top().Waiting = llvm::to_vector<1>(llvm::reverse(Files.find(*Name)));
}

void Preprocessor::Implementation::runPragma(const Directive &Line) {
  if (!Line.Operands.empty() && Line.Operands.front().is("once"))
    return Files.markOnce();
  if (!Language.KeepsPragmas)
    return;
  Token Kept;
  Kept.Text = Ctx.save("#pragma " + spell(Line.Operands));
  Kept.Loc = Line.Name.Loc;
  Kept.TheKind = Token::Annotation;
  Kept.StartsLine = true;
  Emitted.push_back(Kept);
}

void Preprocessor::Implementation::runMessage(const Directive &Line) {
  std::string Message =
      Line.Operands.empty() ? "#" + Line.Name.Text.str() : spell(Line.Operands);
  if (Line.Name.is("error"))
    Ctx.Diags.error(Line.Name.Loc, Message);
  else
    Ctx.Diags.warning(Line.Name.Loc, Message);
}
