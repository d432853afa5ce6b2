// Runs the generated parser, and copies its trees into the context's arena.

#include "../Syntax.h"
#include "../Vocabulary.h"
#include "ANTLR/LineSession.h"
#include "ANTLR/SyntaxLists.h"
#include "LineLexer.h"
#include "NihcodeParser.h"

using namespace slx;
using namespace slx::nihcode;
using P = NihcodeParser;

static constexpr Wording TokenWordings[] = {
    {P::NAME, "a name"},
    {P::LABEL, "a label"},
    {P::SWIZZLE, "a swizzle"},
    {P::NUMBER, "a number"},
    {P::STRING, "a path in double quotes"}};

static constexpr Wording RuleWordings[] = {
    {P::RuleLine, "a label, a directive or an instruction"},
    {P::RuleMeaning, "a semantic or a value"},
    {P::RuleCondition, "a condition"},
    {P::RuleFlag, "a condition"},
    {P::RuleOperand, "an operand"},
    {P::RulePlace, "a register"},
    {P::RuleIndex, "an index"},
    {P::RuleNumber, "a number"}};

static constexpr Advice Advices[] = {
    {"/", "nihcode has no division, and a comment starts with '//'"}};

static constexpr Grammar Syntax{.NameToken = P::NAME,
                                .NumberToken = P::NUMBER,
                                .StringToken = P::STRING,
                                .AnnotationToken = 0,
                                .ContextualKeywords = {},
                                .StatementRule = P::RuleLine,
                                .BlockRule = SIZE_MAX,
                                .TokenWordings = TokenWordings,
                                .RuleWordings = RuleWordings,
                                .Advices = Advices};

namespace {
/// Ends the input at each line's end, and lets a word be a keyword only where
/// a name could not stand.
class LineFeed final : public TokenFeed {
public:
  using TokenFeed::TokenFeed;

  /// Steps over the end of a line that has been parsed.
  void resume() {
    getCurrent().Kind = Token::Punctuator;
    consume();
  }

private:
  void retag(ParserToken &Next) override {
    bool IsFirst = std::exchange(IsAtStart, false);
    bool FollowsOperand = std::exchange(IsAfterOperand, false);
    if (Next.Loc.Length == 0) {
      Next.Kind = Token::End;
      IsAtStart = true;
    } else if (Next.Kind == Token::Word && IsFirst) {
      Next.Type = classifyFirst(Next.Text);
    } else if (Next.Kind == Token::Word) {
      if (Next.Text[0] == '.')
        Next.Type = P::SWIZZLE;
      else if (!FollowsOperand)
        Next.Type = P::NAME;
      IsAfterOperand = Next.Type == P::NAME || Next.Type == P::SWIZZLE;
    } else {
      IsAtStart = Next.Text == ":";
      IsAfterOperand = Next.Text == "]";
    }
  }

  size_t classifyFirst(StringRef Word) {
    if (Word[0] != '.' && peek().Text == ":")
      return P::LABEL;
    size_t Type = getLiteralType(Word.lower());
    return Type ? Type : size_t{P::NAME};
  }

  bool IsAtStart = true, IsAfterOperand = false;
};

/// The generated parser, made to go on after the end of its input.
class ResumingParser final : public NihcodeParser {
public:
  using NihcodeParser::NihcodeParser;

  LineContext *nextLine() {
    // While this is set, ANTLR ends every rule one token late.
    _matchedEOF = false;
    return line();
  }
};
} // namespace

struct LineParser::Stages : LineSession<LineLexer, LineFeed, ResumingParser> {
  explicit Stages(Context &Ctx) : LineSession(Ctx, Syntax) {}

