#include "Appearance.h"
#include "../Expand/NodeInputs.h"

using namespace slx;
using namespace slx::expand;

namespace {
/// Which inputs of a shader or a closure give its appearance.
struct Recipe {
  StringRef Category, Color, Weight, Roughness;
  /// An input, or "1" for a metal.
  StringRef Metalness;
  StringRef Normal, Emission = {}, EmissionWeight = {};
  /// The emission weight that is as bright as a white surface.
  double White = 1;
};

/// A node that is made of two others.
struct Combination {
  enum Kind : uint8_t { Mix, Sum, Layer, Scale, Surface } How;
  StringRef Category, First, Second, Share = {};
};
} // namespace

// clang-format off
static constexpr Recipe Recipes[] = {
    {"standard_surface", "base_color", "base", "specular_roughness", "metalness", "normal", "emission_color", "emission"},
    {"open_pbr_surface", "base_color", "base_weight", "specular_roughness", "base_metalness", "geometry_normal", "emission_color", "emission_luminance", 1000},
    {"gltf_pbr", "base_color", "", "roughness", "metallic", "normal", "emissive", "emissive_strength"},
    {"UsdPreviewSurface", "diffuseColor", "", "roughness", "metallic", "normal", "emissiveColor"},
    {"disney_principled", "baseColor", "", "roughness", "metallic", ""},
    {"disney_brdf_2012", "baseColor", "", "roughness", "metallic", ""},
    {"disney_bsdf_2015", "baseColor", "", "roughness", "metallic", ""},
    {"surface_unlit", "emission_color", "emission", "", "", ""},
    {"oren_nayar_diffuse_bsdf", "color", "weight", "", "", "normal"},
    {"burley_diffuse_bsdf", "color", "weight", "", "", "normal"},
    {"translucent_bsdf", "color", "weight", "", "", "normal"},
    {"subsurface_bsdf", "color", "weight", "", "", "normal"},
    {"conductor_bsdf", "ior", "weight", "roughness", "1", "normal"},
    {"generalized_schlick_bsdf", "color0", "weight", "roughness", "1", "normal"},
    {"dielectric_bsdf", "", "", "roughness", "", "normal"},
    {"sheen_bsdf", "", "", "", "", "normal"},
    {"thin_film_bsdf", "", "", "", "", ""},
    {"chiang_hair_bsdf", "tint_TT", "", "roughness_R", "", "normal"},
    {"uniform_edf", "", "", "", "", "", "color"},
    {"conical_edf", "", "", "", "", "", "color"},
    {"LamaDiffuse", "color", "", "", "", "normal"},
    {"LamaTranslucent", "color", "", "", "", "normal"},
    {"LamaSSS", "color", "", "", "", "normal"},
    {"LamaConductor", "reflectivity", "", "roughness", "1", "normal"},
    {"LamaGeneralizedSchlick", "reflectionTint", "", "roughness", "", "normal"},
    {"LamaDielectric", "", "", "roughness", "", "normal"},
    {"LamaIridescence", "", "", "roughness", "", "normal"},
    {"LamaSheen", "", "", "", "", "normal"},
    {"LamaEmission", "", "", "", "", "", "color"}};

static constexpr Combination Combinations[] = {
    {Combination::Mix, "mix", "bg", "fg", "mix"},
    {Combination::Mix, "LamaMix", "material1", "material2", "mix"},
    {Combination::Sum, "add", "in1", "in2"},
    {Combination::Sum, "LamaAdd", "material1", "material2"},
    {Combination::Layer, "layer", "base", "top"},
    {Combination::Layer, "LamaLayer", "materialBase", "materialTop"},
    {Combination::Scale, "multiply", "in1", "", "in2"},
    {Combination::Surface, "surface", "bsdf", "edf"},
    {Combination::Surface, "LamaSurface", "materialFront", ""},
    {Combination::Surface, "generalized_schlick_edf", "", "base"}};
// clang-format on

static constexpr Value *Appearance::*Fields[] = {
    &Appearance::Color,  &Appearance::Roughness, &Appearance::Metalness,
    &Appearance::Normal, &Appearance::Emission,  &Appearance::Weight};

