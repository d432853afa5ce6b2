// Identities of comparisons, logic and choices.

#include "Simplifier.h"
#include "slx/IR/Evaluator.h"

using namespace slx;

Value *Simplifier::simplifyLogic(Opcode Code, ArrayRef<Value *> In) {
  if (Code == Opcode::Not) {
    if (Operation *Not = match(In[0], Opcode::Not))
      return Not->getOperand(0);
    using enum Opcode;
    for (auto [Test, Opposite] : {std::pair{Gt, Ge}, {Ge, Gt}, {Ne, Eq}})
      if (Operation *Op = matchPrivate(In[0], Test))
        return build(Opposite, {Op->getOperand(1), Op->getOperand(0)});
    return nullptr;
  }

  Value *X = In[0];
  Value *Y = In[1];
  if (X == Y)
    return Code == Opcode::And || Code == Opcode::Or
               ? X
               : Ctx.getBool(Code == Opcode::Eq || Code == Opcode::Ge);
  if (isa<Constant>(X))
    std::swap(X, Y);
  if (!X->getType()->isBool() || !isa<Constant>(Y))
    return nullptr;
  bool Truth = isConstant(Y, 1);
  if (Code == Opcode::And || Code == Opcode::Or)
    return Truth == (Code == Opcode::And) ? X : Y;
  return Truth == (Code == Opcode::Eq) ? X : build(Opcode::Not, X);
}

Value *Simplifier::simplifySelect(Value *Condition, Value *X, Value *Y) {
  if (X == Y || isa<Constant>(Condition))
    return isConstant(Condition, 0) ? Y : X;
  if (Operation *Not = match(Condition, Opcode::Not))
    return build(Opcode::Select, {Not->getOperand(0), Y, X});
  if (Operation *Same = match(X, Opcode::Select);
      Same && Same->getOperand(0) == Condition)
    return build(Opcode::Select, {Condition, Same->getOperand(1), Y});
  if (Operation *Same = match(Y, Opcode::Select);
      Same && Same->getOperand(0) == Condition)
    return build(Opcode::Select, {Condition, X, Same->getOperand(2)});
  if (!X->getType()->isBool())
    return nullptr;
  if (isConstant(X, 1))
    return build(Opcode::Or, {Condition, Y});
  if (isConstant(Y, 0))
    return build(Opcode::And, {Condition, X});
  if (isConstant(X, 0))
    return build(Opcode::And, {build(Opcode::Not, Condition), Y});
  return nullptr;
}

Value *Simplifier::simplifyChoose(ArrayRef<Value *> In) {
  if (const auto *Selector = dyn_cast<Constant>(In[0]))
    return chooseAmong(Ctx, Selector->getLane(), In.drop_front(),
                       In[1]->getType());
  // A choice floors its selector anyway.
  if (Operation *Floor = match(In[0], Opcode::Floor)) {
    SmallVector<Value *, 8> Operands(In);
    Operands[0] = Floor->getOperand(0);
    return build(Opcode::Choose, Operands);
  }
  return nullptr;
}
