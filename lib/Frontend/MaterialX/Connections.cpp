// Resolves the names in connections, and finds the members that must keep their
// name or their form because of what surrounds them.

#include "Graph.h"
#include "Vocabulary.h"
#include "slx/NodeLibrary/Spelling.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::mtlx;

/// Marks the members that \p Path, such as `wood` or `graph/wood`, leads along.
static void markPath(Graph *G, StringRef Path) {
  for (StringRef Name : llvm::split(Path.trim().ltrim('/'), '/')) {
    Member *Found = G ? G->Children.lookup(Name) : nullptr;
    if (!Found)
      return;
    Found->IsReferenced = true;
    G = Found->Inner.get();
  }
}

/// Marks whatever an attribute of \p E might name. Any attribute counts that is
/// not known to mean something else.
static void markReferences(Graph &G, const Element &E, bool SkipConnections) {
  for (const Attribute &A : E.Attributes) {
    if ((SkipConnections && llvm::is_contained(ConnectionKeys, A.Key)) ||
        !mayNameNode(A.Key))
      continue;
    for (StringRef Path : llvm::split(A.Text, ','))
      for (Graph *Scope = &G; Scope; Scope = Scope->Outer)
        markPath(Scope, Path);
  }
}

static void markAllReferences(Graph &G, const Element &E) {
  markReferences(G, E, /*SkipConnections=*/false);
  for (const Element &Child : E.Children)
    markAllReferences(G, Child);
}

/// Marks what the text that stays of \p M refers to.
static void markReferences(Graph &G, const Member &M) {
  const Element &E = *M.Source;
  if (E.Tag == "nodedef" || E.Tag == "typedef" || M.Role == Member::Input)
    return;
  bool IsCopied = M.Role == Member::Copied;
  markReferences(G, E, !IsCopied && E.Tag == "output");
  for (const Link &L : M.Links)
    markReferences(G, *L.Port, !IsCopied && !L.IsByName);
  if (!M.Inner)
    for (const Element &Child : E.Children)
      if (M.Links.empty() || Child.Tag != "input")
        markAllReferences(G, Child);
}

/// Whether \p Port of \p Consumer would read a value differently from a
/// connection that gives the same numbers.
static bool needsConnection(const Member &Consumer, const Element &Port) {
  return qualifiesValues(Port) || qualifiesValues(*Consumer.Source) ||
         Port.find("value");
}

/// Whether the IR can hold the output \p Port, once it is linked. Lowering
/// would put a node in the place of a missing value.
static bool isPlainOutput(Context &Ctx, const Member &Port, const Graph &G) {
  const Link &L = Port.Links.front();
  if (Port.Role != Member::Output || L.IsByName)
    return false;
  return L.Producer || G.NeedsValues ||
         (G.Outer && L.Port->has("value") && !qualifiesValues(*L.Port) &&
          !hasLooseValue(Ctx, *L.Port) &&
          !(G.ConvertsColors && hasColorType(*L.Port)));
}

namespace {
class Connector {
public:
  explicit Connector(Context &Ctx) : Ctx(Ctx) {}
  void connect(Graph &G);

private:
  void reportMissing(const Attribute &Name, const Twine &What,
                     ArrayRef<Member> Candidates,
                     function_ref<bool(const Element &)> IsCandidate);
  Member *findChild(const Graph &G, const Member &Consumer, StringRef Name);
  Member *findProducer(Graph &G, const Member &Consumer, Link &L,
                       const Attribute &Name);
  bool pickResult(Link &L);
  void link(Graph &G, Member &Consumer, Link &L);

  Context &Ctx;
};
} // namespace

void Connector::reportMissing(const Attribute &Name, const Twine &What,
                              ArrayRef<Member> Candidates,
                              function_ref<bool(const Element &)> IsCandidate) {
  SpellingCorrector Corrector(Name.Text);
  if (!Ctx.Diags.isSaturated())
    for (const Member &M : Candidates)
      if (IsCandidate(*M.Source))
        Corrector.add(M.Source->getName());
  Ctx.Diags.error(Name.Loc,
                  What + " named '" + Name.Text + "'" + Corrector.getHint());
}

Member *Connector::findChild(const Graph &G, const Member &Consumer,
                             StringRef Name) {
  StringRef Namespace = Consumer.Source->get("namespace");
  for (const Graph *Scope = &G; Scope && Namespace.empty();
       Scope = Scope->Outer)
    Namespace = Scope->Source->get("namespace");
  Member *Near = G.Children.lookup(qualify(Ctx, Namespace, Name));
  return Near || Namespace.empty() ? Near : G.Children.lookup(Name);
}