  /// The results of build() on each of \p Trees, in the arena.
  template <typename Range> auto buildAll(const Range &Trees) {
    return buildList(Ctx, Trees, [&](auto *Tree) { return build(Tree); });
  }
  static StringRef build(antlr4::Token *Word) { return getText(Word); }
  Operand build(P::PlaceContext *Tree) {
    Operand Place{getText(*Tree), getText(Tree->name)};
    if (Tree->subscript)
      Place.Index = buildAll(Tree->subscript->parts);
    Place.Swizzles = buildAll(Tree->swizzles);
    return Place;
  }
  Operand build(P::OperandContext *Tree) {
    return addSign(Tree->where ? build(Tree->where)
                               : Operand{{}, getText(Tree->token)},
                   *Tree);
  }
  Operand build(P::FlagContext *Tree) {
    return addSign(build(Tree->where), *Tree);
  }
  static Operand build(P::NumberContext *Tree) {
    return addSign({{}, getText(Tree->token)}, *Tree);
  }
  static Operand addSign(Operand Bare, const antlr4::ParserRuleContext &Tree) {
    Bare.Text = getText(Tree);
    Bare.IsNegated =
        Bare.Text[0] == '-' || (Bare.Text[0] == '!' && Bare.Text != "!=");
    return Bare;
  }
  Statement build(P::DeclarationContext *Tree);
  Statement build(P::BranchContext *Tree);
  void add(P::LineContext *Tree, std::vector<Statement> &Into);
};

Statement LineParser::Stages::build(P::DeclarationContext *Tree) {
  StringRef Keyword = getText(Tree->keyword);
  Statement Result{Keyword.equals_insensitive(".out")     ? Statement::Output
                   : Keyword.equals_insensitive(".const") ? Statement::Constant
                                                          : Statement::Alias,
                   getText(*Tree),
                   Keyword,
                   getText(Tree->name),
                   getText(Tree->last),
                   Ctx.copy(ArrayRef<Operand>(build(Tree->first)))};
  if (Tree->given) {
    Result.Semantic = getText(Tree->given->semantic);
    Result.Values = buildAll(Tree->given->values);
  }
  return Result;
}

Statement LineParser::Stages::build(P::BranchContext *Tree) {
  Statement Result{Statement::Instruction, getText(*Tree),
                   getText(Tree->keyword), getText(Tree->target),
                   getText(Tree->end)};
  if (Tree->when) {
    Result.Operands = buildAll(Tree->when->flags);
    Result.Joint = getText(Tree->when->joint);
  }
  return Result;
}

void LineParser::Stages::add(P::LineContext *Tree,
                             std::vector<Statement> &Into) {
  for (antlr4::Token *Name : Tree->labels)
    Into.push_back({Statement::Label, getText(Name), {}, getText(Name)});
  if (P::DirectiveContext *Setting = Tree->setting) {
    StringRef Text = getText(*Setting), Keyword = getText(Setting->keyword);
    for (antlr4::Token *Name : Setting->names)
      Into.push_back({Statement::Temporary, Text, Keyword, getText(Name)});
    if (antlr4::Token *Argument = Setting->argument)
      Into.push_back({Argument->getType() == P::STRING ? Statement::Include
                                                       : Statement::Version,
                      Text, Keyword, getText(Argument)});
  } else if (Tree->named) {
    Into.push_back(build(Tree->named));
  } else if (Tree->flow) {
    Into.push_back(build(Tree->flow));
  } else if (P::InstructionContext *Plain = Tree->plain) {
    Into.push_back(
        {.Kind = Statement::Instruction,
         .Text = getText(*Plain),
         .Keyword = getText(Plain->keyword),
         .Operands = buildAll(Plain->operands),
         .LacksCommas = Plain->commas.size() + 1 < Plain->operands.size()});
  }
}

LineParser::LineParser(Context &Ctx) : Ctx(Ctx) {}
LineParser::~LineParser() = default;

bool LineParser::parse(StringRef Line, std::vector<Statement> &Into) {
  LineLexer Probe;
  Probe.reset(Line);
  Token First = Probe.next();
  if (First.Loc.Length == 0)
    return true;
  bool HasKeyword = First.is(Token::Word) && !Probe.next().is(":");
  // The operands of an unknown word would only give a less helpful error.
  if (HasKeyword && !checkKeyword(First.Text, Ctx.Diags))
    return First.Text[0] != '.';

  P::LineContext *Tree =
      startLine(Current, Ctx, Line).parse(&ResumingParser::nextLine);
  if (!Tree) {
    std::optional<Verb> Known = lookupVerb(First.Text);
    return HasKeyword && Known && Known->Kind == Verb::Arithmetic;
  }
  Current->add(Tree, Into);
  Current->Feed.resume();
  return true;
}
