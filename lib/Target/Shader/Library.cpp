#include "Library.h"
#include "Prepare/Function.h"
#include "llvm/ADT/StringExtras.h"
#include <cmath>

using namespace slx;
using namespace slx::shader;
using enum Opcode;

namespace {
struct Builtin {
  Opcode Code;
  /// `$0` is the first operand, and the result's type follows the last. An
  /// operation without a pattern calls the function of its own name.
  Spelling Pattern;
  /// The operands that may be floats among vectors, if all of them are.
  StringRef MayBeScalar = {};
};
} // namespace

static constexpr Builtin Builtins[] = {
    {Min, {}, "1"},
    {Max, {}, "1"},
    {Clamp, {}, "12"},
    {Mod, {}, "1"},
    {Rem, {}, "1"},
    {Remap, {}, "1234"},
    {Step, {}, "0"},
    {Mix, {"mix($0, $1, $2)"}, "2"},
    {Smoothstep, {"smoothstep($1, $2, $0)"}, "12"},
    {Round, {"roundEven($0)"}},
    {Fract, {"fract($0)"}},
    {Rsqrt, {"inversesqrt($0)"}},
    {Atan2, {"atan($0, $1)", "atan2($0, $1)"}},
    // HLSL's gives ints.
    {Sign, {"sign($0)", "$1(sign($0))"}}};

/// A function that neither language has, or only with another meaning.
struct Library::Helper {
  StringRef Name;
  StringRef Parameters;
  /// Statements, with a line end between two.
  Spelling Body;
};

// With a negative operand, `%` is undefined in GLSL. In HLSL, glslang gives `%`
// and `fmod` the sign of the divisor, and other compilers that of the dividend.
using Helper = Library::Helper;
static constexpr Helper IntRem = {"rem", "x y", {"return x - y * (x / y);"}};
static constexpr Helper FloatRem = {
    "rem", "x y", {"return x - y * trunc(x / y);"}};
static constexpr Helper IntMod = {
    "floorMod",
    "x y",
    {"int r = x - y * (x / y);\n"
     "return r != 0 && (r < 0) != (y < 0) ? r + y : r;"}};
static constexpr Helper FloatMod = {
    "floorMod", "x y", {"return x - y * floor(x / y);"}};
static constexpr Helper IntFloorDiv = {
    "floorDiv",
    "x y",
    {"int q = x / y;\nreturn q * y != x && (x < 0) != (y < 0) ? q - 1 : q;"}};
static constexpr Helper FloatRemap = {
    "remap",
    "x low high toLow toHigh",
    {"return toLow + (x - low) * (toHigh - toLow) / (high - low);"}};
static constexpr Helper SignedPow = {
    "signedPow",
    "x y",
    {"// An odd power of a negative number is negative.\n"
     "return pow(abs(x), y) * (1.0 - 4.0 * fract(0.5 * y) * (1.0 - step(0.0, "
     "x)));"}};
static constexpr Helper TransformPoint = {
    "transformPoint",
    "m p",
    {"vec4 q = m * vec4(p, 1.0);\nreturn q.xyz / q.w;",
     "float4 q = mul(m, float4(p, 1.0));\nreturn q.xyz / q.w;"}};

StringRef Library::define(const Helper &Row, const Type *Ty,
                          ArrayRef<const Type *> Parameters) {
  StringRef &Name = HelperNames[Row.Name];
  if (Name.empty())
    Name = Names.claim(Row.Name, Identifiers::Global);
  SmallVector<Expression, 5> Declared;
  for (StringRef Word : llvm::split(Row.Parameters, ' '))
    Declared.push_back({Types.declare(Parameters[Declared.size()], Word)});
  std::string Signature = Types.declare(Ty, call(Name, Declared).Text);
  if (!Signatures.try_emplace(Signature).second)
    return Name;

  Definitions += Definitions.empty() ? "" : "\n";
  appendLine(Definitions, 0, Signature + " {");
  std::string Body = Language.spell(Row.Body);
  for (StringRef Line : llvm::split(Body, '\n'))
    appendLine(Definitions, 1, Line);
  appendLine(Definitions, 0, "}");
  return Name;
}

