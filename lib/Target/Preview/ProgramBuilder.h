// Builds a program from formulas. It folds constants, shares equal work and
// drops what the colour does not need.

#ifndef SLX_LIB_TARGET_PREVIEW_PROGRAMBUILDER_H
#define SLX_LIB_TARGET_PREVIEW_PROGRAMBUILDER_H

#include "Program.h"
#include <bit>

namespace slx::preview {

class ProgramBuilder;

/// A constant, or a number that an instruction computes for each pixel.
class Scalar {
public:
  Scalar(float Number = 0) : Bits(std::bit_cast<Word>(Number)) {}
  Scalar(ProgramBuilder *Owner, Word Bits) : Owner(Owner), Bits(Bits) {}
  /// Other constants.
  ///@{
  static Scalar getInt(Word Number) { return {nullptr, Number}; }
  static Scalar getBool(bool Truth) { return {nullptr, -Word(Truth)}; }
  ///@}

  /// The builder that holds the instruction; null for a constant.
  ProgramBuilder *getOwner() const { return Owner; }
  bool isConstant() const { return !Owner; }
  /// The bits of the constant, or the position of the instruction.
  Word getBits() const { return Bits; }
  /// Whether the two are known to be the same.
  bool is(Scalar Other) const {
    return Owner == Other.Owner && Bits == Other.Bits;
  }

private:
  ProgramBuilder *Owner = nullptr;
  Word Bits;
};

/// The lanes of a value; for a matrix, by rows.
using Lanes = SmallVector<Scalar, 4>;

/// A function of \p Operands.
Scalar compute(Action Does, ArrayRef<Scalar> Operands, Opcode Code = {});

/// A core operation on floats, and one on ints or bools.
///@{
inline Scalar onFloats(Opcode Code, ArrayRef<Scalar> Operands) {
  return compute(Action::Float, Operands, Code);
}
inline Scalar onInts(Opcode Code, Scalar A, Scalar B) {
  return compute(Action::Int, {A, B}, Code);
}
///@}

/// Shorthands for formulas on floats. Of a NaN and a number, `min` and `max`
/// give the first.
///@{
inline Scalar operator+(Scalar A, Scalar B) {
  return onFloats(Opcode::Add, {A, B});
}
inline Scalar operator-(Scalar A, Scalar B) {
  return onFloats(Opcode::Sub, {A, B});
}
inline Scalar operator*(Scalar A, Scalar B) {
  return onFloats(Opcode::Mul, {A, B});
}
inline Scalar operator/(Scalar A, Scalar B) {
  return onFloats(Opcode::Div, {A, B});
}
inline Scalar operator>(Scalar A, Scalar B) {
  return onFloats(Opcode::Gt, {A, B});
}
inline Scalar operator&(Scalar A, Scalar B) {
  return onInts(Opcode::BitAnd, A, B);
}
inline Scalar min(Scalar A, Scalar B) { return onFloats(Opcode::Min, {A, B}); }
inline Scalar max(Scalar A, Scalar B) { return onFloats(Opcode::Max, {A, B}); }
inline Scalar sqrt(Scalar X) { return onFloats(Opcode::Sqrt, X); }
inline Scalar floor(Scalar X) { return onFloats(Opcode::Floor, X); }
inline Scalar mix(Scalar A, Scalar B, Scalar T) {
  return onFloats(Opcode::Mix, {A, B, T});
}
inline Scalar select(Scalar Holds, Scalar A, Scalar B) {
  return compute(Action::Select, {Holds, A, B});
}
///@}
/// \p X within bounds. A NaN gives \p Low.
inline Scalar clamp(Scalar X, Scalar Low, Scalar High) {
  return min(max(Low, X), High);
}

/// Geometry, rounded as the evaluator rounds it.
///@{
Scalar dot(ArrayRef<Scalar> A, ArrayRef<Scalar> B);
Lanes cross(ArrayRef<Scalar> A, ArrayRef<Scalar> B);
Lanes normalize(ArrayRef<Scalar> Vector);
///@}

/// Collects instructions. A region computes for all pixels of a tile or for
/// none, so its results leave it through variables, which are assigned last.
class ProgramBuilder {
public:
  ProgramBuilder() = default;
  ProgramBuilder(const ProgramBuilder &) = delete;
  ProgramBuilder &operator=(const ProgramBuilder &) = delete;

  /// The result of \p I on \p Operands, from an earlier instruction if one
  /// fits.
  Scalar share(Instruction I, ArrayRef<Scalar> Operands = {});
  /// The instruction that computes \p Value, which is no constant.
  Instruction getDefinition(Scalar Value) const {
    return P.Code[Value.getBits()];
  }
  /// The number of instructions so far.
  size_t size() const { return P.Code.size(); }

  /// A channel of texel number \p Index of \p Image.
  Scalar fetch(const Texture &Image, unsigned Channel, Scalar Index);

  /// Variables that start as \p Values.
  Lanes declare(ArrayRef<Scalar> Values);
  /// Gives all \p Variables their \p Values at once, where \p Mask holds.
  void assign(ArrayRef<Scalar> Variables, ArrayRef<Scalar> Values, Scalar Mask);

  /// A region that is skipped unless \p Mask holds for some pixel.
  ///@{
  void beginIf(Scalar Mask);
  void endIf();
  ///@}
  /// A region that ends with an open `if`, and repeats while that is entered.
  ///@{
  void beginLoop(SourceRange Loc);
  void endLoop();
  ///@}

  /// The program that computes the three lanes of \p Color.
  Program finish(ArrayRef<Scalar> Color);

private:
  static constexpr uint32_t None = UINT32_MAX;

  /// What an instruction needs besides its operands.
  struct Links {
    /// The If or Loop around it.
    uint32_t Parent;
    /// The End of an If, the Repeat of a Loop, or a further Assign of a
    /// variable.
    uint32_t Partner = None;
  };

  uint32_t materialize(Scalar Value);
  uint32_t append(Instruction I);
  void close(Action Closer, uint32_t Opener);
  std::vector<bool> findNeeded();

  Program P;
  std::vector<Links> Linked;
  /// The innermost open region.
  uint32_t Current = None;
  /// The latest instruction with each hash.
  DenseMap<uint64_t, uint32_t> Known;
  DenseMap<const Texture *, unsigned> TextureNumbers;
};

} // namespace slx::preview

#endif // SLX_LIB_TARGET_PREVIEW_PROGRAMBUILDER_H
