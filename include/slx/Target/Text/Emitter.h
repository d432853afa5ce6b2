// Writing `text.*` operations out as HLSL.

#ifndef SLX_TARGET_TEXT_EMITTER_H
#define SLX_TARGET_TEXT_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Prints the text that \p Body writes, with each `if` that remains as a
/// run-time branch. With \p LineMarkers, `#line` keeps the source's positions.
/// Returns whether it succeeded.
bool emitText(raw_ostream &OS, Context &Ctx, Region &Body, bool LineMarkers);

} // namespace slx

#endif
