// Lowering of loops, `if` statements, and the `return`s inside those.

#include "Lowering.h"
#include "slx/IR/Evaluator.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::mxsl;

/// Whether \p Test holds for one of \p Statements, or for one in the bodies of
/// their loops and branches.
static bool anyNested(ArrayRef<const Stmt *> Statements,
                      function_ref<bool(const Stmt &)> Test) {
  auto InBody = [&](ArrayRef<const Stmt *> Body) {
    return anyNested(Body, Test);
  };
  return llvm::any_of(Statements, [&](const Stmt *S) {
    return Test(*S) || (isa<ForStmt>(S) && InBody(cast<ForStmt>(S)->Body)) ||
           (isa<IfStmt>(S) && llvm::any_of(cast<IfStmt>(S)->Bodies, InBody));
  });
}

/// \p Operands are the bounds at first.
void Lowering::lowerLoop(const ForStmt &For,
                         SmallVectorImpl<Value *> &Operands) {
  const Type *Ty = Operands[0]->getType();
  Region &Outer = B.getRegion();
  Region *Body = Ctx.createRegion();
  B.appendTo(*Body);
  Values.enter(Body);
  Symbols.enterScope();
  declare(For, For.Variable, Ty, Body->addArgument(Ctx, Ty));
  lowerStatements(For.Body);
  leaveScope();

  // Only the variables that the body changes are carried from turn to turn.
  SmallVector<Capture, 4> Captures = Values.leave();
  SmallVector<Value *, 4> Yielded;
  SmallVector<const Type *, 4> Results;
  for (const Capture &C :
       llvm::make_filter_range(Captures, std::mem_fn(&Capture::isWritten))) {
    Operands.push_back(C.Outer);
    Yielded.push_back(C.Final);
    Results.push_back(C.Var->Ty);
  }
  B.at(For.Start->Loc.through(For.End->Loc)).yield(Yielded);
  for (const Capture &C : Captures)
    if (!C.isWritten())
      C.Initial->replaceAllUsesWith(C.Outer);
  Body->removeArguments([&](Value *V) {
    return V->getIndex() && !Captures[V->getIndex() - 1].isWritten();
  });

  B.appendTo(Outer);
  Value *Result = B.create(Opcode::Loop, Operands, Results, nullptr, Body)
                      ->getResults()
                      .data();
  for (const Capture &C : Captures)
    if (C.isWritten())
      Values.write(*C.Var, Result++);
}

/// \p GetValue gives that of the variable in a turn, or null after an error.
void Lowering::unroll(const ForStmt &For, uint64_t Turns,
                      function_ref<Value *(uint64_t)> GetValue) {
  llvm::SaveAndRestore Outer(IsUnrolling, true);
  unsigned Errors = Ctx.Diags.getErrorCount();
  if (!Ctx.Bounds.Operations.check(Expanded += Turns, Ctx.Diags, For.Loc))
    return;
  // Later turns would repeat an error.
  for (uint64_t Turn = 0;
       Turn != Turns && Ctx.Diags.getErrorCount() == Errors &&
       Expanded <= Ctx.Bounds.Operations.Max;
       ++Turn) {
    Value *V = GetValue(Turn);
    if (!V)
      return;
    Symbols.enterScope();
    declare(For, For.Variable, V->getType(), V);
    lowerStatements(For.Body);
    leaveScope();
  }
  Ctx.Bounds.Operations.check(Expanded, Ctx.Diags, For.Loc);
}

/// Unrolls \p For now, if its body may need the variable as a constant. Leaving
/// that to `unroll-loops` is faster, and lets a bound be a parameter.
bool Lowering::unrollRange(const ForStmt &For, ArrayRef<Value *> Bounds) {
  if (!isStrict() && !Symbols.HasAggregates &&
      !anyNested(For.Body,
                 [](const Stmt &S) { return isa<IfStmt, PrintStmt>(S); }))
    return false;
  Constant *Start = Static.evaluate(Bounds[0]),
           *Step = Static.evaluate(Bounds[1]),
           *End = Static.evaluate(Bounds[2]);
  if (!Start || !Step || !End || Step->getLane() == 0)
    return false;
  const Type *Ty = Bounds[0]->getType();
  LoopRange Range{Start->getLane(), Step->getLane(), End->getLane(),
                  Ty->isInt()};
  unroll(For, static_cast<uint64_t>(std::min(Range.countTurns(), 1e18)),
         [&](uint64_t Turn) { return Ctx.getSplat(Ty, Range.getValue(Turn)); });
  return true;
}

void Lowering::lowerForEach(const ForStmt &For) {
  const Expr &Sequence = *For.Sequence;
  const Type *Pattern = Symbols.lookupPattern(For.TypeName);
  if (!Pattern)
    return;
  Value *Whole = nullptr;
  if (const auto *Tuple = dyn_cast<TupleExpr>(&Sequence)) {
    // The type of the variable helps to infer those of the elements.
    const Type *Ty =
        Types.deduce(getStruct(Ctx, SmallVector<FieldInfo>(
                                        Tuple->Elements.size(), {{}, Pattern})),
                     Sequence);
    Whole = Ty && Types.expect(Sequence, Ty) ? lower(Sequence, Ty) : nullptr;
  } else {
    Whole = lowerAny(Sequence);
  }
  if (!Whole)
    return;
  if (!Whole->getType()->isAggregate())
    return Ctx.Diags.error(
        Sequence.Loc, "a loop runs over a range or a struct, but this is " +
                          quote(Whole->getType()));
  unroll(For, Whole->getType()->getNumElements(),
         [&](uint64_t Turn) -> Value * {
           B.at(Sequence.Loc);
           Value *V = getElement(Whole, Turn);
           const Type *Ty =
               Types.fillFromType(Pattern, V->getType(), Sequence.Loc);
           if (Ty && countConversions(V->getType(), Ty))
             return convertImplicitly(V, Ty);
           if (Ty)
             Ctx.Diags.error(Sequence.Loc, "expected " + quote(Ty) +
                                               ", but element " + Twine(Turn) +
                                               " is " + quote(V->getType()));
           return nullptr;
         });
}

