// The tables of settings, which serve both the checks and the defaults.

#include "Settings.h"
#include "slx/Support/Numbers.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::bsl;

static constexpr int32_t TargetCount = 8;

static constexpr Field integer(StringRef Name, StringRef Default, int32_t Min,
                               int32_t Max) {
  return {Name, Field::Int, Default, {}, {}, Min, Max};
}

static constexpr Field block(StringRef Name, ArrayRef<Field> Members,
                             Field::Kind Kind = Field::Block) {
  return {Name, Kind, "{", {}, Members};
}

static constexpr Field anyCase(Field Plain) {
  Plain.IgnoresCase = true;
  return Plain;
}

static constexpr StringRef Comparisons = "never always lt lte eq neq gte gt";
static constexpr StringRef StencilOperations =
    "keep zero replace inc dec incwrap decwrap inverse";
static constexpr StringRef BlendFactors =
    "one zero dstRGB srcRGB dstIRGB srcIRGB dstA srcA dstIA srcIA";
static constexpr StringRef AddressModes =
    "WRAP MIRROR CLAMP BORDER MIRROR_ONCE";
static constexpr StringRef Filters =
    "MIN_MAG_MIP_POINT MIN_MAG_POINT_MIP_LINEAR MIN_POINT_MAG_LINEAR_MIP_POINT "
    "MIN_POINT_MAG_MIP_LINEAR MIN_LINEAR_MAG_MIP_POINT "
    "MIN_LINEAR_MAG_POINT_MIP_LINEAR MIN_MAG_LINEAR_MIP_POINT "
    "MIN_MAG_MIP_LINEAR ANISOTROPIC";
static constexpr StringRef Reductions[] = {"COMPARISON_", "MINIMUM_",
                                           "MAXIMUM_"};

static constexpr Field Raster[] = {
    {"fill", Field::Choice, "solid", "wire solid"},
    {"cull", Field::Choice, "ccw", "cw ccw none"},
    {"scissor", Field::Bool, "false"},
    {"multisample", Field::Bool, "true"},
    {"lineaa", Field::Bool, "false"}};

static constexpr Field Depth[] = {{"read", Field::Bool, "true"},
                                  {"write", Field::Bool, "true"},
                                  {"compare", Field::Choice, "lt", Comparisons},
                                  {"bias", Field::Float, "0"},
                                  {"scaledBias", Field::Float, "0"},
                                  {"clip", Field::Bool, "true"}};

static constexpr Field StencilFace[] = {
    {"fail", Field::Choice, "keep", StencilOperations},
    {"zfail", Field::Choice, "keep", StencilOperations},
    {"pass", Field::Choice, "keep", StencilOperations},
    {"compare", Field::Choice, "always", Comparisons}};

static constexpr Field Stencil[] = {{"enabled", Field::Bool, "false"},
                                    {"reference", Field::Int, "0"},
                                    integer("readmask", "255", 0, 255),
                                    integer("writemask", "255", 0, 255),
                                    block("front", StencilFace, Field::Tuple),
                                    block("back", StencilFace, Field::Tuple)};

static constexpr Field BlendEquation[] = {
    {"source", Field::Choice, "one", BlendFactors},
    {"dest", Field::Choice, "zero", BlendFactors},
    {"op", Field::Choice, "add", "add sub rsub min max"}};

static constexpr Field Target[] = {integer("index", "", 0, TargetCount - 1),
                                   {"enabled", Field::Bool, "false"},
                                   block("color", BlendEquation, Field::Tuple),
                                   block("alpha", BlendEquation, Field::Tuple),
                                   {"writemask", Field::Channels, "RGBA"}};

static constexpr Field Blend[] = {{"dither", Field::Bool, "false"},
                                  {"independent", Field::Bool, "false"},
                                  block("target", Target, Field::Targets)};

static constexpr Field RenderStates[] = {
    block("raster", Raster), block("depth", Depth), block("stencil", Stencil),
    block("blend", Blend)};

