// Node definitions and node graphs as the heads of functions.

#ifndef SLX_LIB_TARGET_SLX_SIGNATURES_H
#define SLX_LIB_TARGET_SLX_SIGNATURES_H

#include "Attributes.h"
#include "Syntax.h"
#include "llvm/ADT/DenseSet.h"
#include <deque>

namespace slx::decompiler {

/// An input or an output of a function.
struct Parameter {
  /// The name in the document, and that in the source.
  StringRef Label, Name;
  const Type *Ty;
  /// Null if there is none.
  Constant *Default = nullptr;
  Constant *Attributes = nullptr;
};

/// The function that a `func` or a `node.graph` becomes.
struct Signature {
  Operation *Source;
  StringRef Name;
  /// The name of its nodedef; empty for a graph.
  StringRef NodeDefName;
  SmallVector<Parameter, 0> Inputs, Outputs;
  Constant *Attributes = nullptr;
  /// The names in use in its body.
  Identifiers Locals;
  /// Whether other functions have its name.
  bool IsOverloaded = false;
  /// Whether it says `nodegraph`, and so takes no arguments.
  bool IsNodeGraph = false;
  /// Whether several outputs are a tuple. A definition has `out` parameters
  /// instead, which keep their names and attributes.
  bool ReturnsTuple = false;
  /// Whether it has been written, so that it can be called.
  bool IsDeclared = false;
};

/// The functions of a program.
class SignatureTable {
public:
  /// Describes each `func` and `node.graph` of \p M whose types have names, and
  /// names it among \p Globals.
  SignatureTable(Module &M, const Edition &Language, Inheritance Inherited,
                 Identifiers &Globals);

  /// The function of which \p Op is a call, an instance or the graph, or null.
  Signature *findCallee(const Operation &Op) const;
  /// The node definitions, each after those that it calls.
  std::vector<Signature *> getDefinitions();
  /// Whether a function stands for the copied element \p Op.
  bool standsFor(const Operation &Op) const { return Absorbed.contains(&Op); }

private:
  Signature *describe(Operation &Source);
  void readNodeDef(Signature &Function, const Operation &Element);
  void addDefinition(Operation &Source, const Operation *Element);
  void addGraph(Operation &Source);

  Context &Ctx;
  const NodeLibrary &Library;
  const Edition &Language;
  Inheritance Inherited;
  Identifiers &Globals;
  std::deque<Signature> All;
  DenseMap<StringRef, Signature *> BySymbol;
  DenseMap<StringRef, SmallVector<Signature *, 1>> ByCategory;
  DenseMap<const Operation *, Signature *> ByGraph;
  llvm::DenseSet<const Operation *> Absorbed;
};

} // namespace slx::decompiler

#endif
