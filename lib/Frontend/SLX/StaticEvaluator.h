// Compile-time values while the program is still being lowered.

#ifndef SLX_LIB_FRONTEND_SLX_STATICEVALUATOR_H
#define SLX_LIB_FRONTEND_SLX_STATICEVALUATOR_H

#include "slx/IR/Operation.h"
#include <deque>

namespace slx::mxsl {

/// Unlike a ConstantAnalysis, it sees through calls and aggregates. The value
/// of an aggregate is a list, in which an unknown element is a null of type
/// void.
class StaticEvaluator {
public:
  /// \p Bodies holds the finished functions, by symbol.
  StaticEvaluator(Module &M, const DenseMap<StringRef, Operation *> &Bodies)
      : M(M), Ctx(M.getContext()), Bodies(Bodies) {}

  /// What is known of \p V, or null.
  Constant *evaluate(Value *V);
  /// The value of \p V if all of it is known, or null.
  Constant *evaluateFully(Value *V);
  /// The element number \p Index of the list \p Whole, or null.
  static Constant *getElement(const Constant &Whole, size_t Index);

private:
  /// One call, within the activation of its caller.
  struct Activation {
    Operation *Call;
    const Activation *Caller;
  };
  using Place = std::pair<Value *, const Activation *>;

  std::optional<Constant *> require(Place Needed);
  std::optional<Constant *> step(Place At);
  std::optional<Constant *> stepChoice(Place At);
  Constant *apply(Value *Result, ArrayRef<Value *> Operands);

  Module &M;
  Context &Ctx;
  const DenseMap<StringRef, Operation *> &Bodies;
  DenseMap<Place, Constant *> Known;
  DenseMap<std::pair<Operation *, const Activation *>, const Activation *>
      Calls;
  std::deque<Activation> Activations;
  SmallVector<Place, 0> Pending;
};

} // namespace slx::mxsl

#endif
