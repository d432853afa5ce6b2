// The library of a shading language from sums, products, bounds, `floor`,
// `step`, reciprocals, `rsqrt`, `exp2` and `log2`. The hardware takes 0 times
// infinity for 0, which several of these rely on.

#include "Legalize.h"
#include "slx/PICA/Program.h"
#include <functional>
#include <numbers>

using namespace slx;
using namespace slx::pica;
using std::numbers::pi;

namespace {
/// A value, with operators that build the operations on it.
struct Term {
  std::reference_wrapper<Builder> Into;
  Value *V;

  Term of(Value *Other) const { return {Into, Other}; }
  Term of(double Number) const {
    return of(Into.get().getContext().getFloat(Number));
  }
  Term apply(Opcode Code) const { return of(Into.get().make(Code, V)); }
  Term apply(Opcode Code, Term Y) const {
    return of(Into.get().make(Code, {V, Y.V}));
  }
  Term apply(Opcode Code, double Y) const { return apply(Code, of(Y)); }

  Term operator+(auto Y) const { return apply(Opcode::Add, Y); }
  Term operator-(auto Y) const { return apply(Opcode::Sub, Y); }
  Term operator*(auto Y) const { return apply(Opcode::Mul, Y); }
  Term operator/(auto Y) const { return apply(Opcode::Div, Y); }
  Term operator-() const { return of(0.0) - *this; }
  /// 1 in the lanes where this is at least \p Edge, else 0.
  Term reaches(Term Edge) const { return Edge.apply(Opcode::Step, *this); }
  Term floor() const { return apply(Opcode::Floor); }
  Term abs() const { return apply(Opcode::Max, -*this); }
  Term min(auto Y) const { return apply(Opcode::Min, Y); }
  Term max(auto Y) const { return apply(Opcode::Max, Y); }
  /// The lanes turned by \p Places, as in `.yzx`.
  Term rotate(unsigned Places) const {
    return of(Into.get().make(Opcode::Construct,
                              {Into.get().extract(V, Places % 3),
                               Into.get().extract(V, (Places + 1) % 3),
                               Into.get().extract(V, (Places + 2) % 3)},
                              V->getType()));
  }
};
} // namespace

/// `x * (a + b x^2 + ...)`.
static Term getOddPolynomial(Term X, ArrayRef<double> Coefficients) {
  Term Square = X * X;
  Term Sum = X.of(Coefficients.back());
  for (double Coefficient : llvm::reverse(Coefficients.drop_back()))
    Sum = Sum * Square + Coefficient;
  return Sum * X;
}

/// The sine of \p X plus \p Phase turns. The polynomial is off by 2.6e-4 at
/// most.
static Term getSine(Term X, double Phase) {
  Term Turns = X * (0.5 / pi) + (Phase + 0.5);
  return getOddPolynomial(Turns - Turns.floor() - 0.5,
                          {6.2786353, -41.093726, 77.930299, -56.086257});
}

/// The polynomial, for the first eighth of a turn, is off by 8.2e-5 at most.
static Term getAngle(Term Y, Term X) {
  Term Up = Y.abs();
  Term Across = X.abs();
  Term Angle = getOddPolynomial(Up.min(Across) / Up.max(Across),
                                {0.9992138, -0.3211748, 0.1462641, -0.0389862});
  // Each step mirrors it about an axis, or not: |axis - angle| against |angle|.
  Angle = (Angle - (X.of(1.0) - Across.reaches(Up)) * (pi / 2)).abs();
  if (!isa<Constant>(X.V) || !isConstant(X.V, 1))
    Angle = (Angle - (X.of(1.0) - X.reaches(X.of(0.0))) * pi).abs();
  return Angle * (Y.reaches(Y.of(0.0)) * 2.0 - 1.0);
}

