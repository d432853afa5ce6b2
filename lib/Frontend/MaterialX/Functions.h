// The functions that stand for a document's node definitions.

#ifndef SLX_LIB_FRONTEND_MATERIALX_FUNCTIONS_H
#define SLX_LIB_FRONTEND_MATERIALX_FUNCTIONS_H

#include "Translator.h"

namespace slx::mtlx {

/// Chooses a symbol for each graph of \p Document that becomes a function, and
/// decides which may be inlined. \p M and \p Entry hold what earlier imports
/// brought.
void planFunctions(Module &M, Region &Entry, Graph &Document,
                   DefinitionTable &Definitions, Purpose Why);

/// The attributes of the function for \p G. \p OutputAttributes are those of
/// the graph's outputs, by name, or null.
Constant *describeFunction(Context &Ctx, const Graph &G,
                           Constant *OutputAttributes);

/// The operands of a call of \p Def that sets the inputs \p Names.
SmallVector<Value *, 8> getArguments(Context &Ctx, const Definition &Def,
                                     ArrayRef<StringRef> Names,
                                     ArrayRef<Value *> Values);

/// Marks each imported function that has an instance which is not a `call`, so
/// that it is written out even if all calls are inlined.
void exportInstantiatedFunctions(Module &M, Region &Entry);

} // namespace slx::mtlx

#endif
