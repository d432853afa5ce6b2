// Identities of arithmetic and geometry.

#include "Simplifier.h"
#include "slx/IR/Evaluator.h"
#include <cmath>

using namespace slx;

/// If \p V is `Number - x`, returns x.
static Value *matchSubtractedFrom(double Number, const Value *V) {
  Operation *Sub = match(V, Opcode::Sub);
  return Sub && isConstant(Sub->getOperand(0), Number) ? Sub->getOperand(1)
                                                       : nullptr;
}

static Value *matchNegation(const Value *V) {
  return matchSubtractedFrom(0, V);
}

/// The two orders of the operands of a commutative operation.
static std::array<std::pair<Value *, Value *>, 2> eitherWay(Value *X,
                                                            Value *Y) {
  return {{{X, Y}, {Y, X}}};
}
static auto eitherWay(const Operation &Op) {
  return eitherWay(Op.getOperand(0), Op.getOperand(1));
}

Value *Simplifier::negate(Value *X) {
  const Type *Ty = X->getType()->isInt() ? X->getType() : Type::getFloat();
  return build(Opcode::Sub, {Ctx.getZero(Ty), X});
}

/// a + (b - a) * t and a * (1 - t) + b * t are mix(a, b, t).
Value *Simplifier::formMix(Value *X, Value *Y) {
  Operation *Product = matchPrivate(Y, Opcode::Mul);
  if (!Product || Y->getType()->isInt())
    return nullptr;
  Operation *Other = matchPrivate(X, Opcode::Mul);
  for (auto [Scaled, T] : eitherWay(*Product)) {
    if (Operation *Span = match(Scaled, Opcode::Sub);
        Span && Span->getOperand(1) == X)
      return build(Opcode::Mix, {X, Span->getOperand(0), T});
    if (Other)
      for (auto [Base, Weight] : eitherWay(*Other))
        if (matchSubtractedFrom(1, Weight) == T)
          return build(Opcode::Mix, {Base, Scaled, T});
  }
  return nullptr;
}

/// Joins the constants of (x + c) + d and its like, which may cancel.
Value *Simplifier::gatherTerms(Opcode Code, Value *X, Value *Y) {
  Value *Outer = isa<Constant>(Y) ? Y : X;
  Operation *Inner = (Outer == Y ? X : Y)->getDefiningOp();
  if (!isa<Constant>(Outer) || !Inner || Inner->isPinned() ||
      !(Inner->is(Opcode::Add) || Inner->is(Opcode::Sub)) ||
      !(Reassociate || X->getType()->isInt()))
    return nullptr;
  unsigned Side = isa<Constant>(Inner->getOperand(1));
  Value *Term = Inner->getOperand(1 - Side);
  // The whole with zero for the term is the constant part.
  SmallVector<Value *, 2> In = Inner->getOperands();
  In[1 - Side] = Ctx.getZero(Term->getType());
  Value *Partial = evaluate(Ctx, Inner->getOpcode(), In, Inner->getType());
  if (!Partial)
    return nullptr;
  In = {Outer == Y ? Partial : X, Outer == Y ? Y : Partial};
  Value *Sum = evaluate(Ctx, Code, In, inferType(Code, In));
  if (!Sum)
    return nullptr;
  bool IsNegated = (Inner->is(Opcode::Sub) && Side == 0) !=
                   (Code == Opcode::Sub && Outer == X);
  return IsNegated ? build(Opcode::Sub, {Sum, Term})
                   : build(Opcode::Add, {Term, Sum});
}

