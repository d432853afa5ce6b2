// Chooses the category, the element names and the port names of each function.

#include "Definitions.h"
#include "slx/NodeLibrary/Spelling.h"

using namespace slx;

Interface slx::nameInterface(Context &Ctx, const Operation &Graph) {
  Region &Body = Graph.getRegion();
  Interface Ports{Graph.getTexts(attr::Inputs), Graph.getTexts(attr::Outputs)};
  Ports.Inputs.resize(Body.getArguments().size());
  Ports.Outputs.resize(Body.getYield().getNumOperands());

  NameTable Table;
  SmallVector<std::pair<StringRef *, StringRef>> Unsettled;
  for (auto [Name, Argument] : llvm::zip(Ports.Inputs, Body.getArguments()))
    if (Name.empty() || !Table.reserve(Name))
      Unsettled.push_back(
          {&Name, Argument->getName().empty() ? "in" : Argument->getName()});
  for (StringRef &Name : Ports.Outputs)
    if (Name.empty() || !Table.reserve(Name))
      Unsettled.push_back({&Name, Name.empty() ? "out" : Name});
  for (auto [Name, Hint] : Unsettled)
    *Name = Ctx.save(Table.claim(Hint));
  return Ports;
}

static StringRef chooseCategory(Context &Ctx, const Operation &Function) {
  StringRef Category = Function.getText(attr::Category);
  if (Category.empty())
    Category = Ctx.save(NameTable().claim(Function.getName()));
  return isStructuralTag(Category) ? Ctx.save(Category + "_node") : Category;
}

/// The part of the element names after `ND_` and `NG_`.
static std::string getStem(const Definition &Def) {
  Operation &Yield = Def.Function->getRegion().getYield();
  if (!Def.IsOverloaded || Yield.getNumOperands() != 1)
    return Def.Category.str();
  const Type *Result = Yield.getOperand(0)->getType();
  return (Def.Category + "_" + getMaterialXName(Result)).str();
}

Definitions slx::nameDefinitions(Module &M, Scope &TopLevel) {
  Context &Ctx = M.getContext();
  Definitions All;
  DenseMap<StringRef, unsigned> Overloads;
  for (Operation &Function : M.getBody()) {
    if (Function.get(attr::Entry))
      continue;
    Definition &Def = All[Function.getName()];
    Def.Function = &Function;
    Def.Category = chooseCategory(Ctx, Function);
    Def.NodeDefName = Function.getText(attr::NodeDef);
    Def.Ports = nameInterface(Ctx, Function);
    ++Overloads[Def.Category];
    // attr::Xml describes the first element that is written for the function.
    if (StringRef Exact = getExactName(Function); !Exact.empty()) {
      TopLevel.reserve(Function, Exact);
      (Def.NodeDefName.empty() ? Def.NodeDefName : Def.GraphName) = Exact;
    }
  }
  for (auto &[Symbol, Def] : All) {
    Def.IsOverloaded = Overloads[Def.Category] > 1 ||
                       !NodeLibrary::forModule(M).lookup(Def.Category).empty();
    if (Def.NodeDefName.empty())
      Def.NodeDefName = TopLevel.getTable().claim("ND_" + getStem(Def));
    if (Def.GraphName.empty())
      Def.GraphName = TopLevel.getTable().claim("NG_" + getStem(Def));
  }
  return All;
}
