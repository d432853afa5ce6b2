// glslang numbers inputs and outputs in the order of their declaration, which
// miswires a stage that leaves one out. HLSL matches them by semantic.

#include "Unit.h"
#include "llvm/ADT/StringExtras.h"
#include <spirv_cross/spirv_cross.hpp>

using namespace slx;
using namespace slx::spirv;
using spirv_cross::Compiler;

namespace {
/// An input or an output, and where its location stands in the module.
struct Port {
  Varying Description;
  uint32_t Word, Size;
  bool IsUsed;
};
} // namespace

/// Whether each variable of that side has one element for each vertex.
static bool isPerVertex(Stage Which, bool IsInput) {
  return Which == Stage::Hull ||
         (IsInput && (Which == Stage::Domain || Which == Stage::Geometry));
}

static uint32_t countLocations(const Compiler &Module,
                               const spirv_cross::SPIRType &Ty,
                               size_t Dimensions) {
  uint32_t Count = Ty.member_types.empty()
                       ? Ty.columns * (Ty.width == 64 && Ty.vecsize > 2 ? 2 : 1)
                       : 0;
  for (uint32_t Member : Ty.member_types)
    Count += countLocations(Module, Module.get_type(Member),
                            Module.get_type(Member).array.size());
  for (size_t Index = 0; Index != Dimensions; ++Index)
    Count *= Ty.array[Index];
  return Count;
}

/// `Color` is `COLOR0`. The parts of an array or a struct count on from there.
static std::string claimSemantic(StringRef Spelled, ArrayRef<Port> Earlier) {
  StringRef Name = Spelled.rtrim("0123456789");
  unsigned Index = 0;
  Spelled.drop_front(Name.size()).getAsInteger(10, Index);
  for (;; ++Index) {
    std::string Semantic = Name.upper() + std::to_string(Index);
    if (llvm::none_of(Earlier, [&](const Port &P) {
          return P.Description.Semantic == Semantic;
        }))
      return Semantic;
  }
}

static std::vector<Port> getPorts(const Compiler &Module, Stage Which,
                                  bool IsInput) {
  spirv_cross::ShaderResources All = Module.get_shader_resources();
  auto Used = Module.get_active_interface_variables();
  auto &Variables = IsInput ? All.stage_inputs : All.stage_outputs;
  auto GetLocation = [&](const spirv_cross::Resource &R) {
    return Module.get_decoration(R.id, spv::DecorationLocation);
  };
  llvm::sort(Variables, [&](const auto &A, const auto &B) {
    return GetLocation(A) < GetLocation(B);
  });

  std::vector<Port> Ports;
  for (const spirv_cross::Resource &R : Variables) {
    uint32_t Word = 0;
    if (!Module.get_binary_offset_for_decoration(R.id, spv::DecorationLocation,
                                                 Word))
      continue;
    const spirv_cross::SPIRType &Ty = Module.get_type(R.type_id);
    bool HasVertices = isPerVertex(Which, IsInput) && !Ty.array.empty() &&
                       !Module.has_decoration(R.id, spv::DecorationPatch);
    StringRef Semantic =
        Module.get_decoration_string(R.id, spv::DecorationHlslSemanticGOOGLE);
    // Without a semantic, a member goes by its own name.
    StringRef Name = StringRef(R.name).substr(R.name.rfind('.') + 1);
    Ports.push_back({{claimSemantic(Semantic.empty() ? Name : Semantic, Ports),
                      getTypeName(Module, R.base_type_id), GetLocation(R)},
                     Word,
                     countLocations(Module, Ty, Ty.array.size() - HasVertices),
                     Used.contains(R.id)});
  }
  return Ports;
}

static void place(Port &P, uint32_t Location, StageModule &Module) {
  Module.Code[P.Word] = P.Description.Location = Location;
}

/// The semantic as it is most likely written.
static StringRef spell(const Port &P, const Unit &U) {
  StringRef Semantic = P.Description.Semantic;
  return U.Source.getText().contains_insensitive(Semantic)
             ? Semantic
             : Semantic.rtrim("0123456789");
}

static bool connect(Unit &U, StageModule &From, std::vector<Port> &Outputs,
                    StageModule &To, std::vector<Port> &Inputs) {
  uint32_t Next = 0;
  for (Port &Output : Outputs)
    place(Output, std::exchange(Next, Next + Output.Size), From);
  for (Port &Input : Inputs) {
    auto Output = llvm::find_if(Outputs, [&](const Port &P) {
      return P.Description.Semantic == Input.Description.Semantic;
    });
    StringRef Semantic = spell(Input, U);
    if (Output == Outputs.end() && Input.IsUsed)
      return U.fail(Semantic, "'" + To.Entry + "' reads the semantic '" +
                                  Semantic + "', which '" + From.Entry +
                                  "' does not write");
    place(Input,
          Output == Outputs.end() ? std::exchange(Next, Next + Input.Size)
                                  : Output->Description.Location,
          To);
    if (Output != Outputs.end() &&
        Output->Description.TypeName != Input.Description.TypeName)
      U.Messages.push_back({Severity::Warning,
                            "'" + From.Entry + "' writes '" + Semantic.str() +
                                "' as '" + Output->Description.TypeName +
                                "', but '" + To.Entry + "' reads it as '" +
                                Input.Description.TypeName +
                                "'; only Direct3D is sure to accept that",
                            "", 0, Semantic.str()});
  }
  return true;
}

bool spirv::matchVaryings(Unit &U) {
  std::vector<Port> Outputs;
  StageModule *Previous = nullptr;
  auto Record = [](ArrayRef<Port> Ports, std::vector<Varying> &Into) {
    for (const Port &P : Ports)
      Into.push_back(P.Description);
  };
  for (StageModule &Module : U.Stages) {
    if (Module.Which == Stage::Compute)
      continue;
    Compiler Parsed(Module.Code);
    std::vector<Port> Inputs = getPorts(Parsed, Module.Which, /*IsInput=*/true);
    if (Previous && !connect(U, *Previous, Outputs, Module, Inputs))
      return false;
    if (Previous)
      Record(Outputs, Previous->Outputs);
    Record(Inputs, Module.Inputs);
    Outputs = getPorts(Parsed, Module.Which, /*IsInput=*/false);
    Previous = &Module;
  }
  if (Previous)
    Record(Outputs, Previous->Outputs);
  return true;
}
