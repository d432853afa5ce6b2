// The extended instructions of GLSL.std.450.

#include "Reader.h"
#include <glslang/SPIRV/GLSL.std.450.h>
#include <numbers>

using namespace slx;
using namespace slx::spirv_in;
using enum Opcode;

/// The functions that are one core operation, with the same operands.
static constexpr std::pair<GLSLstd450, Opcode> Equivalents[] = {
    {GLSLstd450Round, Round},  {GLSLstd450RoundEven, Round},
    {GLSLstd450Trunc, Trunc},  {GLSLstd450FAbs, Abs},
    {GLSLstd450FSign, Sign},   {GLSLstd450Floor, Floor},
    {GLSLstd450Ceil, Ceil},    {GLSLstd450Fract, Fract},
    {GLSLstd450Sin, Sin},      {GLSLstd450Cos, Cos},
    {GLSLstd450Tan, Tan},      {GLSLstd450Asin, Asin},
    {GLSLstd450Acos, Acos},    {GLSLstd450Atan, Atan},
    {GLSLstd450Atan2, Atan2},  {GLSLstd450Pow, Pow},
    {GLSLstd450Exp, Exp},      {GLSLstd450Log, Log},
    {GLSLstd450Exp2, Exp2},    {GLSLstd450Log2, Log2},
    {GLSLstd450Sqrt, Sqrt},    {GLSLstd450InverseSqrt, Rsqrt},
    {GLSLstd450FMin, Min},     {GLSLstd450NMin, Min},
    {GLSLstd450FMax, Max},     {GLSLstd450NMax, Max},
    {GLSLstd450FClamp, Clamp}, {GLSLstd450NClamp, Clamp},
    {GLSLstd450FMix, Mix},     {GLSLstd450Step, Step}};

/// What the source calls a function that needs the bits of a number, if it
/// does.
static StringRef nameBitFunction(uint32_t Which) {
  if (Which == GLSLstd450Frexp || Which == GLSLstd450FrexpStruct)
    return "frexp";
  if (Which >= GLSLstd450PackSnorm4x8 && Which <= GLSLstd450UnpackDouble2x32)
    return Which <= GLSLstd450PackDouble2x32 ? "pack" : "unpack";
  if (Which >= GLSLstd450FindILsb && Which <= GLSLstd450FindUMsb)
    return Which == GLSLstd450FindILsb ? "findLSB" : "findMSB";
  return "";
}

/// The functions of ints, and those of floats that are no core operation.
Value *Reader::callOnLanes(uint32_t Which, ArrayRef<Value *> In) {
  Value *X = In.front(), *Y = In[In.size() > 1], *Z = In.back();
  Value *Zero = Ctx.getInt(0), *One = Ctx.getFloat(1);
  auto Scale = [&](Value *V, double By) {
    return make(Mul, {V, Ctx.getFloat(By)});
  };
  auto Least = [&](Value *P, Value *Q) {
    return select(make(Gt, {P, Q}), Q, P);
  };
  auto Most = [&](Value *P, Value *Q) {
    return select(make(Gt, {P, Q}), P, Q);
  };
  auto Hypotenuse = [&](Opcode Joins) {
    return make(Sqrt, make(Joins, {make(Mul, {X, X}), One}));
  };
  switch (Which) {
  case GLSLstd450SAbs:
    return Most(X, make(Sub, {Zero, X}));
  case GLSLstd450SSign:
    return Least(Most(X, Ctx.getInt(-1)), Ctx.getInt(1));
  case GLSLstd450SMin:
  case GLSLstd450UMin:
    return Least(X, Y);
  case GLSLstd450SMax:
  case GLSLstd450UMax:
    return Most(X, Y);
  case GLSLstd450SClamp:
  case GLSLstd450UClamp:
    return Least(Most(X, Y), Z);
  case GLSLstd450Radians:
    return Scale(X, std::numbers::pi / 180);
  case GLSLstd450Degrees:
    return Scale(X, 180 / std::numbers::pi);
  case GLSLstd450Sinh:
  case GLSLstd450Cosh:
    return Scale(make(Which == GLSLstd450Sinh ? Sub : Add,
                      {make(Exp, X), make(Exp, Scale(X, -1))}),
                 0.5);
  case GLSLstd450Tanh:
    return make(Sub,
                {One, make(Div, {Ctx.getFloat(2),
                                 make(Add, {make(Exp, Scale(X, 2)), One})})});
  case GLSLstd450Asinh:
    return make(Mul, {make(Sign, X),
                      make(Log, make(Add, {make(Abs, X), Hypotenuse(Add)}))});
  case GLSLstd450Acosh:
    return make(Log, make(Add, {X, Hypotenuse(Sub)}));
  case GLSLstd450Atanh:
    return Scale(
        make(Log, make(Div, {make(Add, {One, X}), make(Sub, {One, X})})), 0.5);
  case GLSLstd450SmoothStep:
    return make(Smoothstep, {Z, X, Y});
  case GLSLstd450Fma:
    return make(Add, {make(Mul, {X, Y}), Z});
  case GLSLstd450Ldexp:
    return make(Mul, {X, make(Exp2, Y->getType()->isInt()
                                        ? make(Convert, Y, Type::getFloat())
                                        : Y)});
  default:
    return fail("the PICA200 has nothing that does what function " +
                Twine(Which) + " of GLSL.std.450 does");
  }
}

