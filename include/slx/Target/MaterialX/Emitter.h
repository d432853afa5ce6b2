// Writing a node graph as a MaterialX document.

#ifndef SLX_TARGET_MATERIALX_EMITTER_H
#define SLX_TARGET_MATERIALX_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Prints \p M, which `lower-node-graph` has made legal. Any other operation is
/// an error. Returns whether it succeeded.
bool emitMaterialX(raw_ostream &OS, Module &M);

} // namespace slx

#endif
