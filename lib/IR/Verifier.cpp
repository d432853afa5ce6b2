#include "slx/IR/Verifier.h"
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
       Op.get(attr::Category)) &&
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
  for (Value *Operand : Op.getOperands()) {
    if (!Operand || (!isa<Constant>(Operand) && !Visible.contains(Operand)))
      return fail(Op, "uses a value that is not defined before it");
    if (Operand->getType()->isVoid())
      return fail(Op, "uses a list or a dictionary as an operand");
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
