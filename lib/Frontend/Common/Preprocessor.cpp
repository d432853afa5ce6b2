// Reads the open files and carries out their directives. The macro expander
// draws on the tokens that remain.

#include "slx/Frontend/Common/Preprocessor.h"
#include "Condition.h"
#include "IncludeStack.h"
#include "MacroExpander.h"
#include "slx/Support/Spelling.h"

using namespace slx;

/// After this many errors, repeats included, the rest is not read.
static constexpr unsigned MaxErrors = 100;

static bool isElif(const Token &Name) {
  return Name.is("elif") || Name.is("elifdef") || Name.is("elifndef");
}

class Preprocessor::Implementation {
public:
  Implementation(Preprocessor &Owner, Context &Ctx, const Dialect &Language,
                 SourceFile File, const SourceOptions &Options,
                 DirectiveHandler *Handler);

  void updateMainMacro();
  void define(StringRef Definition);
  bool isInMainFile() const { return StartsInMainFile && !Files.getDepth(); }

  Preprocessor &Owner;
  Context &Ctx;
  const Dialect &Language;
  DirectiveHandler *Handler;
  Budget Work;
  MacroTable Macros;
  MacroExpander Expander;
  IncludeStack Files;
  SmallVector<Token, 1> Emitted;

private:
  /// A directive that every language has.
  struct Builtin {
    const char *Name;
    void (Implementation::*Run)(const Directive &);
  };
  static const Builtin Builtins[];

  void defineFromCommandLine(const Binding &Definition);
  Token readText();
  bool leaveFile();
  void runDirective();
  void reportUnknown(const Token &Name);
  const Token *getMacroName(const Directive &Line);
  void ignoreExtra(const Directive &Line, size_t Used);
  bool test(const Directive &Line);
  bool startBranch(const Directive &Line);
  void skipBranches();

  void runDefine(const Directive &Line);
  void runUndef(const Directive &Line);
  void runIf(const Directive &Line);
  void runBranchEnd(const Directive &Line);
  void runInclude(const Directive &Line);
  void runPragma(const Directive &Line);
  void runMessage(const Directive &Line);

  size_t NextEmitted = 0;
  unsigned ErrorsBefore;
  bool StartsInMainFile;
};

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

Preprocessor::Implementation::Implementation(Preprocessor &Owner, Context &Ctx,
                                             const Dialect &Language,
                                             SourceFile File,
                                             const SourceOptions &Options,
                                             DirectiveHandler *Handler)
    : Owner(Owner), Ctx(Ctx), Language(Language), Handler(Handler), Work(Ctx),
      Macros(Ctx, Language),
      Expander(Ctx, Language, Macros, Work, [this] { return readText(); }),
      Files(Ctx, Language, Options.IncludeFolders, Work, File,
            Handler ? Handler->getIncludeCache() : nullptr),
      ErrorsBefore(Ctx.Diags.getErrorCount()) {
  assert((Handler || Language.Directives.empty()) && "directives need one");
  std::optional<SourcePosition> Start =
      Ctx.Sources.locate(SourceRange(File.Text));
  StartsInMainFile = !Start || !Start->IncludedFrom.isValid();
  updateMainMacro();
  for (const Binding &Definition : Options.Macros)
    defineFromCommandLine(Definition);
}

void Preprocessor::Implementation::updateMainMacro() {
  if (Language.MainMacro.empty())
    return;
  Macros.setFlag(Language.MainMacro, isInMainFile());
  // A language that marks its main file marks the others too.
  Macros.setFlag("__INCLUDE__", !isInMainFile());
}

void Preprocessor::Implementation::defineFromCommandLine(
    const Binding &Definition) {
  SourceFile Text = Ctx.Sources.add(
      "<command line>", "#define " + Definition.Name + " " + Definition.Text);
  SmallVector<Token, 8> Line;
  Lexer(Text.Text, Language, Ctx.Diags).readLine(Line);
  runDefine({Line[1], ArrayRef(Line).drop_front(2)});
}

void Preprocessor::Implementation::define(StringRef Definition) {
  SmallVector<Token, 8> Line;
  Lexer(Definition, Language, Ctx.Diags).readLine(Line);
  Token Name;
  Name.Text = "define";
  Name.Loc = SourceRange(Definition.take_front(0));
  if (Work.spendTokens(Line.size(), Name.Loc))
    runDefine({Name, Line});
}