template <typename Row, size_t Size>
static const Row *findRow(const Row (&Table)[Size], StringRef Category) {
  const Row *Found = llvm::find_if(
      Table, [&](const Row &R) { return R.Category == Category; });
  return Found == std::end(Table) ? nullptr : Found;
}

StringRef slx::getBaseColorInput(StringRef Category) {
  const Recipe *Row = findRow(Recipes, Category);
  return Row ? Row->Color : "";
}

Value *slx::findSurfaceShader(Value *Material) {
  for (const Operation *Op;
       (Op = Material->getDefiningOp()) && Op->is(Opcode::Node);) {
    Value *Inner = Op->getName() == "dot" ? findOperand(*Op, "in")
                   : Op->getName() == "surfacematerial"
                       ? findOperand(*Op, "surfaceshader")
                       : nullptr;
    if (!Inner)
      break;
    Material = Inner;
  }
  return Material;
}

Appearance Appearance::ofColor(Builder &B, Value *Color) {
  Context &Ctx = B.getContext();
  const Type *Ty = Type::getColor(3);
  return {B.convert(Color, Ty), Ctx.getFloat(0.6),
          Ctx.getFloat(0),      readGeometry(B, "Nworld", Type::getVector(3)),
          Ctx.getZero(Ty),      Ctx.getSplat(Ty, 1)};
}

namespace {
class Analysis {
public:
  Analysis(Builder &B, const Module &M) : B(B), Ctx(B.getContext()), M(M) {}
  std::optional<Appearance> get(Value *Surface, unsigned Depth);

private:
  Value *read(Operation &Node, StringRef Name, Value *Otherwise = nullptr);
  Appearance describe(Operation &Node, const Recipe &Row);
  Appearance combine(Combination::Kind How, Appearance First,
                     const Appearance &Second, Value *Share);
  std::optional<Appearance> analyze(Operation &Op, unsigned Depth);

  Builder &B;
  Context &Ctx;
  const Module &M;
  DenseMap<Value *, Appearance> Known;
};
} // namespace

/// The input \p Name, or \p Otherwise if the node has no such input.
Value *Analysis::read(Operation &Node, StringRef Name, Value *Otherwise) {
  const NodeDef *Def = findDefinition(M, Node);
  const Port *Input = Def ? Def->findInput(Name) : nullptr;
  return Input ? getInput(B.at(Node.getLoc()), Node, *Input) : Otherwise;
}

Appearance Analysis::describe(Operation &Op, const Recipe &Row) {
  using enum Opcode;
  Value *One = Ctx.getFloat(1);
  Appearance Look =
      Appearance::ofColor(B, read(Op, Row.Color, Ctx.getFloat(0)));
  // Some metals have all their colour from a coat.
  Value *Coat = read(Op, "coat", read(Op, "coat_weight", Ctx.getFloat(0)));
  Value *Tint = B.make(Mix, {One, read(Op, "coat_color", Look.Weight), Coat});
  Look.Weight = B.make(Mul, {Tint, read(Op, Row.Weight, One)});
  Look.Roughness = read(Op, Row.Roughness, Look.Roughness);
  Look.Metalness =
      Row.Metalness == "1" ? One : read(Op, Row.Metalness, Look.Metalness);
  Look.Normal = read(Op, Row.Normal, Look.Normal);
  Look.Emission = B.make(Mul, {read(Op, Row.Emission, Look.Emission),
                               B.make(Div, {read(Op, Row.EmissionWeight, One),
                                            Ctx.getFloat(Row.White)})});
  Look.IsLit = Row.Category != "surface_unlit";
  // A closure takes the width of its highlight along each axis.
  if (!Look.Roughness->getType()->isFloat())
    Look.Roughness = B.make(Sqrt, B.extract(Look.Roughness, 0));
  // This model takes its normal in tangent space.
  if (Row.Category == "UsdPreviewSurface")
    Look.Normal = B.node("normalmap", Type::getVector(3), {"in"},
                         B.make(Mix, {Look.Normal, One, Ctx.getFloat(0.5)}));
  if (Row.Category == "conductor_bsdf") {
    // Fresnel's reflectance, seen straight on.
    Value *Extinction = read(Op, "extinction");
    auto Side = [&](Opcode Code) {
      Value *Index = B.make(Code, {Look.Color, One});
      return B.make(Add, {B.make(Mul, {Index, Index}),
                          B.make(Mul, {Extinction, Extinction})});
    };
    Look.Color = B.make(Div, {Side(Sub), Side(Add)});
  }
  return Look;
}

