// HLSL lets a vector start at any multiple of four bytes, as long as it does
// not cross sixteen. OpenGL's std140 and std430 align it to its own size.

#include "Unit.h"
#include "llvm/Support/MathExtras.h"
#include <spirv_cross/spirv_cross.hpp>

using namespace slx;
using namespace slx::spirv;
using spirv_cross::Compiler;
using spirv_cross::SPIRType;

namespace {
struct Extent {
  uint32_t Size, Alignment;
};
} // namespace

static uint32_t roundUp(uint32_t Size, uint32_t Alignment) {
  return static_cast<uint32_t>(llvm::alignTo(Size, Alignment));
}

/// Lays out a type. \p Least is the
/// least alignment of an array or a struct.
static Extent layOut(Compiler &Module, uint32_t ID, bool IsRowMajor,
                     uint32_t Least) {
  const SPIRType &Ty = Module.get_type(ID);
  if (!Ty.array.empty()) {
    Extent Element = layOut(Module, Ty.parent_type, IsRowMajor, Least);
    uint32_t Alignment = std::max(Element.Alignment, Least);
    uint32_t Stride = roundUp(Element.Size, Alignment);
    Module.set_decoration(ID, spv::DecorationArrayStride, Stride);
    return {Stride * Ty.array.back(), Alignment};
  }
  if (Ty.basetype != SPIRType::Struct) {
    uint32_t Lanes = IsRowMajor && Ty.columns > 1 ? Ty.columns : Ty.vecsize;
    uint32_t Alignment = Ty.width / 8 * (Lanes == 3 ? 4 : Lanes);
    if (Ty.columns == 1)
      return {Ty.width / 8 * Lanes, Alignment};
    Alignment = std::max(Alignment, Least);
    return {Alignment * (IsRowMajor ? Ty.vecsize : Ty.columns), Alignment};
  }

  Extent Whole{0, Least};
  for (uint32_t Index = 0; Index != Ty.member_types.size(); ++Index) {
    Extent Member =
        layOut(Module, Ty.member_types[Index],
               Module.has_member_decoration(ID, Index, spv::DecorationRowMajor),
               Least);
    // A gap that `packoffset` asks for stays.
    uint32_t Offset =
        roundUp(std::max(Whole.Size, Module.get_member_decoration(
                                         ID, Index, spv::DecorationOffset)),
                Member.Alignment);
    Module.set_member_decoration(ID, Index, spv::DecorationOffset, Offset);
    Whole = {Offset + Member.Size, std::max(Whole.Alignment, Member.Alignment)};
  }
  return {roundUp(Whole.Size, Whole.Alignment), Whole.Alignment};
}

void spirv::layOutForOpenGL(Compiler &Module) {
  forEachResource(Module, [&](const spirv_cross::Resource &R,
                              const std::string &, ResourceKind Kind) {
    if (Kind == ResourceKind::UniformBuffer ||
        Kind == ResourceKind::StorageBuffer)
      layOut(Module, R.base_type_id, false,
             Kind == ResourceKind::UniformBuffer ? 16 : 4);
  });
}
