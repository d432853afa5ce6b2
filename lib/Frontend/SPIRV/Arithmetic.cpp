// The instructions that work lane by lane, and texture fetches.

#include "Reader.h"

using namespace slx;
using namespace slx::spirv_in;
using enum Opcode;

namespace {
/// An instruction that is one core operation.
struct Equivalent {
  spv::Op From;
  Opcode To;
  bool Swaps = false;
};
} // namespace

/// An unsigned int is an int, and no comparison looks for NaN.
static constexpr Equivalent Equivalents[] = {
    {spv::OpFAdd, Add},
    {spv::OpIAdd, Add},
    {spv::OpFSub, Sub},
    {spv::OpISub, Sub},
    {spv::OpFMul, Mul},
    {spv::OpIMul, Mul},
    {spv::OpVectorTimesScalar, Mul},
    {spv::OpMatrixTimesScalar, Mul},
    {spv::OpFDiv, Div},
    {spv::OpSDiv, TruncDiv},
    {spv::OpUDiv, FloorDiv},
    {spv::OpFMod, Mod},
    {spv::OpSMod, Mod},
    {spv::OpUMod, Mod},
    {spv::OpFRem, Rem},
    {spv::OpSRem, Rem},
    {spv::OpBitwiseAnd, BitAnd},
    {spv::OpBitwiseOr, BitOr},
    {spv::OpBitwiseXor, BitXor},
    {spv::OpShiftLeftLogical, ShiftLeft},
    {spv::OpShiftRightLogical, ShiftRight},
    {spv::OpShiftRightArithmetic, ShiftRight},
    {spv::OpLogicalAnd, And},
    {spv::OpLogicalOr, Or},
    {spv::OpLogicalNot, Not},
    {spv::OpLogicalEqual, Eq},
    {spv::OpLogicalNotEqual, Xor},
    {spv::OpIEqual, Eq},
    {spv::OpFOrdEqual, Eq},
    {spv::OpFUnordEqual, Eq},
    {spv::OpINotEqual, Ne},
    {spv::OpFOrdNotEqual, Ne},
    {spv::OpFUnordNotEqual, Ne},
    {spv::OpSGreaterThan, Gt},
    {spv::OpUGreaterThan, Gt},
    {spv::OpFOrdGreaterThan, Gt},
    {spv::OpFUnordGreaterThan, Gt},
    {spv::OpSGreaterThanEqual, Ge},
    {spv::OpUGreaterThanEqual, Ge},
    {spv::OpFOrdGreaterThanEqual, Ge},
    {spv::OpFUnordGreaterThanEqual, Ge},
    {spv::OpSLessThan, Gt, true},
    {spv::OpULessThan, Gt, true},
    {spv::OpFOrdLessThan, Gt, true},
    {spv::OpFUnordLessThan, Gt, true},
    {spv::OpSLessThanEqual, Ge, true},
    {spv::OpULessThanEqual, Ge, true},
    {spv::OpFOrdLessThanEqual, Ge, true},
    {spv::OpFUnordLessThanEqual, Ge, true},
};

/// Computes a \p Ty from \p In. Vectors of floats stay whole where they can.
Value *Reader::mapLanes(const Type *Ty, ArrayRef<Value *> In,
                        LaneFunction Compute) {
  if (!Ty->isAggregate() && (Ty->isScalar() || llvm::none_of(In, [](Value *V) {
                               return V->getType()->isAggregate();
                             })))
    return Compute(In, Ty);
  Values Results;
  for (unsigned I = 0; I != Ty->getNumElements(); ++I) {
    Values Lanes;
    for (Value *V : In)
      Lanes.push_back(V->getType()->isScalar() ? V : getElement(V, I));
    Results.push_back(mapLanes(Ty->getElement(I), Lanes, Compute));
  }
  return make(Opcode::Construct, Results, Ty);
}

