// Overload resolution.

#include "TypeChecker.h"
#include "slx/Frontend/Common/Overloads.h"

using namespace slx;
using namespace slx::mxsl;

/// Whether authors mean \p Callee only when they ask for its very type.
static bool isLastResort(const Function &Callee) {
  StringRef Category = Callee.Declared.Text;
  if (Callee.Depth)
    return false;
  if (Category == "texcoord")
    return Callee.Result != Type::getVector(2);
  return Callee.Result->isInt() &&
         (Category == "floor" || Category == "ceil" || Category == "round");
}

/// Of two overloads that cost the same, that with the higher rank wins.
static std::pair<unsigned, bool> getRank(const Function &Callee) {
  return {Callee.Depth, Callee.IsDefault};
}

/// Whether a variable of one of \p Types can be an `out` argument of type \p
/// Ty.
static bool canReceive(const TypeSet &Types, const Type *Ty) {
  const Type *Own = Types.getOptions()[0].Ty;
  return Types.contains(Ty) ||
         (Own->isAggregate() && Ty->isAggregate() && countConversions(Ty, Own));
}

bool TypeChecker::isEnclosing(StringRef Callee) const {
  return llvm::any_of(Symbols.Enclosing,
                      [&](Name Outer) { return Outer.Text == Callee; });
}

bool TypeChecker::inferArguments(ArrayRef<Argument> Arguments) {
  bool IsSound = true;
  llvm::SmallDenseSet<StringRef, 8> Labels;
  for (const Argument &A : Arguments) {
    IsSound &= !infer(*A.Value).empty();
    if (A.Label ? Labels.insert(A.Label.Text).second : Labels.empty())
      continue;
    if (A.Label)
      Ctx.Diags.error(A.Label.Loc,
                      "the argument '" + A.Label.Text + "' is given twice");
    else
      Ctx.Diags.error(
          A.Value->Loc,
          "an argument without a name cannot follow one with a name");
    IsSound = false;
  }
  return IsSound;
}

/// Matches arguments to parameters. On failure, describes it in \p Problem.
std::optional<Overload>
TypeChecker::bind(const CallExpr &Call, Function &Callee, Diagnostic *Problem) {
  auto Fail = [&](SourceRange At, auto Describe) {
    if (Problem)
      *Problem = {Severity::Error, At, Describe()};
    return std::nullopt;
  };
  ArrayRef<Formal> Parameters = Callee.Parameters;
  Overload Bound{&Callee, SmallVector<const Argument *, 4>(Parameters.size()),
                 isLastResort(Callee) ? TypeSet::LastResort : 0};
  for (const Argument &A : Call.Arguments) {
    size_t Index =
        findParameter(Parameters, &A - Call.Arguments.data(), A.Label.Text);
    if (Index >= Parameters.size())
      return Fail(A.Label ? A.Label.Loc : A.Value->Loc, [&] {
        return explainExtraArgument(Parameters, A.Label.Text);
      });

    const Formal &P = Parameters[Index];
    auto About = [&](const Twine &Text) {
      return aboutArgument(P.Label, Text);
    };
    if (std::exchange(Bound.Arguments[Index], &A))
      return Fail(A.Label.Loc, [&] { return About("is given twice"); });
    if (P.IsOut ? !getRoot(*A.Value) : isa<DeclarationExpr>(A.Value))
      return Fail(A.Value->Loc, [&] {
        return About(P.IsRef ? "is 'ref', so it must be a variable"
                     : P.IsOut
                         ? "is 'out', so it must be a variable"
                         : "is not 'out', so it cannot declare a variable");
      });
    if ((A.IsOut || A.IsRef) && !P.IsOut)
      return Fail(A.Value->Loc,
                  [&] { return About("is neither 'out' nor 'ref'"); });
    const TypeSet &Types = infer(*A.Value);
    std::optional<uint64_t> Cost = Types.getCost(P.Ty);
    if (!Cost || (P.IsOut && !canReceive(Types, P.Ty)))
      return Fail(A.Value->Loc, [&] {
        return About("must be " + quote(P.Ty) + ", but this is " +
                     Types.describe());
      });
    Bound.Cost += *Cost;
  }
  for (size_t Index = 0; Index != Parameters.size(); ++Index)
    if (!Bound.Arguments[Index] && !Parameters[Index].IsOptional)
      return Fail(Call.Loc, [&] {
        return aboutArgument(Parameters[Index].Label, "is missing");
      });
  return Bound;
}

