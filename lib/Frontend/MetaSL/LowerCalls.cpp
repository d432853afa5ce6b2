// Calls of functions, methods and overloaded operators. Arguments are copied in
// from left to right, and out again in the same order.

#include "Lowering.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::metasl;

std::optional<Lowering::Actuals>
Lowering::lowerActuals(ArrayRef<Argument> Arguments) {
  Actuals All;
  bool IsSound = true;
  for (const Argument &A : Arguments) {
    Actual Next{lower(*A.Value), A.Label, A.Selectors, A.Marked};
    IsSound &= bool(Next.Given);
    if (A.IsState)
      All.State.push_back(std::move(Next));
    else
      All.Plain.push_back(std::move(Next));
  }
  return IsSound ? std::optional(std::move(All)) : std::nullopt;
}

/// Runs \p Call with the state that its `state::` arguments give, and then
/// restores the state.
Term Lowering::withState(ArrayRef<Actual> State, function_ref<Term()> Call) {
  SmallVector<Term, 0> Saved;
  for (const Actual &A : State) {
    Variable *Var = Symbols.lookupVariable({false, {"state", {}}, A.Label});
    Term Place =
        Var ? lower(getPart(use(*Var, A.Label.Loc), A.Selectors)) : fail();
    if (!write(Place, A.Marked == Argument::Out ? Place : A.Given))
      return fail();
    Saved.push_back(std::move(Place));
  }
  Term Result = Call();
  for (auto [A, Old] : llvm::reverse(llvm::zip_equal(State, Saved))) {
    Term Latest = Old;
    Latest.V = nullptr;
    if (A.Marked == Argument::Out)
      write(A.Given, lower(std::move(Latest)));
    write(Old, Old);
  }
  return Result;
}

Term Lowering::lowerCall(const CallExpr &Call) {
  const QualifiedName &Callee = Call.Callee;
  if (Symbols.findFunctions(Callee).empty()) {
    if (Symbols.findType(Callee))
      return lowerConstructor(Symbols.lookupType(Callee), Call.Arguments,
                              Call.Loc);
    // In code, a shader's name hides no function of the library.
    if (Class *Named = Symbols.findClass(Callee.Last.Text);
        Named && Symbols.Inside && Symbols.Inside->hasNodes())
      return lowerNode(*Named, Call.Arguments, Call.Loc);
  }
  std::optional<Actuals> Given = lowerActuals(Call.Arguments);
  if (!Given)
    return fail();
  return withState(Given->State, [&] {
    return call(Callee, Given->Plain, Call.Loc, [&] {
      if (Symbols.findClass(Callee.Last.Text))
        Symbols.lookupType(Callee);
      else
        Symbols.reportUnknownFunction(Callee);
    });
  });
}

Term Lowering::lowerMethodCall(const MethodCallExpr &Call) {
  Term Base = lowerTerm(*Call.Base);
  std::optional<Actuals> Given = lowerActuals(Call.Arguments);
  if (!Base || !Given)
    return fail();
  StringRef Prefix = Ctx.save(Base.Ty->Name + ".");
  Name Method{Ctx.save(Prefix + Call.Method.Text), Call.Method.Loc};
  return withState(Given->State, [&] {
    return call({false, {}, Method}, Given->Plain, Call.Loc, [&] {
      SpellingCorrector Corrector(Call.Method.Text);
      for (const LibraryFunction &Entry : getRendererFunctions())
        if (Entry.Name.starts_with(Prefix))
          Corrector.add(Entry.Name.drop_front(Prefix.size()));
      fail(Method.Loc, quote(Base.Ty) + " has no method '" + Call.Method.Text +
                           "'" + Corrector.getHint());
    });
  });
}

Term Lowering::call(const QualifiedName &Callee, ArrayRef<Actual> Arguments,
                    SourceRange Loc, Action ReportUnknown) {
  SmallVector<SourceField, 4> Given;
  for (const Actual &A : Arguments)
    Given.push_back({A.Label.Text, A.Given.Ty});
  SmallVector<Function, 1> Builtins;
  if (!Callee.Scope || Callee.Scope.Text == "state")
    forEachLibraryFunction([&](const LibraryFunction &Entry) {
      if (Entry.Name == Callee.Last.Text)
        Builtins.push_back(specialize(Types, Entry, Given));
    });

  // A function that is declared later counts only if there is no other.
  SmallVector<Function *, 4> Declared = Symbols.findFunctions(Callee);
  SmallVector<const Function *, 4> Candidates;
  llvm::copy_if(Declared, std::back_inserter(Candidates), [&](Function *F) {
    return F->Owner || F->Position <= Symbols.Position;
  });
  llvm::append_range(Candidates, llvm::make_pointer_range(Builtins));
  if (Candidates.empty())
    llvm::append_range(Candidates, Declared);
  if (Candidates.empty())
    ReportUnknown();
  if (Candidates.empty() ||
      llvm::any_of(Candidates, [](const Function *F) { return !F->Result; }))
    return fail();

  auto Bound = resolve(Ctx.Diags, Types, Candidates, Arguments, Loc);
  if (!Bound)
    return fail();
  if (const Class *Owner = Bound->Callee->Owner) {
    if (!Symbols.Inside || !Symbols.Inside->derivesFrom(Owner))
      return fail(Loc, "'" + Callee.Last.Text +
                           "' can be called only inside '" +
                           Owner->Declared.Text + "'");
    if (Callee.isPlain() && Current->Self)
      Bound->Callee = Current->Self->Of->findMethod(*Bound->Callee);
  }
  return Bound->Callee->Result ? invoke(*Bound, Arguments, Loc) : fail();
}

