// The context of a PPS compile: its values, bindings and files.

#ifndef SLX_LIB_FRONTEND_PPS_ENVIRONMENT_H
#define SLX_LIB_FRONTEND_PPS_ENVIRONMENT_H

#include "slx/Frontend/PPS/Frontend.h"
#include "slx/Support/JSON.h"
#include "llvm/ADT/MapVector.h"

namespace slx::pps {

/// The key of a variable: its name without `@`. That of a call keeps its `#`.
inline StringRef getKey(StringRef Name) {
  return Name.substr(Name.find('@') + 1);
}

/// What the command line and the context files say.
class Environment {
public:
  /// Reports the faults in them.
  Environment(Context &Ctx, const SourceOptions &Source,
              const PPSOptions &Options);

  /// The compile-time values and the HLSL expressions, by key.
  ///@{
  llvm::MapVector<StringRef, Constant *> Values;
  DenseMap<StringRef, StringRef> Bindings;
  ///@}
  /// Whether dynamic branches are decided at compile time.
  bool IsStatic;

  /// The path of the file that an include in \p Includer calls \p Name.
  std::optional<std::string> find(StringRef Name, StringRef Includer) const;
  /// Reads \p Path, once however often it is included.
  std::optional<SourceFile> load(StringRef Path, SourceRange From);
  /// One name for all paths of a file.
  StringRef getIdentity(StringRef Path);
  /// \p Text as a file, so that diagnostics can point into it.
  SourceFile getSource(const Constant &Text, const Twine &Origin,
                       SourceRange From);

private:
  void readFile(StringRef Path);
  bool readEntry(SourceFile File, StringRef Key, const llvm::json::Value &Item);
  Constant *readValue(SourceFile File, StringRef Name,
                      const llvm::json::Value &Item);

  Context &Ctx;
  std::vector<std::string> Folders;
  llvm::StringMap<SourceFile> Files;
  llvm::StringMap<std::string> Identities;
  DenseMap<const Constant *, SourceFile> Snippets;
};

} // namespace slx::pps

#endif