Value *Reader::select(Value *Condition, Value *Then, Value *Else) {
  Values Tests = getElements(Condition);
  if (!llvm::all_equal(Tests))
    return mapLanes(
        Then->getType(), {Condition, Then, Else},
        [&](ArrayRef<Value *> In, const Type *) { return make(Select, In); });
  Condition = Tests[0];
  if (Else == Condition)
    return make(And, {Condition, Then});
  if (Then == Condition)
    return make(Or, {Condition, Else});
  if (Operation *Negation = match(Condition, Not);
      Negation && Negation->getOperand(0) == Else)
    return make(Or, {Else, Then});
  // This is how glslang converts a bool.
  if (Then->getType()->isScalar() && isConstant(Then, 1) && isConstant(Else, 0))
    return make(Convert, Condition, Then->getType());
  return make(Select, {Condition, Then, Else});
}

static bool isConversion(spv::Op Which) {
  return Which >= spv::OpConvertFToU && Which <= spv::OpQuantizeToF16;
}

Value *Reader::computeLane(spv::Op Which, ArrayRef<Value *> In,
                           const Type *Ty) {
  Value *X = In.front();
  // glslang gives HLSL's `%` and `fmod` the rounding of GLSL's.
  if (Code.IsHLSL && (Which == spv::OpFMod || Which == spv::OpSMod))
    return make(Rem, In);
  if (Operation *Widened = match(X, Convert);
      Which == spv::OpINotEqual && Widened && isConstant(In.back(), 0) &&
      Widened->getOperand(0)->getType()->isBool())
    return Widened->getOperand(0);
  for (const Equivalent &Known : Equivalents)
    if (Known.From == Which)
      return Known.Swaps ? make(Known.To, {In.back(), X}) : make(Known.To, In);
  if (isConversion(Which))
    return X->getType() == Ty ? X : make(Convert, X, Ty);
  switch (Which) {
  case spv::OpFNegate:
    return make(Mul, {X, Ctx.getFloat(-1)});
  case spv::OpSNegate:
    return make(Sub, {Ctx.getInt(0), X});
  case spv::OpNot:
    return make(BitXor, {X, Ctx.getInt(-1)});
  case spv::OpIsNan:
    return make(Ne, {X, X});
  case spv::OpIsInf:
    // Just under the largest float24.
    return make(Gt, {make(Abs, X), Ctx.getFloat(1.8446e19)});
  default:
    return X->getType() == Ty ? X : external("a cast of bits", Ty);
  }
}

/// The back end refuses any fetch, so which texture and where is not kept.
Value *Reader::readFetch(const Type *Ty) {
  Value *Texel =
      B.create(Sample, {Ctx.getText("", Type::getFilename()), Ctx.getFloat(0)},
               Type::getColor(4),
               Ctx.getDictionary({{attr::Name, Ctx.getText("1d")}}))
          ->getResult();
  return mapLanes(Ty, B.extract(Texel, 0),
                  [&](ArrayRef<Value *> In, const Type *Lane) {
                    return make(Convert, In, Lane);
                  });
}

/// Returns null if \p I is of another kind.
Value *Reader::readArithmetic(const Instruction &I, const Type *Ty) {
  if (I.Code >= spv::OpImageSampleImplicitLod && I.Code <= spv::OpImageRead)
    return readFetch(Ty);
  if (I.Code >= spv::OpDPdx && I.Code <= spv::OpFwidthCoarse)
    return B
        .create(Derivative, getValue(I[0]), Ty,
                Ctx.getDictionary({{attr::Name, Ctx.getText("x")}}))
        ->getResult();
  if (I.Code == spv::OpSelect)
    return select(getValue(I[0]), getValue(I[1]), getValue(I[2]));
  if (I.Code == spv::OpAny || I.Code == spv::OpAll) {
    Value *Result = nullptr;
    for (Value *Lane : getElements(getValue(I[0])))
      Result =
          Result ? make(I.Code == spv::OpAny ? Or : And, {Result, Lane}) : Lane;
    return Result;
  }
  if (I.Operands.empty() ||
      !(isConversion(I.Code) ||
        llvm::is_contained({spv::OpFNegate, spv::OpSNegate, spv::OpNot,
                            spv::OpIsNan, spv::OpIsInf, spv::OpBitcast},
                           I.Code) ||
        llvm::any_of(Equivalents, [&](const Equivalent &Known) {
          return Known.From == I.Code;
        })))
    return nullptr;
  return mapLanes(Ty, getValues(I.Operands),
                  [&](ArrayRef<Value *> In, const Type *Lane) {
                    return computeLane(I.Code, In, Lane);
                  });
}
