// Choosing a name for each element of a document or of a node graph.

#ifndef SLX_LIB_TARGET_MATERIALX_EMITTER_SCOPE_H
#define SLX_LIB_TARGET_MATERIALX_EMITTER_SCOPE_H

#include "NameTable.h"

namespace slx {

/// The names of the inputs and the outputs of a graph.
struct Interface {
  SmallVector<StringRef, 8> Inputs;
  SmallVector<StringRef, 2> Outputs;
};

/// The `name` in attr::Xml, which an element gets unchanged because something
/// refers to it. Empty if there is none.
StringRef getExactName(const Operation &Op);

/// Names the operations of one region. Call the steps in their order here.
class Scope {
public:
  /// \p Library is as for NameTable.
  Scope(DiagnosticEngine &Diags, const NodeLibrary *Library = nullptr)
      : Diags(Diags), Table(Library) {}

  /// Takes the name that \p Op must have, or reports that it is not free.
  void reserve(const Operation &Op, StringRef Name);
  /// Names the operations of \p Body that have no choice.
  void reserveExactNames(Region &Body);
  /// The names in use, for elements that are not operations of the region.
  NameTable &getTable() { return Table; }
  /// Names the other operations. \p Outputs are the names of what \p Body
  /// yields, and \p GetCategory gives the category of a node or a call.
  void chooseNames(Region &Body, ArrayRef<StringRef> Outputs,
                   function_ref<StringRef(Operation &)> GetCategory);

  /// Takes all those steps for a `func` or a `node.graph` with these \p Ports.
  void nameGraph(Operation &Graph, const Interface &Ports,
                 function_ref<StringRef(Operation &)> GetCategory);

  /// The name of the element that \p Op becomes. It is empty for a
  /// `node.element` that has none, or that repeats an earlier one.
  StringRef getName(const Operation &Op) const {
    return Namings.lookup(&Op).Name;
  }

private:
  /// What is known about the name of one operation.
  struct Naming {
    StringRef Name;
    /// The operation's own hint, or that of the nearest named consumer.
    StringRef Stem;
    /// The number of connections between here and the owner of the stem.
    unsigned Distance = ~0U;
  };

  void nameOutputs(Region &Body);
  void offerStem(Value *V, StringRef Stem, unsigned Distance);
  void findStems(Region &Body, ArrayRef<StringRef> Outputs);

  DiagnosticEngine &Diags;
  NameTable Table;
  DenseMap<const Operation *, Naming> Namings;
};

} // namespace slx

#endif
