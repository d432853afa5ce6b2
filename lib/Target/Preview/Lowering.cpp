// Walks a shader once, and turns its control flow into masks. The lanes of
// several values, such as the operands of an operation, are kept end to end.

#include "Lowering.h"
#include "Texture.h"
#include "slx/IR/Dictionary.h"
#include "slx/IR/Evaluator.h"

using namespace slx;
using namespace slx::preview;

namespace {
/// A string or a file name. Its one lane is its number in a table of these.
struct Text {
  Constant *Contents;
  /// The parameter whose default it is, if any.
  StringRef Parameter;
};

class Lowering {
public:
  Lowering(Context &Ctx, Operation &Shader, ProgramBuilder &B,
           const Scene &World, TextureCache &Textures)
      : Ctx(Ctx), Shader(Shader), B(B), World(World), Textures(Textures) {}
  std::optional<SmallVector<Lanes>> run();

private:
  /// The lanes of some results, or nothing after an error.
  using Outcome = std::optional<Lanes>;

  std::nullopt_t fail(const Operation &Op, const Twine &Problem) {
    Ctx.Diags.error(Op.getLoc(), Problem);
    return std::nullopt;
  }
  Lanes lowerConstant(Constant *C, StringRef Parameter = {});
  Lanes get(Value *V);
  Lanes getOperands(const Operation &Op, unsigned First = 0);
  void bind(ArrayRef<Value *> Bound, ArrayRef<Scalar> All);
  std::optional<Text> getText(const Operation &Op, unsigned Operand);

  Outcome lowerText(Operation &Op);
  Outcome lowerTexture(Operation &Op);
  Outcome lowerBranch(Operation &Op, Scalar Mask);
  Outcome lowerLoop(Operation &Op, Scalar Mask);
  Outcome lowerWhile(Operation &Op, Scalar Mask);
  Outcome lower(Operation &Op, Scalar Mask);
  Outcome lower(Region &Body, ArrayRef<Scalar> Arguments, Scalar Mask);

  Context &Ctx;
  Operation &Shader;
  ProgramBuilder &B;
  const Scene &World;
  TextureCache &Textures;
  /// The lanes of each value, in the memory of the context.
  DenseMap<Value *, ArrayRef<Scalar>> Values;
  /// The first is empty, so that zero is the zero of every type.
  std::vector<Text> Texts{{Ctx.getText(""), ""}};
  DenseMap<std::pair<Constant *, StringRef>, Word> TextNumbers;
};
} // namespace

static unsigned countLanes(const Type *Ty) {
  return Ty->isText() ? 1 : Ty->getLanes();
}

Lanes Lowering::lowerConstant(Constant *C, StringRef Parameter) {
  const Type *Ty = C->getType();
  if (Ty->isText()) {
    auto [Slot, IsNew] = TextNumbers.try_emplace({C, Parameter}, Texts.size());
    if (IsNew)
      Texts.push_back({C, Parameter});
    return {Scalar::getInt(Slot->second)};
  }
  if (Ty->isBool())
    return {Scalar::getBool(C->getLane() != 0)};
  if (Ty->isInt())
    return {Scalar::getInt(static_cast<int32_t>(C->getLane()))};
  Lanes Result;
  for (unsigned Lane = 0; Lane != Ty->getLanes(); ++Lane)
    Result.push_back(static_cast<float>(C->getLane(Lane)));
  return Result;
}

Lanes Lowering::get(Value *V) {
  auto *C = dyn_cast<Constant>(V);
  return C ? lowerConstant(C) : Lanes(Values.lookup(V));
}

Lanes Lowering::getOperands(const Operation &Op, unsigned First) {
  Lanes All;
  for (unsigned Index = First; Index != Op.getNumOperands(); ++Index)
    All.append(get(Op.getOperand(Index)));
  return All;
}

void Lowering::bind(ArrayRef<Value *> Bound, ArrayRef<Scalar> All) {
  for (Value *V : Bound) {
    unsigned Count = countLanes(V->getType());
    Values[V] = Ctx.copy(All.take_front(Count));
    All = All.drop_front(Count);
  }
}

std::optional<Text> Lowering::getText(const Operation &Op, unsigned Operand) {
  Scalar Number = get(Op.getOperand(Operand))[0];
  if (!Number.isConstant())
    return fail(Op, "a preview needs this text or texture to be constant");
  return Texts[Number.getBits()];
}

