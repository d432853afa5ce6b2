// Validates a module, and writes it as SPIR-V, GLSL or Metal.

#include "CrossCompiler.h"
#include "Unit.h"
#include <spirv-tools/libspirv.hpp>
#include <spirv_cross/spirv_glsl.hpp>
#include <spirv_cross/spirv_msl.hpp>

using namespace slx;
using namespace slx::spirv;
using spirv_cross::Resource;

/// The semantics have served, and a driver would need an extension for them.
static void removeSemantics(Words &Code) {
  size_t Kept = HeaderSize;
  for (size_t At = HeaderSize, Length; At < Code.size(); At += Length) {
    Length = Code[At] >> spv::WordCountShift;
    uint32_t Op = Code[At] & spv::OpCodeMask;
    bool IsExtension =
        Op == spv::OpExtension &&
        StringRef(reinterpret_cast<const char *>(&Code[At + 1])) ==
            "SPV_GOOGLE_hlsl_functionality1";
    if (IsExtension || Op == spv::OpDecorateString ||
        Op == spv::OpMemberDecorateString ||
        (Op == spv::OpDecorateId &&
         Code[At + 2] == spv::DecorationCounterBuffer))
      continue;
    std::memmove(&Code[Kept], &Code[At], Length * sizeof(uint32_t));
    Kept += Length;
  }
  Code.resize(Kept);
}

/// The first use of a texture has its name and binding; others get new ones.
static const Combination &combine(Unit &U, const std::string &Texture,
                                  const std::string &Sampler) {
  bool IsFirst = true;
  uint32_t Unused = 0;
  for (const Slot &S : U.Slots)
    Unused = std::max(Unused, S.Binding + S.Count);
  for (const Combination &Known : U.Combinations) {
    if (Known.Texture == Texture && Known.Sampler == Sampler)
      return Known;
    IsFirst &= Known.Texture != Texture;
    Unused = std::max(Unused, Known.Binding + U.findSlot(Known.Texture)->Count);
  }
  std::string Name =
      IsFirst ? Texture : Texture + "_" + (Sampler.empty() ? "load" : Sampler);
  return U.Combinations.emplace_back(Combination{
      Name, Texture, Sampler, IsFirst ? U.findSlot(Texture)->Binding : Unused});
}

static std::string writeGLSL(Unit &U, const StageModule &Module) {
  CrossCompiler<spirv_cross::CompilerGLSL> Writer(Module.Code);
  spirv_cross::CompilerGLSL::Options Settings;
  // Compute shaders and writable resources came after 4.10.
  bool IsRecent =
      llvm::any_of(
          U.Stages,
          [](const StageModule &S) { return S.Which == Stage::Compute; }) ||
      llvm::any_of(U.Slots, [](const Slot &S) {
        return !S.Users.empty() && (S.Kind == ResourceKind::Image ||
                                    S.Kind == ResourceKind::StorageBuffer);
      });
  Settings.version = IsRecent ? 450 : U.GLSLVersion;
  Settings.vertex.support_nonzero_base_instance = false;
  Writer.set_common_options(Settings);
  layOutForOpenGL(Writer);

  uint32_t NoSampler = Writer.build_dummy_sampler_for_combined_images();
  Writer.build_combined_image_samplers();
  for (const spirv_cross::CombinedImageSampler &Pair :
       Writer.get_combined_image_samplers()) {
    const Combination &Both = combine(U, Writer.get_name(Pair.image_id),
                                      uint32_t{Pair.sampler_id} == NoSampler
                                          ? ""
                                          : Writer.get_name(Pair.sampler_id));
    Writer.set_name(Pair.combined_id, Both.Name);
    Writer.set_decoration(Pair.combined_id, spv::DecorationBinding,
                          Both.Binding);
  }
  return Writer.compile();
}

static std::string writeMetal(const Unit &U, const StageModule &Module) {
  CrossCompiler<spirv_cross::CompilerMSL> Writer(Module.Code);
  spirv_cross::CompilerMSL::Options Settings;
  Settings.set_msl_version(2, 1);
  Settings.enable_decoration_binding = true;
  Settings.texture_buffer_native = true;
  Writer.set_msl_options(Settings);
  // Metal has no sets, and its slots are few.
  constexpr uint32_t Samplers = 16, Buffers = 31;
  for (const Slot &S : U.Slots) {
    bool IsBuffer = S.Kind == ResourceKind::UniformBuffer ||
                    S.Kind == ResourceKind::StorageBuffer;
    if (llvm::is_contained(S.Users, Module.Which) &&
        S.Binding + S.Count > (S.Kind == ResourceKind::Sampler ? Samplers
                               : IsBuffer                      ? Buffers
                                                               : 128))
      throw std::runtime_error("Metal has no slot " +
                               std::to_string(S.Binding) + " for '" + S.Name +
                               "'");
  }
  return Writer.compile();
}

/// What is wrong with \p Code for Vulkan 1.1, one character in each word.
static Words validate(const Words &Code) {
  Words Problem;
  spvtools::SpirvTools Tools(SPV_ENV_VULKAN_1_1);
  Tools.SetMessageConsumer([&](spv_message_level_t, const char *,
                               const spv_position_t &, const char *Text) {
    if (Problem.empty())
      llvm::append_range(Problem, StringRef(Text).split('\n').first);
  });
  spvtools::ValidatorOptions Rules;
  Rules.SetFriendlyNames(false);
  return Tools.Validate(Code.data(), Code.size(), Rules) ? Words() : Problem;
}

bool spirv::finishStage(Unit &U, StageModule &Module, ShaderFormat Format,
                        Memo &Validated) {
  removeSemantics(Module.Code);
  if (Words Problem =
          Validated.get(Module.Code, [&] { return validate(Module.Code); });
      !Problem.empty())
    return U.fail(Module.Entry,
                  "'" + Module.Entry + "' is not valid for Vulkan 1.1: " +
                      std::string(Problem.begin(), Problem.end()));

  if (Format == ShaderFormat::SPIRV) {
    Module.Output.assign(reinterpret_cast<const char *>(Module.Code.data()),
                         Module.Code.size() * sizeof(uint32_t));
    return true;
  }
  bool IsGLSL = Format == ShaderFormat::GLSL;
  if (!IsGLSL && Module.Which == Stage::Geometry)
    return U.fail(Module.Entry, "Metal has no geometry stage");
  for (const Slot &S : U.Slots)
    if (S.Set && !S.Users.empty())
      return U.fail(S.Name, "only Vulkan has register spaces, and '" + S.Name +
                                "' is in space " + Twine(S.Set));
  try {
    Module.Output = IsGLSL ? writeGLSL(U, Module) : writeMetal(U, Module);
  } catch (const std::runtime_error &Fault) {
    return U.fail(Module.Entry, "cannot write '" + Module.Entry + "' as " +
                                    (IsGLSL ? "GLSL: " : "Metal: ") +
                                    Fault.what());
  }
  return true;
}
