// What a command line asks for, whichever driver read it.

#ifndef SLX_LIB_DRIVER_INVOCATION_H
#define SLX_LIB_DRIVER_INVOCATION_H

#include "slx/Driver/Compile.h"

namespace slx {

/// The exit statuses of the tools.
enum ExitStatus : uint8_t { Success = 0, BadInput = 1, BadUsage = 2 };

/// One file to compile.
struct Request {
  std::string Input;
  /// A file, a folder, or "-" for standard output.
  std::string Output = "-";
  /// Whether Output is a folder even if it does not exist yet.
  bool IsFolder = false;
};

/// The work of one run of a tool.
struct Invocation {
  std::vector<Request> Requests;
  CompileOptions Options;
  Limits Bounds;
  /// Prints each pipeline instead of running it.
  bool PrintPipeline = false;
  /// Says on standard output which files were compiled.
  bool ReportSuccess = false;
  /// Lists the files that each compile read, in Depfile or beside the output.
  bool WriteDependencies = false;
  std::string Depfile;

  /// Compiles each file and writes the results.
  ExitStatus run() const;
};

/// Reports wrong usage.
ExitStatus reportUsage(const Twine &Problem);

/// Runs slxc with the flags and the defaults of mxslc.
ExitStatus runMxslc(ArrayRef<const char *> Arguments);

} // namespace slx

#endif
