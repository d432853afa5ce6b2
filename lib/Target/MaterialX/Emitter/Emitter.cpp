// Writes each operation of a lowered module as one MaterialX element, in the
// module's order. It changes nothing about the graph.

#include "slx/Target/MaterialX/Emitter.h"
#include "Definitions.h"
#include "XmlWriter.h"
#include "slx/IR/Dictionary.h"
#include "slx/NodeLibrary/Spelling.h"

using namespace slx;

/// The entry for \p Port in the dictionary attribute \p Key of \p Op, or null.
static Constant *getForPort(const Operation &Op, StringRef Key,
                            StringRef Port) {
  return lookupItem(Op.get(Key), Port);
}

/// The XML attributes of an output of a graph, which may have been renamed.
static Constant *getOutputAttributes(const Operation &Graph, unsigned Index) {
  const Constant *Names = Graph.get(attr::Outputs);
  if (!Names || Index >= Names->getItems().size())
    return nullptr;
  return getForPort(Graph, attr::Ports, Names->getItems()[Index]->getText());
}

/// The position of a port of \p Graph, or null. \p Side is attr::Inputs or
/// attr::Outputs.
static Constant *getPosition(const Operation &Graph, StringRef Side,
                             size_t Index) {
  const Constant *All = getForPort(Graph, attr::Layout, Side);
  return All && Index < All->getItems().size() ? All->getItems()[Index]
                                               : nullptr;
}

namespace {
/// The document or the graph whose children are being written.
struct Parent {
  Scope Names;
  Interface Ports;
};

class Emitter {
public:
  Emitter(raw_ostream &OS, Module &M)
      : M(M), Ctx(M.getContext()), Xml(OS, Ctx.Diags) {}
  void writeDocument();

private:
  const Definition *getCallee(const Operation &Op) const;
  StringRef getCategory(const Operation &Op) const;
  StringRef getOutputName(const Value &Result);

  void openElement(StringRef Tag, StringRef Name, const Type *Ty = nullptr);
  void writeAttributes(const Operation &Op);
  void writeSource(const Value &V, const Parent &In);
  void writePort(StringRef Tag, StringRef Name, const Value &V,
                 const Constant *Attributes, const Parent &In,
                 const Constant *Position = nullptr);
  void writeNode(Operation &Op, const Parent &In);
  void writeOutput(Operation &Op, const Parent &In);
  void writeElement(Operation &Op, const Parent &In);
  void writeOperations(Region &Body, const Parent &In);

  void writeGraphBody(Operation &Graph, const Interface &Ports,
                      bool HasPortAttributes);
  void writeGraph(Operation &Graph, const Parent &In);
  void writeNodeDef(const Definition &Def);
  void writeImplementation(const Definition &Def);

  Module &M;
  Context &Ctx;
  XmlWriter Xml;
  Definitions Functions;
  DenseMap<const Operation *, Interface> Graphs;
  /// The graphs that follow a copied nodedef, by the name of that.
  DenseMap<StringRef, SmallVector<const Definition *, 1>> Followers;
};
} // namespace

const Definition *Emitter::getCallee(const Operation &Op) const {
  if (!Op.is(Opcode::Call))
    return nullptr;
  auto Found = Functions.find(Op.getName());
  assert(Found != Functions.end() && "the verifier checks callees");
  return &Found->second;
}

StringRef Emitter::getCategory(const Operation &Op) const {
  const Definition *Callee = getCallee(Op);
  return Callee ? Callee->Category : Op.getName();
}

/// The `output` attribute of a connection to \p Result; empty if it needs none.
StringRef Emitter::getOutputName(const Value &Result) {
  const Operation &Op = *Result.getDefiningOp();
  if (Op.is(Opcode::NodeGraph))
    return Graphs[&Op].Outputs[Result.getIndex()];
  if (Op.getResults().size() == 1)
    return {};
  if (const Definition *Callee = getCallee(Op))
    return Callee->Ports.Outputs[Result.getIndex()];
  const Constant *Names = Op.get(attr::Outputs);
  return Names ? Names->getItems()[Result.getIndex()]->getText() : "";
}

void Emitter::openElement(StringRef Tag, StringRef Name, const Type *Ty) {
  Xml.open(Tag);
  Xml.attribute("name", Name);
  if (Ty)
    Xml.attribute("type", getMaterialXName(Ty));
}

void Emitter::writeAttributes(const Operation &Op) {
  Xml.attributes(Op.get(attr::Xml));
  Constant *Layout = Op.get(attr::Layout);
  if (!Op.getRegions().empty())
    for (StringRef Side : {attr::Inputs, attr::Outputs})
      Layout = Ctx.withEntry(Layout, Side, nullptr);
  Xml.attributes(Layout);
}

