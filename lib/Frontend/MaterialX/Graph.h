// The children of a document or a nodegraph, with their connections resolved
// and a decision on how each enters the IR.

#ifndef SLX_LIB_FRONTEND_MATERIALX_GRAPH_H
#define SLX_LIB_FRONTEND_MATERIALX_GRAPH_H

#include "Definitions.h"

namespace slx::mtlx {

struct Graph;
struct Member;

/// An input or an output, and where its value comes from.
struct Link {
  const Element *Port = nullptr;
  /// The member that it is connected to, or null, and which result of that.
  Member *Producer = nullptr;
  unsigned Index = 0;
  /// Like Producer, but the output within it if that is a graph.
  Member *Upstream = nullptr;
  /// The IR cannot express the connection, so its attributes stay as text.
  bool IsByName = false;
};

/// A value that a member offers to others.
struct Result {
  StringRef Name;
  const Type *Ty;
  /// Set once the member is in the IR.
  Value *Built = nullptr;
};

/// One child of a document or a graph, or an input of the graph's nodedef.
struct Member {
  enum Form : uint8_t {
    Copied,   ///< A `node.element`.
    Node,     ///< A `node` or a `call`.
    Compound, ///< A `node.graph`.
    Function, ///< A `func`.
    Input,    ///< An argument of the region.
    Output    ///< An `output`, or an operand of the `yield`.
  };

  const Element *Source = nullptr;
  Form Role = Copied;
  /// Whether anything is connected to it.
  bool IsUsed = false;
  /// Text that the compiler copies refers to it, so it must keep its name.
  bool IsReferenced = false;
  /// Rewriting it could change what the document means.
  bool IsPinned = false;
  /// Of a `<nodedef>`: a function stands for it, so it is not copied.
  bool IsAbsorbed = false;
  /// Of a node: its definition.
  DefinitionTable::Match Match;
  /// Of a `<nodegraph>`: its contents.
  std::unique_ptr<Graph> Inner;
  SmallVector<Result, 1> Results;
  /// Its `<input>` children, or itself if it is an output.
  SmallVector<Link, 2> Links;
};

/// The members of one scope.
struct Graph {
  const Element *Source = nullptr;
  /// The enclosing scope; null for the document.
  Graph *Outer = nullptr;
  /// The nodedef that the graph implements, if the document has it.
  Definition *Def = nullptr;
  /// The symbol of the function to create for it; empty if there is none.
  StringRef Symbol;
  /// Whether the names of all interface inputs are known.
  bool HasKnownInterface = true;
  /// Whether a renderer converts the colours that are written in this scope.
  bool ConvertsColors = false;
  /// As DefinitionTable::NeedsValues.
  bool NeedsValues = false;
  /// In the document's order. The vector never grows once members are linked.
  std::vector<Member> Members;
  /// The children, and the inputs and tokens, by name.
  DenseMap<StringRef, Member *> Children, Interface;
  /// The members, each after its producers.
  std::vector<Member *> Order;
};

/// Lists the children of \p Root and of the graphs in it, and gives each the
/// role that its own form allows.
std::unique_ptr<Graph> collectMembers(Context &Ctx, const Element &Root,
                                      const DefinitionTable &Definitions);

/// Resolves the connections and references in \p Document, and reports those
/// that dangle. A member that turns out not to fit the IR becomes Copied.
void connectMembers(Context &Ctx, Graph &Document);

/// Fills Graph::Order in \p Document and its graphs, and reports cycles.
void orderMembers(Context &Ctx, Graph &Document);

} // namespace slx::mtlx

#endif
