#include "slx/IR/Evaluator.h"
#include "EvaluateText.h"
#include "slx/IR/Operation.h"
#include <cfloat>
#include <cmath>

using namespace slx;

namespace {
using Constants = ArrayRef<Constant *>;
using Lanes = SmallVector<double, 4>;
} // namespace

static constexpr float Undefined = NAN;

/// Transcendental functions go through binary64, so that the rounded result
/// does not depend on the host's maths library.
static float narrow(double Wide) { return static_cast<float>(Wide); }

static float computeLane(Opcode Code, ArrayRef<float> In) {
  float X = In[0];
  double Wide = X;
  switch (Code) {
  case Opcode::Add:
    return X + In[1];
  case Opcode::Sub:
    return X - In[1];
  case Opcode::Mul:
    return X * In[1];
  case Opcode::Div:
    return X / In[1];
  case Opcode::Mod:
    return X - In[1] * std::floor(X / In[1]);
  case Opcode::Pow:
    return X == 0 && In[1] <= 0 ? Undefined : narrow(std::pow(Wide, In[1]));
  case Opcode::Min:
    return std::min(X, In[1]);
  case Opcode::Max:
    return std::max(X, In[1]);
  case Opcode::Abs:
    return std::fabs(X);
  case Opcode::Sign:
    return X == 0 ? 0 : std::copysign(1.0F, X);
  case Opcode::Floor:
    return std::floor(X);
  case Opcode::Ceil:
    return std::ceil(X);
  case Opcode::Round: // Halves go to the even neighbour.
    return X - std::remainder(X, 1.0F);
  case Opcode::Fract:
    return X - std::floor(X);
  case Opcode::Sqrt:
    return std::sqrt(X);
  case Opcode::Exp:
    return narrow(std::exp(Wide));
  case Opcode::Log:
    return narrow(std::log(Wide));
  case Opcode::Sin:
    return narrow(std::sin(Wide));
  case Opcode::Cos:
    return narrow(std::cos(Wide));
  case Opcode::Tan:
    return narrow(std::tan(Wide));
  case Opcode::Asin:
    return narrow(std::asin(Wide));
  case Opcode::Acos:
    return narrow(std::acos(Wide));
  case Opcode::Atan2:
    return X == 0 && In[1] == 0 ? Undefined : narrow(std::atan2(Wide, In[1]));
  case Opcode::Clamp:
    return std::min(std::max(X, In[1]), In[2]);
  case Opcode::Mix:
    return X * (1 - In[2]) + In[1] * In[2];
  case Opcode::Smoothstep: {
    if (In[1] >= In[2])
      return Undefined;
    float T = std::clamp((X - In[1]) / (In[2] - In[1]), 0.0F, 1.0F);
    return T * T * (3 - 2 * T);
  }
  case Opcode::Remap:
    return In[3] + (X - In[1]) * (In[4] - In[3]) / (In[2] - In[1]);
  case Opcode::Trunc:
    return std::trunc(X);
  case Opcode::Exp2:
    return narrow(std::exp2(Wide));
  case Opcode::Log2:
    return narrow(std::log2(Wide));
  case Opcode::Rsqrt:
    return narrow(1 / std::sqrt(Wide));
  case Opcode::Atan:
    return narrow(std::atan(Wide));
  case Opcode::Step:
    return In[1] >= X ? 1 : 0;
  case Opcode::Rem:
    return X - In[1] * std::trunc(X / In[1]);
  default:
    llvm_unreachable("not a lane-wise operation");
  }
}

static Lanes computeLaneWise(Opcode Code, Constants In, const Type *Ty) {
  Lanes Result;
  for (unsigned Lane = 0; Lane != Ty->getLanes(); ++Lane) {
    SmallVector<float, 5> Numbers;
    for (const Constant *Operand : In)
      Numbers.push_back(narrow(Operand->getLane(Lane)));
    Result.push_back(computeLane(Code, Numbers));
  }
  return Result;
}

/// Integers wrap around at 32 bits.
static double computeInteger(Opcode Code, Constants In) {
  auto A = static_cast<int64_t>(In[0]->getLane());
  auto B = static_cast<int64_t>(In[1]->getLane());
  auto Wrap = [](int64_t N) { return static_cast<int32_t>(N); };
  switch (Code) {
  case Opcode::Add:
    return Wrap(A + B);
  case Opcode::Sub:
    return Wrap(A - B);
  case Opcode::Mul:
    return Wrap(A * B);
  case Opcode::BitAnd:
    return Wrap(A & B);
  case Opcode::BitOr:
    return Wrap(A | B);
  case Opcode::BitXor:
    return Wrap(A ^ B);
  case Opcode::ShiftLeft:
  case Opcode::ShiftRight:
    if (B < 0 || B > 31)
      return Undefined;
    return Wrap(Code == Opcode::ShiftLeft ? A << B : A >> B);
  default:
    break;
  }
  if (B == 0)
    return Undefined;
  bool Floors = Code == Opcode::FloorDiv || Code == Opcode::Mod;
  int64_t Quotient = A / B - (Floors && A % B != 0 && (A < 0) != (B < 0));
  bool Divides = Code == Opcode::FloorDiv || Code == Opcode::TruncDiv;
  return Wrap(Divides ? Quotient : A - B * Quotient);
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