static constexpr Field Options[] = {
    {"separable", Field::Bool, "false"},
    {"sort", Field::Choice, "fronttoback", "none backtofront fronttoback"},
    {"transparent", Field::Bool, "false"},
    {"forward", Field::Bool, "false"},
    {"priority", Field::Int, "0"}};

static constexpr Field Sampler[] = {
    anyCase({"Filter", Field::Filter, "MIN_MAG_MIP_LINEAR", Filters}),
    anyCase({"AddressU", Field::Choice, "WRAP", AddressModes}),
    anyCase({"AddressV", Field::Choice, "WRAP", AddressModes}),
    anyCase({"AddressW", Field::Choice, "WRAP", AddressModes}),
    anyCase({"BorderColor", Field::Color, "0"}),
    anyCase(integer("MaxAnisotropy", "1", 0, INT32_MAX)),
    anyCase({"MinLOD", Field::Float, "-3.4028235e38"}),
    anyCase({"MaxLOD", Field::Float, "3.4028235e38"}),
    anyCase({"MipLODBias", Field::Float, "0"}),
    anyCase({"ComparisonFunc", Field::Choice, "ALWAYS",
             "NEVER LESS EQUAL LESS_EQUAL GREATER NOT_EQUAL GREATER_EQUAL "
             "ALWAYS"})};

/// Other spellings of settings.
static constexpr std::pair<StringRef, StringRef> Synonyms[] = {
    {"scaledbias", "scaledBias"}, {"independant", "independent"}};

ArrayRef<Field> bsl::getRenderStates() { return RenderStates; }
ArrayRef<Field> bsl::getOptionFields() { return Options; }
ArrayRef<Field> bsl::getSamplerFields() { return Sampler; }

static const Field *findField(ArrayRef<Field> Fields, StringRef Name) {
  for (auto [Other, Usual] : Synonyms)
    if (Name == Other)
      Name = Usual;
  for (const Field &Known : Fields)
    if (Known.IgnoresCase ? Name.equals_insensitive(Known.Name)
                          : Name == Known.Name)
      return &Known;
  return nullptr;
}

bool bsl::isDepthBiasOrClip(StringRef Name) {
  return findField(ArrayRef(Depth).take_back(3), Name);
}

std::optional<int64_t> bsl::parseInteger(StringRef Text) {
  bool IsNegative = Text.consume_front("-");
  Text.consume_front("+");
  unsigned Radix = Text.consume_front_insensitive("0x") ? 16 : 10;
  uint64_t Size = 0;
  if (Text.getAsInteger(Radix, Size) || Size > INT64_MAX)
    return std::nullopt;
  return IsNegative ? -int64_t(Size) : int64_t(Size);
}

std::string bsl::suggest(StringRef Unknown, ArrayRef<StringRef> Valid) {
  SpellingCorrector Corrector(Unknown);
  for (StringRef Known : Valid)
    Corrector.add(Known);
  return " (valid: " + llvm::join(Valid, ", ") + ")" + Corrector.getHint();
}

/// The key of \p Known in a dictionary.
static std::string getKey(const Field &Known) {
  return llvm::toLower(Known.Name[0]) + Known.Name.drop_front().str() +
         (Known.TheKind == Field::Targets ? "s" : "");
}

static Constant *parseChoice(Context &Ctx, const Field &Known, StringRef Text) {
  std::string Word = Known.IgnoresCase ? Text.upper() : Text.str();
  StringRef Rest = Word;
  for (StringRef Prefix : Reductions)
    if (Known.TheKind == Field::Filter && Rest.consume_front(Prefix))
      break;
  for (StringRef Choice : llvm::split(Known.Choices, ' '))
    if (Choice == Rest)
      return Ctx.getText(Word);
  return nullptr;
}

