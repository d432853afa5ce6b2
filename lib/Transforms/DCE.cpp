// Erases operations whose results are unused and that have no effect, then the
// functions that nothing calls. Going backwards, a dead user is gone before its
// operands are looked at, so one sweep finds everything.

#include "slx/Transforms/Passes.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;

namespace {
class DeadCodeEliminator {
public:
  explicit DeadCodeEliminator(Module &M) : Functions(M.getFunctions()) {}
  bool sweep(Region &Body);

  DenseMap<StringRef, Operation *> Functions;
  llvm::SetVector<Operation *> Live;
  uint64_t Erased = 0;

private:
  bool hasEffect(Operation &Op);
  bool mayCallsHaveEffects();
  unsigned &countLoads(Value *Variable);

  std::optional<bool> CallsHaveEffects;
  DenseMap<Value *, unsigned> Loads;
};
} // namespace

/// Whether any function that can be called does more than give results.
bool DeadCodeEliminator::mayCallsHaveEffects() {
  if (!CallsHaveEffects)
    CallsHaveEffects = llvm::any_of(Functions, [](const auto &Named) {
      Operation &Function = *Named.second;
      return !Function.get(attr::Entry) &&
             !Function.getRegion().rewrite([](Operation &Op) {
               return Op.hasTrait(Pure) ||
                      (Op.getOpcode() < Opcode::Node && !Op.is(Opcode::Output));
             });
    });
  return *CallsHaveEffects;
}

unsigned &DeadCodeEliminator::countLoads(Value *Variable) {
  auto [Count, IsNew] = Loads.try_emplace(Variable);
  for (Use *U = Variable->getFirstUse(); IsNew && U; U = U->getNext())
    Count->second += U->getUser()->is(Opcode::Load);
  return Count->second;
}

/// Sweeps the regions of \p Op on the way.
bool DeadCodeEliminator::hasEffect(Operation &Op) {
  bool Inside = false;
  for (Region *Nested : Op.getRegions())
    Inside |= sweep(*Nested);
  switch (Op.getOpcode()) {
  case Opcode::If:
  case Opcode::Switch:
  case Opcode::Loop:
  case Opcode::While:
  case Opcode::Cases:
    return Inside;
  case Opcode::Var:
  case Opcode::Load:
    return false;
  case Opcode::Store:
    return countLoads(Op.getOperand(0));
  case Opcode::Call: // A function that is never inlined is a node.
    return (!Functions[Op.getName()]->get(attr::NoInline) ||
            Op.get(attr::Inline)) &&
           mayCallsHaveEffects();
  default:
    return !Op.hasTrait(Pure);
  }
}

/// Returns whether an operation with an effect remains.
bool DeadCodeEliminator::sweep(Region &Body) {
  bool HasEffect = false;
  for (Operation &Op :
       llvm::make_early_inc_range(llvm::drop_begin(llvm::reverse(Body)))) {
    Op.prefetchNeighbors(/*Backwards=*/true);
    if (hasEffect(Op)) {
      HasEffect = true;
    } else if (Op.isUnused()) {
      if (Op.is(Opcode::Load))
        --countLoads(Op.getOperand(0));
      Op.erase();
      ++Erased;
      continue;
    }
    if (Op.is(Opcode::Call))
      Live.insert(Functions[Op.getName()]);
  }
  return HasEffect;
}

void slx::eliminateDeadCode(PassContext &P) {
  DeadCodeEliminator DCE(P.M);
  for (Operation &Function : P.M.getBody())
    if (Function.get(attr::Entry) || Function.get(attr::Export))
      DCE.Live.insert(&Function);
  // The list grows as calls are found.
  for (size_t Next = 0; Next != DCE.Live.size(); ++Next)
    DCE.sweep(DCE.Live[Next]->getRegion());
  for (Operation &Function : llvm::make_early_inc_range(P.M.getBody()))
    if (!DCE.Live.contains(&Function))
      Function.erase();
  P.count("operations erased", DCE.Erased);
}
