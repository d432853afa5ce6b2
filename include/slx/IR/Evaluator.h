// The meaning of the core operations, in binary32.

#ifndef SLX_IR_EVALUATOR_H
#define SLX_IR_EVALUATOR_H

#include "slx/IR/Context.h"
#include "slx/IR/Opcodes.h"

namespace slx {

/// Computes a core operation whose result has type \p Ty. Returns null if an
/// operand is not a constant, or if the result is undefined or not finite.
Constant *evaluate(Context &Ctx, Opcode Code, ArrayRef<Value *> Operands,
                   const Type *Ty);

/// Which of \p Cases a `switch` or a `choose` takes for \p Selector: its floor,
/// but at least 0. The result is \p Cases itself past the last one.
unsigned pickCase(double Selector, unsigned Cases);

/// What a `choose` of type \p Ty among \p Cases gives for \p Selector.
template <typename T>
T *chooseAmong(Context &Ctx, double Selector, ArrayRef<T *> Cases,
               const Type *Ty) {
  unsigned Case = pickCase(Selector, Cases.size());
  return Case < Cases.size() ? Cases[Case] : Ctx.getZero(Ty);
}

/// The region that an `if` or a `switch` runs for \p Selector.
Region &pickRegion(Operation &Branch, const Constant &Selector);

/// The turns of a `loop`, whose range includes its end.
struct LoopRange {
  double Start, Step, End;
  bool IsInteger;

  /// The number of turns. The step must not be zero.
  double countTurns() const;
  /// The value of the loop's variable in turn number \p Turn.
  double getValue(uint64_t Turn) const {
    return Start + Step * static_cast<double>(Turn);
  }
};

/// Returns whether a value of \p Ty has the element \p Index, and otherwise
/// reports that at \p Loc.
bool checkElementIndex(const Type *Ty, const Constant &Index, SourceRange Loc,
                       DiagnosticEngine &Diags);

} // namespace slx

#endif
