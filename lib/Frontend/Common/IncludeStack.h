// Finds included files and keeps track of those being read.

#ifndef SLX_LIB_FRONTEND_COMMON_INCLUDESTACK_H
#define SLX_LIB_FRONTEND_COMMON_INCLUDESTACK_H

#include "Budget.h"
#include "slx/Frontend/Common/Lexer.h"
#include "slx/Frontend/Common/Preprocessor.h"
#include "llvm/ADT/StringSet.h"

namespace slx {

/// An `#if` whose `#endif` is still to come.
struct OpenConditional {
  Token Directive;
  bool WasTaken = false;
  bool SawElse = false;
};

/// A file that is being read.
struct OpenFile {
  StringRef Name;
  Lexer Tokens;
  /// The file's name in the directive that included it.
  SourceRange IncludedFrom = {};
  /// The canonical path; for the main file, found when first needed.
  std::string Identity = {};
  SmallVector<OpenConditional, 4> Conditionals = {};
  /// The files that the last `#include` has yet to enter, last first.
  SmallVector<FileName, 1> Waiting = {};
};

/// The main file and the chain of includes that leads to the current one.
class IncludeStack {
public:
  /// \p Cache may be null.
  IncludeStack(Context &Ctx, const Dialect &Language,
               ArrayRef<std::string> Folders, Budget &Work, SourceFile Main,
               IncludeCache *Cache);

  /// The file being read.
  OpenFile &top() { return Files.back(); }
  /// The number of included files that are open.
  size_t getDepth() const { return Files.size() - 1; }

  /// The file that \p Name means, or the files of a folder, sorted.
  SmallVector<FileName, 1> find(FileName Name);
  /// Starts to read a file that find() gave, unless it is read only once.
  void enter(FileName File, bool OnlyOnce);
  /// Returns to the including file.
  void leave() { Files.pop_back(); }
  /// Closes all files, and reads \p Main from now on.
  void restart(SourceFile Main);
  /// Keeps the current file from being read again.
  void markOnce() { ReadOnce.insert(identify(top())); }

private:
  std::string getCanonicalPath(StringRef Path);
  std::optional<SourceFile> load(FileName File, StringRef Identity);
  const std::string &identify(OpenFile &File);
  std::vector<std::string> getSearchFolders();
  void reportCycle();

  Context &Ctx;
  const Dialect &Language;
  ArrayRef<std::string> Folders;
  Budget &Work;
  IncludeCache *Cache;
  std::vector<OpenFile> Files;
  llvm::StringSet<> Seen, ReadOnce;
};

} // namespace slx

#endif
