// Rewrites of control flow that several passes need.

#ifndef SLX_LIB_TRANSFORMS_CONTROLFLOW_H
#define SLX_LIB_TRANSFORMS_CONTROLFLOW_H

#include "slx/IR/Builder.h"

namespace slx {

/// Does the work of `lower-exits` on one function. Returns the number of jumps.
unsigned removeExits(Operation &Function, Context &Ctx);

/// Erases what follows the jump \p Exit in its region.
void eraseAfter(Operation &Exit, Context &Ctx);

/// Picks what an `if` or a `switch` on \p Selector gives, if its arms yield
/// \p Cases.
Value *selectArm(Builder &B, Value *Selector, ArrayRef<Value *> Cases);

/// Empties \p M after an error that later passes could only repeat in other
/// words.
inline void abandon(Module &M) {
  while (!M.getBody().empty())
    M.getBody().begin()->erase();
}

} // namespace slx

#endif
