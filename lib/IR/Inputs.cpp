#include "slx/IR/Inputs.h"

using namespace slx;

// Geometry is in world space, and directions have unit length.
static constexpr BuiltinInput Inputs[] = {
    {"position", "vec3", false, "The point that is shaded"},
    {"normal", "vec3", false, "The smooth normal"},
    {"geometry_normal", "vec3", false, "The normal of the triangle"},
    {"direction", "vec3", false, "The direction from the eye to the point"},
    {"texcoord", "vec2", true, "A set of texture coordinates"},
    {"tangent", "vec3", true, "The direction in which u grows"},
    {"bitangent", "vec3", true, "The direction in which v grows"},
    {"vertex_color", "color4", true, "A set of colours of the vertices"},
    {"raster", "vec2", false, "The position in the picture, in pixels"},
    {"backside", "bool", false, "Whether the surface is seen from behind"},
    {"origin", "vec3", false, "The position of the eye"},
    {"time", "float", false, "The time in seconds"},
    {"frame", "int", false, "The number of the frame"},
    {"lights.count", "int", false, "The number of lights"},
    {"lights.direction", "vec3", true, "The direction towards the light"},
    {"lights.color", "color3", true, "The light that arrives"},
    {"lights.distance", "float", true, "The distance to the light"},
};

const BuiltinInput *slx::lookupInput(StringRef Name) {
  const auto *Found = llvm::find_if(
      Inputs, [&](const BuiltinInput &Input) { return Input.Name == Name; });
  return Found == std::end(Inputs) ? nullptr : Found;
}
