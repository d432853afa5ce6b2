// An image that does not seem to repeat, by the method of Mikkelsen's
// "Practical Real-Time Hex-Tiling". Each vertex of a grid of triangles has a
// copy that is turned, scaled and moved at random, and a place blends the three
// around it.

#include "Primitives.h"
#include <numbers>

using namespace slx;
using namespace slx::expand;

namespace {
/// The copy of the image at one vertex, as seen from the place being shaded.
struct Tile {
  /// A color4, in the colour space of the file.
  Term Texel;
  /// The barycentric coordinate of the place.
  Term Nearness;
  /// In radians, anticlockwise.
  Term Angle;
};
} // namespace

using Tiles = SmallVector<Tile, 3>;

/// The edges of triangles along one repeat of the image.
static constexpr double Density = 2 * std::numbers::sqrt3;
/// The side of a triangle over its height.
static constexpr double Stretch = 2 / std::numbers::sqrt3;

/// Two random floats for a vertex, by Dave Hoskins's hash without sine.
static Term hashVertex(const Instance &N, Term Vertex) {
  return N.Code.call("hexHash", "vertex", Vertex, [&](ArrayRef<Term> In) {
    Term Seed = (In[0] + 0.12345).named("seed");
    Term Rates = N.constant(Type::getVector(3), {0.1031, 0.1030, 0.0973});
    Term P = fract(vector({Seed, Seed[0]}) * Rates).named("p");
    Terms Q =
        (P + dot(P, vector({P[1], P[2], P[0]}) + 33.33)).named("q").split();
    Term Sums = vector({Q[0] + Q[1], Q[0] + Q[2]});
    return fract(Sums * vector({Q[2], Q[1]}));
  });
}

/// The number at \p Share of the range that the vector2 \p Range gives.
static Term pick(Term Range, Term Share) {
  Terms Ends = Range.split();
  return mix(Ends[0].as(Share.getType()), Ends[1].as(Share.getType()), Share);
}

/// \p Vertex is in the grid's own skewed coordinates.
static Tile readTile(const Instance &N, const std::optional<Texture> &Source,
                     Term Place, Term Vertex, Term Nearness) {
  Term Random = hashVertex(N, Vertex).named("random");
  Term Angle = pick(N["rotationrange"] * (std::numbers::pi / 180),
                    Random[0] * N["rotation"])
                   .named("angle");
  if (!Source)
    return {N["default"].as(Type::getColor(4)), Nearness, Angle};

  Term Scale = mix(1, pick(N["scalerange"], Random[1]), N["scale"]);
  Term Cosine = cos(Angle), Sine = sin(Angle);
  auto Turn = [&](Term V) {
    Term Kept = V * Cosine;
    return (Kept + vector({-V[1], V[0]}) * Sine) / Scale;
  };
  Terms Grid = (Vertex / Density).split();
  Term Center =
      vector({Grid[0] + Grid[1] * 0.5, Grid[1] / Stretch}).named("center");
  Term Offset = pick(N["offsetrange"], Random * N["offset"]);
  return {ask(N.Code, Opcode::Sample, "2d",
              {Source->File, Turn(Place - Center) + Center + Offset,
               Turn(derivative("x", Place)), Turn(derivative("y", Place))},
              Type::getColor(4)),
          Nearness, Angle};
}

static Tiles readTiles(const Instance &N,
                       const std::optional<Texture> &Source) {
  Term Place = N["texcoord"] * N["tiling"];
  Terms Scaled = (Place * Density).split();
  Term Skewed =
      vector({Scaled[0] - Scaled[1] * (Stretch / 2), Scaled[1] * Stretch});
  Term Corner = floor(Skewed).named("corner");
  Terms T = (Skewed - Corner).split();
  // A rhombus of the grid has a lower triangle and an upper one.
  Term Gap = 1 - T[0] - T[1];
  Term Upper = select(Gap <= 0, 1, 0).named("upper");
  Term Lower = 1 - Upper;
  auto Read = [&](Term U, Term V, Term Nearness) {
    return readTile(N, Source, Place, Corner + vector({U, V}), Nearness);
  };
  return {Read(Upper, Upper, abs(Gap)), Read(Upper, Lower, abs(Upper - T[1])),
          Read(Lower, Upper, abs(Upper - T[0]))};
}

