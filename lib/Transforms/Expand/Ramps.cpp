// Ramps and steps, and the rearranging of lanes.

#include "Primitives.h"
#include <numbers>

using namespace slx;
using namespace slx::expand;

/// Goes from the value at 0 of \p Axis to that at 1. The top is at 1, but at 0
/// in MaterialX 1.38.
static Terms sweep(const Instance &N, unsigned Axis, Term Share) {
  if (Axis == 0)
    return {mix(N["valuel"], N["valuer"], Share)};
  return {N.IsOld ? mix(N["valuet"], N["valueb"], Share)
                  : mix(N["valueb"], N["valuet"], Share)};
}

template <unsigned Axis> static Terms buildRamp(const Instance &N) {
  return sweep(N, Axis, clamp(N["texcoord"][Axis], 0, 1));
}

/// From 0 at \p Low to 1 at \p High, which may be in any order. Where both
/// sides claim \p X, \p PrefersLow decides.
static Term ease(Term X, Term Low, Term High, bool PrefersLow) {
  Term Smooth = apply(Opcode::Smoothstep, {X, Low, High});
  if (const Constant *Rises = (High > Low).getConstant();
      Rises && Rises->getLane() != 0)
    return Smooth;
  Term IsLow = X <= Low;
  Term IsHigh = X >= High;
  return PrefersLow ? select(IsLow, 0, select(IsHigh, 1, Smooth))
                    : select(IsHigh, 1, select(IsLow, 0, Smooth));
}

/// The edge is blurred over the diagonal of a pixel.
template <unsigned Axis> static Terms buildSplit(const Instance &N) {
  Term X = N["texcoord"][Axis];
  Term Width = length(vector({derivative("x", X), derivative("y", X)})) *
               (std::numbers::sqrt2 / 2);
  Term Low = N["center"] - Width;
  return sweep(N, Axis, ease(X, Low, N["center"] + Width, /*PrefersLow=*/true));
}

static Terms buildSmoothstep(const Instance &N) {
  if (N.Def.Graph)
    return {};
  return {tabulate(N.Ty, [&](unsigned Lane) {
    Terms In{N["in"][Lane], N["low"][Lane], N["high"][Lane]};
    return ease(In[0], In[1], In[2], N.IsOld);
  })};
}

/// The library's graph tells the inside by the root of a negative number, of
/// which a GLSL compiler may make anything.
static Terms buildHexagon(const Instance &N) {
  Term Away = abs(N["texcoord"] - N["center"]);
  Term P = vector({Away[1], Away[0]});
  // Two mirrors bring every edge onto one.
  for (double Side : {-1, 1}) {
    Term Normal = N.constant(P.getType(), {Side * 0.866025, 0.5});
    P = P - Normal * (min(dot(Normal, P), 0) * 2);
  }
  Term Half = N["radius"] * 0.57735;
  Term Beyond = P[0] - clamp(P[0], -Half, Half);
  return {select(Beyond + (P[1] - N["radius"]) > 0, 0, 1)};
}

static Terms buildSwizzle(const Instance &N) {
  StringRef Channels = N.getUniform("channels").getText();
  Term In = N["in"];
  auto GetLane = [](char C) {
    return std::min(StringRef("xyzw").find(C), StringRef("rgba").find(C));
  };
  if (Channels.size() != N.Ty->getLanes() ||
      llvm::any_of(Channels, [&](char C) {
        return C != '0' && C != '1' && GetLane(C) >= In.size();
      })) {
    N.getDiags().error(N.Loc, "the channels '" + Channels +
                                  "' do not make a '" + N.Ty->getName() +
                                  "' of a '" + In.getType()->getName() + "'");
    return {In[0]};
  }
  return {tabulate(N.Ty, [&](unsigned Lane) {
    char C = Channels[Lane];
    return C == '0' || C == '1' ? N.constant(Type::getFloat(), C - '0')
                                : In[GetLane(C)];
  })};
}

/// MaterialX 1.39 leaves the input as it is, for a document of either version.
static Terms buildBlur(const Instance &N) {
  if (!isConstant(N["size"].get(), 0))
    N.getDiags().warning(N.Loc, "'blur' leaves its input as it is");
  return {N["in"]};
}

ArrayRef<Primitive> expand::getRampPrimitives() {
  static constexpr Primitive Table[] = {{"blur", buildBlur},
                                        {"hexagon", buildHexagon},
                                        {"ramplr", buildRamp<0>},
                                        {"ramptb", buildRamp<1>},
                                        {"smoothstep", buildSmoothstep},
                                        {"splitlr", buildSplit<0>},
                                        {"splittb", buildSplit<1>},
                                        {"swizzle", buildSwizzle}};
  return Table;
}
