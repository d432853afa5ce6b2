#include "slx/Support/Process.h"
#include "slx/Support/OutputFile.h"
#include "llvm/Support/ErrorHandling.h"
#include <csignal>
#include <cstdlib>
#include <new>

using namespace slx;

/// Allocates nothing, and may be called on any thread.
[[noreturn]] static void reportOutOfMemory() {
  finishWritingOutputs();
  llvm::errs() << "slxc: error: out of memory\n";
  std::_Exit(EXIT_FAILURE);
}

static void checkStandardOutput() {
  llvm::outs().flush();
  if (!llvm::outs().has_error())
    return;
  SourceManager Sources;
  DiagnosticEngine(Sources).error({}, "cannot write to standard output: " +
                                          llvm::outs().error().message());
  std::_Exit(EXIT_FAILURE);
}

void slx::prepareProcess() {
  // A write past `ulimit -f` then fails like one to a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  std::set_new_handler(reportOutOfMemory);
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { reportOutOfMemory(); });
  // Streams that are made before the check is registered outlive it.
  llvm::outs();
  llvm::errs();
  std::atexit(checkStandardOutput);
}
