// Finds the nodes and the graphs of a document, and what each port connects to.

#include "Picture.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::dot;

/// Before MaterialX 1.38, a uniform input was a `parameter`.
static bool isInput(pugi::xml_node Element) {
  return llvm::is_contained({"input", "parameter"}, StringRef(Element.name()));
}

/// Whether \p Name can be part of a quoted identifier as it is. Graphviz limits
/// the length of a token.
static bool isPlain(StringRef Name) {
  return Name.size() <= 200 && llvm::all_of(Name, [](char C) {
           return llvm::isAlnum(C) || C == '_';
         });
}

/// Looks for \p Name, with or without its namespace, from \p From outward.
template <typename T>
static T *lookup(Cluster *From, DenseMap<StringRef, T *> Cluster::*Table,
                 StringRef Name) {
  for (; From && !Name.empty(); From = From->Outer)
    for (StringRef Spelling : {Name, Name.substr(Name.find(':') + 1)})
      if (T *Found = (From->*Table).lookup(Spelling))
        return Found;
  return nullptr;
}

Box &Picture::addBox(Cluster &In, pugi::xml_node Source, StringRef Name,
                     StringRef Category) {
  std::string Id = (In.Name + (In.Outer ? "/" : "") + Name).str();
  if (!isPlain(In.Name) || !isPlain(Name) || !TakenIds.try_emplace(Id).second)
    Id = "#" + llvm::utostr(Boxes.size());
  Box &New = Boxes.emplace_back(Box{Source, Name, Category, std::move(Id)});
  In.Boxes.push_back(&New);
  (Category == "input" ? In.Inputs : In.Members).try_emplace(Name, &New);
  if (Category == "output" && !In.FirstOutput)
    In.FirstOutput = &New;
  return New;
}

Cluster &Picture::addCluster(Cluster &Outer, pugi::xml_node Source) {
  Cluster &New = Clusters.emplace_back();
  New.Outer = &Outer;
  New.Name = get(Source, "name");
  Outer.Inner.push_back(&New);
  Outer.Graphs.try_emplace(New.Name, &New);
  return New;
}

void Picture::addDefinition(Cluster &In, pugi::xml_node NodeDef,
                            bool WithOutputs) {
  In.Defined = get(NodeDef, "node");
  for (pugi::xml_node Port : NodeDef.children())
    if (isInput(Port))
      addBox(In, Port, get(Port, "name"), "input");
    else if (WithOutputs && StringRef(Port.name()) == "output")
      addBox(In, Port, get(Port, "name"), "output");
}

void Picture::addMembers(Cluster &In, pugi::xml_node Parent, unsigned Depth) {
  if (!Ctx.Bounds.Nesting.check(Depth, Ctx.Diags, {}))
    return;
  for (pugi::xml_node Child : Parent.children()) {
    StringRef Tag = Child.name(), Name = get(Child, "name");
    if (Tag == "nodegraph") {
      Cluster &Graph = addCluster(In, Child);
      addDefinition(Graph, NodeDefs.lookup(get(Child, "nodedef")).first,
                    /*WithOutputs=*/false);
      addMembers(Graph, Child, Depth + 1);
    } else if (Tag == "nodedef") {
      if (!NodeDefs.lookup(Name).second)
        addDefinition(addCluster(In, Child), Child, /*WithOutputs=*/true);
    } else if (isInput(Child) || Tag == "output") {
      addBox(In, Child, Name, Tag == "output" ? "output" : "input");
    } else if (Child.attribute("type") && !isStructuralTag(Tag)) {
      Box &Node = addBox(In, Child, Name, Tag);
      for (pugi::xml_node Port : Child.children())
        if (isInput(Port))
          Node.Inputs.push_back({Port, false});
    }
  }
}

/// The input of a graph that \p Port reads, or null. The document may only
/// mention it, as its nodedef can be inherited or be the library's.
Box *Picture::findInput(Cluster &From, pugi::xml_node Port) {
  StringRef Name = get(Port, "interfacename");
  Box *Found = lookup(&From, &Cluster::Inputs, Name);
  if (Found || Name.empty())
    return Found;
  return &addBox(From, {}, Name, "input");
}

/// Adds the wire that ends at \p Port. Returns whether there is one.
bool Picture::connect(Cluster &From, pugi::xml_node Port, const Box &To,
                      std::optional<unsigned> Row) {
  StringRef OutputName = get(Port, "output");
  std::optional<unsigned> Output;
  StringRef NodeName = get(Port, "nodename"),
            GraphName = get(Port, "nodegraph");
  Box *Source = lookup(&From, &Cluster::Members, NodeName);
  // MaterialX's own examples name a graph by `nodename`.
  if (GraphName.empty())
    GraphName = NodeName;
  if (Source) {
    if (!OutputName.empty())
      Output = Source->Outputs.insert({OutputName, Source->Outputs.size()})
                   .first->second;
  } else if (Cluster *Graph = lookup(&From, &Cluster::Graphs, GraphName)) {
    Source = OutputName.empty() ? Graph->FirstOutput
                                : Graph->Members.lookup(OutputName);
  } else if (!(Source = findInput(From, Port)) && GraphName.empty()) {
    // By itself, `output` names an output of the document.
    Source = lookup(&From, &Cluster::Members, OutputName);
  }
  if (Source)
    Wires.push_back({Source, &To, Output, Row});
  return Source;
}

Picture::Picture(Context &Ctx, pugi::xml_node Document) : Ctx(Ctx) {
  for (pugi::xml_node NodeDef : Document.children("nodedef"))
    NodeDefs.try_emplace(get(NodeDef, "name"), NodeDef, false);
  for (pugi::xml_node Graph : Document.children("nodegraph"))
    NodeDefs[get(Graph, "nodedef")].second = true;
  addMembers(Clusters.emplace_back(), Document, 0);

  for (Cluster &In : Clusters)
    // A copy, as findInput() adds boxes.
    for (Box *To : std::vector(In.Boxes)) {
      if (To->isPort())
        connect(To->Category == "input" && In.Outer ? *In.Outer : In,
                To->Source, *To, std::nullopt);
      for (auto [Row, Input] : llvm::enumerate(To->Inputs))
        Input.second = connect(In, Input.first, *To, Row);
    }
}
