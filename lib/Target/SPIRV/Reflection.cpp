// Describes the stages, the buffers and the other resources of a program.

#include "Unit.h"
#include "slx/IR/Dictionary.h"
#include <spirv_cross/spirv_cross.hpp>

using namespace slx;
using namespace slx::spirv;
using spirv_cross::Compiler;
using spirv_cross::SPIRType;

static std::string getTextureName(const Compiler &Module, const SPIRType &Ty) {
  static constexpr StringRef Shapes[] = {
      "Texture1D", "Texture2D", "Texture3D",   "TextureCube",
      "Texture2D", "Buffer",    "SubpassInput"};
  return (Twine(Ty.image.sampled == 2 ? "RW" : "") + Shapes[Ty.image.dim] +
          (Ty.image.ms ? "MS" : "") + (Ty.image.arrayed ? "Array<" : "<") +
          getTypeName(Module, Ty.image.type) + ">")
      .str();
}

std::string spirv::getTypeName(const Compiler &Module, uint32_t TypeID) {
  static constexpr std::pair<SPIRType::BaseType, StringRef> Scalars[] = {
      {SPIRType::Boolean, "bool"},        {SPIRType::Int, "int"},
      {SPIRType::UInt, "uint"},           {SPIRType::Int64, "int64_t"},
      {SPIRType::UInt64, "uint64_t"},     {SPIRType::Half, "half"},
      {SPIRType::Float, "float"},         {SPIRType::Double, "double"},
      {SPIRType::Sampler, "SamplerState"}};
  const SPIRType &Ty = Module.get_type(TypeID);
  if (Ty.basetype == SPIRType::Image || Ty.basetype == SPIRType::SampledImage)
    return getTextureName(Module, Ty);
  // glslang's columns are the rows of HLSL.
  for (auto [Base, Name] : Scalars)
    if (Base == Ty.basetype)
      return Name.str() +
             (Ty.columns > 1 ? std::to_string(Ty.columns) + "x" : "") +
             (Ty.vecsize > 1 ? std::to_string(Ty.vecsize) : "");
  return Module.get_name(Ty.self);
}

namespace {
class Describer {
public:
  Describer(Context &Ctx, const Unit &U, const Program &Source,
            const ProgramOptions &Options)
      : Ctx(Ctx), U(U), Source(Source), Options(Options) {}
  Constant *describe();

private:
  Constant *number(size_t N) { return Ctx.getInt(static_cast<int32_t>(N)); }
  Constant *withParameters(ArrayRef<Entry> Own, StringRef Name);
  Constant *describeDimensions(const SPIRType &Ty);
  Constant *describeMembers(const Compiler &Module, const SPIRType &Struct,
                            bool AreParameters);
  Constant *describeVaryings(ArrayRef<Varying> List);
  Constant *describeStage(const StageModule &Module);
  Constant *describeCombinations(StringRef Texture);
  Constant *describeResource(const Compiler &Module,
                             const spirv_cross::Resource &R, const Slot &Place);

  Context &Ctx;
  const Unit &U;
  const Program &Source;
  const ProgramOptions &Options;
};
} // namespace

/// \p Own, and what the front end knows about the parameter \p Name.
Constant *Describer::withParameters(ArrayRef<Entry> Own, StringRef Name) {
  Constant *Result = Ctx.getDictionary(Own);
  const Constant *All =
      Source.Origin ? Source.Origin->get(attr::Parameters) : nullptr;
  if (const Constant *Extra = lookupItem(All, Name))
    for (const Entry &E : Extra->getEntries())
      Result = Ctx.withEntry(Result, E.Key, E.Item);
  return Result;
}

Constant *Describer::describeDimensions(const SPIRType &Ty) {
  SmallVector<Constant *> Sizes;
  for (size_t Index = Ty.array.size(); Index--;)
    Sizes.push_back(number(Ty.array[Index]));
  return Sizes.empty() ? nullptr : Ctx.getList(Sizes);
}

Constant *Describer::describeMembers(const Compiler &Module,
                                     const SPIRType &Struct,
                                     bool AreParameters) {
  SmallVector<Constant *> Members;
  for (uint32_t Index = 0; Index != Struct.member_types.size(); ++Index) {
    const SPIRType &Ty = Module.get_type(Struct.member_types[Index]);
    const std::string &Name = Module.get_member_name(Struct.self, Index);
    bool IsMatrix = Ty.columns > 1;
    // glslang transposes both the type and the decoration.
    StringRef Order = Module.has_member_decoration(Struct.self, Index,
                                                   spv::DecorationRowMajor)
                          ? "column_major"
                          : "row_major";
    Members.push_back(withParameters(
        {{"name", Ctx.getText(Name)},
         {"type", Ctx.getText(getTypeName(Module, Struct.member_types[Index]))},
         {"offset", number(Module.type_struct_member_offset(Struct, Index))},
         {"size",
          number(Module.get_declared_struct_member_size(Struct, Index))},
         {"array", describeDimensions(Ty)},
         {"arrayStride",
          Ty.array.empty()
              ? nullptr
              : number(Module.type_struct_member_array_stride(Struct, Index))},
         {"matrixOrder", IsMatrix ? Ctx.getText(Order) : nullptr},
         {"matrixStride",
          IsMatrix
              ? number(Module.type_struct_member_matrix_stride(Struct, Index))
              : nullptr},
         {"members", Ty.member_types.empty()
                         ? nullptr
                         : describeMembers(Module, Ty, false)}},
        AreParameters ? StringRef(Name) : ""));
  }
  return Ctx.getList(Members);
}

