#include "slx/Support/Process.h"
#include "slx/Support/OutputFile.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/VirtualFileSystem.h"
#include <csignal>
#include <cstdlib>
#include <new>

using namespace slx;

static decltype(&printDiagnostic) Printer = printDiagnostic;
/// Written beforehand, while there is memory to do it.
static StringRef OutOfMemory = "slxc: error: out of memory\n";

/// Allocates nothing, and may be called on any thread.
[[noreturn]] static void reportOutOfMemory() {
  finishWritingOutputs();
  llvm::errs() << OutOfMemory;
  std::_Exit(EXIT_FAILURE);
}

static void checkStandardOutput() {
  llvm::outs().flush();
  if (!llvm::outs().has_error())
    return;
  Printer(
      llvm::errs(), SourceManager(),
      {Severity::Error,
       {},
       "cannot write to standard output: " + llvm::outs().error().message()});
  std::_Exit(EXIT_FAILURE);
}

void slx::printProcessErrorsWith(decltype(&printDiagnostic) Print) {
  static std::string Text;
  Text.clear();
  llvm::raw_string_ostream OS(Text);
  Print(OS, SourceManager(), {Severity::Error, {}, "out of memory"});
  OutOfMemory = Text;
  Printer = Print;
}

void slx::prepareProcess() {
  // A write past `ulimit -f` then fails like one to a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  std::set_new_handler(reportOutOfMemory);
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { reportOutOfMemory(); });
  // The check uses these, which outlive it only if they are made first.
  llvm::outs();
  llvm::errs();
  llvm::vfs::getRealFileSystem();
  std::atexit(checkStandardOutput);
}
