// A graph that implements a nodedef becomes a function in one of two ways. As a
// rule the nodedef is copied, and the function has attr::NodeDef. But when a
// program imports a definition that is no more than its graph, the function
// stands for both, so that it can be inlined and then deleted.

#include "Functions.h"
#include "Vocabulary.h"
#include "slx/IR/Dictionary.h"

using namespace slx;
using namespace slx::mtlx;

/// The name of the nodedef that an imported \p Function belongs to, or empty.
static StringRef getNodeDefName(const Operation &Function) {
  const Constant *Name = lookupItem(Function.get(attr::Xml), "name");
  return Function.get(attr::NodeDef) || !Name ? Function.getText(attr::NodeDef)
                                              : Name->getText();
}

/// Whether the nodes of \p G mean the same in the place of an instance.
static bool canInline(Context &Ctx, const Graph &G) {
  const Definition &Def = *G.Def;
  auto IsSpecial = [&](const Element &E) {
    return qualifiesValues(E) || E.has("defaultgeomprop") || E.has("target") ||
           E.has("inherit") || E.Tag == "token" || hasLooseValue(Ctx, E);
  };
  auto IsPort = [](const Element &E) {
    return E.Tag == "input" || E.Tag == "output" || E.IsComment;
  };
  if (Def.Implementations != 1 || Def.IsInherited || !Def.isDefaultVersion() ||
      Def.Source->contains(IsSpecial) || IsSpecial(*G.Source) ||
      !llvm::all_of(Def.Source->Children, IsPort) ||
      (G.ConvertsColors && Def.Source->contains(hasColorType)))
    return false;
  return llvm::none_of(G.Members, [&](const Member &M) {
    // An argument would become a value under the attributes of the port.
    auto NeedsGraph = [&](const Link &L) {
      return L.IsByName ||
             (L.Producer && L.Producer->Role == Member::Input &&
              (qualifiesValues(*L.Port) || qualifiesValues(*M.Source)));
    };
    return M.IsReferenced || llvm::any_of(M.Links, NeedsGraph) ||
           (M.Role == Member::Copied && !M.Source->IsComment) ||
           (M.Role == Member::Output && qualifiesValues(*M.Source));
  });
}

static bool hasSignature(Operation &Function, const NodeDef &Def) {
  auto Agree = [](ArrayRef<Port> Ports, ArrayRef<StringRef> Names,
                  ArrayRef<Value *> Values) {
    return std::ranges::equal(Ports, Names, {}, &Port::Name) &&
           std::ranges::equal(Ports, Values, [](const Port &P, Value *V) {
             return P.takes(V->getType());
           });
  };
  Region &Body = Function.getRegion();
  return Function.getText(attr::Category) == Def.Category &&
         Agree(Def.Inputs, Function.getTexts(attr::Inputs),
               Body.getArguments()) &&
         Agree(Def.Outputs, Function.getTexts(attr::Outputs),
               Body.getYield().getOperands());
}

/// Lets \p Def use the function of a definition with its name that was imported
/// before, as MaterialX keeps the first of two.
static void reuse(Context &Ctx, Definition &Def, Operation &Earlier) {
  if (hasSignature(Earlier, Def.Signature)) {
    Def.Symbol = Earlier.getName();
    return;
  }
  Ctx.Diags.error(Def.Source->Loc, "a different nodedef named '" +
                                       Def.Source->getName() +
                                       "' is already included");
  Ctx.Diags.note(Earlier.getLoc(), "its graph is here");
}

/// Lets each definition of \p Document that a function of \p M already stands
/// for use that function. Returns the symbols in use.
static llvm::DenseSet<StringRef> reuseFunctions(Module &M, Graph &Document,
                                                DefinitionTable &Definitions) {
  llvm::DenseSet<StringRef> Symbols;
  DenseMap<StringRef, Operation *> Imported;
  for (Operation &Function : M.getBody()) {
    Symbols.insert(Function.getName());
    Imported.try_emplace(getNodeDefName(Function), &Function);
  }
  for (Definition &Def : Definitions.getAll())
    if (Operation *Earlier = Imported.lookup(Def.Source->getName())) {
      reuse(M.getContext(), Def, *Earlier);
      Document.Children.lookup(Def.Source->getName())->IsAbsorbed = true;
    }
  return Symbols;
}

void mtlx::planFunctions(Module &M, Region &Entry, Graph &Document,
                         DefinitionTable &Definitions, Purpose Why) {
  Context &Ctx = M.getContext();
  llvm::DenseSet<StringRef> Symbols = reuseFunctions(M, Document, Definitions);
  llvm::DenseSet<StringRef> Copied;
  for (Operation &Op : Entry)
    if (Op.is(Opcode::NodeElement))
      Copied.insert(Op.getName());
  for (Member &Function : Document.Members) {
    if (Function.Role != Member::Function)
      continue;
    Graph &G = *Function.Inner;
    Definition &Def = *G.Def;
    Member &Declaration = *Document.Children.lookup(Def.Source->getName());
    if (Declaration.IsAbsorbed)
      continue;
    // A program may call its own functions anything but this.
    G.Symbol = Ctx.save("mtlx." + G.Source->getName());
    while (!Symbols.insert(G.Symbol).second)
      G.Symbol = Ctx.save(G.Symbol + "_");
    if (Def.Implementations == 1 || (G.NeedsValues && Def.Symbol.empty()))
      Def.Symbol = G.Symbol;
    Def.IsInlinable = Declaration.IsAbsorbed =
        Why == Purpose::Import && !Function.IsReferenced &&
        !Copied.contains(Def.Source->getName()) && canInline(Ctx, G);
  }
}

