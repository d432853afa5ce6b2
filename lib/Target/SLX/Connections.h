// Connections that the IR holds only as XML attributes.

#ifndef SLX_LIB_TARGET_SLX_CONNECTIONS_H
#define SLX_LIB_TARGET_SLX_CONNECTIONS_H

#include "slx/IR/Operation.h"

namespace slx::decompiler {

/// Turns into operands the connections of \p M that name their source, such as
/// those with the `channels` of MaterialX 1.38, as source cannot name a node.
/// Likewise reads the values with trailing characters, such as `0.5f`.
void resolveConnections(Module &M);

} // namespace slx::decompiler

#endif
