// The nodes that turn an artist's controls into the parameters of a closure.

#include "Primitives.h"

using namespace slx;
using namespace slx::expand;

static Term square(Term X) { return X * X; }
static Term logarithm(Term X) { return apply(Opcode::Log, X); }

/// The colour of unit luminance on the Planckian locus, by the splines of Kang
/// and others (2002). MaterialX 1.39 extends them to colder bodies.
static Terms buildBlackBody(const Instance &N) {
  Term Kelvin = clamp(N["temperature"], N.IsOld ? 1667 : 800, 25000);
  Term IsWarm = Kelvin < 4000;
  Term T = 1000 / Kelvin;
  Term X = polynomial(T, {-3.0258469, 2.1070379, 0.2226347, 0.240390});
  X = select(IsWarm,
             polynomial(T, {-0.2661239, -0.2343580, 0.8776956, 0.179910}), X);
  Term Y = polynomial(X, {3.0817580, -5.87338670, 3.75112997, -0.37001483});
  Y = select(IsWarm,
             polynomial(X, {-0.9549476, -1.37418593, 2.09137015, -0.16748867}),
             Y);
  Term IsRed = Kelvin < 2222;
  Y = select(IsRed,
             polynomial(X, {-1.1063814, -1.34811020, 2.18555832, -0.20219683}),
             Y);

  static constexpr double ToRec709[3][3] = {{3.2406, -1.5372, -0.4986},
                                            {-0.9689, 1.8758, 0.0415},
                                            {0.0557, -0.2040, 1.0570}};
  Term XYZ = vector({X / Y, 1, (1 - X - Y) / Y});
  Term Color = tabulate(N.Ty, [&](unsigned Row) {
    return dot(XYZ, N.constant(XYZ.getType(), ToRec709[Row]));
  });
  return {max(Color, 0)};
}

/// The complex index of refraction of a metal, after Gulbrandsen (2014).
static Terms buildArtisticIOR(const Instance &N) {
  Term R = clamp(N["reflectivity"], 0, 0.99);
  Term Root = sqrt(R), Absorbed = 1 - R;
  Term Highest = (1 + Root) / (1 - Root);
  Term Index = mix(Highest, Absorbed / (1 + R), N["edge_color"]);
  Term Reflected = square(Index + 1) * R;
  return {Index, sqrt(max((Reflected - square(Index - 1)) / Absorbed, 0))};
}

/// The width of a lobe, which is never quite that of a mirror.
static Term toAlpha(Term Roughness) {
  return clamp(square(Roughness), Epsilon, 1);
}

static Terms buildAnisotropy(const Instance &N) {
  Term Alpha = toAlpha(N["roughness"]);
  Term Aspect = sqrt(1 - clamp(N["anisotropy"], 0, 0.98));
  return {vector({min(Alpha / Aspect, 1), Alpha * Aspect})};
}

/// A negative second roughness stands for the first.
static Terms buildDual(const Instance &N) {
  Terms R = N["roughness"].split();
  return {toAlpha(vector({R[0], select(R[1] < 0, R[0], R[1])}))};
}

/// The absorption of a hair with two pigments, after d'Eon and others (2011).
static Terms buildMelanin(const Instance &N) {
  Term Amount = logarithm(max(1 - N["melanin_concentration"], 0.0001));
  Term Brown = logarithm(N["eumelanin_color"].first(3));
  Term Red = logarithm(N["pheomelanin_color"].first(3));
  return {max(mix(Brown, Red, N["melanin_redness"]) * Amount, 0)};
}

/// This and the next are fits of Chiang and others (2016).
static Terms buildHairAbsorption(const Instance &N) {
  Term Depth = polynomial(N["azimuthal_roughness"],
                          {0.245, 5.574, -10.73, 2.532, -0.215, 5.969});
  return {square(logarithm(clamp(N["color"], 0.001, 1)) / Depth)};
}

/// The variance along the hair and the scale around it, for each of three
/// lobes.
static Terms buildHairRoughness(const Instance &N) {
  auto Fit = [&](StringRef Input, ArrayRef<double> Low, double High,
                 int Power) {
    Term X = clamp(N[Input], 0.001, 1);
    Term Sum = polynomial(X, Low) * X;
    return Sum + pow(X, Power) * High;
  };
  Term Variance = square(Fit("longitudinal", {0.812, 0.726}, 3.7, 20));
  Term Scale = Fit("azimuthal", {1.194, 0.265}, 5.372, 22);
  return {vector({Variance, Scale}),
          vector({Variance * square(N["scale_TT"]), Scale}),
          vector({Variance * square(N["scale_TRT"]), Scale})};
}

ArrayRef<Primitive> expand::getOpticsPrimitives() {
  static constexpr Primitive Table[] = {
      {"artistic_ior", buildArtisticIOR},
      {"blackbody", buildBlackBody},
      {"chiang_hair_absorption_from_color", buildHairAbsorption},
      {"chiang_hair_roughness", buildHairRoughness},
      {"deon_hair_absorption_from_melanin", buildMelanin},
      {"roughness_anisotropy", buildAnisotropy},
      {"roughness_dual", buildDual}};
  return Table;
}
