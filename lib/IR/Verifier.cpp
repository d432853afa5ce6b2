#include "slx/IR/Verifier.h"
#include "slx/IR/Inputs.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;

using Types = SmallVector<const Type *, 4>;

static Types getTypes(ArrayRef<Value *> Values) {
  Types Result;
  for (const Value *V : Values)
    Result.push_back(V->getType());
  return Result;
}

static bool hasSignature(Region &Body, ArrayRef<const Type *> Arguments,
                         ArrayRef<const Type *> Results) {
  return Arguments.equals(getTypes(Body.getArguments())) &&
         Results.equals(getTypes(Body.getYield().getOperands()));
}

/// Whether attribute \p Key lists \p Count different names.
static bool hasNames(Operation &Op, StringRef Key, size_t Count) {
  SmallVector<StringRef, 8> Names = Op.getTexts(Key);
  llvm::sort(Names);
  return Names.size() == Count && !llvm::is_contained(Names, "") &&
         std::adjacent_find(Names.begin(), Names.end()) == Names.end();
}

static bool hasRegions(Operation &Op) {
  size_t Count = Op.getRegions().size();
  if (Op.is(Opcode::Switch))
    return Count >= 2;
  if (Op.is(Opcode::If))
    return Count == 2;
  if (Op.is(Opcode::While))
    return Count == 3;
  if (Op.is(Opcode::Cases))
    return true;
  return Count == (Op.hasTrait(HasBody) ? 1 : 0);
}

static const char *checkFunction(Operation &Op) {
  Region &Body = Op.getRegion();
  size_t Arguments = Body.getArguments().size();
  size_t Results = Body.getYield().getNumOperands();
  if (Op.getName().empty() || !Op.getResults().empty())
    return "needs a name and has no results";
  if (Op.get(attr::Entry) && (Arguments || Results))
    return "is the entry, so it takes and yields nothing";
  if ((Op.get(attr::NoInline) || Op.get(attr::Export) ||
       Op.get(attr::Category) || Op.get(attr::Shader)) &&
      (!hasNames(Op, attr::Inputs, Arguments) ||
       !hasNames(Op, attr::Outputs, Results)))
    return "must name each of its inputs and outputs";
  return nullptr;
}

static const char *checkBranch(Operation &Op) {
  const Type *Selector = Op.getOperand(0)->getType();
  if (!Selector->isScalar() || Selector->isBool() != Op.is(Opcode::If))
    return "has a selector of the wrong type";
  for (Region *Arm : Op.getRegions())
    if (!hasSignature(*Arm, {}, Op.getResultTypes()))
      return "has an arm that does not yield its result types";
  return nullptr;
}

static const char *checkLoop(Operation &Op) {
  Types Operands = getTypes(Op.getOperands());
  if (Operands.size() < 3 ||
      !llvm::all_equal(ArrayRef(Operands).take_front(3)) ||
      !(Operands[0]->isInt() || Operands[0]->isFloat()))
    return "needs a start, a step and an end, all int or all float";
  ArrayRef<const Type *> Carried = ArrayRef(Operands).drop_front(3);
  if (!Carried.equals(Op.getResultTypes()) ||
      !hasSignature(Op.getRegion(), ArrayRef(Operands).drop_front(2), Carried))
    return "must take, yield and return the types of its carried values";
  return nullptr;
}

static const char *checkWhile(Operation &Op) {
  Types Carried = getTypes(Op.getOperands());
  if (!ArrayRef(Carried).equals(Op.getResultTypes()) ||
      !hasSignature(Op.getRegion(0), Carried, Type::getBool()) ||
      !hasSignature(Op.getRegion(1), Carried, Carried) ||
      !hasSignature(Op.getRegion(2), Carried, Carried))
    return "must take, yield and return the types of its carried values, and "
           "yield a bool from its test";
  bool Stores = false;
  Op.getRegion(0).walk([&](Operation &Inner) {
    Stores |= Inner.is(Opcode::Store) &&
              !Op.getRegion(0).contains(Inner.getOperand(0)->getRegion());
  });
  return Stores ? "must not store in its test" : nullptr;
}

