#include "slx/Support/OutputFile.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include <atomic>
#include <csignal>
#include <deque>
#include <mutex>

using namespace slx;
namespace fs = llvm::sys::fs;

static std::error_code writeAll(llvm::raw_fd_ostream &OS, StringRef Contents,
                                bool Close) {
  OS << Contents;
  if (Close)
    OS.close();
  OS.flush();
  std::error_code Error = OS.error();
  OS.clear_error();
  return Error;
}

/// Held by the thread that has temporary files.
static std::recursive_mutex Writing;
static std::atomic<int> PendingSignal;

namespace {
/// Puts off the signals that end a process, for as long as it lives. A mask
/// would not do, as another thread would take them.
class DeferredSignals {
public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals &) = delete;
  ~DeferredSignals();

private:
  static constexpr int Signals[] = {SIGHUP,  SIGINT,  SIGQUIT,
                                    SIGTERM, SIGPIPE, SIGXFSZ};
  std::lock_guard<std::recursive_mutex> Guard{Writing};
  struct sigaction Before[std::size(Signals)]{};
};

/// One file on its way. Its temporary file is closed, as there may be more
/// outputs than descriptors.
class Staged {
public:
  explicit Staged(const OutputFile *Output) : Output(*Output) {}
  Staged(const Staged &) = delete;
  ~Staged();

  std::error_code prepare();
  std::error_code commit();

  const OutputFile &Output;

private:
  std::error_code createTemporary(int &Descriptor);

  llvm::SmallString<128> Target, Temporary;
};
} // namespace

DeferredSignals::DeferredSignals() {
  struct sigaction Note{};
  Note.sa_handler = [](int Signal) { PendingSignal = Signal; };
  Note.sa_flags = SA_RESTART;
  for (auto [Signal, Action] : llvm::zip_equal(Signals, Before))
    sigaction(Signal, &Note, &Action);
}

DeferredSignals::~DeferredSignals() {
  for (auto [Signal, Action] : llvm::zip_equal(Signals, Before))
    sigaction(Signal, &Action, nullptr);
  if (int Signal = PendingSignal.exchange(0))
    std::raise(Signal);
}

Staged::~Staged() {
  if (!Temporary.empty())
    (void)fs::remove(Temporary);
}

/// fs::createUniqueFile would also replace each '%' in the folder's name.
std::error_code Staged::createTemporary(int &Descriptor) {
  std::error_code Error;
  do {
    Temporary = llvm::sys::path::parent_path(Target);
    llvm::sys::path::append(
        Temporary, ".slxc-" + Twine(llvm::sys::Process::GetRandomNumber()));
    Error = fs::openFileForWrite(Temporary, Descriptor, fs::CD_CreateNew);
  } while (Error == std::errc::file_exists);
  if (Error)
    Temporary.clear();
  return Error;
}

std::error_code Staged::prepare() {
  // Through a symbolic link, replace the file and keep the link.
  if (fs::real_path(Output.Path, Target))
    Target = Output.Path;
  int Descriptor = -1;
  if (std::error_code Error = createTemporary(Descriptor))
    return Error;
  llvm::raw_fd_ostream OS(Descriptor, /*shouldClose=*/true);
  std::error_code Error = writeAll(OS, Output.Contents, /*Close=*/true);
  llvm::ErrorOr<fs::perms> Mode = fs::getPermissions(Target);
  return Mode && !Error ? fs::setPermissions(Temporary, *Mode) : Error;
}

std::error_code Staged::commit() {
  std::error_code Error = fs::rename(Temporary, Target);
  if (!Error)
    Temporary.clear();
  return Error;
}

/// Standard output, a pipe or a device cannot be renamed over. Neither can a
/// folder, which fails to open.
static bool isStream(const std::string &Path) {
  return Path == "-" || (fs::exists(Path) && !fs::is_regular_file(Path));
}

static std::error_code writeStream(const OutputFile &Output) {
  std::error_code Error;
  llvm::raw_fd_ostream OS(Output.Path, Error);
  return Error ? Error : writeAll(OS, Output.Contents, /*Close=*/false);
}

/// Returns whether there is no \p Error to report.
static bool check(std::error_code Error, const OutputFile &Output,
                  DiagnosticEngine &Diags) {
  if (Error && Output.Path == "-")
    Diags.error({}, "cannot write to standard output: " + Error.message());
  else if (Error)
    Diags.error({}, "cannot write '" + Output.Path + "': " + Error.message());
  return !Error;
}

static bool writeFiles(ArrayRef<const OutputFile *> Outputs,
                       DiagnosticEngine &Diags) {
  DeferredSignals Deferred;
  std::deque<Staged> Files(Outputs.begin(), Outputs.end());
  for (auto Step : {&Staged::prepare, &Staged::commit})
    for (Staged &File : Files)
      if (!check((File.*Step)(), File.Output, Diags))
        return false;
  return true;
}

void slx::finishWritingOutputs() { Writing.lock(); }

bool slx::writeOutputs(ArrayRef<OutputFile> Outputs,
                       ArrayRef<std::string> Inputs, DiagnosticEngine &Diags) {
  for (const OutputFile &Output : Outputs) {
    fs::UniqueID Existing, Read;
    if (Output.Path == "-" || !fs::is_regular_file(Output.Path) ||
        fs::getUniqueID(Output.Path, Existing))
      continue;
    for (const std::string &Input : Inputs)
      if (!fs::getUniqueID(Input, Read) && Read == Existing) {
        Diags.error({}, "the output '" + Output.Path +
                            "' would replace the input '" + Input + "'");
        return false;
      }
  }

  // A stream may block for ever, which Ctrl-C must be able to end. So streams
  // go before there is any temporary file.
  SmallVector<const OutputFile *> Files;
  for (const OutputFile &Output : Outputs)
    if (!isStream(Output.Path))
      Files.push_back(&Output);
    else if (!check(writeStream(Output), Output, Diags))
      return false;
  return Files.empty() || writeFiles(Files, Diags);
}
