#include "StaticEvaluator.h"
#include "slx/IR/Evaluator.h"
#include "slx/NodeLibrary/CoreNodes.h"

using namespace slx;
using namespace slx::mxsl;

static bool isList(const Value *V) {
  return cast<Constant>(V)->getForm() == Constant::List;
}

static bool isUnknown(const Value *V) {
  return isNull(V) && V->getType()->isVoid();
}

static bool isComplete(const Constant *C) {
  return !isUnknown(C) && llvm::all_of(C->getItems(), isComplete);
}

Constant *StaticEvaluator::getElement(const Constant &Whole, size_t Index) {
  ArrayRef<Constant *> Items = Whole.getItems();
  return Index < Items.size() && !isUnknown(Items[Index]) ? Items[Index]
                                                          : nullptr;
}

static bool isInside(const Value *V, const Operation *Loop) {
  for (Operation *Op = V->getRegion()->getParent(); Op && !Op->is(Opcode::Func);
       Op = Op->getParent() ? Op->getParent()->getParent() : nullptr)
    if (Op == Loop)
      return true;
  return false;
}

bool StaticEvaluator::isExhausted(double More) const {
  return static_cast<double>(Known.size() + Activations.size()) + More >
         static_cast<double>(Ctx.Bounds.Operations.Max) / 4;
}

/// The answer for \p Needed. If there is none yet, puts it on the agenda.
std::optional<Constant *> StaticEvaluator::require(Place Needed) {
  if (auto *C = dyn_cast<Constant>(Needed.first))
    return C;
  while (Needed.second && Needed.second->Counter &&
         !isInside(Needed.first, Needed.second->Call))
    Needed.second = Needed.second->Caller;
  if (auto Found = Known.find(Needed); Found != Known.end())
    return Found->second;
  Pending.push_back(Needed);
  return std::nullopt;
}

/// \p Operands are constants, of which any may be unknown.
Constant *StaticEvaluator::apply(Value *Result, ArrayRef<Value *> Operands) {
  Operation &Op = *Result->getDefiningOp();
  if (Op.is(Opcode::Construct) && Result->getType()->isAggregate())
    return Ctx.getList(llvm::to_vector(
        llvm::map_range(Operands, [](Value *V) { return cast<Constant>(V); })));
  if (llvm::any_of(Operands, isUnknown))
    return nullptr;
  if (Op.is(Opcode::Extract) && isList(Operands[0])) {
    double Index = cast<Constant>(Operands[1])->getLane();
    return Index < 0 ? nullptr
                     : getElement(*cast<Constant>(Operands[0]),
                                  static_cast<size_t>(Index));
  }
  if (Op.is(Opcode::NodeAnnotate))
    return cast<Constant>(Operands[0]);
  if (llvm::any_of(Operands, isList))
    return nullptr;
  if (Op.is(Opcode::Node))
    return evaluateNode(M, Result, Operands);
  return slx::evaluate(Ctx, Op.getOpcode(), Operands, Result->getType());
}

std::optional<Constant *> StaticEvaluator::stepChoice(Place At) {
  auto [V, Frame] = At;
  Operation &Op = *V->getDefiningOp();
  std::optional<Constant *> Selector = require({Op.getOperand(0), Frame});
  if (!Selector || !*Selector)
    return Selector;
  return require(
      {Op.is(Opcode::Select)
           ? Op.getOperand((*Selector)->getLane() != 0 ? 1 : 2)
           : pickRegion(Op, **Selector).getYield().getOperand(V->getIndex()),
       Frame});
}

std::optional<Constant *>
StaticEvaluator::requireCarried(Operation &Loop, unsigned Index,
                                const Activation *Last,
                                const Activation *Around) {
  return Last ? require({Loop.getRegion().getYield().getOperand(Index), Last})
              : require({Loop.getOperand(Index + 3), Around});
}

