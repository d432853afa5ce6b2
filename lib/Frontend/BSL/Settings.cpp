// Checks the settings of a block against their table, and reads their values.

#include "Settings.h"
#include "slx/Support/Numbers.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::bsl;

static constexpr StringRef Reductions[] = {"COMPARISON_", "MINIMUM_",
                                           "MAXIMUM_"};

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
static std::string getKey(const Property &Known) {
  return llvm::toLower(Known.Name[0]) + Known.Name.drop_front().str() +
         (Known.TheKind == Property::Targets ? "s" : "");
}

static Constant *parseChoice(Context &Ctx, const Property &Known,
                             StringRef Text) {
  std::string Word = Known.IgnoresCase ? Text.upper() : Text.str();
  StringRef Rest = Word;
  for (StringRef Prefix : Reductions)
    if (Known.TheKind == Property::Filter && Rest.consume_front(Prefix))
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
static Constant *parseValue(Context &Ctx, const Property &Known,
                            StringRef Text) {
  switch (Known.TheKind) {
  case Property::Bool:
    return Text == "true" || Text == "false" ? Ctx.getBool(Text == "true")
                                             : nullptr;
  case Property::Int: {
    std::optional<int64_t> Number = parseInteger(Text);
    return Number && *Number >= Known.Min && *Number <= Known.Max
               ? Ctx.getInt(int32_t(*Number))
               : nullptr;
  }
  case Property::Float:
    return parseNumber(Ctx, Text, Type::getFloat());
  case Property::Color:
    return parseNumber(Ctx, Text, Type::getVector(4));
  case Property::Choice:
  case Property::Filter:
    return parseChoice(Ctx, Known, Text);
  case Property::Channels:
    return parseChannels(Ctx, Text);
  default:
    return nullptr;
  }
}

/// The end of the error about \p Text as the value of \p Known.
static std::string describeValid(const Property &Known, StringRef Text) {
  SmallVector<StringRef, 10> Choices;
  Known.Choices.split(Choices, ' ');
  switch (Known.TheKind) {
  case Property::Bool:
    return suggest(Text, {"true", "false"});
  case Property::Int:
    return "; it takes an integer from " + std::to_string(Known.Min) + " to " +
           std::to_string(Known.Max);
  case Property::Float:
    return "; it takes a number";
  case Property::Color:
    return "; it takes one number or four";
  case Property::Filter:
    Choices.push_back("each also after COMPARISON_, MINIMUM_ or MAXIMUM_");
    [[fallthrough]];
  case Property::Choice:
    return suggest(Text, Choices);
  case Property::Channels:
    return "; it takes 'empty', or each of R, G, B and A at most once";
  default:
    return "; it takes a block";
  }
}

Constant *bsl::getDefaults(Context &Ctx, ArrayRef<Property> Fields) {
  SmallVector<Entry, 10> Entries;
  for (const Property &Known : Fields) {
    Constant *Item = Known.Members.empty()
                         ? parseValue(Ctx, Known, Known.Default)
                         : getDefaults(Ctx, Known.Members);
    if (Known.TheKind == Property::Targets)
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
  Constant *read(const Setting &Block, ArrayRef<Property> Fields,
                 Constant *Base, bool AllowsShortForm);

private:
  Constant *readValue(const Property &Known, const Setting &Given,
                      Constant *Old);
  Constant *readTarget(const Property &Known, const Setting &Given,
                       Constant *Old);

  Reporter &Report;
  Context &Ctx;
  int32_t NextTarget = 0;
};
} // namespace

/// Returns the list \p Old of all targets, with one changed.
Constant *BlockReader::readTarget(const Property &Known, const Setting &Given,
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

Constant *BlockReader::readValue(const Property &Known, const Setting &Given,
                                 Constant *Old) {
  if (Given.isBlock() && Known.TheKind == Property::Targets)
    return readTarget(Known, Given, Old);
  if (Given.isBlock() && !Known.Members.empty())
    return BlockReader(Report).read(Given, Known.Members, Old,
                                    Known.TheKind == Property::Tuple);
  Constant *Item = Given.isBlock() && Known.TheKind == Property::Color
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

Constant *BlockReader::read(const Setting &Block, ArrayRef<Property> Fields,
                            Constant *Base, bool AllowsShortForm) {
  Constant *Result = Base ? Base : Ctx.getDictionary({});
  auto Names = llvm::to_vector<10>(llvm::map_range(
      Fields, [](const Property &Known) { return Known.Name; }));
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
    const Property *Known =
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
                         ArrayRef<Property> Fields, Constant *Base) {
  return BlockReader(Report).read(Block, Fields, Base,
                                  /*AllowsShortForm=*/false);
}
