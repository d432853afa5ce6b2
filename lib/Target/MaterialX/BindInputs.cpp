// Turns `input`, `sample` and `transform` into the nodes that do the same. An
// input that has no node becomes a further port of its shader, and whatever
// else the renderer would provide is an error.

#include "slx/IR/Dictionary.h"
#include "slx/IR/Inputs.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Target/MaterialX/Passes.h"
#include "llvm/ADT/StringMap.h"
#include <numbers>

using namespace slx;

namespace {
/// The node that gives an input.
struct InputNode {
  StringRef Input, Category;
  bool IsInSpace;
};

/// A port that stands for an approximation of which the front end has warned.
struct LightPort {
  StringRef Input, Port;
  std::array<double, 3> Default;
};

class InputBinder {
public:
  InputBinder(Module &M, Operation &Function)
      : Ctx(M.getContext()), Library(NodeLibrary::forModule(M)),
        Constants(analyzeConstants(M)), Function(Function),
        B(Ctx, Function.getRegion()) {}
  /// Returns the number of operations that it replaced.
  unsigned run();

private:
  Value *fail(const Twine &Problem);
  Value *addPort(Operation &Input);
  Value *bindInput(Operation &Input);
  Value *bindSample(Operation &Sample);
  Value *bindTransform(Operation &Transform);
  Value *bind(Operation &Op);

  Context &Ctx;
  const NodeLibrary &Library;
  ConstantAnalysis Constants;
  Operation &Function;
  Builder B;
  llvm::StringMap<Value *> AddedPorts;
};
} // namespace

static constexpr InputNode InputNodes[] = {{"position", "position", true},
                                           {"normal", "normal", true},
                                           {"geometry_normal", "normal", true},
                                           {"direction", "viewdirection", true},
                                           {"texcoord", "texcoord", false},
                                           {"tangent", "tangent", true},
                                           {"bitangent", "bitangent", true},
                                           {"time", "time", false},
                                           {"frame", "frame", false}};

// Stock diffuse shaders divide by pi.
static constexpr LightPort LightPorts[] = {
    {"lights.direction", "light_direction", {0, 0, 1}},
    {"lights.color",
     "light_color",
     {std::numbers::pi, std::numbers::pi, std::numbers::pi}},
    {"lights.distance", "light_distance", {1}},
    {"ambient", "ambient", {}}};

Value *InputBinder::fail(const Twine &Problem) {
  Ctx.Diags.error(B.getLoc(), "MaterialX " + Problem);
  return nullptr;
}

Value *InputBinder::addPort(Operation &Input) {
  if (!Function.get(attr::Inputs) && !Function.get(attr::Shader))
    return fail("has no node for '" + Input.getName() + "'");
  Value *&Port =
      AddedPorts[(Input.getName() + " " + Input.getType()->getName()).str()];
  if (Port)
    return Port;
  const auto *Light = llvm::find_if(LightPorts, [&](const LightPort &Row) {
    return Row.Input == Input.getName();
  });
  bool IsLight = Light != std::end(LightPorts) &&
                 (Input.getType()->getLanes() <= 3 || Input.get(attr::Default));
  Constant *Default = Input.get(attr::Default);
  if (IsLight && !Default)
    Default = Ctx.getNumbers(
        Input.getType(),
        ArrayRef(Light->Default).take_front(Input.getType()->getLanes()));

  SmallVector<StringRef, 8> Names = Function.getTexts(attr::Inputs);
  StringRef Name = IsLight ? Light->Port : Input.getName();
  while (llvm::is_contained(Names, Name) ||
         llvm::is_contained(Function.getTexts(attr::Outputs), Name))
    Name = Ctx.save("scene_" + Name);
  if (!IsLight)
    Ctx.Diags.warning(B.getLoc(),
                      "MaterialX has no node for '" + Input.getName() +
                          "', so it becomes the input '" + Name + "'");
  Names.push_back(Name);
  Function.set(Ctx, attr::Inputs, Ctx.getTextList(Names));
  if (Default)
    Function.set(Ctx, attr::Defaults,
                 Ctx.withEntry(Function.get(attr::Defaults), Name, Default));
  const BuiltinInput *Builtin = lookupInput(Input.getName());
  Function.set(
      Ctx, attr::Ports,
      Ctx.withEntry(
          Function.get(attr::Ports), Name,
          Ctx.getDictionary({{"uifolder", Ctx.getText("Scene")},
                             {"doc", Builtin ? Ctx.getText(Builtin->Description)
                                             : nullptr}})));
  return Port = Function.getRegion().addArgument(Ctx, Input.getType(), Name);
}

Value *InputBinder::bindInput(Operation &Input) {
  StringRef Name = Input.getName();
  if (Name == "backside")
    return Ctx.getBool(false);
  const auto *Node = llvm::find_if(
      InputNodes, [&](const InputNode &Row) { return Row.Input == Name; });
  if (Node == std::end(InputNodes) || Library.lookup(Node->Category).empty()) {
    if (Input.getNumOperands() && !Name.starts_with("lights."))
      return fail("has no node for '" + Name + "'");
    return addPort(Input);
  }
  if (Name == "geometry_normal")
    Ctx.Diags.warning(B.getLoc(), "MaterialX has no 'geometry_normal'; the "
                                  "smooth normal stands in for it");

  SmallVector<StringRef, 2> Names;
  SmallVector<Value *, 2> In;
  if (Node->IsInSpace) {
    Names.push_back("space");
    In.push_back(Ctx.getText("world"));
  }
  if (Input.getNumOperands()) {
    Constant *Index = Constants.evaluate(Input.getOperand(0));
    if (!Index || Index->getLane() < 0)
      return fail("needs the number of a set of texture coordinates at compile "
                  "time, and not negative");
    Names.push_back("index");
    In.push_back(Index);
  }
  if (!Input.getType()->isInt())
    return B.node(Node->Category, Input.getType(), Names, In);
  return B.convert(B.make(Opcode::Floor,
                          B.node(Node->Category, Type::getFloat(), Names, In)),
                   Input.getType());
}

