// The tokens that the lexer cuts and the preprocessor hands on.

#ifndef SLX_FRONTEND_COMMON_TOKEN_H
#define SLX_FRONTEND_COMMON_TOKEN_H

#include "slx/Support/SourceManager.h"

namespace slx {

/// One token. Keywords are words here: only a grammar knows them.
struct Token {
  enum Kind : uint8_t {
    End,
    Word,
    /// Anything that starts like a number, `1.38.10` and `2x` included.
    Number,
    /// With its quotes.
    String,
    Punctuator,
    /// A character that starts no token, or a string that is never closed.
    Stray,
    /// Stands for something that a DirectiveHandler built.
    Annotation
  };

  StringRef Text;
  /// The white space and the comments before the token.
  StringRef Spacing;
  /// Where to report a fault. For a token from the body of a macro, this is
  /// where the macro was used.
  SourceRange Loc;
  /// The handler's own number for an annotation.
  uint32_t Payload = 0;
  Kind TheKind = End;
  bool StartsLine = false;
  /// Set on the name of a macro inside its own expansion.
  bool NeverExpands = false;

  /// Whether the token is of this kind.
  bool is(Kind K) const { return TheKind == K; }
  /// Whether the token is this word or punctuator.
  bool is(StringRef Spelling) const { return Text == Spelling; }
};

/// Whatever gives a parser its tokens.
class TokenSource {
public:
  virtual ~TokenSource() = default;
  /// The next token; at the end, the end token again and again.
  virtual Token next() = 0;
};

/// The text of \p Tokens on one line, with a space wherever they had spacing.
std::string spell(ArrayRef<Token> Tokens);

/// The error for a stray token with this text.
std::string describeStray(StringRef Text);

} // namespace slx

#endif
