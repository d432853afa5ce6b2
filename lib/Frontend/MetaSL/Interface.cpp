// Annotations as the attributes of a shader, and the material around one.

#include "Interface.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace slx;
using namespace slx::metasl;

using Entries = SmallVector<Entry, 8>;

static Constant *getOptionalText(Context &Ctx, StringRef Text) {
  return Text.empty() ? nullptr : Ctx.getText(Text);
}

static Constant *getOptionalDictionary(Context &Ctx, ArrayRef<Entry> All) {
  return llvm::any_of(All, [](const Entry &E) { return E.Item; })
             ? Ctx.getDictionary(All)
             : nullptr;
}

static Entries describeLabels(Context &Ctx, ArrayRef<Note> Notes) {
  return {{"uiname", getOptionalText(Ctx, getNoteText(Notes, "display_name"))},
          {"doc", getOptionalText(Ctx, getNoteText(Notes, "description"))}};
}

/// One end of the range \p Key in the type of \p Input, or null.
static Constant *getBound(ValueBuilder &B, const Variable &Input, StringRef Key,
                          unsigned End) {
  const Note *Range = findNote(Input.Notes, Key);
  if (!Range || !Input.Ty->Lowered->getLanes())
    return nullptr;
  auto [Ty, Item] = Range->Arguments[End];
  if (!Ty->Lowered->getLanes() || !isCastable(Ty, Input.Ty))
    return nullptr;
  Value *Bound = B.coerce({Ty, Item}, Input.Ty);
  auto *Known = dyn_cast<Constant>(Bound);
  // A float that no int can hold is not folded, and bounds nothing.
  eraseIfDead(Bound->getDefiningOp());
  return Known;
}

static Constant *describePort(ValueBuilder &B, const Port &Described) {
  Context &Ctx = B.getContext();
  const Variable &Var = *Described.Var;
  Entries All = describeLabels(Ctx, Var.Notes);
  if (Var.Is == Variable::Output)
    return getOptionalDictionary(Ctx, All);
  All.append({{"uimin", getBound(B, Var, "hard_range", 0)},
              {"uimax", getBound(B, Var, "hard_range", 1)},
              {"uisoftmin", getBound(B, Var, "soft_range", 0)},
              {"uisoftmax", getBound(B, Var, "soft_range", 1)},
              {"defaultgeomprop", getOptionalText(Ctx, Described.GeomProp)}});
  if (findNote(Var.Notes, "hidden"))
    All.push_back({"uivisible", Ctx.getText("false")});
  if (Var.IsConst)
    All.push_back({"uniform", Ctx.getText("true")});
  if (Var.Ty->is(SourceType::Enum)) {
    SmallVector<std::string> Labels, Numbers;
    for (const EnumValue &Item : Var.Ty->Items) {
      Labels.push_back(Item.Label.str());
      Numbers.push_back(std::to_string(Item.Number));
    }
    All.append({{"enum", Ctx.getText(llvm::join(Labels, ","))},
                {"enumvalues", Ctx.getText(llvm::join(Numbers, ","))}});
  }
  return getOptionalDictionary(Ctx, All);
}

static Constant *getAddressMode(Context &Ctx, const Variable &Input,
                                StringRef Key) {
  StringRef Written = getNoteText(Input.Notes, Key);
  StringRef Mode = llvm::StringSwitch<StringRef>(Written)
                       .Cases("clamp", "mirror", Written)
                       .Cases("wrap", "repeat", "periodic", "periodic")
                       .Cases("border", "constant", "constant")
                       .Default("");
  if (Mode.empty() && !Written.empty())
    Ctx.Diags.warning(findNote(Input.Notes, Key)->Key.Loc,
                      "'" + Key + "' is ignored, as '" + Written +
                          "' is none of clamp, wrap, mirror and border");
  return getOptionalText(Ctx, Mode);
}

static Constant *describeSampler(Context &Ctx, const Variable &Input) {
  const SourceType *Ty = Input.Ty;
  while (Ty->is(SourceType::Array))
    Ty = Ty->Element;
  if (!Ty->is(SourceType::Texture))
    return nullptr;
  return Ctx.getDictionary(
      {{"kind", Ctx.getText(Ty->Shape)},
       {"filter", findNote(Input.Notes, "disable_filtering")
                      ? Ctx.getText("closest")
                      : nullptr},
       {"address_u", getAddressMode(Ctx, Input, "texture_coord_u")},
       {"address_v", getAddressMode(Ctx, Input, "texture_coord_v")}});
}

