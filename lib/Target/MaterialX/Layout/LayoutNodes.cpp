// Gives each element that a node editor shows an `xpos` and a `ypos`, in place
// of any that it had. The sizes are those of MaterialX's Graph Editor.

#include "../Emitter/Definitions.h"
#include "Positions.h"
#include "slx/IR/Dictionary.h"
#include "slx/NodeLibrary/Spelling.h"
#include "slx/Target/MaterialX/Passes.h"

using namespace slx;
using namespace slx::layout;

/// A node has a title, and a row for each input that is set and each output.
static constexpr double TitleHeight = 56, RowHeight = 28;
/// Its width follows its longest name.
static constexpr double FrameWidth = 70, LetterWidth = 10;

/// The attributes by which a port names its source.
static constexpr const char *SourceKeys[] = {"nodename", "nodegraph",
                                             "interfacename"};

static double getDrop(size_t Row) {
  return TitleHeight + RowHeight * (double(Row) + 0.5);
}

namespace {
/// An input, and what it reads: a value, or an element that it names.
struct Reading {
  unsigned Reader, Row;
  const Value *Source;
  StringRef SourceName{};
  bool NamesInput = false;
};

/// The children of the document or of one graph.
class Sheet {
public:
  Sheet(PassContext &P, const Definitions &Functions, const Scope &Names)
      : P(P), Ctx(P.Ctx), Functions(Functions), Names(Names) {}

  /// Places the operations of \p Graph, and its \p Ports.
  void layOut(Operation &Graph, const Interface &Ports);

private:
  void addBox(StringRef Name, bool IsInput, size_t Outputs = 1);
  void addRow(StringRef Name);
  void addRow(StringRef Name, const Value *V, const Constant *Attributes);
  void addRow(pugi::xml_node Port);
  void addNode(Operation &Op);
  void addCopied(Operation &Op);
  void addOperation(Operation &Op);

  std::vector<Wire> findWires() const;
  void store(Operation &Op, const Box &B);
  void storePorts(Operation &Graph, StringRef Side, ArrayRef<Box> Ports);

  PassContext &P;
  Context &Ctx;
  const Definitions &Functions;
  const Scope &Names;
  std::vector<Box> Boxes;
  /// The number of inputs that each box shows.
  std::vector<unsigned> Rows;
  std::vector<Reading> Readings;
  /// The box of each operation.
  llvm::MapVector<Operation *, unsigned> ByOperation;
  /// The box of each name. An input may have the name of a node.
  DenseMap<StringRef, unsigned> Inputs, Members;
};
} // namespace

static StringRef getCategory(const Definitions &Functions, Operation &Op) {
  return Op.is(Opcode::Call) ? Functions.find(Op.getName())->second.Category
                             : Op.getName();
}

static void layOutGraph(PassContext &P, const Definitions &Functions,
                        Operation &Graph, const Interface &Ports) {
  Scope Names(P.Ctx.Diags);
  Names.nameGraph(Graph, Ports,
                  [&](Operation &Op) { return getCategory(Functions, Op); });
  Sheet(P, Functions, Names).layOut(Graph, Ports);
}

static void widen(Box &B, StringRef Name) {
  B.Width = std::max(B.Width, FrameWidth + LetterWidth * double(Name.size()));
}

void Sheet::addBox(StringRef Name, bool IsInput, size_t Outputs) {
  (IsInput ? Inputs : Members)[Name] = Boxes.size();
  Boxes.push_back(
      {UnitWidth, TitleHeight + RowHeight * double(Outputs), IsInput});
  Rows.push_back(0);
  widen(Boxes.back(), Name);
}

/// Adds an input to the last box.
void Sheet::addRow(StringRef Name) {
  widen(Boxes.back(), Name);
  Boxes.back().Height += RowHeight;
  ++Rows.back();
}

void Sheet::addRow(StringRef Name, const Value *V, const Constant *Attributes) {
  auto Reader = static_cast<unsigned>(Boxes.size() - 1);
  if (!isa<Constant>(V))
    Readings.push_back({Reader, Rows.back(), V});
  for (StringRef Key : SourceKeys)
    if (const Constant *Source = lookupItem(Attributes, Key))
      Readings.push_back({Reader, Rows.back(), nullptr, Source->getText(),
                          Key == "interfacename"});
  addRow(Name);
}

