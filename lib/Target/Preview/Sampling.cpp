// Filtering as OpenGL does it, without mipmaps. It is part of the program, so
// it is vectorised, and channels that nothing uses are never read.

#include "Texture.h"
#include "slx/IR/Dictionary.h"

using namespace slx;
using namespace slx::preview;

namespace {
/// A column or a row of texels, and its share of the result.
struct Tap {
  Scalar Index, Weight;
};
} // namespace

static StringRef getSetting(const Constant *Sampler, StringRef Key,
                            StringRef Default) {
  const Constant *Setting = lookupItem(Sampler, Key);
  return Setting ? Setting->getText() : Default;
}

/// The taps at \p Place along an axis of \p Texels.
static SmallVector<Tap, 2> findTaps(Scalar Place, unsigned Texels,
                                    StringRef Mode, bool IsClosest) {
  // No float beyond this has a fraction. Infinities and NaN end here too.
  Place = clamp(Place, -0x1p24F, 0x1p24F);
  if (Mode == "periodic") {
    Place = onFloats(Opcode::Fract, Place);
  } else if (Mode == "mirror") {
    Place = onFloats(Opcode::Mod, {Place, 2});
    Place = min(Place, 2 - Place);
  }
  auto Size = static_cast<float>(Texels);
  Place = Place * Size - (IsClosest ? 0 : 0.5F);
  Scalar First = floor(Place), Share = Place - First;
  SmallVector<Tap, 2> Taps{{First, 1}};
  if (!IsClosest)
    Taps = {{First, 1 - Share}, {First + 1, Share}};

  for (auto &[Index, Weight] : Taps) {
    // A place just below 0 has a fraction that rounds to 1, but the closest
    // texel is still the last.
    if (Mode == "periodic" && !IsClosest)
      Index = select(0 > Index, Size - 1, select(Size > Index, Index, 0));
    else if (Mode == "constant")
      Weight = select((Index > -1) & (Size > Index), Weight, 0);
    Index = compute(Action::ToInt, clamp(Index, 0, Size - 1));
  }
  return Taps;
}

Lanes preview::sample(ProgramBuilder &B, const Texture &Image,
                      const Constant *Sampler, Scalar U, Scalar V) {
  bool IsClosest = getSetting(Sampler, "filter", "linear") == "closest";
  SmallVector<Tap, 2> Columns =
      findTaps(U, Image.getWidth(),
               getSetting(Sampler, "address_u", "periodic"), IsClosest);
  SmallVector<Tap, 2> Rows =
      findTaps(V, Image.getHeight(),
               getSetting(Sampler, "address_v", "periodic"), IsClosest);
  Lanes Color(4);
  for (const Tap &Row : Rows) {
    Scalar FromTop =
        onInts(Opcode::Sub, Scalar::getInt(Image.getHeight() - 1), Row.Index);
    Scalar Start =
        onInts(Opcode::Mul, FromTop, Scalar::getInt(Image.getWidth()));
    for (const Tap &Column : Columns) {
      Scalar Index = onInts(Opcode::Add, Start, Column.Index);
      Scalar Weight = Row.Weight * Column.Weight;
      for (auto [Channel, Sum] : llvm::enumerate(Color))
        Sum = Sum + Weight * B.fetch(Image, Channel, Index);
    }
  }
  return Color;
}
