// SPIR-V declares all variables at the top of a function. Left there, each
// temporary of a loop would be carried from turn to turn.

#include "Reader.h"

using namespace slx;

void spirv_in::narrowScopes(Region &Body) {
  // The first access to each variable, while all others are in its region.
  DenseMap<Value *, Operation *> Starts;
  SmallVector<Operation *> Variables;
  Body.rewrite([&](Operation &Op) {
    if (Op.is(Opcode::Var))
      Variables.push_back(&Op);
    if (!Op.is(Opcode::Load) && !Op.is(Opcode::Store))
      return true;
    auto [Start, IsNew] = Starts.try_emplace(Op.getOperand(0), &Op);
    // Only a store of the whole makes what it held before unreachable.
    if (IsNew ? !Op.is(Opcode::Store) || Op.getNumOperands() != 2
              : Start->second &&
                    !Start->second->getParent()->contains(Op.getParent()))
      Start->second = nullptr;
    return true;
  });
  for (Operation *Variable : Variables)
    if (Operation *Start = Starts.lookup(Variable->getResult())) {
      Variable->moveBefore(*Start);
      Variable->setOperand(0, Start->getOperand(1));
      Start->erase();
    } else if (Variable->isUnused()) {
      Variable->erase();
    }
}
