// Takes control flow out of SSA form, and leaves the variables that a person
// would have declared.

#include "Function.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::shader;

SmallVector<Operation *, 4> shader::findDestinations(Operation &Op) {
  SmallVector<Operation *, 4> Destinations(Op.getResults().size());
  llvm::SmallDenseSet<Value *> Written;
  for (auto Next = std::next(Op.getIterator());; ++Next) {
    bool Stores = Next->is(Opcode::Store);
    if (!Stores && !Next->is(Opcode::Var))
      return Destinations;
    Value *Result = Next->getOperand(Stores);
    if (Result->getDefiningOp() != &Op)
      return Destinations;
    bool IsFree = !Stores || (Written.insert(Next->getOperand(0)).second &&
                              Next->getNumOperands() == 2 && !Next->get(Lanes));
    if (!Stores)
      Written.insert(Next->getResult());
    if (IsFree && Result->hasOneUse())
      Destinations[Result->getIndex()] = &*Next;
  }
}

Value *shader::replaceByLoad(Builder &B, Value *V, Value *Variable) {
  Value *Loaded = B.load(Variable);
  V->replaceAllUsesWith(Loaded);
  Loaded->setName({});
  return Loaded;
}

Value *shader::receive(Context &Ctx, Operation &Op, Value &Result,
                       Operation *Destination, Value *Initial, StringRef Hint) {
  if (Destination && Destination->is(Opcode::Store)) {
    Value *Variable = Destination->getOperand(0);
    Destination->erase();
    return Variable;
  }
  Builder B(Ctx, Op);
  Value *Variable =
      B.variable(Initial ? Initial : Ctx.getNull(Result.getType()),
                 Result.getName().empty() ? Hint : Result.getName());
  if (!Initial)
    Variable->getDefiningOp()->set(Ctx, Unset, Ctx.getBool(true));
  if (Destination) {
    Variable->setName({});
    Destination->replaceWith(Variable);
    return Variable;
  }
  B.insertBefore(*std::next(Op.getIterator()));
  replaceByLoad(B, &Result, Variable);
  return Variable;
}

/// Stores what \p Arm yields, but for the arguments that it hands on unchanged.
static void storeYielded(Context &Ctx, Region &Arm,
                         ArrayRef<Value *> Variables) {
  Builder B(Ctx, Arm.getYield());
  ArrayRef<Value *> Arguments = Arm.getArguments();
  for (auto [Index, Variable] : llvm::enumerate(Variables))
    if (Value *Yielded = Arm.getYield().getOperand(Index);
        Arguments.empty() || Arguments[Index] != Yielded)
      B.store(Variable, Yielded);
  replaceOperands(Ctx, Arm.getYield(), {});
}

static void convertToCases(Context &Ctx, Operation &Switch) {
  Builder B(Ctx, Switch);
  Value *Selector = Switch.getOperand(0);
  const Type *Ty = Selector->getType();
  auto Last = static_cast<int32_t>(Switch.getRegions().size() - 1);
  Selector = B.create(Opcode::Clamp,
                      {Selector, Ctx.getZero(Ty), Ctx.getSplat(Ty, Last)}, Ty)
                 ->getResult();
  Selector = B.convert(Selector, Type::getInt());

  SmallVector<Region *> Arms;
  SmallVector<Constant *> Labels;
  for (Region *Old : Switch.getRegions()) {
    auto Case = static_cast<int32_t>(Arms.size());
    Labels.push_back(Ctx.getList(Case == Last ? Ctx.getNull(Type::getInt())
                                              : Ctx.getInt(Case)));
    Builder Inner(Ctx, *Arms.emplace_back(Ctx.createRegion()));
    Old->hoistBefore(*Inner.create(Opcode::Break, {}, {}));
    Inner.yield({});
  }
  B.create(Opcode::Cases, Selector, {},
           Ctx.getDictionary({{attr::Labels, Ctx.getList(Labels)}}), Arms);
  Switch.erase();
}

