#include "State.h"
#include <numbers>

using namespace slx;
using namespace slx::metasl;

using enum StateVariable::Origin;

static constexpr StringRef Derivative = "a tangent of unit length";

// The renderer's internal space is taken to be world space.
static constexpr StateVariable Variables[] = {
    {"position", "float3", Input, "position", 0, false, "", "Pworld"},
    {"normal", "float3", Input, "normal", 0, false, "", "Nworld"},
    {"geometry_normal", "float3", Input, "geometry_normal"},
    {"direction", "float3", Input, "direction"},
    {"dot_nd", "float", NormalDotDirection},
    {"origin", "float3", Input, "origin"},
    {"ray_length", "float", RayLength},
    {"texture_coordinate", "float4", Coordinate, "", 0, true},
    {"parametric_uv", "float2", Coordinate, "", 0, false, "", "UV0"},
    {"texture_tangent_u", "float3", Input, "tangent", 0, true, "", "Tworld"},
    {"texture_tangent_v", "float3", Input, "bitangent", 0, true, "", "Bworld"},
    {"texture_tangent", "", Alias, "texture_tangent_u"},
    {"texture_binormal", "", Alias, "texture_tangent_v"},
    {"texture_du", "float3", Input, "tangent", 0, true, Derivative},
    {"texture_dv", "float3", Input, "bitangent", 0, true, Derivative},
    {"tangent_space", "float3x3", TangentSpace, "", 0, true},
    {"animation_time", "float", Input, "time"},
    {"animation_frame", "int", Input, "frame"},
    {"raster", "float2", Input, "raster"},
    {"backside", "bool", Input, "backside"},
    {"inside", "bool", Input, "backside"},
    {"ray_type", "String", Immutable, "eye"},
    {"ray_shader", "String", Immutable, "surface"},
    {"importance", "float", Neutral, "", 1},
    {"incident_ior", "float", Neutral, "", 1},
    {"refracted_ior", "float", Neutral, "", 1},
    {"motion", "float3", Neutral},
    {"shutter_open", "float", Neutral},
    {"shutter_close", "float", Neutral},
    {"shutter_duration", "float", Neutral},
    {"shutter_time", "float", Neutral},
    {"shutter_position", "float", Neutral},
    {"aperture", "float", Uniform, "", 1},
    {"aspect_ratio", "float", Uniform, "", 1},
    {"focal_length", "float", Uniform, "", 1},
    {"near_clip", "float", Uniform, "", 0.1},
    {"far_clip", "float", Uniform, "", 1000},
    {"dof_focus", "float", Uniform, "", 1},
    {"dof_radius", "float", Uniform},
    {"image_x_resolution", "int", Uniform, "", 1},
    {"image_y_resolution", "int", Uniform, "", 1},
    {"camera_offset", "float2", Uniform},
    {"orthographic", "bool", Uniform},
    {"light_distance", "float", Uniform, "", 1},
    {"light_spread", "float", Uniform},
    {"light_spread_cos", "float", Uniform},
    {"light_area", "float", Uniform, "", 1},
    {"light_distance_limit", "float", Uniform, "", 1000},
    {"light_dot_nl", "float", Uniform, "", 1},
    {"light_position", "float3", Uniform, "", 1},
    {"light_direction", "float3", Uniform, "", -1},
    {"light_to_surface", "float3", Uniform, "", -1},
    {"volume_input", "Color", Uniform},
    {"PI", "float", Immutable, "", std::numbers::pi},
    {"TWO_PI", "float", Immutable, "", 2 * std::numbers::pi},
    {"DIRAC_DELTA", "float", Immutable, "", 1e10}};

static constexpr StringRef LightMembers[] = {
    "point",        "direction",        "distance", "dot_nl",
    "contribution", "raw_contribution", "shadow",   "count"};

ArrayRef<StateVariable> metasl::getStateVariables() { return Variables; }

ArrayRef<StringRef> metasl::getLightMembers() { return LightMembers; }

Value *metasl::readState(ValueBuilder &B, const StateVariable &State,
                         Value *Index) {
  Context &Ctx = B.getContext();
  const SourceType *Ty = B.Types.find(State.TypeName);
  Value *Zero = Ctx.getFloat(0);
  switch (State.From) {
  case Input:
    return B.input(State.Source, Index);
  case Uniform:
    // A direction lies along z.
    return B.uniform(State.Name,
                     Ty->Count == 3
                         ? Ctx.getNumbers(Ty->Lowered, {0, 0, State.Number})
                         : Ctx.getSplat(Ty->Lowered, State.Number));
  case Neutral:
  case Immutable:
    return Ty->is(SourceType::String) ? Ctx.getText(State.Source)
                                      : Ctx.getSplat(Ty->Lowered, State.Number);
  case Coordinate:
    return Index ? B.join(Ty, {B.input("texcoord", Index), Zero, Zero})
                 : B.input("texcoord", Ctx.getInt(0));
  case TangentSpace:
    return B.join(Ty, {B.input("tangent", Index), B.input("bitangent", Index),
                       B.input("normal")});
  case RayLength:
    return B.make(Opcode::Distance, {B.input("origin"), B.input("position")});
  case Alias:
  case NormalDotDirection:
    break;
  }
  llvm_unreachable("this state has no variable of its own");
}

Typed metasl::readLight(ValueBuilder &B, StringRef Member, Value *Light,
                        function_ref<Value *(StringRef)> Read) {
  Context &Ctx = B.getContext();
  const SourceType *Float = B.Types.get(Scalar::Float);
  const SourceType *Vector = B.Types.get(Scalar::Float, 3);
  const SourceType *Spectrum = B.Types.find("Spectrum");
  if (Member == "count")
    return {B.Types.get(Scalar::Int), Ctx.getInt(1)};
  if (Member == "shadow")
    return {Spectrum, Ctx.getSplat(Spectrum->Lowered, 1)};
  if (Member.ends_with("contribution"))
    return {Spectrum, B.input("lights.color", Light)};
  if (Member == "distance")
    return {Float, B.input("lights.distance", Light)};
  Value *Direction = B.input("lights.direction", Light);
  if (Member == "direction")
    return {Vector, Direction};
  if (Member == "dot_nl")
    return {Float, B.make(Opcode::Dot, {Read("normal"), Direction})};
  Value *Way =
      B.make(Opcode::Mul, {Direction, B.input("lights.distance", Light)});
  return {Vector, B.make(Opcode::Add, {Read("position"), Way})};
}
