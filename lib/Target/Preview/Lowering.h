// From a shader to formulas on scalars.

#ifndef SLX_LIB_TARGET_PREVIEW_LOWERING_H
#define SLX_LIB_TARGET_PREVIEW_LOWERING_H

#include "Scene.h"

namespace slx::preview {

/// The core operation \p Op, on the lanes \p In of its operands. It only moves
/// text, and does not compute it.
Lanes lowerCore(const Operation &Op, ArrayRef<Lanes> In);

/// Holds where a `switch` or a `choose` takes case number \p Case, if \p Last
/// is that for all greater selectors. \p Ty is the type of \p Selector.
Scalar takesCase(Scalar Selector, const Type *Ty, unsigned Case, unsigned Last);

/// \p Value, of the scalar or vector type \p Ty, as floats.
Lanes toFloats(Lanes Value, const Type *Ty);

/// The lanes of each result of \p Shader in \p World. Reports what a preview
/// cannot compute, and then returns nothing.
std::optional<SmallVector<Lanes>> lowerShader(Context &Ctx, Operation &Shader,
                                              ProgramBuilder &B,
                                              const Scene &World,
                                              TextureCache &Textures);

} // namespace slx::preview

#endif // SLX_LIB_TARGET_PREVIEW_LOWERING_H
