// Keeps a stack of the open brackets. No decision looks beyond the end of the
// statement, and only the first token of one looks further than a label is
// long.

#include "Retagger.h"
#include "MetaSLParser.h"

using namespace slx;
using namespace slx::metasl;
using P = MetaSLParser;

namespace {
/// A word that is a keyword at the start of a declaration.
struct LeadingKeyword {
  llvm::StringLiteral Text;
  size_t Type;
  /// Anywhere else than in the file itself, the word may be a type.
  bool IsGlobal;
};
} // namespace

static constexpr LeadingKeyword LeadingKeywords[] = {
    {"shader", P::SHADER, true},       {"brdf", P::BRDF, true},
    {"bsdf", P::BSDF, true},           {"graph", P::GRAPH, true},
    {"technique", P::TECHNIQUE, true}, {"annotation", P::ANNOTATION, true},
    {"native", P::NATIVE, false},      {"uniform", P::UNIFORM, false},
    {"varying", P::VARYING, false}};

/// Tokens that are only peeked at escape the limits, so their number is capped.
static constexpr size_t MaxLookahead = 4096;

static bool isOneOf(size_t Type, std::initializer_list<size_t> Types) {
  return llvm::is_contained(Types, Type);
}

bool Retagger::isClassKeyword(size_t Type) {
  return isOneOf(Type, {P::SHADER, P::BRDF, P::BSDF, P::GRAPH});
}

/// Whether \p Next is a word that cannot continue an expression.
static bool isNewWord(const ParserToken &Next) {
  return Next.Kind == Token::Word && Next.Type != P::IN;
}

Retagger::Retagger(Context &Ctx, Preprocessor &Source, const Grammar &Syntax,
                   bool IsValue)
    : TokenFeed(Ctx, Source, Syntax),
      Previous(IsValue ? P::ASSIGN : P::SEMICOLON), IsValue(IsValue) {
  open(IsValue ? Items : Members);
}

/// The distance to the token after the bracket that closes the one at \p Start,
/// or else to the end of the statement or of the lookahead.
size_t Retagger::skipBrackets(size_t Start, size_t Close) {
  size_t Open = peek(Start).Type, Distance = Start + 1;
  for (size_t Depth = 1; Depth && Distance < MaxLookahead; ++Distance) {
    const ParserToken &Next = peek(Distance);
    if (Next.Kind == Token::End ||
        isOneOf(Next.Type, {P::SEMICOLON, P::OPEN_BRACE, P::CLOSE_BRACE}))
      break;
    Depth += (Next.Type == Open) - (Next.Type == Close);
  }
  return Distance;
}

/// If a type and a name start at \p Start, the distance to the name; else 0. A
/// keyword or a number counts as one, so that the error is about the name.
size_t Retagger::findDeclaredName(size_t Start) {
  size_t Distance = Start + (peek(Start).Type == P::SCOPE);
  if (peek(Distance++).Type != P::NAME)
    return 0;
  if (peek(Distance).Type == P::SCOPE && peek(Distance + 1).Type == P::NAME)
    Distance += 2;
  if (peek(Distance).Type == P::OPEN_BRACKET)
    Distance = skipBrackets(Distance, P::CLOSE_BRACKET);
  const ParserToken &Next = peek(Distance);
  return isNewWord(Next) || Next.Kind == Token::Number ? Distance : 0;
}

/// Whether a function's parameters start at \p Start, rather than the arguments
/// that construct a variable.
bool Retagger::startsParameters(size_t Start) {
  if (peek(Start).Type != P::OPEN_PARENTHESIS)
    return false;
  size_t First = Start + 1;
  First += isOneOf(peek(First).Type, {P::IN, P::OUT});
  if (isOneOf(peek(First).Type, {P::CLOSE_PARENTHESIS, P::INOUT, P::CONST}) ||
      findDeclaredName(First))
    return true;
  // The parameters may be faulty, but a body does not look like an annotation.
  size_t After = skipBrackets(Start, P::CLOSE_PARENTHESIS);
  return peek(After).Type == P::OPEN_BRACE &&
         peek(After + 1).Type != P::CLOSE_BRACE &&
         (peek(After + 1).Type != P::NAME ||
          peek(After + 2).Type != P::OPEN_PARENTHESIS);
}

