// The functions that need no declaration: the nodes of the library, and the
// forms that the editions add to them. Each is made when its name is first
// used.

#include "Symbols.h"
#include "slx/NodeLibrary/CoreNodes.h"

using namespace slx;
using namespace slx::mxsl;

Function SymbolTable::describeNode(const NodeDef &Def) const {
  Function Node{{Def.Category, {}}, Type::getVoid()};
  Node.IsNode = true;
  if (Def.Outputs.size() == 1)
    Node.Result = Ctx.getType(Def.Outputs[0].TypeName);
  else
    for (const Port &Output : Def.Outputs)
      Node.Parameters.push_back(
          {Output.Name, Ctx.getType(Output.TypeName), true, true});
  for (const Port &Input : Def.Inputs)
    Node.Parameters.push_back(
        {Input.Name, Ctx.getType(Input.TypeName), false, true});
  return Node;
}

SmallVector<Function, 2> SymbolTable::getForms(Function Node) const {
  SmallVector<Function, 2> Forms{std::move(Node)};
  if (!Forms[0].Result->isVoid() || Standard == SLXOptions::Classic)
    return Forms;
  Function Packed = Forms[0];
  SmallVector<FieldInfo> Outputs;
  for (const Formal &P : Packed.Parameters)
    if (P.IsOut)
      Outputs.push_back({P.Label, P.Ty});
  llvm::erase_if(Packed.Parameters, [](const Formal &P) { return P.IsOut; });
  Packed.Result = getStruct(Ctx, Outputs);
  if (Standard == SLXOptions::Next)
    Forms.clear();
  Forms.push_back(std::move(Packed));
  return Forms;
}

static Function makeForm(StringRef Callee, const Type *Result, Opcode Code,
                         ArrayRef<Formal> Parameters) {
  Function Form{{Callee, {}}, Result, SmallVector<Formal, 4>(Parameters)};
  Form.Combines = Code;
  return Form;
}

/// A float on the left, and more than two values for `min` and `max`.
static void addArithmetic(StringRef Callee, const Type *Ty, bool IsClassic,
                          SmallVectorImpl<Function> &Into) {
  using enum Opcode;
  for (Opcode Code : {Add, Sub, Mul, Div, Mod, Pow, Min, Max}) {
    if (getCategory(Code) != Callee)
      continue;
    if (Ty->isVectorLike())
      Into.push_back(
          makeForm(Callee, Ty, Code, {{"in1", Type::getFloat()}, {"in2", Ty}}));
    const Formal All[] = {
        {"in1", Ty}, {"in2", Ty}, {"in3", Ty}, {"in4", Ty}, {"in5", Ty}};
    size_t Most = !IsClassic ? std::size(All) : Ty->isFloat() ? 3 : 2;
    for (size_t Count = 3; (Code == Min || Code == Max) && Count <= Most;
         ++Count) {
      Into.push_back(makeForm(Callee, Ty, Code, ArrayRef(All, Count)));
      Into.back().Template = Ty;
    }
  }
}

/// `separate` and `combine`, which take any number of components.
static void addComponentForms(Context &Ctx, StringRef Callee, const Type *Ty,
                              SmallVectorImpl<Function> &Into) {
  if (Callee != "separate" && Callee != "combine")
    return;
  static constexpr StringRef Outputs[2][4] = {{"outx", "outy", "outz", "outw"},
                                              {"outr", "outg", "outb", "outa"}};
  SmallVector<FieldInfo, 4> Fields;
  SmallVector<Formal, 4> Components;
  for (StringRef Output : ArrayRef(Outputs[Ty->isColor()], Ty->getLanes())) {
    Fields.push_back({Output, Type::getFloat()});
    Components.push_back({Output.take_back(), Type::getFloat()});
  }
  Into.push_back(Callee == "combine"
                     ? makeForm(Callee, Ty, Opcode::Construct, Components)
                     : makeForm(Callee, getStruct(Ctx, Fields), Opcode::Extract,
                                Formal{"in", Ty}));
}

void SymbolTable::addLibraryOverloads(StringRef Category,
                                      SmallVectorImpl<Function *> &Into) {
  SmallVector<Function, 0> Found;
  for (const NodeDef &Def : Library.lookup(Category))
    Found.append(getForms(describeNode(Def)));
  bool IsClassic = Standard == SLXOptions::Classic;
  for (const Type &Ty : Type::getBuiltins()) {
    if (Ty.isFloatLike())
      addArithmetic(Category, &Ty, IsClassic, Found);
    if (Ty.isFloatLike() && !IsClassic)
      addComponentForms(Ctx, Category, &Ty, Found);
  }
  for (Function &Overload : Found)
    Into.push_back(&AllFunctions.emplace_back(std::move(Overload)));
}
