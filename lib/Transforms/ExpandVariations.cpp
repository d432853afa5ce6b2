// Replaces the body of each shader by one `fx.variation` for each combination
// of its variations. Any part of a file may depend on their macros, so each
// holds the whole file, as the front end reads it with them.

#include "MixinTable.h"
#include "slx/IR/Builder.h"
#include "slx/IR/EffectAttributes.h"
#include "slx/Support/Spelling.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

namespace {
/// One macro that varies.
struct Axis {
  Operation *Declaration;
  SmallVector<Constant *, 4> Values;
};

/// A shader with its axes, in source order.
struct Family {
  Operation *Shader;
  llvm::MapVector<StringRef, Axis> Axes;
  /// Whether it has several variations before any are selected.
  bool Varies = false;
};

class VariationExpander {
public:
  VariationExpander(PassContext &P, Region &File)
      : P(P), Ctx(P.Ctx), File(File), Mixins(File) {}
  void run();

private:
  void addAxis(Family &Found, Operation &Declaration);
  Family collect(Operation &Shader);
  void applySetting(StringRef Name, StringRef Text);
  bool countVariations();
  bool addVariation(const Family &Source, ArrayRef<Entry> Values, Builder &B);
  bool expand(const Family &Source, Builder &B);

  PassContext &P;
  Context &Ctx;
  Region &File;
  MixinTable Mixins;
  std::vector<Family> Families;
  uint64_t Operations = 0;
};
} // namespace

static std::string spellValue(const Constant *Number) {
  return Number->isNull() ? "undefined"
                          : std::to_string(int32_t(Number->getLane()));
}

static bool isValue(const Constant *Number, StringRef Text) {
  if (Number->isNull())
    return Text == "undefined";
  int64_t Given = Text == "true";
  bool IsNumber =
      Text == "true" || Text == "false" ||
      !Text.getAsInteger(Text.contains_insensitive('x') ? 0 : 10, Given);
  return IsNumber && Number->isAll(double(Given));
}

/// The number of combinations, or the largest number if there are more.
static uint64_t countCombinations(const Family &Source) {
  uint64_t Count = 1;
  for (const auto &[Name, Along] : Source.Axes)
    Count = llvm::SaturatingMultiply<uint64_t>(Count, Along.Values.size());
  return Count;
}

void VariationExpander::addAxis(Family &Found, Operation &Declaration) {
  Axis Fresh{&Declaration, {}};
  if (const Constant *Values = Declaration.get(attr::Values))
    for (const Constant *Item : Values->getItems())
      if (Constant *Number = Item->lookup(attr::Value))
        Fresh.Values.push_back(Number);
  auto [Slot, IsNew] = Found.Axes.try_emplace(Declaration.getName(), Fresh);
  Axis &Known = Slot->second;
  using ValueSet = llvm::DenseSet<Constant *>;
  if (IsNew || ValueSet(Known.Values.begin(), Known.Values.end()) ==
                   ValueSet(Fresh.Values.begin(), Fresh.Values.end()))
    return;
  Ctx.Diags.error(Declaration.getLoc(), "the variation '" +
                                            Declaration.getName() +
                                            "' already has other values");
  Ctx.Diags.note(Known.Declaration->getLoc(), "it is first declared here");
}

Family VariationExpander::collect(Operation &Shader) {
  // A mixin that is missing here may exist in every variation.
  SmallVector<Operation *, 16> Order = Mixins.linearize(Shader);
  llvm::DenseSet<Operation *> Used(Order.begin(), Order.end());
  Family Found{&Shader, {}};
  for (Operation &Unit : File)
    if (Used.contains(&Unit))
      for (Operation &Entry :
           getOperations(Unit.getRegion(), Opcode::FxVariations))
        addAxis(Found, Entry);
  Found.Varies = countCombinations(Found) > 1;
  return Found;
}

/// Keeps only the value \p Text of each axis called \p Name.
void VariationExpander::applySetting(StringRef Name, StringRef Text) {
  llvm::SetVector<StringRef> Names, Values;
  SpellingCorrector Corrector(Name);
  SourceRange Declared;
  bool IsValid = false;
  for (Family &Source : Families)
    for (auto &[Known, Along] : Source.Axes) {
      Names.insert(Known);
      Corrector.add(Known);
      if (Known != Name)
        continue;
      Declared = Along.Declaration->getLoc();
      for (const Constant *Number : Along.Values)
        Values.insert(Ctx.save(spellValue(Number)));
      llvm::erase_if(Along.Values,
                     [&](Constant *Number) { return !isValue(Number, Text); });
      IsValid |= !Along.Values.empty();
    }
  if (!Names.contains(Name))
    Ctx.Diags.error(File.getYield().getLoc(),
                    "'--set' names the unknown variation '" + Name + "' (" +
                        (Names.empty() ? "there are none"
                                       : "valid: " + llvm::join(Names, ", ")) +
                        ")" + Corrector.getHint());
  else if (!IsValid)
    Ctx.Diags.error(Declared, "'" + Text + "' is not a value of '" + Name +
                                  "' (valid: " + llvm::join(Values, ", ") +
                                  ")");
}

