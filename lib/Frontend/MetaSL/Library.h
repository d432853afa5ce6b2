// The standard library: its signatures, and the IR of each function.

#ifndef SLX_LIB_FRONTEND_METASL_LIBRARY_H
#define SLX_LIB_FRONTEND_METASL_LIBRARY_H

#include "Symbols.h"
#include "ValueBuilder.h"
#include "slx/Frontend/MetaSL/Frontend.h"

namespace slx::metasl {

struct LibraryCall;

/// What a call gives: its result, if any, and then its `out` arguments.
using CallResults = SmallVector<Value *, 4>;

/// A function of the library, or a method, which is named `Type.method`.
struct LibraryFunction {
  StringRef Name;
  /// The result and the parameters, as in the source. A capital letter stands
  /// for a type that the arguments decide; see Library.cpp.
  StringRef Result, Parameters;
  CallResults (*Emit)(const LibraryCall &);
  /// The operation, for an `Emit` that serves several functions.
  Opcode Code = Opcode::External;
  /// How it is approximated, if it is.
  StringRef Caveat = {};
};

/// A call whose arguments have the types of the parameters.
struct LibraryCall {
  ValueBuilder &B;
  const MetaSLOptions &Options;
  const Function &Callee;
  /// The arguments that are not `out`.
  ArrayRef<Value *> In;
};

/// The functions that compute from their arguments alone.
ArrayRef<LibraryFunction> getMathFunctions();
/// The functions and methods that ask the renderer.
ArrayRef<LibraryFunction> getRendererFunctions();

/// Visits every function of the library.
void forEachLibraryFunction(function_ref<void(const LibraryFunction &)> Visit);

/// The signature of \p Generic that suits \p Arguments best. It need not take
/// them.
Function specialize(const TypeTable &Types, const LibraryFunction &Generic,
                    ArrayRef<SourceField> Arguments);

} // namespace slx::metasl

#endif
