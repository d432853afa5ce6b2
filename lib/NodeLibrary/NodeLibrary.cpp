#include "slx/NodeLibrary/NodeLibrary.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

// Defines Libraries, newest first.
#include "NodeTables.inc"

const NodeLibrary *NodeLibrary::forVersion(StringRef Version) {
  for (const NodeLibrary &Library : Libraries) {
    StringRef Patch = Version;
    if (!Patch.consume_front(Library.Version))
      continue;
    if (Patch.empty() || (Patch.consume_front(".") && !Patch.empty() &&
                          llvm::all_of(Patch, llvm::isDigit)))
      return &Library;
  }
  return nullptr;
}

const NodeLibrary &NodeLibrary::forModule(const Module &M) {
  const Constant *Version = M.get(attr::MaterialX);
  const NodeLibrary *Named = Version ? forVersion(Version->getText()) : nullptr;
  return Named ? *Named : Libraries[0];
}

ArrayRef<NodeDef> NodeLibrary::lookup(StringRef Category) const {
  // Passes ask for the same few categories over and over.
  struct Recent {
    const NodeLibrary *Library;
    ArrayRef<NodeDef> Overloads;
  };
  static thread_local Recent Cache[64];
  Recent &Slot =
      Cache[Category.empty() ? 0
                             : (Category.front() * 7U + Category.back() +
                                Category.size() * 3) %
                                   std::size(Cache)];
  if (Slot.Library == this && Slot.Overloads[0].Category == Category)
    return Slot.Overloads;

  const NodeDef *First = llvm::partition_point(
      Definitions, [&](const NodeDef &Def) { return Def.Category < Category; });
  ArrayRef<NodeDef> Found =
      ArrayRef(First, Definitions.end()).take_while([&](const NodeDef &Def) {
        return Def.Category == Category;
      });
  if (!Found.empty())
    Slot = {this, Found};
  return Found;
}

const NodeDef *NodeLibrary::match(StringRef Category,
                                  ArrayRef<const Type *> Results,
                                  ArrayRef<StringRef> Names,
                                  ArrayRef<Value *> Values) const {
  for (const NodeDef &Def : lookup(Category))
    if (Def.accepts(Results, Names, Values))
      return &Def;
  return nullptr;
}

const NodeDef *NodeLibrary::match(const Operation &Node) const {
  if (!Node.is(Opcode::Node) || Node.get(attr::Opaque))
    return nullptr;
  return match(Node.getName(), Node.getResultTypes(),
               Node.getTexts(attr::Inputs), Node.getOperands());
}
