// Merges each shader with its mixins into one `fx.program` for each variation
// and pass, and describes the result in the module's reflection. The front end
// then turns the joined code of each program into plain text.

#include "MixinTable.h"
#include "slx/IR/Builder.h"
#include "slx/IR/Dictionary.h"
#include "slx/IR/EffectAttributes.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/xxhash.h"

using namespace slx;

static constexpr StringRef RenderStates[] = {"raster", "depth", "stencil",
                                             "blend"};

/// \p Base with all that \p Change sets. Dictionaries merge by key, and lists
/// of equal length by position. Either may be null.
static Constant *merge(Context &Ctx, Constant *Base, Constant *Change) {
  if (!Base || !Change || Base->getForm() != Change->getForm())
    return Change ? Change : Base;
  if (Base->getForm() == Constant::Dictionary) {
    for (auto [Key, Item] : Change->getEntries())
      Base = Ctx.withEntry(Base, Key, merge(Ctx, Base->lookup(Key), Item));
    return Base;
  }
  if (Base->getForm() != Constant::List ||
      Base->getItems().size() != Change->getItems().size())
    return Change;
  SmallVector<Constant *, 8> Items;
  for (auto [Old, New] : llvm::zip(Base->getItems(), Change->getItems()))
    Items.push_back(merge(Ctx, Old, New));
  return Ctx.getList(Items);
}

/// \p Base with what the `fx.state`s called \p Name in \p Body set.
static Constant *applyStates(Context &Ctx, Constant *Base, Region &Body,
                             StringRef Name) {
  for (Operation &State : getOperations(Body, Opcode::FxState))
    if (State.getName() == Name)
      Base = merge(Ctx, Base, State.get(attr::Values));
  return Base;
}

static bool isSet(const Constant *Dictionary, StringRef Key) {
  const Constant *Flag = lookupItem(Dictionary, Key);
  return Flag && Flag->isAll(1);
}

/// Without independent blending, the first target governs all.
static Constant *spreadFirstTarget(Context &Ctx, Constant *Blend) {
  const Constant *Targets = lookupItem(Blend, "targets");
  if (!Targets || Targets->getItems().empty() || isSet(Blend, "independent"))
    return Blend;
  ArrayRef<Constant *> Items = Targets->getItems();
  return Ctx.withEntry(
      Blend, "targets",
      Ctx.getList(SmallVector<Constant *, 8>(Items.size(), Items[0])));
}

/// Appends \p Part to the tag \p Tag. A long result ends in its hash instead.
static std::string extendTag(StringRef Tag, StringRef Part) {
  constexpr size_t MaxSize = 140, HashSize = 16;
  std::string Joined =
      (Tag + (Tag.empty() || Part.empty() ? "" : ".") + Part).str();
  if (Joined.size() <= MaxSize)
    return Joined;
  return Joined.substr(0, MaxSize - HashSize - 1) + "_" +
         llvm::utohexstr(llvm::xxh3_64bits(Joined), /*LowerCase=*/true,
                         HashSize);
}

namespace {
/// A shader or a mixin, with its passes.
struct Unit {
  Region *Body;
  SmallVector<Operation *, 2> Passes;
};

/// One variation of a shader, with its mixins found.
struct Technique {
  Operation *Shader;
  /// The text for diagnostics, or null.
  Constant *Variation;
  std::string Tag;
  SmallVector<Unit, 16> Units = {};
  size_t PassCount = 1;
  Constant *FeatureSet = nullptr, *Tags = nullptr;
};

class MixinResolver {
public:
  MixinResolver(PassContext &P, Region &File)
      : P(P), Ctx(P.Ctx), File(File), Mixins(File) {}
  void run();

private:
  bool hasFailed() const { return Ctx.Diags.getErrorCount() != ErrorsBefore; }
  void noteVariation(const Constant *Variation);
  void findUnits(Technique &Merged, const MixinTable &Scope);
  Constant *mergeStates(const Technique &Merged, size_t Pass, StringRef Name);
  Region *joinCode(const Technique &Merged, size_t Pass);
  Constant *resolvePass(const Technique &Merged, size_t Pass);
  Constant *resolveShader(Operation &Shader, StringRef Tag);
  std::vector<Technique> findTechniques(Operation &Shader, StringRef Tag);
  Constant *describeSubShaders();

  PassContext &P;
  Context &Ctx;
  Region &File;
  MixinTable Mixins;
  unsigned ErrorsBefore = Ctx.Diags.getErrorCount();
  Constant *Defaults = nullptr, *Options = nullptr;
  uint64_t Operations = 0;
};
} // namespace

