// Builds the IR of MetaSL's values, once their types are checked.

#ifndef SLX_LIB_FRONTEND_METASL_VALUEBUILDER_H
#define SLX_LIB_FRONTEND_METASL_VALUEBUILDER_H

#include "TypeRules.h"
#include "slx/IR/Builder.h"

namespace slx::metasl {

/// A folding builder that also knows vectors of ints and bools, matrices of any
/// size, and constant aggregates. Nothing in it can fail.
class ValueBuilder : public Builder {
public:
  ValueBuilder(Context &Ctx, Region &Body, const TypeTable &Types)
      : Builder(Ctx, Body), Types(Types) {
    enableFolding();
  }

  const TypeTable &Types;

  // ValueBuilder.cpp.

  /// A lane, a row or an element of \p Whole. A scalar is all of its lanes.
  Value *getPart(Value *Whole, unsigned Position);
  /// The element of \p Whole at the end of \p Path, a list of indices.
  Value *follow(Value *Whole, ArrayRef<Value *> Path);
  /// The \p Ty that has these lanes, rows, elements or fields.
  Value *join(const SourceType *Ty, ArrayRef<Value *> Parts);
  /// The \p Ty whose lanes or rows \p Compute makes from those of \p In.
  Value *mapParts(const SourceType *Ty, ArrayRef<Value *> In,
                  function_ref<Value *(ArrayRef<Value *>)> Compute);
  /// The \p Ty of the lanes of \p Whole that \p Lanes lists.
  Value *swizzle(Value *Whole, const SourceType *Ty, ArrayRef<unsigned> Lanes);
  /// The vector or matrix \p Ty that holds the lanes of \p Pieces, in order.
  Value *concatenate(const SourceType *Ty, ArrayRef<Typed> Pieces);
  /// Converts a value that is castable to \p To.
  Value *coerce(Typed From, const SourceType *To);
  /// Picks one of two \p Ty, lane by lane if \p Condition is a vector.
  Value *select(const SourceType *Ty, Value *Condition, Value *Then,
                Value *Else);

  /// \p V as a constant, in which an aggregate is a list; null if it is none.
  Constant *getKnown(Value *V);
  /// The reverse of getKnown().
  Value *materialize(Constant *Known, const Type *Ty);

  /// Creates an operation that has an attr::Name.
  Operation *createNamed(Opcode Code, StringRef Name,
                         ArrayRef<Value *> Operands,
                         ArrayRef<const Type *> Results);
  /// Reads an input that lib/IR/Inputs.cpp lists.
  Value *input(StringRef Name, Value *Index = nullptr);
  /// Reads any other input.
  Value *uniform(StringRef Name, Constant *Default);

  // Operators.cpp.

  /// Applies a unary operator to a value of getUnaryType().
  Value *applyUnary(Operator Op, Typed Operand);
  /// Applies a binary operator to values of the types in \p Form.
  Value *applyBinary(Operator Op, const OperatorForm &Form, Value *Left,
                     Value *Right);
  /// Swaps the rows and the columns of a matrix.
  Value *transpose(Typed Matrix);

private:
  Value *applyToLanes(Operator Op, Value *Left, Value *Right);
  Value *applyToSets(Operator Op, const SourceType *Set, Value *Left,
                     Value *Right);
  Value *multiply(const OperatorForm &Form, Value *Left, Value *Right);
};

} // namespace slx::metasl

#endif
