// Writing a PICA200 program as text.

#ifndef SLX_TARGET_PICA_EMITTER_H
#define SLX_TARGET_PICA_EMITTER_H

#include "slx/PICA/Program.h"

namespace slx::pica {

/// Prints \p P in picasso's syntax, as one source file for each shader, which
/// together assemble to the same program. With \p Sources, comments show the
/// lines that the code came from. Returns nothing after an error.
std::optional<std::vector<std::string>>
printAssembly(const Program &P, DiagnosticEngine &Diags,
              const SourceManager *Sources = nullptr);

/// Prints the C header of the uniform locations of \p P, as picasso does.
void printHeader(raw_ostream &OS, const Program &P);

} // namespace slx::pica

#endif
