// Lowering of all expressions but calls.

#include "Lowering.h"
#include "slx/IR/Evaluator.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;
using namespace slx::mxsl;

Value *Lowering::convertImplicitly(Value *V, const Type *Ty) {
  if (V->getType() == Ty)
    return V;
  if (isNull(V))
    return Ctx.getNull(Ty);
  if (Ty->isFloat())
    return B.convert(V, Ty);
  // No node turns a string into a file name, so a call that gives it must go.
  exposeNode(V);
  return isa<Constant>(V) ? Ctx.getText(cast<Constant>(V)->getText(), Ty)
                          : B.make(Opcode::Convert, V, Ty);
}

Value *Lowering::lower(const Expr &E, const Type *Ty) {
  if (!Types.expect(E, Ty))
    return Ctx.getNull(Ty);
  // A choice converts in its arms, where the values may be constants.
  if (Types.infer(E).contains(Ty) || isa<IfExpr, SwitchExpr>(E))
    return lowerExactly(E, Ty);
  Value *V = lowerExactly(E, getConversionSource(Ty));
  B.at(E.Loc);
  return convertImplicitly(V, Ty);
}

Value *Lowering::lowerAny(const Expr &E, const Type *Hint) {
  const Type *Ty = Types.choose(E, Hint);
  if (Ty && Ty->isVoid())
    Ctx.Diags.error(E.Loc, "expected a value, but this call gives none");
  return Ty && !Ty->isVoid() ? lowerExactly(E, Ty) : nullptr;
}

Value *Lowering::lowerExactly(const Expr &E, const Type *Ty) {
  switch (E.TheKind) {
  case Expr::Literal:
    return cast<LiteralExpr>(E).Value ? cast<LiteralExpr>(E).Value
                                      : Ctx.getNull(Ty);
  case Expr::Identifier:
    return Values.read(*Types.getVariable(E));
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
  }
  llvm_unreachable("unknown kind of expression");
}

Value *Lowering::lowerUnary(const UnaryExpr &Unary, const Type *Ty) {
  Value *Operand = lowerExactly(*Unary.Operand, Ty);
  if (Unary.Op.Op == Operator::Add)
    return Operand;
  if (Unary.Op.Op == Operator::Not)
    return B.at(Unary.Loc).make(Opcode::Not, Operand);
  // A negative number is a constant at every level of optimisation.
  Value *Operands[] = {Ctx.getZero(Ty), Operand};
  if (Constant *Negated = evaluate(Ctx, Opcode::Sub, Operands, Ty))
    return Negated;
  return B.at(Unary.Loc).make(Opcode::Sub, Operands);
}

Value *Lowering::applyOperator(const OperatorToken &Op, Value *Left,
                               Value *Right, const Type *Ty) {
  Opcode Code = getOpcode(Op.Op, Left->getType());
  if (Op.Op == Operator::Less || Op.Op == Operator::LessEqual ||
      (Ty->isOpaque() && Left->getType() != Ty))
    std::swap(Left, Right);
  B.at(Op.Spelling.Loc);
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
    Value *Step = applyOperator(Op, convertImplicitly(Left, Form.Left), Right,
                                Form.Result);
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
  Value *Position = lower(*Index.Position, Type::getInt());
  const auto *Known = dyn_cast<Constant>(Position);
  unsigned Count = !Whole->isMatrix()            ? Whole->getLanes()
                   : Whole == Type::getMatrix(3) ? 3
                                                 : 4;
  if (Known && (Known->getLane() < 0 || Known->getLane() >= Count))
    return fail(Type::getInt(), Index.Position->Loc,
                "index " + Twine(static_cast<int>(Known->getLane())) +
                    " is out of range for " + quote(Whole));
  return Position;
}

Value *Lowering::lowerIndex(const IndexExpr &Index, const Type *Ty) {
  const Type *Whole = Types.chooseBase(Index, *Index.Base, Ty);
  if (!Whole)
    return Ctx.getNull(Ty);
  Value *Base = lowerExactly(*Index.Base, Whole);
  Value *Position = lowerPosition(Index, Whole);
  B.at(Index.Loc);
  return Whole->isMatrix()
             ? B.node("extract", Ty, {"in", "index"}, {Base, Position})
             : B.make(Opcode::Extract, {Base, Position});
}