static Constant *parseChannels(Context &Ctx, StringRef Text) {
  std::string Ordered;
  for (char Channel : StringRef("RGBA"))
    if (Text.contains(Channel))
      Ordered += Channel;
  return Text == "empty" || Ordered.size() == Text.size() ? Ctx.getText(Ordered)
                                                          : nullptr;
}

static Constant *parseNumber(Context &Ctx, StringRef Text, const Type *Ty) {
  if (std::optional<int64_t> Whole = parseInteger(Text))
    return Ctx.getSplat(Ty, double(*Whole));
  Text.consume_back_insensitive("f");
  std::optional<float> Number = parseFloat(Text);
  return Number ? Ctx.getSplat(Ty, *Number) : nullptr;
}

/// The value of a setting that is not a block, or null if it is not valid.
static Constant *parseValue(Context &Ctx, const Field &Known, StringRef Text) {
  switch (Known.TheKind) {
  case Field::Bool:
    return Text == "true" || Text == "false" ? Ctx.getBool(Text == "true")
                                             : nullptr;
  case Field::Int: {
    std::optional<int64_t> Number = parseInteger(Text);
    return Number && *Number >= Known.Min && *Number <= Known.Max
               ? Ctx.getInt(int32_t(*Number))
               : nullptr;
  }
  case Field::Float:
    return parseNumber(Ctx, Text, Type::getFloat());
  case Field::Color:
    return parseNumber(Ctx, Text, Type::getVector(4));
  case Field::Choice:
  case Field::Filter:
    return parseChoice(Ctx, Known, Text);
  case Field::Channels:
    return parseChannels(Ctx, Text);
  default:
    return nullptr;
  }
}

/// The end of the error about \p Text as the value of \p Known.
static std::string describeValid(const Field &Known, StringRef Text) {
  SmallVector<StringRef, 10> Choices;
  Known.Choices.split(Choices, ' ');
  switch (Known.TheKind) {
  case Field::Bool:
    return suggest(Text, {"true", "false"});
  case Field::Int:
    return "; it takes an integer from " + std::to_string(Known.Min) + " to " +
           std::to_string(Known.Max);
  case Field::Float:
    return "; it takes a number";
  case Field::Color:
    return "; it takes one number or four";
  case Field::Filter:
    Choices.push_back("each also after COMPARISON_, MINIMUM_ or MAXIMUM_");
    [[fallthrough]];
  case Field::Choice:
    return suggest(Text, Choices);
  case Field::Channels:
    return "; it takes 'empty', or each of R, G, B and A at most once";
  default:
    return "; it takes a block";
  }
}

Constant *bsl::getDefaults(Context &Ctx, ArrayRef<Field> Fields) {
  SmallVector<Entry, 10> Entries;
  for (const Field &Known : Fields) {
    Constant *Item = Known.Members.empty()
                         ? parseValue(Ctx, Known, Known.Default)
                         : getDefaults(Ctx, Known.Members);
    if (Known.TheKind == Field::Targets)
      Item = Ctx.getList(SmallVector<Constant *, 8>(TargetCount, Item));
    Entries.push_back({Ctx.save(getKey(Known)), Item});
  }
  return Ctx.getDictionary(Entries);
}

static Constant *readColor(Context &Ctx, const Setting &Block) {
  SmallVector<double, 4> Lanes;
  for (const Setting &Lane : Block.Entries) {
    Constant *Number = parseNumber(Ctx, Lane.Value.Text, Type::getFloat());
    if (!Number)
      return nullptr;
    Lanes.push_back(Number->getLane());
  }
  return Lanes.size() == 4 ? Ctx.getNumbers(Type::getVector(4), Lanes)
                           : nullptr;
}

namespace {
/// Reads the entries of one block.
class BlockReader {
public:
  explicit BlockReader(Reporter &Report) : Report(Report), Ctx(Report.Ctx) {}
  Constant *read(const Setting &Block, ArrayRef<Field> Fields, Constant *Base,
                 bool AllowsShortForm);

private:
  Constant *readValue(const Field &Known, const Setting &Given, Constant *Old);
  Constant *readTarget(const Field &Known, const Setting &Given, Constant *Old);

