// Builds each message from the parser's state and the grammar's wordings.

#include "ErrorStrategy.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using antlr4::misc::IntervalSet;

/// After this many errors, repeats included, the rest is not read.
static constexpr unsigned MaxErrors = 50;

static const char *findWording(ArrayRef<Wording> Wordings, size_t Number) {
  for (const Wording &Entry : Wordings)
    if (Entry.Number == Number)
      return Entry.Text;
  return nullptr;
}

/// The tokens that can come next in \p State, within its rule.
static const IntervalSet &getNextTokens(antlr4::Parser &Parser, size_t State) {
  return Parser.getATN().nextTokens(Parser.getATN().states[State]);
}

static std::string quote(const ParserToken &Found) {
  if (Found.Kind == Token::String)
    return "a string";
  if (Found.Kind == Token::Annotation)
    return "a directive";
  if (Found.Text == "'")
    return "single quote";
  if (Found.Text.size() > 40)
    return ("'" + Found.Text.take_front(40) + "...'").str();
  return ("'" + Found.Text + "'").str();
}

/// 1 for the opening bracket of \p Pair, and -1 for the closing one.
static int countBracket(const ParserToken &Next, StringRef Pair) {
  if (!Next.Type)
    return 0;
  return (Next.Text == Pair.take_front()) - (Next.Text == Pair.take_back());
}

void ErrorStrategy::sync(antlr4::Parser *Parser) {
  if (std::exchange(ChoiceIndex, Feed.index()) != Feed.index())
    Choices.clear();
  Choices.push_back(Parser->getState());
}

/// The innermost rule being parsed that a syntax error would abandon.
size_t ErrorStrategy::getStatementRule(antlr4::Parser &Parser) const {
  for (antlr4::ParserRuleContext *Rule = Parser.getContext(); Rule;
       Rule = static_cast<antlr4::ParserRuleContext *>(Rule->parent))
    if (Syntax.isStatement(Rule->getRuleIndex()))
      return Rule->getRuleIndex();
  return Syntax.StatementRule;
}

std::string ErrorStrategy::describeExpected(antlr4::Parser &Parser) {
  // The outermost rule that has a wording and has not taken a token yet.
  const char *Missing = nullptr;
  for (auto *Rule = Parser.getContext();
       Rule && Rule->start == &Feed.getCurrent();
       Rule = static_cast<antlr4::ParserRuleContext *>(Rule->parent))
    if (const char *Text =
            findWording(Syntax.RuleWordings, Rule->getRuleIndex()))
      Missing = Text;
  if (Missing)
    return Missing;
  const antlr4::ParserRuleContext &Inner = *Parser.getContext();
  if (std::optional<size_t> Item = Syntax.getItemRule(Inner.getRuleIndex());
      Item && Syntax.HasStatementsOfC && Inner.start != &Feed.getCurrent() &&
      Feed.getCurrent().Kind != Token::End)
    return findWording(Syntax.RuleWordings, *Item) + std::string(" or '}'");

  SmallVector<std::string, 4> Options;
  size_t Comma = Feed.getLiteralType(",");
  IntervalSet Expected = getNextTokens(Parser, Parser.getState());
  if (ChoiceIndex == Feed.index() && !Expected.contains(Comma) &&
      llvm::any_of(Choices, [&](size_t State) {
        return getNextTokens(Parser, State).contains(Comma);
      }))
    Options.push_back("','");
  for (ssize_t Type : Expected.toList()) {
    const char *Text = size_t(Type) == antlr4::Token::EOF
                           ? "nothing more"
                           : findWording(Syntax.TokenWordings, Type);
    std::string Option =
        Text ? Text : std::string(Parser.getVocabulary().getLiteralName(Type));
    if (!Option.empty() && !llvm::is_contained(Options, Option))
      Options.push_back(Option);
  }
  if (Options.empty() || Options.size() > 4)
    return findWording(Syntax.RuleWordings, getStatementRule(Parser));
  std::string Last = Options.pop_back_val();
  return Options.empty() ? Last : llvm::join(Options, ", ") + " or " + Last;
}

std::string ErrorStrategy::describeFound() {
  const ParserToken &Found = Feed.getCurrent();
  bool IsKeyword = Found.Kind == Token::Word && Feed.getLiteralType(Found.Text);
  return (IsKeyword ? "the keyword " : "") + quote(Found);
}

/// Reports a token that is wrong wherever it stands.
bool ErrorStrategy::reportBadToken() {
  const ParserToken &Found = Feed.getCurrent();
  // A missing quote makes a string run on to the start of the next one. All
  // strings after it are then inside out.
  if (antlr4::Token *Before = Feed.LT(-1)) {
    const ParserToken &Previous = ParserToken::of(Before);
    if (Previous.Kind == Token::String && Previous.Text.contains('\n') &&
        Previous.Text.end() == Found.Text.begin()) {
      Ctx.Diags.error(Previous.Loc, describeStray(Previous.Text));
      Feed.stop();
      return true;
    }
  }
  for (const Advice &Entry : Syntax.Advices)
    if (Found.Text == Entry.Spelling) {
      Ctx.Diags.error(Found.Loc,
                      "unexpected " + quote(Found) + "; " + Entry.Text);
      return true;
    }
  if (Found.Text == "#")
    Ctx.Diags.error(Found.Loc, "a directive must be at the start of a line");
  else if (Found.Kind == Token::Stray)
    Ctx.Diags.error(Found.Loc, describeStray(Found.Text));
  return Found.Text == "#" || Found.Kind == Token::Stray;
}

