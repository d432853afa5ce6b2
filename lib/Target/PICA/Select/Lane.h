// One number of a value, as the place where an instruction can read it.

#ifndef SLX_LIB_TARGET_PICA_SELECT_LANE_H
#define SLX_LIB_TARGET_PICA_SELECT_LANE_H

#include "slx/PICA/Instruction.h"

namespace slx::pica {

/// A lane of a register, or a literal. Swizzling, negating and building vectors
/// only shuffle these, and so cost nothing until an instruction needs them.
struct Lane {
  static constexpr unsigned ByCounter = UINT_MAX;

  Register Reg{Bank::Literal, 0};
  uint8_t Index = 0;
  bool IsNegated = false;
  /// What offsets a uniform: nothing if 0, `aL` if ByCounter, and else what
  /// CodeBuilder::addPointer() gave.
  unsigned Pointer = 0;
  /// The value of a literal, which is never negated.
  float Number = 0;

  /// An infinity is kept as a number that is just as large for a float24.
  static Lane literal(float Number) {
    return {
        {Bank::Literal, 0}, 0, false, 0, std::clamp(Number, -0x1p64F, 0x1p64F)};
  }
  bool isLiteral() const { return Reg.Kind == Bank::Literal; }
  bool is(float Wanted) const { return isLiteral() && Number == Wanted; }
  /// Whether one operand can give both.
  bool sharesSource(const Lane &Other) const {
    return Reg == Other.Reg && IsNegated == Other.IsNegated &&
           Pointer == Other.Pointer;
  }
  Lane operator-() const {
    return {Reg, Index, !isLiteral() && !IsNegated, Pointer, -Number};
  }
  bool operator==(const Lane &) const = default;
};

using Lanes = SmallVector<Lane, 4>;

/// Whether one operand can give all of \p Value.
inline bool isOneSource(ArrayRef<Lane> Value) {
  return llvm::all_of(Value,
                      [&](const Lane &L) { return L.sharesSource(Value[0]); });
}

} // namespace slx::pica

#endif
