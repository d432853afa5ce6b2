// Follows a fact through logic and selects.

#include "Facts.h"

using namespace slx;

Value *Facts::resolve(Value *V) const {
  for (;;) {
    if (Constant *Fact = Known.lookup(V))
      return Fact;
    Operation *Select = match(V, Opcode::Select);
    Constant *Fact = Select ? Known.lookup(Select->getOperand(0)) : nullptr;
    if (!Fact)
      return V;
    V = Select->getOperand(Fact->getLane() != 0 ? 1 : 2);
  }
}

bool Facts::assume(Value *Condition, bool Truth) {
  SmallVector<std::pair<Value *, bool>> Worklist{{Condition, Truth}};
  while (!Worklist.empty()) {
    std::tie(Condition, Truth) = Worklist.pop_back_val();
    Condition = resolve(Condition);
    if (isa<Constant>(Condition)) {
      if (isConstant(Condition, 1) != Truth)
        return false;
      continue;
    }
    Known[Order.emplace_back(Condition)] = Ctx.getBool(Truth);
    if (Operation *Not = match(Condition, Opcode::Not))
      Worklist.emplace_back(Not->getOperand(0), !Truth);
    else if (Operation *Both =
                 match(Condition, Truth ? Opcode::And : Opcode::Or))
      Worklist.append(
          {{Both->getOperand(0), Truth}, {Both->getOperand(1), Truth}});
    else if (Operation *Select = match(Condition, Opcode::Select))
      for (unsigned Arm : {1, 2})
        if (isConstant(resolve(Select->getOperand(Arm)), !Truth))
          Worklist.append({{Select->getOperand(3 - Arm), Truth},
                           {Select->getOperand(0), Arm == 2}});
  }
  return true;
}
