// The tables of attributes and image formats, and the checks of arguments.

#include "Attributes.h"
#include "Settings.h"
#include "slx/IR/EffectAttributes.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::bsl;

static constexpr AttributeInfo Attributes[] = {
    {"internal", attr::Internal, AttributeInfo::None, nullptr, ""},
    {"hideInInspector", "hideInInspector", AttributeInfo::None, nullptr, ""},
    {"name", attr::DisplayName, AttributeInfo::String, nullptr, ""},
    {"hdr", "hdr", AttributeInfo::None, nullptr, ""},
    {"color", "color", AttributeInfo::None,
     [](HLSLType Ty) { return Ty.isFloats(3) || Ty.isFloats(4); },
     "a float3 or a float4"},
    {"spriteuv", "spriteUV", AttributeInfo::TextureName,
     [](HLSLType Ty) { return Ty.isFloats(4); }, "a float4"},
    {"alias", "alias", AttributeInfo::TextureName,
     [](HLSLType Ty) { return Ty.TheKind == HLSLType::Sampler; }, "a sampler"},
    {"layout", "format", AttributeInfo::Format,
     [](HLSLType Ty) { return Ty.TheKind == HLSLType::Image; },
     "an RWTexture or an RWBuffer"}};

static constexpr StringRef HLSLAttributes[] = {"allow_uav_condition",
                                               "branch",
                                               "call",
                                               "clipplanes",
                                               "domain",
                                               "earlydepthstencil",
                                               "fastopt",
                                               "flatten",
                                               "forcecase",
                                               "instance",
                                               "loop",
                                               "maxtessfactor",
                                               "maxvertexcount",
                                               "noinline",
                                               "numthreads",
                                               "outputcontrolpoints",
                                               "outputtopology",
                                               "partitioning",
                                               "patchconstantfunc",
                                               "rootsignature",
                                               "shader",
                                               "unroll",
                                               "wavesize"};

static constexpr StringRef Formats[] = {
    "rgba32f",     "rgba16f",    "rg32f",     "rg16f",     "r11f_g11f_b10f",
    "r32f",        "r16f",       "rgba16",    "rgb10_a2",  "rgba8",
    "rg16",        "rg8",        "r16",       "r8",        "rgba16_snorm",
    "rgba8_snorm", "rg16_snorm", "rg8_snorm", "r16_snorm", "r8_snorm",
    "rgba32i",     "rgba16i",    "rgba8i",    "rg32i",     "rg16i",
    "rg8i",        "r32i",       "r16i",      "r8i",       "rgba32ui",
    "rgba16ui",    "rgb10_a2ui", "rgba8ui",   "rg32ui",    "rg16ui",
    "rg8ui",       "r32ui",      "r16ui",     "r8ui"};

void bsl::remove(MutableArrayRef<Token> Tokens) {
  for (Token &Part : Tokens)
    Part.Text = {};
}

std::string bsl::spellFormatAttribute(StringRef Format) {
  // glslang spells the formats without underscores.
  std::string Name = Format.str();
  llvm::erase(Name, '_');
  return "[[spv::format_" + Name + "]] ";
}

StringRef bsl::getElementType(StringRef Format) {
  return Format.ends_with("ui")  ? "<uint4>"
         : Format.ends_with("i") ? "<int4>"
                                 : "<float4>";
}

/// Reads \p Rest, which follows the name. Returns whether it is valid.
static bool readArgument(Reporter &Report, Attribute &Use,
                         ArrayRef<Token> Rest) {
  AttributeInfo::ArgumentKind Kind = Use.Info->Argument;
  if (Rest.size() == 4 && Rest[2].is(")") && Rest[3].is(")")) {
    Report.warning(Rest[3].Loc, "ignoring this extra ')'");
    Rest = Rest.drop_back();
  }
  if (Kind == AttributeInfo::None && Rest.empty())
    return true;
  if (Kind == AttributeInfo::None || Rest.size() != 3 || !Rest[0].is("(") ||
      !Rest[1].is(Kind == AttributeInfo::String ? Token::String
                                                : Token::Word) ||
      !Rest[2].is(")")) {
    constexpr StringRef Wanted[] = {"no argument", "a string",
                                    "the name of a texture", "a format"};
    Report.error(Use.Loc, "'" + Use.Info->Name + "' takes " + Wanted[Kind]);
    return false;
  }
  StringRef Text = Rest[1].Text;
  Use.Argument =
      Kind == AttributeInfo::String ? Text.drop_front().drop_back() : Text;
  Use.ArgumentLoc = Rest[1].Loc;
  if (Kind != AttributeInfo::Format || llvm::is_contained(Formats, Text))
    return true;
  Report.error(Use.ArgumentLoc,
               "unknown format '" + Text + "'" + suggest(Text, Formats));
  return false;
}

static void reportUnknown(Reporter &Report, const Token &Name) {
  SpellingCorrector Corrector(Name.Text);
  for (const AttributeInfo &Info : Attributes)
    Corrector.add(Info.Name);
  for (StringRef Known : HLSLAttributes)
    Corrector.add(Known);
  Report.warning(Name.Loc, "ignoring the unknown attribute '" + Name.Text +
                               "'" + Corrector.getHint());
}

std::optional<Attribute> bsl::takeAttribute(Reporter &Report,
                                            MutableArrayRef<Token> Tokens) {
  const Token &Name = Tokens[1];
  if (!Name.is(Token::Word) ||
      llvm::is_contained(HLSLAttributes, Name.Text.lower()))
    return std::nullopt;
  const auto *Info = llvm::find_if(Attributes, [&](const AttributeInfo &Known) {
    return Name.is(Known.Name);
  });
  Attribute Use{Info, Name.Loc, {}, {}};
  bool IsKnown = Info != std::end(Attributes);
  if (!IsKnown)
    reportUnknown(Report, Name);
  bool IsValid =
      IsKnown && readArgument(Report, Use, Tokens.drop_front(2).drop_back());
  remove(Tokens);
  return IsValid ? std::optional(Use) : std::nullopt;
}