static const char *checkCases(Operation &Op) {
  const Constant *Labels = Op.get(attr::Labels);
  if (!Op.getOperand(0)->getType()->isInt() || !Op.getResults().empty() ||
      !llvm::all_of(Op.getRegions(),
                    [](Region *Arm) { return hasSignature(*Arm, {}, {}); }))
    return "takes an int and yields nothing";
  if (!Labels || Labels->getItems().size() != Op.getRegions().size())
    return "needs a list of labels for each region";
  llvm::DenseSet<const Constant *> Seen;
  for (const Constant *OfRegion : Labels->getItems())
    for (const Constant *Label : OfRegion->getItems())
      if (!Label->getType()->isInt() || !Seen.insert(Label).second)
        return "needs different ints as labels";
  return nullptr;
}

static const char *checkExit(Operation &Op) {
  if (!Op.getResults().empty())
    return "has no results";
  for (Region *Inside = Op.getParent();;
       Inside = Inside->getParent()->getParent()) {
    Operation &Owner = *Inside->getParent();
    if (Owner.is(Opcode::Func) && Op.is(Opcode::Return))
      return hasSignature(*Inside, getTypes(Inside->getArguments()),
                          getTypes(Op.getOperands()))
                 ? nullptr
                 : "must give the types that its function yields";
    bool IsLoop = Owner.is(Opcode::While) &&
                  (Inside == &Owner.getRegion(1) ||
                   (Inside == &Owner.getRegion(2) && !Op.is(Opcode::Continue)));
    if (!Owner.getResults().empty() ||
        !(IsLoop || Owner.is(Opcode::If) || Owner.is(Opcode::Cases)))
      return "can leave only an 'if', a 'cases' or the body of a 'while', and "
             "none with results";
    if (Op.is(Opcode::Continue) ? IsLoop
                                : Op.is(Opcode::Break) && !Owner.is(Opcode::If))
      return nullptr;
  }
}

static bool isVariable(const Value *V) {
  return V->getDefiningOp() && V->getDefiningOp()->is(Opcode::Var);
}

static const char *checkAccess(Operation &Op) {
  bool Stores = Op.is(Opcode::Store);
  SmallVector<Value *, 4> In = Op.getOperands();
  if (In.size() <= Stores || !isVariable(In[0]) ||
      Op.getResults().size() == Stores || Op.getResults().size() > 1)
    return "needs a variable and the right number of results";
  return getElementType(In[0]->getType(),
                        ArrayRef(In).drop_front(1 + Stores)) ==
                 (Stores ? In[1] : Op.getResult())->getType()
             ? nullptr
             : "does not have the type of that part of the variable";
}

/// Whether an operation that the renderer answers has the types that its name
/// asks for.
static bool fitsRenderer(Operation &Op) {
  if (Op.getResults().size() != 1)
    return false;
  StringRef Name = Op.getName();
  Types In = getTypes(Op.getOperands());
  const Type *Ty = Op.getType();
  const Type *String = Type::getString();
  if (Op.is(Opcode::Input)) {
    const Constant *Default = Op.get(attr::Default);
    const BuiltinInput *Builtin = lookupInput(Name);
    return !Name.empty() && Ty->getLanes() && In.size() <= 1 &&
           (In.empty() || In[0]->isInt()) &&
           (!Default || Default->getType() == Ty) &&
           (!Builtin || (Builtin->TypeName == Ty->getName() &&
                         Builtin->IsIndexed == !In.empty()));
  }
  if (Op.is(Opcode::Resolution))
    return Name == "2d" && In[0] == Type::getFilename() &&
           Ty == Type::getVector(2);
  if (Op.is(Opcode::Derivative))
    return (Name == "x" || Name == "y") && Ty == In[0] && Ty->isFloatLike();
  if (Op.is(Opcode::Transform))
    return Name == "matrix"
               ? In == Types{String, String} && Ty == Type::getMatrix(4)
               : llvm::is_contained({"point", "vector", "normal"}, Name) &&
                     In == Types{String, String, Ty} &&
                     Ty == Type::getVector(3);
  const Type *Place = Name == "1d"                     ? Type::getFloat()
                      : Name == "2d"                   ? Type::getVector(2)
                      : Name == "3d" || Name == "cube" ? Type::getVector(3)
                                                       : nullptr;
  return Ty == Type::getColor(4) &&
         (In == Types{Type::getFilename(), Place} ||
          In == Types{Type::getFilename(), Place, Place, Place});
}

