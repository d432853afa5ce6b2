// Compiling arbitrary bytes, and telling a fault of slxc from one of the input.

#ifndef SLX_UTILS_FUZZ_HARNESS_H
#define SLX_UTILS_FUZZ_HARNESS_H

#include "slx/Driver/Compile.h"

namespace slx::fuzz {

/// Every set of options that is tried for \p Language: each kind of output at
/// each level. It is empty if the language has no target.
std::vector<CompileOptions> getVariants(StringRef Language);

/// The command line that comes closest to \p Options.
std::string describe(const CompileOptions &Options);

/// Compiles \p Input in memory, under small limits. Each line `//--- NAME` in
/// it starts a further file, for the first to include. Returns whether it
/// compiled, and aborts if slxc is at fault.
bool compileInput(StringRef Input, const CompileOptions &Options);

} // namespace slx::fuzz

#endif
