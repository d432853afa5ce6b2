// Comparisons, logic and choices. A conditional node holds its own comparison,
// so a bool seldom needs a node. Where 1.38 would need one, a float that is 0
// or 1 stands in for it.

#include "NodeLowering.h"

using namespace slx;

/// The comparison of numbers or bools that gives \p V, or null.
static Operation *matchComparison(const Value *V) {
  for (Opcode Code : {Opcode::Gt, Opcode::Ge, Opcode::Eq, Opcode::Ne})
    if (Operation *Op = match(V, Code))
      return Op->getOperand(0)->getType()->isScalar() ? Op : nullptr;
  return nullptr;
}

static bool isComputed(const Value *V) {
  return V->getDefiningOp() && V->getDefiningOp()->isCore();
}

/// Whether \p V is only ever a result, so that another type does no harm.
static bool isOnlyOutput(const Value *V) {
  for (Use *U = V->getFirstUse(); U; U = U->getNext())
    if (!U->getUser()->is(Opcode::Output) || U->getUser()->get(attr::Port))
      return false;
  return true;
}

/// The conversion follows the condition, so that all its users can share it.
Value *NodeLowering::getTruth(Value *Condition) {
  if (!isComputed(Condition))
    return toFloat(Condition);
  Value *&Truth = Truths[Condition];
  if (!Truth || !Truth->getDefiningOp()->getParent()) {
    Builder After(Ctx, *std::next(Condition->getDefiningOp()->getIterator()));
    Truth = After.at(B.getLoc()).convert(Condition, Type::getFloat());
  }
  return Truth;
}

/// Lowers any operation that gives a bool.
Value *NodeLowering::lowerLogic(Operation &Op, ArrayRef<Value *> In) {
  Opcode Code = Op.getOpcode();
  const Type *Bool = Op.getType();
  if (!HasLogic || In[0]->getType()->isText()) {
    if (Constant *Known = Constants.evaluate(Op.getResult()))
      return Known;
    if (Op.isUnused())
      return Ctx.getBool(false);
    if (In[0]->getType()->isText())
      return fail("cannot compare text at run time");
    if (isOnlyOutput(Op.getResult()))
      return toFloat(B.make(Code, In, Bool));
    return fail("has no node that computes a 'bool'; use version 1.39");
  }
  if (Code == Opcode::Ne)
    return B.make(Opcode::Not, B.make(Opcode::Eq, In));
  if (Code == Opcode::Select)
    return B.make(Opcode::Or,
                  {B.make(Opcode::And, {In[0], In[1]}),
                   B.make(Opcode::And, {B.make(Opcode::Not, In[0]), In[2]})});
  if (Value *Node = tryNode(getCategory(Code), Bool, In))
    return Node;
  assert(Code == Opcode::Convert && "the library has all other logic");
  return In[0]->getType() == Bool
             ? In[0]
             : B.make(Opcode::Ne, {In[0], Ctx.getZero(In[0]->getType())});
}

Value *NodeLowering::lowerFromBool(Value *X, const Type *Ty) {
  Operation *Op = X->getDefiningOp();
  bool IsFused = isComputed(X) && !HasLogic;
  if (Operation *Test = matchComparison(X);
      Test && (HasLogic || !Test->getOperand(0)->getType()->isBool()))
    return lowerSelect(X, Ctx.getSplat(Ty, 1), Ctx.getZero(Ty));
  if (Value *Node = IsFused ? nullptr : tryNode("convert", Ty, X))
    return Node;
  if (!Ty->isFloat())
    return B.convert(getTruth(X), Ty);
  absorb(X);
  if (Constant *Known = Constants.evaluate(X))
    return toFloat(Known);

  SmallVector<Value *, 4> In = Op->getOperands();
  if (Op->is(Opcode::Convert))
    return B.make(Opcode::Select,
                  {B.make(Opcode::Eq, {In[0], Ctx.getZero(In[0]->getType())}),
                   Ctx.getFloat(0), Ctx.getFloat(1)});
  if (In[0]->getType()->isText())
    return fail("cannot compare text at run time");
  bool IsChoice = Op->is(Opcode::Select) || Op->is(Opcode::Choose);
  for (Value *&Operand : llvm::drop_begin(In, IsChoice))
    Operand = Operand->getType()->isBool() ? getTruth(Operand) : Operand;
  switch (Op->getOpcode()) {
  case Opcode::Select:
  case Opcode::Choose:
    return B.make(Op->getOpcode(), In);
  case Opcode::And:
    return B.make(Opcode::Mul, In);
  case Opcode::Or:
    return B.make(Opcode::Max, In);
  case Opcode::Not:
    return B.make(Opcode::Sub, {Ctx.getFloat(1), In[0]});
  default:
    return toFloat(
        B.make(Op->is(Opcode::Xor) ? Opcode::Ne : Op->getOpcode(), In));
  }
}

