// Each decision looks at most two tokens back and four ahead.

#include "Retagger.h"
#include "SLXParser.h"

using namespace slx;
using namespace slx::mxsl;
using P = SLXParser;

/// The types of the 2025 edition.
static constexpr llvm::StringLiteral ReservedTypes[] = {
    "void",     "boolean",       "bool",
    "integer",  "int",           "float",
    "vector2",  "vec2",          "vector3",
    "vec3",     "vector4",       "vec4",
    "color3",   "color4",        "string",
    "filename", "surfaceshader", "displacementshader"};

/// The types that later editions add, which programs may still use as names.
static constexpr llvm::StringLiteral ContextualTypes[] = {
    "auto",         "T",           "matrix33", "matrix44", "material",
    "volumeshader", "lightshader", "BSDF",     "EDF",      "VDF"};

static bool isOneOf(size_t Type, std::initializer_list<size_t> Types) {
  return llvm::is_contained(Types, Type);
}

Retagger::Retagger(Context &Ctx, Preprocessor &Source, const Grammar &Syntax)
    : TokenFeed(Ctx, Source, Syntax), Previous(P::SEMICOLON) {
  for (StringRef Type : ReservedTypes)
    reserve(Type, P::TYPE);
}

/// Whether `<type>(` follows, rather than a comparison.
bool Retagger::isTemplateCall() {
  if (peek().Type != P::LESS)
    return false;
  if (peek(2).Type == P::TYPE)
    return peek(3).Type != P::OPEN_PARENTHESIS;
  return llvm::is_contained(ContextualTypes, peek(2).Text) &&
         peek(3).Type == P::GREATER && peek(4).Type == P::OPEN_PARENTHESIS;
}

/// The type of a name that another word follows, as only in a declaration.
size_t Retagger::classifyBeforeWord(const ParserToken &Word) const {
  if (Word.Text == "const")
    return P::CONST;
  if (Word.Text == "global")
    return P::GLOBAL;
  if (Word.Text == "inline")
    return P::INLINE;
  if (Word.Text == "out" && isOneOf(Previous, {P::OPEN_PARENTHESIS, P::COMMA}))
    return P::OUT;
  bool StartsStatement =
      isOneOf(Previous, {P::SEMICOLON, P::OPEN_BRACE, P::CLOSE_BRACE, P::IMPORT,
                         P::CONST, P::GLOBAL, P::INLINE});
  bool LacksSemicolon =
      Word.StartsLine &&
      isOneOf(Previous, {P::NAME, P::NUMBER, P::STRING, P::CLOSE_PARENTHESIS,
                         P::CLOSE_BRACKET});
  return StartsStatement || LacksSemicolon ||
                 llvm::is_contained(ContextualTypes, Word.Text)
             ? P::TYPE
             : P::NAME;
}

size_t Retagger::classifyWord(const ParserToken &Word) {
  if (Previous == P::DOT)
    return P::NAME;
  if (Previous == P::TYPE) {
    NullIsName |= Word.Text == "null";
    return Word.Type;
  }
  const ParserToken &Next = peek();
  if (Next.Type == P::ASSIGN &&
      isOneOf(Previous, {P::OPEN_PARENTHESIS, P::COMMA, P::COLON}))
    return P::LABEL;
  if (Word.Type == P::ELSE && Next.Type == P::IF)
    return P::ELSE_IF;
  if (Word.Type != P::NAME && Word.Type != P::TYPE)
    return Word.Type;
  if (Next.Type == P::OPEN_PARENTHESIS || isTemplateCall())
    return P::CALLEE;
  if (Word.Type == P::TYPE)
    return P::TYPE;
  if (Word.Text == "null" && !NullIsName)
    return P::NULL_;
  if (Next.Kind == Token::Word && !isOneOf(Next.Type, {P::AND, P::OR}))
    return classifyBeforeWord(Word);
  return P::NAME;
}

/// Whether \p Next is part of an attribute, in which every word is a name.
bool Retagger::continuesAttribute(ParserToken &Next) {
  bool WasInAttribute = std::exchange(IsInAttribute, false);
  if (WasInAttribute && Next.Kind == Token::Word)
    Next.Type = P::NAME;
  IsInAttribute =
      Next.Type == P::AT ||
      (WasInAttribute && isOneOf(Next.Type, {P::NAME, P::DOT, P::ASSIGN}));
  return IsInAttribute || (WasInAttribute && Next.Type == P::STRING);
}

void Retagger::retag(ParserToken &Next) {
  if (continuesAttribute(Next))
    return;
  if (Next.Kind == Token::Word)
    Next.Type = classifyWord(Next);
  else if (Next.Type == P::LESS &&
           (Previous == P::CALLEE ||
            (Previous == P::NAME && BeforePrevious == P::TYPE)))
    Next.Type = P::TEMPLATE_OPEN;
  BeforePrevious = std::exchange(Previous, Next.Type);
}
