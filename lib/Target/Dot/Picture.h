// The boxes, wires and clusters that stand for a MaterialX document.

#ifndef SLX_LIB_TARGET_DOT_PICTURE_H
#define SLX_LIB_TARGET_DOT_PICTURE_H

#include "slx/IR/Context.h"
#include "llvm/ADT/MapVector.h"
#include <deque>
#include <pugixml.hpp>

namespace slx::dot {

/// A node, or an input or an output of a graph.
struct Box {
  pugi::xml_node Source;
  StringRef Name, Category;
  /// What DOT calls it.
  std::string Id;
  /// The elements that get a row, each with whether a wire ends there.
  SmallVector<std::pair<pugi::xml_node, bool>, 2> Inputs{};
  /// The outputs that wires name, each with its number.
  llvm::MapVector<StringRef, unsigned> Outputs{};

  /// Whether it is an input or an output of a graph.
  bool isPort() const { return Category == "input" || Category == "output"; }
};

/// A connection. An end without a row is at the head of its box.
struct Wire {
  const Box *From, *To;
  std::optional<unsigned> Output, Input;
};

/// The document, a nodegraph or a definition.
struct Cluster {
  Cluster *Outer = nullptr;
  StringRef Name;
  /// The category of the node that it defines, if any.
  StringRef Defined;
  std::vector<Box *> Boxes;
  std::vector<Cluster *> Inner;

  /// What connections can name. The inputs of a definition may have the names
  /// of its nodes.
  ///@{
  DenseMap<StringRef, Box *> Inputs, Members;
  DenseMap<StringRef, Cluster *> Graphs;
  Box *FirstOutput = nullptr;
  ///@}
};

/// All that is drawn of one document, which must outlive it.
class Picture {
public:
  /// Collects the elements of \p Document, and resolves their connections.
  Picture(Context &Ctx, pugi::xml_node Document);

  /// The top level of the document.
  const Cluster &getRoot() const { return Clusters.front(); }
  /// Each connection whose source exists.
  ArrayRef<Wire> getWires() const { return Wires; }

private:
  Box &addBox(Cluster &In, pugi::xml_node Source, StringRef Name,
              StringRef Category);
  Cluster &addCluster(Cluster &Outer, pugi::xml_node Source);
  void addMembers(Cluster &In, pugi::xml_node Parent, unsigned Depth);
  void addDefinition(Cluster &In, pugi::xml_node NodeDef, bool WithOutputs);
  Box *findInput(Cluster &From, pugi::xml_node Port);
  bool connect(Cluster &From, pugi::xml_node Port, const Box &To,
               std::optional<unsigned> Row);

  Context &Ctx;
  std::deque<Cluster> Clusters;
  std::deque<Box> Boxes;
  std::vector<Wire> Wires;
  /// Each nodedef, with whether a nodegraph implements it.
  DenseMap<StringRef, std::pair<pugi::xml_node, bool>> NodeDefs;
  llvm::StringMap<bool> TakenIds;
};

/// The attribute \p Key of \p Element; empty if there is none.
inline StringRef get(pugi::xml_node Element, const char *Key) {
  return Element.attribute(Key).value();
}

/// Prints the HTML label of a box or a cluster. A box has the ports `head`,
/// `i0`, `i1`, ... and `o0`, `o1`, ...
///@{
void printLabel(raw_ostream &OS, Context &Ctx, const Box &B);
void printLabel(raw_ostream &OS, const Cluster &C);
///@}

} // namespace slx::dot

#endif // SLX_LIB_TARGET_DOT_PICTURE_H
