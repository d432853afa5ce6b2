// Replaces each loop by one copy of its body per turn. Outer loops go first, so
// that their variables are constants in the bounds of inner ones.

#include "WhileUnroller.h"
#include "slx/IR/Evaluator.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

namespace {
class Unroller {
public:
  explicit Unroller(PassContext &P)
      : P(P), Constants(analyzeConstants(P.M)),
        Total(P.M.getBody().countOperations()) {}
  bool unrollIn(Region &Body);

  uint64_t Unrolled = 0;

private:
  bool unroll(Operation &Loop);
  std::optional<LoopRange> getRange(Operation &Loop);

  PassContext &P;
  ConstantAnalysis Constants;
  uint64_t Total;
};
} // namespace

/// A lower bound on the size of \p Body once it is unrolled. It finds a nest
/// that is too large before any of it is copied.
static double estimateSize(Region &Body) {
  double Size = 0;
  for (Operation &Op : Body) {
    double Turns = 1;
    if (Op.is(Opcode::Loop)) {
      const auto *Start = dyn_cast<Constant>(Op.getOperand(0));
      const auto *Step = dyn_cast<Constant>(Op.getOperand(1));
      const auto *End = dyn_cast<Constant>(Op.getOperand(2));
      if (Start && Step && End && Step->getLane() != 0)
        Turns =
            LoopRange{Start->getLane(), Step->getLane(), End->getLane(), true}
                .countTurns();
    }
    Size += 1;
    for (Region *Nested : Op.getRegions())
      Size += Turns * estimateSize(*Nested);
  }
  return std::min(Size, 1e18);
}

std::optional<LoopRange> Unroller::getRange(Operation &Loop) {
  static constexpr const char *Roles[] = {"start", "step", "end"};
  double Bounds[3];
  for (auto [Index, Role] : llvm::enumerate(Roles)) {
    Value *Bound = Loop.getOperand(Index);
    if (const Constant *Known = Constants.evaluate(Bound)) {
      Bounds[Index] = Known->getLane();
      continue;
    }
    P.Ctx.Diags.error(Loop.getLoc(),
                      Twine("the ") + Role +
                          " of this loop is not known at compile time");
    if (Operation *Source = Bound->getDefiningOp())
      P.Ctx.Diags.note(Source->getLoc(), "it is computed here");
    return std::nullopt;
  }
  if (Bounds[1] != 0)
    return LoopRange{Bounds[0], Bounds[1], Bounds[2],
                     Loop.getOperand(0)->getType()->isInt()};
  P.Ctx.Diags.error(Loop.getLoc(),
                    "the step of this loop is zero, so it would never end");
  return std::nullopt;
}

bool Unroller::unroll(Operation &Loop) {
  std::optional<LoopRange> Range = getRange(Loop);
  if (!Range)
    return false;
  Region &Body = Loop.getRegion();
  double Growth = std::min(Range->countTurns() * estimateSize(Body), 1e18);
  Total -= Body.countOperations();
  if (!P.Ctx.Bounds.Operations.check(Total + static_cast<uint64_t>(Growth),
                                     P.Ctx.Diags, Loop.getLoc()))
    return false;
  auto Turns = static_cast<uint64_t>(Range->countTurns());
  Total += Turns * Body.countOperations();

  // The variable and the carried values, which are the body's arguments.
  SmallVector<Value *, 4> State(llvm::drop_begin(Loop.getOperands(), 2));
  Builder B(P.Ctx, Loop);
  for (uint64_t Turn = 0; Turn != Turns; ++Turn) {
    State[0] = P.Ctx.getSplat(State[0]->getType(), Range->getValue(Turn));
    llvm::copy(B.expand(Body, State, Loop.getLoc().InlinedAt),
               State.begin() + 1);
  }
  Loop.replaceWith(ArrayRef(State).drop_front());
  return true;
}

bool Unroller::unrollIn(Region &Body) {
  return Body.rewrite([&](Operation &Op) {
    Unrolled += Op.is(Opcode::Loop) || Op.is(Opcode::While);
    if (!Op.is(Opcode::While))
      return !Op.is(Opcode::Loop) || unroll(Op);
    bool IsReady = true;
    for (Region *Nested : Op.getRegions())
      IsReady = IsReady && Nested->rewrite([&](Operation &Inner) {
        return !Inner.is(Opcode::Loop) || unroll(Inner);
      });
    if (IsReady)
      unrollWhile(Op, P, Constants, Total);
    return IsReady;
  });
}

void slx::unrollLoops(PassContext &P) {
  Unroller Loops(P);
  Loops.unrollIn(P.M.getBody());
  P.count("loops unrolled", Loops.Unrolled);
}
