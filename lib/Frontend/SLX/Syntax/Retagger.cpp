// Follows the retagged tokens, to know where the next one stands. After a
// syntax error, the next `;` or `}` brings it back in step with the parser.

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

Retagger::Retagger(Context &Ctx, Preprocessor &Source, const Grammar &Syntax,
                   SLXOptions::Edition Standard)
    : TokenFeed(Ctx, Source, Syntax), Ctx(Ctx), Standard(Standard),
      Frames{{Content::Statements, Place::Item, 0}},
      LooksNext(Standard == SLXOptions::Next) {
  for (StringRef Type : ReservedTypes)
    reserve(Type, P::TYPE);
}

bool Retagger::startsStatement() const {
  return Here == Place::Item && Frames.back().holdsStatements() &&
         !Frames.back().Lead;
}

Retagger::Place Retagger::open(Content Holds, size_t Closer, Place After,
                               Place Inside) {
  Frames.push_back({Holds, After, uint16_t(Closer)});
  return Inside;
}

Retagger::Place Retagger::openParenthesis() {
  size_t Closer = P::CLOSE_PARENTHESIS;
  if (Here == Place::Arguments)
    return open(Content::Arguments, Closer, Place::Operator, Place::Item);
  if (Here == Place::AfterName || Previous == P::FOR)
    return open(Content::Declarations, Closer, Place::Body, Place::Item);
  if (Here == Place::Body || Here == Place::Value || Here == Place::Cases)
    return open(Content::Expressions, Closer, Here, Place::Operand);
  return open(Content::Expressions, Closer, Place::Operator,
              Previous == P::DEFAULT    ? Place::Type
              : Previous == P::GEOMPROP ? Place::Member
                                        : Place::Operand);
}

Retagger::Place Retagger::openBrace() {
  size_t Closer = P::CLOSE_BRACE;
  switch (Here) {
  case Place::Arguments:
    LooksNext = true;
    return open(Content::Arguments, Closer, Place::Operator, Place::Item);
  case Place::Cases:
    return open(Content::Cases, Closer, Place::Operator, Place::Case);
  case Place::Item:
  case Place::Operand:
  case Place::Value:
  case Place::Case:
    return open(Content::Expressions, Closer, Place::Operator, Place::Operand);
  default:
    return open(Frames.back().Lead == P::CLASS ? Content::Members
                                               : Content::Statements,
                Closer, Place::Item, Place::Item);
  }
}

/// A brace also closes whatever is open inside it, while another bracket that
/// does not match closes nothing.
Retagger::Place Retagger::close(size_t Closer) {
  if (Closer == P::CLOSE_BRACE)
    while (Frames.size() > 1 && Frames.back().Closer != Closer)
      Frames.pop_back();
  if (Frames.back().Closer != Closer)
    return Closer == P::CLOSE_BRACE ? endStatement() : Place::Operator;
  Frame Closed = Frames.pop_back_val();
  return Closed.holdsStatements() ? endStatement() : Closed.After;
}

Retagger::Place Retagger::endStatement() {
  while (Frames.size() > 1 && Frames.back().Closer != P::CLOSE_BRACE)
    Frames.pop_back();
  Frames.back().Lead = 0;
  return Place::Item;
}

Retagger::Place Retagger::getPlaceAfterComma() const {
  const Frame &Open = Frames.back();
  switch (Open.Holds) {
  case Content::Statements:
  case Content::Members:
    return Open.Lead == P::TYPE || Open.Lead == P::STRUCT_OPEN ? Place::Item
                                                               : Place::Operand;
  case Content::Expressions:
    return Place::Operand;
  case Content::Types:
  case Content::NodeHead:
    return Place::Type;
  case Content::Cases:
    return Place::Case;
  default:
    return Place::Item;
  }
}

