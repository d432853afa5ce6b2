// Tells apart the tokens of MetaSL whose meaning depends on context.

#ifndef SLX_LIB_FRONTEND_METASL_SYNTAX_RETAGGER_H
#define SLX_LIB_FRONTEND_METASL_SYNTAX_RETAGGER_H

#include "ANTLR/TokenFeed.h"
#include "llvm/ADT/DenseSet.h"

namespace slx::metasl {

/// The parser's token stream, with the retagged types that MetaSL.g4 lists. It
/// goes by the shape of the text, so a variable may be named like a type.
class Retagger final : public TokenFeed {
public:
  /// With \p IsValue, the text is an initial value rather than a program.
  Retagger(Context &Ctx, Preprocessor &Source, const Grammar &Syntax,
           bool IsValue);

  /// Whether a token of this type starts a shader, a BSDF or a graph.
  static bool isClassKeyword(size_t Type);
  /// Whether the tokens so far leave a bracket open.
  bool isInsideBrackets() const { return Levels.size() > 1; }

  /// Sees the text of each token as the parser comes to it, if it is set.
  std::function<void(StringRef)> Observer;

private:
  /// What a pair of brackets holds. Declarations may start in the first three.
  enum Content : uint8_t {
    Members,
    Nodes,
    Statements,
    Items,
    Arguments,
    Value
  };

  /// The text inside one pair of brackets, or the whole file.
  struct Level {
    Content Holds;
    /// The number of `?` whose `:` is still to come.
    unsigned OpenChoices = 0;
  };

  void retag(ParserToken &Next) override;
  size_t classify(const ParserToken &Next);
  size_t classifyStart(const ParserToken &First);
  size_t classifyName(const ParserToken &Word);
  size_t findKeyword(const ParserToken &Word);
  bool startsDeclaration(const ParserToken &Next) const;
  size_t findDeclaredName(size_t Start);
  size_t skipBrackets(size_t Start, size_t Close);
  bool startsParameters(size_t Start);
  bool isLabel();
  bool isCast();
  bool isSetLiteral();
  void open(Content Holds) { Levels.push_back({Holds}); }
  void closeParentheses();
  void track(const ParserToken &Next);

  SmallVector<Level, 16> Levels;
  /// The types of the two tokens before, and the text of the nearer.
  size_t Previous, BeforePrevious = 0;
  StringRef PreviousText;
  /// What the next braces hold, if a keyword has not said otherwise.
  Content NextBraces = Statements;
  /// Inside the type of a declaration, the way to its name, and that one's tag.
  size_t NameDistance = 0, NameType = 0;
  /// The previous token is a `:` that ends a label, not the middle of a `?:`.
  bool IsAfterLabel = false;
  bool IsInTypedef = false;
  bool IsValue;
  /// Only these make `Name {}` an empty set rather than an empty annotation.
  llvm::DenseSet<StringRef> SetTypes;
};

} // namespace slx::metasl

#endif
