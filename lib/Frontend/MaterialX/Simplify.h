// Rewriting a document whose form does not matter, so that all of it fits the
// IR.

#ifndef SLX_LIB_FRONTEND_MATERIALX_SIMPLIFY_H
#define SLX_LIB_FRONTEND_MATERIALX_SIMPLIFY_H

#include "Element.h"

namespace slx::mtlx {

/// Replaces what \p Root says indirectly by what it amounts to: namespaces,
/// `<implementation>`s that name a graph, tokens, inputs of the document itself
/// and numbers with trailing characters. Returns whether its version is one
/// whose meaning is known.
bool simplifyDocument(Context &Ctx, Element &Root);

} // namespace slx::mtlx

#endif // SLX_LIB_FRONTEND_MATERIALX_SIMPLIFY_H
