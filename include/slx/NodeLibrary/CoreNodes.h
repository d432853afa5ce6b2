// The nodes of the library that mean the same as core operations.

#ifndef SLX_NODELIBRARY_CORENODES_H
#define SLX_NODELIBRARY_CORENODES_H

#include "slx/IR/Builder.h"
#include "slx/IR/ConstantAnalysis.h"
#include "slx/NodeLibrary/NodeLibrary.h"

namespace slx {

/// The category of the node that computes \p Code, or nothing. Its inputs are
/// the operands in order, except that `mix` has the first two swapped.
StringRef getCategory(Opcode Code);

/// Builds the core operations that compute the results of \p Node from
/// \p Operands, which stand in for its own. Returns nothing if the node is not
/// that simple.
SmallVector<Value *, 4> raiseNode(Builder &B, const NodeLibrary &Library,
                                  const Operation &Node,
                                  ArrayRef<Value *> Operands);

/// Builds a `constant` or a `dot` node whose result equals \p V.
Value *wrapInNode(Builder &B, Value *V);

/// The value of \p Result, of such a node, if its operands were the constants
/// \p Operands; null if it has none.
Constant *evaluateNode(Module &M, Value *Result, ArrayRef<Value *> Operands);

/// A ConstantAnalysis that also sees through such nodes.
ConstantAnalysis analyzeConstants(Module &M);

/// Whether \p Ty is a material or a kind of shader.
bool isShaderType(const Type *Ty);

} // namespace slx

#endif
