// Gives the parameters and the results of a shader their registers. Each read
// of a parameter becomes an `input` named for a register, with an offset where
// an array is indexed at run time; a table of constants that is indexed so
// becomes a uniform too. The function starts with its `pica.shader` and yields
// the outputs in order.

#include "../Legalize/Legalize.h"
#include "Layout.h"
#include "slx/IR/Builder.h"
#include "slx/Target/PICA/Passes.h"

using namespace slx;
using namespace slx::pica;

namespace {
/// A part of a parameter: registers from First, further on by Offset if not
/// null.
struct Place {
  Register First;
  Value *Offset = nullptr;
};

class Binder {
public:
  Binder(Operation &Function, Context &Ctx)
      : Function(Function), Ctx(Ctx), B(Ctx, Function.getRegion()) {}
  void collectTables();
  void bindParameter(const Slot &S);
  void bindOutputs();
  Constant *describe() const;

  Shader Tables{"main", "endmain"};

private:
  Value *read(Place At, const Type *Ty, std::optional<unsigned> Lane = {});
  Place getElement(Place At, const Type *Whole, Value *Index);
  void replaceReads(Value *Part, Place At);
  void preset(Register &Next, const Type *Ty, const Constant *Numbers);
  void addOutput(StringRef Name, Semantic Meaning, Value *Result);

  Operation &Function;
  Context &Ctx;
  Builder B;
  SmallVector<Constant *> Inputs, Uniforms, Outputs;
};
} // namespace

/// The value of \p V as a default is written, if it is made of constants.
static Constant *getTable(Value *V, Context &Ctx) {
  Operation *Parts = match(V, Opcode::Construct);
  if (!Parts || !V->getType()->isAggregate())
    return dyn_cast<Constant>(V);
  SmallVector<Constant *> Items;
  for (Value *Part : Parts->getOperands())
    if (!Items.emplace_back(getTable(Part, Ctx)))
      return nullptr;
  return Ctx.getList(Items);
}

void Binder::collectTables() {
  DenseMap<std::pair<Constant *, const Type *>, Value *> Known;
  Function.getRegion().walk([&](Operation &Op) {
    if (!Op.is(Opcode::Extract) || isa<Constant>(Op.getOperand(1)) ||
        fitsRegister(Op.getOperand(0)->getType()))
      return;
    const Type *Ty = Op.getOperand(0)->getType();
    Constant *Table = countRegisters(Ty) <= getSize(Bank::Float)
                          ? getTable(Op.getOperand(0), Ctx)
                          : nullptr;
    if (!Table)
      return;
    Value *&Parameter = Known[{Table, Ty}];
    if (!Parameter)
      Parameter =
          addParameter(Function, Ctx, "table", Ty, Table,
                       Ctx.getDictionary({{"hidden", Ctx.getBool(true)}}));
    Op.setOperand(0, Parameter);
  });
}

Value *Binder::read(Place At, const Type *Ty, std::optional<unsigned> Lane) {
  if (Ty->isAggregate() || Ty->isMatrix()) {
    SmallVector<Value *> Parts;
    for (unsigned I = 0; I != Ty->getNumElements(); ++I)
      Parts.push_back(
          fitsRegister(Ty)
              ? read(At, Ty->getElement(I), I)
              : read(getElement(At, Ty, Ctx.getInt(static_cast<int32_t>(I))),
                     Ty->getElement(I)));
    return B.make(Opcode::Construct, Parts, Ty);
  }
  if (!Ty->getLanes())
    return Ctx.getZero(Ty);
  Constant *Attributes = Ctx.getDictionary(
      {{attr::Name, Ctx.getText(spell(At.First))},
       {"lane",
        Lane.value_or(0) ? Ctx.getInt(static_cast<int32_t>(*Lane)) : nullptr}});
  return B
      .create(Opcode::Input,
              At.Offset ? ArrayRef(At.Offset) : ArrayRef<Value *>(), Ty,
              Attributes)
      ->getResult();
}

/// If \p V is \p Code of a value and a small constant, strips that and returns
/// it.
static std::optional<int32_t> peel(Value *&V, Opcode Code) {
  if (Operation *Op = match(V, Code))
    for (unsigned Side : {1, 0})
      if (const auto *C = dyn_cast<Constant>(Op->getOperand(Side));
          C && C->getLane() >= 0 && C->getLane() < 128) {
        V = Op->getOperand(1 - Side);
        return static_cast<int32_t>(C->getLane());
      }
  return std::nullopt;
}

