// The types of HLSL as far as BSL must know them, and the values of constant
// expressions.

#ifndef SLX_LIB_FRONTEND_BSL_DEFAULTVALUES_H
#define SLX_LIB_FRONTEND_BSL_DEFAULTVALUES_H

#include "slx/Frontend/Common/Token.h"
#include "slx/IR/Context.h"

namespace slx::bsl {

/// What a type's name says.
struct HLSLType {
  enum Kind : uint8_t {
    /// Left for the HLSL compiler to judge.
    Unknown,
    Bool,
    Int,
    UInt,
    Float,
    /// A struct that holds no resource.
    Struct,
    Texture,
    /// A writable texture or typed buffer.
    Image,
    Sampler,
    Buffer
  };

  Kind TheKind = Unknown;
  /// Of a number. A vector has one row.
  unsigned Rows = 1, Columns = 1;

  /// The built-in type with this name, or an unknown one.
  static HLSLType lookUp(StringRef Name);
  /// Whether this is a scalar, a vector or a matrix.
  bool isNumeric() const { return TheKind >= Bool && TheKind <= Float; }
  /// Whether this is bound rather than stored in a buffer.
  bool isResource() const { return TheKind >= Texture; }
  /// Whether this is a vector of \p Count floats.
  bool isFloats(unsigned Count) const {
    return TheKind == Float && Rows == 1 && Columns == Count;
  }
};

/// One component of a value.
struct Number {
  double Amount;
  /// HLSLType::Int, UInt or Float.
  HLSLType::Kind TheKind;
};
/// The components of a value, in the order in which they are written.
using Numbers = SmallVector<Number, 4>;

/// Computes literals, lists, constructors, casts, arithmetic, and the `static
/// const` variables that it was told of.
class ConstantEvaluator {
public:
  explicit ConstantEvaluator(uint64_t MaxDepth) : MaxDepth(MaxDepth) {}

  /// Makes \p Name stand for \p Initializer, which is computed when first used.
  void declare(StringRef Name, HLSLType Ty, ArrayRef<Token> Initializer) {
    Variables[Name] = {Ty, Initializer};
  }
  /// The value of all of \p Tokens, if it is a constant.
  std::optional<Numbers> evaluate(ArrayRef<Token> Tokens);
  /// Converts \p Value to \p Count numbers of the kind of \p Ty. One number is
  /// repeated. Returns whether that is possible.
  static bool convert(Numbers &Value, HLSLType Ty, size_t Count);

private:
  struct Variable {
    HLSLType Ty;
    ArrayRef<Token> Initializer;
    std::optional<Numbers> Value = {};
  };

  bool consume(StringRef Text);
  std::optional<Numbers> readBinary(unsigned MinPrecedence);
  std::optional<Numbers> readUnary();
  std::optional<Numbers> readOperand();
  std::optional<Numbers> readList(StringRef Close);
  std::optional<Numbers> readVariable(StringRef Name);

  DenseMap<StringRef, Variable> Variables;
  ArrayRef<Token> Rest;
  uint64_t Depth = 0, MaxDepth;
};

} // namespace slx::bsl

#endif