/// Rounds away from zero, so that `floor(6 / 3)` is not `floor(1.99998)`.
static Value *getReciprocal(Context &Ctx, const Constant &Divisor) {
  SmallVector<double, 4> Lanes;
  for (double Lane : Divisor.getNumbers()) {
    auto Exact = static_cast<float>(1 / Lane);
    uint32_t Bits = toFloat24(Exact);
    if (!std::isfinite(Lanes.emplace_back(
            fromFloat24(Bits + (fromFloat24(Bits) != Exact)))))
      return nullptr;
  }
  return Lanes.empty() ? nullptr : Ctx.getNumbers(Divisor.getType(), Lanes);
}

static Value *expandDivision(Term X, Term Y) {
  Builder &B = X.Into;
  const auto *Divisor = dyn_cast<Constant>(Y.V);
  if (Value *Factor =
          Divisor ? getReciprocal(B.getContext(), *Divisor) : nullptr)
    return (X * X.of(Factor)).V;
  if (Operation *Root = match(Y.V, Opcode::Sqrt))
    return (X * X.of(Root->getOperand(0)).apply(Opcode::Rsqrt)).V;
  if (Operation *Length = match(Y.V, Opcode::Length))
    return (X * X.of(B.make(Opcode::Dot,
                            {Length->getOperand(0), Length->getOperand(0)}))
                    .apply(Opcode::Rsqrt))
        .V;
  return isConstant(X.V, 1) ? nullptr : (X * (X.of(1.0) / Y)).V;
}

static Term expandPower(Term X, Term Y) {
  if (X.V->getType()->getLanes() >= Y.V->getType()->getLanes()) {
    for (int Exponent = 1; Exponent <= 4; ++Exponent)
      if (isConstant(Y.V, Exponent)) {
        Term Square = X * X;
        return Exponent == 1   ? X
               : Exponent == 2 ? Square
                               : Square * (Exponent == 3 ? X : Square);
      }
    if (isConstant(Y.V, 0.5))
      return X.apply(Opcode::Sqrt);
  }
  return (X.apply(Opcode::Log2) * Y).apply(Opcode::Exp2);
}

/// Half a unit keeps a quotient away from the whole numbers, as `rcp` is not
/// exact.
static Value *expandInteger(Builder &B, Opcode Code, ArrayRef<Value *> In) {
  if (Code == Opcode::Rem)
    return B.decompose(Code, In);
  if (Code == Opcode::Mod)
    return B.make(
        Opcode::Sub,
        {In[0], B.make(Opcode::Mul, {B.make(Opcode::FloorDiv, In), In[1]})});
  if (Code != Opcode::TruncDiv && Code != Opcode::FloorDiv)
    return nullptr;
  Term X{B, B.convert(In[0], Type::getFloat())};
  Term Y{B, B.convert(In[1], Type::getFloat())};
  Term Half = (Code == Opcode::TruncDiv ? X : Y).reaches(X.of(0.0)) - 0.5;
  Term Quotient = (X + Half) / Y;
  return B.convert((Code == Opcode::TruncDiv ? Quotient : Quotient.floor()).V,
                   Type::getInt());
}

/// Whether \p V has no fraction, if only as the expansion of `trunc`.
static bool isWhole(Value *V) {
  // Beyond the range of an int, the conversion of a constant does not fold.
  if (const auto *Known = dyn_cast<Constant>(V))
    return std::trunc(Known->getLane()) == Known->getLane();
  Operation *Max = match(V, Opcode::Max);
  Operation *Min = Max ? match(Max->getOperand(1), Opcode::Min) : nullptr;
  return isWholeNumber(V) || match(V, Opcode::Trunc) ||
         (Min && isWholeNumber(Max->getOperand(0)) &&
          isWholeNumber(Min->getOperand(0)) &&
          isConstant(Min->getOperand(1), 0));
}

static Value *expandConversion(Builder &B, Value *V, const Type *Ty) {
  if (Ty->isBool() && !V->getType()->isBool())
    return B.make(Opcode::Ne, {V, B.getContext().getZero(V->getType())});
  if (Ty->isInt() && V->getType()->isFloat() && !isWhole(V))
    return B.convert(B.make(Opcode::Trunc, V), Ty);
  return nullptr;
}

