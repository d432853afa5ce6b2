// Checks where each member stands and what it sets, and creates its operation.

#include "Lowering.h"
#include "Settings.h"
#include "slx/IR/EffectAttributes.h"

using namespace slx;
using namespace slx::bsl;

static constexpr StringRef MemberNames[] = {
    "code",    "pass",  "mixin",      "raster",     "depth",
    "stencil", "blend", "variations", "featureset", "tags"};

/// Why \p Item cannot stand in a \p Parent, or null if it can.
static const char *checkPlace(const Member &Item, Member::Kind Parent) {
  if ((Parent == Member::SubShader) != (Item.TheKind == Member::Mixin))
    return Parent == Member::SubShader
               ? "a sub-shader holds only definitions of mixins"
               : "a mixin is defined at the top level or in a sub-shader";
  bool IsForPass =
      Item.TheKind == Member::Code ||
      (Item.TheKind == Member::State && Item.Name.Text != state::FeatureSet &&
       Item.Name.Text != state::Tags);
  if (Parent == Member::Pass && !IsForPass)
    return "a pass holds only code and render states";
  return nullptr;
}

void Lowering::addState(StringRef Name, Constant *Values) {
  B.create(Opcode::FxState, {}, {},
           Ctx.getDictionary(
               {{attr::Name, Ctx.getText(Name)}, {attr::Values, Values}}));
}

void Lowering::lowerRenderState(const Setting &State) {
  // The settings that `raster` shares with `depth` are kept under the latter.
  Setting Own = State;
  Setting Shared{{"depth", State.Key.Loc}, State.Value};
  if (State.Key.Text == "raster") {
    Own.Entries.clear();
    for (const Setting &Given : State.Entries)
      (isDepthBiasOrClip(Given.Key.Text) ? Shared : Own)
          .Entries.push_back(Given);
  }
  Setting Both{State.Key, State.Value, {Own}};
  if (!Shared.Entries.empty())
    Both.Entries.push_back(Shared);
  for (auto [Name, Values] :
       readBlock(Report, Both, getRenderStates())->getEntries())
    addState(Name, Values);
}

void Lowering::lowerFeatureSet(const Setting &State) {
  StringRef Name = State.Value.Text;
  if (Name == "HighEnd" || Name == "Default")
    return addState(state::FeatureSet, Ctx.getText(Name));
  Report.error(State.Value.Loc, "'" + Name +
                                    "' is not a value of 'featureset'" +
                                    suggest(Name, {"Default", "HighEnd"}));
}

void Lowering::lowerTags(const Setting &State) {
  if (!State.isBlock())
    return Report.error(State.Value.Loc, "'tags' takes strings in braces");
  SmallVector<StringRef, 4> Tags;
  for (const Setting &Tag : State.Entries)
    if (Tag.Key.Text.empty() && Tag.Value.Text.starts_with("\""))
      Tags.push_back(Tag.Value.Text.drop_front().drop_back());
    else
      Report.error(Tag.Value.Loc, "a tag must be a string");
  addState(state::Tags, Ctx.getTextList(Tags));
}

void Lowering::lowerState(const Setting &State) {
  StringRef Name = State.Key.Text;
  if (Name == state::FeatureSet)
    lowerFeatureSet(State);
  else if (Name == state::Tags)
    lowerTags(State);
  else if (Name == "code")
    Report.error(State.Value.Loc, "expected '{' after 'code'");
  else if (Name == state::Options)
    Report.error(State.Key.Loc, "'options' belongs at the top level");
  else if (llvm::is_contained(MemberNames, Name))
    lowerRenderState(State);
  else
    Report.error(State.Key.Loc,
                 "unknown block '" + Name + "'" + suggest(Name, MemberNames));
}

/// Returns the display name, if any. Only an entry has \p IsShown.
Constant *Lowering::readLabels(ArrayRef<Label> Labels, bool *IsShown) {
  Constant *DisplayName = nullptr;
  for (auto [Name, Argument] : Labels) {
    bool IsName = Name.Text == "name";
    if (!IsName && (Name.Text != "show" || !IsShown))
      Report.warning(Name.Loc,
                     "ignoring the unknown attribute '" + Name.Text + "'");
    else if (IsName == Argument.Text.empty())
      Report.error(Name.Loc, IsName ? "'name' takes a string"
                                    : "'show' takes no argument");
    else if (IsName)
      DisplayName = Ctx.getText(Argument.Text.drop_front().drop_back());
    else
      *IsShown = true;
  }
  return DisplayName;
}

Constant *Lowering::readVariationValue(Atom Word) {
  if (Word.Text == "true" || Word.Text == "false")
    return Ctx.getInt(Word.Text == "true");
  std::optional<int64_t> Number = parseInteger(Word.Text);
  if (Number && llvm::isInt<32>(*Number))
    return Ctx.getInt(int32_t(*Number));
  Report.error(Word.Loc, "the value of a variation must be 'true', 'false' or "
                         "a 32-bit integer");
  return nullptr;
}