/// Calls the file's own operator, if it has one that applies. Where
/// \p IsBuiltIn says that the language has one too, it must fit exactly.
std::optional<Term> Lowering::callOperator(StringRef Spelling,
                                           ArrayRef<Term> Operands,
                                           bool IsBuiltIn, SourceRange Loc) {
  const auto *Declared = Symbols.Globals.Functions.find(Spelling);
  if (Declared == Symbols.Globals.Functions.end())
    return std::nullopt;
  SmallVector<Actual, 2> Arguments;
  for (const Term &Operand : Operands)
    Arguments.push_back({Operand});
  SmallVector<const Function *, 4> Viable;
  for (const Function *F : Declared->second) {
    if (!F->Result && !IsBuiltIn)
      return fail();
    if (!F->Result ||
        (IsBuiltIn && (F->Position > Symbols.Position || F == Current->Source)))
      continue;
    if (auto Bound = bind(Types, *F, Arguments, Loc);
        Bound && (!IsBuiltIn || Bound->Cost == Exact))
      Viable.push_back(F);
  }
  if (Viable.empty())
    return std::nullopt;
  auto Bound = resolve(Ctx.Diags, Types, Viable, Arguments, Loc);
  if (!Bound)
    return fail();
  Term Result = invoke(*Bound, Arguments, Loc);
  Result.Loc = Loc;
  const Function &Callee = *Bound->Callee;
  if (!Callee.isAssignment() || Callee.Parameters[0].isOutput())
    return Result;
  return write(Operands[0], lower(std::move(Result)));
}

/// The type of each parameter in this call, with its value if one goes in.
SmallVector<Typed, 4> Lowering::gather(const Overload &Bound,
                                       ArrayRef<Actual> Arguments) {
  ArrayRef<Formal> Parameters = Bound.Callee->Parameters;
  SmallVector<Typed, 4> Values(Parameters.size());
  for (auto [A, Index] : llvm::zip_equal(Arguments, Bound.Targets)) {
    const Formal &P = Parameters[Index];
    Typed &Whole = Values[Index];
    if (!P.isInput()) {
      Whole.Ty = P.Ty->isUnsized() ? A.Given.Ty : P.Ty;
    } else if (A.Selectors.empty()) {
      Whole = convert(A.Given, P.Ty);
    } else {
      Term Parts = createTemporary(Whole ? Whole : getZero(P.Ty), A.Label);
      write(getPart(Parts, A.Selectors), A.Given);
      Whole = lower(std::move(Parts));
    }
  }
  return Values;
}

Term Lowering::invoke(const Overload &Bound, ArrayRef<Actual> Arguments,
                      SourceRange Loc) {
  const Function &Callee = *Bound.Callee;
  SmallVector<Typed, 4> Values = gather(Bound, Arguments);
  CallResults Given = emitCall(Callee, Values, Loc);
  const auto *Next = Given.begin();
  Typed Result{Callee.Result,
               Callee.Result->is(SourceType::Void) ? nullptr : *Next++};
  for (auto [P, Passed] : llvm::zip_equal(Callee.Parameters, Values))
    if (P.isOutput())
      Passed.V = *Next++;
  for (auto [A, Index] : llvm::zip_equal(Arguments, Bound.Targets))
    if (Callee.Parameters[Index].isOutput())
      write(A.Given, getPart({Values[Index], A.Given.Loc}, A.Selectors));
  return Result;
}

CallResults Lowering::emitCall(const Function &Callee,
                               ArrayRef<Typed> Arguments, SourceRange Loc) {
  SmallVector<Value *, 4> In;
  SmallVector<const Type *, 4> Out;
  SmallVector<const SourceType *, 4> ParameterTypes;
  if (!Callee.Result->is(SourceType::Void))
    Out.push_back(Callee.Result->Lowered);
  for (auto [P, Passed] : llvm::zip_equal(Callee.Parameters, Arguments)) {
    ParameterTypes.push_back(Passed.Ty);
    if (P.isInput())
      In.push_back(Passed.V);
    if (P.isOutput())
      Out.push_back(Passed.Ty->Lowered);
  }
  StringRef Name = Callee.Declared.Text;
  B.at(Loc);
  if (const LibraryFunction *Builtin = Callee.Builtin) {
    if (!Builtin->Caveat.empty())
      approximate(Loc, "'" + Name + "'", Builtin->Caveat);
    return Builtin->Emit({B, Options, Callee, In});
  }
  if (Callee.Syntax->Body && (Current->Self || !Callee.Owner))
    return emitCall(request(Callee, Callee.Owner ? Current->Self : nullptr,
                            ParameterTypes, Loc),
                    In, Out, Loc);
  if (!Callee.IsNative)
    addCaveat(Severity::Error, Loc,
              "'" + Name + "' is declared, but never defined");
  else if (Out.empty())
    addCaveat(Severity::Warning, Loc,
              "the call of the native function '" + Name + "' is left out");
  if (Out.empty())
    return {};
  return B.createNamed(Opcode::External, Name, In, Out)->getResultValues();
}
