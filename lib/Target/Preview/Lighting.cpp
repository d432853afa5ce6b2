// A studio in a few formulas: two distant lights on Lambert and GGX lobes, and
// surroundings whose edges blur with roughness. All light is white, so that the
// material alone gives the hue.

#include "Scene.h"

using namespace slx;
using namespace slx::preview;

namespace {
/// A distant light. A white, matt surface that faces it shows its strength.
struct Lamp {
  float X, Y, Z, Strength;

  Lanes getDirection() const { return normalize({X, Y, Z}); }
};
} // namespace

static constexpr Lamp Key{-0.5F, 0.6F, 0.65F, 0.66F};
static constexpr Lamp Fill{0.8F, 0.05F, 0.45F, 0.14F};
/// What a surface that is no metal reflects, seen straight on.
static constexpr float DielectricReflectance = 0.04F;

Lanes preview::getKeyLight() { return Key.getDirection(); }

/// The radiance of the sky and the ground around \p Direction, averaged over an
/// angle of about \p Blur.
static Scalar getSurroundings(ArrayRef<Scalar> Direction, Scalar Blur) {
  // The eye looks a little down, which bends the horizon in a reflection.
  Scalar Up = dot(Direction, {0, 0.96F, 0.28F});
  Scalar Height = Up / (1 + Blur);
  Scalar Sky = mix(0.85F, 0.35F, clamp(Height + 0.3F * Blur, 0, 1));
  Scalar Ground = mix(0.08F, 0.25F, clamp(0 - Height, 0, 1));
  return mix(Ground, Sky, onFloats(Opcode::Smoothstep, {Up, 0 - Blur, Blur}));
}

/// The GGX lobe with Smith's masking, times pi and the cosine \p Incidence.
static Scalar getHighlight(ArrayRef<Scalar> Normal, ArrayRef<Scalar> ToLight,
                           Scalar Incidence, Scalar Facing, Scalar Alpha) {
  Lanes Halfway = normalize({ToLight[0], ToLight[1], ToLight[2] + 1});
  Scalar Cosine = clamp(dot(Normal, Halfway), 0, 1);
  Scalar Root = Alpha / (1 + Cosine * Cosine * (Alpha * Alpha - 1));
  Scalar Masking = mix(2 * Incidence * Facing, Incidence + Facing, Alpha);
  return Root * Root * Incidence * 0.5F / Masking;
}

Lanes preview::light(const Surface &S, ArrayRef<Scalar> Smooth) {
  Lanes Normal = normalize(S.Normal);
  Scalar HasDirection = dot(Normal, Normal) > 0.5F;
  for (auto [Lane, Fallback] : llvm::zip_equal(Normal, Smooth))
    Lane = select(HasDirection, Lane, Fallback);
  Scalar Facing = clamp(Normal[2], 1e-3F, 1);
  Scalar Roughness = clamp(S.Roughness, 0, 1);
  Scalar Metalness = clamp(S.Metalness, 0, 1);
  // A lamp is a point, which a perfect mirror would not show.
  Scalar Alpha = max(Roughness * Roughness, 0.015F);

  Scalar Diffuse = 0.65F * getSurroundings(Normal, 1.4F), Highlights = 0;
  for (const Lamp &Source : {Key, Fill}) {
    Lanes ToLight = Source.getDirection();
    Scalar Incidence = clamp(dot(Normal, ToLight), 0, 1);
    Diffuse = Diffuse + Source.Strength * Incidence;
    Highlights =
        Highlights + Source.Strength * getHighlight(Normal, ToLight, Incidence,
                                                    Facing, Alpha);
  }
  Lanes Reflected{2 * Facing * Normal[0], 2 * Facing * Normal[1],
                  2 * Facing * Facing - 1};
  Scalar Mirrored = getSurroundings(Reflected, 0.01F + 1.6F * Alpha);
  Scalar Grazing = (1 - Facing) * (1 - Facing);
  Grazing = Grazing * Grazing * (1 - Facing);

  Lanes Color;
  for (auto [Given, Emission] : llvm::zip_equal(S.Base, S.Emission)) {
    Scalar Base = max(0, Given);
    Scalar Straight = mix(DielectricReflectance, Base, Metalness);
    // Schlick's Fresnel term, which a rough surface keeps from reaching 1.
    Scalar Fresnel = mix(Straight, max(Straight, 1 - Roughness), Grazing);
    Color.push_back(Base * (1 - Metalness) * (1 - Fresnel) * Diffuse +
                    Straight * Highlights + Fresnel * Mirrored + Emission);
  }
  return Color;
}
