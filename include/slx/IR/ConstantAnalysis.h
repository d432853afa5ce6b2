// Finding the compile-time value of an SSA value without changing the IR.

#ifndef SLX_IR_CONSTANTANALYSIS_H
#define SLX_IR_CONSTANTANALYSIS_H

#include "slx/IR/Operation.h"

namespace slx {

/// Evaluates values on demand and remembers the answers. This is how a loop
/// bound is found at -O0, where nothing is folded.
class ConstantAnalysis {
public:
  /// Evaluates one result of an operation that is not core, given its constant
  /// operands; returns null if it cannot.
  using Extension = Constant *(*)(Module &, Value *Result,
                                  ArrayRef<Value *> Operands);

  explicit ConstantAnalysis(Module &M, Extension EvaluateNode = nullptr)
      : M(M), EvaluateNode(EvaluateNode) {}

  /// The value that \p V always has, or null.
  Constant *evaluate(Value *V);

  /// The region that an `if` or a `switch` always runs, or null.
  Region *getTakenRegion(Operation &Branch);

private:
  Value *step(Value *V);
  Value *stepChoice(Value *V);
  Value *stepJunction(Value *V);
  std::optional<Constant *> lookup(Value *V) const;

  Module &M;
  Extension EvaluateNode;
  DenseMap<Value *, Constant *> Known;
};

/// Whether \p Op gives a colour space or a unit. A value with one is converted
/// by whatever renders it, and so is not known.
bool isQualified(const Operation &Op);

} // namespace slx

#endif
