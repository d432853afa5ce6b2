// The names that are in use among the children of one element.

#ifndef SLX_LIB_TARGET_MATERIALX_EMITTER_NAMETABLE_H
#define SLX_LIB_TARGET_MATERIALX_EMITTER_NAMETABLE_H

#include "slx/NodeLibrary/NodeLibrary.h"

namespace slx {

/// Hands out valid names, each once. They live as long as the table.
class NameTable {
public:
  /// The top level of a document shares its names with \p Library, which
  /// applications import into it. Other scopes pass null.
  explicit NameTable(const NodeLibrary *Library = nullptr) : Library(Library) {}

  /// Takes exactly \p Name. Returns whether it was free.
  bool reserve(StringRef Name) { return Taken.try_emplace(Name, 1).second; }
  /// Takes \p Hint, made valid. Returns an empty name if that is not free.
  StringRef claimPlain(StringRef Hint);
  /// Takes \p Hint, made valid, with a number after it if it is not free.
  StringRef claim(const Twine &Hint);

private:
  const NodeLibrary *Library;
  /// Each name, with the next number to try after it.
  llvm::StringMap<unsigned, llvm::BumpPtrAllocator> Taken;
};

} // namespace slx

#endif
