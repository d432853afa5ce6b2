#include "slx/Support/OutputFile.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Signals.h"
#include <deque>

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

namespace {
/// One output on its way. Its temporary file is closed, as there may be more
/// outputs than descriptors.
class Staged {
public:
  explicit Staged(const OutputFile &Output) : Output(Output) {}
  Staged(const Staged &) = delete;
  ~Staged();

  std::error_code prepare();
  std::error_code commit();

  const OutputFile &Output;

private:
  llvm::SmallString<128> Target, Temporary;
};
} // namespace

Staged::~Staged() {
  if (!Temporary.empty())
    (void)fs::remove(Temporary);
}

std::error_code Staged::prepare() {
  StringRef Path = Output.Path;
  if (fs::is_directory(Path) && Path != "-")
    return std::make_error_code(std::errc::is_a_directory);
  // Standard output, a pipe or a device cannot be renamed over.
  if (Path == "-" || (fs::exists(Path) && !fs::is_regular_file(Path)))
    return {};
  // Through a symbolic link, replace the file and keep the link.
  if (fs::real_path(Path, Target))
    Target = Path;
  llvm::SmallString<128> Model = llvm::sys::path::parent_path(Target);
  llvm::sys::path::append(Model, ".slxc-%%%%%%%%");
  int Descriptor = -1;
  if (std::error_code Error =
          fs::createUniqueFile(Model, Descriptor, Temporary)) {
    Temporary.clear();
    return Error;
  }
  llvm::sys::RemoveFileOnSignal(Temporary);
  llvm::raw_fd_ostream OS(Descriptor, /*shouldClose=*/true);
  std::error_code Error = writeAll(OS, Output.Contents, /*Close=*/true);
  llvm::ErrorOr<fs::perms> Mode = fs::getPermissions(Target);
  return Mode && !Error ? fs::setPermissions(Temporary, *Mode) : Error;
}

std::error_code Staged::commit() {
  std::error_code Error;
  if (Temporary.empty()) {
    llvm::raw_fd_ostream OS(Output.Path, Error);
    return Error ? Error : writeAll(OS, Output.Contents, /*Close=*/false);
  }
  if (!(Error = fs::rename(Temporary, Target)))
    Temporary.clear();
  return Error;
}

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

  std::deque<Staged> Files(Outputs.begin(), Outputs.end());
  for (auto Step : {&Staged::prepare, &Staged::commit})
    for (Staged &File : Files)
      if (std::error_code Error = (File.*Step)()) {
        Diags.error({}, "cannot write '" + File.Output.Path +
                            "': " + Error.message());
        return false;
      }
  return true;
}
