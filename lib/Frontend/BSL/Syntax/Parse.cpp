// Runs the generated parser, and copies its trees into ours.

#include "../Syntax.h"
#include "ANTLR/ParserSession.h"
#include "BSLParser.h"

using namespace slx;
using namespace slx::bsl;
using P = BSLParser;

static constexpr size_t Keywords[] = {P::SHADER,  P::MIXIN, P::SUBSHADER,
                                      P::OPTIONS, P::PASS,  P::VARIATIONS};
static constexpr StringRef KeywordSpellings[] = {
    "shader", "mixin", "subshader", "options", "pass", "variations"};

static constexpr Wording TokenWordings[] = {{P::NAME, "a name"},
                                            {P::NUMBER, "a number"},
                                            {P::STRING, "a string"},
                                            {P::KEY, "a setting"},
                                            {P::CODE, "'code'"}};

static constexpr Wording RuleWordings[] = {
    {P::RuleDeclaration, "'shader', 'mixin', 'subshader' or 'options'"},
    {P::RuleMember, "a value or a block"},
    {P::RuleScalar, "a value"}};

static constexpr Advice Advices[] = {{"'", "a string takes double quotes"}};

static constexpr Grammar Syntax{.NameToken = P::NAME,
                                .NumberToken = P::NUMBER,
                                .StringToken = P::STRING,
                                .AnnotationToken = P::CODE,
                                .ContextualKeywords = Keywords,
                                .StatementRule = P::RuleMember,
                                .BlockRule = SIZE_MAX,
                                .TokenWordings = TokenWordings,
                                .RuleWordings = RuleWordings,
                                .Advices = Advices};

static Atom getAtom(const antlr4::Token *Word) {
  if (!Word)
    return {};
  return {ParserToken::of(Word).Text, ParserToken::of(Word).Loc};
}

namespace {
/// Gives words the types that the scanner chose.
class RoleFeed final : public TokenFeed {
public:
  using TokenFeed::TokenFeed;

private:
  void retag(ParserToken &Next) override {
    if (Next.Kind != Token::Word || Next.Payload == PlainWord)
      return;
    Next.Type = P::KEY;
    for (auto [Spelling, Type] : llvm::zip(KeywordSpellings, Keywords))
      if (Next.Payload == Keyword && Next.Text == Spelling)
        Next.Type = Type;
  }
};

class TreeBuilder {
public:
  explicit TreeBuilder(Context &Ctx) : Ctx(Ctx) {}
  Member build(P::DeclarationContext *Tree);

private:
  template <typename Tree> auto buildAll(const std::vector<Tree *> &Trees) {
    std::vector<decltype(build(Trees[0]))> Built;
    Built.reserve(Trees.size());
    for (Tree *Item : Trees)
      Built.push_back(build(Item));
    return Built;
  }

  Member build(P::MemberContext *Tree);
  Setting build(P::ScalarContext *Tree);
  Setting build(Atom Key, P::BlockContext *Tree);
  Setting build(P::SettingContext *Tree) {
    return Tree->body ? build(getAtom(Tree->key), Tree->body)
                      : Setting{getAtom(Tree->key), build(Tree->value).Value};
  }
  Label build(P::AttributeContext *Tree) {
    return {getAtom(Tree->name), getAtom(Tree->argument)};
  }
  Variation build(P::VariationValueContext *Tree) {
    return {build(Tree->value).Value, buildAll(Tree->labels->items)};
  }
  Variation build(P::VariationContext *Tree) {
    return {getAtom(Tree->name), buildAll(Tree->labels->items),
            buildAll(Tree->values)};
  }

  Context &Ctx;
};
} // namespace

Setting TreeBuilder::build(P::ScalarContext *Tree) {
  Atom Value = getAtom(Tree->token);
  if (Atom Sign = getAtom(Tree->sign); Tree->sign)
    Value = {Ctx.save(Sign.Text + Value.Text), Sign.Loc.through(Value.Loc)};
  return {{}, Value};
}

Setting TreeBuilder::build(Atom Key, P::BlockContext *Tree) {
  return {Key, getAtom(Tree->start),
          Tree->values ? buildAll(Tree->values->items)
                       : buildAll(Tree->entries)};
}

Member TreeBuilder::build(P::MemberContext *Tree) {
  if (auto *Mixin = dynamic_cast<P::MixinMemberContext *>(Tree))
    return Mixin->body ? Member{Member::Mixin, getAtom(Mixin->name),
                                buildAll(Mixin->body->items)}
                       : Member{Member::Use, getAtom(Mixin->name)};
  Member Built{Member::State, getAtom(Tree->start)};
  if (auto *Pass = dynamic_cast<P::PassMemberContext *>(Tree)) {
    Built.TheKind = Member::Pass;
    Built.Members = buildAll(Pass->body->items);
  } else if (auto *Code = dynamic_cast<P::CodeMemberContext *>(Tree)) {
    Built.TheKind = Member::Code;
    Built.Body = ParserToken::of(Code->text).Payload;
  } else if (auto *List = dynamic_cast<P::VariationsMemberContext *>(Tree)) {
    Built.TheKind = Member::Variations;
    Built.Entries = buildAll(List->entries);
  } else {
    Built.Settings = build(static_cast<P::StateMemberContext *>(Tree)->entry);
  }
  return Built;
}

Member TreeBuilder::build(P::DeclarationContext *Tree) {
  Atom First = getAtom(Tree->start);
  if (auto *Options = dynamic_cast<P::GlobalOptionsContext *>(Tree))
    return {Member::Options, First, {}, build(First, Options->body)};
  auto *Definition = static_cast<P::DefinitionContext *>(Tree);
  Member::Kind Kind = First.Text == "shader"  ? Member::Shader
                      : First.Text == "mixin" ? Member::Mixin
                                              : Member::SubShader;
  return {Kind, getAtom(Definition->name), buildAll(Definition->body->items)};
}

std::vector<Member> bsl::parse(Context &Ctx, TokenSource &Source) {
  RoleFeed Feed(Ctx, Source, Syntax);
  ParserSession<BSLParser> Parser(Ctx, Feed, Syntax, {});
  std::vector<Member> Declarations;
  while (!Parser.isAtEnd() && !Ctx.Diags.isSaturated())
    if (P::DeclarationContext *Tree = Parser.parse(&P::declaration))
      Declarations.push_back(TreeBuilder(Ctx).build(Tree));
  return Declarations;
}
