// Cuts one directive into tokens.

#ifndef SLX_LIB_FRONTEND_PPS_SYNTAX_DIRECTIVELEXER_H
#define SLX_LIB_FRONTEND_PPS_SYNTAX_DIRECTIVELEXER_H

#include "slx/Frontend/Common/Token.h"

namespace slx::pps {

/// Gives the tokens of a text, then the closing mark of a directive.
class DirectiveLexer final : public TokenSource {
public:
  /// Starts on \p Text.
  void reset(StringRef Text) {
    Rest = Text;
    Previous = {};
  }
  Token next() override;

private:
  std::pair<Token::Kind, size_t> measure() const;

  StringRef Rest, Previous;
};

} // namespace slx::pps

#endif
