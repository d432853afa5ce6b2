// Decides what a word is. One that a later edition made a keyword stays a name
// wherever an older program could have meant it so.

#include "ModifierWords.h"
#include "Retagger.h"
#include "SLXParser.h"
#include "llvm/ADT/StringSwitch.h"

using namespace slx;
using namespace slx::mxsl;
using P = SLXParser;

/// The types that later editions add, which programs may still use as names.
static constexpr llvm::StringLiteral ContextualTypes[] = {
    "auto",     "T",           "matrix33",     "matrix44", "mat3", "mat4",
    "material", "lightshader", "volumeshader", "BSDF",     "EDF",  "VDF"};

/// The token that \p Word is if it is a keyword, or else NAME.
static size_t getKeyword(StringRef Word) {
  return llvm::StringSwitch<size_t>(Word)
      .Case("break", P::BREAK)
      .Case("case", P::CASE)
      .Case("class", P::CLASS)
      .Case("comptime", P::COMPTIME)
      .Case("default", P::DEFAULT)
      .Case("geomprop", P::GEOMPROP)
      .Case("node", P::NODE)
      .Case("null", P::NULL_)
      .Case("print", P::PRINT)
      .Case("typeof", P::TYPEOF)
      .Case("using", P::USING)
      .Default(P::NAME);
}

static bool isOneOf(size_t Type, std::initializer_list<size_t> Types) {
  return llvm::is_contained(Types, Type);
}

bool Retagger::isTypeName(const ParserToken &Word) const {
  return Word.Type == P::TYPE ||
         (Word.Type == P::NAME &&
          (llvm::is_contained(ContextualTypes, Word.Text) ||
           OwnTypes.contains(Word.Text)));
}

/// Whether a word follows that is not an operator.
bool Retagger::isBeforeName() {
  const ParserToken &Next = peek();
  if (Next.Kind != Token::Word)
    return false;
  return (!isOneOf(Next.Type, {P::AND, P::OR}) && Next.Text != "to") ||
         isOneOf(peek(2).Type,
                 {P::ASSIGN, P::SEMICOLON, P::COMMA, P::CLOSE_PARENTHESIS});
}

/// Whether \p Word, a keyword that an expression follows, is meant as such.
bool Retagger::isKeyword(const ParserToken &Word) {
  const ParserToken &Next = peek();
  if (isBeforeName() || isOneOf(Next.Type, {P::NUMBER, P::STRING}))
    return true;
  return !isDeclared(Word) &&
         (isOneOf(Next.Type, {P::OPEN_PARENTHESIS, P::OPEN_BRACE, P::PLUS,
                              P::MINUS, P::BAR}) ||
          Next.Text == "!");
}

size_t Retagger::classifyDeclaredName(const ParserToken &Word) {
  // The next edition reserves no type and none of these operators.
  bool IsFreed = LooksNext && isOneOf(Word.Type, {P::TYPE, P::AND, P::OR,
                                                  P::NOT, P::SWITCH});
  if (Word.Type != P::NAME && !IsFreed)
    return Word.Type;
  if (isOneOf(Previous, {P::CLASS, P::USING}))
    OwnTypes.insert(Word.Text);
  else if (IsFreed || getKeyword(Word.Text) != P::NAME || isTypeName(Word))
    Declared.insert(Word.Text);
  Here = Place::Name;
  return P::NAME;
}

/// The keyword that \p Word is at the start of a statement, or 0.
size_t Retagger::classifyStatement(const ParserToken &Word) {
  if (Word.Type == P::IF)
    return startsIfExpression() ? P::IF : P::IF_STATEMENT;
  if (Word.Type != P::NAME)
    return 0;
  size_t Keyword = getKeyword(Word.Text);
  if (Keyword == P::BREAK && peek().Type == P::SEMICOLON && !isDeclared(Word))
    return Keyword;
  if ((isOneOf(Keyword, {P::CLASS, P::USING}) && isBeforeName()) ||
      (Keyword == P::PRINT && isKeyword(Word))) {
    LooksNext = true;
    return Keyword;
  }
  if (Frames.back().Holds == Content::Members &&
      peek().Type == P::OPEN_PARENTHESIS)
    return P::CONSTRUCTOR;
  return 0;
}

