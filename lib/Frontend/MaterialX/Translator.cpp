// Gives each member the operation that its role names. Whatever the operation
// has no place for travels along as attr::Xml, attr::Ports or attr::Verbatim.

#include "Translator.h"
#include "Functions.h"
#include "Vocabulary.h"

using namespace slx;
using namespace slx::mtlx;

Constant *mtlx::makeDictionary(Context &Ctx, const Element &E,
                               function_ref<bool(StringRef)> IsWanted) {
  SmallVector<Entry> Entries;
  for (const Attribute &A : E.Attributes)
    if (IsWanted(A.Key))
      Entries.push_back({A.Key, Ctx.getText(A.Text)});
  return Entries.empty() ? nullptr : Ctx.getDictionary(Entries);
}

static void copyElement(Builder &B, const Element &E, const Graph &G) {
  Context &Ctx = B.getContext();
  B.at(E.Loc).create(
      Opcode::NodeElement, {}, {},
      Ctx.getDictionary(
          {{attr::Name, E.has("name") ? Ctx.getText(E.getName()) : nullptr},
           {attr::Verbatim, Ctx.getText(printXml(&E, G.Outer ? 2 : 1))}}));
}

namespace {
/// Ports in the form that operations hold them.
struct PortList {
  SmallVector<StringRef, 8> Names;
  SmallVector<Value *, 8> Values;
};

class Translator {
public:
  Translator(Module &M, const DefinitionTable &Definitions, Purpose Why)
      : M(M), Ctx(M.getContext()), Definitions(Definitions), Why(Why) {}
  void addMembers(Builder &B, Graph &G);

private:
  Constant *makeList(ArrayRef<StringRef> Names) {
    return Names.empty() ? nullptr : Ctx.getTextList(Names);
  }
  Constant *makeTable(ArrayRef<Entry> Entries) {
    return Entries.empty() ? nullptr : Ctx.getDictionary(Entries);
  }
  Value *getValue(Builder &B, const Link &L);
  Constant *getPortAttributes(const Link &L, const Value *V);
  void addPort(Builder &B, const Link &L, PortList &Ports,
               SmallVectorImpl<Entry> &Extras);
  Constant *getUnknownChildren(const Element &Node, const Graph &G);
  bool mustStay(const Member &Node, const Graph &G) const;

  Operation *createNode(Builder &B, Member &Node, const Graph &G,
                        bool KeepsName);
  void addNode(Builder &B, Member &Node, const Graph &G);
  void addOutput(Builder &B, const Member &Output);
  Region *createBody(Graph &G, ArrayRef<StringRef> Outputs,
                     SmallVectorImpl<Entry> &Extras);
  void addCompound(Builder &B, Member &Compound);
  void addFunction(Member &Function);

  Module &M;
  Context &Ctx;
  const DefinitionTable &Definitions;
  Purpose Why;
};
} // namespace

Value *Translator::getValue(Builder &B, const Link &L) {
  Value *Source =
      L.Producer && !L.IsByName ? L.Producer->Results[L.Index].Built : nullptr;
  if (Source && !L.Port->has("channels"))
    return Source;
  const Type *Ty = readType(Ctx, *L.Port);
  if (Source)
    return B.node("swizzle", Ty, {"in", "channels"},
                  {Source, Ctx.getText(L.Port->get("channels"))});
  return L.IsByName ? Ctx.getNull(Ty) : readValue(Ctx, *L.Port, Ty);
}

/// The attributes of a port that its value \p V does not stand for.
Constant *Translator::getPortAttributes(const Link &L, const Value *V) {
  return makeDictionary(Ctx, *L.Port, [&](StringRef Key) {
    if (Key == "value")
      return isNull(V) || !isa<Constant>(V);
    if (Key == "output" || llvm::is_contained(ConnectionKeys, Key))
      return L.IsByName || (Key == "output" && !L.Producer);
    return Key != "name" && Key != "type";
  });
}

void Translator::addPort(Builder &B, const Link &L, PortList &Ports,
                         SmallVectorImpl<Entry> &Extras) {
  Value *V = getValue(B, L);
  Ports.Names.push_back(L.Port->getName());
  Ports.Values.push_back(V);
  // An input without a value still takes part in choosing an overload.
  if (Constant *Attributes = getPortAttributes(L, V); Attributes || isNull(V))
    Extras.push_back(
        {L.Port->getName(), Attributes ? Attributes : Ctx.getDictionary({})});
}

