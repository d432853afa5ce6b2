// Interprets IR on the user's numbers, and prints its results.

#include "Run.h"
#include "slx/IR/Inputs.h"
#include "slx/IR/Interpreter.h"
#include "slx/IR/Text.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "llvm/ADT/StringSet.h"

using namespace slx;

namespace {
/// Stands in for the renderer.
class Evaluation {
public:
  Evaluation(raw_ostream &OS, Module &M, const RunOptions &Options)
      : OS(OS), M(M), Ctx(M.getContext()), Options(Options) {}
  void run(Operation &Function);

private:
  Constant *find(StringRef Name, const Type *Ty);
  Constant *findArgument(const std::string &Name, const Type *Ty,
                         Constant *Default);
  void checkNames();
  void print(const Twine &Name, const Type *Ty, Constant *Result,
             SourceRange Loc);
  ConstantValues provide(Operation &Op, ArrayRef<Constant *> In);

  raw_ostream &OS;
  Module &M;
  Context &Ctx;
  const RunOptions &Options;
  llvm::StringSet<> Used;
  /// An input that was read and has no value.
  StringRef Missing;
};
} // namespace

/// The value that the user gave \p Name as a \p Ty, or null.
Constant *Evaluation::find(StringRef Name, const Type *Ty) {
  for (const Assignment &A : llvm::reverse(Options.Inputs)) {
    if (A.Name != Name)
      continue;
    Used.insert(Name);
    SmallVector<double> Lanes(A.Numbers.begin(), A.Numbers.end());
    if (Lanes.size() == Ty->getLanes() && llvm::all_of(Lanes, [&](double N) {
          return Ty->isInt() || Ty->isBool()
                     ? N == std::trunc(N) &&
                           std::fabs(N) <= (Ty->isInt() ? INT32_MAX : 1)
                     : std::isfinite(N);
        }))
      return Ctx.getNumbers(Ty, Lanes);
    Ctx.Diags.error({}, "the value of '" + Name + "' is not a '" +
                            Ty->getName() + "'");
    break;
  }
  return nullptr;
}

/// An aggregate is set element by element.
Constant *Evaluation::findArgument(const std::string &Name, const Type *Ty,
                                   Constant *Default) {
  if (!Ty->isAggregate()) {
    Constant *Given = find(Name, Ty);
    return Given ? Given : Default ? Default : Ctx.getZero(Ty);
  }
  ArrayRef<Constant *> Defaults =
      Default ? Default->getItems() : ArrayRef<Constant *>();
  ConstantValues Items;
  for (unsigned I = 0; I != Ty->getNumElements(); ++I)
    Items.push_back(findArgument(nameElement(Name, Ty, I), Ty->getElement(I),
                                 I < Defaults.size() ? Defaults[I] : nullptr));
  return Ctx.getList(Items);
}

void Evaluation::checkNames() {
  M.getBody().walk([&](Operation &Op) {
    if ((Op.is(Opcode::Node) || Op.is(Opcode::Input)) &&
        Op.getResults().size() == 1)
      find(Op.getName(), Op.getType());
  });
  // A shader need not read all that a renderer has.
  bool HasShader = llvm::any_of(M.getBody(), [](Operation &Function) {
    return Function.get(attr::Shader);
  });
  for (const Assignment &A : Options.Inputs)
    if (!Used.contains(A.Name) && !(HasShader && lookupInput(A.Name)))
      Ctx.Diags.error(
          {}, "'" + A.Name +
                  "' is not an argument or a kind of node of this program");
}

void Evaluation::print(const Twine &Name, const Type *Ty, Constant *Result,
                       SourceRange Loc) {
  if (Ty->isOpaque())
    return;
  if (!Result || Result == Ctx.getNull(Type::getVoid()))
    return Ctx.Diags.error(
        Loc, Missing.empty()
                 ? "this has no finite value, or depends on a node whose value "
                   "--set CATEGORY=VALUE must give"
                 : "this depends on '" + Missing +
                       "', which has no value; give it one with --set");
  if (!Ty->isAggregate()) {
    printConstant(OS << Name << " = ", *Result);
    OS << '\n';
  }
  for (unsigned I = 0; Ty->isAggregate() && I != Ty->getNumElements(); ++I)
    print(nameElement(Name.str(), Ty, I), Ty->getElement(I),
          I < Result->getItems().size() ? Result->getItems()[I]
                                        : Ctx.getZero(Ty->getElement(I)),
          Loc);
}

