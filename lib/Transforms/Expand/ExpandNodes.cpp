// Turns MaterialX's pattern nodes into core operations. A node is one of our
// primitives, or plain arithmetic, or else its graph from the library, whose
// nodes are expanded in their turn. Shaders and closures stay.

#include "NodeInputs.h"
#include "Primitives.h"
#include "slx/IR/Evaluator.h"
#include "slx/IR/Text.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Support/Spelling.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::expand;

using Values = SmallVector<Value *, 4>;

const Constant &Instance::getUniform(StringRef Input) const {
  Term Given = (*this)[Input];
  if (const Constant *Known = Given.getConstant())
    return *Known;
  getDiags().error(Loc, "the input '" + Input + "' of '" + Def.Category +
                            "' must be known at compile time");
  return *Code.getContext().getZero(Given.getType());
}

unsigned Instance::getChoice(StringRef Input, StringRef Words) const {
  StringRef Given = getUniform(Input).getText();
  SmallVector<StringRef> Known(llvm::split(Words, ' '));
  if (const auto *Found = llvm::find(Known, Given); Found != Known.end())
    return Found - Known.begin();
  if (!Given.empty())
    getDiags().error(Loc, "the input '" + Input + "' of '" + Def.Category +
                              "' is '" + Given +
                              "', but takes: " + llvm::join(Known, ", "));
  return 0;
}

namespace {
class Expander {
public:
  explicit Expander(PassContext &P);
  void run();

private:
  bool visit(Operation &Op);
  Values buildPrimitive(Operation &Node, const NodeDef &Def, const Values &In);
  Values buildArithmetic(Operation &Node, const NodeDef &Def, const Values &In);
  Values buildGraph(const NodeDef &Def, const Values &In);
  Values build(Operation &Node);
  void reportUnknown(Operation &Node);

  PassContext &P;
  const NodeLibrary &Library;
  Scribe Code;
  llvm::StringMap<const Primitive *> Primitives;
  DenseMap<const NodeDef *, Region *> Graphs;
  /// The operations that the module has, but for those of our functions.
  uint64_t Total;
};
} // namespace

Expander::Expander(PassContext &P)
    : P(P), Library(NodeLibrary::forModule(P.M)), Code(P.M),
      Total(P.M.getBody().countOperations()) {
  for (ArrayRef<Primitive> Table :
       {getColorPrimitives(), getFlakePrimitives(), getGeometryPrimitives(),
        getHexTilePrimitives(), getImagePrimitives(), getMatrixPrimitives(),
        getNoisePrimitives(), getOpticsPrimitives(), getRampPrimitives()})
    for (const Primitive &Row : Table)
      Primitives[Row.Category] = &Row;
}

Values Expander::buildPrimitive(Operation &Node, const NodeDef &Def,
                                const Values &In) {
  const Primitive *Own = Primitives.lookup(Def.Category);
  if (!Own)
    return {};
  Instance N{Code,         P.Options,      Def,
             {},           Node.getType(), Library.getVersion() == "1.38",
             Node.getLoc()};
  for (Value *V : In)
    N.Inputs.emplace_back(Code, V);
  Values Results;
  for (auto [Result, Ty] : llvm::zip(Own->Build(N), Node.getResultTypes()))
    Results.push_back(Result.as(Ty).get());
  return Results;
}

Values Expander::buildArithmetic(Operation &Node, const NodeDef &Def,
                                 const Values &In) {
  SmallVector<StringRef> Names;
  for (const Port &Input : Def.Inputs)
    Names.push_back(Input.Name);
  // The same node, with every input set and nothing that pins it.
  Operation *Plain = Code.getBuilder().create(
      Opcode::Node, In, Node.getResultTypes(),
      P.Ctx.getDictionary({{attr::Name, Node.get(attr::Name)},
                           {attr::Inputs, P.Ctx.getTextList(Names)},
                           {attr::Outputs, Node.get(attr::Outputs)}}));
  Values Results = raiseNode(Code.getBuilder(), Library, *Plain, In);
  Plain->erase();
  return Results;
}

/// The copies take the place in the source of the node that they implement.
Values Expander::buildGraph(const NodeDef &Def, const Values &In) {
  Region *&Graph = Graphs[&Def];
  if (!Graph) {
    Module Parsed(P.Ctx);
    [[maybe_unused]] bool IsValid = parseModule(
        P.Ctx.Sources.add("<MaterialX library>", Def.Graph), Parsed);
    assert(IsValid && "the generator of the tables wrote bad IR");
    Graph = &Parsed.getBody().begin()->getRegion();
  }
  ValueMap Copies;
  for (auto [Formal, Actual] : llvm::zip_equal(Graph->getArguments(), In))
    Copies[Formal] = Actual;
  for (Operation &Op : *Graph) {
    Values Operands = Op.getOperands();
    for (Value *&Operand : Operands)
      Operand = isa<Constant>(Operand) ? Operand : Copies.at(Operand);
    if (Op.is(Opcode::Yield))
      return Operands;
    Operation *Copy = Code.getBuilder().create(
        Op.getOpcode(), Operands, Op.getResultTypes(), Op.getAttributes());
    for (Value &Result : Op.getResults())
      Copies[&Result] = Copy->getResult(Result.getIndex());
  }
  llvm_unreachable("a region ends in a yield");
}

