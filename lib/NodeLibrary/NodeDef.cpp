#include "slx/NodeLibrary/NodeDef.h"
#include "slx/NodeLibrary/Spelling.h"

using namespace slx;

Constant *Port::getDefault(Context &Ctx) const {
  const Type *Ty = Ctx.getType(TypeName);
  if (!Default || Ty->isOpaque() || (Flags & (Geometric | Qualified)))
    return nullptr;
  return parseMaterialXValue(Ctx, Ty, Default);
}

const Port *NodeDef::findInput(StringRef Name) const {
  for (const Port &Input : Inputs)
    if (Input.Name == Name)
      return &Input;
  return nullptr;
}

bool NodeDef::accepts(ArrayRef<const Type *> Results, ArrayRef<StringRef> Names,
                      ArrayRef<Value *> Values) const {
  // A node with several outputs has the type "multioutput", whatever they are.
  if (Results.size() != Outputs.size() ||
      (Results.size() == 1 && !Outputs[0].takes(Results[0])))
    return false;
  for (auto [Name, V] : llvm::zip_equal(Names, Values)) {
    const Port *Input = findInput(Name);
    if (!Input || !Input->takes(V->getType()))
      return false;
  }
  return true;
}
