// The parts of `pica-legalize`.

#ifndef SLX_LIB_TARGET_PICA_LEGALIZE_LEGALIZE_H
#define SLX_LIB_TARGET_PICA_LEGALIZE_LEGALIZE_H

#include "slx/IR/Builder.h"

namespace slx::pica {

/// Reports \p Op if the hardware can do nothing like it. Until the shader
/// \p IsBound to registers, a `node` may yet be an attribute.
bool checkSupported(Operation &Op, DiagnosticEngine &Diags, bool IsBound);

/// Builds what the core operation \p Op computes from what the PICA200 has an
/// instruction for, or from what is nearer to that. Returns null if it has one.
Value *expandFunction(Builder &B, Operation &Op);

/// Replaces each `select` and `choose` by arithmetic or by a branch, and a
/// branch by arithmetic where that is shorter. Returns the number that it
/// replaced.
unsigned lowerChoices(Region &Body, Context &Ctx);

} // namespace slx::pica

#endif
