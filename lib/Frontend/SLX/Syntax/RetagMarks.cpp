// Decides what a punctuator is, and looks ahead where that takes more than the
// next token. No scan goes past the end of a statement.

#include "ModifierWords.h"
#include "Retagger.h"
#include "SLXParser.h"

using namespace slx;
using namespace slx::mxsl;
using P = SLXParser;

/// Whether a scan gives up, so that its time and memory stay small.
bool Retagger::isOutOfSight(size_t Distance, size_t Depth) {
  constexpr size_t Horizon = 1 << 16;
  return Distance > Horizon || Depth > Ctx.Bounds.Nesting.Max ||
         peek(Distance).Kind == Token::End ||
         peek(Distance).Type == P::SEMICOLON;
}

/// If the `{` before \p Distance can start a struct, the distance of the token
/// after its `}`; or else 0.
size_t Retagger::skipStructure(size_t Distance) {
  for (size_t Depth = 1; Depth; ++Distance) {
    const ParserToken &Next = peek(Distance);
    if (Next.Type == P::OPEN_BRACE || Next.Type == P::CLOSE_BRACE)
      Depth += Next.Type == P::OPEN_BRACE ? 1 : -1;
    else if (Next.Kind != Token::Word && Next.Type != P::COMMA &&
             Next.Type != P::OPEN_BRACKET && Next.Type != P::CLOSE_BRACKET)
      return 0;
    else if (Next.Kind == Token::Word &&
             peek(Distance + 1).Type == P::OPEN_BRACE &&
             !findModifier(Next.Text))
      return 0;
    if (isOutOfSight(Distance, Depth))
      return 0;
  }
  return Distance;
}

/// Whether the `{` before \p Distance starts the type of a declaration.
bool Retagger::startsStructure(size_t Distance) {
  size_t After = skipStructure(Distance);
  return After && peek(After).Kind == Token::Word;
}

/// Whether the `<` before \p Distance starts a type, rather than compares.
bool Retagger::startsTemplate(size_t Distance) {
  const ParserToken &First = peek(Distance);
  if (First.Type == P::OPEN_BRACE) {
    size_t After = skipStructure(Distance + 1);
    return After && peek(After).Type == P::GREATER;
  }
  size_t Second = First.Kind == Token::Word ? peek(Distance + 1).Type : 0;
  if (First.Type == P::TYPE && !isDeclared(First))
    return Second != P::OPEN_PARENTHESIS && Second != P::OPEN_BRACE;
  if (Second != P::GREATER)
    return false;
  if (peek(Distance + 2).Type == P::OPEN_PARENTHESIS)
    return Standard == SLXOptions::Next || isTypeName(First);
  return isTypeName(First) && !isDeclared(First);
}

/// Whether a `{` starts `{"category", type}` rather than a tuple.
bool Retagger::startsNodeConstructor() {
  if (peek().Type != P::STRING)
    return false;
  if (Standard == SLXOptions::Classic)
    return true;
  const ParserToken &Second = peek(3);
  if (peek(2).Type != P::COMMA || Second.Kind != Token::Word)
    return false;
  size_t After = peek(4).Type;
  if (After == P::COLON && (peek(5).Type == P::AT || peek(6).Type == P::ASSIGN))
    return true;
  return After != P::OPEN_PARENTHESIS && After != P::OPEN_BRACE &&
         isTypeName(Second) && !(LooksNext && isDeclared(Second));
}

/// Whether the `if` that starts a statement has a value in its first braces.
bool Retagger::startsIfExpression() {
  if (Standard == SLXOptions::Next)
    return false;
  size_t Depth = 0, Before = 0, Earlier = 0;
  for (size_t Distance = 1;; ++Distance) {
    const ParserToken &Next = peek(Distance);
    bool EndsEmptyBlock = Next.Type == P::CLOSE_BRACE &&
                          Before == P::OPEN_BRACE && Earlier != P::NAME &&
                          Earlier != P::TYPE;
    bool Opens = Next.Type == P::OPEN_BRACE || Next.Type == P::OPEN_PARENTHESIS;
    if (isOutOfSight(Distance, Depth) || (!Depth && !Opens) || EndsEmptyBlock ||
        Next.Type == P::IMPORT || Next.Text == "class" ||
        (Next.Type == P::AT && Before == P::AT))
      return false;
    Depth += Opens;
    Depth -= Next.Type == P::CLOSE_BRACE || Next.Type == P::CLOSE_PARENTHESIS;
    if (!Depth && Next.Type == P::CLOSE_BRACE)
      return peek(Distance + 1).Type == P::ELSE ||
             peek(Distance + 1).Type == P::SEMICOLON;
    Earlier = std::exchange(Before, Next.Type);
  }
}

