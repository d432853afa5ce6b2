// What a tool sets up for its whole process, and a library must not.

#ifndef SLX_SUPPORT_PROCESS_H
#define SLX_SUPPORT_PROCESS_H

#include "slx/Support/Diagnostics.h"

namespace slx {

/// Makes an error with exit status 1 of what would otherwise end the process
/// abnormally: exhausted memory, and standard output that cannot be written.
void prepareProcess();

/// Has \p Print write those errors, in place of printDiagnostic().
void printProcessErrorsWith(decltype(&printDiagnostic) Print);

} // namespace slx

#endif // SLX_SUPPORT_PROCESS_H
