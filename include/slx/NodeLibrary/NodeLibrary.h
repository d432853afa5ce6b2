// The nodes of the MaterialX data library, which are compiled into the program.

#ifndef SLX_NODELIBRARY_NODELIBRARY_H
#define SLX_NODELIBRARY_NODELIBRARY_H

#include "slx/NodeLibrary/NodeDef.h"

namespace slx {

/// The definitions of one minor version of MaterialX. Of a node that has
/// several versions, it holds the default one.
class NodeLibrary {
public:
  /// The library for "1.38", "1.39" or a patch release of these, else null.
  static const NodeLibrary *forVersion(StringRef Version);
  /// The library that \p M names with attr::MaterialX, else the newest.
  static const NodeLibrary &forModule(const Module &M);

  constexpr NodeLibrary(StringRef Version, ArrayRef<NodeDef> Definitions)
      : Version(Version), Definitions(Definitions) {}

  /// The version, as "1.39".
  StringRef getVersion() const { return Version; }
  /// Every definition, sorted by category.
  ArrayRef<NodeDef> getDefinitions() const { return Definitions; }
  /// The overloads of \p Category, in the library's order.
  ArrayRef<NodeDef> lookup(StringRef Category) const;

  /// The definition that MaterialX picks for such a node, or null.
  const NodeDef *match(StringRef Category, ArrayRef<const Type *> Results,
                       ArrayRef<StringRef> Names,
                       ArrayRef<Value *> Values) const;
  /// The definition of a `node` operation, or null if it has none or is
  /// attr::Opaque.
  const NodeDef *match(const Operation &Node) const;

private:
  StringRef Version;
  ArrayRef<NodeDef> Definitions;
};

} // namespace slx

#endif
