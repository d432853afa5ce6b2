// The part of `unroll-loops` that deals with `while`.

#ifndef SLX_LIB_TRANSFORMS_WHILEUNROLLER_H
#define SLX_LIB_TRANSFORMS_WHILEUNROLLER_H

#include "slx/IR/ConstantAnalysis.h"
#include "slx/Pass/Pass.h"

namespace slx {

/// Replaces \p Loop by straight-line code, or after an error by its first
/// values. \p Total counts operations against the limit.
void unrollWhile(Operation &Loop, PassContext &P, ConstantAnalysis &Constants,
                 uint64_t &Total);

} // namespace slx

#endif
