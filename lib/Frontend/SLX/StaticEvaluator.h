// Compile-time values while the program is still being lowered.

#ifndef SLX_LIB_FRONTEND_SLX_STATICEVALUATOR_H
#define SLX_LIB_FRONTEND_SLX_STATICEVALUATOR_H

#include "slx/IR/Operation.h"
#include <deque>

namespace slx::mxsl {

/// Unlike a ConstantAnalysis, it sees through calls, loops and aggregates. The
/// value of an aggregate is a list, in which an unknown element is a null of
/// type void.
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
  /// One call or one turn of a loop, within the activation around it.
  struct Activation {
    Operation *Call;
    const Activation *Caller;
    /// Of a turn, the value of the loop's variable and the turn before.
    Constant *Counter = nullptr;
    const Activation *Previous = nullptr;
  };
  using Place = std::pair<Value *, const Activation *>;

  std::optional<Constant *> require(Place Needed);
  std::optional<Constant *> step(Place At);
  std::optional<Constant *> stepChoice(Place At);
  std::optional<Constant *> stepArgument(Place At);
  std::optional<Constant *> stepLoop(Place At);
  /// The value number \p Index that \p Loop carries out of the turn \p Last,
  /// or into the first one if that is null.
  std::optional<Constant *> requireCarried(Operation &Loop, unsigned Index,
                                           const Activation *Last,
                                           const Activation *Around);
  /// Whether \p More steps would be too many; calls and loops multiply.
  bool isExhausted(double More) const;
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
