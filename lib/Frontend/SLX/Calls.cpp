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

/// Whether \p E can stand on the left of an assignment, going by its form.
static bool isPlace(const Expr *E) {
  if (const auto *Member = dyn_cast<MemberExpr>(E))
    return isPlace(Member->Base);
  if (const auto *Index = dyn_cast<IndexExpr>(E))
    return isPlace(Index->Base);
  return isa<IdentifierExpr, DeclarationExpr>(E);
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
    if (P.IsOut ? !isPlace(A.Value) : isa<DeclarationExpr>(A.Value))
      return Fail(A.Value->Loc, [&] {
        return About(P.IsOut ? "is 'out', so it must be a variable"
                             : "is not 'out', so it cannot declare a variable");
      });
    const TypeSet &Types = infer(*A.Value);
    std::optional<uint64_t> Cost = Types.getCost(P.Ty);
    if (!Cost || (P.IsOut && !Types.contains(P.Ty)))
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
  bool ResultsDiffer = llvm::any_of(All, [&](Function *F) {
    return F->IsNode && F->Result != Callee.Result;
  });
  return ResultsDiffer || All.size() == 1 || First == Callee.Parameters.end()
             ? Callee.Result
             : First->Ty;
}

SmallVector<Function *, 8> TypeChecker::getCandidates(const CallExpr &Call) {
  SmallVector<Function *, 8> All = Symbols.lookupFunctions(Call.Callee.Text);
  if (llvm::any_of(All, [](Function *F) { return !F->Result; }))
    return {};
  if (All.empty())
    reportNoOverload(Call, All);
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
  if (llvm::any_of(Symbols.Enclosing,
                   [&](Name Outer) { return Outer.Text == Callee; }))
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
  if (const Type *Constructed = Symbols.findType(Call.Callee.Text)) {
    Into.Types = TypeSet(IsSound ? Constructed : nullptr);
    return;
  }
  SmallVector<Function *, 8> Candidates = getCandidates(Call);
  if (!IsSound || Candidates.empty())
    return;
  for (Function *Callee : Candidates)
    if (std::optional<Overload> Bound = bind(Call, *Callee, nullptr)) {
      // An inner scope wins a tie, whatever the type of its result.
      bool IsHidden = llvm::any_of(Into.Viable, [&](const Overload &Inner) {
        return Inner.Callee->Depth > Callee->Depth && Inner.Cost == Bound->Cost;
      });
      Into.Types.add(Callee->Result, Bound->Cost + IsHidden);
      Into.Viable.push_back(std::move(*Bound));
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
        return Next.Callee->Depth == First.Callee->Depth &&
               !Next.Callee->Combines && !differOnlyInOmitted(First, Next);
      });
  return Ranking.choose(Ctx.Diags, Call.Callee.Text, Call.Loc);
}
