// glslang's preprocessor has no limits, and takes a character that it does not
// know for the end of the text. So ours reads the text first.

#ifndef SLX_LIB_DRIVER_REHEARSAL_H
#define SLX_LIB_DRIVER_REHEARSAL_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/Target/SPIRV/Programs.h"
#include "slx/Target/Text/Emitter.h"

namespace slx {

/// Preprocesses \p Text. Reports the first limit that it passes or the first
/// character that is not ASCII, and returns whether there was none. Other
/// faults are left for glslang to find.
bool rehearseForGlslang(Context &Ctx, const RenderedText &Text,
                        ArrayRef<Binding> Macros, IncludeLoader Load);

} // namespace slx

#endif // SLX_LIB_DRIVER_REHEARSAL_H