/// Joins the constants of (x * c) * d, (x / c) * d and so on. Products do not
/// cancel, so this changes only the rounding.
Value *Simplifier::gatherFactors(Opcode Code, Value *X, Value *Y) {
  Operation *Inner = match(X, Opcode::Mul);
  Inner = Inner ? Inner : match(X, Opcode::Div);
  if (!Inner || !isa<Constant>(Y))
    return nullptr;
  auto [Factor, Scale] = eitherWay(
      *Inner)[Inner->is(Opcode::Mul) && isa<Constant>(Inner->getOperand(0))];
  bool Divides = Inner->is(Opcode::Div);
  Opcode Join = Divides == (Code == Opcode::Div) ? Opcode::Mul : Opcode::Div;
  SmallVector<Value *, 2> In{Scale, Y};
  if (Divides && Code == Opcode::Mul)
    std::swap(In[0], In[1]);
  Constant *Joined = evaluate(Ctx, Join, In, inferType(Join, In));
  if (!Joined || !llvm::all_of(Joined->getNumbers(), [](double Lane) {
        return std::fabs(Lane) > 1e-18 && std::fabs(Lane) < 1e18;
      }))
    return nullptr;
  return build(Divides && Code == Opcode::Div ? Code : Opcode::Mul,
               {Factor, Joined});
}

Value *Simplifier::simplifyAdd(Value *X, Value *Y) {
  for (auto [First, Second] : eitherWay(X, Y)) {
    if (isConstant(Second, 0))
      return First;
    if (Value *Negated = matchNegation(Second))
      return build(Opcode::Sub, {First, Negated});
    if (Value *Mix = formMix(First, Second))
      return Mix;
  }
  return gatherTerms(Opcode::Add, X, Y);
}

Value *Simplifier::simplifySub(Value *X, Value *Y) {
  if (isConstant(Y, 0))
    return X;
  if (X == Y)
    return Ctx.getZero(X->getType());
  if (Value *Negated = matchNegation(Y))
    return build(Opcode::Add, {X, Negated});
  if (Operation *Floor = match(Y, Opcode::Floor);
      Floor && Floor->getOperand(0) == X)
    return build(Opcode::Fract, X);
  if (Value *Negated = matchNegation(X); Negated && isa<Constant>(Y))
    if (Value *Opposite = negate(Y); isa<Constant>(Opposite))
      return build(Opcode::Sub, {Opposite, Negated});
  if (!isConstant(X, 0))
    return gatherTerms(Opcode::Sub, X, Y);

  // A negation disappears into a difference or a constant factor.
  if (Operation *Sub = matchPrivate(Y, Opcode::Sub))
    return build(Opcode::Sub, {Sub->getOperand(1), Sub->getOperand(0)});
  for (Opcode Code : {Opcode::Mul, Opcode::Div})
    if (Operation *Product = matchPrivate(Y, Code))
      for (unsigned Side : {0, 1})
        if (SmallVector<Value *, 2> In = Product->getOperands();
            isa<Constant>(In[Side])) {
          In[Side] = negate(In[Side]);
          return build(Code, In);
        }
  return nullptr;
}

Value *Simplifier::simplifyMul(Value *X, Value *Y) {
  for (auto [First, Second] : eitherWay(X, Y)) {
    if (isConstant(Second, 1))
      return First;
    if (isConstant(Second, 0))
      return Second;
    if (isConstant(Second, -1) && matchPrivate(First, Opcode::Sub))
      return negate(First);
    if (Value *Negated = matchNegation(First);
        Negated && (isa<Constant>(Second) || matchNegation(Second)))
      return build(Opcode::Mul, {Negated, negate(Second)});
    if (Operation *Div = matchPrivate(Second, Opcode::Div);
        Div && isConstant(Div->getOperand(0), 1))
      return build(Opcode::Div, {First, Div->getOperand(1)});
    if (Value *Gathered = gatherFactors(Opcode::Mul, First, Second))
      return Gathered;
  }
  return nullptr;
}

Value *Simplifier::simplifyDiv(Value *X, Value *Y) {
  if (isConstant(Y, 1))
    return X;
  if (Value *Negated = matchNegation(X);
      Negated && (isa<Constant>(Y) || matchNegation(Y)))
    return build(Opcode::Div, {Negated, negate(Y)});
  if (Operation *Length = match(Y, Opcode::Length);
      Length && Length->getOperand(0) == X)
    return build(Opcode::Normalize, X);
  return gatherFactors(Opcode::Div, X, Y);
}

