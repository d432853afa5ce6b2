// Lowering of operators, accesses and implicit conversions.

#include "Lowering.h"
#include "slx/IR/Evaluator.h"

using namespace slx;
using namespace slx::mxsl;

Value *Lowering::convertImplicitly(Value *V, const Type *Ty) {
  if (V->getType() == Ty)
    return V;
  if (isNull(V))
    return Ctx.getNull(Ty);
  if (Ty->isScalar())
    return B.convert(V, Ty);
  if (Ty->isOpaque())
    return Ctx.getNull(Ty);
  if (V->getType()->isVectorLike())
    return unpack(Ty, [&](unsigned Lane) { return getElement(V, Lane); });
  if (!Ty->isText())
    return assemble(Ty, [&](unsigned Index) {
      return convertImplicitly(getElement(V, Index), Ty->getElement(Index));
    });
  // No node turns a string into a file name, so a call that gives it must go.
  exposeNode(V);
  return isa<Constant>(V) ? Ctx.getText(cast<Constant>(V)->getText(), Ty)
                          : B.make(Opcode::Convert, V, Ty);
}

Value *Lowering::lower(const Expr &E, const Type *Ty) {
  if (!Types.expect(E, Ty))
    return Ctx.getNull(Ty);
  // A choice converts in its arms, where the values may be constants.
  if (Types.infer(E).contains(Ty) ||
      isa<IfExpr, SwitchExpr, TupleExpr, ComptimeExpr>(E))
    return lowerExactly(E, Ty);
  const Type *Own = Types.chooseSource(E, Ty);
  if (!Own)
    return Ctx.getNull(Ty);
  Value *V = lowerExactly(E, Own);
  B.at(E.Loc);
  return convertImplicitly(V, Ty);
}

Value *Lowering::lowerAny(const Expr &E, const Type *Hint) {
  const Type *Ty = Types.chooseValue(E, Hint);
  return Ty ? lowerExactly(E, Ty) : nullptr;
}

Value *Lowering::lowerExactly(const Expr &Written, const Type *Ty) {
  const Expr &E = Types.resolve(Written);
  Expanded += IsUnrolling;
  switch (E.TheKind) {
  case Expr::Literal:
    return cast<LiteralExpr>(E).Value ? cast<LiteralExpr>(E).Value
                                      : Ctx.getNull(Ty);
  case Expr::Identifier:
    B.at(E.Loc);
    return read(*Types.getVariable(E));
  case Expr::Declaration:
    return fail(Ty, E.Loc,
                "a variable can be declared here only for an 'out' parameter");
  case Expr::Unary:
    return lowerUnary(cast<UnaryExpr>(E), Ty);
  case Expr::Chain:
    return lowerChain(cast<ChainExpr>(E), Ty);
  case Expr::Member:
    return lowerMember(cast<MemberExpr>(E), Ty);
  case Expr::Index:
    return lowerIndex(cast<IndexExpr>(E), Ty);
  case Expr::Call:
    return lowerCall(cast<CallExpr>(E), Ty);
  case Expr::If:
    return lowerIf(cast<IfExpr>(E), 0, Ty);
  case Expr::Switch:
    return lowerSwitch(cast<SwitchExpr>(E), Ty);
  case Expr::Node:
    return lowerNode(cast<NodeExpr>(E), Ty);
  case Expr::Tuple:
    B.at(E.Loc);
    return assemble(Ty, [&](unsigned Index) {
      return lower(*cast<TupleExpr>(E).Elements[Index], Ty->getElement(Index));
    });
  case Expr::Range:
    return lowerRange(cast<RangeExpr>(E), Ty);
  case Expr::Update:
  case Expr::Increment:
    if (Value *V = lowerUpdate(E); V && V->getType() == Ty)
      return V;
    return Ctx.Diags.hasErrors()
               ? Ctx.getNull(Ty)
               : fail(Ty, E.Loc,
                      "expected " + quote(Ty) + " from this assignment");
  case Expr::TypeOf:
    return lowerTypeOf(cast<TypeOfExpr>(E), Ty);
  case Expr::Default:
    B.at(E.Loc);
    return makeDefault(Ty);
  case Expr::Comptime:
    return fold(lower(*cast<ComptimeExpr>(E).Operand, Ty));
  case Expr::GeomProp:
    return lowerGeomProp(cast<GeomPropExpr>(E), Ty);
  }
  llvm_unreachable("unknown kind of expression");
}

Value *Lowering::lowerGeomProp(const GeomPropExpr &GeomProp, const Type *Ty) {
  const GeometricProperty &Found =
      *findGeometricProperty(GeomProp.Property.Text);
  B.at(GeomProp.Loc);
  return Found.Space.empty()
             ? B.node(Found.Category, Ty, {}, {})
             : B.node(Found.Category, Ty, {"space"}, Ctx.getText(Found.Space));
}

Value *Lowering::lowerUnary(const UnaryExpr &Unary, const Type *Ty) {
  Value *Operand = lowerExactly(*Unary.Operand, Ty);
  if (Unary.Op.Op == Operator::Add)
    return Operand;
  if (Unary.Op.Op == Operator::Not)
    return B.at(Unary.Loc).make(Opcode::Not, Operand);
  if (Unary.Op.Op == Operator::Absolute) {
    B.at(Unary.Loc);
    return B.convert(
        B.make(Opcode::Abs,
               Ty->isInt() ? B.convert(Operand, Type::getFloat()) : Operand),
        Ty);
  }
  // A negative number is a constant at every level of optimisation.
  Value *Operands[] = {Ctx.getZero(Ty), Operand};
  if (Constant *Negated = evaluate(Ctx, Opcode::Sub, Operands, Ty))
    return Negated;
  return B.at(Unary.Loc).make(Opcode::Sub, Operands);
}

