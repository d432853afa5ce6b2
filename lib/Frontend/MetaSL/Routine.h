// A function of the IR while it is being built.

#ifndef SLX_LIB_FRONTEND_METASL_ROUTINE_H
#define SLX_LIB_FRONTEND_METASL_ROUTINE_H

#include "PostOrder.h"
#include "Symbols.h"
#include "ValueBuilder.h"

namespace slx::metasl {

/// One use of a class. The lengths of its arrays and its compile-time inputs
/// may differ from those of another, so it has methods of its own.
struct Object {
  Class *Of;
  /// The members that have their first value.
  DenseMap<StringRef, Variable *> Members{0};
};

/// What a graph gives to an input of a node, or to a part of one.
struct Connection {
  StringRef Input;
  ArrayRef<Selector> Selectors;
  const SourceType *Ty;
  /// The value of a compile-time input. Without one, it is an argument.
  Constant *Known;
};

/// An input or an output of a shader.
struct Port {
  Variable *Var;
  /// Null if the default is computed.
  Constant *Default = nullptr;
  /// What the command line gives the material's node, or null.
  Constant *Given = nullptr;
  /// The default as a geometric property of MaterialX, if it is one.
  StringRef GeomProp = {};
  /// Whether the IR function has it as a parameter or a result.
  bool IsExposed = false;
};

/// The code of a function, of a node of a graph, or of a whole shader.
struct Routine {
  enum Kind : uint8_t { Code, Node, Shader };

  Kind Is = Code;
  Name Declared = {};
  /// What the first call asks for.
  ///@{
  const Function *Source = nullptr;
  Object *Self = nullptr;
  SmallVector<const SourceType *, 4> ParameterTypes = {};
  SmallVector<Connection, 0> Connections = {};
  /// The caller, if this was made to suit its arguments.
  Routine *MadeFor = nullptr;
  ///@}

  /// The name in the module, and the one that a target shows.
  StringRef Symbol = {}, Category = {};
  Region *Body = nullptr;
  /// The names of the arguments and the results.
  SmallVector<StringRef, 4> Inputs = {}, Outputs = {};
  /// Of a shader.
  SmallVector<Port, 0> Ports = {};
  /// Of a graph: the name of each node, if it has one, and its class.
  SmallVector<std::pair<StringRef, const Class *>, 0> Nodes = {};

  /// The `var` that holds each variable.
  DenseMap<const Variable *, Value *> Storage{0};
  /// The members and state that it uses but does not own, and whether it
  /// changes each.
  llvm::MapVector<const Variable *, bool> Captures = {};
  SmallVector<Edge<Routine>, 0> Callees = {};
  /// What is reported only if a shader that is emitted needs this.
  SmallVector<Diagnostic, 0> Caveats = {};
  bool IsSound = true;
  bool IsEmitted = false;

  /// A builder for the start of the body.
  ValueBuilder getPrologue(const ValueBuilder &Like) const;
  /// The `var` of \p Var, which becomes a capture if it has none yet.
  Value *getStorage(const ValueBuilder &B, const Variable &Var, bool Writes);
};

/// Reports the call at \p Loc, which leads back to the first of \p Cycle.
void reportRecursion(DiagnosticEngine &Diags, SourceRange Loc,
                     ArrayRef<Routine *> Cycle);

/// Makes arguments and results of the captures of \p Routines, among which
/// callees come first. Returns whether the limits allow it.
bool liftCaptures(Context &Ctx, const TypeTable &Types,
                  ArrayRef<Routine *> Routines);

} // namespace slx::metasl

#endif