static const char *checkNode(Operation &Op) {
  size_t Results = Op.getResults().size();
  if (Op.getName().empty() || !hasNames(Op, attr::Inputs, Op.getNumOperands()))
    return "needs a name, and a different label on each operand";
  if (Op.is(Opcode::Node) && !Results)
    return "needs a result";
  if ((Results != 1 || Op.get(attr::Outputs) || Op.is(Opcode::NodeGraph)) &&
      !hasNames(Op, attr::Outputs, Results))
    return "must name each of its outputs";
  if (Op.is(Opcode::NodeGraph) &&
      !hasSignature(Op.getRegion(), getTypes(Op.getOperands()),
                    Op.getResultTypes()))
    return "must take its operand types and yield its result types";
  return nullptr;
}

static const char *checkText(Operation &Op) {
  size_t Results = Op.getResults().size();
  if (Op.is(Opcode::TextBlock) ||
      getInfo(Op.getOpcode()).Name.starts_with("fx."))
    return Results || (Op.hasTrait(HasBody) &&
                       !hasSignature(Op.getRegion(), {}, {}))
               ? "takes and yields nothing"
               : nullptr;
  if (Op.is(Opcode::TextWrite) || Op.is(Opcode::TextDefer)) {
    bool IsDefer = Op.is(Opcode::TextDefer);
    Value *Text = Op.getOperand(0);
    return Text->getType()->isText() && Results <= IsDefer &&
                   (!IsDefer || isa<Constant>(Text))
               ? nullptr
               : "needs a string and the right number of results";
  }
  bool Reads = Op.is(Opcode::TextGet) || Op.is(Opcode::TextInput);
  return Op.get(attr::Name) && Results == Reads
             ? nullptr
             : "needs a name and the right number of results";
}

namespace {
class Verifier {
public:
  explicit Verifier(Module &M)
      : Diags(M.getContext().Diags), Functions(M.getFunctions()) {}
  bool verifyModule(Module &M);

private:
  bool fail(Operation &Op, const Twine &Problem);
  bool verifyRegion(Region &Body, llvm::DenseSet<Value *> &Visible);
  bool verifyOperation(Operation &Op, llvm::DenseSet<Value *> &Visible);
  const char *checkRule(Operation &Op);

  DiagnosticEngine &Diags;
  DenseMap<StringRef, Operation *> Functions;
  SmallVector<Operation *> Calls;
};
} // namespace

bool Verifier::fail(Operation &Op, const Twine &Problem) {
  Diags.error(Op.getLoc(),
              "invalid IR: '" + getInfo(Op.getOpcode()).Name + "' " + Problem);
  return false;
}

/// Returns what is wrong with the types or attributes of \p Op, or null.
const char *Verifier::checkRule(Operation &Op) {
  size_t Results = Op.getResults().size();
  auto Unless = [](bool Holds, const char *Problem) {
    return Holds ? nullptr : Problem;
  };
  switch (Op.getOpcode()) {
  case Opcode::Func:
    return checkFunction(Op);
  case Opcode::Call:
    Calls.push_back(&Op);
    return nullptr;
  case Opcode::If:
  case Opcode::Switch:
    return checkBranch(Op);
  case Opcode::Loop:
    return checkLoop(Op);
  case Opcode::While:
    return checkWhile(Op);
  case Opcode::Cases:
    return checkCases(Op);
  case Opcode::Break:
  case Opcode::Continue:
  case Opcode::Return:
    return checkExit(Op);
  case Opcode::Load:
  case Opcode::Store:
    return checkAccess(Op);
  case Opcode::Input:
  case Opcode::Sample:
  case Opcode::Resolution:
  case Opcode::Derivative:
  case Opcode::Transform:
    return Unless(fitsRenderer(Op),
                  "does not have the types that its name asks for");
  case Opcode::External:
    return Unless(!Op.getName().empty(), "needs a name");
  case Opcode::Yield:
    return Unless(!Results && &Op == &Op.getParent()->getYield(),
                  "must end its region and has no results");
  case Opcode::Output:
  case Opcode::NodeElement:
    return Unless(!Results, "has no results");
  case Opcode::Node:
  case Opcode::NodeGraph:
    return checkNode(Op);
  case Opcode::NodeGet:
  case Opcode::NodeSet:
    return Unless(!Op.getName().empty() && Results == Op.is(Opcode::NodeGet),
                  "needs an input's name and the right number of results");
  case Opcode::Var:
  case Opcode::NodeAnnotate:
    return Unless(Results == 1 && Op.getType() == Op.getOperand(0)->getType(),
                  "must return the type of its operand");
  default:
    if (!Op.isCore())
      return checkText(Op);
    return Unless(Results == 1 && inferType(Op.getOpcode(), Op.getOperands(),
                                            Op.getType()) == Op.getType(),
                  "does not take these operand types to this result type");
  }
}

