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

namespace {
/// Copies a tree to a later directive with the same text.
struct Mover {
  Context &Ctx;
  StringRef From, To;

  StringRef move(StringRef Part) const {
    size_t Offset = reinterpret_cast<uintptr_t>(Part.data()) -
                    reinterpret_cast<uintptr_t>(From.data());
    return Offset <= From.size() ? To.substr(Offset, Part.size()) : Part;
  }
  template <typename T> ArrayRef<T> move(ArrayRef<T> Parts) const {
    MutableArrayRef<T> Copies = Ctx.copy(Parts);
    for (T &Part : Copies)
      Part = move(Part);
    return Copies;
  }
  const Expr *move(const Expr *E) const {
    return E ? new (Ctx.allocate<Expr>())
                   Expr{move(E->Operands), move(E->Operators), move(E->Text)}
             : nullptr;
  }
  Operand move(const Operand &O) const {
    return {move(O.Prefixes), move(O.Token), move(O.Inner), move(O.Subscripts),
            move(O.Text)};
  }
  Infix move(const Infix &I) const { return {move(I.Op), move(I.Middle)}; }
  Clause move(const Clause &C) const {
    return {move(C.Keyword), move(C.Name), move(C.Value), move(C.Text)};
  }
};
} // namespace

std::optional<pps::Directive> DirectiveParser::parse(StringRef Body) {
  // A file tests the same few conditions over and over.
  if (auto Earlier = Parsed.find(Body); Earlier != Parsed.end()) {
    Mover Here{Ctx, Earlier->first, Body};
    return pps::Directive{Here.move(Earlier->second.Task),
                          Here.move(Earlier->second.Clauses)};
  }
  std::optional<pps::Directive> Fresh = parseAfresh(Body);
  if (Fresh)
    Parsed[Body] = *Fresh;
  return Fresh;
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