std::optional<Constant *> StaticEvaluator::stepArgument(Place At) {
  auto [V, Frame] = At;
  if (!Frame)
    return nullptr;
  if (Frame->Counter)
    return V->getIndex() ? requireCarried(*Frame->Call, V->getIndex() - 1,
                                          Frame->Previous, Frame->Caller)
                         : Frame->Counter;
  // A null argument stands for the default of a definition.
  std::optional<Constant *> Given =
      require({Frame->Call->getOperand(V->getIndex()), Frame->Caller});
  return Given && *Given && (*Given)->isNull() ? nullptr : Given;
}

std::optional<Constant *> StaticEvaluator::stepLoop(Place At) {
  auto [V, Frame] = At;
  Operation &Loop = *V->getDefiningOp();
  double Bounds[3];
  for (auto [Index, Bound] : llvm::enumerate(Bounds)) {
    std::optional<Constant *> Answer = require({Loop.getOperand(Index), Frame});
    if (!Answer || !*Answer)
      return Answer;
    Bound = (*Answer)->getLane();
  }
  const Type *Ty = Loop.getOperand(0)->getType();
  LoopRange Range{Bounds[0], Bounds[1], Bounds[2], Ty->isInt()};
  const Activation *&Last = Calls[{&Loop, Frame}];
  if (Range.Step == 0 || isExhausted(Last ? 0 : Range.countTurns()))
    return nullptr;
  uint64_t Turns = Last ? 0 : static_cast<uint64_t>(Range.countTurns());
  for (uint64_t Turn = 0; Turn != Turns; ++Turn)
    Last = &Activations.emplace_back(
        Activation{&Loop, Frame, Ctx.getSplat(Ty, Range.getValue(Turn)), Last});
  return requireCarried(Loop, V->getIndex(), Last, Frame);
}

/// The answer for \p At, or nothing if others are needed first.
std::optional<Constant *> StaticEvaluator::step(Place At) {
  auto [V, Frame] = At;
  Operation *Op = V->getDefiningOp();
  if (!Op)
    return stepArgument(At);
  if (Frame && isExhausted(0))
    return nullptr;
  if (Op->is(Opcode::Loop))
    return stepLoop(At);
  if (Op->is(Opcode::If) || Op->is(Opcode::Switch) || Op->is(Opcode::Select))
    return stepChoice(At);
  if (Op->is(Opcode::Call)) {
    Operation *Callee = Bodies.lookup(Op->getName());
    if (!Callee)
      return nullptr;
    const Activation *&Inner = Calls[{Op, Frame}];
    if (!Inner)
      Inner = &Activations.emplace_back(Activation{Op, Frame});
    return require(
        {Callee->getRegion().getYield().getOperand(V->getIndex()), Inner});
  }
  if (isQualified(*Op) ||
      !(Op->isCore() || Op->is(Opcode::Node) || Op->is(Opcode::NodeAnnotate)))
    return nullptr;

  SmallVector<Value *, 4> Operands;
  for (Value *Operand : Op->getOperands())
    if (std::optional<Constant *> Answer = require({Operand, Frame}))
      Operands.push_back(*Answer ? *Answer : Ctx.getNull(Type::getVoid()));
  if (Operands.size() != Op->getNumOperands())
    return std::nullopt;
  return apply(V, Operands);
}

Constant *StaticEvaluator::evaluate(Value *V) {
  if (std::optional<Constant *> Answer = require({V, nullptr}))
    return *Answer;
  while (!Pending.empty()) {
    Place At = Pending.back();
    if (Known.contains(At))
      Pending.pop_back();
    else if (std::optional<Constant *> Answer = step(At))
      Known[At] = *Answer;
  }
  return Known.lookup({V, nullptr});
}

Constant *StaticEvaluator::evaluateFully(Value *V) {
  Constant *Answer = evaluate(V);
  return Answer && isComplete(Answer) ? Answer : nullptr;
}
