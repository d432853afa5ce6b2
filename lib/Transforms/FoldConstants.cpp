// Replaces each core operation on constants by its value, as the evaluator
// gives it. One whose result is undefined or not finite stays.

#include "slx/IR/Evaluator.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

void slx::foldConstants(PassContext &P) {
  uint64_t Folded = 0;
  P.M.getBody().walk([&](Operation &Op) {
    if (!Op.isCore() || Op.isPinned())
      return;
    if (Value *Result =
            evaluate(P.Ctx, Op.getOpcode(), Op.getOperands(), Op.getType())) {
      Op.replaceWith(Result);
      ++Folded;
    }
  });
  P.count("operations folded", Folded);
}
