// Cuts one line of nihcode into tokens.

#ifndef SLX_LIB_FRONTEND_PICA_NIHCODE_SYNTAX_LINELEXER_H
#define SLX_LIB_FRONTEND_PICA_NIHCODE_SYNTAX_LINELEXER_H

#include "LineSource.h"

namespace slx::nihcode {

/// Gives the tokens of a line, then a separator that takes up no text.
class LineLexer final : public LineSource {
public:
  /// Starts on \p Line.
  void reset(StringRef Line) { Rest = Line; }
  Token next() override;
};

} // namespace slx::nihcode

#endif
