// Numbers the resources of a program in one sequence for each set, which serves
// Vulkan, OpenGL and Metal alike. A `register` is granted if it is free.

#include "Unit.h"
#include <set>
#include <spirv_cross/spirv_cross.hpp>

using namespace slx;
using namespace slx::spirv;
using spirv_cross::Compiler;
using spirv_cross::Resource;

void spirv::forEachResource(
    const Compiler &Module,
    function_ref<void(const Resource &, const std::string &, ResourceKind)>
        Visit) {
  spirv_cross::ShaderResources All = Module.get_shader_resources();
  using enum ResourceKind;
  for (auto [List, Kind] : {std::pair{&All.storage_images, Image},
                            {&All.separate_samplers, Sampler},
                            {&All.uniform_buffers, UniformBuffer},
                            {&All.storage_buffers, StorageBuffer},
                            {&All.separate_images, Texture},
                            {&All.sampled_images, Texture},
                            {&All.subpass_inputs, Texture}})
    for (const Resource &R : *List)
      // A cbuffer has only the name of its type.
      Visit(R,
            Module.get_name(R.id).empty() ? Module.get_name(R.base_type_id)
                                          : Module.get_name(R.id),
            Kind);
}

const Slot *Unit::findSlot(StringRef Name) const {
  auto Found =
      llvm::find_if(Slots, [&](const Slot &S) { return S.Name == Name; });
  return Found == Slots.end() ? nullptr : &*Found;
}

static void number(Unit &U) {
  std::set<std::pair<uint32_t, uint32_t>> Taken;
  auto Claim = [&](Slot &S, uint32_t First) {
    if (auto Next = Taken.lower_bound({S.Set, First});
        Next != Taken.end() && *Next < std::pair(S.Set, First + S.Count))
      return false;
    for (uint32_t Index = 0; Index != S.Count; ++Index)
      Taken.emplace(S.Set, First + Index);
    S.Binding = First;
    return true;
  };
  // Unused resources go last, to keep the other numbers small.
  std::vector<Slot *> Waiting;
  for (bool IsUsed : {true, false})
    for (Slot &S : U.Slots)
      if (auto Wish = U.Requested.find(S.Name);
          S.Users.empty() != IsUsed &&
          (Wish == U.Requested.end() || !Claim(S, Wish->second)))
        Waiting.push_back(&S);
  for (Slot *S : Waiting)
    for (uint32_t First = 0; !Claim(*S, First);)
      ++First;
}

void spirv::assignBindings(Unit &U) {
  auto Declare = [&](const Compiler &Module, const Resource &R,
                     const std::string &Name, ResourceKind Kind) -> Slot & {
    if (const Slot *Known = U.findSlot(Name))
      return U.Slots[Known - U.Slots.data()];
    constexpr uint32_t MaxCounted = 4096;
    uint32_t Count = 1;
    for (uint32_t Size : Module.get_type(R.type_id).array)
      Count = static_cast<uint32_t>(
          std::clamp<uint64_t>(uint64_t{Count} * Size, Count, MaxCounted));
    return U.Slots.emplace_back(
        Slot{Name, Kind, Count,
             Module.get_decoration(R.id, spv::DecorationDescriptorSet)});
  };
  if (U.Declared.empty())
    return;
  Compiler Declared(U.Declared);
  forEachResource(Declared,
                  [&](auto &&...Found) { Declare(Declared, Found...); });

  std::vector<std::pair<uint32_t *, std::string>> Places;
  for (StageModule &Module : U.Stages) {
    Compiler Parsed(Module.Code);
    // Optimisation has removed the resources that the stage does not use.
    forEachResource(Parsed, [&](const Resource &R, const std::string &Name,
                                ResourceKind Kind) {
      Declare(Parsed, R, Name, Kind).Users.push_back(Module.Which);
      if (uint32_t Word = 0; Parsed.get_binary_offset_for_decoration(
              R.id, spv::DecorationBinding, Word))
        Places.emplace_back(&Module.Code[Word], Name);
    });
  }
  number(U);
  for (const auto &[Word, Name] : Places)
    *Word = U.findSlot(Name)->Binding;
}
