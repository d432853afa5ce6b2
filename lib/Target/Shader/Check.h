// Finds what a fragment shader cannot express.

#ifndef SLX_LIB_TARGET_SHADER_CHECK_H
#define SLX_LIB_TARGET_SHADER_CHECK_H

#include "Dialect.h"
#include "Prepare/Function.h"

namespace slx::shader {

/// Reports each construct of \p F that cannot be written. \p F must be
/// prepared.
void checkFunction(Context &Ctx, const Function &F, const Dialect &Language);

} // namespace slx::shader

#endif