bool VariationExpander::countVariations() {
  uint64_t Total = 0;
  for (const Family &Source : Families) {
    Total = llvm::SaturatingAdd(Total, countCombinations(Source));
    if (!Ctx.Bounds.Variations.check(Total, Ctx.Diags, Source.Shader->getLoc()))
      return false;
  }
  P.count("variations", Total);
  return true;
}

bool VariationExpander::addVariation(const Family &Source,
                                     ArrayRef<Entry> Values, Builder &B) {
  SmallVector<std::string, 8> Words, Tags;
  for (auto [Name, Number] : Values) {
    Words.push_back(Name.str() + "=" + spellValue(Number));
    Tags.push_back(Name.str() + "-" + spellValue(Number));
  }
  Region *Body = Ctx.createRegion();
  Builder Inside(Ctx, *Body);
  Inside.at(B.getLoc());
  Constant *Path = File.getParent()->get(attr::File);
  bool IsReadAgain = P.Options.ExpandEffect && Path && !Values.empty();
  if (!IsReadAgain)
    Inside.expand(File, {});
  Inside.yield({});
  Operation *Variation = B.create(
      Opcode::FxVariation, {}, {},
      Ctx.getDictionary(
          {{attr::Name,
            Source.Varies ? Ctx.getText(llvm::join(Tags, "_")) : nullptr},
           {attr::Variation,
            Values.empty() ? nullptr : Ctx.getText(llvm::join(Words, ", "))},
           {attr::Values, Ctx.getDictionary(Values)},
           {attr::File, Path}}),
      Body);
  if (IsReadAgain && !P.Options.ExpandEffect(*Variation))
    return false;
  Operations += Body->countOperations();
  for (Operation &Op : llvm::make_early_inc_range(*Body))
    if (!Op.is(Opcode::FxMixin) && !Op.is(Opcode::Yield) &&
        !(Op.is(Opcode::FxShader) && Op.getName() == Source.Shader->getName()))
      Op.erase();
  return Ctx.Bounds.Operations.check(Operations, Ctx.Diags, B.getLoc());
}

bool VariationExpander::expand(const Family &Source, Builder &B) {
  SmallVector<Constant *, 8> Declarations;
  SmallVector<Entry, 8> Values;
  for (const auto &[Name, Along] : Source.Axes) {
    Declarations.push_back(Along.Declaration->getAttributes());
    Values.push_back({Name, nullptr});
  }
  Region *Body = Ctx.createRegion();
  Builder Inside(Ctx, *Body);
  Inside.at(Source.Shader->getLoc());
  bool Succeeded = true;
  uint64_t Count = countCombinations(Source);
  for (uint64_t Index = 0; Succeeded && Index != Count; ++Index) {
    uint64_t Rest = Index;
    for (size_t I = Values.size(); I--;) {
      ArrayRef<Constant *> Along = Source.Axes.begin()[I].second.Values;
      Values[I].Item = Along[Rest % Along.size()];
      Rest /= Along.size();
    }
    Succeeded = addVariation(Source, Values, Inside);
  }
  Inside.yield({});
  B.at(Source.Shader->getLoc())
      .create(Opcode::FxShader, {}, {},
              Ctx.withEntry(Source.Shader->getAttributes(), attr::Declarations,
                            Ctx.getList(Declarations)),
              Body);
  return Succeeded;
}

void VariationExpander::run() {
  unsigned ErrorsBefore = Ctx.Diags.getErrorCount();
  for (Operation &Shader : getOperations(File, Opcode::FxShader)) {
    if (Shader.get(attr::Declarations) ||
        !Ctx.Bounds.Variations.check(Families.size() + 1, Ctx.Diags,
                                     Shader.getLoc()))
      return;
    Families.push_back(collect(Shader));
  }
  for (Operation &State : getOperations(File, Opcode::FxState))
    if (State.getName() == state::Selection && State.get(attr::Values))
      for (auto [Name, Text] : State.get(attr::Values)->getEntries())
        applySetting(Name, Text->getText());
  if (Ctx.Diags.getErrorCount() != ErrorsBefore || !countVariations())
    return;

  // The file must stay as it is while variations copy it.
  Region *Expanded = Ctx.createRegion();
  Builder B(Ctx, *Expanded);
  for (const Family &Source : Families)
    if (!expand(Source, B))
      return;
  B.yield({});
  for (Operation &Op : llvm::make_early_inc_range(File))
    if (Op.is(Opcode::FxShader) || Op.is(Opcode::FxMixin))
      Op.erase();
  Expanded->hoistBefore(File.getYield());
}

void slx::expandVariations(PassContext &P) {
  if (Operation *Entry = P.M.getEntry())
    VariationExpander(P, Entry->getRegion()).run();
}
