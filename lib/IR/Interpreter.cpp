#include "slx/IR/Interpreter.h"
#include "slx/IR/Evaluator.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;

namespace {
/// How the running of some code ended.
enum class Flow : uint8_t { Next, Break, Continue, Return, Error };

/// No function is active twice, so each value has one slot.
class Interpreter {
public:
  Interpreter(Module &M, Environment Outside, uint64_t MaxSteps)
      : Ctx(M.getContext()), Functions(M.getFunctions()), Outside(Outside),
        MaxSteps(MaxSteps) {}
  Flow call(Operation &Function, SourceRange From, ConstantValues &Values);

private:
  Flow fail(SourceRange At, const Twine &Problem) {
    Ctx.Diags.error(At, Problem);
    return Flow::Error;
  }
  Constant *getElement(Constant *Whole, const Type *Ty, Constant *Index);
  Constant *setElement(Constant *Whole, const Type *Ty,
                       ArrayRef<Constant *> Path, Constant *Part);
  Constant *build(const Type *Ty, ArrayRef<Constant *> Parts);
  Constant *compute(Operation &Op, ArrayRef<Constant *> In);

  // Each takes the operands in Values, and leaves the results there.
  Flow skip(Operation &Op, ConstantValues &Values);
  Flow runCases(Operation &Cases, ConstantValues &Values);
  Flow giveUp(Operation &Op) {
    return fail(Op.getLoc(), "gave up after " + Twine(MaxSteps) +
                                 " operations; --max-steps raises the limit");
  }
  Flow runLoop(Operation &Loop, ConstantValues &Values);
  Flow runWhile(Operation &Loop, ConstantValues &Values);
  Flow run(Operation &Op, ConstantValues &Values);
  Flow run(Region &Body, ConstantValues &Values);

  Context &Ctx;
  DenseMap<StringRef, Operation *> Functions;
  Environment Outside;
  uint64_t MaxSteps, Steps = 0;
  /// The number of regions being run.
  unsigned Depth = 0;
  DenseMap<Value *, Constant *> Slots;
  llvm::DenseSet<Operation *> Active;
};
} // namespace

static const Type *getElementType(const Type *Ty, const Constant *Index) {
  return Ty->getElement(
      Ty->getFields().empty() ? 0 : static_cast<unsigned>(Index->getLane()));
}

static bool isInRange(const Type *Ty, const Constant *Index) {
  return Index && Index->getLane() >= 0 &&
         Index->getLane() < Ty->getNumElements();
}

Constant *Interpreter::getElement(Constant *Whole, const Type *Ty,
                                  Constant *Index) {
  if (!Whole || !isInRange(Ty, Index))
    return nullptr;
  const Type *Element = getElementType(Ty, Index);
  if (!Ty->isAggregate())
    return evaluate(Ctx, Opcode::Extract, {Whole, Index}, Element);
  auto Position = static_cast<size_t>(Index->getLane());
  Constant *Item = Position < Whole->getItems().size()
                       ? Whole->getItems()[Position]
                       : Ctx.getZero(Element);
  // A list holds an unknown element as a void null.
  return Item == Ctx.getNull(Type::getVoid()) ? nullptr : Item;
}

Constant *Interpreter::build(const Type *Ty, ArrayRef<Constant *> Parts) {
  if (!Ty->isAggregate())
    return llvm::is_contained(Parts, nullptr)
               ? nullptr
               : evaluate(Ctx, Opcode::Construct,
                          SmallVector<Value *, 4>(Parts), Ty);
  ConstantValues Items(Parts);
  std::replace(Items.begin(), Items.end(), static_cast<Constant *>(nullptr),
               Ctx.getNull(Type::getVoid()));
  return Ctx.getList(Items);
}

Constant *Interpreter::setElement(Constant *Whole, const Type *Ty,
                                  ArrayRef<Constant *> Path, Constant *Part) {
  if (Path.empty())
    return Part;
  Steps += Ty->getNumElements() / 8;
  if (!isInRange(Ty, Path[0]) || Steps > MaxSteps)
    return nullptr;
  ConstantValues Parts;
  for (unsigned I = 0; I != Ty->getNumElements(); ++I)
    Parts.push_back(getElement(Whole, Ty, Ctx.getInt(static_cast<int32_t>(I))));
  Constant *&Chosen = Parts[static_cast<size_t>(Path[0]->getLane())];
  Chosen =
      setElement(Chosen, getElementType(Ty, Path[0]), Path.drop_front(), Part);
  return build(Ty, Parts);
}