Constant *Translator::getUnknownChildren(const Element &Node, const Graph &G) {
  SmallVector<const Element *> Unknown;
  for (const Element &Child : Node.Children)
    if (Child.Tag != "input" && !Child.IsComment)
      Unknown.push_back(&Child);
  return Unknown.empty() ? nullptr
                         : Ctx.getText(printXml(Unknown, G.Outer ? 3 : 2));
}

/// Whether the document offers \p Node to its users, though nothing names it.
bool Translator::mustStay(const Member &Node, const Graph &G) const {
  bool IsMaterial = Node.Source->get("type") == "material";
  if (!G.Outer)
    return Why == Purpose::Program && (!Node.IsUsed || IsMaterial);
  if (Node.IsUsed || (G.Def && G.Def->IsInlinable))
    return false;
  return !Node.Match.Signature || Node.Results[0].Ty->isOpaque() ||
         G.Source->children("output").empty();
}

Operation *Translator::createNode(Builder &B, Member &Node, const Graph &G,
                                  bool KeepsName) {
  const Element &E = *Node.Source;
  PortList Inputs;
  SmallVector<Entry> Extras;
  for (const Link &L : Node.Links)
    addPort(B, L, Inputs, Extras);
  SmallVector<StringRef> Outputs;
  SmallVector<const Type *> Types;
  for (const Result &R : Node.Results) {
    Outputs.push_back(R.Name);
    Types.push_back(R.Ty);
  }
  Constant *Xml = makeDictionary(Ctx, E, [&](StringRef Key) {
    return Key == "name" ? KeepsName : Key != "type" && !isLayout(Key);
  });
  Constant *Layout = makeDictionary(Ctx, E, isLayout);
  Constant *Verbatim = getUnknownChildren(E, G);
  // An operand is null only if its source is in the attributes, or absent.
  bool IsOpaque = Node.IsPinned || llvm::any_of(Inputs.Values, isNull);

  const Definition *Def = Node.Match.Only;
  if (Def && !Def->Symbol.empty() &&
      (G.NeedsValues || (!IsOpaque && !Xml && !Verbatim && Extras.empty())))
    return B.create(Opcode::Call,
                    getArguments(Ctx, *Def, Inputs.Names, Inputs.Values), Types,
                    Ctx.getDictionary({{attr::Name, Ctx.getText(Def->Symbol)},
                                       {attr::Xml, Xml},
                                       {attr::Ports, makeTable(Extras)},
                                       {attr::Layout, Layout}}));
  IsOpaque |= Node.Match.IsCustom && Definitions.isBuiltin(E.Tag);
  return B.create(
      Opcode::Node, Inputs.Values, Types,
      Ctx.getDictionary(
          {{attr::Name, Ctx.getText(E.Tag)},
           {attr::Inputs, makeList(Inputs.Names)},
           {attr::Outputs, Outputs.size() > 1 ? makeList(Outputs) : nullptr},
           {attr::Opaque, IsOpaque ? Ctx.getBool(true) : nullptr},
           {attr::Xml, Xml},
           {attr::Ports, makeTable(Extras)},
           {attr::Layout, Layout},
           {attr::Verbatim, Verbatim}}));
}

void Translator::addNode(Builder &B, Member &Node, const Graph &G) {
  const Element &E = *Node.Source;
  if (Why == Purpose::Program)
    for (const Element &Child : E.Children)
      if (Child.IsComment)
        copyElement(B, Child, G);

  // An `output` leaves passes free to compute the value in another way. Where
  // it cannot name the node, the node holds its name itself, which pins it.
  bool Stays = Node.IsReferenced || mustStay(Node, G);
  bool KeepsName =
      Node.IsReferenced || (Stays && (G.Outer || Node.Results.size() > 1));
  Operation *Op = createNode(B.at(E.Loc), Node, G, KeepsName);
  for (auto [R, Built] : llvm::zip_equal(Node.Results, Op->getResults())) {
    R.Built = &Built;
    Built.setName(E.getName());
  }
  if (!Stays)
    return;
  Constant *Name = Ctx.getText(E.getName());
  B.create(Opcode::Output, Op->getResult(), {},
           KeepsName ? nullptr
                     : Ctx.getDictionary(
                           {{attr::Name, Name},
                            {attr::Xml, makeTable(Entry{"name", Name})}}));
}