Value *Lowering::applyOperator(const OperatorToken &Op, Value *Left,
                               Value *Right, const Type *Ty) {
  Opcode Code = getOpcode(Op.Op, Left->getType());
  B.at(Op.Spelling.Loc);
  if (Code == Opcode::Pow && Ty->isInt()) {
    Value *Operands[] = {B.convert(Left, Type::getFloat()),
                         B.convert(Right, Type::getFloat())};
    return roundToInt(B.make(Code, Operands));
  }
  // No node has a float on the left of a matrix.
  if (Code == Opcode::Sub && Ty->isMatrix() && Left->getType() != Ty)
    Left = B.node("add", Ty, {"in1", "in2"}, {Ctx.getZero(Ty), Left});
  if (Op.Op == Operator::Less || Op.Op == Operator::LessEqual ||
      ((Ty->isOpaque() || Ty->isMatrix()) && Left->getType() != Ty))
    std::swap(Left, Right);
  if (Ty->isOpaque() || Ty->isMatrix())
    return B.node(getCategory(Code), Ty, {"in1", "in2"}, {Left, Right});
  return B.make(Code, {Left, Right});
}

Value *Lowering::lowerChain(const ChainExpr &Chain, const Type *Ty) {
  std::vector<OperatorForm> Forms = Types.chooseForms(Chain, Ty);
  if (Forms.empty())
    return Ctx.getNull(Ty);
  Value *Left = lower(*Chain.Operands[0], Forms[0].Left);
  Value *Result = nullptr;
  for (auto [Op, Form, Operand] :
       llvm::zip_equal(Chain.Operators, Forms, Chain.Operands.drop_front())) {
    Value *Right = lower(*Operand, Form.Right);
    B.at(Op.Spelling.Loc);
    Left = convertImplicitly(Left, Form.Left);
    Value *Step =
        Form.Callee
            ? invoke(*Form.Callee, {Left, Right}, Op.Spelling.Loc)->getResult()
            : applyOperator(Op, Left, Right, Form.Result);
    // In `a < x < b`, each comparison starts from the operand before it.
    bool IsOrdering =
        getInfo(getOpcode(Op.Op, Form.Left)).Rule == TypeRule::Order;
    Result = IsOrdering && Result ? B.make(Opcode::And, {Result, Step}) : Step;
    Left = IsOrdering ? Right : Step;
  }
  return Result;
}

Value *Lowering::construct(ArrayRef<Value *> Parts, const Type *Ty) {
  if (Parts.size() == 1)
    return B.convert(Parts[0], Ty);
  Constant *Folded = evaluate(Ctx, Opcode::Construct, Parts, Ty);
  return Folded ? Folded : B.make(Opcode::Construct, Parts, Ty);
}

Value *Lowering::lowerMember(const MemberExpr &Member, const Type *Ty) {
  const Type *Whole = Types.chooseBase(Member, *Member.Base, Ty);
  if (!Whole)
    return Ctx.getNull(Ty);
  Value *Base = lowerExactly(*Member.Base, Whole);
  B.at(Member.Field.Loc);
  if (std::optional<unsigned> Position = findField(Whole, Member.Field.Text))
    return getElement(Base, *Position);
  SmallVector<Value *, 4> Parts;
  for (unsigned Lane : parseSwizzle(Whole, Member.Field.Text))
    Parts.push_back(B.extract(Base, Lane));
  if (!Parts.empty())
    return construct(Parts, Ty);
  exposeNode(Base);
  return B
      .create(Opcode::NodeGet, Base, Ty,
              Ctx.getDictionary({{attr::Name, Ctx.getText(Member.Field.Text)}}))
      ->getResult();
}

Value *Lowering::lowerPosition(const IndexExpr &Index, const Type *Whole) {
  if (Value *Pinned = PinnedIndices.lookup(&Index))
    return Pinned;
  if (Whole->isAggregate())
    return lowerFieldIndex(Index, Whole);
  Value *Position = lower(*Index.Position, Type::getInt());
  const auto *Known = dyn_cast<Constant>(Position);
  if (Known &&
      (Known->getLane() < 0 || Known->getLane() >= Whole->getNumElements()))
    return fail(Type::getInt(), Index.Position->Loc,
                explainBadIndex(*Known, Whole));
  return Position;
}

Value *Lowering::lowerIndex(const IndexExpr &Index, const Type *Ty) {
  const Type *Whole = Types.chooseBase(Index, *Index.Base, Ty);
  if (!Whole)
    return Ctx.getNull(Ty);
  Value *Base = lowerExactly(*Index.Base, Whole);
  Value *Position = lowerPosition(Index, Whole);
  B.at(Index.Loc);
  // Only an array takes an index at run time.
  if (Whole->getKind() == Type::Struct && !isa<Constant>(Position))
    Base = convertImplicitly(Base, Ctx.getArray(Ty, Whole->getNumElements()));
  if (Whole->isAggregate())
    return B.getElement(Base, Position);
  return Whole->isMatrix()
             ? B.node("extract", Ty, {"in", "index"}, {Base, Position})
             : B.make(Opcode::Extract, {Base, Position});
}
