#include "TreeBuilder.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include <atomic>

using namespace glslang;
using namespace slx::spirv;

/// Gives \p Node the type \p Ty, without the qualifiers of a variable.
static Expression withType(Expression Node, const TType &Ty) {
  Node->setType(Ty);
  Node->getQualifier().clear();
  return Node;
}

Expression TreeBuilder::gather(TOperator Op, const TType &Ty,
                               ArrayRef<Expression> Parts) {
  auto *Node = new TIntermAggregate(Op);
  llvm::append_range(Node->getSequence(), Parts);
  Node->setLoc(Loc);
  return withType(Node, Ty);
}

Expression TreeBuilder::keep(Expression Value) {
  // glslang numbers its own variables from 1.
  static std::atomic<long long> NextID = 1LL << 48;
  Expression Temporary = withType(
      new TIntermSymbol(NextID++, "@kept", Value->getType()), Value->getType());
  Temporary->setLoc(Loc);
  Steps.push_back(Tree.addBinaryNode(EOpAssign, Temporary, Value, Loc,
                                     Temporary->getType()));
  return Temporary;
}

Expression TreeBuilder::finish(Expression Result) {
  if (!Result || (Steps.empty() && Result->getAsConstantUnion()))
    return Result;
  Steps.push_back(Result);
  return gather(EOpComma, Result->getType(), std::exchange(Steps, {}));
}

Expression TreeBuilder::hide(Expression Value) {
  return gather(EOpComma, Value->getType(), Value);
}

Expression TreeBuilder::index(Expression Whole, int Index) {
  return withType(Tree.addIndex(EOpIndexDirect, Whole,
                                Tree.addConstantUnion(Index, Loc), Loc),
                  TType(Whole->getType(), Index));
}

Expression TreeBuilder::construct(const TType &Ty, ArrayRef<Expression> Parts) {
  return gather(Tree.mapTypeToConstructorOp(Ty), Ty, Parts);
}

Expression TreeBuilder::convert(Expression Value, TBasicType To) {
  return Value->getBasicType() == To ? Value : Tree.addConversion(To, Value);
}

Expression TreeBuilder::call(TOperator Op, const TType &Result,
                             ArrayRef<Expression> Arguments) {
  return Arguments.size() == 1
             ? withType(Tree.addUnaryNode(Op, Arguments[0], Loc), Result)
             : gather(Op, Result, Arguments);
}

bool TreeBuilder::unify(Expression &Left, Expression &Right) {
  std::tie(Left, Right) = Tree.addPairConversion(EOpAdd, Left, Right);
  if (!Left || !Right)
    return false;
  // A sum would leave a scalar as it is.
  Tree.addBiShapeConversion(EOpEqual, Left, Right);
  return Left && Right && Left->getType() == Right->getType();
}

Expression
TreeBuilder::mapRows(const TType &Ty, ArrayRef<Expression> Operands,
                     function_ref<Expression(ArrayRef<Expression>)> MakeRow) {
  auto Kept = llvm::map_to_vector(
      Operands, [&](Expression Operand) { return keep(Operand); });
  SmallVector<Expression, 4> Rows;
  // glslang's columns are the rows of HLSL.
  for (int Row = 0; Row != Ty.getMatrixCols(); ++Row)
    Rows.push_back(MakeRow(llvm::map_to_vector(Kept, [&](Expression Operand) {
      return Operand->isMatrix() ? index(Operand, Row) : Operand;
    })));
  return llvm::is_contained(Rows, nullptr) ? nullptr : construct(Ty, Rows);
}
