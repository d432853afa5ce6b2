// Replaces a branch whose selector is known at compile time by the arm that it
// takes. Nothing in another arm is looked at, so this is also the place to
// refuse an index that has become a constant out of range.

#include "ControlFlow.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

/// Checks the index of a `select` that counts a negative one from the end.
static void checkIndex(Operation &Select, ConstantAnalysis &Constants,
                       Context &Ctx) {
  const Constant *Mark = Select.get("indexes");
  if (!Mark || Mark->getItems().size() != 2)
    return;
  Select.set(Ctx, "indexes", nullptr);
  const Constant *Index = Constants.evaluate(Select.getOperand(2));
  double Count = Mark->getItems()[1]->getLane();
  if (Index && Index->getType()->isInt() &&
      (Index->getLane() < -Count || Index->getLane() >= Count))
    Ctx.Diags.error(Select.getLoc(),
                    "index " + Twine(static_cast<int>(Index->getLane())) +
                        " is out of range for " +
                        Mark->getItems()[0]->getText());
}

void slx::foldStaticBranches(PassContext &P) {
  ConstantAnalysis Constants = analyzeConstants(P.M);
  uint64_t Folded = 0;
  P.M.getBody().rewrite([&](Operation &Op) {
    if (Op.isExit())
      eraseAfter(Op, P.Ctx);
    if (Op.is(Opcode::Select))
      checkIndex(Op, Constants, P.Ctx);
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