  Reporter &Report;
  Context &Ctx;
  int32_t NextTarget = 0;
};
} // namespace

/// Returns the list \p Old of all targets, with one changed.
Constant *BlockReader::readTarget(const Field &Known, const Setting &Given,
                                  Constant *Old) {
  SmallVector<Constant *, 8> Targets(TargetCount, Ctx.getDictionary({}));
  if (Old)
    llvm::copy(Old->getItems(), Targets.begin());
  if (Constant *Index =
          readBlock(Report, Given, Known.Members)->lookup("index"))
    NextTarget = int32_t(Index->getLane());
  if (NextTarget == TargetCount) {
    Report.error(Given.Key.Loc, "this would be target " + Twine(TargetCount) +
                                    ", but the last is " +
                                    Twine(TargetCount - 1));
    return Old;
  }
  Constant *&Slot = Targets[NextTarget++];
  Slot = Ctx.withEntry(readBlock(Report, Given, Known.Members, Slot), "index",
                       nullptr);
  Slot = Slot ? Slot : Ctx.getDictionary({});
  return Ctx.getList(Targets);
}

Constant *BlockReader::readValue(const Field &Known, const Setting &Given,
                                 Constant *Old) {
  if (Given.isBlock() && Known.TheKind == Field::Targets)
    return readTarget(Known, Given, Old);
  if (Given.isBlock() && !Known.Members.empty())
    return BlockReader(Report).read(Given, Known.Members, Old,
                                    Known.TheKind == Field::Tuple);
  Constant *Item = Given.isBlock() && Known.TheKind == Field::Color
                       ? readColor(Ctx, Given)
                       : parseValue(Ctx, Known, Given.Value.Text);
  if (!Item)
    Report.error(
        Given.Value.Loc,
        (Given.isBlock() ? "this block" : "'" + Given.Value.Text.str() + "'") +
            " is not a value of '" + Known.Name + "'" +
            describeValid(Known, Given.Value.Text));
  return Item ? Item : Old;
}

Constant *BlockReader::read(const Setting &Block, ArrayRef<Field> Fields,
                            Constant *Base, bool AllowsShortForm) {
  Constant *Result = Base ? Base : Ctx.getDictionary({});
  auto Names = llvm::to_vector<10>(
      llvm::map_range(Fields, [](const Field &Known) { return Known.Name; }));
  bool IsShort = !Block.Entries.empty() && Block.Entries[0].Key.Text.empty();
  if (IsShort && (!AllowsShortForm || Block.Entries.size() != Fields.size())) {
    Report.error(Block.Value.Loc,
                 "'" + Block.Key.Text + "' takes " +
                     (AllowsShortForm
                          ? std::to_string(Fields.size()) +
                                " values: " + llvm::join(Names, ", ")
                          : "settings of the form 'name = value;'"));
    return Result;
  }
  for (auto [Index, Given] : llvm::enumerate(Block.Entries)) {
    const Field *Known =
        IsShort ? &Fields[Index] : findField(Fields, Given.Key.Text);
    if (!Known) {
      Report.error(Given.Key.Loc, "'" + Block.Key.Text + "' has no setting '" +
                                      Given.Key.Text + "'" +
                                      suggest(Given.Key.Text, Names));
      continue;
    }
    std::string Key = getKey(*Known);
    if (Constant *Item = readValue(*Known, Given, Result->lookup(Key)))
      Result = Ctx.withEntry(Result, Key, Item);
  }
  return Result;
}

Constant *bsl::readBlock(Reporter &Report, const Setting &Block,
                         ArrayRef<Field> Fields, Constant *Base) {
  return BlockReader(Report).read(Block, Fields, Base,
                                  /*AllowsShortForm=*/false);
}
