// Whether a function can stay a function, as a MaterialX node definition.

#ifndef SLX_LIB_FRONTEND_SLX_NODEFITNESS_H
#define SLX_LIB_FRONTEND_SLX_NODEFITNESS_H

#include "slx/IR/Operation.h"
#include "slx/NodeLibrary/NodeLibrary.h"
#include "llvm/ADT/SmallBitVector.h"

namespace slx::mxsl {

/// Whether \p V is a bool that \p Library may have no node to compute, so that
/// it cannot enter or leave a node definition.
bool lacksNodeFor(const Value *V, const NodeLibrary &Library);

/// Judges functions, each after those that it calls.
class NodeFitness {
public:
  /// Looks at the finished `func` \p Function. Returns why it must be inlined,
  /// or null.
  const char *judge(Operation &Function);

private:
  struct Needs {
    /// The arguments that decide how often a loop turns.
    llvm::SmallBitVector Constants;
    /// It makes a result, or reaches into a node from outside.
    bool Caller = false;
  };
  DenseMap<StringRef, Needs> Known;
};

} // namespace slx::mxsl

#endif