Place Binder::getElement(Place At, const Type *Whole, Value *Index) {
  const auto *Known = dyn_cast<Constant>(Index);
  auto Position = static_cast<unsigned>(std::clamp<double>(
      Known ? Known->getLane() : 0, 0, Whole->getNumElements() - 1));
  for (const Field &Earlier : Whole->getFields().take_front(Position))
    At.First.Index += countRegisters(Earlier.Ty);
  auto Stride = static_cast<int32_t>(
      Whole->getFields().empty() ? countRegisters(Whole->getElement()) : 0);
  At.First.Index += Position * Stride;
  if (Known)
    return At;
  if (At.First.Kind != Bank::Float) {
    Ctx.Diags.error(B.getLoc(),
                    "the PICA200 cannot choose an input register at run time");
    return At;
  }

  // In `a[i * 3 + 1]`, the 1 goes into the instruction.
  Value *Rest = Index;
  int32_t Start = peel(Rest, Opcode::Add).value_or(0);
  if (static_cast<unsigned>(Start) >= Whole->getNumElements())
    std::tie(Rest, Start) = std::pair(Index, 0);
  At.First.Index += Start * Stride;
  int32_t Scale = peel(Rest, Opcode::Mul).value_or(1);
  // Where a negative number is out of range anyway, it need not round to zero.
  if (Operation *Cut = match(Rest, Opcode::Convert);
      Cut && Start < Scale && Cut->getOperand(0)->getType()->isFloat() &&
      !isWholeNumber(Cut->getOperand(0)))
    Rest = B.convert(
        B.make(Opcode::Floor,
               B.make(Opcode::Max, {Cut->getOperand(0), Ctx.getFloat(0)})),
        Type::getInt());
  if (Scale * Stride != 1)
    Rest = B.make(Opcode::Mul, {Rest, Ctx.getInt(Scale * Stride)});
  At.Offset = At.Offset ? B.make(Opcode::Add, {At.Offset, Rest}) : Rest;
  return At;
}

void Binder::replaceReads(Value *Part, Place At) {
  const Type *Ty = Part->getType();
  while (Use *U = Part->getFirstUse()) {
    Operation &User = *U->getUser();
    B.insertBefore(User);
    bool Picks =
        User.is(Opcode::Extract) && User.getOperand(0) == Part &&
        !fitsRegister(Ty) &&
        (At.First.Kind == Bank::Float || isa<Constant>(User.getOperand(1)));
    if (!Picks) {
      U->set(read(At, Ty));
      continue;
    }
    replaceReads(User.getResult(), getElement(At, Ty, User.getOperand(1)));
    User.erase();
  }
}

/// Loads the registers from \p Next on with \p Numbers, or zero if that is
/// null.
void Binder::preset(Register &Next, const Type *Ty, const Constant *Numbers) {
  auto GetItem = [&](unsigned I) {
    return Numbers && I < Numbers->getItems().size() ? Numbers->getItems()[I]
                                                     : nullptr;
  };
  // Nothing bounds the length of an array that takes no register.
  if (!countRegisters(Ty))
    return;
  if (Ty->isAggregate() && !fitsRegister(Ty)) {
    for (unsigned I = 0; I != Ty->getNumElements(); ++I)
      preset(Next, Ty->getElement(I), GetItem(I));
    return;
  }
  unsigned Width = std::max(1U, Ty->getNumElements());
  for (unsigned Row = 0; Row != countRegisters(Ty); ++Row, ++Next.Index) {
    Preset &Loaded = Tables.Presets.emplace_back(Preset{Next});
    for (unsigned Lane = 0; Lane != Width; ++Lane)
      if (const Constant *Holder =
              Ty->isAggregate() ? GetItem(Lane) : Numbers) {
        auto Number = static_cast<float>(
            Holder->getLane(Holder->getType() == Ty ? Row * Width + Lane : 0));
        Loaded.Bits[Lane] =
            Next.Kind == Bank::Bool ? Number != 0 : toFloat24(Number);
      }
  }
}

void Binder::bindParameter(const Slot &S) {
  const Type *Ty = S.Parameter->getType();
  bool IsInput = S.First.Kind == Bank::Input;
  const Constant *Defaults = Function.get(attr::Defaults);
  if (Register Next = S.First; !IsInput && Defaults && Defaults->lookup(S.Name))
    preset(Next, Ty, Defaults->lookup(S.Name));
  replaceReads(S.Parameter, {S.First});
  if (getBinding(Function, S.Name, "hidden"))
    return;
  Tables.Uniforms.push_back({S.Name, S.First, S.Count});
  Tables.InputMask |= IsInput ? ((1U << S.Count) - 1) << S.First.Index : 0;
  Constant *TypeName = getBinding(Function, S.Name, "type");
  (IsInput ? Inputs : Uniforms)
      .push_back(Ctx.getDictionary(
          {{"name", Ctx.getText(S.Name)},
           {"type", TypeName ? TypeName : Ctx.getText(Ty->getName())},
           {"register", Ctx.getText(spell(S.First))},
           {"count", Ctx.getInt(static_cast<int32_t>(S.Count))}}));
}

