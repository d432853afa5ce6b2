// The decompiler: a node graph as ShadingLanguageX source.

#ifndef SLX_TARGET_SLX_EMITTER_H
#define SLX_TARGET_SLX_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Writes \p M, which `lower-node-graph` has left with nodes alone, in the
/// classic edition or the next one. What that edition cannot express is named
/// in a warning. Returns false after an error.
bool emitSLX(raw_ostream &OS, Module &M, bool IsClassic);

} // namespace slx

#endif
