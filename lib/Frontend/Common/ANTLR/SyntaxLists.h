// Turning the lists of a parse tree into those of a syntax tree.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_SYNTAXLISTS_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_SYNTAXLISTS_H

#include "slx/IR/Context.h"
#include <vector>

namespace slx {

/// What \p Build makes of each of \p Trees, in the arena of \p Ctx.
template <typename Tree, typename Function>
auto buildList(Context &Ctx, const std::vector<Tree *> &Trees, Function Build) {
  using Node = decltype(Build(Trees.front()));
  if (Trees.empty())
    return ArrayRef<Node>();
  Node *Nodes = Ctx.allocate<Node>(Trees.size());
  for (size_t I = 0; I != Trees.size(); ++I)
    new (Nodes + I) Node(Build(Trees[I]));
  return ArrayRef<Node>(Nodes, Trees.size());
}

} // namespace slx

#endif