bool Retagger::startsDeclaration(const ParserToken &Next) const {
  if (Previous == P::OPEN_PARENTHESIS)
    return BeforePrevious == P::FOR;
  if (Levels.back().Holds > Statements || Levels.back().OpenChoices)
    return false;
  bool IsInFunction = Levels.back().Holds == Statements;
  switch (Previous) {
  case P::SEMICOLON:
  case P::OPEN_BRACE:
  case P::CLOSE_BRACE:
  case P::ELSE:
  case P::DO:
  case P::CONST:
  case P::UNIFORM:
  case P::VARYING:
  case P::NATIVE:
    return true;
  case P::CLOSE_PARENTHESIS:
    return IsInFunction || Next.StartsLine;
  case P::COLON:
    return IsInFunction ? IsAfterLabel : BeforePrevious == P::SECTION;
  case P::NAME:
  case P::NUMBER:
  case P::STRING:
  case P::TRUE:
  case P::FALSE:
  case P::CLOSE_BRACKET:
  case P::INCREMENT:
  case P::DECREMENT:
    // The line before may lack its semicolon.
    return Next.StartsLine && !IsInTypedef;
  default:
    return false;
  }
}

/// The type of \p Word, which starts a declaration, as a keyword; else 0.
size_t Retagger::findKeyword(const ParserToken &Word) {
  const ParserToken &Next = peek();
  if (Next.Type == P::COLON)
    return Levels.back().Holds == Statements ? 0 : P::SECTION;
  if (!isNewWord(Next) && !isOneOf(Next.Type, {P::TILDE, P::SCOPE}))
    return 0;
  for (const LeadingKeyword &Entry : LeadingKeywords) {
    if (Word.Text != Entry.Text)
      continue;
    if (!Entry.IsGlobal)
      return Entry.Type;
    // A class inside another is an error, most often that of a missing brace.
    bool IsDeclaration = Levels.size() == 1 || peek(2).Text == "graph" ||
                         isOneOf(peek(2).Type, {P::OPEN_BRACE, P::COLON});
    return IsDeclaration && isNewWord(Next) ? Entry.Type : 0;
  }
  return 0;
}

/// The type of a name or a `::` at which a declaration could start.
size_t Retagger::classifyStart(const ParserToken &First) {
  if (size_t Keyword = First.Type == P::NAME ? findKeyword(First) : 0)
    return Keyword;
  NameDistance = findDeclaredName(0);
  if (!NameDistance) {
    // Among declarations, what is no constructor lacks the name after its type.
    bool IsType = Levels.back().Holds <= Nodes && First.Type == P::NAME &&
                  !isOneOf(peek().Type, {P::OPEN_PARENTHESIS, P::SCOPE});
    return IsType ? size_t(P::TYPE) : First.Type;
  }
  bool IsFunction = Levels.back().Holds == Members &&
                    (peek(NameDistance + 1).Type == P::SCOPE ||
                     (First.Text == "void" &&
                      peek(NameDistance + 1).Type == P::OPEN_PARENTHESIS) ||
                     startsParameters(NameDistance + 1));
  NameType = IsFunction ? P::FUNCTION : P::NAME;
  return First.Type == P::NAME ? P::TYPE : P::TYPE_ROOT;
}

/// Whether the current name starts `state::a.b[1]:` or a part of that.
bool Retagger::isLabel() {
  if (Levels.back().Holds != Arguments || Levels.back().OpenChoices ||
      !isOneOf(Previous, {P::OPEN_PARENTHESIS, P::COMMA, P::IN, P::OUT}))
    return false;
  for (size_t Distance = 1; Distance < MaxLookahead;) {
    size_t Type = peek(Distance).Type;
    if (Type == P::DOT || Type == P::SCOPE) {
      if (peek(Distance + 1).Kind != Token::Word)
        return false;
      Distance += 2;
    } else if (Type == P::OPEN_BRACKET &&
               peek(Distance + 1).Type == P::NUMBER &&
               peek(Distance + 2).Type == P::CLOSE_BRACKET) {
      Distance += 3;
    } else {
      return Type == P::COLON;
    }
  }
  return false;
}

size_t Retagger::classifyName(const ParserToken &Word) {
  if (Previous == P::ENUM)
    return Word.Text == "set" && peek().Type == P::NAME ? P::SET : P::NAME;
  if (Previous == P::NAME && isClassKeyword(BeforePrevious) &&
      Word.Text == "graph")
    return P::GRAPH;
  if (Word.Text == "extern" && peek().Type == P::STRING)
    return P::EXTERN;
  if (startsDeclaration(Word))
    return classifyStart(Word);
  return isLabel() ? P::LABEL : P::NAME;
}

