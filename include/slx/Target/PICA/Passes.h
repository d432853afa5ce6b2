// The passes of the PICA200 target.

#ifndef SLX_TARGET_PICA_PASSES_H
#define SLX_TARGET_PICA_PASSES_H

#include "slx/Pass/Pass.h"

namespace slx {

#define PASS(Name, Function, Description) void Function(PassContext &);
#include "slx/Target/PICA/Passes.def"

} // namespace slx

#endif
