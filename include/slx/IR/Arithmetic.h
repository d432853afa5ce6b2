// What the core operations do to single numbers. These functions are inline so
// that a loop over many numbers, for one opcode, can be vectorised.

#ifndef SLX_IR_ARITHMETIC_H
#define SLX_IR_ARITHMETIC_H

#include "slx/IR/Opcodes.h"
#include <algorithm>
#include <cmath>

namespace slx::arithmetic {

/// The result of an operation on operands for which it has none.
constexpr float Undefined = NAN;

/// Transcendental functions go through binary64, so that the rounded result
/// does not depend on the host's maths library.
inline float narrow(double Wide) { return static_cast<float>(Wide); }

/// One lane of a lane-wise operation. \p In has a number for each operand.
LLVM_ATTRIBUTE_ALWAYS_INLINE float computeLane(Opcode Code, const float *In) {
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
    return X > 0 ? 1.0F : X < 0 ? -1.0F : 0.0F;
  case Opcode::Floor:
    return std::floor(X);
  case Opcode::Ceil:
    return std::ceil(X);
  case Opcode::Round: // Halves go to the even neighbour, and -0 to 0.
    return std::nearbyint(X) + 0.0F;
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
    float T = std::clamp((X - In[1]) / (In[2] - In[1]), 0.0F, 1.0F);
    return In[1] >= In[2] ? Undefined : T * T * (3 - 2 * T);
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

/// Whether an operation on ints has a result if its second operand is \p B.
inline bool isDefined(Opcode Code, int32_t B) {
  using enum Opcode;
  if (Code == ShiftLeft || Code == ShiftRight)
    return B >= 0 && B <= 31;
  return B != 0 ||
         !(Code == FloorDiv || Code == TruncDiv || Code == Mod || Code == Rem);
}

/// An operation on ints, which wrap around at 32 bits. Where it is not defined,
/// the result is some number.
LLVM_ATTRIBUTE_ALWAYS_INLINE int32_t computeInteger(Opcode Code, int32_t A,
                                                    int32_t B) {
  auto X = static_cast<uint32_t>(A);
  auto Y = static_cast<uint32_t>(B);
  switch (Code) {
  case Opcode::Add:
    return static_cast<int32_t>(X + Y);
  case Opcode::Sub:
    return static_cast<int32_t>(X - Y);
  case Opcode::Mul:
    return static_cast<int32_t>(X * Y);
  case Opcode::BitAnd:
    return A & B;
  case Opcode::BitOr:
    return A | B;
  case Opcode::BitXor:
    return A ^ B;
  case Opcode::ShiftLeft:
    return static_cast<int32_t>(X << (Y & 31));
  case Opcode::ShiftRight:
    return A >> (Y & 31);
  default:
    break;
  }
  if (B == 0)
    return 0;
  int64_t Wide = A;
  bool Floors = Code == Opcode::FloorDiv || Code == Opcode::Mod;
  int64_t Quotient = Wide / B - (Floors && Wide % B != 0 && (A < 0) != (B < 0));
  bool Divides = Code == Opcode::FloorDiv || Code == Opcode::TruncDiv;
  return static_cast<int32_t>(Divides ? Quotient : Wide - B * Quotient);
}

} // namespace slx::arithmetic

#endif // SLX_IR_ARITHMETIC_H