ConstantValues Evaluation::provide(Operation &Op, ArrayRef<Constant *> In) {
  bool IsNamed = (Op.is(Opcode::Node) || Op.is(Opcode::Input)) &&
                 Op.getResults().size() == 1;
  if (Constant *Given = IsNamed ? find(Op.getName(), Op.getType()) : nullptr)
    return {Given};
  if (Op.is(Opcode::Input) && !Op.get(attr::Default))
    Missing = Op.getName();
  if (Op.is(Opcode::Input))
    return {Op.get(attr::Default)};
  if (Op.is(Opcode::Output))
    print(Op.get(attr::Name) ? Op.getName() : "result",
          Op.getOperand(0)->getType(), In[0], Op.getLoc());
  if (llvm::is_contained(In, nullptr) || isQualified(Op))
    return {};
  if (Op.is(Opcode::NodeAnnotate))
    return {In[0]};
  // All spaces are one.
  if (Op.is(Opcode::Transform) && In.size() == 3)
    return {In[2]};
  ConstantValues Results;
  if (Op.is(Opcode::Node))
    for (Value &Result : Op.getResults())
      Results.push_back(evaluateNode(M, &Result, SmallVector<Value *>(In)));
  return Results;
}

void Evaluation::run(Operation &Function) {
  Region &Body = Function.getRegion();
  bool IsShader = Function.get(attr::Shader);
  const Constant *Defaults = Function.get(attr::Defaults);
  SmallVector<StringRef, 8> Names = Function.getTexts(attr::Inputs);
  ConstantValues Arguments;
  for (Value *Formal : Body.getArguments()) {
    StringRef Name = IsShader ? Names[Formal->getIndex()] : Formal->getName();
    if (!Ctx.Bounds.Operations.check(Formal->getType()->getSize(), Ctx.Diags,
                                     Function.getLoc()))
      return;
    if (!Arguments.emplace_back(
            IsShader || Formal->getType()->isAggregate()
                ? findArgument(Name.str(), Formal->getType(),
                               Defaults ? Defaults->lookup(Name) : nullptr)
                : find(Name, Formal->getType())))
      return Ctx.Diags.error(Function.getLoc(), "give the argument '" + Name +
                                                    "' a value with --set");
  }
  checkNames();
  if (Ctx.Diags.hasErrors())
    return;
  auto Provide = [&](Operation &Op, ArrayRef<Constant *> In) {
    return provide(Op, In);
  };
  std::optional<ConstantValues> Results =
      interpret(M, Function, Arguments, Provide, Options.MaxSteps);
  if (!Results && !Missing.empty())
    Ctx.Diags.note({},
                   "'" + Missing + "' has no value; give it one with --set");
  Names = Function.getTexts(attr::Outputs);
  for (size_t I = 0; Results && I != Results->size(); ++I)
    if (const Type *Ty = Body.getYield().getOperand(I)->getType();
        Ctx.Bounds.Operations.check(Ty->getSize(), Ctx.Diags,
                                    Function.getLoc()))
      print(IsShader ? Names[I] : "result", Ty, (*Results)[I],
            Function.getLoc());
}

/// The function called \p Name, else the entry, else the last shader.
static Operation *findFunction(Module &M, StringRef Name) {
  if (Name.empty() && M.getEntry())
    return M.getEntry();
  if (Operation *Named = M.getFunctions().lookup(Name))
    return Named->get(attr::Entry) ? nullptr : Named;
  for (Operation &Function : llvm::reverse(M.getBody()))
    if (Function.get(attr::Shader) &&
        (Name.empty() || Function.getText(attr::Category) == Name))
      return &Function;
  return nullptr;
}

bool slx::evaluateModule(raw_ostream &OS, Module &M,
                         const RunOptions &Options) {
  DiagnosticEngine &Diags = M.getContext().Diags;
  if (Operation *Function = findFunction(M, Options.Function))
    Evaluation(OS, M, Options).run(*Function);
  else if (!Options.Function.empty())
    Diags.error({}, "there is no function '" + Options.Function + "' to call");
  return !Diags.hasErrors();
}
