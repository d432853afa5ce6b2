// The signature of a MaterialX node.

#ifndef SLX_NODELIBRARY_NODEDEF_H
#define SLX_NODELIBRARY_NODEDEF_H

#include "slx/IR/Operation.h"

namespace slx {

/// An input or an output of a node definition.
struct Port {
  enum Flag : uint8_t {
    /// The input takes only a value, never a connection.
    Uniform = 1,
    /// Left unset, the input reads a property of the geometry.
    Geometric = 2,
    /// The default has a colour space or a unit of its own.
    Qualified = 4
  };

  StringRef Name;
  /// The name of the type in the IR, such as "vec3".
  StringRef TypeName;
  /// The default value as MaterialX spells it; null if there is none.
  const char *Default = nullptr;
  uint8_t Flags = 0;
  /// Of a Geometric input of the library: its `defaultgeomprop`, as "UV0".
  const char *Geometry = nullptr;

  /// Whether the port has type \p Ty.
  bool takes(const Type *Ty) const { return Ty->getName() == TypeName; }
  /// The value that the unset input has, if that is a plain constant.
  Constant *getDefault(Context &Ctx) const;
};

/// One overload of a node. It owns none of its memory.
struct NodeDef {
  StringRef Category;
  ArrayRef<Port> Inputs;
  ArrayRef<Port> Outputs;
  /// Of a pattern node of the library: its graph, as IR text with one function
  /// from the inputs to the outputs. Null if it has none.
  const char *Graph = nullptr;
  /// Of a node of the library: the name of its `<nodedef>`.
  StringRef Name = {};

  /// The input with this name, or null.
  const Port *findInput(StringRef Name) const;
  /// Whether a node with these results and inputs is an instance of this.
  bool accepts(ArrayRef<const Type *> Results, ArrayRef<StringRef> Names,
               ArrayRef<Value *> Values) const;
};

} // namespace slx

#endif
