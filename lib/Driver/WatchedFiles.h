// Noticing that a file which a compile looked at has changed since.

#ifndef SLX_LIB_DRIVER_WATCHEDFILES_H
#define SLX_LIB_DRIVER_WATCHEDFILES_H

#include "slx/Support/LLVM.h"
#include "llvm/Support/VirtualFileSystem.h"
#include <map>
#include <mutex>

namespace slx {

/// What can be told of a file without reading it. Of anything but a regular
/// file, it holds only the kind.
struct FileStamp {
  llvm::sys::fs::file_type Kind = llvm::sys::fs::file_type::file_not_found;
  llvm::sys::fs::UniqueID Identity{0, 0};
  llvm::sys::fs::perms Permissions{};
  llvm::sys::TimePoint<> Modified{};
  uint64_t Size = 0;

  /// The stamp that \p Path has now.
  static FileStamp take(const Twine &Path);
  bool operator==(const FileStamp &) const = default;
};

/// The disk, as one compile reads it. Each path is stamped before its first
/// use, whether a file is there or not, so that even a change during the
/// compile is noticed.
class WatchedFiles : public llvm::vfs::ProxyFileSystem {
public:
  WatchedFiles() : ProxyFileSystem(llvm::vfs::getRealFileSystem()) {}

  /// How the files differ from when they were last looked at.
  enum Change : uint8_t {
    None,
    Edited,
    /// One has become empty or is gone, as in the middle of a save.
    Emptied
  };
  /// Looks at the files again. A file whose new stamp \p IsIgnored does not
  /// count.
  Change update(function_ref<bool(const FileStamp &)> IsIgnored);

  llvm::ErrorOr<llvm::vfs::Status> status(const Twine &Path) override;
  bool exists(const Twine &Path) override { return bool(status(Path)); }
  llvm::ErrorOr<std::unique_ptr<llvm::vfs::File>>
  openFileForRead(const Twine &Path) override;
  llvm::vfs::directory_iterator dir_begin(const Twine &Folder,
                                          std::error_code &Error) override;

private:
  struct Record {
    FileStamp Stamp;
    /// The hash of the contents, for as long as the file is so new that another
    /// write could leave its stamp the same.
    std::optional<uint64_t> Hash;
  };

  Record &note(const Twine &Path);

  std::mutex Lock;
  std::map<std::string, Record> Files;
  /// The sorted entries of each folder that was listed.
  std::map<std::string, std::vector<std::string>> Folders;
};

} // namespace slx

#endif // SLX_LIB_DRIVER_WATCHEDFILES_H
