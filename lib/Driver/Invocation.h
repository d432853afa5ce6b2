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

/// Writes one diagnostic in some format.
using DiagnosticPrinter = void (*)(raw_ostream &, const SourceManager &,
                                   const Diagnostic &);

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
  /// Compiles again whenever a file changes, until a signal ends the process.
  bool Watches = false;
  /// All diagnostics go through this.
  DiagnosticPrinter Print = printDiagnostic;
  /// Standard error is for a program, so it gets nothing but diagnostics.
  bool IsForMachine = false;

  /// Compiles each file and writes the results.
  ExitStatus run() const;
  /// Whether any file to be read is standard input.
  bool readsStandardInput() const;
  /// Whether the terminal is free for a line of progress.
  bool allowsProgress() const;

private:
  bool isInstrumented() const;
  bool runInTurn() const;
  bool runAtOnce(unsigned Threads) const;
  [[noreturn]] void watch() const;
};

/// Reports wrong usage.
ExitStatus reportUsage(const Twine &Problem,
                       DiagnosticPrinter Print = printDiagnostic);

/// Prints the name and the version of the program.
void printVersion(raw_ostream &OS);

/// LLVM registers options of its own, and some have the names of ours.
void removeLLVMOptions();

/// The macros that the values of `-D` define.
std::vector<Binding> parseMacros(const std::vector<std::string> &Given);

/// Whether \p Path is PICA200 assembly or a binary, going by \p Options.
bool isMachineCode(StringRef Path, const CompileOptions &Options);

/// Whether \p Path is a file of shaders, as those of MetaSL are.
bool hasShaders(StringRef Path, const CompileOptions &Options);

/// Whether \p Path can be run only by compiling it for the PICA200.
bool runsOnPICA(StringRef Path, const CompileOptions &Options);

/// False if \p Options ask for a kind of output that is no node graph.
bool mayGiveNodeGraph(StringRef Path, const CompileOptions &Options);

/// Run slxc with the flags and the defaults of another tool.
///@{
ExitStatus runMxslc(ArrayRef<const char *> Arguments);
ExitStatus runNihstro(ArrayRef<const char *> Arguments);
ExitStatus runPicasso(ArrayRef<const char *> Arguments);
///@}

} // namespace slx

#endif
