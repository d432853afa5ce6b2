// Lowering of `if` and `switch` expressions.

#include "Lowering.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;
using namespace slx::mxsl;

/// The branch gives the value of its arm, unless \p Ty is null, and then each
/// variable that an arm changes.
Value *Lowering::lowerBranch(Opcode Code, SourceRange Loc, Value *Selector,
                             size_t Arms, const Type *Ty,
                             function_ref<Value *(size_t)> LowerArm) {
  if (Ty && Ty->isVoid())
    return fail(Ty, Loc, "each arm of a choice must give a value");
  if (!Ctx.Bounds.Nesting.check(Values.getDepth() + 1, Ctx.Diags, Loc))
    return Ty ? Ctx.getNull(Ty) : nullptr;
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
    SmallVector<Value *, 4> Yielded(Ty ? 1 : 0, ArmValues[Arm]);
    for (Variable *Var : Changed)
      Yielded.push_back(
          Finals.try_emplace({Arm, Var}, Values.read(*Var)).first->second);
    Builder(Ctx, *Regions[Arm]).at(Loc).yield(Yielded);
  }
  SmallVector<const Type *, 4> Results(Ty ? 1 : 0, Ty);
  for (Variable *Var : Changed)
    Results.push_back(Var->Ty);
  B.appendTo(Outer);
  Operation *Branch =
      B.at(Loc).create(Code, Selector, Results, nullptr, Regions);
  for (auto [Index, Var] : llvm::enumerate(Changed))
    Values.write(*Var, Branch->getResult(Index + (Ty ? 1 : 0)));
  return Ty ? Branch->getResult() : nullptr;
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

/// The number of the last case whose label matches, or that of the default. A
/// case without a label matches its own number.
Value *Lowering::findCase(const SwitchExpr &Switch, Value *Selector) {
  const Type *Float = Type::getFloat();
  B.at(Switch.Selector->Loc);
  Value *Whole = Selector->getType()->isInt() ? B.convert(Selector, Float)
                                              : B.make(Opcode::Floor, Selector);
  Value *Which = B.make(Opcode::Max, {Whole, Ctx.getFloat(0)});
  Value *Taken = Ctx.getInt(static_cast<int32_t>(Switch.Cases.size()));
  for (auto [Index, Label] : llvm::enumerate(Switch.Labels)) {
    Value *Own = Ctx.getInt(static_cast<int32_t>(Index));
    Value *Bound = B.convert(
        Label.Value ? lower(*Label.Value, Type::getInt()) : Own, Float);
    OperatorToken Test =
        Label.Value
            ? Label.Op
            : OperatorToken{Operator::Equal, {{}, Switch.Cases[Index]->Loc}};
    Taken = B.make(
        Opcode::Select,
        {applyOperator(Test, Which, Bound, Type::getBool()), Own, Taken});
  }
  return Taken;
}

Value *Lowering::lowerSwitch(const SwitchExpr &Switch, const Type *Ty) {
  const Expr &Which = *Switch.Selector;
  bool IsInteger = Types.infer(Which).getCheapest() ==
                   SmallVector<const Type *, 2>{Type::getInt()};
  Value *Selector = lower(Which, IsInteger ? Type::getInt() : Type::getFloat());
  if (!Switch.Labels.empty())
    Selector = findCase(Switch, Selector);
  if (Switch.Cases.empty())
    return lower(*Switch.Otherwise, Ty);
  return lowerBranch(Opcode::Switch, Which.Loc, Selector,
                     Switch.Cases.size() + 1, Ty, [&](size_t Arm) {
                       return Arm < Switch.Cases.size()
                                  ? lower(*Switch.Cases[Arm], Ty)
                              : Switch.Otherwise ? lower(*Switch.Otherwise, Ty)
                                                 : Ctx.getZero(Ty);
                     });
}