/// The next token that is neither part of a directive nor skipped by one.
Token Preprocessor::Implementation::readText() {
  while (!Work.isStopped()) {
    if (!Emitted.empty()) {
      if (NextEmitted != Emitted.size())
        return Emitted[NextEmitted++];
      Emitted.clear();
      NextEmitted = 0;
    }
    OpenFile &File = Files.top();
    if (!File.Waiting.empty()) {
      FileName Next = File.Waiting.pop_back_val();
      if (!Handler || !Handler->takeInclude(Owner, Next))
        Owner.enter(Next);
      continue;
    }
    Token Next = File.Tokens.next();
    if (Files.getDepth() && !Work.spendTokens(1, Next.Loc))
      break;
    if (Next.StartsLine && Next.is("#")) {
      runDirective();
    } else if (!Next.is(Token::End) || !leaveFile()) {
      if (Handler)
        Handler->takeText(Owner, File.Tokens, Next);
      return Next;
    }
  }
  return {};
}

/// Returns whether there is a file to return to.
bool Preprocessor::Implementation::leaveFile() {
  auto &Conditionals = Files.top().Conditionals;
  if (!Conditionals.empty()) {
    const Token &Name = Conditionals.back().Directive;
    Ctx.Diags.error(Name.Loc, "this '#" + Name.Text + "' has no '#endif'");
    Conditionals.clear();
  }
  if (!Files.getDepth())
    return false;
  Files.leave();
  updateMainMacro();
  return true;
}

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

Preprocessor::Preprocessor(Context &Ctx, const Dialect &Language,
                           SourceFile File, const SourceOptions &Options,
                           DirectiveHandler *Handler)
    : Self(std::make_unique<Implementation>(*this, Ctx, Language, File, Options,
                                            Handler)) {}

Preprocessor::~Preprocessor() = default;

Token Preprocessor::next() { return Self->Expander.next(); }

SmallVector<Token, 0> Preprocessor::expand(ArrayRef<Token> Tokens) {
  return Self->Expander.expand(Tokens);
}

std::optional<FileName> Preprocessor::takeFileName(ArrayRef<Token> &Tokens,
                                                   const Directive &Line) {
  if (Self->Work.isStopped())
    return std::nullopt;
  Token First = Tokens.empty() ? Token() : Tokens.front();
  if (First.is(Token::String)) {
    Tokens = Tokens.drop_front();
    return FileName{First.Text.drop_front().drop_back(), First.Loc};
  }
  ArrayRef<Token> Open =
      Tokens.take_until([](const Token &Part) { return Part.is(">"); });
  if (First.is("<") && Open.size() != Tokens.size()) {
    SourceRange Loc = First.Loc.through(Tokens[Open.size()].Loc);
    Tokens = Tokens.drop_front(Open.size() + 1);
    return FileName{Self->Ctx.save(spell(Open.drop_front())), Loc};
  }
  DiagnosticEngine &Diags = Self->Ctx.Diags;
  if (!First.is(Token::Stray))
    Diags.error(Tokens.empty() ? Line.getEnd() : First.Loc,
                "expected a file name in quotes after '#" + Line.Name.Text +
                    "'");
  else
    Diags.error(First.Loc, describeStray(First.Text));
  return std::nullopt;
}

SmallVector<FileName, 1> Preprocessor::find(FileName Name) {
  return Self->Files.find(Name);
}

void Preprocessor::enter(FileName File, bool OnlyOnce) {
  Self->Files.enter(File, OnlyOnce);
  Self->updateMainMacro();
}

void Preprocessor::emit(Token Extra) { Self->Emitted.push_back(Extra); }

bool Preprocessor::isInMainFile() const { return Self->isInMainFile(); }

void Preprocessor::continueWith(SourceFile File) { Self->Files.restart(File); }

void Preprocessor::define(StringRef Definition) { Self->define(Definition); }

SmallVector<StringRef, 0> Preprocessor::getDefinitions(SourceRange At) {
  SmallVector<StringRef, 0> Sources = Self->Macros.getSources();
  for (StringRef Source : Sources)
    Self->Work.spendTokens(1 + Source.size() / 4, At);
  return Sources;
}

StringRef Preprocessor::getFileName() const { return Self->Files.top().Name; }
