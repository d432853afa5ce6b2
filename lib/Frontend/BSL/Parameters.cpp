// Reads attributes, default values and sampler states into dictionaries.

#include "Parameters.h"
#include "Settings.h"
#include "slx/IR/EffectAttributes.h"
#include "slx/Support/Numbers.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::bsl;

static constexpr StringRef DefaultTextures[] = {"white", "black", "normal"};

void ParameterTable::ignore(ArrayRef<Attribute> Attributes) {
  for (const Attribute &Use : Attributes)
    Report.warning(Use.Loc, "ignoring '" + Use.Info->Name +
                                "', which applies only to uniforms");
}

void ParameterTable::record(StringRef Name, StringRef Key, Constant *Item) {
  if (Item)
    Parameters[Name] = Ctx.withEntry(Parameters.lookup(Name), Key, Item);
}

void ParameterTable::addAttributes(const Declaration &Shared, StringRef Name) {
  if (Shared.IsInternal)
    record(Name, attr::Internal, Ctx.getBool(true));
  for (const Attribute &Use : Shared.Attributes) {
    const AttributeInfo &Info = *Use.Info;
    if (Info.Suits && !Info.Suits(Shared.Ty))
      Report.error(Use.Loc, "'" + Info.Name + "' applies only to " +
                                Info.Subject + ", which '" + Name + "' is not");
    record(Name, Info.Key,
           Info.Argument == AttributeInfo::None ? Ctx.getBool(true)
                                                : Ctx.getText(Use.Argument));
    if (Info.Argument == AttributeInfo::TextureName)
      TextureUses.push_back(Use);
  }
}

void ParameterTable::checkTextureNames() {
  for (const Attribute &Use : TextureUses) {
    if (Textures.contains(Use.Argument) || Ctx.Diags.isSaturated())
      continue;
    SpellingCorrector Corrector(Use.Argument);
    for (StringRef Known : Textures)
      Corrector.add(Known);
    Report.error(Use.ArgumentLoc, "there is no texture '" + Use.Argument + "'" +
                                      Corrector.getHint());
  }
}

/// Gives numbers the form that they have in a render state.
Setting ParameterTable::readSamplerValue(const Token &Key,
                                         ArrayRef<Token> Value) {
  Setting Given{{Key.Text, Key.Loc}, {Ctx.save(spell(Value)), Value[0].Loc}};
  Numbers Lanes = Evaluator.evaluate(Value).value_or(Numbers());
  for (Number Lane : Lanes) {
    std::string Text;
    llvm::raw_string_ostream OS(Text);
    if (Lane.TheKind == HLSLType::Float)
      printFloat(OS, float(Lane.Amount), /*ForcePoint=*/true);
    else
      OS << int64_t(Lane.Amount);
    Given.Entries.push_back({{}, {Ctx.save(Text), Value[0].Loc}});
  }
  if (!Lanes.empty())
    Given.Value.Text = Lanes.size() == 1 ? Given.Entries[0].Value.Text : "{";
  return Given;
}

Constant *ParameterTable::readSampler(const Declarator &Variable,
                                      ArrayRef<Token> Block) {
  if (Block.size() < 2 || !Block.front().is("{") || !Block.back().is("}")) {
    Report.error(Variable.Initializer[0].Loc,
                 "a sampler's default is a block of settings in braces");
    return nullptr;
  }
  Setting State{Variable.Name, {"{", Block[0].Loc}};
  for (ArrayRef<Token> Rest = Block.drop_front().drop_back(); !Rest.empty();) {
    ArrayRef<Token> Line =
        Rest.take_until([](const Token &Next) { return Next.is(";"); });
    Rest = Rest.drop_front(std::min(Line.size() + 1, Rest.size()));
    if (Line.size() > 2 && Line[0].is(Token::Word) && Line[1].is("="))
      State.Entries.push_back(readSamplerValue(Line[0], Line.drop_front(2)));
    else if (!Line.empty())
      Report.error(Line[0].Loc,
                   "expected a setting of the form 'name = value;'");
  }
  return readBlock(Report, State, getSamplerFields(),
                   getDefaults(Ctx, getSamplerFields()));
}

