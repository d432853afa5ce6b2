// What an expression means, and which overload takes some such terms.

#ifndef SLX_LIB_FRONTEND_METASL_TERM_H
#define SLX_LIB_FRONTEND_METASL_TERM_H

#include "Symbols.h"

namespace slx::metasl {

/// A value, or a part of a variable, which has no value until it is read.
struct Term : Typed {
  Term() = default;
  Term(Typed Computed, SourceRange Loc = {}) : Typed(Computed), Loc(Loc) {}
  Term(Variable &Whole, SourceRange Loc)
      : Typed{Whole.Ty}, Loc(Loc), Var(&Whole) {}

  SourceRange Loc;
  Variable *Var = nullptr;
  /// The indices that lead into the variable.
  SmallVector<Value *, 2> Path;
  /// Unless empty, the lanes that are picked of what the path leads to.
  SmallVector<unsigned, 4> Lanes;
};

/// An argument of a call, or an operand of an overloaded operator.
struct Actual {
  Term Given;
  Name Label = {};
  ArrayRef<Selector> Selectors = {};
  Argument::Direction Marked = Argument::Unmarked;
};

/// A function that takes the arguments of a call.
struct Overload {
  const Function *Callee;
  /// The index of each argument's parameter.
  SmallVector<unsigned, 4> Targets = {};
  uint64_t Cost = 0;
};

/// Matches arguments to parameters. On failure, describes it in \p Problem.
std::optional<Overload> bind(const TypeTable &Types, const Function &Callee,
                             ArrayRef<Actual> Arguments, SourceRange Call,
                             Diagnostic *Problem = nullptr);

/// Picks the best of \p Candidates, among which those of inner scopes come
/// first, or reports why there is none.
std::optional<Overload> resolve(DiagnosticEngine &Diags, const TypeTable &Types,
                                ArrayRef<const Function *> Candidates,
                                ArrayRef<Actual> Arguments, SourceRange Call);

} // namespace slx::metasl

#endif