/// The type that `f<...>` names in an overload of a node: its result, or its
/// first input where the results are all alike.
static const Type *getTemplateType(const Function &Callee,
                                   ArrayRef<Function *> All) {
  if (!Callee.IsNode)
    return Callee.Template;
  const auto *First = llvm::find_if(Callee.Parameters,
                                    [](const Formal &P) { return !P.IsOut; });
  auto GetResult = [](const Function &F) {
    return F.Result->isAggregate() ? Type::getVoid() : F.Result;
  };
  bool ResultsDiffer = llvm::any_of(All, [&](Function *F) {
    return F->IsNode && GetResult(*F) != GetResult(Callee);
  });
  return ResultsDiffer || All.size() == 1 || First == Callee.Parameters.end()
             ? Callee.Result
             : First->Ty;
}

/// The functions with the name that \p Call uses. If it finds none, it says so.
SmallVector<Function *, 8> TypeChecker::findCallees(const CallExpr &Call,
                                                    const Type *Constructed) {
  if (Constructed)
    return Symbols.lookupMethods(Constructed, getClassName(Constructed));
  StringRef Callee = Call.Callee.Text;
  const Type *Object = Call.Receiver ? chooseValue(*Call.Receiver) : nullptr;
  if (Call.Receiver && !Object)
    return {};
  if (Call.Form == CallExpr::Braces) {
    Symbols.lookupType(TypeSyntax{Call.Callee});
    return {};
  }
  SmallVector<Function *, 8> All = Object
                                       ? Symbols.lookupMethods(Object, Callee)
                                       : Symbols.lookupFunctions(Callee);
  if (All.empty() && Object && !isEnclosing(Callee))
    Ctx.Diags.error(Call.Callee.Loc,
                    quote(Object) + " has no method '" + Callee + "'");
  else if (All.empty())
    reportNoOverload(Call, All);
  return All;
}

SmallVector<Function *, 8> TypeChecker::getCandidates(const CallExpr &Call,
                                                      const Type *Constructed) {
  SmallVector<Function *, 8> All = findCallees(Call, Constructed);
  if (All.empty() || llvm::any_of(All, [](Function *F) { return !F->Result; }))
    return {};
  bool IsBare = Call.Form == CallExpr::Bare;
  llvm::erase_if(All,
                 [&](Function *F) { return F->IsParameterless != IsBare; });
  if (All.empty())
    Ctx.Diags.error(Call.Callee.Loc,
                    "'" + Call.Callee.Text +
                        (IsBare ? "' is a function; call it as '" +
                                      Call.Callee.Text.str() + "(...)'"
                                : "' is declared with '=>', so it is called "
                                  "without brackets"));
  if (llvm::any_of(All, [](Function *F) { return F->IsDefault; }))
    llvm::sort(All.begin(),
               llvm::find_if(All, [](Function *F) { return !F->Depth; }),
               [](Function *A, Function *B) {
                 return std::pair(getRank(*B), A->Declared.Loc.Begin) <
                        std::pair(getRank(*A), B->Declared.Loc.Begin);
               });
  if (!Call.TemplateType || All.empty())
    return All;

  const Type *Ty = Symbols.lookupType(Call.TemplateType);
  SmallVector<Function *, 8> Chosen;
  llvm::copy_if(All, std::back_inserter(Chosen), [&](Function *F) {
    return Ty && getTemplateType(*F, All) == Ty;
  });
  if (Ty && Chosen.empty())
    Ctx.Diags.error(Call.TemplateType.Loc, "'" + Call.Callee.Text +
                                               "' has no version for " +
                                               quote(Ty));
  return Chosen;
}