/// Whether \p Low and \p High are constants in that order. A `clamp` between
/// others is undefined in the shading languages.
static bool areOrdered(Value *Low, Value *High) {
  const auto *A = dyn_cast<Constant>(Low);
  const auto *B = dyn_cast<Constant>(High);
  if (!A || !B)
    return false;
  unsigned Lanes = std::max(A->getType()->getLanes(), B->getType()->getLanes());
  for (unsigned Lane = 0; Lane != Lanes; ++Lane)
    if (A->getLane(Lane) > B->getLane(Lane))
      return false;
  return true;
}

/// Simplifies `min` or `max`.
Value *Simplifier::simplifyBound(Opcode Code, Value *X, Value *Y) {
  if (X == Y)
    return X;
  bool IsMin = Code == Opcode::Min;
  for (auto [Bounded, Outer] : eitherWay(X, Y))
    if (Operation *Opposite =
            matchPrivate(Bounded, IsMin ? Opcode::Max : Opcode::Min))
      for (auto [In, Inner] : eitherWay(*Opposite))
        if (auto [Low, High] = eitherWay(Outer, Inner)[IsMin];
            areOrdered(Low, High))
          return build(Opcode::Clamp, {In, Low, High});
  return nullptr;
}

Value *Simplifier::simplifyMix(Value *X, Value *Y, Value *T) {
  if (X == Y || isConstant(T, 0))
    return X;
  if (isConstant(T, 1))
    return Y;
  if (isConstant(X, 0) && isConstant(Y, 1))
    return T;
  if (Value *Complement = matchSubtractedFrom(1, T))
    return build(Opcode::Mix, {Y, X, Complement});
  return nullptr;
}

Value *Simplifier::simplifyUnary(Opcode Code, Value *X) {
  switch (Code) {
  case Opcode::Floor:
  case Opcode::Ceil:
  case Opcode::Round:
    return isWholeNumber(X) ? X : nullptr;
  case Opcode::Sign:
  case Opcode::Normalize:
    return match(X, Code) ? X : nullptr;
  case Opcode::Sqrt:
    if (Operation *Dot = match(X, Opcode::Dot);
        Dot && llvm::all_equal(Dot->getOperands()))
      return build(Opcode::Length, Dot->getOperand(0));
    return nullptr;
  case Opcode::Length:
    if (Operation *Sub = matchPrivate(X, Opcode::Sub))
      for (auto [From, To] : eitherWay(*Sub))
        if (From->getType() == X->getType() &&
            (To->getType() == X->getType() || isa<Constant>(To)))
          return build(Opcode::Distance, {From, convert(To, X->getType())});
    return nullptr;
  case Opcode::Abs:
    if (match(X, Code))
      return X;
    [[fallthrough]];
  case Opcode::Cos:
    return matchNegation(X) ? build(Code, matchNegation(X)) : nullptr;
  default:
    return nullptr;
  }
}

Value *Simplifier::simplifyArithmetic(Opcode Code, ArrayRef<Value *> In) {
  switch (Code) {
  case Opcode::Add:
    return simplifyAdd(In[0], In[1]);
  case Opcode::Sub:
    return simplifySub(In[0], In[1]);
  case Opcode::Mul:
    return simplifyMul(In[0], In[1]);
  case Opcode::Div:
    return simplifyDiv(In[0], In[1]);
  case Opcode::FloorDiv:
  case Opcode::Pow:
    return isConstant(In[1], 1) ? In[0] : nullptr;
  case Opcode::Min:
  case Opcode::Max:
    return simplifyBound(Code, In[0], In[1]);
  case Opcode::Mix:
    return simplifyMix(In[0], In[1], In[2]);
  case Opcode::Clamp:
    if (match(In[0], Opcode::Smoothstep) && isConstant(In[1], 0) &&
        isConstant(In[2], 1))
      return In[0];
    return nullptr;
  default:
    return In.size() == 1 ? simplifyUnary(Code, In[0]) : nullptr;
  }
}
