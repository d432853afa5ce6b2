// The front end for ShadingLanguageX.

#ifndef SLX_FRONTEND_SLX_FRONTEND_H
#define SLX_FRONTEND_SLX_FRONTEND_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/NodeLibrary/Import.h"

namespace slx {

/// The settings that only this language has.
struct SLXOptions {
  /// Keeps functions as node definitions, where they can be such.
  bool KeepFunctions = false;
  /// Reads the MaterialX documents that a program includes or loads.
  DocumentImporter ImportDocument;
  /// Makes a `shader` of the entry function, rather than calling it.
  bool ExportsEntry = false;
  /// The edition whose rules hold; `Any` takes the union of them.
  enum Edition { Any, Classic, Next } Standard = Any;
  /// Makes a `global` that has no value zero, rather than an error.
  bool AllowsMissingGlobals = false;
};

/// Compiles \p File into the empty module \p M. A version in the module's
/// attr::MaterialX overrides `#version`. Returns whether it succeeded.
bool readSLX(SourceFile File, Module &M, const SourceOptions &Source,
             const SLXOptions &Options);

} // namespace slx

#endif
