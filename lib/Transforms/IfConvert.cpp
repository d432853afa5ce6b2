// Replaces `if` and `switch` by code that runs every arm and then selects among
// the values, for targets that have no branches.

#include "ControlFlow.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

/// Whether running \p Arm when it is not taken does no harm.
static bool checkSpeculation(Operation &Branch, Region &Arm, Context &Ctx) {
  for (Operation &Op : Arm) {
    if (Op.is(Opcode::Output))
      Ctx.Diags.error(
          Op.getLoc(),
          "cannot make a result of the program under a run-time condition");
    else if (Op.is(Opcode::NodeSet) && Op.getOperand(0)->getRegion() != &Arm)
      Ctx.Diags.error(Op.getLoc(), "cannot set the input '" + Op.getName() +
                                       "' under a run-time condition");
    else
      continue;
    Ctx.Diags.note(Branch.getLoc(), "the condition is here");
    return false;
  }
  return true;
}

/// A branch around text stays, to be a branch of the host language, and so does
/// one around a store or a jump.
static bool mustStay(Operation &Branch) {
  return Branch.get(attr::Dynamic) ||
         llvm::any_of(Branch.getRegions(), [](Region *Arm) {
           return llvm::any_of(*Arm, [](Operation &Op) {
             return Op.is(Opcode::TextWrite) || Op.is(Opcode::Store) ||
                    Op.isExit() || !Op.getRegions().empty();
           });
         });
}

Value *slx::selectArm(Builder &B, Value *Selector, ArrayRef<Value *> Cases) {
  if (llvm::all_equal(Cases))
    return Cases.front();
  if (Selector->getType()->isBool())
    return B.make(Opcode::Select, {Selector, Cases[0], Cases[1]});

  SmallVector<Value *, 8> Operands{Selector};
  llvm::append_range(Operands, Cases.drop_back());
  Value *Chosen = B.make(Opcode::Choose, Operands);
  Context &Ctx = B.getContext();
  if (Cases.back() == Ctx.getZero(Chosen->getType()))
    return Chosen;
  Value *Count =
      Ctx.getSplat(Selector->getType(), static_cast<double>(Cases.size() - 1));
  return B.make(Opcode::Select,
                {B.make(Opcode::Ge, {Selector, Count}), Cases.back(), Chosen});
}

static void convert(Operation &Branch, Context &Ctx) {
  for (Region *Arm : Branch.getRegions()) {
    if (!checkSpeculation(Branch, *Arm, Ctx))
      return;
    Arm->hoistBefore(Branch);
  }
  Builder B(Ctx, Branch);
  SmallVector<Value *, 4> Results;
  for (Value &Result : Branch.getResults()) {
    SmallVector<Value *, 4> Cases;
    for (Region *Arm : Branch.getRegions()) {
      // An input cannot be unset only some of the time.
      Value *Case = Arm->getYield().getOperand(Result.getIndex());
      Cases.push_back(isNull(Case) ? Ctx.getZero(Case->getType()) : Case);
    }
    Results.push_back(selectArm(B, Branch.getOperand(0), Cases));
  }
  Branch.replaceWith(Results);
}

void slx::convertBranches(PassContext &P) {
  uint64_t Converted = 0;
  P.M.getBody().walk([&](Operation &Op) {
    if ((Op.is(Opcode::If) || Op.is(Opcode::Switch)) && !mustStay(Op)) {
      convert(Op, P.Ctx);
      ++Converted;
    }
  });
  P.count("branches converted", Converted);
}
