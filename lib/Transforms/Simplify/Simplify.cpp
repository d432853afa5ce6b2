// Replaces core operations by fewer or simpler ones. Results stay equal up to
// rounding wherever they were finite; with PassOptions::Reassociate, constants
// also move across sums. Operands are simplified before their users, and what a
// rule builds is simplified as it is built, so one sweep is enough.

#include "Simplifier.h"
#include "slx/IR/Evaluator.h"
#include "slx/Transforms/Passes.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;

/// How deeply rules may call on other rules. It bounds the work per operation.
static constexpr unsigned MaxDepth = 6;

Value *Simplifier::build(Opcode Code, ArrayRef<Value *> In, const Type *Ty) {
  Ty = inferType(Code, In, Ty);
  if (Code == Opcode::Convert && In[0]->getType() == Ty)
    return In[0];
  Value *Simpler = simplify(Code, In, Ty);
  return Simpler ? Simpler : B.make(Code, In, Ty);
}

Value *Simplifier::applyRules(Opcode Code, ArrayRef<Value *> In,
                              const Type *Ty) {
  switch (Code) {
  case Opcode::Select:
    return simplifySelect(In[0], In[1], In[2]);
  case Opcode::Choose:
    return simplifyChoose(In);
  case Opcode::Convert:
    return simplifyConvert(In[0], Ty);
  case Opcode::Construct:
    return simplifyConstruct(In, Ty);
  case Opcode::Extract:
    return simplifyExtract(In[0], In[1]);
  default:
    if (Ty->isBool())
      return simplifyLogic(Code, In);
    if (Value *Narrower = isLaneWise(Code) ? removeSplats(Code, In) : nullptr)
      return Narrower;
    return simplifyArithmetic(Code, In);
  }
}

Value *Simplifier::simplify(Opcode Code, ArrayRef<Value *> In, const Type *Ty) {
  if (Constant *Folded = evaluate(Ctx, Code, In, Ty))
    return Folded;
  // To pass a null on would unset an input, where the operation gives zero.
  if (Depth == MaxDepth || llvm::any_of(In, isNull))
    return nullptr;
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  Value *Simpler = applyRules(Code, In, Ty);
  return Simpler && Simpler->getType() != Ty ? convert(Simpler, Ty) : Simpler;
}

void slx::simplify(PassContext &P) {
  uint64_t Simplified = 0;
  P.M.getBody().walk([&](Operation &Op) {
    if (!Op.isCore() || Op.isPinned())
      return;
    SmallVector<Value *, 4> Operands = Op.getOperands();
    Value *Simpler = Simplifier(P.Ctx, Op, P.Options.Reassociate)
                         .simplify(Op.getOpcode(), Operands, Op.getType());
    if (!Simpler)
      return;
    Op.replaceWith(Simpler);
    // Rules count uses, so what died must go now.
    for (Value *Operand : Operands)
      eraseIfDead(Operand->getDefiningOp());
    ++Simplified;
  });
  P.count("operations simplified", Simplified);
}
