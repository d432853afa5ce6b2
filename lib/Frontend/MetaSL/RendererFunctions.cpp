// The functions of the library that ask the renderer, and what stands in for
// those that need a ray tracer.

#include "Library.h"
#include <numbers>

using namespace slx;
using namespace slx::metasl;

using enum Opcode;

static Value *emitNamed(const LibraryCall &C, Opcode Code, StringRef Name,
                        ArrayRef<Value *> Operands) {
  return C.B.createNamed(Code, Name, Operands, C.Callee.Result->Lowered)
      ->getResult();
}

static CallResults emitSample(const LibraryCall &C) {
  return {emitNamed(C, Sample, C.Callee.Parameters[0].Ty->Shape, C.In)};
}

static CallResults emitDerivative(const LibraryCall &C) {
  return {emitNamed(C, Derivative, C.Callee.Declared.Text.take_back(), C.In)};
}

static CallResults emitTransform(const LibraryCall &C) {
  Context &Ctx = C.B.getContext();
  SmallVector<Value *, 3> In(C.In);
  for (Value *&Space : MutableArrayRef(In).take_front(2))
    Space = C.B.select(C.Callee.Parameters[0].Ty,
                       C.B.make(Eq, {Space, Ctx.getText("internal")}),
                       Ctx.getText("world"), Space);
  if (In.size() == 2)
    return {emitNamed(C, Transform, "matrix", In)};
  if (In[0] == In[1])
    return {In[2]};
  return {
      emitNamed(C, Transform, C.Callee.Declared.Text.split('_').second, In)};
}

/// The colour of the environment in a \p Direction, as `latlongimage` has it.
static Value *sampleEnvironment(const LibraryCall &C, Value *Direction) {
  ValueBuilder &B = C.B;
  Context &Ctx = B.getContext();
  Value *File = Ctx.getText(C.Options.Environment, Type::getFilename());
  Direction = B.make(Normalize, Direction);
  if (C.Options.Goal == MetaSLOptions::Definitions)
    return B.node("latlongimage", Type::getColor(3), {"file", "viewdir"},
                  {File, Direction});
  Value *Angles =
      B.make(Construct,
             {B.make(Atan2, {B.extract(Direction, 0), B.extract(Direction, 2)}),
              B.make(Asin, B.extract(Direction, 1))},
             Type::getVector(2));
  Value *Turns = Ctx.getNumbers(
      Type::getVector(2), {-std::numbers::inv_pi / 2, std::numbers::inv_pi});
  Value *Place = B.make(Add, {B.make(Mul, {Angles, Turns}), Ctx.getFloat(0.5)});
  return B.convert(B.createNamed(Sample, "2d", {File, Place}, Type::getColor(4))
                       ->getResult(),
                   Type::getColor(3));
}

static CallResults emitTrace(const LibraryCall &C) {
  Context &Ctx = C.B.getContext();
  if (C.Options.Environment.empty())
    return {Ctx.getBool(false), Ctx.getZero(Type::getColor(4))};
  return {Ctx.getBool(true),
          C.B.convert(sampleEnvironment(C, C.B.getPart(C.In[0], 1)),
                      Type::getColor(4))};
}

static CallResults emitAmbient(const LibraryCall &C) {
  return {C.B.uniform("ambient", C.B.getContext().getZero(Type::getColor(3)))};
}

template <int Number> static CallResults emitConstant(const LibraryCall &C) {
  return {C.B.getContext().getSplat(C.Callee.Result->Lowered, Number)};
}

static CallResults emitLighting(const LibraryCall &C) {
  SmallVector<const Type *> Colors(3, Type::getColor(4));
  return C.B.createNamed(External, C.Callee.Declared.Text, {}, Colors)
      ->getResultValues();
}

static CallResults emitNothing(const LibraryCall &) { return {}; }

static constexpr StringRef Environment =
    "the picture that --environment names, or else by black";
static constexpr StringRef Ambient = "the input 'ambient'";
static constexpr StringRef Open = "0, as if nothing were near";
static constexpr StringRef Colors =
    "out Color diffuse, out Color specular, out Color glossy";
static constexpr StringRef Spaces = "String from, String to, float3 v";

static constexpr LibraryFunction Functions[] = {
    {"tex1D", "Color", "Texture1d texture, float coord", emitSample},
    {"tex1D", "Color", "Texture1d texture, float coord, float dx, float dy",
     emitSample},
    {"tex2D", "Color", "Texture2d texture, float2 coord", emitSample},
    {"tex2D", "Color", "Texture2d texture, float2 coord, float2 dx, float2 dy",
     emitSample},
    {"tex3D", "Color", "Texture3d texture, float3 coord", emitSample},
    {"tex3D", "Color", "Texture3d texture, float3 coord, float3 dx, float3 dy",
     emitSample},
    {"texCUBE", "Color", "Texture_cube texture, float3 coord", emitSample},
    {"texCUBE", "Color",
     "Texture_cube texture, float3 coord, float3 dx, float3 dy", emitSample},
    {"ddx", "T", "T x", emitDerivative},
    {"ddy", "T", "T x", emitDerivative},

    {"get_transform", "float4x4", "String from, String to", emitTransform},
    {"transform_point", "float3", Spaces, emitTransform},
    {"transform_vector", "float3", Spaces, emitTransform},
    {"transform_normal", "float3", Spaces, emitTransform},

    {"trace", "bool",
     "Ray ray, Ray ray_dx, Ray ray_dy, Trace_options options, String name, "
     "out Color result",
     emitTrace, External, Environment},
    {"irradiance", "Spectrum", "", emitAmbient, External, Ambient},
    {"irradiance", "Spectrum", "Irradiance_options options", emitAmbient,
     External, Ambient},
    {"occlusion", "float", "", emitConstant<0>, External, Open},
    {"occlusion", "float", "Occlusion_options options", emitConstant<0>,
     External, Open},
    {"shadowing", "Spectrum", "", emitConstant<1>, External,
     "1, as if nothing cast a shadow"},
    {"direct_light", "void", Colors, emitLighting},
    {"indirect_light", "void", Colors, emitLighting},

    {"Trace_options.set_ray_type", "void", "String type", emitNothing},
    {"Trace_options.set_ray_dispersal_group", "void", "A group", emitNothing},
    {"Trace_options.set_near", "void", "float near", emitNothing},
    {"Trace_options.set_far", "void", "float far", emitNothing},
    {"Trace_options.set_importance", "void", "float importance", emitNothing},
    {"Trace_options.enable_environment", "void", "bool on", emitNothing},
    {"Trace_options.set_data", "void", "String name, A value", emitNothing},
    {"Irradiance_options.set_near", "void", "float near", emitNothing},
    {"Irradiance_options.set_far", "void", "float far", emitNothing},
    {"Irradiance_options.set_importance", "void", "float importance",
     emitNothing},
    {"Irradiance_options.set_cone", "void",
     "float3 axis, float angle, float exponent", emitNothing},
    {"Occlusion_options.set_near", "void", "float near", emitNothing},
    {"Occlusion_options.set_far", "void", "float far", emitNothing},
    {"Occlusion_options.set_importance", "void", "float importance",
     emitNothing},
    {"Occlusion_options.set_cone", "void",
     "float3 axis, float angle, float exponent", emitNothing},
    {"Light_iterator_options.set_categories", "void", "A categories",
     emitNothing},
    {"Light_iterator_options.set_shadows", "void", "bool on", emitNothing},
    {"Light_iterator_options.set_cone", "void", "float3 axis, float angle",
     emitNothing}};

ArrayRef<LibraryFunction> metasl::getRendererFunctions() { return Functions; }
