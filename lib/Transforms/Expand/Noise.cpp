// Perlin, fractal, cell and Worley noise. MaterialX takes its gradients and
// their scales from Open Shading Language, and a pattern looks right only with
// the very same ones.

#include "Lattice.h"
#include "Primitives.h"

using namespace slx;
using namespace slx::expand;

using Arguments = ArrayRef<Term>;

/// The height at \p Offset of the slope that \p Hash picks for a corner.
static Term gradient(Term Hash, Term Offset) {
  return Hash.getScribe().call(
      "gradient", "h d", {Hash, Offset}, [](Arguments In) {
        Term H = In[0];
        Terms D = In[1].split();
        auto Lacks = [&](int Bits) { return equal(H & Bits, 0); };
        Term IsAlongX = Lacks(D.size() == 2 ? 4 : 8);
        Term U = select(IsAlongX, D[0], D[1]).named("u");
        Term V = (D.size() == 2 ? select(IsAlongX, D[1], D[0]) * 2
                                : select(Lacks(12), D[1],
                                         select(equal(H & 13, 12), D[0], D[2])))
                     .named("v");
        Term First = select(Lacks(1), U, -U);
        return First + select(Lacks(2), V, -V);
      });
}

/// Perlin's noise, as a float or as three lanes from three bytes of each hash.
static Term perlin(Term Place, bool IsTriple) {
  Scribe &Code = Place.getScribe();
  return Code.call(
      IsTriple ? "perlin3" : "perlin", "p", Place, [&](Arguments In) {
        unsigned Axes = In[0].size();
        Term Corner = floor(In[0]).named("corner");
        Term T = (In[0] - Corner).named("t");
        Term Cube = T * T * T;
        Term Fade = (Cube * (T * (T * 6 - 15) + 10)).named("fade");
        Terms Keys = getKeys(Corner);

        Terms Heights;
        for (unsigned Index = 0; Index != 1U << Axes; ++Index) {
          Terms Moved;
          SmallVector<double, 3> Step;
          for (unsigned Axis = 0; Axis != Axes; ++Axis)
            Moved.push_back(Step.emplace_back(Index >> Axis & 1) != 0
                                ? Keys[Axis] + 1
                                : Keys[Axis]);
          Term H = IsTriple ? hash(Moved).named("h") : hash(Moved);
          Term D =
              Index ? T - Term(Code,
                               Code.getContext().getNumbers(T.getType(), Step))
                    : T;
          Heights.push_back(
              tabulate(IsTriple ? Type::getVector(3) : Type::getFloat(),
                       [&](unsigned Byte) {
                         return gradient(Byte ? H >> Byte * 8 : H, D);
                       })
                  .named("height"));
        }
        for (unsigned Axis = 0; Axis != Axes; ++Axis) {
          for (size_t Pair = 0; Pair != Heights.size() / 2; ++Pair)
            Heights[Pair] =
                mix(Heights[2 * Pair], Heights[2 * Pair + 1], Fade[Axis]);
          Heights.truncate(Heights.size() / 2);
        }
        // These bring the extremes to about -1 and 1.
        return Heights[0] * (Axes == 2 ? 0.6616 : 0.9820);
      });
}

static Term getPlace(const Instance &N) {
  return N[N.has("texcoord") ? "texcoord" : "position"];
}

/// The place moved by \p Offset, where noise is unrelated to its own.
static Term shiftPlace(const Instance &N, ArrayRef<double> Offset) {
  Term Place = getPlace(N);
  return Place + N.constant(Place.getType(), Offset.take_front(Place.size()));
}

/// \p Noise as the node's type, times its amplitude.
static Term amplify(const Instance &N, Term Noise) {
  Term Amplitude = N["amplitude"];
  return Noise.as(N.Ty) *
         (Amplitude.size() == 1 ? Amplitude : Amplitude.as(N.Ty));
}

static Terms buildPerlin(const Instance &N) {
  if (N.Def.Graph)
    return {};
  Term Noise = perlin(getPlace(N), !N.Ty->isFloat());
  if (N.Ty->getLanes() == 4)
    Noise = vector({Noise, perlin(shiftPlace(N, {19, 73, 29}), false)});
  return {amplify(N, Noise) + N["pivot"]};
}