static Constant *getConstant(Context &Ctx, HLSLType Ty, Number Lane) {
  if (Ty.TheKind == HLSLType::Bool)
    return Ctx.getBool(Lane.Amount != 0);
  if (Ty.TheKind == HLSLType::Float)
    return Ctx.getFloat(Lane.Amount);
  // An int of the IR has no room for the upper half of the uints.
  if (Lane.Amount > INT32_MAX)
    return Ctx.getText(llvm::utostr(uint32_t(Lane.Amount)));
  return Ctx.getInt(int32_t(Lane.Amount));
}

std::optional<uint64_t>
ParameterTable::countComponents(HLSLType Ty, const Declarator &Variable) {
  uint64_t Count = uint64_t(Ty.Rows) * Ty.Columns;
  for (ArrayRef<Token> Size : Variable.Sizes) {
    std::optional<Numbers> Length = Evaluator.evaluate(Size);
    if (!Length || !ConstantEvaluator::convert(*Length, {HLSLType::UInt}, 1))
      return std::nullopt;
    Count = llvm::SaturatingMultiply(Count, uint64_t(Length->front().Amount));
  }
  return Count;
}

Constant *ParameterTable::readDefault(HLSLType Ty, const Declarator &Variable) {
  ArrayRef<Token> Value = Variable.Initializer.drop_front();
  SourceRange Loc = (Value.empty() ? Variable.Initializer[0] : Value[0]).Loc;
  auto Fail = [&](const Twine &Message) {
    Report.error(Loc, "the default value of '" + Variable.Name.Text + "' " +
                          Message);
    return nullptr;
  };
  if (Ty.TheKind == HLSLType::Texture) {
    std::string Text = spell(Value);
    return llvm::is_contained(DefaultTextures, Text)
               ? Ctx.getText(Text)
               : Fail("is no known texture" + suggest(Text, DefaultTextures));
  }
  if (!Ty.isNumeric())
    return Fail("is not allowed: only numbers, textures and samplers have one");
  uint64_t Count = countComponents(Ty, Variable).value_or(0);
  if (!Count)
    return Fail("needs an array of a constant size");
  std::optional<Numbers> Lanes = Evaluator.evaluate(Value);
  if (!Lanes)
    return Fail("must be arithmetic on literals and 'static const' variables");
  if (Lanes->size() != Count && (Lanes->size() != 1 || Value[0].is("{")))
    return Fail("needs " + Twine(Count) +
                (Count == 1 ? " number" : " numbers") + ", not " +
                Twine(Lanes->size()));
  if (!ConstantEvaluator::convert(*Lanes, Ty, Count))
    return Fail("does not fit its type");
  SmallVector<Constant *, 16> Items;
  for (Number Lane : *Lanes)
    Items.push_back(getConstant(Ctx, Ty, Lane));
  return Count == 1 && Variable.Sizes.empty() ? Items[0] : Ctx.getList(Items);
}

void ParameterTable::declare(const Declaration &Shared,
                             const Declarator &Variable) {
  StringRef Name = Variable.Name.Text;
  HLSLType Ty = Shared.Ty;
  MutableArrayRef<Token> Initializer = Variable.Initializer;
  if (Shared.IsStatic && Shared.IsConst && Ty.isNumeric() &&
      Variable.Sizes.empty() && !Initializer.empty())
    Evaluator.declare(Name, Ty, Initializer.drop_front());
  if (Shared.IsTypedef || Shared.IsStatic)
    return ignore(Shared.Attributes);
  if (Ty.TheKind == HLSLType::Unknown)
    return addAttributes(Shared, Name);
  if (!Shared.IsInBuffer && !Ty.isResource())
    return Report.error(
        Variable.Name.Loc,
        "the uniform '" + Name + "' must be in a cbuffer" +
            (Shared.IsConst ? "; for a constant, add 'static'" : ""));
  if (Ty.isResource() && Ty.TheKind != HLSLType::Sampler)
    Textures.insert(Name);
  addAttributes(Shared, Name);
  if (Initializer.empty())
    return;
  if (Ty.TheKind == HLSLType::Sampler) {
    size_t Lead = Initializer[0].is("=");
    Lead += Lead < Initializer.size() && Initializer[Lead].is("sampler_state");
    record(Name, "sampler",
           readSampler(Variable, Initializer.drop_front(Lead)));
  } else {
    record(Name, "default", readDefault(Ty, Variable));
  }
  remove(Initializer);
}

Constant *ParameterTable::finish() {
  checkTextureNames();
  SmallVector<Entry, 32> Entries;
  for (auto [Name, Description] : Parameters)
    Entries.push_back({Name, Description});
  return Ctx.getDictionary(Entries);
}
