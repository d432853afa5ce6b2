// Linear algebra on the rows of the source language's matrices. For HLSL those
// are SPIR-V's columns, and so each product has its operands the other way
// round.

#include "Reader.h"

using namespace slx;
using namespace slx::spirv_in;
using enum Opcode;

/// How deep a product of matrices is taken apart to multiply a vector.
static constexpr unsigned MaxRegrouping = 4;

Value *Reader::makeVector(ArrayRef<Value *> Lanes) {
  if (Lanes.size() == 1)
    return Lanes[0];
  return Lanes.empty() || Lanes.size() > 4
             ? malformed("a vector has the wrong size")
             : make(Construct, Lanes, Type::getVector(Lanes.size()));
}

Value *Reader::makeMatrix(ArrayRef<Value *> Rows) {
  return make(Construct, Rows, Ctx.getArray(Rows[0]->getType(), Rows.size()));
}

Value *Reader::dot(Value *X, Value *Y) {
  return make(X->getType()->isScalar() ? Mul : Dot, {X, Y});
}

/// The matrix whose columns are \p Rows.
Value *Reader::transposeRows(ArrayRef<Value *> Rows) {
  if (Rows.empty() || !Rows[0]->getType()->isVectorLike())
    return malformed("a matrix is not made of vectors of floats");
  Values Columns;
  for (unsigned Lane = 0; Lane != Rows[0]->getType()->getLanes(); ++Lane) {
    Values Lanes;
    for (Value *Row : Rows)
      Lanes.push_back(getElement(Row, Lane));
    Columns.push_back(makeVector(Lanes));
  }
  return makeMatrix(Columns);
}

/// The row vector \p Weights times \p Matrix.
Value *Reader::combineRows(Value *Matrix, Value *Weights) {
  Value *Sum = nullptr;
  for (auto [Index, Row] : llvm::enumerate(getElements(Matrix))) {
    Value *Term = make(Mul, {Row, getElement(Weights, Index)});
    Sum = Sum ? make(Add, {Sum, Term}) : Term;
  }
  return Sum;
}

/// Multiplies \p Vector, as a column if \p IsColumn and else as a row. A factor
/// at a time takes 4 instructions, and a product of two matrices 16.
Value *Reader::transform(Id Matrix, Value *Vector, bool IsColumn,
                         unsigned Depth) {
  if (auto [Left, Right] = Factors.lookup(Matrix); Left && Depth)
    return transform(
        IsColumn ? Left : Right,
        transform(IsColumn ? Right : Left, Vector, IsColumn, Depth - 1),
        IsColumn, Depth - 1);
  if (!IsColumn)
    return combineRows(getValue(Matrix), Vector);
  Values Lanes = getElements(getValue(Matrix));
  for (Value *&Row : Lanes)
    Row = dot(Row, Vector);
  return makeVector(Lanes);
}

/// The cofactors of one row of a square matrix, as a vector.
Value *Reader::getCofactors(ArrayRef<Value *> Rows, unsigned Row) {
  if (Rows.size() == 3)
    return make(Cross, {Rows[(Row + 1) % 3], Rows[(Row + 2) % 3]});
  Values Cofactors;
  for (unsigned Column = 0; Column != Rows.size(); ++Column) {
    Values Minor;
    for (auto [Index, Other] : llvm::enumerate(Rows)) {
      if (Index == Row)
        continue;
      Values Lanes = getElements(Other);
      Lanes.erase(Lanes.begin() + Column);
      Minor.push_back(makeVector(Lanes));
    }
    Value *Size = getDeterminant(Minor);
    Cofactors.push_back((Row + Column) % 2 ? make(Mul, {Size, Ctx.getFloat(-1)})
                                           : Size);
  }
  return makeVector(Cofactors);
}

static bool isSquare(ArrayRef<Value *> Rows) {
  return llvm::all_of(Rows, [&](Value *Row) {
    return Row->getType()->getLanes() == Rows.size();
  });
}

Value *Reader::getDeterminant(ArrayRef<Value *> Rows) {
  if (!isSquare(Rows))
    return malformed("a matrix is not square");
  return Rows.size() == 1 ? Rows[0] : dot(Rows[0], getCofactors(Rows, 0));
}

Value *Reader::invert(Value *Matrix) {
  Values Rows = getElements(Matrix), Scaled;
  if (!isSquare(Rows))
    return malformed("a matrix is not square");
  Value *Scale = make(Div, {Ctx.getFloat(1), getDeterminant(Rows)});
  for (unsigned Row = 0; Row != Rows.size(); ++Row)
    Scaled.push_back(make(Mul, {getCofactors(Rows, Row), Scale}));
  return transposeRows(Scaled);
}

/// Returns null if \p I is of another kind.
Value *Reader::readMatrixOperation(const Instruction &I) {
  unsigned Depth = Options.RegroupsProducts ? MaxRegrouping : 0;
  Id Left = I[Code.IsHLSL], Right = I[!Code.IsHLSL];
  switch (I.Code) {
  case spv::OpDot:
    return dot(getValue(I[0]), getValue(I[1]));
  case spv::OpTranspose:
    return transposeRows(getElements(getValue(I[0])));
  case spv::OpMatrixTimesVector:
    return transform(I[0], getValue(I[1]), !Code.IsHLSL, Depth);
  case spv::OpVectorTimesMatrix:
    return transform(I[1], getValue(I[0]), Code.IsHLSL, Depth);
  case spv::OpMatrixTimesMatrix:
  case spv::OpOuterProduct: {
    Values Rows = getElements(getValue(Left));
    Value *Factor = getValue(Right);
    for (Value *&Row : Rows)
      Row = I.Code == spv::OpOuterProduct ? make(Mul, {Factor, Row})
                                          : combineRows(Factor, Row);
    if (I.Code == spv::OpMatrixTimesMatrix)
      Factors[I.Result] = {Left, Right};
    return makeMatrix(Rows);
  }
  default:
    return nullptr;
  }
}
