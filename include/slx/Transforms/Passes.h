// The passes that no target owns.

#ifndef SLX_TRANSFORMS_PASSES_H
#define SLX_TRANSFORMS_PASSES_H

#include "slx/Pass/Pass.h"

namespace slx {

#define PASS(Name, Function, Description) void Function(PassContext &);
#include "slx/Transforms/Passes.def"

} // namespace slx

#endif