Member *Connector::findProducer(Graph &G, const Member &Consumer, Link &L,
                                const Attribute &Name) {
  StringRef Here = G.Outer ? "this graph has no " : "this document has no ";
  if (Name.Key == "interfacename") {
    if (G.HasKnownInterface && !G.Interface.contains(Name.Text))
      reportMissing(Name, Here + "input", G.Members,
                    [](const Element &E) { return E.Tag == "input"; });
    return G.Interface.lookup(Name.Text);
  }
  if (Name.Key == "nodename") {
    Member *Found = findChild(G, Consumer, Name.Text);
    // MaterialX's own examples name a graph in this way.
    L.IsByName |= Found && Found->Inner && !G.NeedsValues;
    if (Found && Found->Source->Tag != "input" &&
        Found->Source->Tag != "output")
      return Found;
    reportMissing(Name, Here + "node", G.Members, isNode);
    return nullptr;
  }
  for (Graph *Scope = &G; Scope; Scope = Scope->Outer) {
    if (Member *Found = findChild(*Scope, Consumer, Name.Text);
        Found && Found->Inner)
      return Found;
    L.IsByName = true;
  }
  reportMissing(Name, "there is no nodegraph", G.Members,
                [](const Element &E) { return E.Tag == "nodegraph"; });
  return nullptr;
}

/// Sets Link::Index and Link::Upstream. Returns whether the result is known.
bool Connector::pickResult(Link &L) {
  Member &Producer = *L.Producer;
  ArrayRef<Result> Results = Producer.Results;
  StringRef Wanted = L.Port->get("output");
  const Result *Found = llvm::find_if(Results, [&](const Result &R) {
    return Wanted.empty() || R.Name == Wanted;
  });
  if (!Producer.Inner)
    L.Upstream = &Producer;
  if (Found != Results.end()) {
    L.Index = Found - Results.begin();
    if (Producer.Inner)
      L.Upstream = Producer.Inner->Children.lookup(Found->Name);
    return !Wanted.empty() || Results.size() == 1;
  }
  // A node that picks its definition by name may have other outputs.
  bool HasKnownOutputs = Results.size() > 1 &&
                         !Producer.Source->has("nodedef") &&
                         !Producer.Source->has("version");
  if (!Wanted.empty() &&
      (Producer.Inner ? !Producer.Inner->Children.contains(Wanted)
                      : HasKnownOutputs)) {
    SpellingCorrector Corrector(Wanted);
    for (const Result &R : Results)
      Corrector.add(R.Name);
    Ctx.Diags.error(L.Port->find("output")->Loc,
                    "'" + Producer.Source->getName() +
                        "' has no output named '" + Wanted + "'" +
                        Corrector.getHint());
  }
  return false;
}

void Connector::link(Graph &G, Member &Consumer, Link &L) {
  const Element &Port = *L.Port;
  unsigned Sources = 0;
  for (StringRef Key : ConnectionKeys) {
    if (!Port.has(Key))
      continue;
    ++Sources;
    if (Member *Found = findProducer(G, Consumer, L, *Port.find(Key)))
      L.Producer = Found;
  }
  if (!L.Producer) {
    L.IsByName = Sources;
    return;
  }
  Member &Producer = *L.Producer;
  Producer.IsUsed = true;
  bool HasChannels = Port.has("channels");
  if (!pickResult(L) || Sources > 1 || (HasChannels && !G.NeedsValues) ||
      Port.has("member") || Producer.Role == Member::Copied ||
      Producer.Role == Member::Function) {
    L.IsByName = true;
  } else if (const Type *Given = Producer.Results[L.Index].Ty;
             !HasChannels && Given != readType(Ctx, Port)) {
    Ctx.Diags.warning(Port.Loc, "this " + Port.Tag + " has type '" +
                                    Port.get("type") +
                                    "' but is connected to a value of type '" +
                                    getMaterialXName(Given) + "'");
    L.IsByName = true;
  }
  Producer.IsPinned |= needsConnection(Consumer, Port);
  // MaterialX converts a qualified interface input at each node that reads it.
  Consumer.IsPinned |=
      Producer.Role == Member::Input && qualifiesValues(*Producer.Source);
}

void Connector::connect(Graph &G) {
  // Whether a graph is copied decides how others are connected to it.
  for (Member &M : G.Members) {
    if (!M.Inner)
      continue;
    connect(*M.Inner);
    for (const Member &Port : M.Inner->Members)
      if (Port.Source->Tag == "output" && Port.Role != Member::Output)
        M.Role = Member::Copied;
  }
  for (Member &M : G.Members) {
    for (Link &L : M.Links)
      link(G, M, L);
    if (M.Role == Member::Output && !isPlainOutput(Ctx, M, G))
      M.Role = Member::Copied;
    markReferences(G, M);
  }
}

void mtlx::connectMembers(Context &Ctx, Graph &Document) {
  Connector(Ctx).connect(Document);
}
