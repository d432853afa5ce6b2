// Looking up an image. The IR's `sample` filters linearly and repeats, so every
// other mode is arithmetic on the coordinates, and needs no state of a sampler.

#include "NodeInputs.h"
#include "Primitives.h"

using namespace slx;
using namespace slx::expand;

std::optional<Texture> Texture::find(const Instance &N) {
  Value *File = N["file"].get();
  StringRef Space;
  // The colour space that is given nearest to the image counts.
  for (const Operation *Op; (Op = File->getDefiningOp()) &&
                            Op->is(Opcode::Node) && Op->getName() == "dot" &&
                            Op->getNumOperands();) {
    Space = Space.empty()
                ? lookupText(getPortAttributes(*Op, "in"), "colorspace")
                : Space;
    File = Op->getOperand(0);
  }
  if (const auto *Known = dyn_cast<Constant>(File);
      Known && (Known->getText().empty() ||
                (N.Options.HasTexture &&
                 !N.Options.HasTexture(Known->getText(), N.Loc))))
    return std::nullopt;
  return Texture{{N.Code, File}, Space};
}

Term Texture::decode(Term Texel, const Type *Ty) const {
  Scribe &Code = Texel.getScribe();
  if (!Ty->isColor())
    return Texel.first(Ty->getLanes());
  return {Code,
          convertColor(Code.getBuilder(), Texel.as(Ty).get(), ColorSpace)};
}

namespace {
/// The last is that of `UsdUVTexture`, whose border is transparent black.
enum AddressMode : uint8_t { Periodic, Clamp, Mirror, Border, Black };
} // namespace

/// The coordinate at which a repeating texture of \p Size texels gives what
/// \p Mode gives at \p X. Half a texel from the edge, the filter stays inside.
static Term address(Term X, Term Size, AddressMode Mode) {
  if (Mode == Periodic)
    return X;
  if (Mode == Mirror)
    X = 1 - abs(mod(X, 2) - 1);
  Term Margin = 0.5 / Size;
  return clamp(X, Margin, 1 - Margin);
}

/// MaterialX's own GLSL takes `cubic` for `linear`, too.
static Terms buildImage(const Instance &N) {
  StringRef Words = "periodic clamp mirror constant black";
  const AddressMode Modes[] = {AddressMode(N.getChoice("uaddressmode", Words)),
                               AddressMode(N.getChoice("vaddressmode", Words))};
  bool IsClosest = N.getChoice("filtertype", "linear cubic closest") == 2;
  std::optional<Texture> Source = Texture::find(N);
  if (!Source)
    return {N["default"]};
  auto Sample = [&](ArrayRef<Term> Operands) {
    return Source->decode(
        ask(N.Code, Opcode::Sample, "2d", Operands, Type::getColor(4)), N.Ty);
  };
  Term Given = N["texcoord"];
  if (!IsClosest && Modes[0] == Periodic && Modes[1] == Periodic)
    return {Sample({Source->File, Given})};

  Term Size =
      ask(N.Code, Opcode::Resolution, "2d", Source->File, Given.getType())
          .named("size");
  Term Place = IsClosest ? (floor(Given * Size) + 0.5) / Size : Given;
  Term Inside = tabulate(Given.getType(), [&](unsigned Axis) {
    Term X = Place[Axis];
    return address(X, Size[Axis], Modes[Axis]);
  });
  // The jumps of the new coordinates must not choose a coarser mipmap.
  Term Result = Sample(
      {Source->File, Inside, derivative("x", Given), derivative("y", Given)});
  for (unsigned Axis : {0, 1})
    if (Modes[Axis] == Border || Modes[Axis] == Black) {
      Term Depth = 0.5 - abs(Place[Axis] - 0.5);
      Term Outside = Modes[Axis] == Black ? 0 : N["default"];
      Result = mix(Outside, Result, clamp(Depth * Size[Axis] + 0.5, 0, 1));
    }
  return {Result};
}

ArrayRef<Primitive> expand::getImagePrimitives() {
  static constexpr Primitive Table[] = {{"image", buildImage}};
  return Table;
}