void MixinResolver::noteVariation(const Constant *Variation) {
  if (Variation)
    Ctx.Diags.note({}, "in the variation " + Variation->getText());
}

void MixinResolver::findUnits(Technique &Merged, const MixinTable &Scope) {
  auto Report = [&](Operation &Use, const Twine &Message) {
    Ctx.Diags.error(Use.getLoc(), Message);
    noteVariation(Merged.Variation);
  };
  Merged.FeatureSet = Ctx.getText("Default");
  for (Operation *Op : Scope.linearize(*Merged.Shader, Report)) {
    Region &Body = Op->getRegion();
    Unit &Added = Merged.Units.emplace_back(Unit{&Body, {}});
    for (Operation &Pass : getOperations(Body, Opcode::FxPass))
      Added.Passes.push_back(&Pass);
    Merged.PassCount = std::max(Merged.PassCount, Added.Passes.size());
    Merged.FeatureSet =
        applyStates(Ctx, Merged.FeatureSet, Body, state::FeatureSet);
  }
  Merged.Tags = applyStates(Ctx, Ctx.getList({}), Merged.Shader->getRegion(),
                            state::Tags);
}

Constant *MixinResolver::mergeStates(const Technique &Merged, size_t Pass,
                                     StringRef Name) {
  Constant *State = lookupItem(Defaults, Name);
  for (const Unit &Part : Merged.Units) {
    State = applyStates(Ctx, State, *Part.Body, Name);
    if (Pass < Part.Passes.size())
      State = applyStates(Ctx, State, Part.Passes[Pass]->getRegion(), Name);
  }
  return Name == "blend" ? spreadFirstTarget(Ctx, State) : State;
}

Region *MixinResolver::joinCode(const Technique &Merged, size_t Pass) {
  Region *Joined = Ctx.createRegion();
  Builder B(Ctx, *Joined);
  auto Copy = [&](Operation &Code) {
    ++Operations;
    if (!Code.is(Opcode::FxCode))
      return;
    Region *Text = Ctx.createRegion();
    Builder Inside(Ctx, *Text);
    Inside.expand(Code.getRegion(), {});
    Inside.yield({});
    B.at(Code.getLoc())
        .create(Opcode::FxCode, {}, {}, Code.getAttributes(), Text);
  };
  for (const Unit &Part : Merged.Units)
    for (Operation &Op : *Part.Body)
      if (Pass < Part.Passes.size() && &Op == Part.Passes[Pass])
        llvm::for_each(Op.getRegion(), Copy);
      else
        Copy(Op);
  B.at(Merged.Shader->getLoc()).yield({});
  return Joined;
}

/// Creates the program, and returns the description of the pass.
Constant *MixinResolver::resolvePass(const Technique &Merged, size_t Pass) {
  std::string Tag = Merged.Tag;
  if (Merged.PassCount > 1)
    Tag += (Tag.empty() ? "pass" : ".pass") + std::to_string(Pass);
  bool IsHighEnd = Merged.FeatureSet->getText() == "HighEnd";
  SourceRange Loc = Merged.Shader->getLoc();
  Operation *Program =
      Builder(Ctx, File.getYield())
          .at(Loc)
          .create(Opcode::FxProgram, {}, {},
                  Ctx.getDictionary(
                      {{attr::Name, Ctx.getText(Tag)},
                       {attr::Variation, Merged.Variation},
                       {attr::GLSLVersion, Ctx.getInt(IsHighEnd ? 450 : 410)}}),
                  joinCode(Merged, Pass));
  P.count("programs", 1);
  if (Ctx.Bounds.Operations.check(Operations, Ctx.Diags, Loc) &&
      P.Options.ExpandEffect && P.Options.ExpandEffect(*Program) &&
      Program->get(attr::Stages) == Ctx.getDictionary({})) {
    Ctx.Diags.warning(
        Loc,
        (Merged.PassCount > 1 ? "pass " + std::to_string(Pass) + " of " : "") +
            "the shader '" + Merged.Shader->getName() +
            "' has no entry point, such as 'vsmain', 'fsmain' or 'csmain'");
    noteVariation(Merged.Variation);
  }
  SmallVector<Entry, 5> Entries{{"program", Ctx.getText(Tag)}};
  for (StringRef Name : RenderStates)
    Entries.push_back({Name, mergeStates(Merged, Pass, Name)});
  return Ctx.getDictionary(Entries);
}

