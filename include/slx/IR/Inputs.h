// The values that a shader gets from any renderer.

#ifndef SLX_IR_INPUTS_H
#define SLX_IR_INPUTS_H

#include "slx/Support/LLVM.h"

namespace slx {

/// An `input` that targets know by name.
struct BuiltinInput {
  StringRef Name;
  StringRef TypeName;
  /// Whether an operand picks one of several.
  bool IsIndexed;
  StringRef Description;
};

/// The built-in input with this name, or null.
const BuiltinInput *lookupInput(StringRef Name);

} // namespace slx

#endif
