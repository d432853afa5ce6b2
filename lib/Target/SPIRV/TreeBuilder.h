// Writes expressions into glslang's syntax tree.

#ifndef SLX_LIB_TARGET_SPIRV_TREEBUILDER_H
#define SLX_LIB_TARGET_SPIRV_TREEBUILDER_H

#include "Glslang.h"

namespace slx::spirv {

/// An expression of the tree. Null stands for one that has no meaning, which
/// glslang's parser reports.
using Expression = glslang::TIntermTyped *;

/// Builds one expression, with the temporaries that it needs.
class TreeBuilder {
public:
  TreeBuilder(glslang::TIntermediate &Tree, const glslang::TSourceLoc &Loc)
      : Tree(Tree), Loc(Loc) {}

  /// A temporary that holds \p Value, and may be read many times.
  Expression keep(Expression Value);
  /// \p Result, after the temporaries have been set.
  Expression finish(Expression Result);
  /// \p Value in a form that glslang does not fold.
  Expression hide(Expression Value);

  /// A row of a matrix, or a lane of a vector.
  Expression index(Expression Whole, int Index);
  /// A vector or a matrix of type \p Ty.
  Expression construct(const glslang::TType &Ty, ArrayRef<Expression> Parts);
  /// \p Value with lanes of the type \p To.
  Expression convert(Expression Value, glslang::TBasicType To);
  /// A call of an intrinsic that is not taken apart further.
  Expression call(glslang::TOperator Op, const glslang::TType &Result,
                  ArrayRef<Expression> Arguments);
  /// An operator, with the meaning that HLSL gives it.
  Expression apply(glslang::TOperator Op, Expression Left, Expression Right) {
    return Tree.addBinaryMath(Op, Left, Right, Loc);
  }
  /// A float.
  Expression getFloat(double Number) {
    return Tree.addConstantUnion(Number, glslang::EbtFloat, Loc);
  }

  /// Gives two operands one type and shape. Returns whether that is possible.
  bool unify(Expression &Left, Expression &Right);
  /// The matrix of type \p Ty whose rows \p MakeRow computes from the same rows
  /// of \p Operands. An operand that is no matrix serves each row whole.
  Expression mapRows(const glslang::TType &Ty, ArrayRef<Expression> Operands,
                     function_ref<Expression(ArrayRef<Expression>)> MakeRow);

  glslang::TIntermediate &Tree;
  const glslang::TSourceLoc &Loc;

private:
  Expression gather(glslang::TOperator Op, const glslang::TType &Ty,
                    ArrayRef<Expression> Parts);

  SmallVector<Expression, 4> Steps;
};

} // namespace slx::spirv

#endif