std::vector<Technique> MixinResolver::findTechniques(Operation &Shader,
                                                     StringRef Tag) {
  std::vector<Technique> Found;
  if (!Shader.get(attr::Declarations))
    findUnits(
        Found.emplace_back(Technique{&Shader, nullptr, extendTag(Tag, "")}),
        Mixins);
  for (Operation &Variation :
       getOperations(Shader.getRegion(), Opcode::FxVariation)) {
    Constant *Text = Variation.get(attr::Variation);
    auto Inner = getOperations(Variation.getRegion(), Opcode::FxShader);
    if (Inner.empty()) {
      Ctx.Diags.warning(Shader.getLoc(), "a variation is left out, as it does "
                                         "not define this shader");
      noteVariation(Text);
      continue;
    }
    Found.push_back(
        {&*Inner.begin(), Text, extendTag(Tag, Variation.getName())});
    findUnits(Found.back(), MixinTable(Variation.getRegion()));
    if (hasFailed())
      break;
  }
  return Found;
}

/// Returns the description of \p Shader.
Constant *MixinResolver::resolveShader(Operation &Shader, StringRef Tag) {
  std::vector<Technique> Techniques = findTechniques(Shader, Tag);
  Constant *FeatureSet =
      Techniques.empty() ? Ctx.getText("Default") : Techniques[0].FeatureSet;
  Constant *Tags = Techniques.empty() ? Ctx.getList({}) : Techniques[0].Tags;
  SmallVector<Constant *> Variations;
  for (const Technique &Merged : Techniques) {
    SmallVector<Constant *, 2> Passes;
    for (size_t Pass = 0; Pass != Merged.PassCount && !hasFailed(); ++Pass)
      Passes.push_back(resolvePass(Merged, Pass));
    Constant *Values =
        Merged.Shader->getParent()->getParent()->get(attr::Values);
    Variations.push_back(Ctx.getDictionary(
        {{attr::Values, Values ? Values : Ctx.getDictionary({})},
         {state::FeatureSet,
          Merged.FeatureSet == FeatureSet ? nullptr : Merged.FeatureSet},
         {state::Tags, Merged.Tags == Tags ? nullptr : Merged.Tags},
         {"passes", Ctx.getList(Passes)}}));
  }
  Constant *Declarations = Shader.get(attr::Declarations);
  return Ctx.getDictionary(
      {{attr::Name, Ctx.getText(Shader.getName())},
       {state::Options, Options},
       {state::FeatureSet, FeatureSet},
       {state::Tags, Tags},
       {attr::Declarations, Declarations ? Declarations : Ctx.getList({})},
       {"variations", Ctx.getList(Variations)}});
}

Constant *MixinResolver::describeSubShaders() {
  SmallVector<Constant *> SubShaders;
  for (Operation &SubShader : getOperations(File, Opcode::FxSubShader)) {
    SmallVector<StringRef> Names;
    for (Operation &Mixin :
         getOperations(SubShader.getRegion(), Opcode::FxMixin))
      Names.push_back(Mixin.getName());
    SubShaders.push_back(
        Ctx.getDictionary({{attr::Name, Ctx.getText(SubShader.getName())},
                           {"mixins", Ctx.getTextList(Names)}}));
  }
  return Ctx.getList(SubShaders);
}

void MixinResolver::run() {
  SmallVector<Operation *> Inputs, Shaders;
  for (Operation &Op : File) {
    if (Op.is(Opcode::FxShader))
      Shaders.push_back(&Op);
    if (getInfo(Op.getOpcode()).Name.starts_with("fx.") &&
        !Op.is(Opcode::FxProgram))
      Inputs.push_back(&Op);
  }
  if (Inputs.empty())
    return;
  Defaults = applyStates(Ctx, nullptr, File, state::Defaults);
  Options = applyStates(Ctx, nullptr, File, state::Options);
  if (isSet(Options, "transparent"))
    Options = Ctx.withEntry(Options, "sort", Ctx.getText("backtofront"));
  Constant *SubShaders = describeSubShaders();
  if (Shaders.empty() && SubShaders->getItems().empty())
    Ctx.Diags.warning(File.getYield().getLoc(), "this file defines no shader");

  SmallVector<Constant *> Descriptions;
  for (Operation *Shader : Shaders)
    if (!hasFailed())
      Descriptions.push_back(
          resolveShader(*Shader, Shaders.size() > 1 ? Shader->getName() : ""));
  P.M.set(attr::Reflection,
          Ctx.getDictionary({{"shaders", Ctx.getList(Descriptions)},
                             {"subshaders", SubShaders}}));
  for (Operation *Op : Inputs)
    Op->erase();
}

void slx::resolveMixins(PassContext &P) {
  if (Operation *Entry = P.M.getEntry())
    MixinResolver(P, Entry->getRegion()).run();
}
