// Decides from the form of each element whether the IR can represent it. What
// it cannot is copied as text, which is always right.

#include "Graph.h"
#include "Vocabulary.h"
#include "llvm/ADT/SmallSet.h"

using namespace slx;
using namespace slx::mtlx;

namespace {
class Collector {
public:
  Collector(Context &Ctx, const DefinitionTable &Definitions)
      : Ctx(Ctx), Definitions(Definitions) {}
  std::unique_ptr<Graph> collect(const Element &Source, Graph *Outer);

private:
  void addChildren(Graph &G);
  void addInterface(Graph &G);
  bool hasPlainPorts(const Element &E) const;
  void classifyNode(Member &Node, const Graph &G);
  void classifyPort(Member &Port, const Graph &G);
  bool matchesDefinition(const Member &Implementation) const;
  void classifyGraph(Member &Nested, Graph &G);

  Context &Ctx;
  const DefinitionTable &Definitions;
};
} // namespace

void Collector::addChildren(Graph &G) {
  for (const Element &Child : G.Source->Children) {
    Member *First = G.Children.lookup(Child.getName());
    if (!First) {
      G.Members.emplace_back().Source = &Child;
      if (Child.has("name"))
        G.Children[Child.getName()] = &G.Members.back();
    } else if (printXml(&Child, 0) != printXml(First->Source, 0)) {
      Ctx.Diags.warning(Child.find("name")->Loc,
                        "MaterialX ignores this second element named '" +
                            Child.getName() + "', so it is left out");
      Ctx.Diags.note(First->Source->Loc, "the first is here");
    }
  }
}

void Collector::addInterface(Graph &G) {
  if (G.Def) {
    for (const Element *Input : G.Def->Inputs)
      G.Members.emplace_back().Source = Input;
    for (const Element *Token : G.Def->Tokens)
      G.Interface[Token->getName()] = nullptr;
  }
  for (Member &M : G.Members)
    if (M.Source->Tag == "input" || M.Source->Tag == "token")
      G.Interface[M.Source->getName()] = &M;
}

/// Whether each input and output of \p E is just a name of its own, a type and
/// attributes.
bool Collector::hasPlainPorts(const Element &E) const {
  llvm::SmallSet<StringRef, 16> Names;
  return llvm::all_of(E.Children, [&](const Element &Child) {
    return (Child.Tag != "input" && Child.Tag != "output") ||
           (Child.has("name") && Names.insert(Child.getName()).second &&
            readType(Ctx, Child) && Child.Children.empty());
  });
}

void Collector::classifyNode(Member &Node, const Graph &G) {
  const Element &E = *Node.Source;
  for (const Element &Input : E.children("input"))
    Node.Links.push_back({&Input});
  Node.Match = Definitions.match(E);
  const NodeDef *Def = Node.Match.Signature;
  if (Def && Def->Outputs.size() > 1) {
    for (const Port &Output : Def->Outputs)
      Node.Results.push_back({Output.Name, Ctx.getType(Output.TypeName)});
  } else if (E.get("type") != "multioutput" && readType(Ctx, E)) {
    Node.Results.push_back(
        {Def ? Def->Outputs[0].Name : "out", readType(Ctx, E)});
  }
  if (!Node.Results.empty() && hasPlainPorts(E) && !E.has("namespace"))
    Node.Role = Member::Node;

  // Where colours are converted, a colour that is written as a value differs
  // from the same numbers computed by a node, or taken from a default. A file
  // name gets its prefix and colour space from the place where it is written.
  bool HasColor = E.contains(hasColorType) ||
                  llvm::any_of(Node.Results,
                               [](const Result &R) { return R.Ty->isColor(); });
  Node.IsPinned = (G.ConvertsColors && HasColor) ||
                  E.get("type") == "filename" || E.contains(qualifiesValues) ||
                  E.has("nodedef") || E.has("version") || E.has("target") ||
                  E.has("inherit");
}

void Collector::classifyPort(Member &Port, const Graph &G) {
  const Element &E = *Port.Source;
  bool IsOutput = E.Tag == "output";
  if (IsOutput)
    Port.Links.push_back({&E});
  const Type *Ty = readType(Ctx, E);
  if (!Ty || !E.has("name"))
    return;
  Port.Results.push_back({E.getName(), Ty});
  // The IR has no inputs at the top level.
  if (IsOutput ? E.Children.empty() && !E.has("namespace") : G.Outer != nullptr)
    Port.Role = IsOutput ? Member::Output : Member::Input;
}

bool Collector::matchesDefinition(const Member &Implementation) const {
  const Definition *Def = Implementation.Inner->Def;
  // Within the graph of a library node, the optimiser might use that very node.
  if (!Def || !Def->IsComplete || Def->Outputs.empty() ||
      (Definitions.isBuiltin(Def->Signature.Category) &&
       !Definitions.NeedsValues) ||
      Def->Source->has("namespace") || !Implementation.Links.empty() ||
      Def->Outputs.size() != Implementation.Results.size())
    return false;
  return llvm::all_of(Def->Signature.Outputs, [&](const Port &Declared) {
    const Member *Output = Implementation.Inner->Children.lookup(Declared.Name);
    return Output && Output->Role == Member::Output &&
           Declared.takes(Output->Results[0].Ty) &&
           !Def->Signature.findInput(Declared.Name);
  });
}

void Collector::classifyGraph(Member &Nested, Graph &G) {
  const Element &E = *Nested.Source;
  Nested.Inner = collect(E, &G);
  for (const Element &Input : E.children("input"))
    Nested.Links.push_back({&Input});
  for (const Member &Port : Nested.Inner->Members)
    if (Port.Source->Tag == "output")
      llvm::append_range(Nested.Results, Port.Results);
  if ((G.Outer && (!G.NeedsValues || E.has("nodedef"))) || !E.has("name") ||
      E.has("namespace") || E.has("inherit") ||
      !Nested.Inner->HasKnownInterface || !hasPlainPorts(E))
    return;
  if (!E.has("nodedef"))
    Nested.Role = Member::Compound;
  else if (matchesDefinition(Nested))
    Nested.Role = Member::Function;
}

std::unique_ptr<Graph> Collector::collect(const Element &Source, Graph *Outer) {
  auto G = std::make_unique<Graph>();
  G->Source = &Source;
  G->Outer = Outer;
  G->NeedsValues = Definitions.NeedsValues;
  G->ConvertsColors = !isWorkingSpace(Source.get("colorspace")) ||
                      (Outer && Outer->ConvertsColors);
  if (Outer) {
    G->Def = Definitions.findNamedBy(Source);
    G->HasKnownInterface =
        !Definitions.isImplementation(Source.getName()) &&
        (G->Def ? G->Def->IsComplete : !Source.has("nodedef"));
  }
  G->Members.reserve(Source.Children.size() +
                     (G->Def ? G->Def->Inputs.size() : 0));
  addChildren(*G);
  addInterface(*G);
  for (Member &M : G->Members) {
    if (isNode(*M.Source))
      classifyNode(M, *G);
    else if (M.Source->Tag == "nodegraph")
      classifyGraph(M, *G);
    else if (M.Source->Tag == "input" || M.Source->Tag == "output")
      classifyPort(M, *G);
  }
  return G;
}

std::unique_ptr<Graph>
mtlx::collectMembers(Context &Ctx, const Element &Root,
                     const DefinitionTable &Definitions) {
  return Collector(Ctx, Definitions).collect(Root, nullptr);
}
