// The text form of the IR, which docs/ir.md describes.

#ifndef SLX_IR_TEXT_H
#define SLX_IR_TEXT_H

#include "slx/IR/Operation.h"

namespace slx {

/// The version on the first line of the text. The parser reads this version and
/// every earlier one.
constexpr unsigned IRTextVersion = 1;

/// Prints \p M so that parseModule() reads it back.
void printModule(raw_ostream &OS, Module &M);

/// Prints a constant as it appears in IR text.
void printConstant(raw_ostream &OS, const Constant &C);

/// Reads \p File into the empty module \p M and verifies it. Returns whether it
/// succeeded.
bool parseModule(SourceFile File, Module &M);

} // namespace slx

#endif