/// Whether a look at \p Depth operations shows that no lane of \p V is
/// negative.
static bool isNonNegative(const Value *V, unsigned Depth = 6) {
  if (const auto *Known = dyn_cast<Constant>(V))
    return llvm::all_of(Known->getNumbers(), [](double N) { return N >= 0; });
  const Operation *Op = V->getDefiningOp();
  if (!Op || !Depth)
    return false;
  auto Holds = [&](unsigned Index) {
    return isNonNegative(Op->getOperand(Index), Depth - 1);
  };
  switch (Op->getOpcode()) {
  case Abs:
  case Sqrt:
  case Rsqrt:
  case Exp:
  case Exp2:
  case Fract:
  case Length:
  case Distance:
  case Step:
  case Smoothstep:
    return true;
  case Max:
    return Holds(0) || Holds(1);
  case Clamp:
    return Holds(1) && Holds(2);
  case Add:
  case Mul:
  case Div:
  case Min:
    return !V->getType()->isInt() && Holds(0) && Holds(1);
  case Load:
  case Extract:
  case Convert:
  case Pow:
    return Holds(0);
  case Var:
    return Op->getResult()->hasOneUse() && !Op->get(IsParameter) && Holds(0);
  default:
    return false;
  }
}

/// Whether the lanes of the exponent \p V are known, and all pass \p Test.
static bool isExponent(const Value *V, function_ref<bool(double)> Test) {
  const auto *Known = dyn_cast<Constant>(V);
  return Known && llvm::all_of(Known->getNumbers(), Test);
}

/// The IR defines whole powers of negative numbers, which `pow` does not.
static bool needsSignedPow(const Operation &Op) {
  return Op.is(Pow) && !isNonNegative(Op.getOperand(0)) &&
         !isExponent(Op.getOperand(1),
                     [](double N) { return N != std::trunc(N); });
}

static const Helper *findHelper(const Operation &Op, const Dialect &Language) {
  bool IsInt = Op.getType()->isInt();
  switch (Op.getOpcode()) {
  case Rem:
    return IsInt ? &IntRem : &FloatRem;
  case Mod:
    return IsInt ? &IntMod : Language.isReserved("mod") ? nullptr : &FloatMod;
  case FloorDiv:
    return &IntFloorDiv;
  case Remap:
    return &FloatRemap;
  default:
    return needsSignedPow(Op) ? &SignedPow : nullptr;
  }
}

Expression Library::compute(const Operation &Op,
                            SmallVector<Expression, 4> Operands) {
  const Type *Ty = Op.getType();
  SmallVector<const Type *, 5> Given;
  for (const Value *Operand : Op.getOperands())
    Given.push_back(Operand->getType());

  const Helper *Own = findHelper(Op, Language);
  if (Own == &SignedPow && isExponent(Op.getOperand(1), [](double N) {
        return std::fmod(N, 2) == 0;
      })) {
    Own = nullptr;
    Operands[0] = call("abs", Operands[0]);
  }

  const Builtin *Found = llvm::find_if(
      Builtins, [&](const Builtin &Row) { return Op.is(Row.Code); });
  Builtin Row = Found == std::end(Builtins) ? Builtin() : *Found;
  bool KeepsScalars = llvm::all_of(Row.MayBeScalar, [&](char Digit) {
    return Given[Digit - '0']->isFloat();
  });
  for (auto [Index, Operand] : llvm::enumerate(Operands))
    if (Ty->isVectorLike() && Given[Index]->isFloat() &&
        !(KeepsScalars &&
          Row.MayBeScalar.contains(static_cast<char>('0' + Index)))) {
      Operand = Types.splat(Ty, Operand);
      Given[Index] = Ty;
    }

  if (Own)
    return call(define(*Own, Ty, Given), Operands);
  if (Row.Pattern.GLSL.empty())
    return call(getInfo(Op.getOpcode()).Name, Operands);
  Operands.push_back({Types.getName(Ty)});
  return substitute(Language.spell(Row.Pattern), Operands);
}

Expression Library::transformPoint(const Expression &Matrix,
                                   const Expression &Point) {
  const Type *Vector = Type::getVector(3);
  return call(define(TransformPoint, Vector, {Type::getMatrix(4), Vector}),
              {Matrix, Point});
}
