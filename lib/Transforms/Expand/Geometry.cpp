// What the renderer knows of the surface, and changes of its directions.

#include "Primitives.h"
#include <numbers>

using namespace slx;
using namespace slx::expand;

/// The space that an input names. A model is the object, as nothing deforms it.
static StringRef getSpace(const Instance &N, StringRef Input) {
  return N.getChoice(Input, "object model world") == 2 ? "world" : "object";
}

/// \p Kind is "point", "vector" or "normal".
static Term changeSpace(StringRef Kind, Term V, StringRef From, StringRef To) {
  if (From == To)
    return V;
  Scribe &Code = V.getScribe();
  Context &Ctx = Code.getContext();
  return ask(Code, Opcode::Transform, Kind,
             {{Code, Ctx.getText(From)}, {Code, Ctx.getText(To)}, V},
             V.getType());
}

static Term readInput(const Instance &N, StringRef Name, const Type *Ty) {
  Terms Index;
  if (N.has("index"))
    Index.push_back(
        N.constant(Type::getInt(), N.getUniform("index").getLane()));
  return ask(N.Code, Opcode::Input, Name, Index, Ty);
}

static Terms buildPosition(const Instance &N) {
  return {changeSpace("point", readInput(N, "position", N.Ty), "world",
                      getSpace(N, "space"))};
}

static Terms buildDirection(const Instance &N) {
  StringRef Name = N.Def.Category, Space = getSpace(N, "space");
  Term World = readInput(N, Name == "viewdirection" ? "direction" : Name, N.Ty);
  if (Space == "world")
    return {World};
  return {normalize(changeSpace(Name == "normal" ? "normal" : "vector", World,
                                "world", Space))};
}

/// A space that is not named is the same as the other.
static Terms buildTransform(const Instance &N) {
  StringRef Kind = N.Def.Category.drop_front(StringRef("transform").size());
  Term V = N["in"];
  if (!N.getUniform("fromspace").getText().empty() &&
      !N.getUniform("tospace").getText().empty()) {
    StringRef From = getSpace(N, "fromspace");
    V = changeSpace(Kind, V, From, getSpace(N, "tospace"));
  }
  return {Kind == "normal" ? normalize(V) : V};
}

/// A property is a uniform, but for the name that USD gives texture
/// coordinates.
static Terms buildProperty(const Instance &N) {
  StringRef Name = N.getUniform("geomprop").getText();
  if (Name == "st" && N.Ty == Type::getVector(2))
    return {N.node("texcoord", N.Ty)};
  if (Name.empty() || !N.Ty->getLanes())
    return {N["default"]};
  auto *Default = dyn_cast<Constant>(N["default"].get());
  if (!Default) {
    N.getDiags().warning(N.Loc,
                         "the property '" + Name +
                             "' is not read, as its default is not a constant");
    return {N["default"]};
  }
  Term Read = readInput(N, ("geomprop_" + Name).str(), N.Ty);
  Read.get()->getDefiningOp()->set(N.Code.getContext(), attr::Default, Default);
  return {Read};
}

/// MaterialX 1.38 divides the frame by `fps`, and there are 24 in a second.
static Terms buildTime(const Instance &N) {
  Term Time = readInput(N, "time", N.Ty);
  return {N.IsOld ? Time * (24 / N["fps"]) : Time};
}

static Terms buildNormalMap(const Instance &N) {
  Term In = N["in"];
  Term IsBlack = equal(dot(In, In), 0);
  Term Local = select(IsBlack, N.constant(N.Ty, {0, 0, 1}), In * 2 - 1);
  if (N.has("space") && N.getChoice("space", "tangent object") == 1)
    return {normalize(Local)};
  Term Bitangent = N.has("bitangent")
                       ? N["bitangent"]
                       : normalize(cross(N["normal"], N["tangent"]));
  Term Sum = N["tangent"] * (Local[0] * N["scale"][0]);
  Sum = Sum + Bitangent * (Local[1] * N["scale"][1]);
  return {normalize(Sum + N["normal"] * Local[2])};
}

/// The normal of the surface (u, v, height), encoded as in a normal map. A
/// document of 1.38 gets the same, as it does when MaterialX upgrades it.
static Terms buildHeightToNormal(const Instance &N) {
  Term Place = N.has("texcoord") ? N["texcoord"]
                                 : N.node("texcoord", Type::getVector(2));
  Terms Slopes;
  for (StringRef Axis : {"x", "y"})
    Slopes.push_back(vector({derivative(Axis, Place),
                             derivative(Axis, N["in"]) * N["scale"] / 16}));
  Term Normal = cross(Slopes[0], Slopes[1]);
  Term Upward = select(Normal[2] < 0, -Normal, Normal);
  Term IsFlat = dot(Normal, Normal) < Epsilon * Epsilon;
  return {normalize(select(IsFlat, N.constant(N.Ty, {0, 0, 1}), Upward)) * 0.5 +
          0.5};
}

/// Both rotations are clockwise, as seen from where the axis points.
static Terms buildRotation(const Instance &N) {
  Term Angle = N["amount"] * (std::numbers::pi / 180);
  Term Sine = sin(Angle), Cosine = cos(Angle), In = N["in"];
  Term Kept = In * Cosine;
  if (!N.has("axis"))
    return {Kept + vector({In[1], -In[0]}) * Sine};
  Term Axis = normalize(N["axis"]);
  Term Turned = Kept + cross(In, Axis) * Sine;
  Term Along = Axis * dot(Axis, In);
  return {Turned + Along * (1 - Cosine)};
}

ArrayRef<Primitive> expand::getGeometryPrimitives() {
  using Node = const Instance &;
  static constexpr Primitive Table[] = {
      {"bitangent", buildDirection},
      {"frame",
       [](Node N) { return Terms{readInput(N, "frame", Type::getInt())}; }},
      {"geomcolor",
       [](Node N) {
         return Terms{readInput(N, "vertex_color", Type::getColor(4))
                          .first(N.Ty->getLanes())};
       }},
      {"geompropvalue", buildProperty},
      {"geompropvalueuniform", buildProperty},
      {"heighttonormal", buildHeightToNormal},
      {"normal", buildDirection},
      {"normalmap", buildNormalMap},
      {"position", buildPosition},
      {"rotate2d", buildRotation},
      {"rotate3d", buildRotation},
      {"tangent", buildDirection},
      {"texcoord",
       [](Node N) {
         return Terms{readInput(N, "texcoord", Type::getVector(2))};
       }},
      {"time", buildTime},
      {"transformnormal", buildTransform},
      {"transformpoint", buildTransform},
      {"transformvector", buildTransform},
      {"viewdirection", buildDirection}};
  return Table;
}