Retagger::Place Retagger::getPlaceAfter(size_t Type) {
  // The second half of `++` or `=>` changes nothing.
  if (Previous == P::INCREMENT || Previous == P::ARROW)
    return Here;
  Frame &Open = Frames.back();
  switch (Type) {
  case P::NAME:
    return Here == Place::Name       ? Place::AfterName
           : Here == Place::Category ? Place::Arguments
                                     : Place::Operator;
  case P::NUMBER:
  case P::STRING:
  case P::TRUE:
  case P::FALSE:
  case P::NULL_:
  case P::DEFAULT:
    return Place::Operator;
  case P::TYPE:
  case P::CLASS:
  case P::USING:
    return Place::Name;
  case P::CONSTRUCTOR:
    return Place::AfterName;
  case P::CALLEE:
    return Place::Arguments;
  case P::MODIFIER:
    return Place::Item;
  case P::DOT:
    return Place::Member;
  case P::NODE:
  case P::SCOPE:
    return Place::Category;
  case P::INCREMENT:
    return isAfterOperand() ? Place::Operator : Place::Operand;
  case P::FOR:
  case P::IF_STATEMENT:
  case P::ARROW:
    return Place::Body;
  case P::IF:
    return Here == Place::Body ? Place::Body : Place::Value;
  case P::ELSE:
  case P::ELSE_IF:
    return Here == Place::Item ? Place::Body : Place::Value;
  case P::SWITCH:
    return Place::Cases;
  case P::CASE:
  case P::DEFAULT_LABEL:
  case P::LABEL_END:
    Open.Lead = Type == P::LABEL_END ? 0 : P::CASE;
    return Place::Operand;
  case P::ASSIGN:
    return Previous == P::LABEL    ? Place::Item
           : Open.Lead == P::USING ? Place::Type
                                   : Place::Operand;
  case P::COLON:
    if (Open.Holds != Content::NodeHead)
      return Place::Operand;
    Open.Holds = Content::Arguments;
    return Place::Item;
  case P::COMMA:
    return getPlaceAfterComma();
  case P::SEMICOLON:
  case P::IMPORT:
    return endStatement();
  case P::OPEN_PARENTHESIS:
    return openParenthesis();
  case P::OPEN_BRACE:
    return openBrace();
  case P::OPEN_BRACKET:
    return Here == Place::Item ? open(Content::Modifiers, P::CLOSE_BRACKET,
                                      Place::Item, Place::Item)
                               : open(Content::Expressions, P::CLOSE_BRACKET,
                                      Place::Operator, Place::Operand);
  case P::STRUCT_OPEN:
    return open(Content::Declarations, P::CLOSE_BRACE, Place::Name,
                Place::Item);
  case P::NODE_OPEN:
    return open(Content::NodeHead, P::CLOSE_BRACE, Place::Operator,
                Place::Operand);
  case P::TEMPLATE_OPEN:
    return open(Content::Types, P::GREATER, Here, Place::Type);
  case P::BAR_OPEN:
    return open(Content::Expressions, P::BAR, Place::Operator, Place::Operand);
  case P::BAR_CLOSE:
    return close(P::BAR);
  case P::GREATER:
    return Open.Closer == Type ? close(Type) : Place::Operand;
  case P::CLOSE_PARENTHESIS:
  case P::CLOSE_BRACKET:
  case P::CLOSE_BRACE:
    return close(Type);
  default:
    return Place::Operand;
  }
}

/// Whether \p Next is part of an attribute, in which every word is a name.
bool Retagger::continuesAttribute(ParserToken &Next) {
  if (Next.Type == P::AT) {
    if (peek().Type == P::AT)
      Next.Type = P::DOCUMENT;
    return IsInAttribute = true;
  }
  if (!IsInAttribute)
    return false;
  if (Next.Kind == Token::Word || Next.Kind == Token::Number)
    Next.Type = P::NAME;
  else if (Next.Type == P::COLON || Next.Type == P::MINUS)
    Next.Type = P::SCOPE;
  else if (Next.Type != P::DOT && Next.Type != P::ASSIGN)
    IsInAttribute = false;
  return IsInAttribute || Next.Type == P::STRING;
}

void Retagger::retag(ParserToken &Next) {
  if (IsTooDeep)
    Next.Kind = Token::End;
  if (Next.Kind == Token::End || continuesAttribute(Next))
    return;
  Next.Type =
      Next.Kind == Token::Word ? classifyWord(Next) : classifyMark(Next);
  if (startsStatement() && Next.Type != P::MODIFIER &&
      Next.Type != P::OPEN_BRACKET)
    Frames.back().Lead = Next.Type;
  Here = getPlaceAfter(Next.Type);
  Previous = Next.Type;
}