/// Returns null unless \p Which takes whole vectors or matrices.
Value *Reader::callOnVectors(uint32_t Which, ArrayRef<Value *> In) {
  Value *X = In.front(), *Y = In[In.size() > 1], *Z = In.back();
  bool IsScalar = X->getType()->isScalar();
  switch (Which) {
  case GLSLstd450Length:
    return make(IsScalar ? Abs : Length, X);
  case GLSLstd450Distance:
    return IsScalar ? make(Abs, make(Sub, In)) : make(Distance, In);
  case GLSLstd450Normalize:
    return make(IsScalar ? Sign : Normalize, X);
  case GLSLstd450Cross:
    return make(Cross, In);
  case GLSLstd450FaceForward:
    return select(make(Gt, {Ctx.getFloat(0), dot(Z, Y)}), X,
                  make(Mul, {X, Ctx.getFloat(-1)}));
  case GLSLstd450Reflect:
    return IsScalar ? make(Sub, {X, make(Mul, {make(Add, {Y, Y}), dot(X, Y)})})
                    : make(Reflect, In);
  case GLSLstd450Refract:
    return X->getType()->isFloatLike() && X->getType() == Y->getType() &&
                   Z->getType()->isFloat()
               ? B.refract(X, Y, Z)
               : malformed("the operands of 'refract' have the wrong types");
  case GLSLstd450Determinant:
    return getDeterminant(getElements(X));
  case GLSLstd450MatrixInverse:
    return invert(X);
  default:
    return nullptr;
  }
}

Value *Reader::readLibraryCall(const Instruction &I, const Type *Ty) {
  uint32_t Which = I[1];
  if (StringRef Set = Code.Strings.lookup(I[0]); Set != "GLSL.std.450")
    return external("an instruction of " + Set, Ty);
  if (I.from(2).empty())
    return malformed("an extended instruction has no operands");
  if (StringRef Name = nameBitFunction(Which); !Name.empty()) {
    if (Which == GLSLstd450Frexp)
      store(getPointer(I[3]),
            external(Name, getType(TypeOf.lookup(I[3])).getPart().IR));
    return external(Name, Ty);
  }
  if (Which == GLSLstd450Modf || Which == GLSLstd450ModfStruct) {
    Value *X = getValue(I[2]), *Whole = make(Trunc, X);
    Value *Fraction = make(Sub, {X, Whole});
    if (Which == GLSLstd450ModfStruct)
      return make(Construct, {Fraction, Whole}, Ty);
    store(getPointer(I[3]), Whole);
    return Fraction;
  }
  Values In = getValues(I.from(2));
  if (Value *Result = callOnVectors(Which, In))
    return Result;
  return mapLanes(Ty, In, [&](ArrayRef<Value *> Lanes, const Type *) {
    for (auto [From, To] : Equivalents)
      if (From == Which)
        return make(To, Lanes);
    return callOnLanes(Which, Lanes);
  });
}
