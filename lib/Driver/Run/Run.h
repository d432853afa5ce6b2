// The two halves of slx-run.

#ifndef SLX_LIB_DRIVER_RUN_RUN_H
#define SLX_LIB_DRIVER_RUN_RUN_H

#include "slx/PICA/Program.h"

namespace slx {

/// A name with the numbers that the user gave it.
struct Assignment {
  std::string Name;
  std::vector<float> Numbers;
};

/// What slx-run is asked to do.
struct RunOptions {
  std::vector<Assignment> Inputs;
  /// The function of IR to evaluate; empty for the entry.
  std::string Function;
  unsigned Shader = 0;
  uint64_t MaxSteps = 0;
  bool Trace = false;
};

/// Prints \p Numbers with commas between them.
void printNumbers(raw_ostream &OS, ArrayRef<float> Numbers);

/// Each prints its results, and returns whether it succeeded.
///@{
bool simulate(raw_ostream &OS, const pica::Program &P,
              const RunOptions &Options, DiagnosticEngine &Diags);
bool evaluateModule(raw_ostream &OS, Module &M, const RunOptions &Options);
///@}

} // namespace slx

#endif