/// If a closing bracket is missing, points at its partner.
void ErrorStrategy::noteOpenBracket(const IntervalSet &Expected) {
  for (StringRef Pair : {"()", "[]", "{}"}) {
    if (!Expected.contains(Feed.getLiteralType(Pair.take_back())))
      continue;
    size_t Unmatched = 1;
    for (size_t I = Feed.index(); I--;) {
      const ParserToken &Earlier = Feed.at(I);
      Unmatched -= countBracket(Earlier, Pair);
      if (!Unmatched)
        return Ctx.Diags.note(Earlier.Loc, "to match this " + quote(Earlier));
    }
  }
}

void ErrorStrategy::report(antlr4::Parser &Parser) {
  const ParserToken &Found = Feed.getCurrent();
  bool IsAtEnd = Found.Kind == Token::End;
  // An early end is most often the echo of an earlier error.
  if ((IsAtEnd && countErrors()) || reportBadToken())
    return;

  std::string Expected = describeExpected(Parser);
  if (Expected == "',' or ';'" && Found.StartsLine)
    Expected = "';'";
  antlr4::Token *Before = Feed.LT(-1);
  const ParserToken &Previous = Before ? ParserToken::of(Before) : Found;
  bool BlamesPrevious = Before && (IsAtEnd || Expected == "';'");
  if (BlamesPrevious)
    Ctx.Diags.error(Previous.Loc.getEnd(),
                    "expected " + Expected + " after " + quote(Previous));
  else if (IsAtEnd)
    Ctx.Diags.error(Found.Loc, "expected " + Expected);
  else
    Ctx.Diags.error(Found.Loc,
                    "expected " + Expected + ", found " + describeFound());

  SourceRange Spelling(Found.Text);
  if (!IsAtEnd && Found.Kind != Token::Annotation &&
      Spelling.Begin != Found.Loc.Begin && Ctx.Sources.locate(Spelling))
    Ctx.Diags.note(Spelling, quote(Found) + " comes from this macro");
  noteOpenBracket(getNextTokens(Parser, Parser.getState()));
  if (Ctx.Diags.isSaturated())
    Feed.stop();
}

void ErrorStrategy::reportError(antlr4::Parser *Parser,
                                const antlr4::RecognitionException &) {
  if (!std::exchange(IsUnwinding, true))
    report(*Parser);
}

/// Whether the current token is the first of a line and fit for a statement.
bool ErrorStrategy::startsStatement(antlr4::Parser &Parser) {
  const ParserToken &Next = Feed.getCurrent();
  size_t Start =
      Parser.getATN().ruleToStartState[getStatementRule(Parser)]->stateNumber;
  return Next.StartsLine && Next.Text != "{" &&
         getNextTokens(Parser, Start).contains(Next.getType());
}

antlr4::Token *ErrorStrategy::recoverInline(antlr4::Parser *Parser) {
  const IntervalSet &Expected = getNextTokens(*Parser, Parser->getState());
  if (Expected.size() != 1 || !Expected.contains(Feed.getLiteralType(";")) ||
      !startsStatement(*Parser) || countErrors() > MaxErrors)
    throw antlr4::InputMismatchException(Parser);
  report(*Parser);
  return Feed.LT(-1);
}

/// Skips the rest of the `for (a; b; c)` that starts at \p First, whose
/// semicolons end no statement.
void ErrorStrategy::skipLoopHead(size_t First) {
  ptrdiff_t Parentheses = 0, Semicolons = 0;
  for (size_t I = First + 1;; ++I) {
    const ParserToken &Next = Feed.at(I);
    Parentheses += countBracket(Next, "()");
    Semicolons += Next.Text == ";";
    if (Parentheses <= 0 || Semicolons > 2 || countBracket(Next, "{}") ||
        Next.Kind == Token::End)
      return;
    if (I == Feed.index())
      Feed.consume();
  }
}

/// Counts a fault, and skips past the `;` or the `}` that ends the statement
/// from \p Start, but not past the end of the block around it.
void ErrorStrategy::skipStatement(antlr4::Parser &Parser,
                                  const antlr4::Token *Start) {
  ++Faults;
  if (countErrors() > MaxErrors)
    Feed.stop();
  ptrdiff_t Braces = 0;
  size_t First = Feed.index();
  while (&Feed.at(First) != Start)
    Braces += countBracket(Feed.at(--First), "{}");
  StringRef Keyword = Syntax.HasStatementsOfC ? Feed.at(First).Text : "";
  if (Keyword == "for")
    skipLoopHead(First);
  while (Feed.getCurrent().Kind != Token::End) {
    StringRef Text = Feed.getCurrent().Text;
    if (Text == "}" && Braces <= 0 && Parser.getContext()->parent)
      return;
    Braces += countBracket(Feed.getCurrent(), "{}");
    Feed.consume();
    if (Keyword == "if" && Feed.getCurrent().Text == "else")
      continue;
    if (Braces <= 0 &&
        (Text == ";" || (Text == "}" && startsStatement(Parser))))
      return;
  }
}

void ErrorStrategy::skipStrayStatements(antlr4::Parser &Parser) {
  while (Syntax.HasStatementsOfC && Feed.getCurrent().Kind != Token::End &&
         !getNextTokens(Parser, Parser.getState()).contains(Feed.LA(1))) {
    report(Parser);
    skipStatement(Parser, &Feed.getCurrent());
  }
}

void ErrorStrategy::recover(antlr4::Parser *Parser, std::exception_ptr Fault) {
  antlr4::ParserRuleContext *Rule = Parser->getContext();
  if (!Syntax.isStatement(Rule->getRuleIndex()) && Rule->parent)
    std::rethrow_exception(Fault);
  IsUnwinding = false;
  skipStatement(*Parser, Rule->start);
}