/// Writes the attributes that give the open port the value \p V.
void Emitter::writeSource(const Value &V, const Parent &In) {
  if (const auto *C = dyn_cast<Constant>(&V)) {
    if (!C->isNull())
      Xml.attribute("value", *C);
    return;
  }
  const Operation *Op = V.getDefiningOp();
  if (!Op)
    return Xml.attribute("interfacename", In.Ports.Inputs[V.getIndex()]);
  Xml.attribute(Op->is(Opcode::NodeGraph) ? "nodegraph" : "nodename",
                In.Names.getName(*Op));
  if (StringRef Output = getOutputName(V); !Output.empty())
    Xml.attribute("output", Output);
}

void Emitter::writePort(StringRef Tag, StringRef Name, const Value &V,
                        const Constant *Attributes, const Parent &In,
                        const Constant *Position) {
  openElement(Tag, Name, V.getType());
  writeSource(V, In);
  Xml.attributes(Position);
  Xml.attributes(Attributes);
  Xml.close();
}

void Emitter::writeNode(Operation &Op, const Parent &In) {
  const Definition *Callee = getCallee(Op);
  StringRef Category = getCategory(Op);
  size_t Results = Op.getResults().size();
  if (!Results)
    return Ctx.Diags.error(Op.getLoc(), "'" + Category +
                                            "' has no result, so it cannot be "
                                            "a MaterialX node");
  if (isStructuralTag(Category))
    return Ctx.Diags.error(Op.getLoc(), "MaterialX does not read a '" +
                                            Category + "' element as a node");

  openElement(Category, In.Names.getName(Op));
  Xml.attribute("type",
                Results == 1 ? getMaterialXName(Op.getType()) : "multioutput");
  writeAttributes(Op);
  if (Callee && Callee->IsOverloaded)
    Xml.attribute("nodedef", Callee->NodeDefName);
  auto Inputs = Callee ? Callee->Ports.Inputs : Op.getTexts(attr::Inputs);
  if (const Constant *Ports = Op.get(attr::Ports))
    for (const Entry &Described : Ports->getEntries())
      if (!llvm::is_contained(Inputs, Described.Key))
        Ctx.Diags.warning(Op.getLoc(), "the attributes of '" + Described.Key +
                                           "' are dropped, as this '" +
                                           Category +
                                           "' node sets no such input");
  for (auto [Index, Name] : llvm::enumerate(Inputs)) {
    const Constant *Attributes = getForPort(Op, attr::Ports, Name);
    if (Attributes || !isNull(Op.getOperand(Index)))
      writePort("input", Name, *Op.getOperand(Index), Attributes, In);
  }
  Xml.verbatim(Op.getText(attr::Verbatim));
  Xml.close();
}

void Emitter::writeOutput(Operation &Op, const Parent &In) {
  const Value &V = *Op.getOperand(0);
  if (!Op.get(attr::Port)) {
    if (!Op.getName().empty() && !V.getDefiningOp())
      Ctx.Diags.error(Op.getLoc(), "the result '" + Op.getName() +
                                       "' is not a MaterialX node; run "
                                       "'lower-node-graph' first");
    return;
  }
  openElement("output", In.Names.getName(Op), V.getType());
  writeSource(V, In);
  writeAttributes(Op);
  Xml.close();
}

void Emitter::writeElement(Operation &Op, const Parent &In) {
  if (In.Names.getName(Op) != Op.getName())
    return;
  Xml.verbatim(Op.getText(attr::Verbatim));
  if (Op.getParent()->getParent()->get(attr::Entry))
    for (const Definition *Def : Followers.lookup(Op.getName()))
      writeImplementation(*Def);
}

void Emitter::writeOperations(Region &Body, const Parent &In) {
  for (Operation &Op : Body) {
    Xml.setLoc(Op.getLoc());
    if (Op.is(Opcode::Node) || Op.is(Opcode::Call))
      writeNode(Op, In);
    else if (Op.is(Opcode::Output))
      writeOutput(Op, In);
    else if (Op.is(Opcode::NodeGraph))
      writeGraph(Op, In);
    else if (Op.is(Opcode::NodeElement))
      writeElement(Op, In);
    else if (!Op.is(Opcode::Yield))
      Ctx.Diags.error(Op.getLoc(), "'" + getInfo(Op.getOpcode()).Name +
                                       "' is not a MaterialX node; run "
                                       "'lower-node-graph' first");
  }
}

/// Writes the nodes and the outputs of the open `<nodegraph>`, and closes it.
void Emitter::writeGraphBody(Operation &Graph, const Interface &Ports,
                             bool HasPortAttributes) {
  Region &Body = Graph.getRegion();
  Parent Inner{Scope(Ctx.Diags), Ports};
  Inner.Names.nameGraph(Graph, Ports,
                        [&](Operation &Op) { return getCategory(Op); });

  writeOperations(Body, Inner);
  Xml.setLoc(Graph.getLoc());
  for (auto [Index, Name] : llvm::enumerate(Ports.Outputs))
    writePort("output", Name, *Body.getYield().getOperand(Index),
              HasPortAttributes ? getOutputAttributes(Graph, Index) : nullptr,
              Inner, getPosition(Graph, attr::Outputs, Index));
  Xml.close();
}

