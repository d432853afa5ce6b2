// Names go out in order of their claim: exact names, outputs, the last value
// with each hint, earlier values with a hint, and then nodes without one. Those
// are called after their nearest named consumer, which keeps an edit local.

#include "Scope.h"
#include "slx/IR/Dictionary.h"

using namespace slx;

StringRef slx::getExactName(const Operation &Op) {
  return lookupText(Op.get(attr::Xml), "name");
}

static bool isNode(const Operation &Op) {
  return Op.is(Opcode::Node) || Op.is(Opcode::Call);
}

/// The operation whose element gets the name of \p Op: an `output` that is not
/// an element itself names a node. Null if there is none.
static Operation *getBearer(Operation &Op) {
  if (!Op.is(Opcode::Output) || Op.get(attr::Port))
    return &Op;
  Operation *Node = Op.getOperand(0)->getDefiningOp();
  return Node && isNode(*Node) ? Node : nullptr;
}

static StringRef getHint(const Operation &Op) {
  for (const Value &Result : Op.getResults())
    if (!Result.getName().empty())
      return Result.getName();
  return {};
}

void Scope::reserve(const Operation &Op, StringRef Name) {
  if (!Table.reserve(Name))
    Diags.error(Op.getLoc(),
                "the document already has an element named '" + Name + "'");
}

void Scope::reserveExactNames(Region &Body) {
  // Two imported documents may both bring along a third.
  DenseMap<StringRef, Constant *> Copied;
  for (Operation &Op : Body) {
    bool IsCopied = Op.is(Opcode::NodeElement);
    StringRef Name = IsCopied ? Op.getName() : getExactName(Op);
    Operation *Bearer = getBearer(Op);
    if (Name.empty() || !Bearer || !getName(*Bearer).empty())
      continue;
    Constant *Text = Op.get(attr::Verbatim);
    if (IsCopied && std::exchange(Copied[Name], Text) == Text)
      continue;
    reserve(Op, Name);
    Namings[Bearer] = {Name, Name, 0};
  }
}

void Scope::nameOutputs(Region &Body) {
  for (Operation &Op : Body) {
    if (!Op.is(Opcode::Output) && !Op.is(Opcode::NodeGraph))
      continue;
    StringRef Hint = Op.getName();
    if (Hint.empty() && Op.get(attr::Port))
      Hint = "out";
    Operation *Bearer = getBearer(Op);
    if (!Hint.empty() && Bearer && getName(*Bearer).empty())
      Namings[Bearer] = {Table.claim(Hint), Hint, 0};
  }
}

void Scope::offerStem(Value *V, StringRef Stem, unsigned Distance) {
  Operation *Producer = V->getDefiningOp();
  if (!Producer || Stem.empty())
    return;
  // Consumers are seen last to first, so the earliest wins a tie.
  Naming &Known = Namings[Producer];
  if (Distance <= Known.Distance)
    Known = {Known.Name, Stem, Distance};
}

void Scope::findStems(Region &Body, ArrayRef<StringRef> Outputs) {
  for (auto [Index, Output] : llvm::enumerate(Outputs))
    offerStem(Body.getYield().getOperand(Index), Output, 1);
  for (Operation &Op : llvm::reverse(Body)) {
    Naming &Known = Namings[&Op];
    if (StringRef Hint = getHint(Op); Known.Name.empty() && !Hint.empty())
      Known = {Table.claimPlain(Hint), Hint, 0};
    Naming Consumer = Known;
    for (unsigned I = 0; I != Op.getNumOperands(); ++I)
      offerStem(Op.getOperand(I), Consumer.Stem, Consumer.Distance + 1);
  }
}

void Scope::chooseNames(Region &Body, ArrayRef<StringRef> Outputs,
                        function_ref<StringRef(Operation &)> GetCategory) {
  Namings.reserve(std::distance(Body.begin(), Body.end()));
  nameOutputs(Body);
  findStems(Body, Outputs);
  for (Operation &Op : Body) {
    Naming &Known = Namings[&Op];
    if (!isNode(Op) || !Known.Name.empty())
      continue;
    if (!Known.Distance)
      Known.Name = Table.claim(Known.Stem);
    else if (Known.Stem.empty())
      Known.Name = Table.claim(GetCategory(Op));
    else
      Known.Name = Table.claim(Known.Stem + "_" + GetCategory(Op));
  }
}

void Scope::nameGraph(Operation &Graph, const Interface &Ports,
                      function_ref<StringRef(Operation &)> GetCategory) {
  // The inputs of a function are children of its nodedef, so a node that needs
  // one of their names may have it.
  if (Graph.is(Opcode::NodeGraph))
    for (StringRef Name : Ports.Inputs)
      reserve(Graph, Name);
  for (StringRef Name : Ports.Outputs)
    reserve(Graph, Name);
  reserveExactNames(Graph.getRegion());
  for (StringRef Name : Ports.Inputs)
    Table.reserve(Name);
  chooseNames(Graph.getRegion(), Ports.Outputs, GetCategory);
}
