// The rules of the `simplify` pass, and the means that they share.

#ifndef SLX_LIB_TRANSFORMS_SIMPLIFY_SIMPLIFIER_H
#define SLX_LIB_TRANSFORMS_SIMPLIFY_SIMPLIFIER_H

#include "slx/IR/Builder.h"

namespace slx {

/// Finds a cheaper way to compute a core operation. A rule gives null if it
/// does not apply, and never adds to the number of operations that stay.
class Simplifier {
public:
  /// New operations go before \p Position.
  Simplifier(Context &Ctx, Operation &Position, bool Reassociate)
      : Ctx(Ctx), B(Ctx, Position), Reassociate(Reassociate) {}

  /// A simpler equal of such an operation, or null.
  Value *simplify(Opcode Code, ArrayRef<Value *> In, const Type *Ty);

private:
  /// The simplest form of such an operation.
  Value *build(Opcode Code, ArrayRef<Value *> In, const Type *Ty = nullptr);
  /// \p V as a \p Ty.
  Value *convert(Value *V, const Type *Ty) {
    return build(Opcode::Convert, V, Ty);
  }
  Value *applyRules(Opcode Code, ArrayRef<Value *> In, const Type *Ty);

  // Arithmetic.cpp. The result may be a float where the operation is a vector.
  Value *simplifyArithmetic(Opcode Code, ArrayRef<Value *> In);
  Value *simplifyAdd(Value *X, Value *Y);
  Value *simplifySub(Value *X, Value *Y);
  Value *simplifyMul(Value *X, Value *Y);
  Value *simplifyDiv(Value *X, Value *Y);
  Value *simplifyBound(Opcode Code, Value *X, Value *Y);
  Value *simplifyMix(Value *X, Value *Y, Value *T);
  Value *simplifyUnary(Opcode Code, Value *X);
  Value *formMix(Value *X, Value *Y);
  Value *gatherTerms(Opcode Code, Value *X, Value *Y);
  Value *gatherFactors(Opcode Code, Value *X, Value *Y);
  Value *negate(Value *X);

  // Logic.cpp.
  Value *simplifyLogic(Opcode Code, ArrayRef<Value *> In);
  Value *simplifySelect(Value *Condition, Value *X, Value *Y);
  Value *simplifyChoose(ArrayRef<Value *> In);

  // Vectors.cpp.
  Value *simplifyConvert(Value *X, const Type *Ty);
  Value *simplifyExtract(Value *Whole, Value *Index);
  Value *simplifyConstruct(ArrayRef<Value *> Parts, const Type *Ty);
  Value *vectorize(ArrayRef<Value *> Lanes, const Type *Ty);
  Value *removeSplats(Opcode Code, ArrayRef<Value *> In);

  Context &Ctx;
  Builder B;
  bool Reassociate;
  unsigned Depth = 0;
};

/// Like match(), but only if nothing else needs the operation.
inline Operation *matchPrivate(const Value *V, Opcode Code) {
  return V->isUnused() || V->hasOneUse() ? match(V, Code) : nullptr;
}

} // namespace slx

#endif
