// The core operations, lane by lane, with the meanings of IR/Evaluator.cpp.

#include "Lowering.h"

using namespace slx;
using namespace slx::preview;

Lanes preview::toFloats(Lanes Value, const Type *Ty) {
  if (Ty->isBool())
    return {select(Value[0], 1, 0)};
  if (Ty->isInt())
    return {compute(Action::ToFloat, Value)};
  return Value;
}

Scalar preview::takesCase(Scalar Selector, const Type *Ty, unsigned Case,
                          unsigned Last) {
  if (Ty->isBool())
    return Case ? onInts(Opcode::BitXor, Selector, Scalar::getBool(true))
                : Selector;
  if (Ty->isFloat())
    Selector = compute(Action::ToInt, Selector);
  if (!Case)
    return onInts(Opcode::Gt, Scalar::getInt(1), Selector);
  return onInts(Case == Last ? Opcode::Ge : Opcode::Eq, Selector,
                Scalar::getInt(Case));
}

static Lanes lowerLaneWise(const Operation &Op, ArrayRef<Lanes> In) {
  Action Does =
      Op.getOperand(0)->getType()->isFloatLike() ? Action::Float : Action::Int;
  Lanes Result;
  for (unsigned Lane = 0; Lane != Op.getType()->getLanes(); ++Lane) {
    SmallVector<Scalar, 5> Operands;
    for (const Lanes &Operand : In)
      Operands.push_back(Operand[Operand.size() == 1 ? 0 : Lane]);
    Result.push_back(compute(Does, Operands, Op.getOpcode()));
  }
  return Result;
}

static Lanes lowerGeometry(Opcode Code, Lanes A, const Lanes &B) {
  switch (Code) {
  case Opcode::Dot:
    return {dot(A, B)};
  case Opcode::Cross:
    return cross(A, B);
  case Opcode::Normalize:
    return normalize(A);
  case Opcode::Reflect:
    for (Scalar Twice = 2 * dot(A, B);
         auto [Lane, Normal] : llvm::zip_equal(A, B))
      Lane = Lane - Twice * Normal;
    return A;
  case Opcode::Distance:
    for (auto [Lane, Other] : llvm::zip_equal(A, B))
      Lane = Lane - Other;
    [[fallthrough]];
  default:
    return {sqrt(dot(A, A))};
  }
}

static Scalar lowerLogic(Opcode Code, ArrayRef<Lanes> In) {
  return onInts(Code == Opcode::And  ? Opcode::BitAnd
                : Code == Opcode::Or ? Opcode::BitOr
                                     : Opcode::BitXor,
                In[0][0],
                Code == Opcode::Not ? Scalar::getBool(true) : In[1][0]);
}

static Lanes lowerConversion(const Lanes &Value, const Type *From,
                             const Type *To) {
  if (From == To)
    return Value;
  if (To->isBool())
    return {compute(From->isInt() ? Action::Int : Action::Float, {Value[0], 0},
                    Opcode::Ne)};
  Lanes Result = toFloats(Value, From);
  if (To->isInt())
    return {compute(Action::ToInt, Result)};
  if (From->isScalar())
    return Lanes(To->getLanes(), Result[0]);
  while (Result.size() < To->getLanes())
    Result.push_back(Result.size() == 3 ? 1 : 0);
  Result.truncate(To->getLanes());
  return Result;
}

/// Replaces \p Result by \p Other where \p Holds.
static void overlay(Lanes &Result, Scalar Holds, ArrayRef<Scalar> Other) {
  for (auto [Lane, Replacement] : llvm::zip_equal(Result, Other))
    Lane = select(Holds, Replacement, Lane);
}

static Lanes lowerChoice(const Type *Selector, ArrayRef<Lanes> In) {
  Lanes Result(In[1].size());
  for (auto [Case, Value] : llvm::enumerate(In.drop_front()))
    overlay(Result, takesCase(In[0][0], Selector, Case, In.size() - 1), Value);
  return Result;
}

/// An index out of range gives zero.
static Lanes lowerExtract(ArrayRef<Scalar> Whole, Scalar Index, size_t Width) {
  Lanes Result(Width);
  for (unsigned Element = 0; Element * Width != Whole.size(); ++Element)
    overlay(Result,
            Index.isConstant()
                ? Scalar::getBool(Index.getBits() == Element)
                : onInts(Opcode::Eq, Index, Scalar::getInt(Element)),
            Whole.slice(Element * Width, Width));
  return Result;
}

Lanes preview::lowerCore(const Operation &Op, ArrayRef<Lanes> In) {
  const Type *First = Op.getOperand(0)->getType();
  Lanes Result;
  switch (getInfo(Op.getOpcode()).Rule) {
  case TypeRule::Measure:
  case TypeRule::Direction:
    return lowerGeometry(Op.getOpcode(), In.front(), In.back());
  case TypeRule::Logic:
    return {lowerLogic(Op.getOpcode(), In)};
  case TypeRule::Select:
    Result = In[2];
    overlay(Result, In[0][0], In[1]);
    return Result;
  case TypeRule::Choose:
    return lowerChoice(First, In);
  case TypeRule::Convert:
    return lowerConversion(In[0], First, Op.getType());
  case TypeRule::Construct:
    for (const Lanes &Part : In)
      Result.append(Part);
    return Result;
  case TypeRule::Extract:
    return lowerExtract(In[0], In[1][0], Op.getType()->getLanes());
  default:
    return lowerLaneWise(Op, In);
  }
}
