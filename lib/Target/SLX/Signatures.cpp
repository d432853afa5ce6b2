#include "Signatures.h"
#include "../MaterialX/Emitter/Definitions.h"
#include "CopiedElements.h"

using namespace slx;
using namespace slx::decompiler;

Signature *SignatureTable::describe(Operation &Source) {
  Region &Body = Source.getRegion();
  SmallVector<Value *, 4> Results = Body.getYield().getOperands();
  for (const Value *V :
       llvm::concat<Value *const>(Body.getArguments(), Results)) {
    if (canName(V->getType()))
      continue;
    Ctx.Diags.warning(Source.getLoc(), "ShadingLanguageX has no type '" +
                                           V->getType()->getName() +
                                           "'; this graph is left out");
    return nullptr;
  }

  Signature &Function = All.emplace_back();
  Function.Source = &Source;
  Interface Ports = nameInterface(Ctx, Source);
  auto Describe = [&](StringRef Label, const Value *V) {
    return Parameter{Label, Function.Locals.claim(Label), V->getType(),
                     lookupItem(Source.get(attr::Defaults), Label),
                     lookupItem(Source.get(attr::Ports), Label)};
  };
  for (auto [Label, V] : llvm::zip(Ports.Inputs, Body.getArguments()))
    Function.Inputs.push_back(Describe(Label, V));
  for (auto [Label, V] : llvm::zip(Ports.Outputs, Results))
    Function.Outputs.push_back(Describe(Label, V));
  Function.Attributes = Source.get(attr::Xml);
  return &Function;
}

/// Takes what only the copied text of the nodedef says.
void SignatureTable::readNodeDef(Signature &Function,
                                 const Operation &Element) {
  std::vector<CopiedElement> Read = readCopied(Ctx, Element);
  if (Read.empty())
    return;
  const CopiedElement &NodeDef = Read.front();
  // The signature has the inherited ports already.
  Function.Attributes = Ctx.withEntry(NodeDef.Attributes, "inherit", nullptr);

  DenseMap<StringRef, Parameter *> Ports;
  for (Parameter &P :
       llvm::concat<Parameter>(Function.Inputs, Function.Outputs))
    Ports[P.Label] = &P;
  for (const CopiedElement &Child : NodeDef.Children) {
    StringRef Name = lookupText(Child.Attributes, "name");
    Parameter *P = Ports.lookup(Name);
    if (!P) {
      reportLeftOut(Ctx.Diags, Element.getLoc(), Child.Tag, Name);
      continue;
    }
    for (auto [Key, Item] : getEntries(Child.Attributes))
      if (!lookupItem(P->Attributes, Key))
        P->Attributes = Ctx.withEntry(P->Attributes, Key, Item);
    if (!P->Default || P->Default->isNull())
      P->Default = readValue(Ctx, P->Ty, P->Attributes);
  }
  Absorbed.insert(&Element);
}

/// Whether the arguments and the result of any call tell \p A from \p B.
static bool canOverload(const Signature &A, const Signature &B) {
  auto Agree = [](ArrayRef<Parameter> X, ArrayRef<Parameter> Y) {
    return llvm::all_of(llvm::zip(X, Y), [](auto Pair) {
      return std::get<0>(Pair).Ty == std::get<1>(Pair).Ty;
    });
  };
  return !Agree(A.Inputs, B.Inputs) || !Agree(A.Outputs, B.Outputs);
}

void SignatureTable::addDefinition(Operation &Source,
                                   const Operation *Element) {
  Signature *Function = describe(Source);
  if (!Function)
    return;
  if (Element)
    readNodeDef(*Function, *Element);
  for (Parameter &P : Function->Inputs)
    if (P.Default)
      P.Attributes = Inherited.enter(Function->Attributes)
                         .apply(Ctx, P.Attributes, P.Default);

  StringRef Category = Source.getText(attr::Category);
  if (Category.empty())
    Category = Source.getName();
  SmallVectorImpl<Signature *> &Others = ByCategory[Category];
  constexpr size_t MaxOverloads = 64;
  if (!Others.empty() && Others.size() < MaxOverloads &&
      llvm::all_of(Others, [&](const Signature *Other) {
        return canOverload(*Other, *Function);
      })) {
    Function->Name = Others[0]->Name;
    Function->IsOverloaded = Others[0]->IsOverloaded = true;
  } else {
    // A function that is named after a node of the library would take its
    // calls.
    Function->Name =
        Globals.claim(Category + (Library.lookup(Category).empty() ? "" : "_"));
  }
  if (Function->Name != Category)
    Ctx.Diags.warning(Source.getLoc(), "the node '" + Category +
                                           "' is renamed to '" +
                                           Function->Name + "'");
  StringRef Known = lookupText(Function->Attributes, "name");
  Function->NodeDefName =
      Globals.claim(Known.empty() ? "ND_" + Function->Name.str() : Known.str());
  Others.push_back(BySymbol[Source.getName()] = Function);
}