/// Whether \p Keyword, before `(`, names the node rather than the operator.
bool Retagger::isCalledAsNode(const ParserToken &Keyword) {
  if (Standard == SLXOptions::Classic || isAfterOperand())
    return false;
  if (Keyword.Type == P::NOT)
    return Standard == SLXOptions::Next || peek(3).Type == P::ASSIGN;
  if (Keyword.Type != P::SWITCH)
    return Keyword.Type == P::AND || Keyword.Type == P::OR;
  for (size_t Distance = 2, Depth = 1;; ++Distance) {
    const ParserToken &Next = peek(Distance);
    if (isOutOfSight(Distance, Depth))
      return false;
    Depth += Next.Type == P::OPEN_PARENTHESIS;
    Depth -= Next.Type == P::CLOSE_PARENTHESIS;
    if (!Depth)
      return peek(Distance + 1).Type != P::OPEN_BRACE;
  }
}

size_t Retagger::classifyBrace() {
  bool MayDeclare = Here == Place::Item;
  if (Here == Place::Type ||
      (MayDeclare &&
       (Frames.back().Holds == Content::Declarations || startsStructure(1)))) {
    LooksNext = true;
    return P::STRUCT_OPEN;
  }
  bool StartsValue =
      MayDeclare || Here == Place::Operand || Here == Place::Case;
  return StartsValue && startsNodeConstructor() ? P::NODE_OPEN : P::OPEN_BRACE;
}

/// Before the next edition, `a--b` and `--a` held two signs. They still do if
/// nothing else fits, or nothing so far belongs to that edition.
size_t Retagger::classifySign(const ParserToken &Sign) {
  if (Previous == P::INCREMENT || Standard == SLXOptions::Classic ||
      peek().Type != Sign.Type || peek().Text.begin() != Sign.Text.end())
    return Sign.Type;
  const ParserToken &After = peek(2);
  bool IsBeforeSign = After.Type == P::PLUS || After.Type == P::MINUS;
  bool IsBeforeOperand =
      After.Type == P::NAME || After.Type == P::OPEN_PARENTHESIS;
  if (After.Type == P::NUMBER || After.Type == P::TYPE ||
      (isAfterOperand()
           ? Previous == P::NUMBER || (IsBeforeOperand && After.Text != "to")
           : !IsBeforeOperand))
    return Sign.Type;
  if (LooksNext || startsStatement() || (isAfterOperand() && !IsBeforeSign))
    return P::INCREMENT;
  Ctx.Diags.warning(Sign.Loc.through(peek().Loc),
                    "'" + Sign.Text + Sign.Text +
                        "' is read as two signs; to change the variable, "
                        "declare it 'mutable'");
  return Sign.Type;
}

size_t Retagger::classifyBar(ParserToken &Bar) {
  if (isAfterOperand())
    return Frames.back().Closer == P::BAR ? P::BAR_CLOSE : P::BAR;
  // The token feed does not know that bars nest.
  IsTooDeep = !Ctx.Bounds.Nesting.check(Frames.size(), Ctx.Diags, Bar.Loc);
  if (IsTooDeep)
    Bar.Kind = Token::End;
  return P::BAR_OPEN;
}

size_t Retagger::classifyMark(ParserToken &Mark) {
  switch (Mark.Type) {
  case P::OPEN_BRACE:
    return classifyBrace();
  case P::PLUS:
  case P::MINUS:
    return classifySign(Mark);
  case P::BAR:
    return classifyBar(Mark);
  case P::LESS:
    return Here == Place::AfterName || Previous == P::CALLEE ||
                   (Here == Place::Arguments && startsTemplate(1))
               ? P::TEMPLATE_OPEN
               : P::LESS;
  case P::ASSIGN:
    return Here == Place::AfterName && peek().Type == P::GREATER ? P::ARROW
                                                                 : P::ASSIGN;
  case P::COLON:
    if (Frames.back().Lead == P::CASE)
      return P::LABEL_END;
    return Here == Place::Arguments && Previous == P::NAME ? P::SCOPE
                                                           : P::COLON;
  case P::COMMA: {
    const Frame &Open = Frames.back();
    size_t End = Open.Lead == P::PRINT ? size_t(P::SEMICOLON) : Open.Closer;
    return End && peek().Type == End && Standard != SLXOptions::Classic
               ? P::LAST_COMMA
               : P::COMMA;
  }
  default:
    return Mark.Type;
  }
}