/// What \p Word is where a declaration may start; 0 if it starts a value.
size_t Retagger::classifyItem(const ParserToken &Word) {
  const Frame &Open = Frames.back();
  bool IsArgument = Open.Holds == Content::Arguments;
  if (IsArgument && peek().Type == P::ASSIGN)
    return P::LABEL;
  if (size_t Keyword = startsStatement() ? classifyStatement(Word) : 0)
    return Keyword;
  if (Word.Type != P::NAME && Word.Type != P::TYPE)
    return 0;

  bool IsBeforeName =
      (startsStatement() && peek().Text == "to") || isBeforeName();
  bool IsDeclaration = Open.Holds == Content::Declarations;
  if (IsArgument && Word.Text == "comptime")
    return 0;
  if (Word.Type == P::NAME &&
      (IsBeforeName || Open.Holds == Content::Modifiers ||
       peek().Type == P::OPEN_BRACE))
    if (const ModifierWord *Modifier = findModifier(Word.Text)) {
      LooksNext |= !Modifier->ClassicSubjects;
      return P::MODIFIER;
    }
  if (IsDeclaration || (IsBeforeName && Word.Text != "node"))
    return P::TYPE;
  if (Open.holdsStatements() && Previous == P::COMMA)
    return classifyDeclaredName(Word);
  return 0;
}

/// \p Keyword if \p Word is that where an operand starts, or else 0.
size_t Retagger::classifyKeywordOperand(const ParserToken &Word,
                                        size_t Keyword) {
  size_t Next = peek().Type;
  bool IsBeforeParenthesis = Next == P::OPEN_PARENTHESIS;
  bool IsFree = !isDeclared(Word);
  switch (Keyword) {
  case P::NULL_:
    return IsFree && !IsBeforeParenthesis ? Keyword : 0;
  case P::DEFAULT:
    if (Here == Place::Case && Next == P::COLON)
      return P::DEFAULT_LABEL;
    return IsFree ? Keyword : 0;
  case P::CASE:
    return Here == Place::Case && (IsFree || isKeyword(Word)) ? Keyword : 0;
  case P::COMPTIME:
    return isKeyword(Word) ? Keyword : 0;
  case P::NODE:
    return isBeforeName() ? Keyword : 0;
  case P::TYPEOF:
  case P::GEOMPROP:
    return IsFree && IsBeforeParenthesis ? Keyword : 0;
  default:
    return 0;
  }
}

size_t Retagger::classifyOperand(const ParserToken &Word) {
  if (Word.Type == P::ELSE && peek().Type == P::IF)
    return P::ELSE_IF;
  size_t Type = Word.Type != P::NAME && isDeclared(Word) ? P::NAME : Word.Type;
  if (Type != P::NAME && Type != P::TYPE)
    return peek().Type == P::OPEN_PARENTHESIS && isCalledAsNode(Word)
               ? size_t(P::CALLEE)
               : Type;
  if (size_t Keyword = getKeyword(Word.Text); Keyword != P::NAME)
    if (size_t Found = classifyKeywordOperand(Word, Keyword))
      return Found;
  if (isOneOf(peek().Type, {P::OPEN_PARENTHESIS, P::OPEN_BRACE}) ||
      (peek().Type == P::LESS && startsTemplate(2)))
    return P::CALLEE;
  return Type;
}

size_t Retagger::classifyWord(const ParserToken &Word) {
  switch (Here) {
  case Place::Name:
    return classifyDeclaredName(Word);
  case Place::Type:
    return Word.Type == P::NAME ? size_t(P::TYPE) : Word.Type;
  case Place::Category:
    return P::NAME;
  case Place::Member:
    return peek().Type == P::OPEN_PARENTHESIS ||
                   (peek().Type == P::LESS && startsTemplate(2))
               ? P::CALLEE
               : P::NAME;
  case Place::AfterName:
  case Place::Operator:
  case Place::Arguments:
    if (Word.Text == "from" && Here == Place::AfterName) {
      LooksNext = true;
      return P::FROM;
    }
    if (Word.Text == "to" && Here != Place::AfterName)
      return P::TO;
    if (isOneOf(Word.Type, {P::AND, P::OR}))
      return Word.Type;
    // The parser takes a `;` that is missing at the end of a line as present.
    if (Word.StartsLine && Word.Type != P::ELSE &&
        Frames.back().holdsStatements())
      Here = endStatement();
    break;
  default:
    break;
  }
  size_t Type = Here == Place::Item ? classifyItem(Word) : 0;
  return Type ? Type : classifyOperand(Word);
}
