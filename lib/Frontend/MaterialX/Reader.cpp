// The steps from a file to IR: load it with its includes, read its definitions,
// resolve and order its graphs, and create the operations.

#include "slx/Frontend/MaterialX/Reader.h"
#include "Document.h"
#include "Functions.h"
#include "Simplify.h"
#include "Vocabulary.h"

using namespace slx;
using namespace slx::mtlx;

/// Adds the contents of \p Root to \p M. Returns null after an error.
static std::unique_ptr<Graph> addContents(Module &M, Builder &Entry,
                                          const Element &Root,
                                          DefinitionTable &Definitions,
                                          Purpose Why) {
  Context &Ctx = M.getContext();
  unsigned Errors = Ctx.Diags.getErrorCount();
  std::unique_ptr<Graph> Document = collectMembers(Ctx, Root, Definitions);
  connectMembers(Ctx, *Document);
  orderMembers(Ctx, *Document);
  if (Ctx.Diags.getErrorCount() == Errors)
    translate(M, Entry, *Document, Definitions, Why);
  return Ctx.Diags.getErrorCount() == Errors ? std::move(Document) : nullptr;
}

/// Copies a document whose version gives its elements other meanings. It keeps
/// that version, so MaterialX upgrades the output as it would the input.
static void copyDocument(Builder &Entry, const Element &Root) {
  Context &Ctx = Entry.getContext();
  Ctx.Diags.warning(
      Root.find("version")->Loc,
      "only MaterialX 1.38 and 1.39 are optimised; this document is copied");
  // As one text without a name, so that the emitter does not judge the names.
  SmallVector<const Element *> Children(
      llvm::make_pointer_range(Root.Children));
  Entry.at(Root.Loc).create(Opcode::NodeElement, {}, {},
                            Ctx.withEntry(nullptr, attr::Verbatim,
                                          Ctx.getText(printXml(Children, 1))));
}

bool slx::readMaterialX(SourceFile File, Module &M,
                        const SourceOptions &Options) {
  Context &Ctx = M.getContext();
  unsigned Errors = Ctx.Diags.getErrorCount();
  llvm::BumpPtrAllocator Tree;
  std::optional<Element> Root = loadDocument(Ctx, File, Tree, Options);
  if (!Root)
    return false;
  if (Options.NeedsValues && !simplifyDocument(Ctx, *Root))
    return false;
  const NodeLibrary *Library = findLibrary(*Root);
  M.set(attr::MaterialX,
        Ctx.getText(Library ? Library->getVersion() : Root->get("version")));
  M.set(attr::Xml, makeDictionary(Ctx, *Root, [](StringRef Key) {
          return Key != "version";
        }));

  Region *Body = Ctx.createRegion();
  Builder Entry(Ctx, *Body);
  if (Library) {
    DefinitionTable Definitions(Ctx, *Root, *Library, Options.NeedsValues);
    addContents(M, Entry, *Root, Definitions, Purpose::Program);
  } else {
    copyDocument(Entry, *Root);
  }
  Entry.at(Root->Loc).yield({});
  Builder(Ctx, M.getBody())
      .at(Root->Loc)
      .create(Opcode::Func, {}, {},
              Ctx.getDictionary({{attr::Name, Ctx.getText("main")},
                                 {attr::Entry, Ctx.getBool(true)}}),
              Body);
  return Ctx.Diags.getErrorCount() == Errors;
}

/// The `<materialx>` element that \p M will become, without its children.
static Element describeModule(Module &M) {
  Context &Ctx = M.getContext();
  Element Host;
  // A program computes in this space unless it says otherwise.
  Host.set(Ctx, "colorspace", WorkingSpace);
  if (const Constant *Xml = M.get(attr::Xml))
    for (const Entry &E : Xml->getEntries())
      Host.set(Ctx, E.Key, E.Item->getText());
  Host.set(Ctx, "version", NodeLibrary::forModule(M).getVersion());
  return Host;
}

static std::vector<ImportedDefinition>
listDefinitions(Module &M, DefinitionTable &Definitions) {
  DenseMap<StringRef, Operation *> Functions = M.getFunctions();
  std::vector<ImportedDefinition> Listed;
  for (const Definition &Def : Definitions.getAll())
    if (Def.isDefaultVersion() && !Def.Signature.Outputs.empty())
      Listed.push_back(
          {Def.Signature, Functions.lookup(Def.Symbol), Def.Source->Loc});
  return Listed;
}

/// A variable holds one value, so a node with several outputs is left out.
static std::vector<ImportedNode> listNodes(const Graph &Document) {
  std::vector<ImportedNode> Listed;
  for (const Member &Node : Document.Members)
    if (Node.Role == Member::Node && Node.Results.size() == 1)
      Listed.push_back(
          {Node.Source->getName(), Node.Results[0].Built, Node.Source->Loc});
  return Listed;
}

std::optional<ImportedDocument>
slx::importMaterialX(SourceFile File, Module &M, Builder *Into,
                     const SourceOptions &Options) {
  Context &Ctx = M.getContext();
  unsigned Errors = Ctx.Diags.getErrorCount();
  Element Host = describeModule(M);
  llvm::BumpPtrAllocator Tree;
  std::optional<Element> Root =
      loadDocument(Ctx, File, Tree, Options, &Host,
                   Into ? Contents::All : Contents::Definitions);
  if (!Root || (Options.NeedsValues && !simplifyDocument(Ctx, *Root)))
    return std::nullopt;
  DefinitionTable Definitions(Ctx, *Root, NodeLibrary::forModule(M),
                              Options.NeedsValues);
  ImportedDocument Imported;
  if (Into) {
    Builder Entry = *Into;
    if (auto Document =
            addContents(M, Entry, *Root, Definitions, Purpose::Import))
      Imported.Nodes = listNodes(*Document);
    exportInstantiatedFunctions(M, Entry.getRegion());
  }
  if (Ctx.Diags.getErrorCount() != Errors)
    return std::nullopt;
  Imported.Definitions = listDefinitions(M, Definitions);
  return Imported;
}
