// The node definitions that a document declares or relies on.

#ifndef SLX_LIB_FRONTEND_MATERIALX_DEFINITIONS_H
#define SLX_LIB_FRONTEND_MATERIALX_DEFINITIONS_H

#include "Element.h"
#include "slx/NodeLibrary/NodeLibrary.h"
#include "llvm/ADT/DenseSet.h"
#include <deque>

namespace slx::mtlx {

/// A `<nodedef>` of the document.
struct Definition {
  const Element *Source = nullptr;
  NodeDef Signature;
  /// Its children of these kinds, inherited ones included.
  SmallVector<const Element *, 0> Inputs, Outputs, Tokens;
  /// Whether the signature has every port. It has not if the definition
  /// inherits from one outside the document.
  bool IsComplete = true;
  /// Whether another definition inherits from this one.
  bool IsInherited = false;
  /// The number of graphs and `<implementation>` elements for it.
  unsigned Implementations = 0;

  /// The symbol of the `func` that is its only implementation, if there is one.
  StringRef Symbol;
  /// Whether that function stands for the nodedef too, and may be inlined.
  bool IsInlinable = false;

  /// Whether a node that names no version may be an instance of this.
  bool isDefaultVersion() const {
    return !Source->has("version") || Source->get("isdefaultversion") == "true";
  }
};

/// Finds the definition of a node, in the document or in the library.
class DefinitionTable {
public:
  /// Reads the `<nodedef>` children of \p Root, and reports their faults.
  DefinitionTable(Context &Ctx, const Element &Root, const NodeLibrary &Library,
                  bool NeedsValues);

  /// Whether only what the document computes is wanted. Then more of it becomes
  /// operations, in forms that could not be written back.
  const bool NeedsValues;

  /// The document's definitions, in order.
  std::deque<Definition> &getAll() { return All; }
  /// The definition that the `nodedef` attribute of \p E names, or null.
  Definition *findNamedBy(const Element &E) const;
  /// Whether an `<implementation>` gives the graph \p Name an interface.
  bool isImplementation(StringRef Name) const {
    return IndirectGraphs.contains(Name);
  }
  /// Whether the library has nodes of \p Category.
  bool isBuiltin(StringRef Category) const {
    return !Library.lookup(Category).empty();
  }

  /// What a node is an instance of.
  struct Match {
    /// Null if no definition fits, or if those that fit have different outputs.
    const NodeDef *Signature = nullptr;
    /// Set if exactly one definition fits, and it is the document's.
    const Definition *Only = nullptr;
    /// Whether any of the document's definitions fits.
    bool IsCustom = false;
  };
  /// Compares \p Node with the definitions of its category.
  Match match(const Element &Node) const;

private:
  void collectPorts(Definition &Def);
  ArrayRef<Port> describePorts(Definition &Def,
                               ArrayRef<const Element *> Ports);

  Context &Ctx;
  const NodeLibrary &Library;
  std::deque<Definition> All;
  DenseMap<StringRef, Definition *> ByName;
  DenseMap<StringRef, SmallVector<const Definition *, 1>> ByCategory;
  llvm::DenseSet<StringRef> IndirectGraphs;
};

} // namespace slx::mtlx

#endif
