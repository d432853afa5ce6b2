// The front end for the assembly syntax of picasso.

#ifndef SLX_FRONTEND_PICA_PICASSO_H
#define SLX_FRONTEND_PICA_PICASSO_H

#include "slx/PICA/Program.h"

namespace slx {

/// Assembles and links \p Files, each of which may describe one shader. With
/// \p PadsBlocks, a `nop` is added wherever the hardware needs one. Returns
/// nothing after an error.
std::optional<pica::Program>
readPicasso(Context &Ctx, ArrayRef<SourceFile> Files, bool PadsBlocks);

} // namespace slx

#endif