/// Whether the current `(` starts `(type) operand`.
bool Retagger::isCast() {
  if (isOneOf(Previous, {P::NAME, P::FUNCTION, P::CLOSE_BRACKET, P::IF,
                         P::WHILE, P::SWITCH, P::FOREACH}) ||
      peek().Type != P::NAME || peek(2).Type != P::CLOSE_PARENTHESIS ||
      peek(3).StartsLine)
    return false;
  if (isOneOf(peek(3).Type, {P::PLUS, P::MINUS}))
    return llvm::is_contained<StringRef>({"bool", "int", "float", "double"},
                                         peek().Text.rtrim("234"));
  return isOneOf(peek(3).Type,
                 {P::NAME, P::NUMBER, P::STRING, P::TRUE, P::FALSE,
                  P::OPEN_PARENTHESIS, P::NOT, P::TILDE});
}

/// Whether the current `{` holds elements, rather than annotations or members.
bool Retagger::isSetLiteral() {
  if (Previous != P::NAME || NextBraces != Statements ||
      isOneOf(BeforePrevious, {P::TYPE, P::STRUCT}))
    return false;
  if (peek().Type == P::CLOSE_BRACE)
    return IsValue || SetTypes.contains(PreviousText);
  return peek().Type == P::NAME &&
         isOneOf(peek(2).Type, {P::COMMA, P::CLOSE_BRACE});
}

size_t Retagger::classify(const ParserToken &Next) {
  if (NameDistance)
    return --NameDistance || Next.Type != P::NAME ? Next.Type : NameType;
  if (Previous == P::DOT && Next.Kind == Token::Word)
    return P::NAME;
  switch (Next.Type) {
  case P::NAME:
    return classifyName(Next);
  case P::SCOPE:
    return Previous != P::NAME && startsDeclaration(Next) ? classifyStart(Next)
                                                          : P::SCOPE;
  case P::OPEN_PARENTHESIS:
    return isCast() ? P::CAST_OPEN : P::OPEN_PARENTHESIS;
  case P::OPEN_BRACE:
    return isSetLiteral() ? P::SET_OPEN : P::OPEN_BRACE;
  case P::COMMA:
    return isOneOf(peek().Type, {P::CLOSE_BRACE, P::CLOSE_PARENTHESIS})
               ? P::LAST_COMMA
               : P::COMMA;
  case P::ELSE:
    return peek().Type == P::IF ? P::ELSE_IF : P::ELSE;
  default:
    return Next.Type;
  }
}

/// As in the parser's recovery, the end of a statement closes its brackets.
void Retagger::closeParentheses() {
  while (Levels.back().Holds > Items)
    Levels.pop_back();
}

/// Notes what \p Next, which has its final type, means for later tokens.
void Retagger::track(const ParserToken &Next) {
  Level &Inner = Levels.back();
  switch (Next.Type) {
  case P::NAME:
    if (Previous == P::SET ||
        (IsInTypedef && Previous == P::NAME && SetTypes.contains(PreviousText)))
      SetTypes.insert(Next.Text);
    break;
  case P::OPEN_PARENTHESIS:
    return open(Previous == P::NAME ? Arguments : Value);
  case P::CAST_OPEN:
  case P::OPEN_BRACKET:
    return open(Value);
  case P::CLOSE_PARENTHESIS:
  case P::CLOSE_BRACKET:
    if (Inner.Holds > Items)
      Levels.pop_back();
    break;
  case P::SET_OPEN:
    return open(Items);
  case P::OPEN_BRACE:
    if (Previous == P::ASSIGN ||
        (Inner.Holds == Items && isOneOf(Previous, {P::OPEN_BRACE, P::COMMA})))
      NextBraces = Items;
    return open(std::exchange(NextBraces, Statements));
  case P::CLOSE_BRACE:
    closeParentheses();
    Levels.pop_back_n(Levels.size() > 1);
    break;
  case P::SEMICOLON:
    closeParentheses();
    Levels.back().OpenChoices = 0;
    NextBraces = Statements;
    IsInTypedef = false;
    break;
  case P::QUESTION:
    ++Inner.OpenChoices;
    break;
  case P::COLON:
    IsAfterLabel = !Inner.OpenChoices;
    Inner.OpenChoices -= !IsAfterLabel;
    break;
  case P::SECTION:
    if (Inner.Holds <= Nodes && Levels.size() > 1)
      Inner.Holds = Next.Text == "node" ? Nodes : Members;
    break;
  case P::ENUM:
    NextBraces = Items;
    break;
  case P::TYPEDEF:
    IsInTypedef = true;
    break;
  default:
    if (isClassKeyword(Next.Type))
      NextBraces = Members;
  }
}

void Retagger::retag(ParserToken &Next) {
  Next.Type = classify(Next);
  track(Next);
  BeforePrevious = std::exchange(Previous, Next.Type);
  PreviousText = Next.Text;
  if (Observer)
    Observer(Next.Text);
}
