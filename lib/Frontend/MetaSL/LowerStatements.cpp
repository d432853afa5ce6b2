// Statements.

#include "Lowering.h"

using namespace slx;
using namespace slx::metasl;

void Lowering::lowerStatement(const Stmt &S) {
  if (isExhausted())
    return;
  B.at(S.Loc);
  switch (S.TheKind) {
  case Stmt::Block:
    Symbols.enterBlock();
    for (const Stmt *Inner : cast<BlockStmt>(S).Body)
      lowerStatement(*Inner);
    return Symbols.leaveBlock();
  case Stmt::Declaration:
    return lowerLocals(*cast<DeclarationStmt>(S).Variables);
  case Stmt::Expression:
    lowerTerm(*cast<ExpressionStmt>(S).Value);
    return;
  case Stmt::If:
    return lowerIf(cast<IfStmt>(S));
  case Stmt::Switch:
    return lowerSwitch(cast<SwitchStmt>(S));
  case Stmt::While:
    return lowerWhile(cast<WhileStmt>(S));
  case Stmt::For:
    return lowerFor(cast<ForStmt>(S));
  case Stmt::Foreach:
    return lowerForeach(cast<ForeachStmt>(S));
  case Stmt::Break:
  case Stmt::Continue:
    return lowerJump(S);
  case Stmt::Return:
    return lowerReturn(cast<ReturnStmt>(S));
  }
}

/// The body of a branch or a loop is a block, even without braces.
void Lowering::lowerScoped(const Stmt &S) {
  Symbols.enterBlock();
  lowerStatement(S);
  Symbols.leaveBlock();
}

/// With \p Home, the variables live there and are only assigned here.
void Lowering::lowerLocals(const VariableDecl &Locals, Region *Home) {
  for (const Declarator &Syntax : Locals.Declarators) {
    Term Initial =
        lowerInitial(Syntax, resolveValueType(Locals.Declared, Syntax.Array));
    Variable &Var = Symbols.create(Variable{Syntax.Id, Initial.Ty});
    Var.IsConst = Locals.Is.IsConst;
    if (Var.IsConst && !Syntax.Initial && !Syntax.IsConstructed)
      fail(Syntax.Id.Loc,
           "the constant '" + Syntax.Id.Text + "' needs a value");
    if (Var.IsConst)
      Var.Known = getKnown(Initial, Syntax.Id.Loc);
    fixConstant(Var, Syntax);
    Symbols.declareLocal(Var);
    if (!Initial || Var.Known)
      continue;
    if (!Home) {
      define(Var, Initial.V);
      continue;
    }
    Region &Here = B.getRegion();
    B.appendTo(*Home);
    define(Var, getZero(Var.Ty).V);
    B.appendTo(Here);
    B.store(Current->Storage[&Var], Initial.V);
  }
}

void Lowering::lowerIf(const IfStmt &If) {
  bool IsEntered = IsReachable;
  bool IsPassed = false;
  emitBranches(
      If.Conditions.size(),
      [&](size_t Index) { return toCondition(lower(*If.Conditions[Index])); },
      [&](size_t Index) {
        IsReachable = IsEntered;
        if (Index < If.Branches.size())
          lowerScoped(*If.Branches[Index]);
        IsPassed |= IsReachable;
      });
  IsReachable = IsPassed;
}

/// The number of \p Case, the null int for `default`, or null after an error.
Constant *Lowering::lowerLabel(const SwitchCase &Case, const SourceType *Ty,
                               DenseMap<Constant *, SourceRange> &Seen) {
  KnownValue Label{Ty, Ctx.getNull(Type::getInt())};
  if (Case.Value)
    Label = requireConstant(*Case.Value, nullptr, "the value of a 'case'");
  if (!Label.Item)
    return nullptr;
  if (!Label.Item->getType()->isInt() && !Label.Item->getType()->isBool()) {
    fail(Case.Value->Loc,
         "a 'case' needs an int or an enum, but this is " + quote(Label.Ty));
    return nullptr;
  }
  auto *Number = cast<Constant>(B.convert(Label.Item, Type::getInt()));
  auto [Earlier, IsNew] = Seen.try_emplace(Number, Case.Loc);
  if (!IsNew) {
    fail(Case.Loc, "the 'switch' already has this label");
    Ctx.Diags.note(Earlier->second, "the earlier label is here");
  }
  return Number;
}