/// `swizzle` is gone from MaterialX 1.39, but the `channels` of a port become
/// one in any version.
static const NodeDef *findSwizzle(const Operation &Node) {
  return Node.getName() == "swizzle"
             ? NodeLibrary::forVersion("1.38")->match(Node)
             : nullptr;
}

Values Expander::build(Operation &Node) {
  const NodeDef *Def = findDefinition(P.M, Node);
  if (!Def && !(Def = findSwizzle(Node)))
    return {};
  SmallVector<StringRef, 8> Outputs = Node.getTexts(attr::Outputs);
  for (auto [Index, Output] : llvm::enumerate(Def->Outputs))
    if (!Output.takes(Node.getResult(Index)->getType()) ||
        (Outputs.size() > 1 && Outputs[Index] != Output.Name))
      return {};
  Values In;
  for (const Port &Input : Def->Inputs)
    In.push_back(getInput(Code.getBuilder(), Node, Input));
  Values Results = buildPrimitive(Node, *Def, In);
  if (Results.empty())
    Results = buildArithmetic(Node, *Def, In);
  if (!Results.empty() || !Def->Graph)
    return Results;
  // With one input, a copy could not be any simpler than a shared function.
  if (In.size() != 1 || Outputs.size() > 1 || isa<Constant>(In[0]))
    return buildGraph(*Def, In);
  auto Body = [&](ArrayRef<Term> Argument) {
    return Term(Code, buildGraph(*Def, {Argument[0].get()})[0]);
  };
  return {Code.call(Def->Category, "value", Term(Code, In[0]), Body).get()};
}

void Expander::reportUnknown(Operation &Node) {
  StringRef Name = Node.getName();
  SpellingCorrector Corrector(Name);
  if (Library.lookup(Name).empty())
    for (const NodeDef &Def : Library.getDefinitions())
      Corrector.add(Def.Category);
  bool HasOthers = !Library.lookup(Name).empty() && !findDefinition(P.M, Node);
  P.Ctx.Diags.error(Node.getLoc(), "there is no implementation of the node '" +
                                       Name + "'" +
                                       (HasOthers ? " with these types" : "") +
                                       Corrector.getHint());
}

/// Whether \p Op is the `dot` that gives a file name its colour space.
static bool qualifiesFile(const Operation &Op) {
  return Op.getName() == "dot" && Op.getType() == Type::getFilename() &&
         !lookupText(getPortAttributes(Op, "in"), "colorspace").empty();
}

bool Expander::visit(Operation &Op) {
  Code.moveTo(Op);
  // A primitive needs the value of a uniform input, even at -O0.
  if (Op.isCore() && !Op.isPinned()) {
    SmallVector<Value *, 4> In = Op.getOperands();
    if (Op.is(Opcode::Select) && isa<Constant>(In[0]))
      Op.replaceWith(In[isConstant(In[0], 0) ? 2 : 1]);
    else if (Constant *Known =
                 evaluate(P.Ctx, Op.getOpcode(), In, Op.getType()))
      Op.replaceWith(Known);
    return true;
  }
  if (!Op.is(Opcode::Node) || Op.getType()->isOpaque() || qualifiesFile(Op) ||
      llvm::is_contained(P.Options.KeptNodes, Op.getName()))
    return true;

  Region::iterator Before = std::prev(Op.getIterator());
  Values Results = build(Op);
  if (Results.empty()) {
    if (!P.Options.KeepsUnknownNodes)
      reportUnknown(Op);
    return !P.Ctx.Diags.isSaturated();
  }
  Total += std::distance(Before, Op.getIterator()) - 2;
  SourceRange Loc = Op.getLoc();
  Op.replaceWith(Results);
  P.count("nodes expanded", 1);
  return P.Ctx.Bounds.Operations.check(Total, P.Ctx.Diags, Loc);
}

/// Reports a lane that is always read and does not exist. Under a branch, it
/// may never be reached.
static void checkIndex(Operation &Op, DiagnosticEngine &Diags) {
  if (!Op.is(Opcode::Extract) || Op.isUnused() ||
      !Op.getParent()->getParent()->is(Opcode::Func))
    return;
  if (const auto *Index = dyn_cast<Constant>(Op.getOperand(1)))
    checkElementIndex(Op.getOperand(0)->getType(), *Index, Op.getLoc(), Diags);
}

void Expander::run() {
  if (!P.M.getBody().rewrite([&](Operation &Op) { return visit(Op); }))
    return;
  // An input that a node ignores, or a graph's unused part, must leave no
  // trace.
  SmallVector<Operation *> Unused;
  P.M.getBody().walk([&](Operation &Op) {
    if (Op.hasTrait(Pure) && Op.isUnused() && Op.getResult()->getName().empty())
      Unused.push_back(&Op);
  });
  for (Operation *Op : Unused)
    eraseIfDead(Op);
  P.M.getBody().walk([&](Operation &Op) { checkIndex(Op, P.Ctx.Diags); });
}

void slx::expandNodes(PassContext &P) {
  resolveQualifiers(P.M);
  Expander(P).run();
}
