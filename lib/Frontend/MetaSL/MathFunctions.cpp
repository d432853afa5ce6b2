// The functions of the library that compute from their arguments alone.

#include "Library.h"
#include <numbers>

using namespace slx;
using namespace slx::metasl;

using enum Opcode;

static CallResults emitCore(const LibraryCall &C) {
  return {C.B.make(C.Callee.Builtin->Code, C.In)};
}

/// Floats hold only the smaller ints, so these go by comparisons.
static Value *computeOnInts(ValueBuilder &B, Opcode Code,
                            ArrayRef<Value *> In) {
  Value *Zero = B.getContext().getInt(0);
  auto Exceeds = [&](Value *X, Value *Y) { return B.make(Gt, {X, Y}); };
  switch (Code) {
  case Min:
    return B.make(Select, {Exceeds(In[0], In[1]), In[1], In[0]});
  case Max:
    return B.make(Select, {Exceeds(In[0], In[1]), In[0], In[1]});
  case Clamp:
    return computeOnInts(B, Min, {computeOnInts(B, Max, In), In[2]});
  case Abs:
    return computeOnInts(B, Max, {In[0], B.make(Sub, {Zero, In[0]})});
  default:
    return B.make(Sub, {B.convert(Exceeds(In[0], Zero), Type::getInt()),
                        B.convert(Exceeds(Zero, In[0]), Type::getInt())});
  }
}

static CallResults emitOnNumbers(const LibraryCall &C) {
  if (C.Callee.Result->isReal())
    return emitCore(C);
  return {C.B.mapParts(C.Callee.Result, C.In, [&](ArrayRef<Value *> In) {
    return computeOnInts(C.B, C.Callee.Builtin->Code, In);
  })};
}

static Value *scale(const LibraryCall &C, Value *V, double Factor) {
  return C.B.make(Mul, {V, C.B.getContext().getFloat(Factor)});
}

static Value *saturate(const LibraryCall &C, Value *V) {
  Context &Ctx = C.B.getContext();
  return C.B.make(Clamp, {V, Ctx.getFloat(0), Ctx.getFloat(1)});
}

static CallResults emitDegrees(const LibraryCall &C) {
  return {scale(C, C.In[0], 180 / std::numbers::pi)};
}

static CallResults emitRadians(const LibraryCall &C) {
  return {scale(C, C.In[0], std::numbers::pi / 180)};
}

static CallResults emitLog10(const LibraryCall &C) {
  return {scale(C, C.B.make(Log, C.In), std::numbers::log10e)};
}

static CallResults emitSaturate(const LibraryCall &C) {
  return {saturate(C, C.In[0])};
}

static CallResults emitSmoothstep(const LibraryCall &C) {
  ValueBuilder &B = C.B;
  Value *Low = C.In[0], *High = C.In[1], *X = C.In[2];
  auto *Width = isa<Constant>(Low) && isa<Constant>(High)
                    ? dyn_cast<Constant>(B.make(Sub, {High, Low}))
                    : nullptr;
  if (!Width || *llvm::min_element(Width->getNumbers()) >= 0)
    return {B.make(Smoothstep, {X, Low, High})};
  // The core operation has no falling edge.
  Context &Ctx = B.getContext();
  return {B.make(Smoothstep, {B.make(Div, {B.make(Sub, {X, Low}), Width}),
                              Ctx.getFloat(0), Ctx.getFloat(1)})};
}

static CallResults emitModf(const LibraryCall &C) {
  Value *Whole = C.B.make(Trunc, C.In);
  return {C.B.make(Sub, {C.In[0], Whole}), Whole};
}

static CallResults emitSincos(const LibraryCall &C) {
  return {C.B.make(Sin, C.In), C.B.make(Cos, C.In)};
}

static CallResults emitReduction(const LibraryCall &C) {
  Value *Result = C.B.getPart(C.In[0], 0);
  for (unsigned Lane = 1; Lane != C.Callee.Parameters[0].Ty->Count; ++Lane)
    Result =
        C.B.make(C.Callee.Builtin->Code, {Result, C.B.getPart(C.In[0], Lane)});
  return {Result};
}