void Lowering::lowerFor(const ForStmt &For) {
  if (For.Sequence)
    return lowerForEach(For);
  const Type *Ty = Symbols.lookupPattern(For.TypeName);
  if (Ty && Ty->isOpaque() && SymbolTable::hasAuto(Ty))
    Ty = Types.chooseBoundType({For.Start, For.Step, For.End});
  if (Ty && !Ty->isInt() && !Ty->isFloat())
    Ctx.Diags.error(For.TypeName.Loc,
                    "the variable of a loop must be 'int' or 'float'");
  if (!Ty || (!Ty->isInt() && !Ty->isFloat()))
    return;
  SmallVector<Value *, 8> Bounds{lower(*For.Start, Ty)};
  Bounds.push_back(For.Step ? lower(*For.Step, Ty) : Ctx.getSplat(Ty, 1));
  Bounds.push_back(lower(*For.End, Ty));
  if (!unrollRange(For, Bounds))
    lowerLoop(For, Bounds);
}

void Lowering::lowerEither(SourceRange Loc, Value *Condition,
                           function_ref<void(bool)> LowerArm) {
  llvm::SaveAndRestore Outer(IsConditional, true);
  lowerBranch(Opcode::If, Loc, Condition, 2, nullptr, [&](size_t Arm) {
    LowerArm(Arm == 0);
    return nullptr;
  });
}

/// Lowers \p If from its condition number \p First on. An arm that is known not
/// to run is not checked, so that a template can tell its types apart.
void Lowering::lowerIfStatement(const IfStmt &If, size_t First) {
  for (size_t Arm = First; Arm != If.Conditions.size(); ++Arm) {
    const Expr &Condition = *If.Conditions[Arm];
    Types.startStatement();
    PinnedIndices.clear();
    unsigned Errors = Ctx.Diags.getErrorCount();
    Value *Holds = lower(Condition, Type::getBool());
    if (Constant *Known = Static.evaluate(Holds)) {
      if (Known->isAll(1))
        return lowerBlock(If.Bodies[Arm]);
      continue;
    }
    // In a function, a call may yet make the condition a constant.
    if (isStrict() && !Values.getDepth() && Ctx.Diags.getErrorCount() == Errors)
      Ctx.Diags.error(Condition.Loc,
                      "in the next edition, the condition of an 'if' statement "
                      "must be known at compile time");
    return lowerEither(Condition.Loc, Holds, [&](bool IsTaken) {
      IsTaken ? lowerBlock(If.Bodies[Arm]) : lowerIfStatement(If, Arm + 1);
    });
  }
  if (If.Bodies.size() > If.Conditions.size())
    lowerBlock(If.Bodies.back());
}

bool Lowering::returnsEarly(ArrayRef<const Stmt *> Statements) {
  return anyNested(Statements, [](const Stmt &Outer) {
    return isa<IfStmt>(Outer) &&
           anyNested(&Outer, [](const Stmt &S) { return isa<ReturnStmt>(S); });
  });
}

void Lowering::lowerExit(const ReturnStmt &Return) {
  if (!Exit)
    return Ctx.Diags.error(
        Return.Loc, "'return' can only be the last statement of a function");
  Variable *Result = Exit->Result;
  if (Result && Return.Value)
    Values.write(*Result,
                 annotate(lower(*Return.Value, Result->Ty), Return.Attributes));
  else if (Result)
    Ctx.Diags.error(Return.Loc, "'" + Exit->Function.Text + "' must return " +
                                    quote(Result->Ty));
  else if (Return.Value)
    Ctx.Diags.error(Return.Value->Loc, "the 'void' function '" +
                                           Exit->Function.Text +
                                           "' cannot return a value");
  else
    ignoreAttributes(Return);
  Values.write(*Exit->IsDone, Ctx.getBool(true));
}

/// Lowers a body whose `return`s set two hidden variables, and gives its
/// result.
Value *Lowering::lowerWithExits(const FunctionStmt &Declaration,
                                const Type *Ty) {
  auto Create = [&](const Type *Held) {
    Variable &Var = Symbols.createVariable({}, Held);
    Values.initialize(Var, Ctx.getZero(Held));
    return &Var;
  };
  Exits State{Declaration.Function, Create(Type::getBool()),
              Ty->isVoid() ? nullptr : Create(Ty)};
  llvm::SaveAndRestore<const Exits *> Outer(Exit, &State);
  lowerStatements(Declaration.Body);
  if (!State.Result)
    return nullptr;
  if (Constants.evaluate(State.IsDone->Current) != Ctx.getBool(true))
    Ctx.Diags.error(Declaration.End, "'" + Declaration.Function.Text +
                                         "' must end by returning " +
                                         quote(Ty));
  return State.Result->Current;
}
