#include "CopiedElements.h"
#include "Attributes.h"
#include "slx/IR/Builder.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include <pugixml.hpp>

using namespace slx;
using namespace slx::decompiler;

static std::vector<CopiedElement>
readChildren(Context &Ctx, pugi::xml_node Parent, unsigned Levels) {
  std::vector<CopiedElement> Children;
  for (pugi::xml_node Child : Parent.children()) {
    if (!Levels || Child.type() != pugi::node_element)
      continue;
    SmallVector<Entry> Entries;
    for (pugi::xml_attribute A : Child.attributes())
      Entries.push_back({Ctx.save(A.name()), Ctx.getText(A.value())});
    Children.push_back({Ctx.save(Child.name()), Ctx.getDictionary(Entries),
                        readChildren(Ctx, Child, Levels - 1)});
  }
  return Children;
}

std::vector<CopiedElement> decompiler::readCopied(Context &Ctx,
                                                  const Operation &Op) {
  StringRef Text = Op.getText(attr::Verbatim);
  if (Text.empty())
    return {};
  pugi::xml_document Document;
  Document.load_buffer(Text.data(), Text.size());
  return readChildren(Ctx, Document, 2);
}

Constant *decompiler::readValue(Context &Ctx, const Type *Ty,
                                const Constant *Attributes) {
  const Constant *Written = lookupItem(Attributes, "value");
  if (!Written)
    return nullptr;
  if (Constant *Exact = parseMaterialXValue(Ctx, Ty, Written->getText()))
    return Exact;
  SmallVector<StringRef, 16> Lanes;
  llvm::SplitString(Written->getText(), Lanes, ", ");
  for (StringRef &Lane : Lanes)
    while (!Lane.empty() && llvm::isAlpha(Lane.back()))
      Lane = Lane.drop_back();
  return parseMaterialXValue(Ctx, Ty, llvm::join(Lanes, ","));
}

/// Whether \p Op is a copied element that starts with \p Start.
static bool isCopied(const Operation &Op, StringRef Start) {
  return Op.is(Opcode::NodeElement) &&
         Op.getText(attr::Verbatim).starts_with(Start);
}

DenseMap<StringRef, const Operation *>
decompiler::findNodeDefs(const Module &M) {
  DenseMap<StringRef, const Operation *> NodeDefs;
  if (const Operation *Entry = M.getEntry())
    for (const Operation &Op : Entry->getRegion())
      if (isCopied(Op, "<nodedef "))
        NodeDefs.try_emplace(Op.getName(), &Op);
  return NodeDefs;
}

namespace {
/// The tokens of one element, and of those around it.
struct Tokens {
  explicit Tokens(const Tokens *Outer) : Outer(Outer) {}

  const Tokens *Outer;
  DenseMap<StringRef, StringRef> Values;

  void add(ArrayRef<CopiedElement> Elements) {
    for (const CopiedElement &E : Elements)
      if (const Constant *Text = lookupItem(E.Attributes, "value");
          Text && E.Tag == "token")
        Values.try_emplace(lookupText(E.Attributes, "name"), Text->getText());
  }

  void add(Context &Ctx, Region &Body) {
    for (const Operation &Op : Body)
      if (isCopied(Op, "<token "))
        add(readCopied(Ctx, Op));
  }

  std::optional<StringRef> find(StringRef Name) const {
    if (auto Found = Values.find(Name); Found != Values.end())
      return Found->second;
    return Outer ? Outer->find(Name) : std::nullopt;
  }

  /// \p File with each `[name]` of a token replaced.
  std::string substitute(StringRef File) const {
    std::string Result;
    for (size_t Close; (Close = File.find(']')) != StringRef::npos;
         File = File.drop_front(Close + 1)) {
      auto [Before, Name] = File.take_front(Close).rsplit('[');
      std::optional<StringRef> Text = Name.empty() ? std::nullopt : find(Name);
      Result +=
          Text ? (Before + *Text).str() : File.take_front(Close + 1).str();
    }
    return Result.append(File);
  }
};
} // namespace

static void substituteIn(Context &Ctx, Region &Body, const Tokens &Visible) {
  for (Operation &Op : Body) {
    Tokens Own(&Visible);
    if (Op.is(Opcode::Node))
      Own.add(readCopied(Ctx, Op));
    if (Op.is(Opcode::NodeGraph)) {
      Own.add(Ctx, Op.getRegion());
      substituteIn(Ctx, Op.getRegion(), Own);
    }
    for (unsigned Index = 0; Index != Op.getNumOperands(); ++Index)
      if (const auto *File = dyn_cast<Constant>(Op.getOperand(Index));
          File && File->getType() == Type::getFilename() && !File->isNull())
        Op.setOperand(Index, Ctx.getText(Own.substitute(File->getText()),
                                         File->getType()));
  }
}

void decompiler::substituteTokens(Module &M) {
  Context &Ctx = M.getContext();
  DenseMap<StringRef, const Operation *> NodeDefs = findNodeDefs(M);
  Tokens OfDocument(nullptr);
  if (const Operation *Entry = M.getEntry())
    OfDocument.add(Ctx, Entry->getRegion());
  for (Operation &Function : M.getBody()) {
    Tokens Own(&OfDocument);
    Own.add(Ctx, Function.getRegion());
    if (const Operation *Def = NodeDefs.lookup(Function.getText(attr::NodeDef)))
      for (const CopiedElement &E : readCopied(Ctx, *Def))
        Own.add(E.Children);
    substituteIn(Ctx, Function.getRegion(), Own);
  }
}

/// Builds a node for the `<input>` with \p Attributes, if it has a value.
static bool buildInput(Builder B, Constant *Attributes) {
  Context &Ctx = B.getContext();
  const Type *Ty = getMaterialXType(Ctx, lookupText(Attributes, "type"));
  Constant *Given = readValue(Ctx, Ty, Attributes);
  if (!Given || Ty->isOpaque() || Ty->isVoid())
    return false;
  Value *Result = B.node("constant", Ty, {"value"}, Given);
  Result->setName(lookupText(Attributes, "name"));
  Operation &Node = *Result->getDefiningOp();
  Node.set(Ctx, attr::Xml,
           Ctx.getDictionary({{"name", lookupItem(Attributes, "name")}}));
  Node.set(Ctx, attr::Ports, Ctx.getDictionary({{"value", Attributes}}));
  return true;
}

void decompiler::readDocumentInputs(Module &M) {
  const Operation *Entry = M.getEntry();
  if (!Entry)
    return;
  Context &Ctx = M.getContext();
  for (Operation &Op : llvm::make_early_inc_range(Entry->getRegion())) {
    if (!isCopied(Op, "<input "))
      continue;

    std::vector<CopiedElement> Read = readCopied(Ctx, Op);
    if (!Read.empty() && buildInput(Builder(Ctx, Op), Read[0].Attributes))
      Op.erase();
  }
}

void decompiler::reportLeftOut(DiagnosticEngine &Diags, SourceRange Loc,
                               StringRef Tag, StringRef Name) {
  Diags.warning(Loc, "ShadingLanguageX cannot express the " + Tag +
                         (Name.empty() ? " here" : " '" + Name.str() + "'") +
                         (Tag == "token" ? "; file names get its present value"
                                         : "; it is left out"));
}