Constant *Describer::describeVaryings(ArrayRef<Varying> List) {
  SmallVector<Constant *> All;
  for (const Varying &V : List)
    All.push_back(Ctx.getDictionary({{"semantic", Ctx.getText(V.Semantic)},
                                     {"type", Ctx.getText(V.TypeName)},
                                     {"location", number(V.Location)}}));
  return Ctx.getList(All);
}

Constant *Describer::describeStage(const StageModule &Module) {
  StringRef Entry =
      Options.Format == ShaderFormat::GLSL ? "main"
      : Options.Format == ShaderFormat::Metal && Module.Entry == "main"
          ? "main0"
          : Module.Entry.c_str();
  SmallVector<Constant *> Threads;
  if (Module.Which == Stage::Compute) {
    Compiler Parsed(Module.Code);
    for (uint32_t Axis : {0, 1, 2})
      Threads.push_back(number(Parsed.get_execution_mode_argument(
          spv::ExecutionModeLocalSize, Axis)));
  }
  return Ctx.getDictionary(
      {{"stage", Ctx.getText(getInfo(Module.Which).Name)},
       {"entry", Ctx.getText(Entry)},
       {"file", Ctx.getText(*Options.ReflectedStem +
                            getSuffix(Source, Module.Which, Options.Format))},
       {"threads", Threads.empty() ? nullptr : Ctx.getList(Threads)},
       {"inputs", describeVaryings(Module.Inputs)},
       {"outputs", describeVaryings(Module.Outputs)}});
}

Constant *Describer::describeCombinations(StringRef Texture) {
  SmallVector<Constant *> All;
  for (const Combination &Both : U.Combinations)
    if (Both.Texture == Texture)
      All.push_back(Ctx.getDictionary(
          {{"name", Ctx.getText(Both.Name)},
           {"sampler",
            Both.Sampler.empty() ? nullptr : Ctx.getText(Both.Sampler)},
           {"binding", number(Both.Binding)}}));
  return All.empty() ? nullptr : Ctx.getList(All);
}

Constant *Describer::describeResource(const Compiler &Module,
                                      const spirv_cross::Resource &R,
                                      const Slot &Place) {
  static constexpr StringRef Kinds[] = {"image", "sampler", "uniformBuffer",
                                        "storageBuffer", "texture"};
  const SPIRType &Ty = Module.get_type(R.base_type_id);
  bool IsBuffer = Ty.basetype == SPIRType::Struct;
  SmallVector<StringRef> Users;
  for (Stage User : Place.Users)
    Users.push_back(getInfo(User).Name);
  return withParameters(
      {{"name", Ctx.getText(Place.Name)},
       {"kind", Ctx.getText(Kinds[static_cast<size_t>(Place.Kind)])},
       {"type",
        IsBuffer ? nullptr : Ctx.getText(getTypeName(Module, R.base_type_id))},
       {"array", describeDimensions(Module.get_type(R.type_id))},
       {"set", number(Place.Set)},
       {"binding", number(Place.Binding)},
       {"stages", Ctx.getTextList(Users)},
       {"combined", describeCombinations(Place.Name)},
       {"size", IsBuffer && !Ty.member_types.empty()
                    ? number(Module.get_declared_struct_size(Ty))
                    : nullptr},
       {"members",
        IsBuffer ? describeMembers(Module, Ty,
                                   Place.Kind == ResourceKind::UniformBuffer)
                 : nullptr}},
      Place.Name);
}

Constant *Describer::describe() {
  SmallVector<Constant *> Stages, Buffers, Resources;
  for (const StageModule &Module : U.Stages)
    Stages.push_back(describeStage(Module));
  if (!U.Declared.empty()) {
    Compiler Module(U.Declared);
    if (Options.Format == ShaderFormat::GLSL)
      layOutForOpenGL(Module);
    forEachResource(Module, [&](const spirv_cross::Resource &R,
                                const std::string &Name, ResourceKind Kind) {
      (Kind == ResourceKind::UniformBuffer ? Buffers : Resources)
          .push_back(describeResource(Module, R, *U.findSlot(Name)));
    });
  }
  return Ctx.getDictionary({{"stages", Ctx.getList(Stages)},
                            {"buffers", Ctx.getList(Buffers)},
                            {"resources", Ctx.getList(Resources)}});
}

Constant *spirv::describe(Context &Ctx, const Unit &U, const Program &Source,
                          const ProgramOptions &Options) {
  try {
    return Describer(Ctx, U, Source, Options).describe();
  } catch (const std::exception &Fault) {
    Ctx.Diags.error(Source.Loc,
                    Twine("cannot describe this shader: ") + Fault.what());
    return nullptr;
  }
}
