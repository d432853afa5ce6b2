// Drawing a node graph for Graphviz.

#ifndef SLX_TARGET_DOT_EMITTER_H
#define SLX_TARGET_DOT_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Prints, in the DOT language, a picture of the document that emitMaterialX()
/// makes of \p M. Returns whether it succeeded.
bool emitDot(raw_ostream &OS, Module &M);

} // namespace slx

#endif // SLX_TARGET_DOT_EMITTER_H
