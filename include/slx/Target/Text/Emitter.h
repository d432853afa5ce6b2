// Writing `text.*` operations out as HLSL.

#ifndef SLX_TARGET_TEXT_EMITTER_H
#define SLX_TARGET_TEXT_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Prints the text that \p Body writes, with each `if` that remains as a
/// run-time branch. With \p LineMarkers, `#line` keeps the source's positions.
/// Returns whether it succeeded.
bool emitText(raw_ostream &OS, Context &Ctx, Region &Body, bool LineMarkers);

/// The same text in memory, with the way back from its lines to the source's.
class RenderedText {
public:
  /// Faults go to the context's diagnostics.
  RenderedText(Context &Ctx, Region &Body);

  /// The whole text.
  StringRef getText() const { return Text; }
  /// The source line that line number \p Line, counted from 1, starts in.
  StringRef getSourceLine(size_t Line) const;
  /// The source of \p Length bytes at \p Offset of the text, or their line if
  /// they were not copied from it.
  SourceRange locate(size_t Offset, size_t Length) const;

private:
  const SourceManager *Sources;
  std::string Text;
  /// Where each piece of the text starts, in it and in the source.
  std::vector<std::pair<size_t, SourceRange>> Origins;
};

} // namespace slx

#endif
