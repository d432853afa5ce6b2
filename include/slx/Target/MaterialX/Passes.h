// The passes of the MaterialX target.

#ifndef SLX_TARGET_MATERIALX_PASSES_H
#define SLX_TARGET_MATERIALX_PASSES_H

#include "slx/Pass/Pass.h"

namespace slx {

#define PASS(Name, Function, Description) void Function(PassContext &);
#include "slx/Target/MaterialX/Passes.def"

} // namespace slx

#endif