/// A choice needs only the operand that it takes.
Constant *Interpreter::compute(Operation &Op, ArrayRef<Constant *> In) {
  switch (Op.getOpcode()) {
  case Opcode::Construct:
    return build(Op.getType(), In);
  case Opcode::Extract:
    return getElement(In[0], Op.getOperand(0)->getType(), In[1]);
  case Opcode::Select:
    return !In[0] && In[1] != In[2]
               ? nullptr
               : In[In[0] && In[0]->getLane() != 0 ? 1 : 2];
  case Opcode::Choose:
    return In[0] ? chooseAmong(Ctx, In[0]->getLane(), In.drop_front(),
                               Op.getType())
                 : nullptr;
  case Opcode::And:
  case Opcode::Or:
    if (Constant *Decisive = Ctx.getBool(Op.is(Opcode::Or));
        llvm::is_contained(In, Decisive))
      return Decisive;
    [[fallthrough]];
  default:
    return llvm::is_contained(In, nullptr)
               ? nullptr
               : evaluate(Ctx, Op.getOpcode(), SmallVector<Value *, 4>(In),
                          Op.getType());
  }
}

/// Passes over a branch or a loop that an unknown value steers.
Flow Interpreter::skip(Operation &Op, ConstantValues &Values) {
  Values.clear();
  for (Region *Nested : Op.getRegions())
    if (!Nested->rewrite([](Operation &Inner) {
          return !Inner.isExit() && !Inner.is(Opcode::Store);
        }))
      return fail(Op.getLoc(), "what happens here depends on a value that is "
                               "not finite, or not known");
  return Flow::Next;
}

Flow Interpreter::runCases(Operation &Cases, ConstantValues &Values) {
  ArrayRef<Constant *> Labels = Cases.get(attr::Labels)->getItems();
  auto Find = [&](Constant *Label) {
    return llvm::find_if(Labels, [&](Constant *Own) {
      return llvm::is_contained(Own->getItems(), Label);
    });
  };
  const auto *First =
      Find(Ctx.getSplat(Type::getInt(), Values.pop_back_val()->getLane()));
  if (First == Labels.end())
    First = Find(Ctx.getNull(Type::getInt()));
  for (Region *Arm : Cases.getRegions().drop_front(First - Labels.begin()))
    if (Flow How = run(*Arm, Values); How != Flow::Next)
      return How == Flow::Break ? Flow::Next : How;
  return Flow::Next;
}

Flow Interpreter::runLoop(Operation &Loop, ConstantValues &Values) {
  if (llvm::is_contained(ArrayRef(Values).take_front(3), nullptr))
    return skip(Loop, Values);
  const Type *Ty = Loop.getOperand(0)->getType();
  LoopRange Range{Values[0]->getLane(), Values[1]->getLane(),
                  Values[2]->getLane(), Ty->isInt()};
  if (Range.Step == 0)
    return fail(Loop.getLoc(),
                "the step of this loop is zero, so it would never end");
  // Each turn takes a step at least.
  if (Range.countTurns() > static_cast<double>(MaxSteps))
    return giveUp(Loop);
  Values.erase(Values.begin(), Values.begin() + 3);
  for (uint64_t Turn = 0; static_cast<double>(Turn) < Range.countTurns();
       ++Turn) {
    Values.insert(Values.begin(), Ctx.getSplat(Ty, Range.getValue(Turn)));
    if (run(Loop.getRegion(), Values) == Flow::Error)
      return Flow::Error;
  }
  return Flow::Next;
}

