#include "slx/IR/ConstantAnalysis.h"
#include "slx/IR/Evaluator.h"

using namespace slx;

/// The operand or yielded value that a choice with this selector passes on.
static Value *pickValue(Context &Ctx, Value *Result, const Constant &Selector) {
  Operation &Op = *Result->getDefiningOp();
  if (Op.is(Opcode::Select))
    return Op.getOperand(Selector.getLane() != 0 ? 1 : 2);
  if (!Op.is(Opcode::Choose))
    return pickRegion(Op, Selector).getYield().getOperand(Result->getIndex());
  unsigned Case = pickCase(Selector.getLane(), Op.getNumOperands() - 1) + 1;
  return Case < Op.getNumOperands() ? Op.getOperand(Case)
                                    : Ctx.getZero(Op.getType());
}

static bool hasQualifier(const Constant *Attributes) {
  return Attributes && llvm::any_of(Attributes->getEntries(), [](Entry E) {
           return E.Key == "colorspace" || E.Key == "unit" ||
                  hasQualifier(E.Item);
         });
}

bool slx::isQualified(const Operation &Op) {
  return hasQualifier(Op.getAttributes());
}

/// Nothing if \p V is still to be evaluated; null if it is not constant.
std::optional<Constant *> ConstantAnalysis::lookup(Value *V) const {
  if (auto *C = dyn_cast<Constant>(V))
    return C;
  if (auto Found = Known.find(V); Found != Known.end())
    return Found->second;
  if (!V->getDefiningOp())
    return nullptr;
  return std::nullopt;
}

/// Only the arm that is taken needs to be constant.
Value *ConstantAnalysis::stepChoice(Value *V) {
  Value *Needed = V->getDefiningOp()->getOperand(0);
  std::optional<Constant *> Answer = lookup(Needed);
  if (Answer && *Answer) {
    Needed = pickValue(M.getContext(), V, **Answer);
    Answer = lookup(Needed);
  }
  if (Answer && !*Answer && Needed->getType()->isBool() &&
      Needed == V->getDefiningOp()->getOperand(0)) {
    // Nor does the condition, if the arms agree, as in `unknown && false`.
    Context &Ctx = M.getContext();
    Needed = pickValue(Ctx, V, *Ctx.getBool(true));
    std::optional<Constant *> Then = lookup(Needed);
    if (!Then)
      return Needed;
    Needed = pickValue(Ctx, V, *Ctx.getBool(false));
    Answer = *Then ? lookup(Needed) : Then;
    if (Answer && Answer != Then)
      Answer = nullptr;
  }
  if (!Answer)
    return Needed;
  Known[V] = *Answer;
  return nullptr;
}

/// One operand may decide an `and` or an `or`.
Value *ConstantAnalysis::stepJunction(Value *V) {
  Operation &Op = *V->getDefiningOp();
  bool Decisive = Op.is(Opcode::Or);
  Constant *Result = M.getContext().getBool(!Decisive);
  for (Value *Operand : Op.getOperands()) {
    std::optional<Constant *> Answer = lookup(Operand);
    if (!Answer)
      return Operand;
    if (!*Answer) {
      Result = nullptr;
    } else if (((*Answer)->getLane() != 0) == Decisive) {
      Result = M.getContext().getBool(Decisive);
      break;
    }
  }
  Known[V] = Result;
  return nullptr;
}

/// Records the answer for \p V, or returns a value that is needed first.
Value *ConstantAnalysis::step(Value *V) {
  Operation &Op = *V->getDefiningOp();
  if (Op.is(Opcode::If) || Op.is(Opcode::Switch) || Op.is(Opcode::Select) ||
      Op.is(Opcode::Choose))
    return stepChoice(V);
  if (Op.is(Opcode::And) || Op.is(Opcode::Or))
    return stepJunction(V);

  bool IsNode = Op.is(Opcode::Node) && EvaluateNode;
  bool IsAnnotation = Op.is(Opcode::NodeAnnotate);
  SmallVector<Value *, 4> Operands = Op.getOperands();
  bool Evaluable = (Op.isCore() || IsNode || IsAnnotation) && !isQualified(Op);
  for (unsigned I = 0; Evaluable && I != Operands.size(); ++I) {
    std::optional<Constant *> Answer = lookup(Operands[I]);
    if (!Answer)
      return Operands[I];
    Operands[I] = *Answer;
    Evaluable = *Answer;
  }

  Constant *Result = nullptr;
  if (Evaluable && IsNode)
    Result = EvaluateNode(M, V, Operands);
  else if (Evaluable && IsAnnotation)
    Result = cast<Constant>(Operands[0]);
  else if (Evaluable)
    Result =
        slx::evaluate(M.getContext(), Op.getOpcode(), Operands, V->getType());
  Known[V] = Result;
  return nullptr;
}

Constant *ConstantAnalysis::evaluate(Value *V) {
  SmallVector<Value *, 16> Stack{V};
  for (;;) {
    if (std::optional<Constant *> Answer = lookup(Stack.back())) {
      Stack.pop_back();
      if (Stack.empty())
        return *Answer;
    } else if (Value *Needed = step(Stack.back())) {
      Stack.push_back(Needed);
    }
  }
}

Region *ConstantAnalysis::getTakenRegion(Operation &Branch) {
  Constant *Selector = evaluate(Branch.getOperand(0));
  return Selector ? &pickRegion(Branch, *Selector) : nullptr;
}
