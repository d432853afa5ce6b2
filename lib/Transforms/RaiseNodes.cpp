// Turns the nodes that are plain arithmetic into core operations, so that
// `add(a, b)`, `a + b` and an <add> element are optimised alike.

#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

void slx::raiseNodes(PassContext &P) {
  const NodeLibrary &Library = NodeLibrary::forModule(P.M);
  uint64_t Raised = 0;
  P.M.getBody().walk([&](Operation &Op) {
    if (!Op.is(Opcode::Node) || Op.isPinned())
      return;
    // The name of a node with several results cannot pass to one of them.
    if (Op.getResults().size() > 1 &&
        llvm::any_of(Op.getResultValues(), isOutput))
      return;
    Builder B(P.Ctx, Op);
    SmallVector<Value *, 4> Results =
        raiseNode(B, Library, Op, Op.getOperands());
    if (Results.empty())
      return;
    if (Operation *Last = Results[0]->getDefiningOp(); Last && Last->isUnused())
      Last->set(P.Ctx, attr::Layout, Op.get(attr::Layout));
    Op.replaceWith(Results);
    ++Raised;
  });
  P.count("nodes raised", Raised);
}