/// The core operations take only vectors.
static Value *computeGeometry(ValueBuilder &B, Opcode Code,
                              ArrayRef<Value *> In) {
  if (!In[0]->getType()->isFloat())
    return B.make(Code, In);
  switch (Code) {
  case Dot:
    return B.make(Mul, In);
  case Length:
    return B.make(Abs, In);
  case Distance:
    return B.make(Abs, B.make(Sub, In));
  case Normalize:
    return B.make(Sign, In);
  default: {
    Value *Along = B.make(Mul, {B.make(Mul, In), In[1]});
    return B.make(Sub, {In[0], B.make(Add, {Along, Along})});
  }
  }
}

static CallResults emitGeometry(const LibraryCall &C) {
  return {computeGeometry(C.B, C.Callee.Builtin->Code, C.In)};
}

static CallResults emitFaceforward(const LibraryCall &C) {
  Value *Facing = computeGeometry(C.B, Dot, C.In.drop_front());
  Value *IsFront = C.B.make(Gt, {C.B.getContext().getFloat(0), Facing});
  return {C.B.select(
      C.Callee.Result, IsFront, C.In[0],
      C.B.applyUnary(Operator::Subtract, {C.Callee.Result, C.In[0]}))};
}

static CallResults emitRefract(const LibraryCall &C) {
  return {C.B.refract(C.In[0], C.In[1], C.In[2])};
}

static CallResults emitTranspose(const LibraryCall &C) {
  return {C.B.transpose({C.Callee.Parameters[0].Ty, C.In[0]})};
}

static constexpr LibraryFunction Functions[] = {
    {"abs", "N", "N x", emitOnNumbers, Abs},
    {"acos", "T", "T x", emitCore, Acos},
    {"all", "bool", "B x", emitReduction, And},
    {"any", "bool", "B x", emitReduction, Or},
    {"asin", "T", "T x", emitCore, Asin},
    {"atan", "T", "T x", emitCore, Atan},
    {"atan2", "T", "T y, T x", emitCore, Atan2},
    {"ceil", "T", "T x", emitCore, Ceil},
    {"clamp", "N", "N x, N min, N max", emitOnNumbers, Clamp},
    {"cos", "T", "T x", emitCore, Cos},
    {"cross", "float3", "float3 a, float3 b", emitCore, Cross},
    {"degrees", "T", "T x", emitDegrees},
    {"distance", "float", "V a, V b", emitGeometry, Distance},
    {"dot", "float", "V a, V b", emitGeometry, Dot},
    {"exp", "T", "T x", emitCore, Exp},
    {"exp2", "T", "T x", emitCore, Exp2},
    {"faceforward", "V", "V n, V i, V ng", emitFaceforward},
    {"floor", "T", "T x", emitCore, Floor},
    {"fmod", "T", "T x, T y", emitCore, Rem},
    {"frac", "T", "T x", emitCore, Fract},
    {"length", "float", "V x", emitGeometry, Length},
    {"lerp", "T", "T a, T b, T t", emitCore, Mix},
    {"log", "T", "T x", emitCore, Log},
    {"log10", "T", "T x", emitLog10},
    {"log2", "T", "T x", emitCore, Log2},
    {"max", "N", "N a, N b", emitOnNumbers, Max},
    {"min", "N", "N a, N b", emitOnNumbers, Min},
    {"modf", "T", "T x, out T whole", emitModf},
    {"normalize", "V", "V x", emitGeometry, Normalize},
    {"pow", "T", "T x, T y", emitCore, Pow},
    {"radians", "T", "T x", emitRadians},
    {"reflect", "V", "V i, V n", emitGeometry, Reflect},
    {"refract", "V", "V i, V n, float eta", emitRefract},
    {"round", "T", "T x", emitCore, Round},
    {"rsqrt", "T", "T x", emitCore, Rsqrt},
    {"saturate", "T", "T x", emitSaturate},
    {"sign", "N", "N x", emitOnNumbers, Sign},
    {"sin", "T", "T x", emitCore, Sin},
    {"sincos", "void", "T x, out T s, out T c", emitSincos},
    {"smoothstep", "T", "T min, T max, T x", emitSmoothstep},
    {"sqrt", "T", "T x", emitCore, Sqrt},
    {"step", "T", "T edge, T x", emitCore, Step},
    {"tan", "T", "T x", emitCore, Tan},
    {"transpose", "M", "M m", emitTranspose}};

ArrayRef<LibraryFunction> metasl::getMathFunctions() { return Functions; }