Appearance Analysis::combine(Combination::Kind How, Appearance First,
                             const Appearance &Second, Value *Share) {
  using enum Opcode;
  auto Weigh = [&](const Appearance &Look) {
    return B.make(Mul, {Look.Color, Look.Weight});
  };
  switch (How) {
  case Combination::Mix:
    for (auto Field : Fields)
      First.*Field =
          Share->getType()->isBool()
              ? B.make(Select, {Share, Second.*Field, First.*Field})
              : B.make(Mix, {First.*Field, Second.*Field, B.extract(Share, 0)});
    First.IsLit |= Second.IsLit;
    break;
  case Combination::Sum:
    First.Color = B.make(Add, {Weigh(First), Weigh(Second)});
    First.Weight = Ctx.getSplat(First.Color->getType(), 1);
    [[fallthrough]];
  case Combination::Layer:
    First.Roughness = B.make(Min, {First.Roughness, Second.Roughness});
    [[fallthrough]];
  case Combination::Surface:
    First.Emission = B.make(Add, {First.Emission, Second.Emission});
    break;
  case Combination::Scale:
    First.Color = B.make(Mul, {First.Color, Share});
    First.Emission = B.make(Mul, {First.Emission, Share});
  }
  return First;
}

std::optional<Appearance> Analysis::analyze(Operation &Op, unsigned Depth) {
  auto Combine = [&](Combination::Kind How, Value *First, Value *Second,
                     Value *Share) -> std::optional<Appearance> {
    std::optional<Appearance> A = get(First, Depth + 1);
    std::optional<Appearance> Other = A ? get(Second, Depth + 1) : A;
    return Other ? std::optional(combine(How, *A, *Other, Share)) : Other;
  };
  if (Op.is(Opcode::Select))
    return Combine(Combination::Mix, Op.getOperand(2), Op.getOperand(1),
                   Op.getOperand(0));

  StringRef Name =
      Op.is(Opcode::Node) ? Op.getName() : getInfo(Op.getOpcode()).Name;
  if (Op.is(Opcode::Node) && findDefinition(M, Op)) {
    if (const Recipe *Row = findRow(Recipes, Name))
      return describe(Op, *Row);
    if (const Combination *Row = findRow(Combinations, Name)) {
      Value *Parts[] = {read(Op, Row->First), read(Op, Row->Second),
                        read(Op, Row->Share)};
      return Combine(Row->How, Parts[0], Parts[1], Parts[2]);
    }
    if (Name == "convert") {
      Appearance Look = Appearance::ofColor(B, read(Op, "in"));
      Look.IsLit = false;
      return Look;
    }
    // It has no shader, or the medium under a surface.
    if (Name == "surfacematerial" || Op.getType()->getName() == "VDF")
      return get(read(Op, "surfaceshader"), Depth + 1);
  }
  Ctx.Diags.error(Op.getLoc(), "there is no implementation of the node '" +
                                   Name +
                                   "'; name one of its inputs with --show");
  return std::nullopt;
}

std::optional<Appearance> Analysis::get(Value *Surface, unsigned Depth) {
  Operation *Op =
      Surface ? findSurfaceShader(Surface)->getDefiningOp() : nullptr;
  if (!Op)
    return Appearance::ofColor(B, Ctx.getFloat(0));
  if (auto Found = Known.find(Surface); Found != Known.end())
    return Found->second;
  if (!Ctx.Bounds.Nesting.check(Depth, Ctx.Diags, Op->getLoc()))
    return std::nullopt;
  std::optional<Appearance> Look = analyze(*Op, Depth);
  if (Look)
    Known.try_emplace(Surface, *Look);
  return Look;
}

std::optional<Appearance> Appearance::of(Builder &B, const Module &M,
                                         Value *Surface) {
  return Analysis(B, M).get(Surface, 0);
}