/// Selects by the operands of \p Test instead of its result, if that pays.
Value *NodeLowering::fuseCondition(Operation &Test, Value *X, Value *Y) {
  SmallVector<Value *, 4> In = Test.getOperands();
  for (Value *&Operand : In)
    if (isNull(Operand))
      Operand = Ctx.getZero(Operand->getType());
  auto Select = [&](Value *Condition, Value *Then, Value *Else) {
    return B.make(Opcode::Select, {Condition, Then, Else});
  };
  // Splitting a shared test would repeat it for each user.
  bool IsPrivate = Test.getResult()->hasOneUse();
  if (Test.is(Opcode::Not))
    return Select(In[0], Y, X);
  if (Test.is(Opcode::And) && IsPrivate)
    return Select(In[0], Select(In[1], X, Y), Y);
  if (Test.is(Opcode::Or) && IsPrivate)
    return Select(In[0], X, Select(In[1], X, Y));
  if (Test.is(Opcode::Convert) && !In[0]->getType()->isBool())
    return Select(B.make(Opcode::Eq, {In[0], Ctx.getZero(In[0]->getType())}), Y,
                  X);
  if (!matchComparison(Test.getResult()) ||
      (!HasLogic && In[0]->getType()->isBool()))
    return nullptr;
  if (Test.is(Opcode::Ne))
    return tryNode("ifequal", X->getType(), {In[0], In[1], Y, X});
  return tryNode(getCategory(Test.getOpcode()), X->getType(),
                 {In[0], In[1], X, Y});
}

Value *NodeLowering::lowerSelect(Value *Condition, Value *X, Value *Y) {
  const Type *Ty = X->getType();
  const Type *Float = Type::getFloat();
  if (!findNode("ifequal", Ty, {Float, Float, Ty, Ty})) {
    if (const Constant *Known = Constants.evaluate(Condition))
      return Known->getLane() != 0 ? X : Y;
    if (Ty->isInt())
      return wholeToInteger(
          B.make(Opcode::Select, {Condition, toFloat(X), toFloat(Y)}));
    if (findNode("mix", Ty, {Ty, Ty, Float}))
      return tryNode("mix", Ty, {X, Y, getTruth(Condition)});
    return fail("cannot choose between values of type '" + Ty->getName() +
                "' at run time");
  }

  absorb(Condition);
  if (isComputed(Condition) && !Condition->getDefiningOp()->isPinned())
    if (Value *Fused = fuseCondition(*Condition->getDefiningOp(), X, Y))
      return Fused;
  if (isComputed(Condition) && !HasLogic)
    return tryNode("ifgreater", Ty,
                   {getTruth(Condition), Ctx.getFloat(0.5), X, Y});
  return tryNode("ifequal", Ty, {Condition, Ctx.getBool(true), X, Y});
}

Value *NodeLowering::lowerChoose(Value *Selector, ArrayRef<Value *> Cases) {
  const Type *Ty = Cases[0]->getType();
  const Type *Number = Selector->getType();
  auto IsBelow = [&](size_t Count) {
    return B.make(Opcode::Gt,
                  {Ctx.getSplat(Number, static_cast<double>(Count)), Selector});
  };
  const NodeDef *Def = Library.match("switch", Ty, {"which"}, Selector);
  if (!Def || Ty->isMatrix()) {
    Value *Rest = Ctx.getZero(Ty);
    for (size_t Count = Cases.size(); Count; --Count)
      Rest = B.make(Opcode::Select, {IsBelow(Count), Cases[Count - 1], Rest});
    return Rest;
  }

  size_t Width = Def->Inputs.size() - 1;
  if (Cases.size() <= Width) {
    auto Names =
        llvm::map_to_vector<11>(Def->Inputs.take_front(Cases.size()),
                                [](const Port &Input) { return Input.Name; });
    SmallVector<Value *, 11> In(Cases);
    Names.push_back("which");
    In.push_back(Selector);
    return B.node("switch", Ty, Names, In);
  }
  // Halving keeps the depth of a long list logarithmic.
  size_t Split = llvm::alignTo(Cases.size() / 2, Width);
  auto Choose = [&](Value *Which, ArrayRef<Value *> Among) {
    SmallVector<Value *, 11> In{Which};
    llvm::append_range(In, Among);
    return B.make(Opcode::Choose, In);
  };
  Value *Beyond =
      B.make(Opcode::Sub,
             {toFloat(Selector), Ctx.getFloat(static_cast<double>(Split))});
  return B.make(Opcode::Select,
                {IsBelow(Split), Choose(Selector, Cases.take_front(Split)),
                 Choose(Beyond, Cases.drop_front(Split))});
}
