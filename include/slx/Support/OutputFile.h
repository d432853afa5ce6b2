// Writing results without ever leaving a partial file or a partial set.

#ifndef SLX_SUPPORT_OUTPUTFILE_H
#define SLX_SUPPORT_OUTPUTFILE_H

#include "slx/Support/Diagnostics.h"

namespace slx {

/// A file to write. The path "-" is standard output.
struct OutputFile {
  std::string Path;
  std::string Contents;
};

/// Writes all of \p Outputs to temporary files, and only then gives them their
/// names. A signal to end the process waits for that. Refuses to replace any of
/// \p Inputs. Returns whether it succeeded. Any thread may call this.
bool writeOutputs(ArrayRef<OutputFile> Outputs, ArrayRef<std::string> Inputs,
                  DiagnosticEngine &Diags);

/// Waits until no other thread has temporary files, and keeps them from making
/// more. For a process that is about to end.
void finishWritingOutputs();

} // namespace slx

#endif
