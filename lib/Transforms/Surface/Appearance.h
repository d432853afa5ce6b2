// What a material looks like, in the few terms that every model has.

#ifndef SLX_LIB_TRANSFORMS_SURFACE_APPEARANCE_H
#define SLX_LIB_TRANSFORMS_SURFACE_APPEARANCE_H

#include "slx/IR/Builder.h"

namespace slx {

/// A material, a surface shader or a closure in terms of five values.
struct Appearance {
  Value *Color, *Roughness, *Metalness, *Normal, *Emission;
  /// The colour that Color is multiplied by.
  Value *Weight;
  /// Whether light changes it. If not, Color is all that is seen.
  bool IsLit = true;

  /// A rough surface of the colour \p Color, which may be any scalar or vector.
  static Appearance ofColor(Builder &B, Value *Color);
  /// That of \p Surface. Reports an error and returns nothing if some node of
  /// it is not known.
  static std::optional<Appearance> of(Builder &B, const Module &M,
                                      Value *Surface);
};

/// Follows a material, and the nodes that only pass one on, to its shader.
Value *findSurfaceShader(Value *Material);

/// The input that holds the base colour of a shading model; empty if
/// \p Category is none.
StringRef getBaseColorInput(StringRef Category);

} // namespace slx

#endif // SLX_LIB_TRANSFORMS_SURFACE_APPEARANCE_H