void Lowering::lowerVariation(const Variation &Given) {
  bool IsShown = false;
  Constant *DisplayName = readLabels(Given.Labels, &IsShown);
  SmallVector<Constant *, 4> Values;
  llvm::DenseSet<Constant *> Seen;
  for (const Variation &Choice : Given.Values) {
    Constant *Number = readVariationValue(Choice.Word);
    if (Number && !Seen.insert(Number).second)
      Report.error(Choice.Word.Loc,
                   "'" + Given.Word.Text + "' already has this value");
    Values.push_back(Ctx.getDictionary(
        {{attr::Value, Number},
         {attr::DisplayName, readLabels(Choice.Labels, nullptr)}}));
  }
  if (Values.empty())
    for (Constant *Number : {Ctx.getNull(Type::getInt()), Ctx.getInt(1)})
      Values.push_back(Ctx.getDictionary({{attr::Value, Number}}));
  if (Given.Word.Text == "defined")
    Report.error(Given.Word.Loc, "'defined' cannot be the name of a variation");
  B.at(Given.Word.Loc)
      .create(Opcode::FxVariations, {}, {},
              Ctx.getDictionary({{attr::Name, Ctx.getText(Given.Word.Text)},
                                 {attr::DisplayName, DisplayName},
                                 {attr::Internal, Ctx.getBool(!IsShown)},
                                 {attr::Values, Ctx.getList(Values)}}));
}

void Lowering::lowerCode(const CodeBody &Body) {
  Region *Text = Ctx.createRegion();
  Builder Inside(Ctx, *Text);
  Inside.at(SourceRange(Body.Text))
      .create(Opcode::TextWrite, Ctx.borrowText(Body.Text), {});
  Inside.yield({});
  Constant *Macros =
      Body.Macros.empty() ? nullptr : Ctx.getTextList(Body.Macros);
  B.create(Opcode::FxCode, {}, {},
           Ctx.getDictionary(
               {{attr::File, Ctx.getText(Body.File)}, {attr::Macros, Macros}}),
           Text);
}

void Lowering::lowerBody(Opcode Code, const Member &Owner) {
  Region *Body = Ctx.createRegion();
  Constant *Named =
      Code == Opcode::FxPass
          ? nullptr
          : Ctx.getDictionary({{attr::Name, Ctx.getText(Owner.Name.Text)}});
  B.at(Owner.Name.Loc).create(Code, {}, {}, Named, Body);
  Operation &Next = B.getNext();
  Builder(Ctx, *Body).at(Owner.Name.Loc).yield({});
  B.insertBefore(Body->getYield());
  for (const Member &Item : Owner.Members)
    lower(Item, Owner.TheKind);
  B.insertBefore(Next);
}

void Lowering::lower(const Member &Item, Member::Kind Parent) {
  if (const char *Problem = checkPlace(Item, Parent))
    return Report.error(Item.Name.Loc, Problem);
  B.at(Item.Name.Loc);
  if (Item.TheKind == Member::Use)
    B.create(Opcode::FxUse, {}, {},
             Ctx.getDictionary({{attr::Name, Ctx.getText(Item.Name.Text)}}));
  else if (Item.TheKind == Member::Mixin)
    lowerBody(Opcode::FxMixin, Item);
  else if (Item.TheKind == Member::Pass)
    lowerBody(Opcode::FxPass, Item);
  else if (Item.TheKind == Member::Code)
    lowerCode(Bodies.getBody(Item.Body));
  else if (Item.TheKind == Member::State)
    lowerState(Item.Settings);
  for (const Variation &Given : Item.Entries)
    lowerVariation(Given);
}

void Lowering::lowerFile(ArrayRef<Member> Declarations) {
  DenseMap<StringRef, SourceRange> Shaders, SubShaders;
  for (const Member &Item : Declarations) {
    if (Item.TheKind == Member::Options) {
      B.at(Item.Name.Loc);
      addState(state::Options,
               readBlock(Report, Item.Settings, getOptionFields()));
      continue;
    }
    if (Item.TheKind == Member::Mixin) {
      MixinNames.insert(Item.Name.Text);
      lowerBody(Opcode::FxMixin, Item);
      continue;
    }
    bool IsShader = Item.TheKind == Member::Shader;
    auto [Earlier, IsNew] = (IsShader ? Shaders : SubShaders)
                                .try_emplace(Item.Name.Text, Item.Name.Loc);
    if (IsNew) {
      lowerBody(IsShader ? Opcode::FxShader : Opcode::FxSubShader, Item);
      continue;
    }
    Report.error(Item.Name.Loc,
                 Twine(IsShader ? "the shader" : "the sub-shader") + " '" +
                     Item.Name.Text + "' is already defined");
    Ctx.Diags.note(Earlier->second, "the earlier definition is here");
  }
}

void Lowering::lowerOverrides(ArrayRef<Member> Declarations, SourceFile File) {
  bool HasSubShader = false;
  for (const Member &Item : Declarations) {
    if (Item.TheKind != Member::SubShader)
      continue;
    HasSubShader = true;
    if (llvm::none_of(Item.Members, [&](const Member &Mixin) {
          return MixinNames.contains(Mixin.Name.Text);
        }))
      Report.warning(Item.Name.Loc, "the sub-shader '" + Item.Name.Text +
                                        "' overrides no mixin of the input");
    for (const Member &Mixin : Item.Members)
      lower(Mixin, Member::SubShader);
  }
  if (!HasSubShader && Report.check())
    Report.error(SourceRange(File.Text.take_front(0)),
                 "this file has no sub-shader to apply");
}
