// Diagnostics for editors and build systems.

#ifndef SLX_SUPPORT_JSONDIAGNOSTICS_H
#define SLX_SUPPORT_JSONDIAGNOSTICS_H

#include "slx/Support/Diagnostics.h"

namespace slx {

/// Prints \p Diag as one line that holds a JSON object, in valid UTF-8 whatever
/// bytes the message and the names of the files have.
void printDiagnosticAsJSON(raw_ostream &OS, const SourceManager &Sources,
                           const Diagnostic &Diag);

} // namespace slx

#endif // SLX_SUPPORT_JSONDIAGNOSTICS_H
