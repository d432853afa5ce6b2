// Reading the vertex shader of a SPIR-V module into IR.

#ifndef SLX_FRONTEND_SPIRV_READER_H
#define SLX_FRONTEND_SPIRV_READER_H

#include "slx/IR/Operation.h"

namespace slx {

/// What the reader is told besides the words of a module.
struct SPIRVOptions {
  /// The entry point; if empty, `main` or else the only vertex shader.
  StringRef Entry;
  /// The place of whatever has no line.
  SourceRange Loc;
  /// Whether `A * B * v` may be computed as `A * (B * v)`.
  bool RegroupsProducts = true;
  /// Finds a line that `OpLine` names. If null, the module's own text is used.
  std::function<SourceRange(StringRef File, unsigned Line)> Locate{};
  /// What only the source says. `inputs` and `uniforms` are dictionaries by
  /// name, in the order of declaration, each with any of `register` and
  /// `default`. That is a flat list of numbers, a matrix column by column.
  const Constant *Declarations = nullptr;
};

/// The words of a file of either byte order, or nothing after an error.
std::optional<std::vector<uint32_t>>
decodeSPIRV(StringRef Bytes, SourceRange Loc, DiagnosticEngine &Diags);

/// Adds a `shader` function, and those that it calls, to \p M. Returns whether
/// it succeeded; if not, no pass may run on \p M.
bool readSPIRV(ArrayRef<uint32_t> Words, Module &M,
               const SPIRVOptions &Options);

} // namespace slx

#endif
