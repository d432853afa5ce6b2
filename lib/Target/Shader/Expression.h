// Pieces of source text that know when they need parentheses.

#ifndef SLX_LIB_TARGET_SHADER_EXPRESSION_H
#define SLX_LIB_TARGET_SHADER_EXPRESSION_H

#include "slx/IR/Type.h"
#include <string>

namespace slx::shader {

/// How tightly an operator binds. GLSL and HLSL both follow C.
enum class Precedence : uint8_t {
  Conditional,
  Or,
  And,
  BitOr,
  BitXor,
  BitAnd,
  Comparison,
  Shift,
  Sum,
  Product,
  Prefix,
  Postfix
};

/// The text of an expression, with the precedence of its outermost operator.
struct Expression {
  std::string Text;
  Precedence Binding = Precedence::Postfix;

  /// The text, in parentheses unless it binds at least as tightly as \p Least.
  std::string atLeast(Precedence Least) const;
};

/// A binary operator.
struct Operator {
  StringRef Token;
  Precedence Binding;
};

/// `Left Op Right`.
Expression infix(const Expression &Left, Operator Op, const Expression &Right);
/// `Token Operand`.
Expression prefix(StringRef Token, const Expression &Operand);
/// `Operand Suffix`, for a field, a swizzle or an index.
Expression postfix(const Expression &Operand, const Twine &Suffix);
/// `Condition ? Then : Else`.
Expression conditional(const Expression &Condition, const Expression &Then,
                       const Expression &Else);
/// The texts with commas between them.
std::string join(ArrayRef<Expression> Items);

/// One lane of a constant of type \p Ty.
Expression spellNumber(const Type *Ty, double Number);
/// `Callee(Arguments)`.
Expression call(StringRef Callee, ArrayRef<Expression> Arguments);
/// \p Pattern with its `$0`, `$1` and so on replaced. They must stand where an
/// expression needs no parentheses.
Expression substitute(StringRef Pattern, ArrayRef<Expression> Arguments);

/// Appends a line at \p Depth levels of indentation, and wraps it if it is
/// long.
void appendLine(std::string &Text, unsigned Depth, StringRef Line);

} // namespace slx::shader

#endif