static Value *expandExtract(Builder &B, Value *Whole, Value *Index) {
  const auto *Known = dyn_cast<Constant>(Index);
  unsigned Count = Whole->getType()->getNumElements();
  if (Known)
    return Known->getLane() >= 0 && Known->getLane() < Count
               ? nullptr
               : B.getContext().getZero(Whole->getType()->getElement());
  SmallVector<Value *> In{Index};
  for (unsigned I = 0; I != Count; ++I)
    In.push_back(
        B.getElement(Whole, B.getContext().getInt(static_cast<int32_t>(I))));
  return B.make(Opcode::Choose, In);
}

static std::optional<Term> expandNumeric(Opcode Code, ArrayRef<Term> In) {
  using enum Opcode;
  Term X = In[0];
  Term Y = In[In.size() > 1];
  switch (Code) {
  case Abs:
    return X.abs();
  case Sign:
    return X.reaches(X.of(0.0)) - X.of(0.0).reaches(X);
  case Ceil:
    return -(-X).floor();
  case Trunc:
    return X.floor().max(X.apply(Ceil).min(0.0));
  case Round: { // A half that went up to an odd number comes down again.
    Term Up = (X + 0.5).floor();
    return Up - (Up - X).reaches(X.of(0.5)) * (Up - (Up * 0.5).floor() * 2.0);
  }
  case Fract:
    return X - X.floor();
  case Mod:
    return X - (X / Y).floor() * Y;
  case Rem:
    return X - (X / Y).apply(Trunc) * Y;
  case Clamp:
    return X.max(Y).min(In[2]);
  case Mix:
    return X + (Y - X) * In[2];
  case Smoothstep: {
    Term T = ((X - Y) / (In[2] - Y)).max(0.0).min(1.0);
    return T * T * (X.of(3.0) - (T + T));
  }
  case Remap:
    return In[3] + (X - Y) * ((In[4] - In[3]) / (In[2] - Y));
  case Sqrt:
    return X * X.apply(Rsqrt);
  case Pow:
    return expandPower(X, Y);
  case Exp:
    return (X * std::numbers::log2e).apply(Exp2);
  case Log:
    return X.apply(Log2) * std::numbers::ln2;
  case Sin:
  case Cos:
    return getSine(X, Code == Cos ? 0.25 : 0);
  case Tan:
    return X.apply(Sin) / X.apply(Cos);
  case Atan:
    return getAngle(X, X.of(1.0));
  case Atan2:
    return getAngle(X, Y);
  case Asin:
  case Acos: {
    Term Other = ((X.of(1.0) - X) * (X + 1.0)).apply(Sqrt);
    return Code == Asin ? getAngle(X, Other) : getAngle(Other, X);
  }
  case Length:
    return X.apply(Dot, X).apply(Sqrt);
  case Distance:
    return (X - Y).apply(Length);
  case Normalize:
    return X * X.apply(Dot, X).apply(Rsqrt);
  case Cross:
    return X.rotate(1) * Y.rotate(2) - X.rotate(2) * Y.rotate(1);
  case Reflect: {
    Term Along = X.apply(Dot, Y);
    return X - Y * (Along + Along);
  }
  default:
    return std::nullopt;
  }
}

Value *pica::expandFunction(Builder &B, Operation &Op) {
  SmallVector<Value *, 4> In = Op.getOperands();
  const Type *Ty = Op.getType();
  if (Op.is(Opcode::Convert))
    return expandConversion(B, In[0], Ty);
  if (Op.is(Opcode::Extract))
    return In[0]->getType()->isAggregate() ? nullptr
                                           : expandExtract(B, In[0], In[1]);
  if (Ty->isInt())
    return expandInteger(B, Op.getOpcode(), In);
  SmallVector<Term, 5> Terms;
  for (Value *Operand : In)
    Terms.push_back({B, Operand});
  if (Op.is(Opcode::Div))
    return expandDivision(Terms[0], Terms[1]);
  std::optional<Term> Result = expandNumeric(Op.getOpcode(), Terms);
  return Result ? B.convert(Result->V, Ty) : nullptr;
}