void SignatureTable::addGraph(Operation &Source) {
  Signature *Function = ByGraph[&Source] = describe(Source);
  if (!Function)
    return;
  Function->ReturnsTuple = Language.HasTuples;
  Function->IsNodeGraph =
      Language.HasFunctionKinds && !Function->Outputs.empty();
  for (auto [P, V] : llvm::zip(Function->Inputs, Source.getOperands())) {
    P.Default = dyn_cast<Constant>(V);
    P.Attributes =
        Inherited.enter(Function->Attributes).apply(Ctx, P.Attributes, V);
    // Any other input needs an argument.
    Function->IsNodeGraph &= P.Default && !P.Default->isNull() &&
                             llvm::none_of(Qualifiers, [&](StringRef Key) {
                               return lookupItem(P.Attributes, Key);
                             });
  }
  // Each value that these bear on has them itself.
  for (StringRef Key : {"colorspace", "fileprefix"})
    Function->Attributes = Ctx.withEntry(Function->Attributes, Key, nullptr);
  // A compiler puts the prefix back.
  StringRef Name = Source.getName();
  Name.consume_front("NG_");
  Function->Name =
      Globals.claim(Name + (Library.lookup(Name).empty() ? "" : "_graph"));
}

SignatureTable::SignatureTable(Module &M, const Edition &Language,
                               Inheritance Inherited, Identifiers &Globals)
    : Ctx(M.getContext()), Library(NodeLibrary::forModule(M)),
      Language(Language), Inherited(Inherited), Globals(Globals) {
  DenseMap<StringRef, const Operation *> NodeDefs = findNodeDefs(M);
  for (Operation &Function : M.getBody())
    if (!Function.get(attr::Entry))
      addDefinition(Function, NodeDefs.lookup(Function.getText(attr::NodeDef)));
  M.getBody().walk([&](Operation &Op) {
    if (Op.is(Opcode::NodeGraph))
      addGraph(Op);
  });
}

/// Whether \p Node could be an instance of \p Function.
static bool isInstance(const Operation &Node, const Signature &Function) {
  const Constant *Xml = Node.get(attr::Xml);
  if (StringRef Named = lookupText(Xml, "nodedef"); !Named.empty())
    return Named == lookupText(Function.Attributes, "name");
  StringRef Wanted = lookupText(Xml, "version");
  if (!Wanted.empty() && Wanted != lookupText(Function.Attributes, "version"))
    return false;
  for (auto [Label, V] :
       llvm::zip(Node.getTexts(attr::Inputs), Node.getOperands()))
    if (llvm::none_of(Function.Inputs, [&](const Parameter &P) {
          return P.Label == Label && P.Ty == V->getType();
        }))
      return false;
  return true;
}

Signature *SignatureTable::findCallee(const Operation &Op) const {
  if (Op.is(Opcode::Call))
    return BySymbol.lookup(Op.getName());
  if (!Op.is(Opcode::Node))
    return ByGraph.lookup(&Op);
  auto Overloads = ByCategory.find(Op.getName());
  if (Overloads == ByCategory.end() || Library.match(Op))
    return nullptr;
  Signature *Found = nullptr;
  for (Signature *Function : Overloads->second)
    if (std::ranges::equal(Function->Outputs, Op.getResultTypes(), {},
                           &Parameter::Ty) &&
        isInstance(Op, *Function) &&
        (!Found ||
         lookupText(Function->Attributes, "isdefaultversion") == "true"))
      Found = Function;
  return Found;
}

std::vector<Signature *> SignatureTable::getDefinitions() {
  std::vector<Signature *> Order;
  llvm::DenseSet<Signature *> Seen;
  SmallVector<std::pair<Signature *, Region::iterator>> Stack;
  auto Visit = [&](Signature *Function) {
    if (Function && Function->Source->is(Opcode::Func) &&
        Seen.insert(Function).second)
      Stack.emplace_back(Function, Function->Source->getRegion().begin());
  };
  for (Signature &Root : All) {
    for (Visit(&Root); !Stack.empty();) {
      auto &[Function, Next] = Stack.back();
      if (Next->is(Opcode::Yield))
        Order.push_back(Stack.pop_back_val().first);
      else
        Visit(findCallee(*Next++));
    }
  }
  return Order;
}