void Lowering::lowerSwitch(const SwitchStmt &Switch) {
  const SourceType *Int = Types.get(Scalar::Int);
  Term Selector = lower(*Switch.Value);
  if (Selector && !Selector.Ty->is(SourceType::Set) &&
      (!decay(Types, Selector.Ty)->isScalar() || Selector.Ty->isReal()))
    Selector = fail(Selector.Loc, "a 'switch' needs an int or an enum, but "
                                  "this is " +
                                      quote(Selector.Ty));
  Value *Number = Selector ? B.coerce(Selector, Int) : Ctx.getInt(0);
  Region &Home = B.getRegion();
  bool IsEntered = IsReachable;
  DenseMap<Constant *, SourceRange> Seen;
  SmallVector<Constant *> Labels, Pending;
  SmallVector<Region *> Arms;
  Symbols.enterBlock();
  Jumps.push_back({false});
  for (const SwitchCase &Case : Switch.Cases) {
    if (Constant *Label = lowerLabel(Case, Int, Seen))
      Pending.push_back(Label);
    IsReachable = IsEntered;
    if (Case.Body.empty() && &Case != &Switch.Cases.back())
      continue;
    Labels.push_back(Ctx.getList(std::exchange(Pending, {})));
    Arms.push_back(fill([&] {
      for (const Stmt *S : Case.Body)
        if (const auto *Locals = dyn_cast<DeclarationStmt>(S))
          lowerLocals(*Locals->Variables, &Home);
        else
          lowerStatement(*S);
    }));
  }
  IsReachable |= Jumps.pop_back_val().IsLeft ||
                 (IsEntered && !Seen.contains(Ctx.getNull(Type::getInt())));
  Symbols.leaveBlock();
  if (!Arms.empty())
    B.at(Switch.Loc)
        .create(Opcode::Cases, Number, {},
                Ctx.getDictionary({{attr::Labels, Ctx.getList(Labels)}}), Arms);
}

void Lowering::emitLoop(SourceRange Loc, function_ref<Value *()> Test,
                        const Stmt &Body, Action Step) {
  bool IsEntered = IsReachable;
  Value *Condition = nullptr;
  Region *Regions[3] = {fill([&] { Condition = Test(); })};
  Regions[0]->getYield().reshape(Ctx, Condition, {});
  Jumps.push_back({true});
  Regions[1] = fill([&] { lowerScoped(Body); });
  Regions[2] = fill(Step);
  IsReachable =
      Jumps.pop_back_val().IsLeft || (IsEntered && !isConstant(Condition, 1));
  B.at(Loc).create(Opcode::While, {}, {}, nullptr, Regions);
}

void Lowering::lowerWhile(const WhileStmt &While) {
  auto Test = [&] { return toCondition(lower(*While.Condition)); };
  if (!While.IsDoWhile)
    return emitLoop(While.Loc, Test, *While.Body, [] {});
  bool IsEntered = IsReachable;
  emitLoop(
      While.Loc, [&] { return Ctx.getBool(true); }, *While.Body,
      [&] {
        Value *Again = Test();
        Jumps.back().IsLeft |= IsEntered && !isConstant(Again, 1);
        emitIf(
            B.make(Opcode::Not, Again),
            [&] { B.create(Opcode::Break, {}, {}); }, [] {});
      });
}

void Lowering::lowerFor(const ForStmt &For) {
  Symbols.enterBlock();
  if (For.Start)
    lowerStatement(*For.Start);
  emitLoop(
      For.Loc,
      [&] {
        return For.Condition ? toCondition(lower(*For.Condition))
                             : Ctx.getBool(true);
      },
      *For.Body,
      [&] {
        if (For.Step)
          lowerTerm(*For.Step);
      });
  Symbols.leaveBlock();
}

void Lowering::lowerForeach(const ForeachStmt &Foreach) {
  const SourceType *Ty = Types.find("Light_iterator");
  Term Light = lowerTerm(*Foreach.Iterator);
  if (Light && Light.Ty != Ty)
    Light = fail(Light.Loc, "'foreach' needs a 'Light_iterator', but this is " +
                                quote(Light.Ty));
  if (!write(Light, getZero(Ty)))
    Light = createTemporary(getZero(Ty), {});
  approximate(Foreach.Loc, "the light loop",
              "lights that are inputs and cast no shadows");
  emitLoop(
      Foreach.Loc,
      [&] {
        B.at(Foreach.Loc);
        return B.make(Opcode::Gt, {B.input("lights.count"), load(Light)});
      },
      *Foreach.Body,
      [&] {
        B.at(Foreach.Loc);
        write(Light,
              Typed{Ty, B.make(Opcode::Add, {load(Light), Ctx.getInt(1)})});
      });
}

void Lowering::lowerJump(const Stmt &Jump) {
  bool IsBreak = isa<BreakStmt>(Jump);
  if (llvm::none_of(Jumps, [&](JumpTarget T) { return IsBreak || T.IsLoop; })) {
    fail(Jump.Loc, IsBreak ? "'break' is not inside a loop or a 'switch'"
                           : "'continue' is not inside a loop");
    return;
  }
  Jumps.back().IsLeft |= IsBreak && IsReachable;
  B.create(IsBreak ? Opcode::Break : Opcode::Continue, {}, {});
  IsReachable = false;
}

void Lowering::lowerReturn(const ReturnStmt &Return) {
  const SourceType *Ty = Returning->Result;
  StringRef Name = Returning->Declared.Text;
  Value *Returned = nullptr;
  if (Ty->is(SourceType::Void)) {
    if (Term Given = Return.Value ? lowerTerm(*Return.Value) : Term();
        Given && Given.Ty != Ty)
      fail(Given.Loc,
           "the 'void' function '" + Name + "' cannot return a value");
  } else if (Return.Value) {
    Returned = lowerAs(*Return.Value, Ty).V;
  } else {
    fail(Return.Loc, "'" + Name + "' must return " + quote(Ty));
  }
  SmallVector<Value *, 4> Given = getResults(Returned);
  B.at(Return.Loc).create(Opcode::Return, Given, {});
  IsReachable = false;
  HasReturned = true;
}