void Sheet::addRow(pugi::xml_node Port) {
  SmallVector<Entry, 1> Sources;
  for (const char *Key : SourceKeys)
    if (pugi::xml_attribute Source = Port.attribute(Key))
      Sources.push_back({Key, Ctx.getText(Source.value())});
  addRow(Port.attribute("name").value(), Ctx.getNull(Type::getVoid()),
         Ctx.getDictionary(Sources));
}

void Sheet::addNode(Operation &Op) {
  bool IsGraph = Op.is(Opcode::NodeGraph);
  Interface Ports =
      IsGraph ? nameInterface(Ctx, Op)
      : Op.is(Opcode::Call)
          ? Functions.find(Op.getName())->second.Ports
          : Interface{Op.getTexts(attr::Inputs), Op.getTexts(attr::Outputs)};
  if (IsGraph)
    layOutGraph(P, Functions, Op, Ports);
  addBox(Names.getName(Op), /*IsInput=*/false, Op.getResults().size());
  for (StringRef Name : Ports.Outputs)
    widen(Boxes.back(), Name);
  const Constant *Described = Op.get(attr::Ports);
  for (auto [Index, Name] : llvm::enumerate(Ports.Inputs)) {
    const Constant *Attributes = lookupItem(Described, Name);
    if (IsGraph || Attributes || !isNull(Op.getOperand(Index)))
      addRow(Name, Op.getOperand(Index), Attributes);
  }
}

/// Adds a `node.element`, if it is of a kind that an editor shows.
void Sheet::addCopied(Operation &Op) {
  CopiedElement Copy(Op);
  pugi::xml_node Root = Copy.getRoot();
  StringRef Tag = Root.name();
  if (Tag == "input" || Tag == "output") {
    addBox(Op.getName(), Tag == "input");
    addRow(Root);
  } else if (Tag == "nodegraph"
                 ? !Root.attribute("nodedef")
                 : Root.attribute("type") && !isStructuralTag(Tag)) {
    auto Outputs = Root.children("output");
    addBox(Op.getName(), /*IsInput=*/false,
           std::max<size_t>(1, std::distance(Outputs.begin(), Outputs.end())));
    for (pugi::xml_node Port : Root.children("input"))
      addRow(Port);
  }
}

void Sheet::addOperation(Operation &Op) {
  size_t Index = Boxes.size();
  if (Op.is(Opcode::Node) || Op.is(Opcode::Call) || Op.is(Opcode::NodeGraph)) {
    addNode(Op);
  } else if (Op.is(Opcode::Output) && Op.get(attr::Port)) {
    addBox(Names.getName(Op), /*IsInput=*/false);
    addRow("", Op.getOperand(0), Op.get(attr::Xml));
  } else if (Op.is(Opcode::NodeElement) && !Op.getName().empty()) {
    // The emitter drops a repeat only while it has the text of the first.
    if (Names.getName(Op).empty())
      return Op.erase();
    addCopied(Op);
  }
  if (Index != Boxes.size())
    ByOperation[&Op] = Index;
}

std::vector<Wire> Sheet::findWires() const {
  std::vector<Wire> Wires;
  for (const Reading &R : Readings) {
    auto Add = [&](unsigned From, unsigned Output) {
      Wires.push_back(
          {From, R.Reader, getDrop(Rows[From] + Output), getDrop(R.Row)});
    };
    if (!R.Source) {
      const auto &Named = R.NamesInput ? Inputs : Members;
      if (auto Found = Named.find(R.SourceName); Found != Named.end())
        Add(Found->second, 0);
    } else if (Operation *Op = R.Source->getDefiningOp()) {
      if (const auto *Found = ByOperation.find(Op); Found != ByOperation.end())
        Add(Found->second, R.Source->getIndex());
    } else if (R.Source->getIndex() < Boxes.size()) {
      Add(R.Source->getIndex(), 0);
    }
  }
  return Wires;
}

