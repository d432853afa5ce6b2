// Routines: asking for them, and the frame around their statements. A function
// gives its result and then the last values of its `out` parameters.

#include "Lowering.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::metasl;

Lowering::Lowering(Context &Ctx, TypeTable &Types, SymbolTable &Symbols,
                   Settings &Given, const MetaSLOptions &Options)
    : Ctx(Ctx), Types(Types), Symbols(Symbols), CommandLine(Given),
      Options(Options), B(Ctx, *Ctx.createRegion(), Types) {
  Outside.Body = &B.getRegion();
}

StringRef Lowering::claimSymbol(StringRef Category) {
  // Identifiers hold no dots, so these symbols are unique.
  unsigned Count = SymbolCounts[Category]++;
  return Count ? Ctx.save(Category + "." + Twine(Count)) : Category;
}

/// The name of \p Code as an identifier.
static StringRef getCategory(Context &Ctx, const Function &Code) {
  static constexpr StringRef Operators[] = {
      "times",   "over",    "modulo",   "plus",  "minus", "less",
      "at_most", "greater", "at_least", "in",    "equal", "unequal",
      "bitand",  "bitxor",  "bitor",    "and",   "xor",   "or",
      "assign",  "comma",   "not",      "bitnot"};
  const FunctionDecl &Syntax = *Code.Syntax;
  if (Syntax.TheForm == FunctionDecl::OperatorOverload)
    return Ctx.save("operator_" + Operators[static_cast<size_t>(Syntax.Op)]);
  if (Syntax.TheForm != FunctionDecl::Ordinary)
    return Ctx.save("construct_" + Code.Declared.Text);
  return Code.Declared.Text;
}

Routine &Lowering::create(Routine Wanted) {
  Routine &R = Routines.emplace_back(std::move(Wanted));
  R.Category = R.Source ? getCategory(Ctx, *R.Source) : R.Declared.Text;
  R.Symbol = claimSymbol(R.Category);
  return R;
}

Routine &Lowering::createShader(Class &Of) {
  return create({Routine::Shader, Of.Declared, nullptr,
                 &Objects.emplace_back(Object{&Of})});
}

/// The routine that \p Key stands for, which is \p Wanted if it is new. Null if
/// asking for it would never end.
Routine *Lowering::request(Routine Wanted, std::vector<const void *> Key,
                           SourceRange Loc) {
  if (auto Known = Requests.find(Key); Known != Requests.end())
    return Known->second;
  unsigned Depth = 0;
  for (Routine *Outer = Wanted.MadeFor; Outer; Outer = Outer->MadeFor) {
    if (Outer->Is == Wanted.Is && Outer->Source == Wanted.Source &&
        (Wanted.Source || Outer->Self->Of == Wanted.Self->Of)) {
      reportRecursion(Ctx.Diags, Loc, {Outer});
      return nullptr;
    }
    if (!Ctx.Bounds.Nesting.check(++Depth, Ctx.Diags, Loc))
      return nullptr;
  }
  return Requests[std::move(Key)] =
             Requested.emplace_back(&create(std::move(Wanted)));
}

Routine *Lowering::request(const Function &Code, Object *Self,
                           ArrayRef<const SourceType *> ParameterTypes,
                           SourceRange Loc) {
  if (Current == &Outside && Loc.isValid())
    return nullptr;
  Called.insert(&Code);
  Routine Wanted{Routine::Code, Code.Declared, &Code, Self};
  std::vector<const void *> Key{&Code, Self};
  for (auto [P, Ty] : llvm::zip_equal(Code.Parameters, ParameterTypes)) {
    Wanted.ParameterTypes.push_back(Ty);
    if (P.Ty == Ty)
      continue;
    Key.push_back(Ty);
    Wanted.MadeFor = Current;
  }
  return request(std::move(Wanted), std::move(Key), Loc);
}

/// Without \p Callee, the results only keep the checks going.
CallResults Lowering::emitCall(Routine *Callee, ArrayRef<Value *> Arguments,
                               ArrayRef<const Type *> ResultTypes,
                               SourceRange Loc) {
  if (Callee)
    Current->Callees.push_back({Callee, Loc});
  else
    fail();
  B.at(Loc);
  return B
      .createNamed(Opcode::Call, Callee ? Callee->Symbol : "", Arguments,
                   ResultTypes)
      ->getResultValues();
}