bool Verifier::verifyOperation(Operation &Op,
                               llvm::DenseSet<Value *> &Visible) {
  int Expected = getInfo(Op.getOpcode()).Operands;
  if (Expected >= 0 && Op.getNumOperands() != unsigned(Expected))
    return fail(Op, "takes " + Twine(Expected) + " operands");
  bool IsAccess = Op.is(Opcode::Load) || Op.is(Opcode::Store);
  for (auto [Index, Operand] : llvm::enumerate(Op.getOperands())) {
    if (!Operand || (!isa<Constant>(Operand) && !Visible.contains(Operand)))
      return fail(Op, "uses a value that is not defined before it");
    if (Operand->getType()->isVoid())
      return fail(Op, "uses a list or a dictionary as an operand");
    if (isVariable(Operand) && (Index || !IsAccess))
      return fail(Op, "uses a variable without loading it");
  }
  if (!hasRegions(Op))
    return fail(Op, "has the wrong number of regions");
  for (Region *Nested : Op.getRegions()) {
    llvm::DenseSet<Value *> Nothing;
    if (Nested->empty() || !Nested->getYield().is(Opcode::Yield))
      return fail(Op, "has a region that does not end in 'yield'");
    if (!verifyRegion(*Nested, Op.hasTrait(Isolated) ? Nothing : Visible))
      return false;
  }
  const char *Problem = checkRule(Op);
  return !Problem || fail(Op, Problem);
}

bool Verifier::verifyRegion(Region &Body, llvm::DenseSet<Value *> &Visible) {
  SmallVector<Value *> Defined(Body.getArguments());
  Visible.insert(Defined.begin(), Defined.end());
  for (Operation &Op : Body) {
    if (Op.is(Opcode::Func))
      return fail(Op, "cannot be nested");
    if (!verifyOperation(Op, Visible))
      return false;
    for (Value &Result : Op.getResults())
      Visible.insert(Defined.emplace_back(&Result));
  }
  for (Value *V : Defined)
    Visible.erase(V);
  return true;
}

bool Verifier::verifyModule(Module &M) {
  Operation *Entry = M.getEntry();
  llvm::DenseSet<Value *> Nothing;
  for (Operation &Op : M.getBody()) {
    if (!Op.is(Opcode::Func))
      return fail(Op, "must be inside a function");
    if (Functions.lookup(Op.getName()) != &Op)
      return fail(Op, "has the name of another function");
    if (Op.get(attr::Entry) && &Op != Entry)
      return fail(Op, "is a second entry");
    if (!verifyOperation(Op, Nothing))
      return false;
  }
  for (Operation *Call : Calls) {
    Operation *Callee = Functions.lookup(Call->getName());
    if (!Callee || Callee == Entry)
      return fail(*Call, "names no function that can be called");
    if (!hasSignature(Callee->getRegion(), getTypes(Call->getOperands()),
                      Call->getResultTypes()))
      return fail(*Call, "does not match the types of its callee");
  }
  return true;
}

bool slx::verify(Module &M) { return Verifier(M).verifyModule(M); }