Flow Interpreter::runWhile(Operation &Loop, ConstantValues &Values) {
  for (;;) {
    ConstantValues Test = Values;
    if (run(Loop.getRegion(0), Test) == Flow::Error)
      return Flow::Error;
    if (!Test[0])
      return skip(Loop, Values);
    if (Test[0]->getLane() == 0)
      return Flow::Next;
    for (Region *Part : Loop.getRegions().drop_front())
      if (Flow How = run(*Part, Values);
          How != Flow::Next && How != Flow::Continue)
        return How == Flow::Break ? Flow::Next : How;
  }
}

Flow Interpreter::run(Operation &Op, ConstantValues &Values) {
  switch (Op.getOpcode()) {
  case Opcode::If:
  case Opcode::Switch: {
    Constant *Selector = Values.pop_back_val();
    return Selector ? run(pickRegion(Op, *Selector), Values) : skip(Op, Values);
  }
  case Opcode::Cases:
    return Values[0] ? runCases(Op, Values) : skip(Op, Values);
  case Opcode::Loop:
    return runLoop(Op, Values);
  case Opcode::While:
    return runWhile(Op, Values);
  case Opcode::Call:
    return call(*Functions[Op.getName()], Op.getLoc(), Values);
  case Opcode::Break:
    return Flow::Break;
  case Opcode::Continue:
    return Flow::Continue;
  case Opcode::Return:
    return Flow::Return;
  case Opcode::Yield:
  case Opcode::Var:
    return Flow::Next;
  case Opcode::Load:
    for (const Type *Ty = Op.getOperand(0)->getType();
         Constant * Index : llvm::drop_begin(Values))
      if ((Values[0] = getElement(Values[0], Ty, Index)))
        Ty = getElementType(Ty, Index);
    return Flow::Next;
  case Opcode::Store:
    Slots[Op.getOperand(0)] =
        setElement(Values[0], Op.getOperand(0)->getType(),
                   ArrayRef(Values).drop_front(2), Values[1]);
    return Flow::Next;
  default:
    Values =
        Op.isCore() ? ConstantValues{compute(Op, Values)} : Outside(Op, Values);
    return Flow::Next;
  }
}

Flow Interpreter::run(Region &Body, ConstantValues &Values) {
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  for (auto [Formal, Actual] : llvm::zip_equal(Body.getArguments(), Values))
    Slots[Formal] = Actual;
  for (Operation &Op : Body) {
    if (++Steps > MaxSteps)
      return giveUp(Op);
    Values.clear();
    for (Value *Operand : Op.getOperands())
      Values.push_back(isa<Constant>(Operand) ? cast<Constant>(Operand)
                                              : Slots.lookup(Operand));
    if (Flow How = run(Op, Values); How != Flow::Next)
      return How;
    for (Value &Result : Op.getResults())
      Slots[&Result] = Result.getIndex() < Values.size()
                           ? Values[Result.getIndex()]
                           : nullptr;
  }
  return Flow::Next;
}

Flow Interpreter::call(Operation &Function, SourceRange From,
                       ConstantValues &Values) {
  if (!Active.insert(&Function).second)
    return fail(From, "'" + Function.getName() +
                          "' calls itself; recursion is not possible");
  // Calls may nest more deeply than source may, but the stack has an end.
  if (!Ctx.Bounds.Nesting.check(Depth / 8, Ctx.Diags, From))
    return Flow::Error;
  if (const Constant *Defaults = Function.get(attr::Defaults))
    for (auto [Given, Name] :
         llvm::zip(Values, Function.getTexts(attr::Inputs)))
      if (Constant *Default =
              Given && Given->isNull() ? Defaults->lookup(Name) : nullptr;
          Default && (Default->getType() == Given->getType() ||
                      Given->getType()->isAggregate()))
        Given = Default;
  Flow How = run(Function.getRegion(), Values);
  Active.erase(&Function);
  return How == Flow::Error ? How : Flow::Next;
}

std::optional<ConstantValues> slx::interpret(Module &M, Operation &Function,
                                             ArrayRef<Constant *> Arguments,
                                             Environment Outside,
                                             uint64_t MaxSteps) {
  ConstantValues Values(Arguments);
  if (Interpreter(M, Outside, MaxSteps)
          .call(Function, Function.getLoc(), Values) == Flow::Error)
    return std::nullopt;
  return Values;
}
