// Orders things after those that they need, without recursion.

#ifndef SLX_LIB_FRONTEND_METASL_POSTORDER_H
#define SLX_LIB_FRONTEND_METASL_POSTORDER_H

#include "slx/Support/LLVM.h"
#include "slx/Support/SourceManager.h"
#include <string>

namespace slx::metasl {

/// The use of one thing by another.
template <typename Node> struct Edge {
  Node *Target;
  SourceRange Loc;
};

/// Lists \p Roots and all that they reach, each after the targets of its edges.
/// \p OnCycle gets each edge that closes a cycle, and the nodes on the cycle.
template <typename Node>
SmallVector<Node *>
getPostOrder(ArrayRef<Node *> Roots,
             function_ref<ArrayRef<Edge<Node>>(Node *)> GetEdges,
             function_ref<void(Edge<Node>, ArrayRef<Node *>)> OnCycle) {
  constexpr size_t Finished = -1;
  SmallVector<Node *> Order, Path;
  SmallVector<ArrayRef<Edge<Node>>> Pending;
  DenseMap<Node *, size_t> Depths;
  auto Enter = [&](Edge<Node> Way) {
    auto [Known, IsNew] = Depths.try_emplace(Way.Target, Path.size());
    if (IsNew) {
      Path.push_back(Way.Target);
      Pending.push_back(GetEdges(Way.Target));
    } else if (Known->second != Finished) {
      OnCycle(Way, ArrayRef(Path).drop_front(Known->second));
    }
  };
  for (Node *Root : Roots) {
    Enter({Root, {}});
    while (!Path.empty()) {
      if (ArrayRef<Edge<Node>> Edges = Pending.back(); !Edges.empty()) {
        Pending.back() = Edges.drop_front();
        Enter(Edges.front());
        continue;
      }
      Pending.pop_back();
      Depths[Order.emplace_back(Path.pop_back_val())] = Finished;
    }
  }
  return Order;
}

/// "a -> b -> a", for nodes that have a name in `Declared`.
template <typename Node> std::string describeCycle(ArrayRef<Node *> Cycle) {
  constexpr size_t MaxShown = 8;
  std::string Text;
  for (const Node *Step : Cycle.take_front(MaxShown))
    Text += (Step->Declared.Text + " -> ").str();
  return Text + (Cycle.size() > MaxShown ? "... -> " : "") +
         Cycle[0]->Declared.Text.str();
}

} // namespace slx::metasl

#endif