Value *InputBinder::bindSample(Operation &Sample) {
  Value *File = Sample.getOperand(0);
  Value *Place = Sample.getOperand(1);
  if (Sample.getName() != "1d" && Sample.getName() != "2d")
    return fail("cannot look up a " + StringRef(Sample.getName() == "3d"
                                                    ? "3D texture ('tex3D')"
                                                    : "cube map ('texCUBE')"));
  if (Sample.getNumOperands() > 2)
    Ctx.Diags.warning(B.getLoc(), "MaterialX chooses its own filter width; the "
                                  "derivatives of this lookup are dropped");
  if (Place->getType()->isFloat())
    Place = B.make(Opcode::Construct, {Place, Ctx.getFloat(0.5)},
                   Type::getVector(2));
  SmallVector<StringRef> Names{"file", "texcoord"};
  SmallVector<Value *> In{File, Place};

  const Constant *Samplers = Function.get(attr::Samplers);
  const Constant *Sampler =
      Samplers && File->getKind() == Value::ArgumentKind
          ? Samplers->lookup(Function.getTexts(attr::Inputs)[File->getIndex()])
          : nullptr;
  for (auto [Key, Input] : {std::pair{"address_u", "uaddressmode"},
                            {"address_v", "vaddressmode"},
                            {"filter", "filtertype"}})
    if (Constant *Mode = lookupItem(Sampler, Key)) {
      Names.push_back(Input);
      In.push_back(Mode);
    }
  return B.node("image", Sample.getType(), Names, In);
}

Value *InputBinder::bindTransform(Operation &Transform) {
  if (Transform.getName() == "matrix")
    return fail("cannot give the matrix between two spaces ('get_transform')");
  StringRef Spaces[2];
  for (auto [Index, Space] : llvm::enumerate(Spaces)) {
    const Constant *Known = Constants.evaluate(Transform.getOperand(Index));
    if (!Known)
      return fail("needs the name of a space at compile time");
    Space = Known->getText() == "internal" ? "world" : Known->getText();
  }
  if (Spaces[0] == Spaces[1])
    return Transform.getOperand(2);
  for (StringRef Space : Spaces)
    if (Space != "world" && Space != "object")
      return fail("has no '" + Space + "' space for 'transform_" +
                  Transform.getName() + "'");
  return B.node(("transform" + Transform.getName()).str(), Transform.getType(),
                {"in", "fromspace", "tospace"},
                {Transform.getOperand(2), Ctx.getText(Spaces[0]),
                 Ctx.getText(Spaces[1])});
}

/// Null after an error.
Value *InputBinder::bind(Operation &Op) {
  switch (Op.getOpcode()) {
  case Opcode::Input:
    return bindInput(Op);
  case Opcode::Sample:
    return bindSample(Op);
  case Opcode::Transform:
    return bindTransform(Op);
  case Opcode::Resolution:
    return fail("cannot tell the resolution of a texture");
  case Opcode::Derivative:
    return fail("has no derivatives ('dd" + Op.getName() + "')");
  default:
    return fail("has nothing that does what '" + Op.getName() + "' does");
  }
}

unsigned InputBinder::run() {
  SmallVector<Operation *> Found;
  // Lookups go first, as the derivatives that they drop are no fault.
  for (bool TakesLookups : {true, false})
    for (Operation &Op : Function.getRegion())
      if (Op.getOpcode() >= Opcode::Input &&
          Op.getOpcode() <= Opcode::External &&
          Op.is(Opcode::Sample) == TakesLookups)
        Found.push_back(&Op);
  for (Operation *Op : Found) {
    if (!Op->getParent())
      continue;
    B.insertBefore(*Op);
    SmallVector<Value *, 4> Operands = Op->getOperands();
    Value *Bound = bind(*Op);
    SmallVector<Value *> Results;
    for (Value &Result : Op->getResults())
      Results.push_back(Bound ? Bound
                              : B.node("constant", Result.getType(), {}, {}));
    Op->replaceWith(Results);
    for (Value *Operand : Operands)
      eraseIfDead(Operand->getDefiningOp());
  }
  return Found.size();
}

void slx::bindInputs(PassContext &P) {
  for (Operation &Function : P.M.getBody())
    P.count("operations bound", InputBinder(P.M, Function).run());
  // A call leaves the new ports unset.
  DenseMap<StringRef, Operation *> Functions = P.M.getFunctions();
  P.M.getBody().walk([&](Operation &Call) {
    if (!Call.is(Opcode::Call))
      return;
    SmallVector<Value *, 4> Operands = Call.getOperands();
    for (Value *Port :
         Functions[Call.getName()]->getRegion().getArguments().drop_front(
             Operands.size()))
      Operands.push_back(P.Ctx.getNull(Port->getType()));
    Call.reshape(P.Ctx, Operands, Call.getResultTypes(), [&](Operation &Heir) {
      for (auto [Old, New] :
           llvm::zip_equal(Call.getResults(), Heir.getResults()))
        Old.replaceAllUsesWith(&New);
    });
  });
}
