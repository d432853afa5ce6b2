// Replaces variables by the values that they hold. A branch or a loop gains a
// result for each variable that it sets. `forward-stores` takes only the
// variables that need no such result, and those that hold text, which no target
// can store.

#include "ControlFlow.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;

namespace {
class Promoter {
public:
  Promoter(PassContext &P, function_ref<bool(Value *)> IsChosen)
      : P(P), Ctx(P.Ctx), IsChosen(IsChosen) {}
  void promote(Operation &Function);

private:
  void survey(Region &Body);
  void store(Operation &Store);
  void promoteAcross(Operation &Op, ArrayRef<Value *> Variables);
  void promoteIn(Region &Body);

  PassContext &P;
  Context &Ctx;
  function_ref<bool(Value *)> IsChosen;
  /// What each chosen variable holds at the operation being visited.
  llvm::MapVector<Value *, Value *> Current;
  /// The outer variables that each branch or loop sets.
  DenseMap<Operation *, llvm::SmallSetVector<Value *, 4>> Changed;
  /// How many elements stores have copied.
  uint64_t Copied = 0;
};
} // namespace

void Promoter::survey(Region &Body) {
  Current.clear();
  Changed.clear();
  Body.walk([&](Operation &Op) {
    if (Op.is(Opcode::Var) && IsChosen(Op.getResult()))
      Current[Op.getResult()] = nullptr;
    Value *Variable = Op.is(Opcode::Store) ? Op.getOperand(0) : nullptr;
    if (!Variable || !Current.contains(Variable))
      return;
    for (Region *Inside = Op.getParent();
         Inside != Variable->getRegion() &&
         Changed[Inside->getParent()].insert(Variable);)
      Inside = Inside->getParent()->getParent();
  });
}

/// A variable never leaves an input unset, and it names what it holds.
static Value *adopt(Context &Ctx, Value *Variable, Value *Held) {
  if (Held->getName().empty())
    Held->setName(Variable->getName());
  return isNull(Held) ? Ctx.getZero(Held->getType()) : Held;
}

void Promoter::store(Operation &Store) {
  SmallVector<Value *, 4> In = Store.getOperands();
  ArrayRef<Value *> Path = ArrayRef(In).drop_front(2);
  const Limit &Bound = Ctx.Bounds.Operations;
  bool Fitted = Copied <= Bound.Max;
  for (size_t Depth = 0; Depth != Path.size(); ++Depth)
    Copied += getElementType(In[0]->getType(), Path.take_front(Depth))
                  ->getNumElements();
  if (Fitted && Bound.check(Copied, Ctx.Diags, Store.getLoc()))
    Current[In[0]] =
        adopt(Ctx, In[0],
              Builder(Ctx, Store).setElement(Current[In[0]], Path, In[1]));
  Store.erase();
}

/// Threads \p Variables through the branch or the loop \p Op.
void Promoter::promoteAcross(Operation &Op, ArrayRef<Value *> Variables) {
  bool IsLoop = Op.is(Opcode::Loop) || Op.is(Opcode::While);
  SmallVector<Value *> Before;
  for (Value *Variable : Variables)
    Before.push_back(Current[Variable]);
  for (auto [Index, Nested] : llvm::enumerate(Op.getRegions())) {
    for (auto [Variable, Initial] : llvm::zip_equal(Variables, Before))
      Current[Variable] = IsLoop ? Nested->addArgument(Ctx, Initial->getType(),
                                                       Variable->getName())
                                 : Initial;
    promoteIn(*Nested);
    if (Op.is(Opcode::While) && Index == 0)
      continue;
    SmallVector<Value *, 4> Yielded = Nested->getYield().getOperands();
    for (Value *Variable : Variables)
      Yielded.push_back(Current[Variable]);
    Nested->getYield().reshape(Ctx, Yielded, {});
  }

  SmallVector<Value *, 4> Operands = Op.getOperands();
  if (IsLoop)
    Operands.append(Before);
  SmallVector<const Type *, 2> Types = Op.getResultTypes();
  for (Value *Variable : Variables)
    Types.push_back(Variable->getType());
  Op.reshape(Ctx, Operands, Types, [&](Operation &Heir) {
    for (auto [Old, New] : llvm::zip(Op.getResults(), Heir.getResults()))
      Old.replaceAllUsesWith(&New);
    for (auto [Variable, New] : llvm::zip_equal(
             Variables, Heir.getResults().take_back(Variables.size())))
      Current[Variable] = adopt(Ctx, Variable, &New);
  });
}

void Promoter::promoteIn(Region &Body) {
  for (Operation &Op : llvm::make_early_inc_range(Body)) {
    if (Op.is(Opcode::Var) && Current.contains(Op.getResult())) {
      Current[Op.getResult()] = adopt(Ctx, Op.getResult(), Op.getOperand(0));
    } else if (Op.is(Opcode::Store) && Current.contains(Op.getOperand(0))) {
      store(Op);
    } else if (Op.is(Opcode::Load) && Current.contains(Op.getOperand(0))) {
      Builder B(Ctx, Op);
      Value *Part = Current[Op.getOperand(0)];
      for (unsigned I = 1; I != Op.getNumOperands(); ++I)
        Part = B.getElement(Part, Op.getOperand(I));
      Op.replaceWith(Part);
    } else if (auto Found = Changed.find(&Op); Found != Changed.end()) {
      promoteAcross(Op, Found->second.getArrayRef());
    } else {
      for (Region *Nested : Op.getRegions())
        promoteIn(*Nested);
    }
  }
}

void Promoter::promote(Operation &Function) {
  survey(Function.getRegion());
  // No jump can leave an operation that has results.
  if (!Changed.empty()) {
    removeExits(Function, Ctx);
    survey(Function.getRegion());
  }
  if (Current.empty())
    return;
  promoteIn(Function.getRegion());
  for (auto [Variable, Held] : Current)
    Variable->getDefiningOp()->erase();
  P.count("variables promoted", Current.size());
}

static void promoteChosen(PassContext &P,
                          function_ref<bool(Value *)> IsChosen) {
  Promoter Variables(P, IsChosen);
  for (Operation &Function : P.M.getBody())
    Variables.promote(Function);
}

void slx::promoteVariables(PassContext &P) {
  promoteChosen(P, [](Value *) { return true; });
}

void slx::forwardStores(PassContext &P) {
  promoteChosen(P, [](Value *Variable) {
    // An element is better read and written in place than copied.
    for (Use *U = Variable->getFirstUse(); U; U = U->getNext()) {
      Operation &User = *U->getUser();
      if (User.is(Opcode::Store) && (User.getNumOperands() > 2 ||
                                     User.getParent() != Variable->getRegion()))
        return Variable->getType()->isText();
    }
    return true;
  });
}
