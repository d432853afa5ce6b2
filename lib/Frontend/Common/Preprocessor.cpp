// Reads the open files, and hands their directives to Directives.cpp. The macro
// expander draws on the tokens that remain.

#include "PreprocessorImplementation.h"

using namespace slx;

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
