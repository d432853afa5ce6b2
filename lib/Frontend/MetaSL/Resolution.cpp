// Overload resolution.

#include "Term.h"
#include "TypeRules.h"
#include "slx/Frontend/Common/Overloads.h"

using namespace slx;
using namespace slx::metasl;

namespace {
/// How one argument suits its parameter.
struct Fit {
  uint64_t Cost = 0;
  /// Why it does not.
  enum Obstacle : uint8_t { None, Marked, NoPart, NoVariable, WrongType } Is;
  const SourceType *Wanted = nullptr;
};

/// How much of a parameter the arguments so far have given.
enum class Coverage : uint8_t { None, Parts, Whole };
} // namespace

static Fit fit(const TypeTable &Types, const Actual &A, const Formal &P) {
  if (A.Marked == (P.isOutput() ? Argument::In : Argument::Out) &&
      P.Passed != Parameter::InOut)
    return {0, Fit::Marked};
  const SourceType *Wanted = getPartType(Types, P.Ty, A.Selectors);
  if (!Wanted)
    return {0, Fit::NoPart};
  if (P.isOutput() && !A.Given.Var)
    return {0, Fit::NoVariable};
  std::optional<uint64_t> In = getConversionCost(A.Given.Ty, Wanted);
  std::optional<uint64_t> Out =
      Wanted->isUnsized() ? In : getConversionCost(Wanted, A.Given.Ty);
  if ((P.isInput() && !In) || (P.isOutput() && !Out))
    return {0, Fit::WrongType, Wanted};
  return {(P.isInput() ? *In : 0) + (P.isOutput() ? *Out : 0), Fit::None};
}

static std::string explain(const Fit &Failed, const Actual &A,
                           const Formal &P) {
  switch (Failed.Is) {
  case Fit::Marked:
    return P.isOutput() ? "is 'out', not 'in'" : "is not 'out'";
  case Fit::NoPart:
    return "is " + quote(P.Ty) + ", which has no such part";
  case Fit::NoVariable:
    return "is 'out', so it must be a variable";
  default:
    return "must be " + quote(Failed.Wanted) + ", but this is " +
           quote(A.Given.Ty);
  }
}

std::optional<Overload> metasl::bind(const TypeTable &Types,
                                     const Function &Callee,
                                     ArrayRef<Actual> Arguments,
                                     SourceRange Call, Diagnostic *Problem) {
  auto Fail = [&](SourceRange At, auto Describe) {
    if (Problem)
      *Problem = {Severity::Error, At, Describe()};
    return std::nullopt;
  };
  ArrayRef<Formal> Parameters = Callee.Parameters;
  Overload Bound{&Callee};
  SmallVector<Coverage, 8> Covered(Parameters.size());
  for (const Actual &A : Arguments) {
    size_t Index =
        findParameter(Parameters, Bound.Targets.size(), A.Label.Text);
    if (Index >= Parameters.size())
      return Fail(A.Label ? A.Label.Loc : A.Given.Loc, [&] {
        return explainExtraArgument(Parameters, A.Label.Text);
      });
    const Formal &P = Parameters[Index];
    Coverage Gives = A.Selectors.empty() ? Coverage::Whole : Coverage::Parts;
    Coverage Had = std::exchange(Covered[Index], Gives);
    if (Had != Coverage::None && std::max(Had, Gives) == Coverage::Whole)
      return Fail(A.Label.Loc,
                  [&] { return aboutArgument(P.Label, "is given twice"); });
    Fit Found = fit(Types, A, P);
    if (Found.Is != Fit::None)
      return Fail(A.Given.Loc,
                  [&] { return aboutArgument(P.Label, explain(Found, A, P)); });
    Bound.Cost += Found.Cost;
    Bound.Targets.push_back(Index);
  }
  if (auto *Missing = llvm::find(Covered, Coverage::None);
      Missing != Covered.end())
    return Fail(Call, [&] {
      return aboutArgument(Parameters[Missing - Covered.begin()].Label,
                           "is missing");
    });
  return Bound;
}

static void reportNoOverload(DiagnosticEngine &Diags, const TypeTable &Types,
                             ArrayRef<const Function *> Candidates,
                             ArrayRef<Actual> Arguments, SourceRange Call) {
  SmallVector<Rejection> All;
  for (const Function *Callee : Candidates) {
    All.push_back({Callee->Declared.Loc, Callee->describe(), {}});
    bind(Types, *Callee, Arguments, Call, &All.back().Problem);
  }
  SmallVector<std::string> Given;
  for (const Actual &A : Arguments)
    Given.push_back((A.Label ? A.Label.Text.str() + ": " : "") +
                    quote(A.Given.Ty));
  reportRejections(Diags, Candidates[0]->Declared.Text, Call, Given, All);
}

std::optional<Overload> metasl::resolve(DiagnosticEngine &Diags,
                                        const TypeTable &Types,
                                        ArrayRef<const Function *> Candidates,
                                        ArrayRef<Actual> Arguments,
                                        SourceRange Call) {
  SmallVector<Overload, 2> Viable;
  for (const Function *Callee : Candidates)
    if (std::optional<Overload> Bound = bind(Types, *Callee, Arguments, Call))
      Viable.push_back(std::move(*Bound));
  if (Viable.empty()) {
    reportNoOverload(Diags, Types, Candidates, Arguments, Call);
    return std::nullopt;
  }
  OverloadRanking<Overload> Ranking;
  for (const Overload &Next : Viable)
    Ranking.add(Next, [&](const Overload &First) {
      return First.Callee->Owner == Next.Callee->Owner && !Next.Callee->Builtin;
    });
  if (const Overload *Best =
          Ranking.choose(Diags, Candidates[0]->Declared.Text, Call))
    return *Best;
  return std::nullopt;
}
