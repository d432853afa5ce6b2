// Turns `<nodedef>` elements into signatures, and matches nodes against them.

#include "Definitions.h"
#include "Vocabulary.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;
using namespace slx::mtlx;

/// The definition that the attribute \p Key of \p E names, or null.
static Definition *lookup(Context &Ctx,
                          const DenseMap<StringRef, Definition *> &ByName,
                          const Element &E, StringRef Key) {
  Definition *Near =
      ByName.lookup(qualify(Ctx, E.get("namespace"), E.get(Key)));
  return Near ? Near : ByName.lookup(E.get(Key));
}

DefinitionTable::DefinitionTable(Context &Ctx, const Element &Root,
                                 const NodeLibrary &Library, bool NeedsValues)
    : NeedsValues(NeedsValues), Ctx(Ctx), Library(Library) {
  for (const Element &E : Root.children("nodedef")) {
    if (!E.has("name") || !E.has("node") || ByName.contains(E.getName()))
      continue;
    Definition &Def = All.emplace_back();
    Def.Source = &E;
    Def.Signature.Category = qualify(Ctx, E.get("namespace"), E.get("node"));
    ByName[E.getName()] = &Def;
    ByCategory[Def.Signature.Category].push_back(&Def);
  }
  for (Definition &Def : All) {
    collectPorts(Def);
    Def.Signature.Inputs = describePorts(Def, Def.Inputs);
    Def.Signature.Outputs = describePorts(Def, Def.Outputs);
  }
  for (const Element &E : Root.Children) {
    if (E.Tag != "nodegraph" && E.Tag != "implementation")
      continue;
    if (Definition *Def = findNamedBy(E))
      ++Def->Implementations;
    if (E.has("nodegraph"))
      IndirectGraphs.insert(E.get("nodegraph"));
  }
}

Definition *DefinitionTable::findNamedBy(const Element &E) const {
  return lookup(Ctx, ByName, E, "nodedef");
}

/// Gathers the ports of \p Def and its ancestors. One that overrides another
/// takes its position.
void DefinitionTable::collectPorts(Definition &Def) {
  llvm::SmallSetVector<const Element *, 4> Lineage;
  Lineage.insert(Def.Source);
  while (const Attribute *Link = Lineage.back()->find("inherit")) {
    Definition *Parent = lookup(Ctx, ByName, *Lineage.back(), "inherit");
    Def.IsComplete = Parent || Link->Text.empty();
    if (!Parent)
      break;
    Parent->IsInherited = true;
    if (!Lineage.insert(Parent->Source))
      return Ctx.Diags.error(Link->Loc,
                             "'" + Link->Text + "' inherits from itself");
    if (!Ctx.Bounds.Nesting.check(Lineage.size(), Ctx.Diags, Def.Source->Loc))
      return;
  }
  for (auto [Tag, Ports] :
       {std::pair("input", &Def.Inputs), std::pair("output", &Def.Outputs),
        std::pair("token", &Def.Tokens)}) {
    DenseMap<StringRef, size_t> Positions;
    for (const Element *Ancestor : llvm::reverse(Lineage))
      for (const Element &Port : Ancestor->children(Tag)) {
        auto [Slot, IsNew] = Positions.insert({Port.getName(), Ports->size()});
        (IsNew ? Ports->emplace_back() : (*Ports)[Slot->second]) = &Port;
      }
  }
}

ArrayRef<Port> DefinitionTable::describePorts(Definition &Def,
                                              ArrayRef<const Element *> Ports) {
  SmallVector<Port> Described;
  for (const Element *E : Ports) {
    const Type *Ty = readType(Ctx, *E);
    if (!Ty || !E->has("name")) {
      Def.IsComplete = false;
      continue;
    }
    Port &P = Described.emplace_back(Port{E->getName(), Ty->getName()});
    if (E->Tag == "input" && !readValue(Ctx, *E, Ty)->isNull())
      P.Default = Ctx.save(E->get("value") + Twine('\0')).data();
    if (E->get("uniform") == "true")
      P.Flags |= Port::Uniform;
    if (E->has("defaultgeomprop"))
      P.Flags |= Port::Geometric;
    if (qualifiesValues(*E) || qualifiesValues(*Def.Source))
      P.Flags |= Port::Qualified;
  }
  return Ctx.copy(ArrayRef(Described));
}

static bool haveSameOutputs(const NodeDef &A, const NodeDef &B) {
  return std::ranges::equal(A.Outputs, B.Outputs, [](auto &X, auto &Y) {
    return X.Name == Y.Name && X.TypeName == Y.TypeName;
  });
}

/// Whether \p Node, which fits \p Def, asks for no other definition.
static bool isInstance(const Element &Node, const Definition &Def) {
  if (!Def.IsComplete || Def.Outputs.empty())
    return false;
  if (Node.has("nodedef"))
    return Node.get("nodedef") == Def.Source->getName();
  return Node.has("version") ? Node.get("version") == Def.Source->get("version")
                             : Def.isDefaultVersion();
}

DefinitionTable::Match DefinitionTable::match(const Element &Node) const {
  Match Result;
  SmallVector<const NodeDef *> Fitting;
  bool IsCertain = true;
  if (auto Found = ByCategory.find(Node.Tag); Found != ByCategory.end())
    for (const Definition *Def : Found->second) {
      if (Def->IsComplete && !fits(Ctx, Node, Def->Signature))
        continue;
      if (NeedsValues && isInstance(Node, *Def))
        return {&Def->Signature, Def, true};
      Result.IsCustom = true;
      Result.Only = Def;
      IsCertain &= Def->IsComplete;
      Fitting.push_back(&Def->Signature);
    }
  for (const NodeDef &Def : Library.lookup(Node.Tag))
    if (fits(Ctx, Node, Def))
      Fitting.push_back(&Def);
  if (Fitting.size() != 1 || (Result.Only && !Result.Only->isDefaultVersion()))
    Result.Only = nullptr;
  if (IsCertain && !Fitting.empty() &&
      llvm::all_of(Fitting, [&](const NodeDef *Def) {
        return haveSameOutputs(*Def, *Fitting.front());
      }))
    Result.Signature = Fitting.front();
  return Result;
}
