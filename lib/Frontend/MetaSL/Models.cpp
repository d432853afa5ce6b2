#include "Models.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::metasl;

static constexpr Model Models[] = {
    {"Msl_lambert", Model::Matte},        {"Msl_phong", Model::Glossy},
    {"Msl_ashikhmin", Model::Glossy},     {"Msl_oren_nayar", Model::Glossy},
    {"Msl_cook_torrance", Model::Glossy}, {"Msl_ward", Model::Ward},
    {"Msl_carpaint", Model::Glossy},      {"Msl_architectural", Model::Glossy},
    {"Msl_archcomp", Model::Glossy},      {"Msl_glass", Model::Glass},
    {"Msl_thinglass", Model::Glass}};

namespace {
/// What an input means to a model.
enum Role : uint8_t {
  BaseColor,
  CoatColor,
  BaseWeight,
  BaseRoughness,
  CoatWeight,
  ShininessU,
  ShininessV,
  Roughness,
  Glossiness,
  Refraction
};
} // namespace

/// The names under which shaders declare each role.
static constexpr StringRef RoleNames[] = {
    "diffuse_color diffuse_refl base_color color",
    "specular_color specular_refl reflectivity0",
    "diffuse_scalar diffuse_refl_scalar",
    "diffuse_deviation diffuse_dev",
    "specular_scalar specular_refl_scalar",
    "specular_shininess shininess shininess_u",
    "shininess_v",
    "roughness",
    "refl_gloss",
    "ior material_ior"};

static const SourceType *getType(const TypeTable &Types, size_t Meaning) {
  return Meaning <= CoatColor ? Types.getColor(4) : Types.get(Scalar::Float);
}

const Model *metasl::findModel(StringRef Name) {
  const Model *Found = llvm::find_if(
      Models, [&](const Model &Entry) { return Entry.Name == Name; });
  return Found == std::end(Models) ? nullptr : Found;
}

const SourceType *metasl::getModelInput(const TypeTable &Types,
                                        StringRef Name) {
  for (auto [Meaning, Names] : llvm::enumerate(RoleNames))
    if (llvm::is_contained(llvm::split(Names, ' '), Name))
      return getType(Types, Meaning);
  return nullptr;
}

SmallVector<StringRef> metasl::getModelInputs() {
  SmallVector<StringRef> All;
  for (StringRef Names : RoleNames)
    Names.split(All, ' ');
  return All;
}

namespace {
class ModelBuilder {
public:
  ModelBuilder(ValueBuilder &B, function_ref<Typed(StringRef)> Find)
      : B(B), Ctx(B.getContext()), Find(Find) {}
  Value *build(Model::Layers Made);

private:
  Value *find(Role Meaning);
  Value *get(Role Meaning, double Default);
  Value *getRoughness(Model::Layers Made);
  Value *getReflectance();

  ValueBuilder &B;
  Context &Ctx;
  function_ref<Typed(StringRef)> Find;
};
} // namespace

/// The input for \p Meaning as a `color3` or a float, or null.
Value *ModelBuilder::find(Role Meaning) {
  const SourceType *Ty = getType(B.Types, Meaning);
  for (StringRef Name : llvm::split(RoleNames[Meaning], ' '))
    if (Typed Given = Find(Name); Given && getConversionCost(Given.Ty, Ty))
      return B.coerce(Given, Ty->IsColor ? B.Types.getColor(3) : Ty);
  return nullptr;
}

Value *ModelBuilder::get(Role Meaning, double Default) {
  if (Value *Given = find(Meaning))
    return Given;
  return Ctx.getSplat(
      Meaning <= CoatColor ? Type::getColor(3) : Type::getFloat(), Default);
}

Value *ModelBuilder::getRoughness(Model::Layers Made) {
  using enum Opcode;
  const Type *Pair = Type::getVector(2);
  Value *One = Ctx.getFloat(1);
  Value *Two = Ctx.getFloat(2);
  if (Value *Given = find(Roughness))
    return B.convert(Given, Pair);
  if (Value *Given = find(Glossiness))
    return B.convert(B.make(Pow, {B.make(Sub, {One, Given}), Two}), Pair);
  if (Made == Model::Glass)
    return Ctx.getZero(Pair);
  Value *U = get(ShininessU, 15);
  Value *V = find(ShininessV);
  Value *Shininess = V ? B.make(Construct, {U, V}, Pair) : U;
  // The second is the slope of the microfacets whose lobe has that exponent.
  return B.convert(
      Made == Model::Ward
          ? B.make(Div, {One, B.make(Max, {Shininess, One})})
          : B.make(Sqrt, B.make(Div, {Two, B.make(Add, {Shininess, Two})})),
      Pair);
}

/// What the coat reflects when it is seen head on.
Value *ModelBuilder::getReflectance() {
  using enum Opcode;
  constexpr double OfPlastic = 0.04;
  Value *Index = find(Refraction);
  bool IsGiven = Index || find(CoatWeight);
  Value *Tint = B.make(
      Mul, {get(CoatColor, IsGiven ? 1 : OfPlastic), get(CoatWeight, 1)});
  if (!Index)
    return Tint;
  Value *One = Ctx.getFloat(1);
  Value *Fresnel =
      B.make(Div, {B.make(Sub, {Index, One}), B.make(Add, {Index, One})});
  return B.make(Mul, {Tint, B.make(Mul, {Fresnel, Fresnel})});
}

Value *ModelBuilder::build(Model::Layers Made) {
  const Type *Ty = Ctx.getType("BSDF");
  if (Made == Model::Glass)
    return B.node("dielectric_bsdf", Ty,
                  {"tint", "ior", "roughness", "scatter_mode"},
                  {get(BaseColor, 1), get(Refraction, 1.5), getRoughness(Made),
                   Ctx.getText("RT")});
  Value *Base =
      B.node("oren_nayar_diffuse_bsdf", Ty, {"weight", "color", "roughness"},
             {get(BaseWeight, 1), get(BaseColor, 1), get(BaseRoughness, 0)});
  if (Made == Model::Matte)
    return Base;

  Value *Coat = B.node("generalized_schlick_bsdf", Ty, {"color0", "roughness"},
                       {getReflectance(), getRoughness(Made)});
  return B.node("layer", Ty, {"top", "base"}, {Coat, Base});
}

Value *metasl::buildModel(ValueBuilder &B, const Model &Built,
                          function_ref<Typed(StringRef)> Find) {
  return ModelBuilder(B, Find).build(Built.Made);
}
