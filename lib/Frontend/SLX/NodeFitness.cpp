#include "NodeFitness.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;
using namespace slx::mxsl;

/// Marks the arguments of \p Body that \p Roots may depend on.
static llvm::SmallBitVector findArguments(Region &Body,
                                          llvm::SetVector<Value *> &Roots) {
  llvm::SmallBitVector Reached(Body.getArguments().size());
  for (size_t Next = 0; Next != Roots.size(); ++Next) {
    Value *V = Roots[Next];
    if (isa<Constant>(V))
      continue;
    Operation *Op = V->getDefiningOp();
    if (!Op && V->getRegion() == &Body) {
      Reached.set(V->getIndex());
      continue;
    }
    // A loop's own variable depends on its bounds, which are roots already.
    if (!Op && V->getIndex() == 0)
      continue;
    Op = Op ? Op : V->getRegion()->getParent();
    for (Value *Operand : Op->getOperands())
      Roots.insert(Operand);
    for (Region *Nested : Op->getRegions())
      for (Value *Operand : Nested->getYield().getOperands())
        Roots.insert(Operand);
  }
  return Reached;
}

bool mxsl::lacksNodeFor(const Value *V, const NodeLibrary &Library) {
  const Operation *Op = V->getDefiningOp();
  return V->getType()->isBool() && Op && !Op->is(Opcode::Node) &&
         Library.lookup("not").empty();
}

const char *NodeFitness::judge(Operation &Function) {
  Region &Body = Function.getRegion();
  Needs Own;
  llvm::SetVector<Value *> Bounds;
  Body.walk([&](Operation &Op) {
    if (Op.is(Opcode::Loop)) {
      for (unsigned Index : {0, 1, 2})
        Bounds.insert(Op.getOperand(Index));
    } else if (Op.is(Opcode::Convert) && Op.getType()->isText()) {
      // No node turns a string into a file name.
      Bounds.insert(Op.getOperand(0));
    } else if (Op.is(Opcode::Call)) {
      const Needs &Callee = Known[Op.getName()];
      Own.Caller |= Callee.Caller;
      for (int Index : Callee.Constants.set_bits())
        Bounds.insert(Op.getOperand(Index));
    } else if (Op.is(Opcode::Output)) {
      Own.Caller |= !isConsumed(Op.getOperand(0));
    } else if (Op.is(Opcode::NodeSet) || Op.is(Opcode::NodeGet)) {
      Own.Caller |= !Op.getOperand(0)->getDefiningOp();
    }
  });
  Own.Constants = findArguments(Body, Bounds);
  Known[Function.getName()] = Own;

  if (Own.Caller)
    return "it makes or changes a shader that it does not return";
  if (Own.Constants.any())
    return "it makes a loop's bound or a file name from its inputs";
  return Body.getYield().getNumOperands() ? nullptr : "it gives no value";
}
