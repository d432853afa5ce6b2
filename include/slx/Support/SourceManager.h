// Source files and positions in them.

#ifndef SLX_SUPPORT_SOURCEMANAGER_H
#define SLX_SUPPORT_SOURCEMANAGER_H

#include "slx/Support/LLVM.h"
#include "llvm/ADT/IntrusiveRefCntPtr.h"
#include "llvm/Support/ErrorOr.h"
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace llvm {
class MemoryBuffer;
class SourceMgr;
namespace vfs {
class FileSystem;
} // namespace vfs
} // namespace llvm

namespace slx {

/// A stretch of text in a file that a SourceManager owns.
struct SourceRange {
  const char *Begin = nullptr;
  uint32_t Length = 0;
  /// The call through which this code was inlined, or 0.
  uint32_t InlinedAt = 0;

  SourceRange() = default;
  /// \p Text must be part of a loaded file.
  explicit SourceRange(StringRef Text)
      : Begin(Text.data()), Length(Text.size()) {}

  /// Whether this names a place at all.
  bool isValid() const { return Begin; }
  /// The empty range just after this one.
  SourceRange getEnd() const {
    return SourceRange(StringRef(Begin + Length, 0));
  }
  /// The range from here to the end of \p Last, if that comes later.
  SourceRange through(SourceRange Last) const;
};

/// A loaded file, in UTF-8. A zero byte follows the text.
struct SourceFile {
  StringRef Name;
  StringRef Text;
};

/// A position as a person reads it.
struct SourcePosition {
  StringRef File;
  unsigned Line = 0;
  /// Counted in characters, from 1.
  unsigned Column = 0;
  StringRef LineText;
  /// The directive that included the file, if any.
  SourceRange IncludedFrom;
};

/// An inlined call, for the notes under a diagnostic.
struct InlinedCall {
  StringRef Callee;
  SourceRange Site;
};

/// Owns the text of every file of one compile.
class SourceManager {
public:
  SourceManager();
  ~SourceManager();

  /// Reads files from \p Files rather than from the disk.
  void setFileSystem(llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> Files);

  /// Leaves text in an 8-bit encoding as it is, for a language that copies it.
  void keepBytes() { KeepsBytes = true; }

  /// Reads and decodes a file of at most \p MaxBytes; "-" is standard input.
  llvm::ErrorOr<SourceFile> load(StringRef Path, uint64_t MaxBytes,
                                 SourceRange IncludedFrom = {});
  /// Reads a file that is not text, such as a texture, and keeps nothing of it
  /// but its path.
  llvm::ErrorOr<std::unique_ptr<llvm::MemoryBuffer>>
  loadBytes(StringRef Path, uint64_t MaxBytes);
  /// Adds text that comes from no file, such as a command-line argument.
  SourceFile add(StringRef Name, StringRef Text, SourceRange IncludedFrom = {});

  /// Looks for the file or folder \p Name in each of \p Folders. Backslashes
  /// in the name separate folders on every system.
  std::optional<std::string> find(StringRef Name,
                                  ArrayRef<std::string> Folders) const;
  /// Whether \p Path names a folder.
  bool isFolder(StringRef Path) const;
  /// The paths of the files in \p Folder, sorted.
  std::vector<std::string> listFolder(StringRef Folder) const;
  /// One spelling for all paths that name the same file.
  std::string getCanonicalPath(StringRef Path) const;
  /// The path of each file that was read, once, in order.
  ArrayRef<std::string> getLoadedPaths() const { return LoadedPaths; }

  /// Finds the file, line and column at which \p Range starts.
  std::optional<SourcePosition> locate(SourceRange Range) const;

  /// Records a call, and returns the number for SourceRange::InlinedAt.
  uint32_t addInlinedCall(InlinedCall Call);
  /// The call that addInlinedCall() gave this number.
  const InlinedCall &getInlinedCall(uint32_t Number) const {
    return InlinedCalls[Number - 1];
  }

private:
  llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> Files;
  std::unique_ptr<llvm::SourceMgr> Buffers;
  std::vector<std::string> LoadedPaths;
  std::vector<InlinedCall> InlinedCalls;
  bool KeepsBytes = false;
};

} // namespace slx

#endif