void TypeChecker::reportNoOverload(const CallExpr &Call,
                                   ArrayRef<Function *> Candidates) {
  StringRef Callee = Call.Callee.Text;
  if (isEnclosing(Callee))
    return Ctx.Diags.error(Call.Callee.Loc,
                           "'" + Callee +
                               "' calls itself; recursion is not possible");
  if (Candidates.empty())
    return Symbols.reportUnknownFunction(Call.Callee);

  SmallVector<Rejection> All;
  for (Function *Candidate : Candidates) {
    All.push_back({Candidate->Declared.Loc, Candidate->describe(), {}});
    bind(Call, *Candidate, &All.back().Problem);
  }
  SmallVector<std::string> Given;
  for (const Argument &A : Call.Arguments)
    Given.push_back((A.Label ? A.Label.Text.str() + "=" : "") +
                    infer(*A.Value).describe());
  reportRejections(Ctx.Diags, Callee, Call.Loc, Given, All);
}

void TypeChecker::inferCall(const CallExpr &Call, Facts &Into) {
  bool IsSound = inferArguments(Call.Arguments);
  if (const Expr *Meant = IsSound ? readAsOperator(Call) : nullptr)
    return rewrite(*Meant, Into);
  const Type *Constructed =
      Call.Receiver ? nullptr : Symbols.findType(Call.Callee.Text);
  if (const Expr *Meant =
          IsSound ? overloadConstructor(Call, Constructed) : nullptr)
    return rewrite(*Meant, Into);
  if (Constructed &&
      (!Constructed->isAggregate() || findCallees(Call, Constructed).empty())) {
    Into.Types = TypeSet(IsSound ? Symbols.lookupType(TypeSyntax{Call.Callee})
                                 : nullptr);
    return;
  }
  SmallVector<Function *, 8> Candidates = getCandidates(Call, Constructed);
  if (!IsSound || Candidates.empty())
    return;
  for (Function *Callee : Candidates)
    if (std::optional<Overload> Bound = bind(Call, *Callee, nullptr)) {
      // An inner scope wins a tie, whatever the type of its result. So does the
      // form of a node that has `out` parameters.
      bool IsHidden = llvm::any_of(Into.Viable, [&](const Overload &Inner) {
        return Inner.Cost == Bound->Cost &&
               (getRank(*Inner.Callee) > getRank(*Callee) ||
                (Callee->IsNode && Callee->Result->isAggregate() &&
                 Inner.Callee->Result->isVoid()));
      });
      Into.Types.add(Constructed ? Constructed : Callee->Result,
                     Bound->Cost + IsHidden);
      Into.Viable.push_back(std::move(*Bound));
      ReadsMutable |= llvm::any_of(
          Callee->Reads, [](Variable *Var) { return Var->IsMutable; });
    }
  if (Into.Viable.empty())
    reportNoOverload(Call, Candidates);
}

/// Whether two overloads of a node differ only in inputs that are omitted.
static bool differOnlyInOmitted(const Overload &A, const Overload &B) {
  if (!A.Callee->IsNode || !B.Callee->IsNode)
    return false;
  for (auto [Given, P] : llvm::zip_equal(A.Arguments, A.Callee->Parameters)) {
    const auto *Literal = Given ? dyn_cast<LiteralExpr>(Given->Value) : nullptr;
    if (Given && !(Literal && !Literal->Value) &&
        B.Callee->Parameters[llvm::find(B.Arguments, Given) -
                             B.Arguments.begin()]
                .Ty != P.Ty)
      return false;
  }
  return true;
}

const Overload *TypeChecker::chooseOverload(const CallExpr &Call,
                                            const Type *Ty) {
  OverloadRanking<Overload> Ranking;
  for (const Overload &Next : getFacts(Call).Viable)
    if (Next.Callee->Result == Ty)
      Ranking.add(Next, [&](const Overload &First) {
        return getRank(*Next.Callee) == getRank(*First.Callee) &&
               !Next.Callee->Combines && !differOnlyInOmitted(First, Next);
      });
  return Ranking.choose(Ctx.Diags, Call.Callee.Text, Call.Loc);
}
