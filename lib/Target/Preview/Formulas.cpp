// Folds and simplifies formulas on their way to the builder.

#include "ProgramBuilder.h"

using namespace slx;
using namespace slx::preview;

/// Runs the kernel itself, so that folding cannot change a result.
static Scalar fold(Instruction I, ArrayRef<Scalar> Operands) {
  Register Registers[5], Result;
  for (auto [Index, Operand] : llvm::enumerate(Operands)) {
    I.Operands[Index] = Index;
    std::fill_n(Registers[Index].Pixels, TileSize, Operand.getBits());
  }
  getKernel(I)(Result.Pixels, Registers, I);
  return Scalar::getInt(Result.Pixels[0]);
}

/// Whether \p Value is the operation \p Code on an int and a constant. If so,
/// replaces it by the former and sets \p Immediate.
static bool peel(Scalar &Value, Opcode Code, Word &Immediate) {
  if (Value.isConstant())
    return false;
  Instruction I = Value.getOwner()->getDefinition(Value);
  if (I.Does != Action::Int || I.Code != Code || !I.HasImmediate)
    return false;
  Value = {Value.getOwner(), I.Operands[0]};
  Immediate = I.Immediate;
  return true;
}

/// Hashes, and so noises, spend most of their time rotating, which the IR has
/// to spell `x << k | (x >> 32 - k) & (1 << k) - 1`.
static std::optional<Scalar> fuseRotation(Scalar High, Scalar Low) {
  Word Left = 0, Right = 0, Mask = 0;
  if (peel(High, Opcode::ShiftLeft, Left) && peel(Low, Opcode::BitAnd, Mask) &&
      peel(Low, Opcode::ShiftRight, Right) && High.is(Low) && Left < 32 &&
      Right == 32 - Left && Mask == (1U << Left) - 1)
    return compute(Action::Rotate, {High, Scalar::getInt(Left)});
  return std::nullopt;
}

static std::optional<Scalar> simplify(const Instruction &I, Scalar A,
                                      Scalar B) {
  if (I.Does == Action::Float && I.Code == Opcode::Mul && B.is(1))
    return A;
  if (I.Does != Action::Int ||
      (I.Code != Opcode::BitAnd && I.Code != Opcode::BitOr))
    return std::nullopt;
  bool IsAnd = I.Code == Opcode::BitAnd;
  if (B.is(Scalar::getBool(IsAnd)))
    return A;
  if (B.is(Scalar::getBool(!IsAnd)))
    return B;
  if (IsAnd)
    return std::nullopt;
  std::optional<Scalar> Rotation = fuseRotation(A, B);
  return Rotation ? Rotation : fuseRotation(B, A);
}

static Scalar computeBinary(ProgramBuilder &Builder, Instruction I, Scalar A,
                            Scalar B) {
  // The order of `min` and `max` decides what becomes of a NaN.
  if (A.isConstant() && I.Does != Action::Rotate &&
      (getInfo(I.Code).Traits & Commutative) && I.Code != Opcode::Min &&
      I.Code != Opcode::Max)
    std::swap(A, B);
  if (std::optional<Scalar> Simpler = simplify(I, A, B))
    return *Simpler;
  if (!B.isConstant())
    return Builder.share(I, {A, B});
  I.HasImmediate = true;
  I.Immediate = B.getBits();
  return Builder.share(I, A);
}

Scalar preview::compute(Action Does, ArrayRef<Scalar> Operands, Opcode Code) {
  if (Does == Action::Select &&
      (Operands[0].isConstant() || Operands[1].is(Operands[2])))
    return Operands[Operands[0].getBits() ? 1 : 2];
  Instruction I{Does, Code};
  const Scalar *Varying = llvm::find_if_not(
      Operands, [](Scalar Operand) { return Operand.isConstant(); });
  if (Varying == Operands.end())
    return fold(I, Operands);
  ProgramBuilder &Builder = *Varying->getOwner();
  return Operands.size() == 2
             ? computeBinary(Builder, I, Operands[0], Operands[1])
             : Builder.share(I, Operands);
}

Scalar preview::dot(ArrayRef<Scalar> A, ArrayRef<Scalar> B) {
  Scalar Sum = 0;
  for (auto [Left, Right] : llvm::zip_equal(A, B))
    Sum = Sum + Left * Right;
  return Sum;
}

Lanes preview::cross(ArrayRef<Scalar> A, ArrayRef<Scalar> B) {
  return {A[1] * B[2] - A[2] * B[1], A[2] * B[0] - A[0] * B[2],
          A[0] * B[1] - A[1] * B[0]};
}

Lanes preview::normalize(ArrayRef<Scalar> Vector) {
  Scalar Length = sqrt(dot(Vector, Vector));
  Lanes Result;
  for (Scalar Lane : Vector)
    Result.push_back(Lane / Length);
  return Result;
}