Value *Lowering::addInput(const SourceType *Ty, StringRef Name) {
  Current->Inputs.push_back(Name);
  return Current->Body->addArgument(Ctx, Ty->Lowered, Name);
}

void Lowering::addOutput(Variable &Var) {
  Current->Outputs.push_back(Var.Declared.Text);
  Results.push_back(&Var);
}

/// What the routine gives if it ends here.
SmallVector<Value *, 4> Lowering::getResults(Value *Returned) {
  SmallVector<Value *, 4> Given;
  if (Returning && !Returning->Result->is(SourceType::Void))
    Given.push_back(Returned ? Returned : getZero(Returning->Result).V);
  if (spend(Results.size(), B.getLoc()))
    for (Variable *Var : Results)
      Given.push_back(Var->Held ? Var->Held : load({*Var, B.getLoc()}));
  return Given;
}

/// The statements of \p Code, in the block of its parameters.
void Lowering::lowerBody(const Function &Code) {
  const BlockStmt &Body = *Code.Syntax->Body;
  Returning = &Code;
  for (const Stmt *S : Body.Body)
    lowerStatement(*S);
  B.at(Body.End);
  if (!IsReachable || Code.Result->is(SourceType::Void) || isExhausted())
    return;
  StringRef Name = Code.Declared.Text;
  if (HasReturned)
    Ctx.Diags.warning(Body.End,
                      "'" + Name + "' may end without 'return', and give zero");
  else
    fail(Body.End, "'" + Name + "' must return " + quote(Code.Result));
}

void Lowering::lowerFunction(const Function &Code) {
  Symbols.Inside = Code.Owner;
  Symbols.Position = Code.DefinedAt;
  // No name of the source can be this one.
  if (!Code.Result->is(SourceType::Void))
    Current->Outputs.push_back("out");
  for (auto [Syntax, P, Ty] : llvm::zip_equal(
           Code.Syntax->Parameters, Code.Parameters, Current->ParameterTypes)) {
    Variable &Var = Symbols.create(Variable{Syntax.Id, Ty});
    Var.IsConst = Syntax.IsConst;
    Var.IsUnsized = P.Ty->isUnsized();
    Symbols.declareLocal(Var);
    define(Var, P.isInput() ? addInput(Ty, Syntax.Id.Text) : getZero(Ty).V);
    if (P.isOutput())
      addOutput(Var);
  }
  lowerBody(Code);
}

void Lowering::lowerRoutine(Routine &R) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  llvm::SaveAndRestore Inside(Current, &R);
  R.Body = Ctx.createRegion();
  B.appendTo(*R.Body);
  B.at(R.Declared.Loc);
  Returning = nullptr;
  Results.clear();
  IsReachable = true;
  HasReturned = false;

  Symbols.enterBlock();
  if (R.Source)
    lowerFunction(*R.Source);
  else
    lowerClass();
  Symbols.leaveBlock();

  // A `return` that always runs gives what the function yields.
  auto Exit = llvm::find_if(*R.Body, [](Operation &Op) { return Op.isExit(); });
  SmallVector<Value *, 4> Given =
      Exit == R.Body->end() ? getResults(nullptr) : Exit->getOperands();
  if (Exit != R.Body->end())
    for (auto Count = std::distance(Exit, R.Body->end()); Count; --Count)
      R.Body->rbegin()->erase();
  B.yield(Given);
  B.appendTo(*Outside.Body);
  spend(R.Body->countOperations(), R.Declared.Loc);
  R.IsSound &= Ctx.Diags.getErrorCount() == Errors;
}

void Lowering::lowerRequested() {
  for (; !Requested.empty() && !isExhausted(); Requested.pop_front())
    lowerRoutine(*Requested.front());
}

void Lowering::check(const Function &Code, Object *Self) {
  if (!Code.Result || !Code.Syntax->Body || Called.contains(&Code))
    return;
  SmallVector<const SourceType *, 4> ParameterTypes;
  for (const Formal &P : Code.Parameters)
    ParameterTypes.push_back(
        P.Ty->isUnsized() ? Types.getArray(P.Ty->Element, 1) : P.Ty);
  request(Code, Self, ParameterTypes, {});
  lowerRequested();
}

void Lowering::check(Routine &Shader, bool IsChosen) {
  if (isExhausted())
    return;
  TakesSettings = IsChosen;
  lowerRoutine(Shader);
  lowerRequested();
  for (const Function *Method : Shader.Self->Of->Methods)
    check(*Method, Shader.Self);
}
