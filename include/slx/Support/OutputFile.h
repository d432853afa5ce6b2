// Writing results without ever leaving a partial file.

#ifndef SLX_SUPPORT_OUTPUTFILE_H
#define SLX_SUPPORT_OUTPUTFILE_H

#include "slx/Support/Diagnostics.h"

namespace slx {

/// Writes \p Contents to \p Path ("-" is standard output) through a temporary
/// file. Refuses to replace any of \p Inputs. Returns whether it succeeded.
bool writeOutput(StringRef Path, StringRef Contents,
                 ArrayRef<std::string> Inputs, DiagnosticEngine &Diags);

} // namespace slx

#endif
