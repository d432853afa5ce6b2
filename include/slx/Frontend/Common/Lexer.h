// Cuts the text of a C-like language into tokens.

#ifndef SLX_FRONTEND_COMMON_LEXER_H
#define SLX_FRONTEND_COMMON_LEXER_H

#include "slx/Frontend/Common/Dialect.h"
#include "slx/Frontend/Common/Token.h"
#include "slx/Support/Diagnostics.h"

namespace slx {

/// Reads one text from start to end. The only fault that it reports is an
/// unclosed comment; others become stray tokens, which may yet be skipped.
class Lexer {
public:
  /// A zero byte must follow \p Text, unless a brace follows or ends it.
  Lexer(StringRef Text, const Dialect &Language, DiagnosticEngine &Diags)
      : Position(Text.begin()), Limit(Text.end()), Language(&Language),
        Diags(&Diags) {}

  /// The next token; at the end of the text, the end token again and again.
  Token next() { return lex(Language->HasMultilineStrings); }
  /// Appends the tokens up to the end of the current line to \p Line.
  void readLine(SmallVectorImpl<Token> &Line);
  /// Skips to the next `#` that starts a line, and returns it or the end token.
  Token skipToDirective();
  /// The text that is not read yet.
  StringRef getRest() const { return {Position, size_t(Limit - Position)}; }
  /// Goes on at \p Later, a place in getRest().
  void skipTo(const char *Later) { Position = Later; }

  /// The kind of \p Text if it is exactly one valid token. A zero byte must
  /// follow it.
  static std::optional<Token::Kind> classify(StringRef Text,
                                             const Dialect &Language);

private:
  Token lex(bool MultilineStrings);
  void skipSpacing();
  void skipLineComment();
  void skipBlockComment();

  const char *Position;
  const char *Limit;
  const Dialect *Language;
  DiagnosticEngine *Diags;
  bool AtLineStart = true;
};

} // namespace slx

#endif
