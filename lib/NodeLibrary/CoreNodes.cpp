#include "slx/NodeLibrary/CoreNodes.h"

using namespace slx;

using Values = SmallVector<Value *, 4>;

static constexpr std::pair<Opcode, llvm::StringLiteral> Categories[] = {
    {Opcode::Add, "add"},
    {Opcode::Sub, "subtract"},
    {Opcode::Mul, "multiply"},
    {Opcode::Div, "divide"},
    {Opcode::Mod, "modulo"},
    {Opcode::Pow, "power"},
    {Opcode::Min, "min"},
    {Opcode::Max, "max"},
    {Opcode::Abs, "absval"},
    {Opcode::Sign, "sign"},
    {Opcode::Floor, "floor"},
    {Opcode::Ceil, "ceil"},
    {Opcode::Round, "round"},
    {Opcode::Fract, "fract"},
    {Opcode::Sqrt, "sqrt"},
    {Opcode::Exp, "exp"},
    {Opcode::Log, "ln"},
    {Opcode::Sin, "sin"},
    {Opcode::Cos, "cos"},
    {Opcode::Tan, "tan"},
    {Opcode::Asin, "asin"},
    {Opcode::Acos, "acos"},
    {Opcode::Atan2, "atan2"},
    {Opcode::Clamp, "clamp"},
    {Opcode::Mix, "mix"},
    {Opcode::Smoothstep, "smoothstep"},
    {Opcode::Remap, "remap"},
    {Opcode::Dot, "dotproduct"},
    {Opcode::Length, "magnitude"},
    {Opcode::Distance, "distance"},
    {Opcode::Cross, "crossproduct"},
    {Opcode::Normalize, "normalize"},
    {Opcode::Eq, "ifequal"},
    {Opcode::Gt, "ifgreater"},
    {Opcode::Ge, "ifgreatereq"},
    {Opcode::And, "and"},
    {Opcode::Or, "or"},
    {Opcode::Xor, "xor"},
    {Opcode::Not, "not"},
    {Opcode::Choose, "switch"},
    {Opcode::Convert, "convert"},
    {Opcode::Extract, "extract"}};

StringRef slx::getCategory(Opcode Code) {
  for (auto [Known, Category] : Categories)
    if (Known == Code)
      return Category;
  return {};
}

static std::optional<Opcode> getOpcode(StringRef Category) {
  if (Category.starts_with("combine"))
    return Opcode::Construct;
  for (auto [Code, Known] : Categories)
    if (Known == Category)
      return Code;
  return std::nullopt;
}

bool slx::isShaderType(const Type *Ty) {
  return Ty->isOpaque() &&
         llvm::is_contained({"material", "surfaceshader", "displacementshader",
                             "volumeshader", "lightshader"},
                            Ty->getName());
}

/// The value of every input of \p Def in order, or nothing if one is unknown.
static Values getInputs(Context &Ctx, const NodeDef &Def,
                        ArrayRef<StringRef> Names, ArrayRef<Value *> Operands) {
  Values Inputs;
  for (const Port &Input : Def.Inputs) {
    size_t Index = llvm::find(Names, Input.Name) - Names.begin();
    bool IsSet = Index < Names.size() && !isNull(Operands[Index]);
    if (!Inputs.emplace_back(IsSet ? Operands[Index] : Input.getDefault(Ctx)))
      return {};
  }
  return Inputs;
}

static Value *raiseOperation(Builder &B, Opcode Code, Values In,
                             const Type *Ty) {
  if (Code == Opcode::Mix)
    std::swap(In[0], In[1]);
  if (Code == Opcode::Choose) {
    std::rotate(In.begin(), In.end() - 1, In.end());
    while (In.size() > 2 && isConstant(In.back(), 0))
      In.pop_back();
  }
  if (In.size() == 4 && Code != Opcode::Choose && Code != Opcode::Construct)
    return B.make(Opcode::Select, {B.make(Code, {In[0], In[1]}), In[2], In[3]});

  const Type *Natural = inferType(Code, In, Ty);
  // Only floor, ceil and round have a float operand and an int result.
  if (Natural != Ty && !(Natural && Natural->isFloat() && Ty->isInt()))
    return nullptr;
  return B.convert(B.make(Code, In, Ty), Ty);
}

Values slx::raiseNode(Builder &B, const NodeLibrary &Library,
                      const Operation &Node, ArrayRef<Value *> Operands) {
  StringRef Category = Node.getName();
  std::optional<Opcode> Code = getOpcode(Category);
  bool IsCopy = Category == "constant" || Category == "dot";
  bool IsSplit = Category.drop_back() == "separate";
  if (!Code && !IsCopy && !IsSplit && Category != "invert")
    return {};
  const NodeDef *Def = Library.match(Node);
  if (!Def || Node.getType()->isOpaque())
    return {};
  Values In =
      getInputs(B.getContext(), *Def, Node.getTexts(attr::Inputs), Operands);
  if (In.empty())
    return {};

  if (IsCopy)
    return {In[0]};
  if (IsSplit) {
    Values Lanes;
    for (auto [Index, Output] : llvm::enumerate(Node.getTexts(attr::Outputs))) {
      if (Output != Def->Outputs[Index].Name)
        return {};
      Lanes.push_back(B.extract(In[0], Index));
    }
    return Lanes;
  }
  Value *Result = Code ? raiseOperation(B, *Code, In, Node.getType())
                       : B.make(Opcode::Sub, {In[1], In[0]});
  return Result ? Values{Result} : Values{};
}

Value *slx::wrapInNode(Builder &B, Value *V) {
  const Type *Ty = V->getType();
  if (!isa<Constant>(V) || isShaderType(Ty))
    return B.node("dot", Ty, {"in"}, V);
  return B.node("constant", Ty, {"value"},
                isNull(V) ? B.getContext().getZero(Ty) : V);
}

Constant *slx::evaluateNode(Module &M, Value *Result,
                            ArrayRef<Value *> Operands) {
  Operation &Node = *Result->getDefiningOp();
  Builder Scratch(M.getContext(), *M.getContext().createRegion());
  Scratch.enableFolding();
  Values Results =
      raiseNode(Scratch, NodeLibrary::forModule(M), Node, Operands);
  return Results.empty() ? nullptr
                         : dyn_cast<Constant>(Results[Result->getIndex()]);
}

ConstantAnalysis slx::analyzeConstants(Module &M) {
  return ConstantAnalysis(M, evaluateNode);
}
