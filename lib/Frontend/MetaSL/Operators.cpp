// The built-in operators, in core operations.

#include "ValueBuilder.h"

using namespace slx;
using namespace slx::metasl;

namespace {
/// The operations of a binary operator, by what a lane holds.
struct OperatorCodes {
  Operator Op;
  /// For ints, and for the one other type of lane that the operator takes.
  Opcode OnInts, OnOthers;
  bool SwapsOperands = false;
};
} // namespace

static constexpr OperatorCodes Codes[] = {
    {Operator::Multiply, Opcode::Mul, Opcode::Mul},
    {Operator::Divide, Opcode::TruncDiv, Opcode::Div},
    {Operator::Remainder, Opcode::Rem, Opcode::Rem},
    {Operator::Add, Opcode::Add, Opcode::Add},
    {Operator::Subtract, Opcode::Sub, Opcode::Sub},
    {Operator::Less, Opcode::Gt, Opcode::Gt, true},
    {Operator::LessEqual, Opcode::Ge, Opcode::Ge, true},
    {Operator::Greater, Opcode::Gt, Opcode::Gt},
    {Operator::GreaterEqual, Opcode::Ge, Opcode::Ge},
    {Operator::Equal, Opcode::Eq, Opcode::Eq},
    {Operator::NotEqual, Opcode::Ne, Opcode::Ne},
    {Operator::BitAnd, Opcode::BitAnd, Opcode::And},
    {Operator::BitXor, Opcode::BitXor, Opcode::Xor},
    {Operator::BitOr, Opcode::BitOr, Opcode::Or},
    {Operator::And, Opcode::And, Opcode::And},
    {Operator::Xor, Opcode::Xor, Opcode::Xor},
    {Operator::Or, Opcode::Or, Opcode::Or}};

/// Applies \p Op to operands that one core operation takes.
Value *ValueBuilder::applyToLanes(Operator Op, Value *Left, Value *Right) {
  const OperatorCodes &Entry = *llvm::find_if(
      Codes, [&](const OperatorCodes &Row) { return Row.Op == Op; });
  if (Entry.SwapsOperands)
    std::swap(Left, Right);
  return make(Left->getType()->isInt() ? Entry.OnInts : Entry.OnOthers,
              {Left, Right});
}

Value *ValueBuilder::applyToSets(Operator Op, const SourceType *Set,
                                 Value *Left, Value *Right) {
  if (Op == Operator::In)
    return make(Opcode::Eq, {make(Opcode::BitAnd, {Left, Right}), Left});
  if (Op == Operator::Subtract)
    return make(Opcode::BitAnd,
                {Left, applyUnary(Operator::BitNot, {Set, Right})});
  return applyToLanes(Op == Operator::Add ? Operator::BitOr : Op, Left, Right);
}

/// The algebraic product of two matrices, or of a matrix and a vector.
Value *ValueBuilder::multiply(const OperatorForm &Form, Value *Left,
                              Value *Right) {
  if (!Form.Right->is(SourceType::Matrix))
    return mapParts(Form.Result, Left, [&](ArrayRef<Value *> Row) {
      return make(Opcode::Dot, {Row[0], Right});
    });
  auto WeighRows = [&](ArrayRef<Value *> Weights) {
    Value *Sum = nullptr;
    for (unsigned Row = 0; Row != Form.Right->Count; ++Row) {
      Value *Next =
          make(Opcode::Mul, {getPart(Right, Row), getPart(Weights[0], Row)});
      Sum = Sum ? make(Opcode::Add, {Sum, Next}) : Next;
    }
    return Sum;
  };
  return Form.Left->is(SourceType::Matrix)
             ? mapParts(Form.Result, Left, WeighRows)
             : WeighRows(Left);
}

Value *ValueBuilder::applyBinary(Operator Op, const OperatorForm &Form,
                                 Value *Left, Value *Right) {
  if (Form.Left->is(SourceType::Set))
    return applyToSets(Op, Form.Left, Left, Right);
  if (Op == Operator::Multiply && Form.Left->Element && Form.Right->Element &&
      (Form.Left->is(SourceType::Matrix) || Form.Right->is(SourceType::Matrix)))
    return multiply(Form, Left, Right);
  if (Form.Result->isScalar() || Form.Result->isReal())
    return applyToLanes(Op, Left, Right);
  return mapParts(Form.Result, {Left, Right}, [&](ArrayRef<Value *> In) {
    return applyToLanes(Op, In[0], In[1]);
  });
}

Value *ValueBuilder::applyUnary(Operator Op, Typed Operand) {
  Context &Ctx = getContext();
  if (Op == Operator::Add)
    return Operand.V;
  if (Operand.Ty->Element && !Operand.Ty->isReal())
    return mapParts(Operand.Ty, Operand.V, [&](ArrayRef<Value *> In) {
      return applyUnary(Op, {Operand.Ty->Element, In[0]});
    });
  if (Op == Operator::Not)
    return make(Opcode::Not, Operand.V);
  if (Op == Operator::Subtract)
    return make(Opcode::Sub,
                {Ctx.getZero(Types.get(Operand.Ty->Lane)->Lowered), Operand.V});
  int32_t All = Operand.Ty->is(SourceType::Set) ? 0 : -1;
  for (const EnumValue &Element : Operand.Ty->Items)
    All |= Element.Number;
  // Flipping bits that are all set in All borrows nothing, and more targets can
  // subtract than can flip.
  return make(Opcode::Sub, {Ctx.getInt(All), Operand.V});
}

Value *ValueBuilder::transpose(Typed Matrix) {
  const SourceType *Ty = Types.getMatrix(
      Matrix.Ty->Lane, Matrix.Ty->Element->Count, Matrix.Ty->Count);
  SmallVector<Value *, 4> Rows;
  for (unsigned Row = 0; Row != Matrix.Ty->Count; ++Row)
    Rows.push_back(getPart(Matrix.V, Row));
  return mapParts(Ty, Rows, [&](ArrayRef<Value *> Column) {
    return join(Ty->Element, Column);
  });
}