Lowering::Outcome Lowering::lowerText(Operation &Op) {
  SmallVector<Value *, 2> In;
  for (auto [Index, Operand] : llvm::enumerate(Op.getOperands())) {
    const Type *Ty = Operand->getType();
    Scalar Lane = get(Operand)[0];
    if (!Lane.isConstant())
      return fail(Op, "a preview needs this text to be constant");
    In.push_back(Ty->isText() ? Texts[Lane.getBits()].Contents
                 : Ty->isBool()
                     ? Ctx.getBool(Lane.getBits())
                     : Ctx.getInt(static_cast<int32_t>(Lane.getBits())));
  }
  Constant *Result = evaluate(Ctx, Op.getOpcode(), In, Op.getType());
  if (!Result)
    return fail(Op, "this text cannot be computed");
  return lowerConstant(Result);
}

Lowering::Outcome Lowering::lowerTexture(Operation &Op) {
  StringRef Kind = Op.getName();
  if (Kind != "1d" && Kind != "2d")
    return fail(Op, "a preview cannot read a texture of kind '" + Kind + "'");
  std::optional<Text> File = getText(Op, 0);
  if (!File)
    return std::nullopt;
  // A default is written in the shader's file, whichever function reads it.
  SourceRange Loc = Op.getLoc();
  while (!File->Parameter.empty() && Loc.InlinedAt)
    Loc = Ctx.Sources.getInlinedCall(Loc.InlinedAt).Site;
  const Texture *Image = Textures.load(File->Contents->getText(), Loc);
  if (Op.is(Opcode::Resolution))
    return Image ? Lanes{static_cast<float>(Image->getWidth()),
                         static_cast<float>(Image->getHeight())}
                 : Lanes{1, 1};
  if (!Image)
    return Lanes{0, 0, 0, 1};
  const Constant *Samplers = Shader.get(attr::Samplers);
  Lanes Place = get(Op.getOperand(1));
  return sample(B, *Image, lookupItem(Samplers, File->Parameter), Place[0],
                Kind == "1d" ? 0.5F : Place[1]);
}

Lowering::Outcome Lowering::lowerBranch(Operation &Op, Scalar Mask) {
  Value *Selector = Op.getOperand(0);
  Lanes Results;
  for (const Type *Ty : Op.getResultTypes())
    Results.append(countLanes(Ty), 0);
  Scalar Choice = get(Selector)[0];
  if (!Choice.isConstant())
    Results = B.declare(Results);
  for (auto [Case, Arm] : llvm::enumerate(Op.getRegions())) {
    Scalar Taken = takesCase(Choice, Selector->getType(), Case,
                             Op.getRegions().size() - 1);
    if (Taken.is(Scalar::getBool(true)))
      return lower(*Arm, {}, Mask);
    if (Taken.isConstant())
      continue;
    B.beginIf(Mask & Taken);
    Outcome Yielded = lower(*Arm, {}, Mask & Taken);
    if (!Yielded)
      return std::nullopt;
    B.assign(Results, *Yielded, Taken);
    B.endIf();
  }
  return Results;
}

Lowering::Outcome Lowering::lowerLoop(Operation &Op, Scalar Mask) {
  Lanes In = getOperands(Op);
  Scalar Start = In[0], Step = In[1];
  bool IsInt = Op.getOperand(0)->getType()->isInt();
  Scalar Turns = compute(IsInt ? Action::IntTurns : Action::FloatTurns,
                         ArrayRef(In).take_front(3));
  // The number of the turn takes the place of the range.
  In[2] = Scalar::getInt(0);
  Lanes Carried = B.declare(ArrayRef(In).drop_front(2));
  Scalar Turn = Carried[0];

  B.beginLoop(Op.getLoc());
  Scalar Active = Mask & onInts(Opcode::Gt, Turns, Turn);
  B.beginIf(Active);
  Lanes Arguments = Carried;
  Arguments[0] =
      IsInt ? onInts(Opcode::Add, Start, onInts(Opcode::Mul, Step, Turn))
            : compute(Action::Counter, {Start, Step, Turn});
  Outcome Next = lower(Op.getRegion(), Arguments, Active);
  if (!Next)
    return std::nullopt;
  Next->insert(Next->begin(), onInts(Opcode::Add, Turn, Scalar::getInt(1)));
  B.assign(Carried, *Next, Active);
  B.endLoop();
  return Lanes(llvm::drop_begin(Carried));
}