/// The branch gives the value of its arm, then each variable that an arm
/// changes through a call.
Value *Lowering::lowerBranch(Opcode Code, SourceRange Loc, Value *Selector,
                             size_t Arms, const Type *Ty,
                             function_ref<Value *(size_t)> LowerArm) {
  if (Ty->isVoid())
    return fail(Ty, Loc, "each arm of a choice must give a value");
  if (!Ctx.Bounds.Nesting.check(Values.getDepth() + 1, Ctx.Diags, Loc))
    return Ctx.getNull(Ty);
  Region &Outer = B.getRegion();
  SmallVector<Region *, 2> Regions;
  SmallVector<Value *, 2> ArmValues;
  llvm::SetVector<Variable *> Changed;
  DenseMap<std::pair<size_t, Variable *>, Value *> Finals;
  for (size_t Arm = 0; Arm != Arms; ++Arm) {
    B.appendTo(*Regions.emplace_back(Ctx.createRegion()));
    Values.enter(nullptr);
    ArmValues.push_back(LowerArm(Arm));
    for (const Capture &C : Values.leave())
      if (C.isWritten()) {
        Changed.insert(C.Var);
        Finals[{Arm, C.Var}] = C.Final;
      }
  }

  for (size_t Arm = 0; Arm != Arms; ++Arm) {
    SmallVector<Value *, 4> Yielded{ArmValues[Arm]};
    for (Variable *Var : Changed)
      Yielded.push_back(
          Finals.try_emplace({Arm, Var}, Values.read(*Var)).first->second);
    Builder(Ctx, *Regions[Arm]).at(Loc).yield(Yielded);
  }
  SmallVector<const Type *, 4> Results{Ty};
  for (Variable *Var : Changed)
    Results.push_back(Var->Ty);
  B.appendTo(Outer);
  Operation *Branch =
      B.at(Loc).create(Code, Selector, Results, nullptr, Regions);
  for (auto [Index, Var] : llvm::enumerate(Changed))
    Values.write(*Var, Branch->getResult(Index + 1));
  return Branch->getResult();
}

/// A missing `else` reads the target only now, as a condition may change it.
Value *Lowering::lowerIfArm(const IfExpr &If, size_t Arm, const Type *Ty) {
  if (Arm < If.Values.size())
    return lower(*If.Values[Arm], Ty);
  return Types.infer(*Assigned).contains(Ty) ? lowerExactly(*Assigned, Ty)
                                             : Ctx.getNull(Ty);
}

/// Finds the first true condition and then switches on its number, so that the
/// depth of the IR does not grow with the length of the chain.
Value *Lowering::lowerLongIf(const IfExpr &If, const Type *Ty) {
  Value *None = Ctx.getInt(static_cast<int32_t>(If.Conditions.size()));
  Value *Taken = None;
  for (size_t Arm = 0; Arm != If.Conditions.size(); ++Arm) {
    const Expr &Condition = *If.Conditions[Arm];
    auto Test = [&] {
      Value *Holds = lower(Condition, Type::getBool());
      return B.at(Condition.Loc)
          .make(Opcode::Select,
                {Holds, Ctx.getInt(static_cast<int32_t>(Arm)), None});
    };
    Value *IsOpen = B.at(Condition.Loc).make(Opcode::Eq, {Taken, None});
    Taken = lowerBranch(Opcode::If, Condition.Loc, IsOpen, 2, Type::getInt(),
                        [&](size_t Side) { return Side ? Taken : Test(); });
  }
  return lowerBranch(Opcode::Switch, If.Loc, Taken, If.Conditions.size() + 1,
                     Ty, [&](size_t Arm) { return lowerIfArm(If, Arm, Ty); });
}

/// Lowers \p If from its condition number \p First on.
Value *Lowering::lowerIf(const IfExpr &If, size_t First, const Type *Ty) {
  constexpr size_t MaxNested = 128;
  if (If.Conditions.size() > MaxNested)
    return lowerLongIf(If, Ty);
  if (First == If.Conditions.size())
    return lowerIfArm(If, First, Ty);
  const Expr &Condition = *If.Conditions[First];
  return lowerBranch(Opcode::If, Condition.Loc,
                     lower(Condition, Type::getBool()), 2, Ty, [&](size_t Arm) {
                       return Arm == 0 ? lower(*If.Values[First], Ty)
                                       : lowerIf(If, First + 1, Ty);
                     });
}

Value *Lowering::lowerSwitch(const SwitchExpr &Switch, const Type *Ty) {
  const Expr &Which = *Switch.Selector;
  bool IsInteger = Types.infer(Which).getCheapest() ==
                   SmallVector<const Type *, 2>{Type::getInt()};
  Value *Selector = lower(Which, IsInteger ? Type::getInt() : Type::getFloat());
  return lowerBranch(Opcode::Switch, Which.Loc, Selector,
                     Switch.Cases.size() + 1, Ty, [&](size_t Arm) {
                       return Arm < Switch.Cases.size()
                                  ? lower(*Switch.Cases[Arm], Ty)
                                  : Ctx.getZero(Ty);
                     });
}
