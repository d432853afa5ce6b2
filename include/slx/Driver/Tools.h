// The command-line tools. Each returns the exit status of its process.

#ifndef SLX_DRIVER_TOOLS_H
#define SLX_DRIVER_TOOLS_H

#include "slx/Support/LLVM.h"

namespace slx {

/// Runs slxc, or the driver that `--driver` or the program's name chooses.
int runSlxc(ArrayRef<const char *> Arguments);

/// Runs slx-opt.
int runSlxOpt(ArrayRef<const char *> Arguments);

/// Runs slx-run.
int runSlxRun(ArrayRef<const char *> Arguments);

} // namespace slx

#endif
