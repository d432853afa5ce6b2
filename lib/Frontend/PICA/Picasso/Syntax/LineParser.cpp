// Runs the generated parser on a line, and copies its tree into a Statement.

#include "../Syntax.h"
#include "ANTLR/LineSession.h"
#include "LineLexer.h"
#include "PicassoParser.h"

using namespace slx;
using namespace slx::picasso;
using P = PicassoParser;

static constexpr Wording TokenWordings[] = {
    {P::NAME, "a name"}, {P::NUMBER, "a number"}, {P::DOTTED, "a swizzle"}};

static constexpr Wording RuleWordings[] = {
    {P::RuleLine, "an instruction or a directive"}, {P::RuleTerm, "a number"}};

static constexpr Advice Advices[] = {
    {"//", "a comment starts with ';'"},
    {"#", "a comment starts with ';'"},
    {"/", "write the result, since numbers are not computed"},
    {"*", "write the result, since numbers are not computed"}};

static constexpr Grammar Syntax{.NameToken = P::NAME,
                                .NumberToken = P::NUMBER,
                                .StringToken = 0,
                                .AnnotationToken = 0,
                                .ContextualKeywords = {},
                                .StatementRule = P::RuleLine,
                                .BlockRule = SIZE_MAX,
                                .TokenWordings = TokenWordings,
                                .RuleWordings = RuleWordings,
                                .Advices = Advices};

namespace {
/// Tells the kinds of word apart, and makes one input of many lines.
class LineFeed final : public TokenFeed {
public:
  using TokenFeed::TokenFeed;

  /// Moves past the end of a line, and the comma that starts the next.
  void enterNextLine() {
    getCurrent().Kind = Token::Punctuator;
    consume();
    consume();
  }

private:
  void retag(ParserToken &Next) override {
    if (Next.Kind == Token::Word && Next.Text[0] == '.')
      Next.Type = P::DOTTED;
    else if (Next.Kind == Token::Word && peek().Text == ":")
      Next.Type = P::LABEL;
    else if (IsAfterOut && Next.Text == "-")
      Next.Type = P::NAME;
    IsAfterOut = Next.Type == P::DOTTED && Next.Text.equals_insensitive(".out");
  }

  bool IsAfterOut = false;
};
} // namespace

struct LineParser::Stages : LineSession<LineLexer, LineFeed, PicassoParser> {
  explicit Stages(Context &Ctx) : LineSession(Ctx, Syntax) {
    Feed.getCurrent();
  }
};

static StringRef between(const char *Begin, const char *End) {
  return {Begin, static_cast<size_t>(End - Begin)};
}

static void build(ArrayRef<P::TermContext *> Trees,
                  SmallVectorImpl<Term> &Terms) {
  for (P::TermContext *Tree : Trees)
    Terms.push_back({getText(Tree->sign), getText(Tree->word)});
}

static void build(const P::OperandContext &Tree, Operand &New) {
  const char *Begin = getText(Tree.start).begin();
  antlr4::Token *Last = Tree.close ? Tree.close : Tree.word;
  New.Text = between(Begin, getText(Tree.swizzle ? Tree.swizzle : Last).end());
  New.Word = getText(Tree.word);
  New.Prefixes = between(Begin, New.Word.begin());
  New.HasSubscript = Tree.close;
  build(Tree.terms, New.Subscript);
  New.Swizzle = getText(Tree.swizzle);
  New.Separator = getText(Tree.separator);
}

/// Picks the words out of a line that has a syntax error.
static void salvage(StringRef Line, Statement &Result) {
  Result.IsBroken = true;
  LineLexer Lexer;
  Lexer.reset(Line);
  for (Token Next = Lexer.next(); !Next.is(Token::End); Next = Lexer.next()) {
    if (Next.is(":") && !Result.Keyword.empty() && Result.Operands.empty())
      Result.Labels.push_back(std::exchange(Result.Keyword, {}));
    else if (Next.is(Token::Word) && Result.Keyword.empty())
      Result.Text = Result.Keyword = Next.Text;
    else if (Next.is(Token::Word))
      Result.Operands.push_back({.Text = Next.Text, .Word = Next.Text});
  }
}

LineParser::LineParser(Context &Ctx) : Ctx(Ctx) {}
LineParser::~LineParser() = default;

Statement LineParser::parse(StringRef Line) {
  startLine(Current, Ctx, Line).Feed.enterNextLine();
  P::LineContext *Tree = Current->parse(&P::line);

  Statement Result;
  if (!Tree) {
    salvage(Line, Result);
    return Result;
  }
  for (antlr4::Token *Label : Tree->labels)
    Result.Labels.push_back(getText(Label));
  if (!Tree->keyword)
    return Result;
  Result.Keyword = getText(Tree->keyword);
  Result.Text = between(Result.Keyword.begin(), Line.end());
  for (P::OperandContext *Item : Tree->operands)
    build(*Item, Result.Operands.emplace_back());
  if (Tree->value)
    build(Tree->value->lanes, Result.Lanes);
  return Result;
}