Lowering::Outcome Lowering::lowerWhile(Operation &Op, Scalar Mask) {
  Lanes Carried = B.declare(getOperands(Op));
  B.beginLoop(Op.getLoc());
  // A pixel that has left keeps its values, so its test goes on failing.
  Outcome Next = lower(Op.getRegion(0), Carried, Mask);
  if (!Next)
    return std::nullopt;
  Scalar Active = Mask & Next->front();
  B.beginIf(Active);
  if (!(Next = lower(Op.getRegion(1), Carried, Active)) ||
      !(Next = lower(Op.getRegion(2), *Next, Active)))
    return std::nullopt;
  B.assign(Carried, *Next, Active);
  B.endLoop();
  return Carried;
}

static bool computesText(const Operation &Op) {
  return Op.isCore() && !Op.is(Opcode::Select) && !Op.is(Opcode::Choose) &&
         (Op.getType()->isText() || Op.getOperand(0)->getType()->isText());
}

Lowering::Outcome Lowering::lower(Operation &Op, Scalar Mask) {
  switch (Op.getOpcode()) {
  case Opcode::If:
  case Opcode::Switch:
    return lowerBranch(Op, Mask);
  case Opcode::Loop:
    return lowerLoop(Op, Mask);
  case Opcode::While:
    return lowerWhile(Op, Mask);
  case Opcode::Yield:
  case Opcode::NodeAnnotate:
    return getOperands(Op);
  case Opcode::Sample:
  case Opcode::Resolution:
    return lowerTexture(Op);
  case Opcode::Input: {
    if (Lanes Known = World.getInput(Op.getName()); !Known.empty())
      return Known;
    Constant *Default = Op.get(attr::Default);
    return lowerConstant(Default ? Default : Ctx.getZero(Op.getType()));
  }
  case Opcode::Derivative: {
    Lanes Result = getOperands(Op);
    for (Scalar &Lane : Result)
      Lane = compute(Op.getName() == "x" ? Action::DerivativeX
                                         : Action::DerivativeY,
                     Lane);
    return Result;
  }
  case Opcode::Transform:
    if (Op.getName() == "matrix")
      return Lanes{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    return getOperands(Op, 2);
  case Opcode::Node:
    return fail(Op, "a preview cannot compute the node '" + Op.getName() + "'");
  case Opcode::External:
    return fail(Op, "a preview cannot compute '" + Op.getName() + "'");
  default:
    break;
  }
  if (!Op.isCore())
    return fail(Op, "a preview cannot compute the operation '" +
                        getInfo(Op.getOpcode()).Name + "'");
  if (computesText(Op))
    return lowerText(Op);
  SmallVector<Lanes, 5> In;
  for (Value *Operand : Op.getOperands())
    In.push_back(get(Operand));
  return lowerCore(Op, In);
}

Lowering::Outcome Lowering::lower(Region &Body, ArrayRef<Scalar> Arguments,
                                  Scalar Mask) {
  bind(Body.getArguments(), Arguments);
  Outcome Last;
  for (Operation &Op : Body) {
    SmallVector<Value *, 4> Results = Op.getResultValues();
    SmallVector<Value *, 4> Operands = Op.getOperands();
    for (Value *V : llvm::concat<Value *>(Operands, Results))
      if (V->getType()->isAggregate())
        return fail(Op, "a preview cannot compute with a value of type '" +
                            V->getType()->getName() + "'");
    if (!(Last = lower(Op, Mask)) ||
        !Ctx.Bounds.Operations.check(B.size(), Ctx.Diags, Op.getLoc()))
      return std::nullopt;
    bind(Results, *Last);
  }
  return Last;
}

std::optional<SmallVector<Lanes>> Lowering::run() {
  Region &Body = Shader.getRegion();
  const Constant *Defaults = Shader.get(attr::Defaults);
  Lanes Arguments;
  for (auto [Argument, Name] :
       llvm::zip_equal(Body.getArguments(), Shader.getTexts(attr::Inputs))) {
    Constant *Default = lookupItem(Defaults, Name);
    const Type *Ty = Argument->getType();
    if (!Default || Default->getType() != Ty)
      Default = Ctx.getZero(Ty);
    Arguments.append(lowerConstant(Default, Name));
  }
  if (!lower(Body, Arguments, World.getMask()))
    return std::nullopt;
  SmallVector<Lanes> Results;
  for (Value *Result : Body.getYield().getOperands())
    Results.push_back(get(Result));
  return Results;
}

std::optional<SmallVector<Lanes>>
preview::lowerShader(Context &Ctx, Operation &Shader, ProgramBuilder &B,
                     const Scene &World, TextureCache &Textures) {
  return Lowering(Ctx, Shader, B, World, Textures).run();
}
