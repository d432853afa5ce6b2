// Running a list of passes.

#ifndef SLX_PASS_PASSMANAGER_H
#define SLX_PASS_PASSMANAGER_H

#include "slx/Pass/Pass.h"

namespace slx {

/// What to show and check while passes run.
struct Instrumentation {
  /// Passes after which the IR is printed.
  std::vector<std::string> PrintAfter;
  bool PrintAfterAll = false;
  bool VerifyEach = false;
  bool TimePasses = false;
  bool PrintStatistics = false;
  /// Where all of that goes.
  raw_ostream *Log = &llvm::errs();
};

/// Runs \p Pipeline on \p M until a pass reports an error. Returns whether none
/// did.
bool runPasses(ArrayRef<const Pass *> Pipeline, Module &M,
               const PassOptions &Options = {},
               const Instrumentation &Instruments = {});

} // namespace slx

#endif
