// The flakes of a metallic paint. Some cells of a lattice hold a cube, turned
// at random. Of the cubes that cover a place, the one of the highest rank
// shows.

#include "Lattice.h"
#include "Primitives.h"
#include <numbers>

using namespace slx;
using namespace slx::expand;

static constexpr double Turn = 2 * std::numbers::pi;
/// Half the side of a cube, which then reaches no farther than the next cell.
static constexpr double Reach = std::numbers::sqrt3 / 2;

/// Arvo's uniformly random rotation: a half turn about an axis, then a spin.
static Term tumble(Term Point, Term Random) {
  Terms R = Random.split();
  Term Heading = R[1] * Turn, Spin = R[0] * Turn;
  Term Radius = sqrt(R[2] * 2).named("radius");
  Term Axis =
      vector({sin(Heading) * Radius, cos(Heading) * Radius, sqrt(2 - R[2] * 2)})
          .named("axis");
  Terms P = (Axis * dot(Axis, Point) - Point).named("flipped").split();
  Term Kept = vector({P[0], P[1]}) * cos(Spin);
  return vector({Kept + vector({-P[1], P[0]}) * sin(Spin), P[2]});
}

/// The cell of the flake that shows, then its rank, which is 0 if none does.
static Term findFlake(const Instance &N, Term Place, Term Chance) {
  return N.Code.call(
      "findFlake", "p chance", {Place, Chance}, [&](ArrayRef<Term> In) {
        Term Corner = floor(In[0]).named("corner");
        auto Keep = [&](Term Step, ArrayRef<Term> Now) -> Terms {
          Term Best = Now[0].named("best");
          Term Cell = (Corner + Step).named("cell");
          Term Random = cells(Cell, 3).named("random");
          Terms Way =
              abs(tumble(In[0] - Cell - 0.5, Random)).named("way").split();
          Term Rank = cell(vector({Cell, 3})).named("rank");
          Term Wins = max(Way[0], max(Way[1], Way[2])) <= Reach;
          Wins = apply(Opcode::And, {Wins, cell(Cell) <= In[1]});
          Wins = apply(Opcode::And, {Wins, Rank >= Best[3]});
          return {select(Wins, vector({Cell, Rank}), Best)};
        };
        Term None = N.constant(Type::getVector(4), {0, 0, 0, 0});
        return visitNeighbors(N.Code, 3, None, Keep)[0];
      });
}

/// The share of cells that must have a flake for these to cover \p Coverage of
/// a surface. The curve is MaterialX's fit.
static Term getChance(Term Coverage) {
  Term X = clamp(Coverage, 0, 1);
  Term Numerator = polynomial(X, {-26.19771808, 26.39663835}) * X;
  return Numerator / polynomial(X, {85.53857017, -102.35069432, -101.42634862,
                                    118.45082288});
}

/// A normal from the GGX distribution, for two random floats.
static Term drawNormal(const Instance &N, Term Around, Term Away) {
  Term Alpha = N["roughness"] * N["roughness"];
  Term Slope = Alpha * sqrt(Away / (1 - Away));
  Term Heading = Around * Turn;
  Term Tilt = N["tangent"] * cos(Heading);
  Tilt = Tilt + N["bitangent"] * sin(Heading);
  return normalize(Tilt * Slope + N["normal"]);
}

static Terms buildFlakes(const Instance &N) {
  Term Place = N.has("texcoord") ? vector({N["texcoord"], 0}) : N["position"];
  Place = Place / N["size"];
  Term Flake = findFlake(N, Place, getChance(N["coverage"])).named("flake");
  Term Rank = Flake[3];
  Term Shows = Rank > 0;
  Terms Random = cells(vector({Flake.first(3), 2}), 3).split();
  Term Label = select(Shows, Random[2], 0);
  // The identifier has as many bits as a float holds.
  return {(Label * 0xFFFFFF).as(Type::getInt()), Label, Rank,
          select(Shows, drawNormal(N, Random[0], Random[1]), N["normal"])};
}

ArrayRef<Primitive> expand::getFlakePrimitives() {
  static constexpr Primitive Table[] = {{"flake2d", buildFlakes},
                                        {"flake3d", buildFlakes}};
  return Table;
}
