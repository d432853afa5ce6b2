#include "Scene.h"
#include <numbers>

using namespace slx;
using namespace slx::preview;

static constexpr float FramesPerSecond = 24;
static constexpr float EyeDistance = 4, LightDistance = 1000;
/// The radius of the ball, as a share of the picture's width.
static constexpr float BallRadius = 0.46F;
static constexpr float Background = 0.05F;

/// The middle of the quad that holds the pixel centre \p Place.
static Scalar getQuadCentre(Scalar Place) {
  return floor(Place * 0.5F) * 2 + 1;
}

Scene::Scene(ProgramBuilder &B, const PreviewOptions &Options) {
  auto Size = static_cast<float>(Options.Size);
  Scalar X = B.share({Action::Column}), Y = B.share({Action::Row});
  Mask = Size + 0.5F > max(getQuadCentre(X), getQuadCentre(Y));
  if (Options.IsSphere)
    placeBall(X, Y, Size);
  else
    placeSquare(X, Y, Size);

  Lanes Position = getInput("position"), Normal = getInput("normal");
  Inputs["geometry_normal"] = Normal;
  Inputs["bitangent"] = cross(Normal, getInput("tangent"));
  Inputs["raster"] = {X, Y};
  Inputs["direction"] = {0, 0, -1};
  Inputs["origin"] = {Position[0], Position[1], EyeDistance};
  Inputs["backside"] = {Scalar::getBool(false)};
  Inputs["time"] = {Options.Time};
  Inputs["frame"] = {
      compute(Action::ToInt, floor(Scalar(Options.Time * FramesPerSecond)))};
  Inputs["lights.count"] = {Scalar::getInt(1)};
  Inputs["lights.direction"] = getKeyLight();
  Inputs["lights.color"] = {1, 1, 1};
  Inputs["lights.distance"] = {LightDistance};
}

void Scene::placeSquare(Scalar X, Scalar Y, float Size) {
  Scalar U = X / Size, V = Y / Size;
  Inputs["texcoord"] = {U, V};
  Inputs["position"] = {U, V, 0};
  Inputs["normal"] = {0, 0, 1};
  Inputs["tangent"] = {1, 0, 0};
}

void Scene::placeBall(Scalar X, Scalar Y, float Size) {
  constexpr float Pi = std::numbers::pi_v<float>;
  float Radius = BallRadius * Size, Middle = Size / 2;
  auto Measure = [&](Scalar Column, Scalar Row) {
    Lanes Offset{Column - Middle, Row - Middle};
    return sqrt(dot(Offset, Offset));
  };
  // A pixel is covered up to 0.5 from the rim, and lies 0.71 from its quad's
  // centre.
  Mask = Mask & (Radius + 1.25F > Measure(getQuadCentre(X), getQuadCentre(Y)));
  Scalar Distance = Measure(X, Y);
  Coverage = clamp(Radius + 0.5F - Distance, 0, 1);

  // A pixel whose centre misses the ball sees the nearest point of the rim.
  Scalar Reach = max(Distance, Radius);
  X = (X - Middle) / Reach;
  Y = (Y - Middle) / Reach;
  // The depth stays above 0, so that even a pole has a longitude.
  Scalar Z = sqrt(max(1 - X * X - Y * Y, 1e-8F));
  Inputs["position"] = {X, Y, Z};
  Inputs["normal"] = {X, Y, Z};
  Inputs["tangent"] = normalize({Z, 0, 0 - X});
  Inputs["texcoord"] = {0.5F + onFloats(Opcode::Atan, X / Z) / (2 * Pi),
                        0.5F + onFloats(Opcode::Asin, clamp(Y, -1, 1)) / Pi};
}

Lanes Scene::addBackground(Lanes Color) const {
  // Clamping first keeps the edge of a very bright surface smooth.
  for (Scalar &Channel : Color)
    Channel = mix(Background, clamp(Channel, 0, 1), Coverage);
  return Color;
}
