#include "slx/IR/Evaluator.h"
#include "EvaluateText.h"
#include "slx/IR/Arithmetic.h"
#include "slx/IR/Operation.h"
#include <cfloat>
#include <cmath>

using namespace slx;
using namespace slx::arithmetic;

namespace {
using Constants = ArrayRef<Constant *>;
using Lanes = SmallVector<double, 4>;
} // namespace

static Lanes computeLaneWise(Opcode Code, Constants In, const Type *Ty) {
  Lanes Result;
  for (unsigned Lane = 0; Lane != Ty->getLanes(); ++Lane) {
    SmallVector<float, 5> Numbers;
    for (const Constant *Operand : In)
      Numbers.push_back(narrow(Operand->getLane(Lane)));
    Result.push_back(computeLane(Code, Numbers.data()));
  }
  return Result;
}

static double computeInteger(Opcode Code, Constants In) {
  auto A = static_cast<int32_t>(In[0]->getLane());
  auto B = static_cast<int32_t>(In[1]->getLane());
  if (!isDefined(Code, B))
    return Undefined;
  return arithmetic::computeInteger(Code, A, B);
}

static Lanes computeGeometry(Opcode Code, Constants In) {
  unsigned Count = In[0]->getType()->getLanes();
  auto A = [&](unsigned Lane) { return narrow(In[0]->getLane(Lane)); };
  auto B = [&](unsigned Lane) { return narrow(In.back()->getLane(Lane)); };
  if (Code == Opcode::Cross)
    return {A(1) * B(2) - A(2) * B(1), A(2) * B(0) - A(0) * B(2),
            A(0) * B(1) - A(1) * B(0)};

  float Sum = 0;
  for (unsigned I = 0; I != Count; ++I)
    Sum +=
        Code == Opcode::Distance ? (A(I) - B(I)) * (A(I) - B(I)) : A(I) * B(I);
  if (getInfo(Code).Rule == TypeRule::Measure)
    return {Code == Opcode::Dot ? Sum : std::sqrt(Sum)};
  Lanes Result;
  for (unsigned I = 0; I != Count; ++I)
    Result.push_back(Code == Opcode::Reflect ? A(I) - 2 * Sum * B(I)
                                             : A(I) / std::sqrt(Sum));
  return Result;
}

static bool computeTruth(Opcode Code, Constants In) {
  double A = In[0]->getLane();
  double B = In.back()->getLane();
  bool Equal = A == B && In[0]->getText() == In.back()->getText();
  switch (Code) {
  case Opcode::Eq:
    return Equal;
  case Opcode::Ne:
  case Opcode::Xor:
    return !Equal;
  case Opcode::Gt:
    return A > B;
  case Opcode::Ge:
    return A >= B;
  case Opcode::And:
    return A != 0 && B != 0;
  case Opcode::Or:
    return A != 0 || B != 0;
  case Opcode::Not:
    return A == 0;
  default:
    llvm_unreachable("not a comparison or a logical operation");
  }
}

static Lanes computeConversion(const Constant *From, const Type *Ty) {
  double First = From->getLane();
  if (Ty->isBool())
    return {First != 0 ? 1.0 : 0.0};
  if (Ty->isInt())
    return {First >= INT32_MIN && First <= INT32_MAX ? std::trunc(First)
                                                     : Undefined};
  // A missing third lane is 0 and a missing fourth is 1, as for a position.
  unsigned Present = From->getType()->getLanes();
  Lanes Result;
  for (unsigned Lane = 0; Lane != Ty->getLanes(); ++Lane)
    Result.push_back(Present == 1 || Lane < Present ? From->getLane(Lane)
                                                    : Lane == 3);
  return Result;
}

static Lanes compute(Opcode Code, Constants In, const Type *Ty) {
  switch (getInfo(Code).Rule) {
  case TypeRule::LaneWise:
  case TypeRule::Arithmetic:
  case TypeRule::Integer:
    return Ty->isInt() ? Lanes{computeInteger(Code, In)}
                       : computeLaneWise(Code, In, Ty);
  case TypeRule::Measure:
  case TypeRule::Direction:
    return computeGeometry(Code, In);
  case TypeRule::Equality:
  case TypeRule::Order:
  case TypeRule::Logic:
    return {computeTruth(Code, In) ? 1.0 : 0.0};
  case TypeRule::Convert:
    return computeConversion(In[0], Ty);
  case TypeRule::Construct: {
    Lanes Result;
    for (const Constant *Part : In)
      for (unsigned Lane = 0; Lane != Part->getType()->getLanes(); ++Lane)
        Result.push_back(Part->getLane(Lane));
    return Result;
  }
  case TypeRule::Extract: {
    double Index = In[1]->getLane();
    if (Index < 0 || Index >= In[0]->getType()->getNumElements())
      return {Undefined};
    Lanes Result;
    for (unsigned Lane = 0; Lane != Ty->getLanes(); ++Lane)
      Result.push_back(
          In[0]->getLane(static_cast<unsigned>(Index) * Ty->getLanes() + Lane));
    return Result;
  }
  default:
    llvm_unreachable("not a numeric operation");
  }
}

Constant *slx::evaluate(Context &Ctx, Opcode Code, ArrayRef<Value *> Operands,
                        const Type *Ty) {
  SmallVector<Constant *, 5> In;
  for (Value *Operand : Operands)
    if (!In.emplace_back(dyn_cast<Constant>(Operand)))
      return nullptr;

  if (Code == Opcode::Select)
    return In[0]->getLane() != 0 ? In[1] : In[2];
  if (Code == Opcode::Choose)
    return chooseAmong(Ctx, In[0]->getLane(), ArrayRef(In).drop_front(), Ty);
  // The only constant aggregate is null.
  if (Code == Opcode::Extract && In[0]->getType()->isAggregate())
    return Ctx.getZero(Ty);
  if (Ty->isAggregate())
    return nullptr;
  if (Ty->isText())
    return evaluateText(Ctx, Code, In, Ty);
  Lanes Result = compute(Code, In, Ty);
  if (!llvm::all_of(Result, [](double Lane) { return std::isfinite(Lane); }))
    return nullptr;
  return Ctx.getNumbers(Ty, Result);
}

unsigned slx::pickCase(double Selector, unsigned Cases) {
  return static_cast<unsigned>(std::clamp<double>(Selector, 0, Cases));
}

Region &slx::pickRegion(Operation &Branch, const Constant &Selector) {
  if (Branch.is(Opcode::If))
    return Branch.getRegion(Selector.getLane() != 0 ? 0 : 1);
  return Branch.getRegion(
      pickCase(Selector.getLane(), Branch.getRegions().size() - 1));
}

double LoopRange::countTurns() const {
  // The bounds were rounded to binary32, so 0.0:0.1:1.0 misses its end by a
  // hair. The slack is that rounding error, measured in steps.
  double Slack =
      4 * FLT_EPSILON * (std::fabs(Start) + std::fabs(End)) / std::fabs(Step);
  double Steps = (End - Start) / Step + (IsInteger ? 0 : std::min(Slack, 0.25));
  return std::max(0.0, std::floor(Steps) + 1);
}

bool slx::checkElementIndex(const Type *Ty, const Constant &Index,
                            SourceRange Loc, DiagnosticEngine &Diags) {
  if (Index.getLane() >= 0 && Index.getLane() < Ty->getNumElements())
    return true;
  Diags.error(Loc, "index " + Twine(static_cast<int>(Index.getLane())) +
                       " is out of range for '" + Ty->getName() + "'");
  return false;
}
