// What the world outside sees of shaders.

#ifndef SLX_LIB_FRONTEND_METASL_INTERFACE_H
#define SLX_LIB_FRONTEND_METASL_INTERFACE_H

#include "Routine.h"
#include "SymbolTable.h"

namespace slx::metasl {

/// Adds to the function of \p Shader all that describes its ports.
void describeShader(ValueBuilder &B, const Routine &Shader,
                    Operation &Function);

/// Fills the current region with a material that shows \p Shader. Returns
/// whether it has an output that can be shown.
bool buildMaterial(ValueBuilder &B, const Routine &Shader);

/// What `--emit=reflect` prints about \p Shaders and the techniques.
Constant *reflect(Context &Ctx, ArrayRef<Routine *> Shaders,
                  const SymbolTable &Symbols);

} // namespace slx::metasl

#endif
