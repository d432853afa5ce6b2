#include "slx/Support/OutputFile.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace slx;
namespace fs = llvm::sys::fs;

static std::error_code writeAll(llvm::raw_fd_ostream &OS, StringRef Contents) {
  OS << Contents;
  OS.flush();
  std::error_code Error = OS.error();
  OS.clear_error();
  return Error;
}

static std::error_code replaceFile(StringRef Path, StringRef Contents) {
  // Through a symbolic link, replace the file and keep the link.
  llvm::SmallString<128> Target;
  if (fs::real_path(Path, Target))
    Target = Path;
  llvm::SmallString<128> Model = llvm::sys::path::parent_path(Target);
  llvm::sys::path::append(Model, ".slxc-%%%%%%%%");
  llvm::Expected<fs::TempFile> Temporary = fs::TempFile::create(Model);
  if (!Temporary)
    return llvm::errorToErrorCode(Temporary.takeError());

  llvm::raw_fd_ostream OS(Temporary->FD, /*shouldClose=*/false);
  std::error_code Error = writeAll(OS, Contents);
  if (llvm::ErrorOr<fs::perms> Mode = fs::getPermissions(Target);
      Mode && !Error)
    Error = fs::setPermissions(Temporary->FD, *Mode);
  if (!Error)
    return llvm::errorToErrorCode(Temporary->keep(Target));
  llvm::consumeError(Temporary->discard());
  return Error;
}

static std::error_code write(StringRef Path, StringRef Contents) {
  if (Path != "-" && (!fs::exists(Path) || fs::is_regular_file(Path)))
    return replaceFile(Path, Contents);
  // Standard output, a pipe or a device cannot be renamed over.
  std::error_code Error;
  llvm::raw_fd_ostream OS(Path, Error);
  return Error ? Error : writeAll(OS, Contents);
}

bool slx::writeOutput(StringRef Path, StringRef Contents,
                      ArrayRef<std::string> Inputs, DiagnosticEngine &Diags) {
  for (const std::string &Input : Inputs)
    if (Path != "-" && fs::is_regular_file(Path) &&
        fs::equivalent(Input, Path)) {
      Diags.error({}, "the output '" + Path + "' would replace the input '" +
                          Input + "'");
      return false;
    }
  std::error_code Error = write(Path, Contents);
  if (Error)
    Diags.error({}, "cannot write '" + Path + "': " + Error.message());
  return !Error;
}
