// The rules that all IR obeys.

#ifndef SLX_IR_VERIFIER_H
#define SLX_IR_VERIFIER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Checks structure, dominance and types, and reports what is wrong. Passes may
/// assume whatever this checks. Returns whether \p M is sound.
bool verify(Module &M);

} // namespace slx

#endif
