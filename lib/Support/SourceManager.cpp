#include "slx/Support/SourceManager.h"
#include "slx/Support/Encoding.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace slx;
namespace fs = llvm::sys::fs;

SourceRange SourceRange::through(SourceRange Last) const {
  SourceRange Joined = *this;
  auto From = reinterpret_cast<uintptr_t>(Begin);
  auto To = reinterpret_cast<uintptr_t>(Last.Begin) + Last.Length;
  if (To > From + Length && To - From <= UINT32_MAX)
    Joined.Length = To - From;
  return Joined;
}

SourceManager::SourceManager()
    : Files(llvm::vfs::getRealFileSystem()),
      Buffers(std::make_unique<llvm::SourceMgr>()) {}

SourceManager::~SourceManager() = default;

void SourceManager::setFileSystem(
    llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> NewFiles) {
  Files = std::move(NewFiles);
}

using Contents = llvm::ErrorOr<std::unique_ptr<llvm::MemoryBuffer>>;

/// Reads a pipe or a device, whose size is not known beforehand.
static Contents readStream(fs::file_t Stream, uint64_t MaxBytes) {
  std::string Bytes;
  char Chunk[16384];
  while (Bytes.size() <= MaxBytes) {
    llvm::Expected<size_t> Count = fs::readNativeFile(Stream, Chunk);
    if (!Count)
      return llvm::errorToErrorCode(Count.takeError());
    if (!*Count)
      return llvm::MemoryBuffer::getMemBufferCopy(Bytes);
    Bytes.append(Chunk, *Count);
  }
  return std::errc::file_too_large;
}

static Contents readFile(llvm::vfs::FileSystem &Files, StringRef Path,
                         uint64_t MaxBytes) {
  if (Path == "-")
    return readStream(fs::getStdinHandle(), MaxBytes);
  llvm::ErrorOr<llvm::vfs::Status> Status = Files.status(Path);
  if (!Status)
    return Status.getError();
  if (Status->isDirectory())
    return std::errc::is_a_directory;
  if (!Status->isRegularFile()) {
    llvm::Expected<fs::file_t> Stream = fs::openNativeFileForRead(Path);
    if (!Stream)
      return llvm::errorToErrorCode(Stream.takeError());
    Contents Bytes = readStream(*Stream, MaxBytes);
    fs::closeFile(*Stream);
    return Bytes;
  }
  if (Status->getSize() > MaxBytes)
    return std::errc::file_too_large;
  return Files.getBufferForFile(Path);
}

/// \p Path with backslashes read as on Windows, unless a file has that name.
static std::string chooseSpelling(llvm::vfs::FileSystem &Files,
                                  StringRef Path) {
  std::string Portable =
      llvm::sys::path::convert_to_slash(Path, llvm::sys::path::Style::windows);
  return Portable != Path && !Files.exists(Path) && Files.exists(Portable)
             ? Portable
             : Path.str();
}

Contents SourceManager::loadBytes(StringRef Path, uint64_t MaxBytes) {
  Contents Bytes = readFile(*Files, Path, MaxBytes);
  if (Bytes && Path != "-" && !llvm::is_contained(LoadedPaths, Path))
    LoadedPaths.push_back(Path.str());
  return Bytes;
}

llvm::ErrorOr<SourceFile> SourceManager::load(StringRef Path, uint64_t MaxBytes,
                                              SourceRange IncludedFrom) {
  std::string Name = chooseSpelling(*Files, Path);
  Contents Bytes = loadBytes(Name, MaxBytes);
  if (!Bytes)
    return Bytes.getError();
  return add(Name, (*Bytes)->getBuffer(), IncludedFrom);
}

SourceFile SourceManager::add(StringRef Name, StringRef Text,
                              SourceRange IncludedFrom) {
  std::optional<std::string> Decoded = decodeSource(Text, KeepsBytes);
  auto Buffer = llvm::MemoryBuffer::getMemBufferCopy(
      Decoded ? StringRef(*Decoded) : Text, Name == "-" ? "<stdin>" : Name);
  SourceFile File{Buffer->getBufferIdentifier(), Buffer->getBuffer()};
  Buffers->AddNewSourceBuffer(std::move(Buffer),
                              llvm::SMLoc::getFromPointer(IncludedFrom.Begin));
  return File;
}

std::optional<std::string>
SourceManager::find(StringRef Name, ArrayRef<std::string> Folders) const {
  namespace path = llvm::sys::path;
  if (Name.empty() || Name.contains('\0'))
    return std::nullopt;
  std::string Portable = path::convert_to_slash(Name, path::Style::windows);
  // PPS keeps the bytes of a name, whatever their encoding.
  SmallVector<std::string, 3> Spellings{Portable, Name.str(), toUTF8(Portable)};
  Spellings.erase(std::unique(Spellings.begin(), Spellings.end()),
                  Spellings.end());
  for (const std::string &Folder : path::is_absolute(Portable)
                                       ? std::vector<std::string>(1)
                                       : Folders.vec())
    for (const std::string &Spelling : Spellings) {
      // A file called "-" must not be taken for standard input.
      llvm::SmallString<128> Path(
          Folder.empty() && Name == "-" ? "." : chooseSpelling(*Files, Folder));
      path::append(Path, Spelling);
      if (Files->exists(Path))
        return Path.str().str();
    }
  return std::nullopt;
}

bool SourceManager::isFolder(StringRef Path) const {
  llvm::ErrorOr<llvm::vfs::Status> Status = Files->status(Path);
  return Status && Status->isDirectory();
}

std::vector<std::string> SourceManager::listFolder(StringRef Folder) const {
  std::vector<std::string> Paths;
  std::error_code Error;
  for (llvm::vfs::directory_iterator Entry = Files->dir_begin(Folder, Error),
                                     End;
       Entry != End && !Error; Entry.increment(Error))
    if (!isFolder(Entry->path()))
      Paths.push_back(Entry->path().str());
  llvm::sort(Paths);
  return Paths;
}

std::string SourceManager::getCanonicalPath(StringRef Path) const {
  llvm::SmallString<128> Real;
  return (Files->getRealPath(Path, Real) ? Path : Real.str()).str();
}

std::optional<SourcePosition> SourceManager::locate(SourceRange Range) const {
  llvm::SMLoc Start = llvm::SMLoc::getFromPointer(Range.Begin);
  unsigned Number =
      Range.isValid() ? Buffers->FindBufferContainingLoc(Start) : 0;
  if (!Number)
    return std::nullopt;
  const llvm::MemoryBuffer *Buffer = Buffers->getMemoryBuffer(Number);
  StringRef Text = Buffer->getBuffer();
  size_t Offset = Range.Begin - Text.data();
  size_t LineStart = Text.take_front(Offset).rfind('\n') + 1;

  SourcePosition Position;
  Position.File = Buffer->getBufferIdentifier();
  Position.Line = Buffers->FindLineNumber(Start, Number);
  Position.Column = 1 + countCharacters(Text.slice(LineStart, Offset));
  Position.LineText =
      Text.slice(LineStart, Text.find('\n', Offset)).rtrim('\r');
  Position.IncludedFrom.Begin =
      Buffers->getParentIncludeLoc(Number).getPointer();
  return Position;
}

uint32_t SourceManager::addInlinedCall(InlinedCall Call) {
  InlinedCalls.push_back(Call);
  return InlinedCalls.size();
}