void Translator::addOutput(Builder &B, const Member &Output) {
  const Link &L = Output.Links.front();
  Value *V = getValue(B.at(L.Port->Loc), L);
  Constant *Name = Ctx.getText(L.Port->getName());
  Constant *Xml = getPortAttributes(L, V);
  if (Why == Purpose::Program || Output.IsReferenced)
    Xml = Ctx.withEntry(Xml, "name", Name);
  B.at(L.Port->Loc)
      .create(Opcode::Output, V, {},
              Ctx.getDictionary({{attr::Name, Name},
                                 {attr::Port, Ctx.getBool(true)},
                                 {attr::Xml, Xml}}));
}

/// Builds the region of \p G, which yields \p Outputs. Their attributes are
/// added to \p Extras.
Region *Translator::createBody(Graph &G, ArrayRef<StringRef> Outputs,
                               SmallVectorImpl<Entry> &Extras) {
  Region *Body = Ctx.createRegion();
  for (Member &Input : G.Members)
    if (Input.Role == Member::Input) {
      Result &R = Input.Results.front();
      R.Built = Body->addArgument(Ctx, R.Ty, R.Name);
    }
  Builder B(Ctx, *Body);
  addMembers(B, G);
  PortList Yielded;
  for (StringRef Name : Outputs)
    addPort(B, G.Children.lookup(Name)->Links.front(), Yielded, Extras);
  B.at(G.Source->Loc).yield(Yielded.Values);
  return Body;
}

void Translator::addCompound(Builder &B, Member &Compound) {
  const Element &E = *Compound.Source;
  B.at(E.Loc);
  PortList Inputs;
  SmallVector<Entry> Extras;
  for (const Link &L : Compound.Links)
    addPort(B, L, Inputs, Extras);
  SmallVector<StringRef> Outputs;
  SmallVector<const Type *> Types;
  for (const Result &R : Compound.Results) {
    Outputs.push_back(R.Name);
    Types.push_back(R.Ty);
  }
  Region *Body = createBody(*Compound.Inner, Outputs, Extras);
  Constant *Xml = makeDictionary(Ctx, E, [&](StringRef Key) {
    return Key != "name" || Why == Purpose::Program || Compound.IsReferenced;
  });
  Operation *Op = B.create(Opcode::NodeGraph, Inputs.Values, Types,
                           Ctx.getDictionary({
                               {attr::Name, Ctx.getText(E.getName())},
                               {attr::Inputs, makeList(Inputs.Names)},
                               {attr::Outputs, makeList(Outputs)},
                               {attr::Xml, Xml},
                               {attr::Ports, makeTable(Extras)},
                           }),
                           Body);
  for (auto [R, Built] : llvm::zip_equal(Compound.Results, Op->getResults()))
    R.Built = &Built;
}

void Translator::addFunction(Member &Function) {
  Graph &G = *Function.Inner;
  if (G.Symbol.empty())
    return;
  SmallVector<StringRef> Outputs;
  for (const Port &Output : G.Def->Signature.Outputs)
    Outputs.push_back(Output.Name);
  SmallVector<Entry> Extras;
  Region *Body = createBody(G, Outputs, Extras);
  Builder(Ctx, M.getBody())
      .at(G.Source->Loc)
      .create(Opcode::Func, {}, {}, describeFunction(Ctx, G, makeTable(Extras)),
              Body);
}

void Translator::addMembers(Builder &B, Graph &G) {
  for (Member *Next : G.Order) {
    const Element &E = *Next->Source;
    switch (Next->Role) {
    case Member::Copied:
      if (!Next->IsAbsorbed && (!E.IsComment || Why == Purpose::Program))
        copyElement(B, E, G);
      break;
    case Member::Node:
      addNode(B, *Next, G);
      break;
    case Member::Compound:
      addCompound(B, *Next);
      break;
    case Member::Function:
      addFunction(*Next);
      break;
    case Member::Output:
      if (!G.Outer)
        addOutput(B, *Next);
      break;
    case Member::Input:
      break;
    }
  }
}

void mtlx::translate(Module &M, Builder &Entry, Graph &Document,
                     DefinitionTable &Definitions, Purpose Why) {
  planFunctions(M, Entry.getRegion(), Document, Definitions, Why);
  Translator(M, Definitions, Why).addMembers(Entry, Document);
}