void Sheet::store(Operation &Op, const Box &B) {
  if (Op.is(Opcode::NodeElement)) {
    CopiedElement Copy(Op);
    CopiedElement::place(Copy.getRoot(), *withPosition(Ctx, nullptr, &B));
    return Copy.save(Ctx);
  }
  Op.set(Ctx, attr::Layout, withPosition(Ctx, Op.get(attr::Layout), &B));
  if (const Constant *Xml = Op.get(attr::Xml))
    Op.set(Ctx, attr::Xml, withPosition(Ctx, Xml, nullptr));
}

void Sheet::storePorts(Operation &Graph, StringRef Side, ArrayRef<Box> Ports) {
  SmallVector<Constant *> Positions;
  for (const Box &Port : Ports)
    Positions.push_back(withPosition(Ctx, nullptr, &Port));
  Graph.set(Ctx, attr::Layout,
            Ctx.withEntry(Graph.get(attr::Layout), Side,
                          Ports.empty() ? nullptr : Ctx.getList(Positions)));
}

void Sheet::layOut(Operation &Graph, const Interface &Ports) {
  Region &Body = Graph.getRegion();
  for (StringRef Name : Ports.Inputs) {
    addBox(Name, /*IsInput=*/true);
    addRow("");
  }
  for (Operation &Op : llvm::make_early_inc_range(Body))
    addOperation(Op);
  const Constant *Described = Graph.get(attr::Ports);
  for (auto [Index, Name] : llvm::enumerate(Ports.Outputs)) {
    addBox(Name, /*IsInput=*/false);
    addRow("", Body.getYield().getOperand(Index), lookupItem(Described, Name));
  }
  arrange(Boxes, findWires());
  P.count("elements placed", Boxes.size());

  for (auto [Op, Index] : ByOperation)
    store(*Op, Boxes[Index]);
  ArrayRef<Box> All = Boxes;
  storePorts(Graph, attr::Inputs, All.take_front(Ports.Inputs.size()));
  storePorts(Graph, attr::Outputs, All.take_back(Ports.Outputs.size()));
}

/// The positions of a function's inputs belong to the nodedef, which \p Element
/// holds as text.
static void placeCopiedInputs(Context &Ctx, const Definition &Def,
                              Operation &Element) {
  if (Def.Ports.Inputs.empty())
    return;
  DenseMap<StringRef, const Constant *> Positions;
  for (auto [Name, Position] : llvm::zip_equal(
           Def.Ports.Inputs,
           Def.Function->get(attr::Layout)->lookup(attr::Inputs)->getItems()))
    Positions[Name] = Position;
  CopiedElement Copy(Element);
  for (pugi::xml_node Input : Copy.getRoot().children("input"))
    if (const Constant *Found =
            Positions.lookup(Input.attribute("name").value()))
      CopiedElement::place(Input, *Found);
  if (Copy.getRoot())
    Copy.save(Ctx);
}

void slx::layoutNodes(PassContext &P) {
  Operation *Entry = P.M.getEntry();
  Scope Names(P.Ctx.Diags, &NodeLibrary::forModule(P.M));
  if (Entry)
    Names.reserveExactNames(Entry->getRegion());
  Definitions Functions = nameDefinitions(P.M, Names);
  DenseMap<StringRef, const Definition *> ByNodeDef;
  for (const auto &[Symbol, Def] : Functions) {
    layOutGraph(P, Functions, *Def.Function, Def.Ports);
    ByNodeDef.try_emplace(Def.NodeDefName, &Def);
  }
  if (!Entry)
    return;
  Names.chooseNames(Entry->getRegion(), {},
                    [&](Operation &Op) { return getCategory(Functions, Op); });
  Sheet(P, Functions, Names).layOut(*Entry, {});
  for (Operation &Op : Entry->getRegion())
    if (Op.is(Opcode::NodeElement))
      if (const Definition *Def = ByNodeDef.lookup(Op.getName()))
        placeCopiedInputs(P.Ctx, *Def, Op);
}
