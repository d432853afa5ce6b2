// Joins the preprocessor, the generated parser and the tree builder.

#include "../Parse.h"
#include "ANTLR/ParserSession.h"
#include "Retagger.h"
#include "TreeBuilder.h"

using namespace slx;
using namespace slx::mxsl;
using P = SLXParser;

static constexpr size_t ContextualKeywords[] = {
    P::BREAK, P::CASE,  P::CLASS, P::COMPTIME, P::DEFAULT, P::FROM, P::GEOMPROP,
    P::NODE,  P::NULL_, P::PRINT, P::TO,       P::TYPEOF,  P::USING};

static constexpr Wording TokenWordings[] = {
    {P::NAME, "a name"},  {P::NUMBER, "a number"},     {P::STRING, "a string"},
    {P::TYPE, "a type"},  {P::MODIFIER, "a modifier"}, {P::BAR_CLOSE, "'|'"},
    {P::LABEL_END, "':'"}};

static constexpr Wording RuleWordings[] = {
    {P::RuleStatement, "a statement"},
    {P::RuleBareStatement, "a statement"},
    {P::RuleParameter, "a parameter"},
    {P::RuleType, "a type"},
    {P::RuleField, "a field"},
    {P::RuleVariable, "a variable"},
    {P::RuleExpression, "an expression"},
    {P::RuleOperand, "an expression"},
    {P::RuleSwitchCase, "an expression"},
    {P::RuleArgument, "an argument"}};

static constexpr Advice Advices[] = {
    {"&&", "write 'and' or '&'"},
    {"||", "write 'or' or '|'"},
    {"?", "write 'if (condition) { a } else { b }'"},
    {"'", "a string takes double quotes"}};

static constexpr Grammar Syntax{.NameToken = P::NAME,
                                .NumberToken = P::NUMBER,
                                .StringToken = P::STRING,
                                .AnnotationToken = P::IMPORT,
                                .ContextualKeywords = ContextualKeywords,
                                .StatementRule = P::RuleStatement,
                                .BlockRule = P::RuleBlock,
                                .TokenWordings = TokenWordings,
                                .RuleWordings = RuleWordings,
                                .Advices = Advices};

namespace {
/// The stages that one file passes through.
struct Stages {
  Stages(Context &Ctx, SourceFile File, const SourceOptions &Options,
         SLXOptions::Edition Standard)
      : Ctx(Ctx), Standard(Standard),
        Source(Ctx, Language, File, Options, &Handler) {}

  bool hasFailed() const { return Ctx.Diags.getErrorCount() != ErrorsBefore; }

  Context &Ctx;
  SLXOptions::Edition Standard;
  unsigned ErrorsBefore = Ctx.Diags.getErrorCount();
  Dialect Language = getDialect();
  Directives Handler{Ctx, [this] { return Feed.looksNext(); }};
  Preprocessor Source;
  Retagger Feed{Ctx, Source, Syntax, Standard};
  TreeBuilder Builder{Ctx, Handler, Standard};
  ParserSession<SLXParser> Parser{
      Ctx, Feed, Syntax, [this](antlr4::ParserRuleContext &Block) {
        Builder.addLatest(static_cast<P::BlockContext *>(&Block));
      }};
};
} // namespace

std::optional<Program> mxsl::parseProgram(Context &Ctx, SourceFile File,
                                          const SourceOptions &Options,
                                          SLXOptions::Edition Standard) {
  Stages Run(Ctx, File, Options, Standard);
  SmallVector<const Stmt *, 64> Statements;
  while (!Run.Parser.isAtEnd() && !Ctx.Diags.isSaturated())
    if (P::StatementContext *Tree = Run.Parser.parse(&P::statement))
      if (const Stmt *Node = Run.Builder.build(Tree))
        Statements.push_back(Node);
  if (Run.hasFailed() || Ctx.Diags.isSaturated())
    return std::nullopt;
  return Program{Ctx.copy<const Stmt *>(Statements), Run.Handler.getVersion()};
}

const Expr *mxsl::parseExpression(Context &Ctx, SourceFile File) {
  SourceOptions None;
  Stages Run(Ctx, File, None, SLXOptions::Any);
  P::SoleExpressionContext *Tree = Run.Parser.parse(&P::soleExpression);
  const Expr *Node = Tree ? Run.Builder.build(Tree->value) : nullptr;
  return Run.hasFailed() ? nullptr : Node;
}
