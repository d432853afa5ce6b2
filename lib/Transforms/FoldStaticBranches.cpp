// Replaces a branch whose selector is known at compile time by the arm that it
// takes. Nothing in another arm is looked at.

#include "ControlFlow.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

void slx::foldStaticBranches(PassContext &P) {
  ConstantAnalysis Constants = analyzeConstants(P.M);
  uint64_t Folded = 0;
  P.M.getBody().rewrite([&](Operation &Op) {
    if (Op.isExit())
      eraseAfter(Op, P.Ctx);
    bool IsBranch = Op.is(Opcode::If) || Op.is(Opcode::Switch);
    Region *Taken = IsBranch ? Constants.getTakenRegion(Op) : nullptr;
    if (!Taken)
      return true;
    Taken->hoistBefore(Op);
    Op.replaceWith(Taken->getYield().getOperands());
    ++Folded;
    return true;
  });
  P.count("branches folded", Folded);
}
