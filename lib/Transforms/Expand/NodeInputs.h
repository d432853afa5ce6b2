// What the inputs of a node amount to, whether or not they are set.

#ifndef SLX_LIB_TRANSFORMS_EXPAND_NODEINPUTS_H
#define SLX_LIB_TRANSFORMS_EXPAND_NODEINPUTS_H

#include "slx/IR/Builder.h"
#include "slx/IR/Dictionary.h"
#include "slx/NodeLibrary/NodeLibrary.h"
#include "slx/Pass/Pass.h"

namespace slx::expand {

/// The XML attributes of the port \p Name of \p Op, or null.
const Constant *getPortAttributes(const Operation &Op, StringRef Name);

/// The definition that fits the `node` \p Op, whatever pins it; or null.
const NodeDef *findDefinition(const Module &M, const Operation &Op);

/// Builds the node that the `defaultgeomprop` \p Name stands for. If there is
/// none, reports an error and returns zero.
Value *readGeometry(Builder &B, StringRef Name, const Type *Ty);

/// Reports an error if \p Attributes, of the unset port \p Name, hold a
/// connection that is no operand.
void checkConnection(Builder &B, StringRef Name, const Constant *Attributes);

/// The operand that \p Node has for the input \p Name; null if it is unset.
Value *findOperand(const Operation &Node, StringRef Name);

/// The value of \p Input of \p Node: its operand, or else its default.
Value *getInput(Builder &B, const Operation &Node, const Port &Input);

/// The XML attributes that change what a written value means. A scope hands
/// them down.
struct Qualifiers {
  StringRef ColorSpace, FilePrefix;

  /// These, overridden by the XML attributes \p Own, which may be null.
  Qualifiers within(const Constant *Own) const;
  /// What \p V means on a port with the attributes \p Own. A colour becomes
  /// linear Rec. 709, a length metres and an angle degrees. A file name gets
  /// its prefix, and passes through a `dot` node whose input has its colour
  /// space.
  Value *apply(Builder &B, Value *V, const Constant *Own) const;
};

/// Builds the node that takes \p Color from \p Space to linear Rec. 709.
Value *convertColor(Builder &B, Value *Color, StringRef Space);

/// Applies the qualifiers of \p M to each operand, and removes the XML
/// attributes of all but outputs, graphs and functions.
void resolveQualifiers(Module &M);

} // namespace slx::expand

#endif // SLX_LIB_TRANSFORMS_EXPAND_NODEINPUTS_H
