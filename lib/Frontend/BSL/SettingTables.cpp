// The tables of settings, which serve both the checks and the defaults.

#include "Settings.h"

using namespace slx;
using namespace slx::bsl;

static constexpr Property integer(StringRef Name, StringRef Default,
                                  int32_t Min, int32_t Max) {
  return {Name, Property::Int, Default, {}, {}, Min, Max};
}

static constexpr Property block(StringRef Name, ArrayRef<Property> Members,
                                Property::Kind Kind = Property::Block) {
  return {Name, Kind, "{", {}, Members};
}

static constexpr Property anyCase(Property Plain) {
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

static constexpr Property Raster[] = {
    {"fill", Property::Choice, "solid", "wire solid"},
    {"cull", Property::Choice, "ccw", "cw ccw none"},
    {"scissor", Property::Bool, "false"},
    {"multisample", Property::Bool, "true"},
    {"lineaa", Property::Bool, "false"}};

static constexpr Property Depth[] = {
    {"read", Property::Bool, "true"},
    {"write", Property::Bool, "true"},
    {"compare", Property::Choice, "lt", Comparisons},
    {"bias", Property::Float, "0"},
    {"scaledBias", Property::Float, "0"},
    {"clip", Property::Bool, "true"}};

static constexpr Property StencilFace[] = {
    {"fail", Property::Choice, "keep", StencilOperations},
    {"zfail", Property::Choice, "keep", StencilOperations},
    {"pass", Property::Choice, "keep", StencilOperations},
    {"compare", Property::Choice, "always", Comparisons}};

static constexpr Property Stencil[] = {
    {"enabled", Property::Bool, "false"},
    {"reference", Property::Int, "0"},
    integer("readmask", "255", 0, 255),
    integer("writemask", "255", 0, 255),
    block("front", StencilFace, Property::Tuple),
    block("back", StencilFace, Property::Tuple)};

static constexpr Property BlendEquation[] = {
    {"source", Property::Choice, "one", BlendFactors},
    {"dest", Property::Choice, "zero", BlendFactors},
    {"op", Property::Choice, "add", "add sub rsub min max"}};

static constexpr Property Target[] = {
    integer("index", "", 0, TargetCount - 1),
    {"enabled", Property::Bool, "false"},
    block("color", BlendEquation, Property::Tuple),
    block("alpha", BlendEquation, Property::Tuple),
    {"writemask", Property::Channels, "RGBA"}};

static constexpr Property Blend[] = {
    {"dither", Property::Bool, "false"},
    {"independent", Property::Bool, "false"},
    block("target", Target, Property::Targets)};

static constexpr Property RenderStates[] = {
    block("raster", Raster), block("depth", Depth), block("stencil", Stencil),
    block("blend", Blend)};

static constexpr Property Options[] = {
    {"separable", Property::Bool, "false"},
    {"sort", Property::Choice, "fronttoback", "none backtofront fronttoback"},
    {"transparent", Property::Bool, "false"},
    {"forward", Property::Bool, "false"},
    {"priority", Property::Int, "0"}};

static constexpr Property Sampler[] = {
    anyCase({"Filter", Property::Filter, "MIN_MAG_MIP_LINEAR", Filters}),
    anyCase({"AddressU", Property::Choice, "WRAP", AddressModes}),
    anyCase({"AddressV", Property::Choice, "WRAP", AddressModes}),
    anyCase({"AddressW", Property::Choice, "WRAP", AddressModes}),
    anyCase({"BorderColor", Property::Color, "0"}),
    anyCase(integer("MaxAnisotropy", "1", 0, INT32_MAX)),
    anyCase({"MinLOD", Property::Float, "-3.4028235e38"}),
    anyCase({"MaxLOD", Property::Float, "3.4028235e38"}),
    anyCase({"MipLODBias", Property::Float, "0"}),
    anyCase({"ComparisonFunc", Property::Choice, "ALWAYS",
             "NEVER LESS EQUAL LESS_EQUAL GREATER NOT_EQUAL GREATER_EQUAL "
             "ALWAYS"})};

/// Other spellings of settings.
static constexpr std::pair<StringRef, StringRef> Synonyms[] = {
    {"scaledbias", "scaledBias"}, {"independant", "independent"}};

ArrayRef<Property> bsl::getRenderStates() { return RenderStates; }
ArrayRef<Property> bsl::getOptionFields() { return Options; }
ArrayRef<Property> bsl::getSamplerFields() { return Sampler; }

const Property *bsl::findField(ArrayRef<Property> Fields, StringRef Name) {
  for (auto [Other, Usual] : Synonyms)
    if (Name == Other)
      Name = Usual;
  for (const Property &Known : Fields)
    if (Known.IgnoresCase ? Name.equals_insensitive(Known.Name)
                          : Name == Known.Name)
      return &Known;
  return nullptr;
}

bool bsl::isDepthBiasOrClip(StringRef Name) {
  return findField(ArrayRef(Depth).take_back(3), Name);
}
