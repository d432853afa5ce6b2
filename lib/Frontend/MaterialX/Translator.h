// Creating the operations for an analysed document.

#ifndef SLX_LIB_FRONTEND_MATERIALX_TRANSLATOR_H
#define SLX_LIB_FRONTEND_MATERIALX_TRANSLATOR_H

#include "Graph.h"
#include "slx/IR/Builder.h"

namespace slx::mtlx {

/// What the document is read for.
enum class Purpose : uint8_t {
  /// It is the whole program, and all that it offers must stay.
  Program,
  /// It is part of another program, which takes what it needs.
  Import
};

/// Adds the members of \p Document at \p Entry, and its functions to \p M.
void translate(Module &M, Builder &Entry, Graph &Document,
               DefinitionTable &Definitions, Purpose Why);

/// The attributes of \p E that \p IsWanted picks, or null if there are none.
Constant *makeDictionary(Context &Ctx, const Element &E,
                         function_ref<bool(StringRef)> IsWanted);

} // namespace slx::mtlx

#endif
