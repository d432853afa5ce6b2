// Sorts members so that producers come first, and finds cycles on the way.

#include "Graph.h"

using namespace slx;
using namespace slx::mtlx;

namespace {
/// A depth-first search against the flow of values, with a stack of its own.
class UpstreamSearch {
public:
  /// The member that a link of some member leads to, or null.
  std::function<Member *(const Member &, const Link &)> Follow;
  /// Called for a link of some member that leads back onto the path.
  std::function<void(const Member &, Link &)> OnCycle;

  /// Appends \p Start to \p Order after all that it depends on, each once.
  void visit(Member &Start, std::vector<Member *> &Order);

private:
  DenseMap<const Member *, bool> IsFinished;
};
} // namespace

void UpstreamSearch::visit(Member &Start, std::vector<Member *> &Order) {
  SmallVector<std::pair<Member *, unsigned>> Path;
  if (IsFinished.try_emplace(&Start, false).second)
    Path.push_back({&Start, 0});
  while (!Path.empty()) {
    Member &Current = *Path.back().first;
    unsigned Next = Path.back().second++;
    if (Next == Current.Links.size()) {
      IsFinished[&Current] = true;
      Order.push_back(Path.pop_back_val().first);
      continue;
    }
    Member *Target = Follow(Current, Current.Links[Next]);
    if (!Target)
      continue;
    auto [State, IsNew] = IsFinished.try_emplace(Target, false);
    if (IsNew)
      Path.push_back({Target, 0});
    else if (!State->second)
      OnCycle(Current, Current.Links[Next]);
  }
}

/// Lists \p G and the graphs in it. The inputs of each get the links that they
/// have in the scope outside, so that a search can leave a graph through them.
static void collectGraphs(Graph &G, SmallVectorImpl<Graph *> &All) {
  All.push_back(&G);
  for (Member &M : G.Members) {
    if (!M.Inner)
      continue;
    for (const Link &L : M.Links)
      if (Member *Input = M.Inner->Interface.lookup(L.Port->getName()))
        Input->Links.push_back(L);
    collectGraphs(*M.Inner, All);
  }
}

/// Follows values into and out of graphs.
static void reportCycles(Context &Ctx, ArrayRef<Graph *> All) {
  UpstreamSearch Search;
  Search.Follow = [](const Member &, const Link &L) { return L.Upstream; };
  Search.OnCycle = [&](const Member &Consumer, Link &L) {
    StringRef Name = Consumer.Source->getName();
    Ctx.Diags.error(L.Port->Loc, "this connection makes '" + Name +
                                     "' depend on its own value");
    if (L.Upstream != &Consumer)
      Ctx.Diags.note(L.Upstream->Source->Loc,
                     "'" + L.Upstream->Source->getName() + "' depends on '" +
                         Name + "'");
  };
  std::vector<Member *> Unused;
  for (Graph *G : All)
    for (Member &M : G->Members)
      Search.visit(M, Unused);
}

void mtlx::orderMembers(Context &Ctx, Graph &Document) {
  SmallVector<Graph *> All;
  collectGraphs(Document, All);
  reportCycles(Ctx, All);

  UpstreamSearch Search;
  Search.Follow = [](const Member &Consumer, const Link &L) {
    return L.IsByName || Consumer.Source->Tag == "input" ? nullptr : L.Producer;
  };
  // One output of a graph may feed an input that only another output reads.
  // That is no cycle in MaterialX, but would be one among operations.
  Search.OnCycle = [](const Member &, Link &L) {
    L.IsByName = L.Producer->IsReferenced = true;
  };
  for (Graph *G : All)
    for (Member &M : G->Members)
      Search.visit(M, G->Order);
}
