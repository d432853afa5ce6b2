// Finds the directives in HLSL text.

#ifndef SLX_LIB_FRONTEND_PPS_SCANNER_H
#define SLX_LIB_FRONTEND_PPS_SCANNER_H

#include "slx/Support/Diagnostics.h"

namespace slx::pps {

/// A directive, with the text that is copied before it.
struct Segment {
  StringRef Before;
  /// What stands between the marks. It is empty in the last segment.
  StringRef Body;
  /// If its line holds only directives and so is left out: the line's
  /// indentation, and its end.
  StringRef Indent, LineEnd;
};

/// A file, cut at its directives.
struct ScannedText {
  std::vector<Segment> Segments;
  /// Whether the text ends inside a `//` comment.
  bool EndsInComment = false;
};

/// Cuts \p Text, which must be all of a loaded file.
ScannedText scan(StringRef Text, DiagnosticEngine &Diags);

/// The identifier or the whole number literal that \p Text ends with, if any.
StringRef getLastToken(StringRef Text);

} // namespace slx::pps

#endif