static void demoteBranch(Context &Ctx, Operation &Op) {
  SmallVector<Value *, 4> Variables;
  for (auto [Result, Destination] :
       llvm::zip(Op.getResults(), findDestinations(Op)))
    Variables.push_back(
        receive(Ctx, Op, Result, Destination, nullptr, "chosen"));
  for (Region *Arm : Op.getRegions())
    storeYielded(Ctx, *Arm, Variables);
  if (Op.is(Opcode::Switch))
    convertToCases(Ctx, Op);
  else
    Op.reshape(Ctx, Op.getOperands(), {});
}

static void demoteWhile(Context &Ctx, Operation &Op) {
  SmallVector<Value *, 4> Variables;
  for (auto [Result, Initial, Argument] : llvm::zip(
           Op.getResults(), Op.getOperands(), Op.getRegion(1).getArguments()))
    Variables.push_back(
        receive(Ctx, Op, Result, nullptr, Initial, Argument->getName()));
  for (Region *Part : Op.getRegions()) {
    if (Part != &Op.getRegion(0))
      storeYielded(Ctx, *Part, Variables);
    Builder B(Ctx, *Part->begin());
    for (auto [Argument, Variable] : llvm::zip(Part->getArguments(), Variables))
      replaceByLoad(B, Argument, Variable);
    Part->removeArguments([](Value *) { return true; });
  }
  Op.reshape(Ctx, {}, {});
}

void shader::demoteValues(Context &Ctx, Region &Body) {
  // Outer ones go first, so that inner ones find their destinations.
  SmallVector<Operation *> Carriers;
  Body.rewrite([&](Operation &Op) {
    if (Op.is(Opcode::Switch) || ((Op.is(Opcode::If) || Op.is(Opcode::While)) &&
                                  !Op.getResults().empty()))
      Carriers.push_back(&Op);
    return true;
  });
  for (Operation *Op : Carriers)
    (Op->is(Opcode::While) ? demoteWhile : demoteBranch)(Ctx, *Op);
}

/// Moves each declaration down to a `store` that comes before all other uses.
static void sinkDeclarations(Context &Ctx, Region &Body) {
  llvm::DenseSet<Value *> Untouched;
  SmallVector<Operation *> FirstStores;
  Body.walk([&](Operation &Op) {
    // A copy of an argument may become an `inout` parameter.
    if (Op.is(Opcode::Var) &&
        Op.getOperand(0)->getKind() != Value::ArgumentKind)
      Untouched.insert(Op.getResult());
    if ((Op.is(Opcode::Load) || Op.is(Opcode::Store)) &&
        Untouched.erase(Op.getOperand(0)) && Op.is(Opcode::Store) &&
        Op.getNumOperands() == 2 &&
        Op.getParent() == Op.getOperand(0)->getRegion())
      FirstStores.push_back(&Op);
  });
  for (Operation *Store : FirstStores) {
    Operation &Variable = *Store->getOperand(0)->getDefiningOp();
    Variable.moveBefore(*Store);
    Variable.setOperand(0, Store->getOperand(1));
    Variable.set(Ctx, Unset, nullptr);
    Store->erase();
  }
}

/// Whether \p Variable only repeats its initial value, under no better name.
static bool isNeedlessCopy(Operation &Variable) {
  Value *Initial = Variable.getOperand(0);
  StringRef Name = Variable.getResult()->getName();
  const Operation *Read = match(Initial, Opcode::Input);
  return (Name.empty() || Name == Initial->getName() ||

          (Read && Name == Read->getName())) &&
         !isWritten(Variable.getResult());
}

static void forward(Context &Ctx, Operation &Variable) {
  while (Use *First = Variable.getResult()->getFirstUse()) {
    Operation &Load = *First->getUser();
    Builder B(Ctx, Load);
    Value *Part = Variable.getOperand(0);
    for (unsigned Index = 1; Index != Load.getNumOperands(); ++Index)
      Part = B.getElement(Part, Load.getOperand(Index));
    Load.replaceWith(Part);
  }
  Variable.erase();
}

void shader::tidyVariables(Context &Ctx, Region &Body) {
  sinkDeclarations(Ctx, Body);
  for (Operation *Variable : findAll(Body, Opcode::Var))
    if (isNeedlessCopy(*Variable))
      forward(Ctx, *Variable);
}
