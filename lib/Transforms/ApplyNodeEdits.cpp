// Resolves `node.set`, `node.get` and `node.annotate`. An edit changes the node
// itself, so everything that holds the node sees it, earlier or later. A node
// may thus come to use a later value, and the region is put in order again.

#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Support/Spelling.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/MapVector.h"

using namespace slx;

namespace {
class Editor {
public:
  explicit Editor(PassContext &P)
      : Ctx(P.Ctx), Library(NodeLibrary::forModule(P.M)) {}
  void editRegion(Region &Body);

  uint64_t Applied = 0;

private:
  Operation *getTarget(Operation &Edit, const Type *Ty);
  void resolveGet(Operation &Get);
  void annotate(Operation &Annotation);
  void rebuild(Operation &Node, ArrayRef<Operation *> Sets);
  void restoreOrder(Region &Body);

  Context &Ctx;
  const NodeLibrary &Library;
  /// The `node.set` operations so far, by node.
  llvm::MapVector<Operation *, SmallVector<Operation *, 4>> Pending;
};
} // namespace

/// The node whose input \p Edit names, which must take a \p Ty.
Operation *Editor::getTarget(Operation &Edit, const Type *Ty) {
  StringRef Name = Edit.getName();
  Operation *Node = Edit.getOperand(0)->getDefiningOp();
  if (!Node || !Node->is(Opcode::Node) ||
      Node->getParent() != Edit.getParent()) {
    Ctx.Diags.error(
        Edit.getLoc(),
        "cannot reach the input '" + Name +
            "': this value is not one node that is known at compile time");
    return nullptr;
  }
  const NodeDef *Def = Library.match(*Node);
  if (!Def)
    return Node;
  // An overload that the node's other inputs allow will do.
  for (const NodeDef &Other : Library.lookup(Def->Category))
    if (const Port *Input = Other.findInput(Name);
        Input && Input->takes(Ty) &&
        Other.accepts(Node->getResultTypes(), Node->getTexts(attr::Inputs),
                      Node->getOperands()))
      return Node;

  if (const Port *Input = Def->findInput(Name)) {
    Ctx.Diags.error(Edit.getLoc(), "the input '" + Name + "' of '" +
                                       Def->Category + "' has type '" +
                                       Input->TypeName + "', not '" +
                                       Ty->getName() + "'");
    return nullptr;
  }
  SpellingCorrector Corrector(Name);
  for (const Port &Input : Def->Inputs)
    Corrector.add(Input.Name);
  Ctx.Diags.error(Edit.getLoc(), "'" + Def->Category + "' has no input '" +
                                     Name + "'" + Corrector.getHint());
  return nullptr;
}

void Editor::resolveGet(Operation &Get) {
  Operation *Node = getTarget(Get, Get.getType());
  if (!Node)
    return;
  StringRef Name = Get.getName();
  Value *Current = nullptr;
  for (auto [Label, Operand] :
       llvm::zip(Node->getTexts(attr::Inputs), Node->getOperands()))
    if (Label == Name)
      Current = Operand;
  if (auto *Sets = Pending.find(Node); Sets != Pending.end())
    for (Operation *Set : Sets->second)
      if (Set->getName() == Name)
        Current = Set->getOperand(1);

  const NodeDef *Def = Library.match(*Node);
  if (const Port *Input = Def ? Def->findInput(Name) : nullptr;
      Input && (!Current || isNull(Current)))
    Current = Input->getDefault(Ctx);
  if (Current && Current->getType() == Get.getType())
    return Get.replaceWith(Current);
  Ctx.Diags.error(Get.getLoc(), "the input '" + Name + "' has no '" +
                                    Get.getType()->getName() +
                                    "' value to read");
}

/// \p Old with the entries of \p New, through nested dictionaries.
static Constant *merge(Context &Ctx, Constant *Old, Constant *New) {
  if (!Old || !New || New->getForm() != Constant::Dictionary)
    return New ? New : Old;
  for (const Entry &E : New->getEntries())
    Old = Ctx.withEntry(Old, E.Key, merge(Ctx, Old->lookup(E.Key), E.Item));
  return Old;
}

void Editor::annotate(Operation &Annotation) {
  Value *V = Annotation.getOperand(0);
  if (!V->getDefiningOp() || !V->getDefiningOp()->getRegions().empty()) {
    Builder B(Ctx, Annotation);
    V = wrapInNode(B, V);
  }
  Operation &Target = *V->getDefiningOp();
  Target.setAttributes(
      merge(Ctx, Target.getAttributes(), Annotation.getAttributes()));
  Annotation.replaceWith(V);
}

void Editor::rebuild(Operation &Node, ArrayRef<Operation *> Sets) {
  SmallVector<StringRef, 8> Names = Node.getTexts(attr::Inputs);
  SmallVector<Value *, 4> Operands = Node.getOperands();
  for (Operation *Set : Sets) {
    size_t Index = llvm::find(Names, Set->getName()) - Names.begin();
    if (Index == Names.size()) {
      Names.push_back(Set->getName());
      Operands.emplace_back();
    }
    Operands[Index] = Set->getOperand(1);

    Set->erase();
  }
  Operation *Edited = Builder(Ctx, Node).create(
      Opcode::Node, Operands, Node.getResultTypes(),
      Ctx.withEntry(Node.getAttributes(), attr::Inputs,
                    Ctx.getTextList(Names)));
  Node.replaceWith(Edited->getResultValues());
}

/// Moves each operation after those that it uses, by a depth-first search.
void Editor::restoreOrder(Region &Body) {
  Operation &End = Body.getYield();
  DenseMap<Operation *, bool> IsPlaced;
  SmallVector<std::pair<Operation *, unsigned>> Stack;
  for (Operation *Root : llvm::to_vector(llvm::make_pointer_range(Body))) {
    if (Root != &End && IsPlaced.try_emplace(Root, false).second)
      Stack.emplace_back(Root, 0);
    while (!Stack.empty()) {
      auto &[Op, Next] = Stack.back();
      if (Next == Op->getNumOperands()) {
        IsPlaced[Op] = true;
        Op->moveBefore(End);
        Stack.pop_back();
        continue;
      }
      Operation *Source = Op->getOperand(Next++)->getDefiningOp();
      if (!Source || Source->getParent() != &Body)
        continue;
      if (auto [State, IsNew] = IsPlaced.try_emplace(Source, false); IsNew)
        Stack.emplace_back(Source, 0);
      else if (!State->second)
        return Ctx.Diags.error(Source->getLoc(),
                               "an input of this node is set to a value that "
                               "depends on the node itself");
    }
  }
}

void Editor::editRegion(Region &Body) {
  for (Operation &Op : Body)
    for (Region *Nested : Op.getRegions())
      editRegion(*Nested);

  for (Operation &Op : llvm::make_early_inc_range(Body)) {
    if (Op.is(Opcode::NodeAnnotate))
      annotate(Op);
    else if (Op.is(Opcode::NodeGet))
      resolveGet(Op);
    else if (!Op.is(Opcode::NodeSet))
      continue;
    else if (Operation *Node = getTarget(Op, Op.getOperand(1)->getType()))
      Pending[Node].push_back(&Op);
    ++Applied;
  }
  if (Pending.empty() || Ctx.Diags.hasErrors())
    return;
  for (auto &[Node, Sets] : Pending.takeVector())
    rebuild(*Node, Sets);
  restoreOrder(Body);
}

void slx::applyNodeEdits(PassContext &P) {
  Editor Edits(P);
  Edits.editRegion(P.M.getBody());
  P.count("edits applied", Edits.Applied);
}
