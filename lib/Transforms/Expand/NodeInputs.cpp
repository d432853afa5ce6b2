#include "NodeInputs.h"
#include "slx/NodeLibrary/Spelling.h"

using namespace slx;
using namespace slx::expand;

const Constant *expand::getPortAttributes(const Operation &Op, StringRef Name) {
  return lookupItem(Op.get(attr::Ports), Name);
}

const NodeDef *expand::findDefinition(const Module &M, const Operation &Op) {
  return NodeLibrary::forModule(M).match(Op.getName(), Op.getResultTypes(),
                                         Op.getTexts(attr::Inputs),
                                         Op.getOperands());
}

Value *expand::readGeometry(Builder &B, StringRef Name, const Type *Ty) {
  static constexpr std::pair<StringRef, StringRef> Streams[] = {
      {"P", "position"},
      {"N", "normal"},
      {"T", "tangent"},
      {"B", "bitangent"},
      {"V", "viewdirection"}};
  Context &Ctx = B.getContext();
  if (Name == "UV0" && Ty->isVectorLike())
    return B.convert(B.node("texcoord", Type::getVector(2), {}, {}), Ty);
  for (auto [Letter, Category] : Streams)
    if (StringRef Space = Name; Space.consume_front(Letter) &&
                                (Space == "object" || Space == "world") &&
                                Ty->isVectorLike())
      return B.convert(
          B.node(Category, Type::getVector(3), {"space"}, Ctx.getText(Space)),
          Ty);
  Ctx.Diags.error(B.getLoc(), "there is no implementation of the default "
                              "geometry '" +
                                  Name + "'; connect that input");
  return Ctx.getZero(Ty);
}

void expand::checkConnection(Builder &B, StringRef Name,
                             const Constant *Attributes) {
  for (StringRef Key : {"nodename", "nodegraph", "interfacename"})
    if (StringRef Source = lookupText(Attributes, Key); !Source.empty())
      return B.getContext().Diags.error(B.getLoc(),
                                        "cannot follow the connection from '" +
                                            Source + "' to '" + Name + "'");
}

Value *expand::findOperand(const Operation &Node, StringRef Name) {
  SmallVector<StringRef, 8> Names = Node.getTexts(attr::Inputs);
  size_t Index = llvm::find(Names, Name) - Names.begin();
  return Index == Names.size() || isNull(Node.getOperand(Index))
             ? nullptr
             : Node.getOperand(Index);
}

Value *expand::getInput(Builder &B, const Operation &Node, const Port &Input) {
  if (Value *Given = findOperand(Node, Input.Name))
    return Given;
  checkConnection(B, Input.Name, getPortAttributes(Node, Input.Name));
  Context &Ctx = B.getContext();
  const Type *Ty = Ctx.getType(Input.TypeName);
  if (Input.Geometry)
    return readGeometry(B, Input.Geometry, Ty);
  // The library's own defaults are in the working space and the usual units.
  Constant *Default = Input.Default && !Ty->isOpaque()
                          ? parseMaterialXValue(Ctx, Ty, Input.Default)
                          : nullptr;
  return Default ? Default : Ctx.getZero(Ty);
}
