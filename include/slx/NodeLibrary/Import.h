// What a program gains from a MaterialX document that it includes or loads.

#ifndef SLX_NODELIBRARY_IMPORT_H
#define SLX_NODELIBRARY_IMPORT_H

#include "slx/IR/Builder.h"
#include "slx/NodeLibrary/NodeDef.h"

namespace slx {

/// A node that a document defines.
struct ImportedDefinition {
  NodeDef Signature;
  /// The `func` that implements it, whose arguments and results are the inputs
  /// and outputs in order. If null, the node is used as a `node` operation.
  Operation *Function = nullptr;
  SourceRange Loc;
};

/// A node at the top level of a document.
struct ImportedNode {
  StringRef Name;
  Value *Result;
  SourceRange Loc;
};

/// The contents of an imported document. The context owns all memory.
struct ImportedDocument {
  std::vector<ImportedDefinition> Definitions;
  std::vector<ImportedNode> Nodes;
};

/// Reads \p File. With \p Into, a builder in the entry of \p M, its contents
/// become part of the module. Without, only the signatures are read. Returns
/// nothing after an error.
using DocumentImporter = std::function<std::optional<ImportedDocument>(
    SourceFile File, Module &M, Builder *Into)>;

} // namespace slx

#endif
