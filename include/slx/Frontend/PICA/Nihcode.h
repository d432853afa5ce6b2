// The front end for nihcode 0.0.1 and 0.1, the assembly languages of nihstro.

#ifndef SLX_FRONTEND_PICA_NIHCODE_H
#define SLX_FRONTEND_PICA_NIHCODE_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/PICA/Program.h"

namespace slx {

/// Whether \p File is nihcode rather than picasso's syntax, going by what only
/// one of them has. Returns nothing after reporting that it mixes them.
std::optional<bool> isNihcode(Context &Ctx, SourceFile File);

/// Assembles each of \p Files as one shader of a single program, which starts
/// at the label Options.Entry, or else `main`. Returns nothing after an error.
std::optional<pica::Program> readNihcode(Context &Ctx,
                                         ArrayRef<SourceFile> Files,
                                         const SourceOptions &Options,
                                         bool IsGeometry);

} // namespace slx

#endif