static Term fractal(const Instance &N, Term Place, bool IsTriple) {
  return N.Code.call(
      IsTriple ? "fractal3" : "fractal", "p octaves lacunarity diminish",
      {Place, N["octaves"], N["lacunarity"], N["diminish"]}, [&](Arguments In) {
        Term Zero = IsTriple ? N.constant(Type::getVector(3), {0, 0, 0}) : 0;
        return N.Code.loop(
            "octave", 1, In[1], {Zero, 1, In[0]},
            [&](Term, Arguments Now) -> Terms {
              Term Octave = perlin(Now[2].named("place"), IsTriple);
              return {Now[0].named("sum") + Now[1].named("weight") * Octave,
                      Now[1] * In[3], Now[2] * In[2]};
            })[0];
      });
}

static Terms buildFractal(const Instance &N) {
  if (N.Def.Graph)
    return {};
  unsigned Lanes = N.Ty->getLanes();
  Term Noise = fractal(N, getPlace(N), Lanes > 2);
  if (Lanes % 2 == 0)
    Noise = vector({Noise, fractal(N, shiftPlace(N, {19, 193, 17}), false)});
  return {amplify(N, Noise)};
}

/// Hands \p Visit the way from \p Place to the point of its own cell and of
/// each neighbour, with the carried values.
static Terms visitPoints(Term Corner, Term Place, Term Jitter,
                         Arguments Carried,
                         function_ref<Terms(Term, Arguments)> Visit) {
  return visitNeighbors(
      Place.getScribe(), Place.size(), Carried, [&](Term Step, Arguments Now) {
        Term Scatter =
            (cells(Corner + Step, Place.size()) - 0.5) * Jitter + 0.5;
        return Visit((Step + Scatter - Place).named("way"), Now);
      });
}

/// Farther, when squared, than any point.
static constexpr double Far = 1e6;

/// The distances to the nearest points, in rising order.
static Term worleyDistances(const Instance &N) {
  unsigned Count = N.Ty->getLanes();
  return N.Code.call(
      "worley" + (Count > 1 ? std::to_string(Count) : ""), "p jitter",
      {getPlace(N), N["jitter"]}, [&](Arguments In) {
        Term Corner = floor(In[0]).named("corner");
        Term Start(N.Code, N.Code.getContext().getSplat(N.Ty, Far));
        auto Insert = [&](Term Way, Arguments Now) -> Terms {
          Term Nearest = Now[0].named("nearest");
          Term Square = dot(Way, Way).named("square");
          return {min(Nearest,
                      Count == 1 ? Square
                                 : vector({Square, max(Nearest.first(Count - 1),
                                                       Square)}))};
        };
        return sqrt(visitPoints(Corner, (In[0] - Corner).named("t"), In[1],
                                Start, Insert)[0]);
      });
}

/// The nearest point.
static Term worleyPoint(const Instance &N) {
  return N.Code.call(
      "worleyPoint", "p jitter", {getPlace(N), N["jitter"]}, [&](Arguments In) {
        Term Corner = floor(In[0]).named("corner");
        Term Zero(N.Code, N.Code.getContext().getZero(In[0].getType()));
        auto Keep = [](Term Way, Arguments Now) -> Terms {
          Term Square = dot(Way, Way).named("square");
          return {select(Square < Now[1].named("least"), Way,
                         Now[0].named("nearest")),
                  min(Square, Now[1])};
        };
        return visitPoints(Corner, (In[0] - Corner).named("t"), In[1],
                           {Zero, Far}, Keep)[0] +
               In[0];
      });
}

static Terms buildWorley(const Instance &N) {
  auto Solid = [&] {
    Term Point = worleyPoint(N);
    return N.Ty->isFloat() ? cell(Point) : cells(Point, N.Ty->getLanes());
  };
  if (!N.has("style"))
    return {worleyDistances(N)};
  Term IsSolid = equal(N["style"], 1);
  if (const Constant *Known = IsSolid.getConstant())
    return {Known->getLane() != 0 ? Solid() : worleyDistances(N)};
  Term Colors = Solid();
  return {select(IsSolid, Colors, worleyDistances(N))};
}

static Terms buildCell(const Instance &N) { return {cell(getPlace(N))}; }

ArrayRef<Primitive> expand::getNoisePrimitives() {
  static constexpr Primitive Table[] = {
      {"cellnoise2d", buildCell},     {"cellnoise3d", buildCell},
      {"fractal2d", buildFractal},    {"fractal3d", buildFractal},
      {"noise2d", buildPerlin},       {"noise3d", buildPerlin},
      {"worleynoise2d", buildWorley}, {"worleynoise3d", buildWorley}};
  return Table;
}