static Constant *getNames(Context &Ctx, ArrayRef<Port> Ports) {
  SmallVector<StringRef> Names;
  for (const Port &P : Ports)
    Names.push_back(P.Name);
  return Ctx.getTextList(Names);
}

/// The defaults by input name. Those that depend on where they are written are
/// left out, unless the function will have the attributes of its ports.
static Constant *getDefaults(Context &Ctx, const Definition &Def,
                             bool HasPorts) {
  unsigned Unfit = Port::Geometric | (HasPorts ? 0 : Port::Qualified);
  SmallVector<Entry> Defaults;
  for (auto [Input, Source] : llvm::zip(Def.Signature.Inputs, Def.Inputs))
    if (Source->has("value") && !(Input.Flags & Unfit))
      Defaults.push_back(
          {Input.Name, readValue(Ctx, *Source, readType(Ctx, *Source))});
  return Defaults.empty() ? nullptr : Ctx.getDictionary(Defaults);
}

/// The attributes of the ports of \p Def that a function has no other place
/// for, by port name.
static Constant *getPortAttributes(Context &Ctx, const Definition &Def) {
  SmallVector<Entry> Ports;
  for (const Element *Port :
       llvm::concat<const Element *const>(Def.Inputs, Def.Outputs))
    Ports.push_back(
        {Port->getName(), makeDictionary(Ctx, *Port, [&](StringRef Key) {
           return Key != "name" && Key != "type" &&
                  (Key != "value" || Port->Tag == "output");
         })});
  Constant *All = Ctx.getDictionary(Ports);
  return All->getEntries().empty() ? nullptr : All;
}

Constant *mtlx::describeFunction(Context &Ctx, const Graph &G,
                                 Constant *OutputAttributes) {
  const Definition &Def = *G.Def;
  SmallVector<Entry> Entries = {
      {attr::Name, Ctx.getText(G.Symbol)},
      {attr::Category, Ctx.getText(Def.Signature.Category)},
      {attr::Inputs, getNames(Ctx, Def.Signature.Inputs)},
      {attr::Outputs, getNames(Ctx, Def.Signature.Outputs)},
      {attr::Defaults, getDefaults(Ctx, Def, G.NeedsValues)}};
  if (Def.IsInlinable) {
    auto IsExtra = [](StringRef Key) { return Key != "node"; };
    Entries.append({{attr::Xml, makeDictionary(Ctx, *Def.Source, IsExtra)},
                    {attr::Ports, getPortAttributes(Ctx, Def)}});
  } else {
    auto IsExtra = [](StringRef Key) { return Key != "nodedef"; };
    Entries.append({{attr::NodeDef, Ctx.getText(Def.Source->getName())},
                    {attr::NoInline, Ctx.getBool(true)},
                    {attr::Export, Ctx.getBool(true)},
                    {attr::Xml, makeDictionary(Ctx, *G.Source, IsExtra)},
                    {attr::Ports, G.NeedsValues ? getPortAttributes(Ctx, Def)
                                                : OutputAttributes}});
  }
  return Ctx.getDictionary(Entries);
}

SmallVector<Value *, 8> mtlx::getArguments(Context &Ctx, const Definition &Def,
                                           ArrayRef<StringRef> Names,
                                           ArrayRef<Value *> Values) {
  SmallVector<Value *, 8> Arguments;
  for (const Port &Input : Def.Signature.Inputs) {
    const StringRef *Given = llvm::find(Names, Input.Name);
    Arguments.push_back(Given != Names.end()
                            ? Values[Given - Names.begin()]
                            : Ctx.getNull(Ctx.getType(Input.TypeName)));
  }
  return Arguments;
}

/// Adds the tags and the `nodedef` and `inherit` attributes in \p Xml, which
/// printXml() wrote, to \p Names.
static void collectMentions(StringRef Xml, llvm::DenseSet<StringRef> &Names) {
  for (StringRef Start : {"<", " nodedef=\"", " inherit=\""})
    for (StringRef Rest = Xml; !(Rest = Rest.split(Start).second).empty();)
      Names.insert(Rest.take_front(Rest.find_first_of(" >\"")));
}

void mtlx::exportInstantiatedFunctions(Module &M, Region &Entry) {
  llvm::DenseSet<StringRef> Names;
  auto Collect = [&](Operation &Op) {
    if (Op.is(Opcode::Node))
      Names.insert(Op.getName());
    else if (Op.is(Opcode::NodeElement))
      collectMentions(Op.getText(attr::Verbatim), Names);
  };
  M.getBody().walk(Collect);
  // A front end may attach the entry only when it is complete.
  if (!Entry.getParent())
    Entry.walk(Collect);
  Context &Ctx = M.getContext();
  for (Operation &Function : M.getBody()) {
    StringRef NodeDef = getNodeDefName(Function);
    if (!NodeDef.empty() && (Names.contains(NodeDef) ||
                             Names.contains(Function.getText(attr::Category))))
      Function.set(Ctx, attr::Export, Ctx.getBool(true));
  }
}
