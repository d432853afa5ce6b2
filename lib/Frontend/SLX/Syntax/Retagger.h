// Tells apart the tokens of ShadingLanguageX whose meaning depends on context.

#ifndef SLX_LIB_FRONTEND_SLX_SYNTAX_RETAGGER_H
#define SLX_LIB_FRONTEND_SLX_SYNTAX_RETAGGER_H

#include "ANTLR/TokenFeed.h"
#include "slx/Frontend/SLX/Frontend.h"
#include "llvm/ADT/StringSet.h"

namespace slx::mxsl {

/// The parser's token stream, with the retagged types that SLX.g4 lists. It
/// follows the open brackets and what may come next inside the innermost.
class Retagger final : public TokenFeed {
public:
  Retagger(Context &Ctx, Preprocessor &Source, const Grammar &Syntax,
           SLXOptions::Edition Standard);

  /// Whether the program is of the next edition, going by the tokens so far.
  bool looksNext() const { return LooksNext; }

private:
  /// What the tokens so far lead one to expect.
  enum class Place : uint8_t {
    /// The start of a statement or of a list item, so maybe of a declaration.
    Item,
    Operand,
    /// What follows an operand.
    Operator,
    Type,
    /// The name that is being declared, and what follows it.
    Name,
    AfterName,
    /// The word after `.`, and that after `node`.
    Member,
    Category,
    /// What follows the name in a call.
    Arguments,
    /// The braces of statements, of an `if` expression, and of a `switch`.
    Body,
    Value,
    Cases,
    /// The start of a case.
    Case
  };

  /// What a pair of brackets holds.
  enum class Content : uint8_t {
    Statements,
    Members,
    Expressions,
    Arguments,
    /// Parameters, fields, or the head of a loop.
    Declarations,
    Modifiers,
    Types,
    Cases,
    /// The category and the type of a node constructor.
    NodeHead
  };

  /// An open bracket.
  struct Frame {
    Content Holds;
    /// What follows the closing bracket.
    Place After;
    /// The type of the closing bracket before retagging.
    uint16_t Closer;
    /// The type of the token that leads the current statement or case, or 0.
    uint16_t Lead = 0;

    bool holdsStatements() const { return Holds <= Content::Members; }
  };

  void retag(ParserToken &Next) override;
  bool continuesAttribute(ParserToken &Next);

  // Following the text, in Retagger.cpp.
  Place getPlaceAfter(size_t Type);
  Place getPlaceAfterComma() const;
  Place open(Content Holds, size_t Closer, Place After, Place Inside);
  Place openParenthesis();
  Place openBrace();
  Place close(size_t Closer);
  Place endStatement();
  bool startsStatement() const;

  // Words, in RetagWords.cpp.
  size_t classifyWord(const ParserToken &Word);
  size_t classifyDeclaredName(const ParserToken &Word);
  size_t classifyItem(const ParserToken &Word);
  size_t classifyStatement(const ParserToken &Word);
  size_t classifyOperand(const ParserToken &Word);
  size_t classifyKeywordOperand(const ParserToken &Word, size_t Keyword);
  bool isKeyword(const ParserToken &Word);
  bool isBeforeName();
  bool isTypeName(const ParserToken &Word) const;
  bool isDeclared(const ParserToken &Word) const {
    return !Declared.empty() && Declared.contains(Word.Text);
  }

  // Marks and looking ahead, in RetagMarks.cpp.
  size_t classifyMark(ParserToken &Mark);
  size_t classifySign(const ParserToken &Sign);
  size_t classifyBar(ParserToken &Bar);
  size_t classifyBrace();
  bool isOutOfSight(size_t Distance, size_t Depth);
  size_t skipStructure(size_t Distance);
  bool startsStructure(size_t Distance);
  bool startsTemplate(size_t Distance);
  bool startsNodeConstructor();
  bool startsIfExpression();
  bool isCalledAsNode(const ParserToken &Keyword);
  bool isAfterOperand() const {
    return Here == Place::Operator || Here == Place::Arguments;
  }

  Context &Ctx;
  SLXOptions::Edition Standard;
  /// The first stands for the file, and is never closed.
  SmallVector<Frame, 16> Frames;
  Place Here = Place::Item;
  /// The type of the token before, passing over attributes.
  size_t Previous = 0;
  bool IsInAttribute = false, IsTooDeep = false;
  /// The program has used syntax that only the next edition has.
  bool LooksNext;
  /// The keywords and types that the program has declared as names.
  llvm::StringSet<> Declared;
  /// The aliases and classes so far.
  llvm::StringSet<> OwnTypes;
};

} // namespace slx::mxsl

#endif
