// Writing a node graph as a MaterialX document.

#ifndef SLX_TARGET_MATERIALX_EMITTER_H
#define SLX_TARGET_MATERIALX_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Prints \p M, which `lower-node-graph` has made legal. Any other operation is
/// an error. Returns whether it succeeded; if not, what it printed is useless.
///
/// Names are hints, which are made valid and unique. The exceptions are a
/// `name` in attr::Xml and the attr::Name of a `node.element`: other text
/// refers to those, so they are kept exactly, and a clash is an error.
bool emitMaterialX(raw_ostream &OS, Module &M);

} // namespace slx

#endif
