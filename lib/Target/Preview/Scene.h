// The square and the ball that a shader is shown on.

#ifndef SLX_LIB_TARGET_PREVIEW_SCENE_H
#define SLX_LIB_TARGET_PREVIEW_SCENE_H

#include "ProgramBuilder.h"
#include "slx/Target/Preview/Renderer.h"

namespace slx::preview {

/// What each pixel sees, as formulas. The eye looks along -z, without
/// perspective.
class Scene {
public:
  Scene(ProgramBuilder &B, const PreviewOptions &Options);

  /// Holds for the pixels to shade: whole quads, for the sake of derivatives.
  Scalar getMask() const { return Mask; }
  /// The value of an `input`; empty if the scene has none of this name.
  Lanes getInput(StringRef Name) const { return Inputs.lookup(Name); }
  /// The colour of the pixel, if the surface has \p Color.
  Lanes addBackground(Lanes Color) const;

private:
  void placeSquare(Scalar X, Scalar Y, float Size);
  void placeBall(Scalar X, Scalar Y, float Size);

  llvm::StringMap<Lanes> Inputs;
  Scalar Mask;
  /// How much of the pixel the surface covers.
  Scalar Coverage = 1;
};

/// What is lit.
struct Surface {
  Lanes Base;
  Scalar Roughness, Metalness;
  Lanes Normal, Emission;
};

/// The direction towards the key light.
Lanes getKeyLight();

/// The light that \p S sends to the eye. \p Smooth stands in for a normal that
/// has no direction.
Lanes light(const Surface &S, ArrayRef<Scalar> Smooth);

} // namespace slx::preview

#endif // SLX_LIB_TARGET_PREVIEW_SCENE_H