void Emitter::writeGraph(Operation &Graph, const Parent &In) {
  Interface Ports = Graphs[&Graph] = nameInterface(Ctx, Graph);
  openElement("nodegraph", In.Names.getName(Graph));
  writeAttributes(Graph);
  for (auto [Index, Name] : llvm::enumerate(Ports.Inputs))
    writePort("input", Name, *Graph.getOperand(Index),
              getForPort(Graph, attr::Ports, Name), In,
              getPosition(Graph, attr::Inputs, Index));
  Xml.verbatim(Graph.getText(attr::Verbatim));
  writeGraphBody(Graph, Ports, /*HasPortAttributes=*/true);
}

void Emitter::writeNodeDef(const Definition &Def) {
  Operation &Function = *Def.Function;
  Region &Body = Function.getRegion();
  Xml.setLoc(Function.getLoc());
  openElement("nodedef", Def.NodeDefName);
  Xml.attribute("node", Def.Category);
  Xml.attributes(Function.get(attr::Xml));
  for (auto [Name, Input] : llvm::zip(Def.Ports.Inputs, Body.getArguments())) {
    const Type *Ty = Input->getType();
    const Constant *Attributes = getForPort(Function, attr::Ports, Name);
    const Constant *Default = getForPort(Function, attr::Defaults, Name);
    openElement("input", Name, Ty);
    if (Default && !Default->isNull())
      Xml.attribute("value", *Default);
    Xml.attributes(getPosition(Function, attr::Inputs, Input->getIndex()));
    Xml.attributes(Attributes);
    if (!Attributes || !Attributes->lookup("defaultgeomprop"))
      Xml.attribute("value", *Ctx.getZero(Ty));
    if (Ty->isText())
      Xml.attribute("uniform", "true");
    Xml.close();
  }
  for (auto [Index, Name] : llvm::enumerate(Def.Ports.Outputs)) {
    openElement("output", Name, Body.getYield().getOperand(Index)->getType());
    Xml.attributes(getOutputAttributes(Function, Index));
    Xml.close();
  }
  Xml.verbatim(Function.getText(attr::Verbatim));
  Xml.close();
}

void Emitter::writeImplementation(const Definition &Def) {
  Operation &Function = *Def.Function;
  bool IsGraphOnly = Function.get(attr::NodeDef);
  Xml.setLoc(Function.getLoc());
  openElement("nodegraph", Def.GraphName);
  Xml.attribute("nodedef", Def.NodeDefName);
  if (IsGraphOnly) {
    writeAttributes(Function);
    Xml.verbatim(Function.getText(attr::Verbatim));
  }
  writeGraphBody(Function, Def.Ports, IsGraphOnly);
}

void Emitter::writeDocument() {
  const NodeLibrary &Library = NodeLibrary::forModule(M);
  const Constant *Version = M.get(attr::MaterialX);
  // A version without a library belongs to a document that is only copied.
  bool IsCopied = Version && !NodeLibrary::forVersion(Version->getText());
  Operation *Entry = M.getEntry();
  Xml.setLoc(Entry ? Entry->getLoc() : SourceRange());
  Xml.open("materialx");
  Xml.attribute("version",
                IsCopied ? Version->getText() : Library.getVersion());
  Xml.attributes(M.get(attr::Xml));

  Parent Document{Scope(Ctx.Diags, &Library), {}};
  if (Entry) {
    Document.Names.reserveExactNames(Entry->getRegion());
    for (Operation &Op : Entry->getRegion())
      if (Op.is(Opcode::NodeElement) && !Op.getName().empty())
        Followers.try_emplace(Op.getName());
  }
  Functions = nameDefinitions(M, Document.Names);
  for (const auto &[Symbol, Def] : Functions) {
    if (!Def.Function->get(attr::NodeDef))
      writeNodeDef(Def);
    if (Followers.contains(Def.NodeDefName))
      Followers[Def.NodeDefName].push_back(&Def);
    else
      writeImplementation(Def);
  }
  if (Entry) {
    Document.Names.chooseNames(Entry->getRegion(), {},
                               [&](Operation &Op) { return getCategory(Op); });
    writeOperations(Entry->getRegion(), Document);
  }
  Xml.close();
}

bool slx::emitMaterialX(raw_ostream &OS, Module &M) {
  DiagnosticEngine &Diags = M.getContext().Diags;
  unsigned Errors = Diags.getErrorCount();
  Emitter(OS, M).writeDocument();
  OS.flush();
  return Diags.getErrorCount() == Errors;
}