void metasl::describeShader(ValueBuilder &B, const Routine &Shader,
                            Operation &Function) {
  Context &Ctx = B.getContext();
  Entries Defaults, Ports, Samplers;
  SmallVector<StringRef> Literals;
  for (const Port &Next : Shader.Ports) {
    const Variable &Var = *Next.Var;
    if (!Next.IsExposed)
      continue;
    StringRef Name = Var.Declared.Text;
    Ports.push_back({Name, describePort(B, Next)});
    if (Var.Is != Variable::Input)
      continue;
    Defaults.push_back({Name, Next.Default});
    Samplers.push_back({Name, describeSampler(Ctx, Var)});
    if (Var.IsConst)
      Literals.push_back(Name);
  }
  for (StringRef Flag : {attr::Shader, attr::Export, attr::NoInline})
    Function.set(Ctx, Flag, Ctx.getBool(true));
  for (const auto &[Key, All] :
       {std::pair(attr::Defaults, Defaults), std::pair(attr::Ports, Ports),
        std::pair(attr::Xml, describeLabels(Ctx, Shader.Self->Of->Notes)),
        std::pair(attr::Samplers, Samplers)})
    Function.set(Ctx, Key, getOptionalDictionary(Ctx, All));
  if (!Literals.empty())
    Function.set(Ctx, attr::Literals, Ctx.getTextList(Literals));
}

/// How well \p Output shows a shader; 0 if it cannot be shown.
static int rank(const Variable &Output) {
  if (Output.Ty->is(SourceType::Bsdf))
    return 3;
  if (!Output.Ty->is(SourceType::Numeric) && !Output.Ty->is(SourceType::Enum))
    return 0;
  return llvm::is_contained({"result", "preview_result", "surface"},
                            Output.Declared.Text)
             ? 2
             : 1;
}

static Value *toColor(ValueBuilder &B, Typed Shown) {
  return B.convert(B.coerce(Shown, B.Types.get(Scalar::Float, Shown.Ty->Count)),
                   Type::getColor(3));
}

bool metasl::buildMaterial(ValueBuilder &B, const Routine &Shader) {
  Context &Ctx = B.getContext();
  SmallVector<Value *> Operands;
  SmallVector<const Variable *> Outputs;
  SmallVector<const Type *> Results;
  for (const Port &Next : Shader.Ports) {
    const Type *Ty = Next.Var->Ty->Lowered;
    if (Next.IsExposed && Next.Var->Is == Variable::Input)
      Operands.push_back(Next.Given ? B.materialize(Next.Given, Ty)
                                    : Ctx.getNull(Ty));
    else if (Next.IsExposed)
      Results.push_back(Outputs.emplace_back(Next.Var)->Ty->Lowered);
  }
  auto *Main = std::ranges::max_element(
      Outputs, {}, [](const Variable *Output) { return rank(*Output); });
  if (!rank(**Main))
    return false;

  Operation *Call =
      B.createNamed(Opcode::Call, Shader.Symbol, Operands, Results);
  auto Read = [&](const Variable *const *Output) {
    return Typed{(*Output)->Ty, Call->getResult(Output - Outputs.begin())};
  };
  const Type *Ty = Ctx.getType("surfaceshader");
  Value *Surface = nullptr;
  if ((*Main)->Ty->is(SourceType::Bsdf)) {
    Surface = B.node("surface", Ty, {"bsdf"}, Read(Main).V);
  } else {
    SmallVector<StringRef> Names{"emission_color"};
    SmallVector<Value *> Inputs{toColor(B, Read(Main))};
    for (const Variable *&Output : Outputs)
      if (Output->Declared.Text == "transparency" && &Output != Main &&
          rank(*Output)) {
        Names.append({"transmission", "transmission_color"});
        Inputs.append({Ctx.getFloat(1), toColor(B, Read(&Output))});
      }
    Surface = B.node("surface_unlit", Ty, Names, Inputs);
  }
  Value *Material = B.node("surfacematerial", Ctx.getType("material"),
                           {"surfaceshader"}, Surface);
  Surface->setName(Ctx.save(Shader.Category + "_surface"));
  Material->setName(Ctx.save(Shader.Category + "_material"));
  B.create(Opcode::Output, Material, {});
  return true;
}
