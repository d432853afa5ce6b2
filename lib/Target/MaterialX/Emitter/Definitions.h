// The names under which functions appear in a document.

#ifndef SLX_LIB_TARGET_MATERIALX_EMITTER_DEFINITIONS_H
#define SLX_LIB_TARGET_MATERIALX_EMITTER_DEFINITIONS_H

#include "Scope.h"
#include "llvm/ADT/MapVector.h"

namespace slx {

/// A function as a nodedef and a nodegraph.
struct Definition {
  Operation *Function = nullptr;
  StringRef Category;
  StringRef NodeDefName;
  StringRef GraphName;
  Interface Ports;
  /// Whether other definitions have this category, so that an instance has to
  /// say which one it means.
  bool IsOverloaded = false;
};

/// The definitions by the symbol of their function, in the module's order.
using Definitions = llvm::MapVector<StringRef, Definition>;

/// Names every function of \p M but the entry, among the names of \p TopLevel.
Definitions nameDefinitions(Module &M, Scope &TopLevel);

/// Names the ports of a `func` or a `node.graph`. Inputs and outputs share one
/// scope in MaterialX, so an output may have to yield.
Interface nameInterface(Context &Ctx, const Operation &Graph);

} // namespace slx

#endif
