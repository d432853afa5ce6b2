// Runs the generated parser, and copies its trees into the context's arena.

#include "../Syntax.h"
#include "ANTLR/LineSession.h"
#include "ANTLR/SyntaxLists.h"
#include "DirectiveLexer.h"
#include "PPSParser.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::pps;
using P = PPSParser;

static constexpr Wording TokenWordings[] = {
    {P::NAME, "a variable"}, {P::NUMBER, "a number"}, {P::STRING, "a path"}};

static constexpr Wording RuleWordings[] = {
    {P::RuleDirective, "'>*/'"},
    {P::RuleClause, "a statement"},
    {P::RuleBranch, "'if', 'elif', 'else' or 'endif'"},
    {P::RuleExpression, "an expression"},
    {P::RuleUnary, "an expression"}};

static constexpr Advice Advices[] = {
    {"'", "a string takes double quotes"},
    {"#", "only an embed names a call, as in 'embed #name'"},
    {"{", "a statement 'if' ends with 'endif', and has no braces"}};

static constexpr Grammar Syntax{.NameToken = P::NAME,
                                .NumberToken = P::NUMBER,
                                .StringToken = P::STRING,
                                .AnnotationToken = 0,
                                .ContextualKeywords = {},
                                .StatementRule = P::RuleDirective,
                                .BlockRule = SIZE_MAX,
                                .TokenWordings = TokenWordings,
                                .RuleWordings = RuleWordings,
                                .Advices = Advices};

bool Operand::isName() const {
  return !Token.empty() && Token[0] != '"' && !llvm::isDigit(Token[0]) &&
         Token != "true" && Token != "false";
}

namespace {
/// Statements need no separator, so the grammar must not have to guess whether
/// a `-` starts the next one.
class SignFeed final : public TokenFeed {
public:
  using TokenFeed::TokenFeed;

private:
  void retag(ParserToken &Next) override {
    if (Next.Text == "-" && !IsAfterOperand)
      Next.Type = P::NEGATE;
    IsAfterOperand = Next.Type == P::NAME || Next.Type == P::NUMBER ||
                     Next.Type == P::STRING || Next.Text == ")" ||
                     Next.Text == "]" || Next.Text == "true" ||
                     Next.Text == "false";
  }

  bool IsAfterOperand = false;
};
} // namespace

struct DirectiveParser::Stages
    : LineSession<DirectiveLexer, SignFeed, PPSParser> {
  explicit Stages(Context &Ctx) : LineSession(Ctx, Syntax) {}

  const Expr *build(P::ExpressionContext *Tree);
  Clause build(P::BranchContext *Tree) {
    return {getText(Tree->keyword), {}, build(Tree->condition), getText(*Tree)};
  }
  Clause build(P::ClauseContext *Tree) {
    if (Tree->arm)
      return build(Tree->arm);
    return {getText(Tree->keyword ? Tree->keyword : Tree->typeName),
            getText(Tree->name), build(Tree->value), getText(*Tree)};
  }
};

const Expr *DirectiveParser::Stages::build(P::ExpressionContext *Tree) {
  if (!Tree)
    return nullptr;
  auto Operands = buildList(Ctx, Tree->operands, [&](P::UnaryContext *Unary) {
    return Operand{
        buildList(Ctx, Unary->prefixes,
                  [](antlr4::Token *Op) { return getText(Op); }),
        getText(Unary->token), build(Unary->inner),
        buildList(Ctx, Unary->subscripts,
                  [&](P::ExpressionContext *Index) { return build(Index); }),
        getText(*Unary)};
  });
  auto Operators = buildList(Ctx, Tree->operators, [&](P::InfixContext *Op) {
    return Infix{getText(Op->op), build(Op->middle)};
  });
  return new (Ctx.allocate<Expr>()) Expr{Operands, Operators, getText(*Tree)};
}

DirectiveParser::DirectiveParser(Context &Ctx) : Ctx(Ctx) {}
DirectiveParser::~DirectiveParser() = default;

std::optional<pps::Directive> DirectiveParser::parse(StringRef Body) {
  // Most directives are the same few without an operand, such as `static
  // endif`.
  if (auto Known = Plain.find(Body); Known != Plain.end()) {
    auto Move = [&](StringRef Part) {
      return Body.substr(Part.data() - Known->first.data(), Part.size());
    };
    StringRef Keyword = Move(Known->second.Clauses[0].Keyword);
    return pps::Directive{
        Move(Known->second.Task),
        Ctx.copy(ArrayRef(Clause{Keyword, {}, nullptr, Keyword}))};
  }
  std::optional<pps::Directive> Parsed = parseAfresh(Body);
  if (Parsed && Parsed->Clauses.size() == 1 && !Parsed->Clauses[0].Value &&
      Parsed->Clauses[0].Name.empty())
    Plain[Body] = *Parsed;
  return Parsed;
}

std::optional<pps::Directive> DirectiveParser::parseAfresh(StringRef Body) {
  Stages &Run = startLine(Current, Ctx, Body);
  P::DirectiveContext *Tree = Run.parse(&P::directive);
  if (!Tree)
    return std::nullopt;
  StringRef Task = getText(Tree->task);
  if (!Tree->clauses.empty())
    return pps::Directive{
        Task, buildList(Ctx, Tree->clauses, [&](P::ClauseContext *Item) {
          return Run.build(Item);
        })};
  Clause Only =
      Tree->arm
          ? Run.build(Tree->arm)
          : Clause{{}, getText(Tree->operand), Run.build(Tree->value), Body};
  return pps::Directive{Task, Ctx.copy(ArrayRef(Only))};
}

std::optional<Clause> DirectiveParser::parseClause(StringRef Text) {
  Stages &Run = startLine(Current, Ctx, Text);
  P::DeferredContext *Tree = Run.parse(&P::deferred);
  if (!Tree)
    return std::nullopt;
  return Run.build(Tree->body);
}
