// Conversions of colours, and compositing.

#include "Primitives.h"

using namespace slx;
using namespace slx::expand;

/// \p Color, of three lanes, with the alpha of the input `in` if that has one.
static Terms withAlpha(const Instance &N, Term Color) {
  return {N.Ty->getLanes() == 3 ? Color : vector({Color, N["in"][3]})};
}

static Term toHSV(ArrayRef<Term> In) {
  Terms C = In[0].split();
  Term High = max(C[0], max(C[1], C[2])).named("high");
  Term Chroma = (High - min(C[0], min(C[1], C[2]))).named("chroma");
  Term Saturation = select(High > 0, Chroma / High, 0).named("saturation");
  // Red, green and blue lie two sixths of a turn apart.
  Term Sixths = (C[0] - C[1]) / Chroma + 4;
  for (int Lane : {1, 0}) {
    Term Here = (C[Lane + 1] - C[(Lane + 2) % 3]) / Chroma + 2 * Lane;
    Sixths = select(C[Lane] >= High, Here, Sixths);
  }
  Term Turn = (Sixths / 6).named("turn");
  Term Hue = select(Turn < 0, Turn + 1, Turn);
  return vector({select(Saturation > 0, Hue, 0), Saturation, High});
}

/// Each channel is a trapezoid over the circle of hues.
static Term toRGB(ArrayRef<Term> In) {
  Terms C = In[0].split();
  Term Sixths = (fract(C[0]) * 6).named("sixths");
  Term Phase =
      mod(vector({Sixths + 5, Sixths + 3, Sixths + 1}), 6).named("phase");
  Term Lack = clamp(min(Phase, 4 - Phase), 0, 1);
  return (1 - Lack * select(C[1] < 0.0001, 0, C[1])) * C[2];
}

/// MaterialX 1.38 makes the result opaque.
static Terms convert(const Instance &N, StringRef Name,
                     Term (*Body)(ArrayRef<Term>)) {
  Term Color = N.Code.call(Name, "color", N["in"].first(3), Body);
  return N.IsOld ? Terms{Color} : withAlpha(N, Color);
}

/// Gives \p Mixed in the measure of the input `mix`, and else the background.
static Terms blend(const Instance &N, Term Mixed) {
  return {mix(N["bg"], Mixed.as(N.Ty), N["mix"])};
}

/// Like blend(), but a lane is zero where \p Divisor is.
static Terms blendQuotient(const Instance &N, Term Mixed, Term Divisor) {
  Term All = blend(N, Mixed)[0];
  return {tabulate(N.Ty, [&](unsigned Lane) {
    Term IsZero = abs(Divisor[Lane]) < Epsilon;
    return select(IsZero, 0, All[Lane]);
  })};
}

static Terms buildDisjointOver(const Instance &N) {
  Term Front = N["fg"].first(3), Back = N["bg"].first(3);
  Term FrontAlpha = N["fg"][3], BackAlpha = N["bg"][3];
  Term Alpha = FrontAlpha + BackAlpha;
  Term Squeezed = Front + Back * ((1 - FrontAlpha) / BackAlpha);
  Squeezed = select(abs(BackAlpha) < Epsilon, 0, Squeezed);
  Term Fits = Alpha <= 1;
  return blend(N,
               vector({select(Fits, Front + Back, Squeezed), min(Alpha, 1)}));
}

static Terms buildMatte(const Instance &N) {
  Term Alpha = N["fg"][3];
  Term Front = vector({N["fg"].first(3) * Alpha, Alpha}).as(N.Ty);
  return blend(N, Front + N["bg"] * (1 - Alpha));
}

ArrayRef<Primitive> expand::getColorPrimitives() {
  using Node = const Instance &;
  // clang-format off
  static constexpr Primitive Table[] = {
      {"rgbtohsv",   [](Node N) { return convert(N, "rgbToHsv", toHSV); }},
      {"hsvtorgb",   [](Node N) { return convert(N, "hsvToRgb", toRGB); }},
      {"luminance",  [](Node N) { return withAlpha(N, dot(N["in"].first(3), N["lumacoeffs"].first(3)).first(3)); }},
      {"premult",    [](Node N) { return withAlpha(N, N["in"].first(3) * N["in"][3]); }},
      {"unpremult",  [](Node N) { return withAlpha(N, N["in"].first(3) / N["in"][3]); }},
      {"plus",       [](Node N) { return blend(N, N["bg"] + N["fg"]); }},
      {"minus",      [](Node N) { return blend(N, N["bg"] - N["fg"]); }},
      {"difference", [](Node N) { return blend(N, abs(N["bg"] - N["fg"])); }},
      {"screen",     [](Node N) { return blend(N, mix(N["bg"], 1, N["fg"])); }},
      {"burn",       [](Node N) { return blendQuotient(N, 1 - (1 - N["bg"]) / N["fg"], N["fg"]); }},
      {"dodge",      [](Node N) { return blendQuotient(N, N["bg"] / (1 - N["fg"]), 1 - N["fg"]); }},
      {"in",         [](Node N) { return blend(N, N["fg"] * N["bg"][3]); }},
      {"out",        [](Node N) { return blend(N, N["fg"] * (1 - N["bg"][3])); }},
      {"mask",       [](Node N) { return blend(N, N["bg"] * N["fg"][3]); }},
      {"over",       [](Node N) { return blend(N, N["fg"] + N["bg"] * (1 - N["fg"][3])); }},
      {"inside",     [](Node N) { return Terms{N["in"] * N["mask"]}; }},
      {"outside",    [](Node N) { return Terms{N["in"] * (1 - N["mask"])}; }},
      {"matte",        buildMatte},
      {"disjointover", buildDisjointOver}};
  // clang-format on
  return Table;
}
