#include "Simplify.h"
#include "Document.h"
#include "Vocabulary.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::mtlx;

namespace {
/// The elements around the one at hand, from the document inwards.
using Scopes = SmallVector<const Element *, 4>;
} // namespace

/// Replaces each `[name]` in a file name by the nearest token of that name.
static void substituteTokens(Context &Ctx, Element &Port,
                             const Scopes &Around) {
  std::string Text;
  StringRef Rest = Port.get("value");
  for (size_t Open; (Open = Rest.find('[')) != StringRef::npos;) {
    StringRef Name = Rest.drop_front(Open + 1).split(']').first;
    const Element *Nearest = nullptr;
    for (const Element *Scope : Around)
      for (const Element &Token : Scope->children("token"))
        Nearest = Token.getName() == Name ? &Token : Nearest;
    Text += Rest.take_front(Open + !Nearest);
    Text += Nearest ? Nearest->get("value") : "";
    Rest = Rest.substr(Open + 1 + (Nearest ? Name.size() + 1 : 0));
  }
  if (!Text.empty())
    Port.set(Ctx, "value", Text + Rest);
}

static void trimNumbers(Context &Ctx, Element &Port) {
  SmallVector<StringRef, 16> Lanes;
  llvm::SplitString(Port.get("value"), Lanes, ", ");
  StringRef Digits =
      Port.get("type") == "integer" ? "-0123456789" : "+-.0123456789eE";
  for (StringRef &Lane : Lanes)
    Lane = Lane.take_front(Lane.find_first_not_of(Digits));
  Port.set(Ctx, "value", llvm::join(Lanes, ", "));
}

/// Puts the namespace into the names that it applies to.
static void dissolveNamespace(Context &Ctx, Element &E, bool IsTopLevel) {
  StringRef Namespace = E.get("namespace");
  if (Namespace.empty())
    return;
  for (StringRef Key : {"name", "node", "nodedef"})
    if (IsTopLevel && E.has(Key) && !isNode(E))
      E.set(Ctx, Key, qualify(Ctx, Namespace, E.get(Key)));
  if (!IsTopLevel || !isNode(E))
    E.set(Ctx, "namespace", "");
}

/// An input of the document is a node that passes its value on.
static void replaceByNode(Context &Ctx, Element &Input) {
  Element Port = Input;
  Port.Attributes = Ctx.copy(ArrayRef<Attribute>(Input.Attributes));
  Port.set(Ctx, "name", "in");
  Element Node{"dot", "", false, Input.Loc, {}, Ctx.copy(ArrayRef(Port))};
  for (StringRef Key : {"name", "type"})
    Node.set(Ctx, Key, Input.get(Key));
  Input = Node;
}

/// The IR picks an overload by its inputs, so a node that names its definition
/// gets all of them, without values.
static void spellOutInputs(Context &Ctx, Element &Node,
                           const NodeLibrary &Library) {
  for (const NodeDef &Def : Library.lookup(Node.Tag)) {
    if (Def.Name != Node.get("nodedef"))
      continue;
    SmallVector<Element> Children(Node.Children.begin(), Node.Children.end());
    for (const Port &Input : Def.Inputs) {
      if (llvm::any_of(Node.Children, [&](const Element &Given) {
            return Given.getName() == Input.Name;
          }))
        continue;
      Element &Added =
          Children.emplace_back(Element{"input", "", false, Node.Loc, {}, {}});
      Added.set(Ctx, "name", Input.Name);
      Added.set(Ctx, "type", getMaterialXName(Ctx.getType(Input.TypeName)));
    }
    Node.Children = Ctx.copy<Element>(Children);
  }
}

static void simplify(Context &Ctx, Element &E, Scopes &Around) {
  dissolveNamespace(Ctx, E, Around.size() == 1);
  if (E.get("type") == "filename")
    substituteTokens(Ctx, E, Around);
  else if (hasLooseValue(Ctx, E))
    trimNumbers(Ctx, E);
  if (Around.size() == 2 && E.has("interfacename")) {
    E.set(Ctx, "nodename", E.get("interfacename"));
    E.set(Ctx, "interfacename", "");
  }
  if (E.has("nodedef"))
    spellOutInputs(Ctx, E, *findLibrary(*Around[0]));
  Around.push_back(&E);
  for (Element &Child : E.Children)
    simplify(Ctx, Child, Around);
  Around.pop_back();
  if (Around.size() == 1 && E.Tag == "input")
    replaceByNode(Ctx, E);
}

bool mtlx::simplifyDocument(Context &Ctx, Element &Root) {
  if (!findLibrary(Root)) {
    Ctx.Diags.error(Root.find("version")->Loc,
                    "only MaterialX 1.38 and 1.39 can be evaluated; save the "
                    "document again with a newer MaterialX");
    return false;
  }
  Scopes Around{&Root};
  DenseMap<StringRef, Element *> Graphs;
  for (Element &E : Root.Children) {
    simplify(Ctx, E, Around);
    if (E.Tag == "nodegraph")
      Graphs.try_emplace(E.getName(), &E);
  }
  for (Element &E : Root.Children)
    if (Element *Graph = Graphs.lookup(E.get("nodegraph"));
        Graph && E.Tag == "implementation" && !Graph->has("nodedef")) {
      Graph->set(Ctx, "nodedef", E.get("nodedef"));
      E.set(Ctx, "nodegraph", "");
    }
  return true;
}
