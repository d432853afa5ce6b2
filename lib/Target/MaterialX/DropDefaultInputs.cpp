// Unsets each input of a node that holds the default of its definition.

#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Target/MaterialX/Passes.h"

using namespace slx;

/// A default colour is in the library's colour space rather than the
/// document's, so only black is sure to mean the same.
static bool holdsDefault(const Port &Input, Value *V, Context &Ctx) {
  return isa<Constant>(V) && V == Input.getDefault(Ctx) &&
         (!V->getType()->isColor() || isConstant(V, 0));
}

static unsigned dropDefaults(Operation &Node, const NodeLibrary &Library,
                             Context &Ctx) {
  if (llvm::none_of(Node.getOperands(), llvm::IsaPred<Constant>))
    return 0;
  // A shader's inputs are what an artist goes on to edit, so they stay.
  const NodeDef *Def = Library.match(Node);
  if (!Def || Node.isPinned() || isShaderType(Node.getType()))
    return 0;

  SmallVector<StringRef, 8> Names = Node.getTexts(attr::Inputs);
  SmallVector<Value *, 4> Values = Node.getOperands();
  unsigned Dropped = 0;
  for (size_t Index = Names.size(); Index--;) {
    if (!holdsDefault(*Def->findInput(Names[Index]), Values[Index], Ctx))
      continue;
    SmallVector<StringRef, 8> OtherNames = Names;
    SmallVector<Value *, 4> OtherValues = Values;
    OtherNames.erase(OtherNames.begin() + Index);
    OtherValues.erase(OtherValues.begin() + Index);
    // The input's type may be what tells this overload from another.
    if (Library.match(Def->Category, Node.getResultTypes(), OtherNames,
                      OtherValues) != Def)
      continue;
    Node.setOperand(Index, Ctx.getNull(Values[Index]->getType()));
    Names = OtherNames;
    Values = OtherValues;
    ++Dropped;
  }
  return Dropped;
}

void slx::dropDefaultInputs(PassContext &P) {
  const NodeLibrary &Library = NodeLibrary::forModule(P.M);
  uint64_t Dropped = 0;
  P.M.getBody().walk(
      [&](Operation &Op) { Dropped += dropDefaults(Op, Library, P.Ctx); });
  P.count("inputs dropped", Dropped);
}
