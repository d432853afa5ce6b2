// Reading the JSON files that users write.

#ifndef SLX_SUPPORT_JSON_H
#define SLX_SUPPORT_JSON_H

#include "slx/Support/Limits.h"
#include "llvm/Support/JSON.h"

namespace slx {

/// Parses \p File as an object, and takes out its optional key "version", which
/// must be \p Version. Returns nothing after an error.
std::optional<llvm::json::Object> parseVersionedObject(SourceFile File,
                                                       int64_t Version,
                                                       const Limits &Bounds,
                                                       DiagnosticEngine &Diags);

/// The keys of \p Object, in an order that never changes.
SmallVector<StringRef> getSortedKeys(const llvm::json::Object &Object);

/// Parsed JSON has no positions, so a fault is shown at the first such key.
SourceRange locateKey(SourceFile File, StringRef Key);

} // namespace slx

#endif
