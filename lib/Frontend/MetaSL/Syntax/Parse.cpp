// Joins the preprocessor, the generated parser and the tree builder.

#include "../Parse.h"
#include "ANTLR/ParserSession.h"
#include "Salvager.h"
#include "TreeBuilder.h"

using namespace slx;
using namespace slx::metasl;
using P = MetaSLParser;

static constexpr size_t ContextualKeywords[] = {
    P::ANNOTATION, P::BRDF,   P::BSDF,      P::EXTERN,  P::GRAPH,  P::NATIVE,
    P::SET,        P::SHADER, P::TECHNIQUE, P::UNIFORM, P::VARYING};

static constexpr BodyRules OtherBodies[] = {
    {P::RuleBlock, P::RuleStatement}, {P::RuleSwitchBody, P::RuleSwitchItem}};

static constexpr Wording TokenWordings[] = {
    {P::NAME, "a name"},   {P::FUNCTION, "a name"},  {P::OPERATOR, "a name"},
    {P::LABEL, "a label"}, {P::NUMBER, "a number"},  {P::STRING, "a string"},
    {P::TYPE, "a type"},   {P::TYPE_ROOT, "a type"}, {P::LAST_COMMA, "','"}};

static constexpr Wording RuleWordings[] = {
    {P::RuleDeclaration, "a declaration"},
    {P::RuleBareDeclaration, "a declaration"},
    {P::RuleParameter, "a parameter"},
    {P::RuleType, "a type"},
    {P::RuleLeadingType, "a type"},
    {P::RuleInitialValue, "an expression"},
    {P::RuleStatement, "a statement"},
    {P::RuleSwitchItem, "a statement"},
    {P::RuleExpression, "an expression"},
    {P::RuleSingleExpression, "an expression"},
    {P::RuleOperand, "an expression"},
    {P::RuleArgument, "an argument"}};

static constexpr Advice Advices[] = {
    {"<<", "MetaSL has no shifts, so multiply by a power of two"},
    {"<<=", "MetaSL has no shifts, so multiply by a power of two"},
    {">>", "MetaSL has no shifts, so divide by a power of two"},
    {">>=", "MetaSL has no shifts, so divide by a power of two"},
    {"'", "a string takes double quotes"}};

static constexpr Grammar Syntax{.NameToken = P::NAME,
                                .NumberToken = P::NUMBER,
                                .StringToken = P::STRING,
                                .AnnotationToken = 0,
                                .ContextualKeywords = ContextualKeywords,
                                .StatementRule = P::RuleDeclaration,
                                .BlockRule = P::RuleClassBody,
                                .TokenWordings = TokenWordings,
                                .RuleWordings = RuleWordings,
                                .Advices = Advices,
                                .OtherBodies = OtherBodies,
                                .HasStatementsOfC = true};

namespace {
/// `#import`, which is an `#include` that reads each file once.
class ImportHandler final : public DirectiveHandler {
public:
  explicit ImportHandler(DiagnosticEngine &Diags) : Diags(Diags) {}

  void handleDirective(Preprocessor &PP, const Directive &Line) override {
    bool IsAngled = !Line.Operands.empty() && Line.Operands.front().is("<");
    SmallVector<Token, 0> Tokens = IsAngled
                                       ? SmallVector<Token, 0>(Line.Operands)
                                       : PP.expand(Line.Operands);
    ArrayRef<Token> Rest = Tokens;
    std::optional<FileName> Wanted = PP.takeFileName(Rest, Line);
    if (!Wanted)
      return;
    if (!Rest.empty())
      Diags.warning(Rest.front().Loc.through(Line.getEnd()),
                    "'#import' ignores the rest of the line");
    for (FileName File : PP.find(*Wanted))
      PP.enter(File, /*OnlyOnce=*/true);
  }

private:
  DiagnosticEngine &Diags;
};

/// The token feed limits the nesting of brackets. This limits what nests
/// without them: `if (a) if (b) ...` and `a ? b ? ...`.
class DepthLimitedParser final : public MetaSLParser {
public:
  explicit DepthLimitedParser(TokenFeed *Feed)
      : MetaSLParser(Feed), Feed(*Feed) {}

  void enterRule(antlr4::ParserRuleContext *Tree, size_t State,
                 size_t Rule) override {
    MetaSLParser::enterRule(Tree, State, Rule);
    if (Rule != RuleChoice && Rule != RuleStatement)
      return;
    size_t Depth = 0;
    for (; Tree; Tree = static_cast<antlr4::ParserRuleContext *>(Tree->parent))
      Depth += nests(*Tree);
    Feed.limitNesting(Depth);
  }

private:
  static bool nests(const antlr4::ParserRuleContext &Tree) {
    size_t Rule = Tree.getRuleIndex();
    return Rule == RuleChoice ||
           (Rule == RuleStatement && Tree.start->getType() != OPEN_BRACE);
  }

  TokenFeed &Feed;
};

/// The stages that one file passes through.
struct Stages {
  Stages(Context &Ctx, SourceFile File, const SourceOptions &Options,
         bool IsValue)
      : Ctx(Ctx), Source(Ctx, Language, File, Options, &Handler),
        Feed(Ctx, Source, Syntax, IsValue) {}

  bool hasFailed() const { return Ctx.Diags.getErrorCount() != ErrorsBefore; }

  Context &Ctx;
  unsigned ErrorsBefore = Ctx.Diags.getErrorCount();
  Dialect Language{.MainMacro = {}, .Directives = {"import"}};
  ImportHandler Handler{Ctx.Diags};
  Preprocessor Source;
  Retagger Feed;
  TreeBuilder Builder{Ctx};
  ParserSession<DepthLimitedParser> Parser{
      Ctx, Feed, Syntax,
      [this](antlr4::ParserRuleContext &Body) { Builder.addLatest(Body); }};
};
} // namespace

std::optional<Program> metasl::parseProgram(Context &Ctx, SourceFile File,
                                            const SourceOptions &Options) {
  Stages Run(Ctx, File, Options, /*IsValue=*/false);
  Salvager Declarations(Ctx, Run.Feed, Run.ErrorsBefore);
  while (!Run.Parser.isAtEnd() && !Ctx.Diags.isSaturated()) {
    Declarations.begin();
    Declarations.end(Run.Builder.build(Run.Parser.parse(&P::declaration)));
  }
  return Declarations.finish(Options);
}

const Expr *metasl::parseExpression(Context &Ctx, SourceFile File) {
  SourceOptions None;
  Stages Run(Ctx, File, None, /*IsValue=*/true);
  P::SoleValueContext *Tree = Run.Parser.parse(&P::soleValue);
  const Expr *Node = Tree ? Run.Builder.build(Tree->value) : nullptr;
  return Run.hasFailed() ? nullptr : Node;
}
