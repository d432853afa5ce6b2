// Interprets IR on the user's numbers, and prints its results.

#include "Run.h"
#include "slx/Driver/Compile.h"
#include "slx/IR/Dictionary.h"
#include "slx/IR/Inputs.h"
#include "slx/IR/Interpreter.h"
#include "slx/IR/Text.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/SaveAndRestore.h"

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
  ConstantValues computeNode(Operation &Node, ArrayRef<Constant *> In);
  ConstantValues provide(Operation &Op, ArrayRef<Constant *> In);

  raw_ostream &OS;
  Module &M;
  Context &Ctx;
  const RunOptions &Options;
  llvm::StringSet<> Used;
  /// An input that was read and has no value.
  StringRef Missing;
  /// The expansion that is being run. A node that is left in it has no value.
  Region *Expanding = nullptr;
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
  // A shader need not read all that a renderer has, and a node may read it by
  // default.
  bool ReadsRenderer = !M.getBody().rewrite([&](Operation &Op) {
    const NodeDef *Def = NodeLibrary::forModule(M).match(Op);
    return !Op.get(attr::Shader) &&
           (!Def || llvm::none_of(Def->Inputs, [](const Port &Input) {
             return Input.Geometry;
           }));
  });
  for (const Assignment &A : Options.Inputs)
    if (!Used.contains(A.Name) && !(ReadsRenderer && lookupInput(A.Name)))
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

/// Whether a later statement changes \p Node, which its operands do not show.
static bool isEdited(const Operation &Node) {
  for (Use *U = Node.getResult()->getFirstUse(); U; U = U->getNext())
    if (U->getUser()->is(Opcode::NodeSet) &&
        U->getUser()->getOperand(0) == U->get())
      return true;
  return false;
}

/// A node that is more than arithmetic is expanded in a module of its own.
ConstantValues Evaluation::computeNode(Operation &Node,
                                       ArrayRef<Constant *> In) {
  SmallVector<Value *> Operands(In);
  if (Node.getParent() == Expanding || Node.getType()->isOpaque() ||
      isEdited(Node))
    return {};
  ConstantValues Results;
  for (Value &Result : Node.getResults())
    Results.push_back(isQualified(Node) ? nullptr
                                        : evaluateNode(M, &Result, Operands));
  if (Results[0])
    return Results;

  Region *Body = Ctx.createRegion();
  Builder B(Ctx, *Body);
  B.at(Node.getLoc());
  B.yield(B.create(Opcode::Node, Operands, Node.getResultTypes(),
                   Node.getAttributes())
              ->getResultValues());
  Module Alone(Ctx);
  Alone.setAttributes(M.getAttributes());
  B.appendTo(Alone.getBody());
  Operation *Function =
      B.create(Opcode::Func, {}, {},
               Ctx.withEntry(nullptr, attr::Name, Ctx.getText("node")), Body);

  SmallVector<StringRef> Given;
  for (const Assignment &A : Options.Inputs)
    Given.push_back(A.Name);
  PassOptions Settings;
  Settings.KeptNodes = Given;
  Settings.KeepsUnknownNodes = true;
  if (!runPasses(getPassRegistry().lookup("expand-nodes"), Alone, Settings))
    return {};
  llvm::SaveAndRestore Inside(Expanding, Body);
  auto Provide = [&](Operation &Op, ArrayRef<Constant *> Known) {
    return provide(Op, Known);
  };
  return interpret(Alone, *Function, {}, Provide, Options.MaxSteps)
      .value_or(ConstantValues());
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
  if (llvm::is_contained(In, nullptr))
    return {};
  if (Op.is(Opcode::Node))
    return computeNode(Op, In);
  if (isQualified(Op))
    return {};
  if (Op.is(Opcode::NodeAnnotate))
    return {In[0]};
  // All spaces are one.
  if (Op.is(Opcode::Transform) && In.size() == 3)
    return {In[2]};
  return {};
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
    if (!Arguments.emplace_back(IsShader || Formal->getType()->isAggregate()
                                    ? findArgument(Name.str(),
                                                   Formal->getType(),
                                                   lookupItem(Defaults, Name))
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