void Binder::addOutput(StringRef Name, Semantic Meaning, Value *Result) {
  auto Index = static_cast<unsigned>(Outputs.size());
  Tables.OutputMask |= 1 << Index;
  // The third coordinate is for cube maps and projected textures.
  bool HasThird =
      Meaning == Semantic::TexCoord0 && Result->getType()->getLanes() == 3;
  Tables.Outputs.push_back(
      {Meaning, Index, HasThird ? uint8_t{3} : AllLanes, Function.getLoc()});
  if (HasThird)
    Tables.Outputs.push_back(
        {Semantic::TexCoord0W, Index, 4, Function.getLoc()});
  Outputs.push_back(Ctx.getDictionary(
      {{"name", Ctx.getText(Name)},
       {"semantic", Ctx.getText(getName(Meaning))},
       {"register", Ctx.getText(spell(Register{Bank::Output, Index}))}}));
}

void Binder::bindOutputs() {
  Operation &Yield = Function.getRegion().getYield();
  B.insertBefore(Yield);
  for (auto [Index, Name] : llvm::enumerate(Function.getTexts(attr::Outputs))) {
    Value *Result = Yield.getOperand(Index);
    SourceRange Loc =
        (Result->getDefiningOp() ? *Result->getDefiningOp() : Function)
            .getLoc();
    std::optional<Semantic> Meaning = findSemantic(Function, Name);
    const Constant *Given = getBinding(Function, Name, "semantic");
    const Type *Ty = Result->getType();
    if (!Meaning)
      return Ctx.Diags.error(Loc, "the PICA200 has no output for '" +
                                      (Given ? Given->getText() : Name) +
                                      "'; it has position, color, texcoord0 to "
                                      "texcoord2, view and normalquat");
    if (llvm::any_of(Tables.Outputs,
                     [&](const Output &O) { return O.Meaning == Meaning; }))
      return Ctx.Diags.error(Loc, "the PICA200 has only one '" +
                                      getName(*Meaning) + "' output, and '" +
                                      Name + "' is a second");
    if (!Ty->isScalar() && !Ty->isVectorLike())
      return Ctx.Diags.error(Loc,
                             "an output register of the PICA200 cannot hold '" +
                                 Name + "', which is no number or vector");
    addOutput(Name, *Meaning, Result);
    // Lanes that the rasteriser ignores may hold anything.
    unsigned Needed = *Meaning <= Semantic::Color  ? 4
                      : *Meaning == Semantic::View ? 3
                                                   : 1;
    if (Ty->getLanes() < Needed)
      Yield.setOperand(
          Index,
          B.at(Loc).convert(Ty->isScalar() && Meaning == Semantic::Color
                                ? B.at(Loc).convert(Result, Type::getVector(3))
                                : Result,
                            Type::getVector(Needed)));
  }
  if (llvm::none_of(Tables.Outputs, [](const Output &O) {
        return O.Meaning == Semantic::Position;
      }))
    Ctx.Diags.error(Function.getLoc(),
                    "the PICA200 needs a position from each vertex shader, and "
                    "this one gives none");
}

Constant *Binder::describe() const {
  return Ctx.getDictionary({{"target", Ctx.getText("shbin")},
                            {"inputs", Ctx.getList(Inputs)},
                            {"uniforms", Ctx.getList(Uniforms)},
                            {"outputs", Ctx.getList(Outputs)}});
}

/// Erases all but the last shader, and returns that.
static Operation *keepShader(Module &M) {
  Operation *Last = nullptr;
  for (Operation &Function : M.getBody())
    Last = Function.get(attr::Shader) ? &Function : Last;
  for (Operation &Function : llvm::make_early_inc_range(M.getBody()))
    if (Last && &Function != Last)
      Function.erase();
  return Last;
}

void slx::bindRegisters(PassContext &Pass) {
  Context &Ctx = Pass.Ctx;
  Operation *Function = keepShader(Pass.M);
  if (!Function)
    return Ctx.Diags.error({}, "there is no shader to compile for the PICA200; "
                               "name a function with --entry");
  Region &Body = Function->getRegion();
  if (!Body.rewrite([&](Operation &Op) {
        return checkSupported(Op, Ctx.Diags, /*IsBound=*/false);
      }))
    return;
  if (Function->getText(attr::Stage) != "vertex")
    adaptToVertexStage(*Function, Pass.M);
  Binder Registers(*Function, Ctx);
  Registers.Tables.Loc = Function->getLoc();
  Registers.bindOutputs();
  Registers.collectTables();
  std::optional<std::vector<Slot>> Slots = layOutParameters(*Function, Ctx);
  if (!Slots || Ctx.Diags.hasErrors())
    return;
  for (const Slot &S : *Slots)
    Registers.bindParameter(S);
  Body.removeArguments([](Value *) { return true; });
  for (StringRef Key : {attr::Inputs, attr::Defaults, attr::Bindings,
                        attr::Ports, attr::Samplers, attr::Literals})
    Function->set(Ctx, Key, nullptr);
  Builder Start(Ctx, *Body.begin());
  Registers.Tables.store(Start);
  Pass.M.set(attr::Reflection, Registers.describe());
}