/// A vector3 with \p Lane of each tile.
static Term gather(const Tiles &All, function_ref<Term(const Tile &)> Lane) {
  return tabulate(Type::getVector(3),
                  [&](unsigned Index) { return Lane(All[Index]); });
}

/// The share of each tile. \p Favor is a float or has a factor for each.
static Term weigh(const Instance &N, const Tiles &All, Term Favor) {
  auto Share = [](Term Weights) {
    Terms W = Weights.named("weights").split();
    return Weights / (W[0] + W[1] + W[2]);
  };
  Term Nearness = gather(All, [](const Tile &T) { return T.Nearness; });
  Term Even = Share(pow(Nearness, 7) * Favor);
  if (isConstant(N["falloff"].get(), 0.5))
    return Even;
  // Schlick's gain, which changes nothing at a half.
  Term Gain = 1 / clamp(N["falloff"], 0.001, 0.999) - 2;
  return Share(tabulate(Even.getType(), [&](unsigned Index) {
    Term X = Even[Index];
    Term Bend = Gain * (1 - X * 2);
    Term Low = X / (Bend + 1), High = (Bend - X) / (Bend - 1);
    return select(X < 0.5, Low, High);
  }));
}

/// The sum of \p Part of each tile, times its weight.
static Term blend(const Tiles &All, Term Weights,
                  function_ref<Term(const Tile &)> Part) {
  Terms Parts;
  for (auto [One, Weight] : llvm::zip(All, Weights.split()))
    Parts.push_back(Part(One) * Weight);
  return Parts[0] + Parts[1] + Parts[2];
}

/// The brighter tile prevails, but not in alpha.
static Terms buildImage(const Instance &N) {
  std::optional<Texture> Source = Texture::find(N);
  if (!Source)
    return {N["default"]};
  Tiles All = readTiles(N, Source);
  Term Luma = gather(All, [&](const Tile &T) {
    return dot(T.Texel.first(3), N["lumacoeffs"].first(3));
  });
  Term Color = blend(All, weigh(N, All, mix(1, Luma, N["falloffcontrast"])),
                     [](const Tile &T) { return T.Texel.first(3); });
  if (N.Ty->getLanes() == 4)
    Color = vector({Color, blend(All, weigh(N, All, 1),
                                 [](const Tile &T) { return T.Texel[3]; })});
  return {Source->decode(Color, N.Ty)};
}

/// The gradient of the height whose normal the tile holds. Unlike normals,
/// gradients can be blended.
static Term getSlope(const Instance &N, const Tile &T) {
  Terms Local = (T.Texel.first(3) * 2 - 1).split();
  Term Normal = N["normal"];
  Term Along = N["tangent"] * Local[0];
  Term Tilt =
      (Along + N["bitangent"] * select(N["flip_g"], -Local[1], Local[1])) *
      N["strength"];
  // The tilt turns with the tile, about the normal.
  Term Cosine = cos(T.Angle);
  Term Turned = Tilt * Cosine;
  Turned = Turned + cross(Normal, Tilt) * sin(T.Angle);
  Turned = Turned + Normal * (dot(Normal, Tilt) * (1 - Cosine));
  Term Bent = normalize(Turned + Normal * Local[2]).named("bent");
  Term Rise = dot(Normal, Bent).named("rise");
  return (Normal * Rise - Bent) / max(abs(Rise), Epsilon);
}

static Terms buildNormalMap(const Instance &N) {
  Tiles All = readTiles(N, Texture::find(N));
  Term Slope = blend(All, weigh(N, All, 1),
                     [&](const Tile &T) { return getSlope(N, T); });
  return {normalize(N["normal"] - Slope)};
}

ArrayRef<Primitive> expand::getHexTilePrimitives() {
  static constexpr Primitive Table[] = {{"hextiledimage", buildImage},
                                        {"hextilednormalmap", buildNormalMap}};
  return Table;
}
