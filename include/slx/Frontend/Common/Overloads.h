// The part of overload resolution that languages agree on: arguments find their
// parameters by position or by name, the cheapest conversions win, and an error
// lists the candidates. What a conversion costs is up to the language.

#ifndef SLX_FRONTEND_COMMON_OVERLOADS_H
#define SLX_FRONTEND_COMMON_OVERLOADS_H

#include "slx/Support/Diagnostics.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

namespace slx {

/// The index of the parameter for the argument at \p Position, or for \p Label
/// if it has one. It is past the end if there is none. A parameter is anything
/// with a `Label`.
template <typename Formals>
size_t findParameter(const Formals &Parameters, size_t Position,
                     StringRef Label) {
  if (Label.empty())
    return Position;
  return llvm::find_if(Parameters,
                       [&](const auto &P) { return P.Label == Label; }) -
         Parameters.begin();
}

/// Why findParameter() found nothing.
template <typename Formals>
std::string explainExtraArgument(const Formals &Parameters, StringRef Label) {
  if (Label.empty())
    return "too many arguments; it takes " + std::to_string(Parameters.size());
  SpellingCorrector Corrector(Label);
  for (const auto &P : Parameters)
    Corrector.add(P.Label);
  return "there is no parameter '" + Label.str() + "'" + Corrector.getHint();
}

/// The start of a sentence about the argument for the parameter \p Label.
inline std::string aboutArgument(StringRef Label, const Twine &Text) {
  return ("the argument '" + Label + "' " + Text).str();
}

/// Keeps, of the overloads that it is shown, those with the least `Cost`.
template <typename Overload> class OverloadRanking {
public:
  /// Inner scopes must come first. At equal cost, \p IsRival says whether
  /// \p Next competes with the first one, or is hidden by it.
  void add(const Overload &Next,
           function_ref<bool(const Overload &First)> IsRival) {
    if (!Best.empty() && Next.Cost < Best[0]->Cost)
      Best.clear();
    if (Best.empty() || (Next.Cost == Best[0]->Cost && IsRival(*Best[0])))
      Best.push_back(&Next);
  }

  /// The winner. If there is a tie, reports the call and returns null.
  const Overload *choose(DiagnosticEngine &Diags, StringRef Callee,
                         SourceRange Call) const {
    if (Best.size() == 1)
      return Best[0];
    Diags.error(Call, "the call to '" + Callee + "' is ambiguous");
    for (const Overload *Candidate : Best)
      Diags.note(Candidate->Callee->Declared.Loc,
                 "candidate '" + Candidate->Callee->describe() + "'");
    return nullptr;
  }

private:
  SmallVector<const Overload *, 2> Best;
};

/// A function that does not take the arguments of a call.
struct Rejection {
  SourceRange Declared;
  std::string Signature;
  Diagnostic Problem;
};

/// Reports a call that all candidates reject. \p Given describes its arguments.
inline void reportRejections(DiagnosticEngine &Diags, StringRef Callee,
                             SourceRange Call, ArrayRef<std::string> Given,
                             ArrayRef<Rejection> All) {
  const Diagnostic &First = All[0].Problem;
  if (llvm::all_of(All, [&](const Rejection &R) {
        return R.Problem.Message == First.Message;
      })) {
    Diags.error(First.Range,
                "in the call to '" + Callee + "', " + First.Message);
    if (All[0].Declared.isValid())
      Diags.note(All[0].Declared, "'" + Callee + "' is declared here");
    return;
  }

  Diags.error(Call, "no version of '" + Callee + "' takes (" +
                        llvm::join(Given, ", ") + ")");
  // Those that got furthest are the likeliest to be meant.
  auto Order = llvm::to_vector(llvm::make_pointer_range(All));
  llvm::sort(Order, [](const Rejection *A, const Rejection *B) {
    return std::pair(B->Problem.Range.Begin, A) <
           std::pair(A->Problem.Range.Begin, B);
  });
  constexpr size_t MaxShown = 5;
  for (const Rejection *R : ArrayRef(Order).take_front(MaxShown))
    Diags.note(R->Declared,
               "candidate '" + R->Signature + "': " + R->Problem.Message);
  if (All.size() > MaxShown)
    Diags.note({}, "and " + Twine(All.size() - MaxShown) + " more");
}

} // namespace slx

#endif
