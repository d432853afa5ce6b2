// Cuts one directive into tokens.

#ifndef SLX_LIB_FRONTEND_PPS_SYNTAX_DIRECTIVELEXER_H
#define SLX_LIB_FRONTEND_PPS_SYNTAX_DIRECTIVELEXER_H

#include "LineSource.h"

namespace slx::pps {

/// Gives the tokens of a text, then the closing mark of a directive.
class DirectiveLexer final : public LineSource {
public:
  /// Starts on \p Text.
  void reset(StringRef Text) {
    Rest = Text;
    Previous = {};
  }
  Token next() override;

private:
  Token cut();

  StringRef Previous;
};

} // namespace slx::pps

#endif
