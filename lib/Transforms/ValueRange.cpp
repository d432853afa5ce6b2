#include "ValueRange.h"

using namespace slx;

static ValueRange getBound(bool IsMax, ValueRange A, ValueRange B) {
  if (IsMax)
    return {std::max(A.Low, B.Low), std::max(A.High, B.High)};
  return {std::min(A.Low, B.Low), std::min(A.High, B.High)};
}

/// The range of `Condition ? X : Y`, which may be their least or their
/// greatest.
static ValueRange findChoice(Value *Condition, Value *X, Value *Y,
                             ConstantAnalysis &Constants, unsigned Depth) {
  ValueRange A = findRange(X, Constants, Depth);
  ValueRange B = findRange(Y, Constants, Depth);
  for (Opcode Order : {Opcode::Gt, Opcode::Ge})
    if (Operation *Test = match(Condition, Order))
      for (bool IsMax : {true, false})
        if (Test->getOperand(!IsMax) == X && Test->getOperand(IsMax) == Y)
          return getBound(IsMax, A, B);
  return {std::min(A.Low, B.Low), std::max(A.High, B.High)};
}

ValueRange slx::findRange(Value *V, ConstantAnalysis &Constants,
                          unsigned Depth) {
  if (const Constant *Known = Constants.evaluate(V))
    return {Known->getLane(), Known->getLane()};
  Operation *Op = V->getDefiningOp();
  if (!Op || !Depth-- || !V->getType()->isScalar())
    return {};
  auto Operand = [&](unsigned Index) {
    return findRange(Op->getOperand(Index), Constants, Depth);
  };
  auto Yielded = [&](unsigned Arm) {
    return Op->getRegion(Arm).getYield().getOperand(V->getIndex());
  };
  switch (Op->getOpcode()) {
  case Opcode::Min:
  case Opcode::Max:
    return getBound(Op->is(Opcode::Max), Operand(0), Operand(1));
  case Opcode::Clamp:
    return getBound(false, getBound(true, Operand(0), Operand(1)), Operand(2));
  case Opcode::Select:
    return findChoice(Op->getOperand(0), Op->getOperand(1), Op->getOperand(2),
                      Constants, Depth);
  case Opcode::If:
    return findChoice(Op->getOperand(0), Yielded(0), Yielded(1), Constants,
                      Depth);
  case Opcode::Convert:
  case Opcode::Floor:
  case Opcode::Ceil:
  case Opcode::Round: {
    ValueRange Exact = V->getType()->isBool() ? ValueRange{0, 1} : Operand(0);
    return {std::floor(Exact.Low), std::ceil(Exact.High)};
  }
  default:
    return {};
  }
}
