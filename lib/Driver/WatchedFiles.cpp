// Files are polled by path. Unlike the notifications of a system, that needs no
// special case for a rename, a symbolic link, a folder that does not exist yet
// or a network drive.

#include "WatchedFiles.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/xxhash.h"

using namespace slx;
namespace fs = llvm::sys::fs;
namespace vfs = llvm::vfs;

using Contents = llvm::ErrorOr<std::unique_ptr<llvm::MemoryBuffer>>;

FileStamp FileStamp::take(const Twine &Path) {
  fs::file_status Status;
  if (fs::status(Path, Status))
    return {};
  if (!fs::is_regular_file(Status))
    return {Status.type()};
  return {Status.type(), Status.getUniqueID(), Status.permissions(),
          Status.getLastModificationTime(), Status.getSize()};
}

/// Whether a write now might get the time of \p Stamp. The coarsest file system
/// counts in steps of two seconds.
static bool isRecent(const FileStamp &Stamp) {
  return abs(std::chrono::system_clock::now() - Stamp.Modified) <
         std::chrono::seconds(3);
}

/// Never maps the file, as that would crash if an editor truncated it.
static Contents readWhole(const Twine &Path) {
  return llvm::MemoryBuffer::getFile(Path, /*IsText=*/false,
                                     /*RequiresNullTerminator=*/true,
                                     /*IsVolatile=*/true);
}

static uint64_t hash(const Contents &Bytes) {
  return Bytes ? llvm::xxh3_64bits((*Bytes)->getBuffer()) : 0;
}

/// The entries of \p Folder, but for hidden ones such as an editor's locks.
static std::vector<std::string> list(const Twine &Folder) {
  std::vector<std::string> Paths;
  std::error_code Error;
  for (fs::directory_iterator Entry(Folder, Error), End; Entry != End && !Error;
       Entry.increment(Error))
    if (!llvm::sys::path::filename(Entry->path()).starts_with("."))
      Paths.push_back(Entry->path());
  llvm::sort(Paths);
  return Paths;
}

namespace {
/// A file that has been read already, and gives up its contents once.
class LoadedFile : public vfs::File {
public:
  LoadedFile(std::string Path, Contents Bytes)
      : Path(std::move(Path)), Bytes(std::move(Bytes)) {}

  llvm::ErrorOr<vfs::Status> status() override {
    return vfs::getRealFileSystem()->status(Path);
  }
  Contents getBuffer(const Twine &, int64_t, bool, bool) override {
    return std::move(Bytes);
  }
  std::error_code close() override { return {}; }

private:
  std::string Path;
  Contents Bytes;
};
} // namespace

WatchedFiles::Record &WatchedFiles::note(const Twine &Path) {
  auto [Slot, IsNew] = Files.try_emplace(Path.str());
  if (IsNew)
    Slot->second.Stamp = FileStamp::take(Path);
  return Slot->second;
}

llvm::ErrorOr<vfs::Status> WatchedFiles::status(const Twine &Path) {
  std::lock_guard Guard(Lock);
  note(Path);
  return ProxyFileSystem::status(Path);
}

llvm::ErrorOr<std::unique_ptr<vfs::File>>
WatchedFiles::openFileForRead(const Twine &Path) {
  std::lock_guard Guard(Lock);
  Record &Known = note(Path);
  bool NeedsHash = !Known.Hash && isRecent(Known.Stamp);
  Contents Bytes = readWhole(Path);
  if (!Bytes)
    return Bytes.getError();
  if (NeedsHash)
    Known.Hash = hash(Bytes);
  return std::make_unique<LoadedFile>(Path.str(), std::move(Bytes));
}

vfs::directory_iterator WatchedFiles::dir_begin(const Twine &Folder,
                                                std::error_code &Error) {
  std::lock_guard Guard(Lock);
  Folders.try_emplace(Folder.str(), list(Folder));
  return ProxyFileSystem::dir_begin(Folder, Error);
}

WatchedFiles::Change
WatchedFiles::update(function_ref<bool(const FileStamp &)> IsIgnored) {
  Change Found = None;
  for (auto &[Path, Known] : Files) {
    Record Now{FileStamp::take(Path), std::nullopt};
    bool Differs = Now.Stamp != Known.Stamp;
    if (!Differs && Known.Hash) {
      // Asked first, so that the last reading comes after any such write.
      if (isRecent(Now.Stamp))
        Now.Hash = Known.Hash;
      Differs = hash(readWhole(Path)) != Known.Hash;
    }
    if (Differs && !IsIgnored(Now.Stamp))
      Found = std::max(Found,
                       Known.Stamp.Size && !Now.Stamp.Size ? Emptied : Edited);
    Known = {Now.Stamp, Differs ? std::nullopt : Now.Hash};
  }
  for (auto &[Folder, Known] : Folders) {
    std::vector<std::string> Now = list(Folder), Different;
    std::ranges::set_symmetric_difference(Known, Now,
                                          std::back_inserter(Different));
    for (const std::string &Path : Different)
      if (!IsIgnored(FileStamp::take(Path)))
        Found = std::max(Found, Edited);
    Known = std::move(Now);
  }
  return Found;
}
