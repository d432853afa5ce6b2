// Cuts one line into tokens.

#ifndef SLX_LIB_FRONTEND_PICA_PICASSO_SYNTAX_LINELEXER_H
#define SLX_LIB_FRONTEND_PICA_PICASSO_SYNTAX_LINELEXER_H

#include "LineSource.h"

namespace slx::picasso {

/// Gives a comma, the tokens of a line, and then the end. The comma is not for
/// the grammar: it keeps the nesting of one line from adding to the next.
class LineLexer final : public LineSource {
public:
  /// Starts on \p Line.
  void reset(StringRef Line) {
    Rest = Line;
    IsAtStart = true;
  }
  Token next() override;

private:
  bool IsAtStart = false;
};

} // namespace slx::picasso

#endif
