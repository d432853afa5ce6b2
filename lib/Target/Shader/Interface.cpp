#include "Interface.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::shader;

namespace {
/// How a built-in input is read. `$0` is its index.
struct Reading {
  StringRef Input, Code;
};

/// Something that the code of a Reading mentions.
struct Global {
  enum { Interpolated, Uniform, Function } Kind;
  /// `$0` stands for the index of the input.
  StringRef Name;
  /// The type of a varying, or the declaration of anything else.
  StringRef Code;
  StringRef Semantic = {};
};
} // namespace

static constexpr Reading Readings[] = {
    {"position", "v_position"},
    {"normal", "smoothNormal()"},
    {"geometry_normal", "geometryNormal()"},
    {"direction", "normalize(v_position - u_origin)"},
    {"texcoord", "v_texcoord$0"},
    {"tangent", "normalize(v_tangent$0)"},
    {"bitangent", "normalize(v_bitangent$0)"},
    {"vertex_color", "v_color$0"},
    {"raster", "gl_FragCoord.xy"},
    {"backside", "!gl_FrontFacing"},
    {"origin", "u_origin"},
    {"time", "u_time"},
    {"frame", "u_frame"},
    {"lights.count", "min(u_light_count, 8)"},
    {"lights.direction", "lightDirection($0)"},
    {"lights.color", "u_lights[$0].color"},
    {"lights.distance", "length(wayToLight($0))"}};

static constexpr Global Globals[] = {
    {Global::Interpolated, "v_position", "vec3", "POSITION"},
    {Global::Interpolated, "v_normal", "vec3", "NORMAL0"},
    {Global::Interpolated, "v_texcoord$0", "vec2", "TEXCOORD$0"},
    {Global::Interpolated, "v_tangent$0", "vec3", "TANGENT$0"},
    {Global::Interpolated, "v_bitangent$0", "vec3", "BINORMAL$0"},
    {Global::Interpolated, "v_color$0", "vec4", "COLOR$0"},
    {Global::Interpolated, "gl_FragCoord", "vec4", "SV_Position"},
    {Global::Interpolated, "gl_FrontFacing", "bool", "SV_IsFrontFace"},
    {Global::Uniform, "u_origin", "uniform vec3 u_origin;\n"},
    {Global::Uniform, "u_time", "uniform float u_time;\n"},
    {Global::Uniform, "u_frame", "uniform int u_frame;\n"},
    {Global::Uniform, "u_light_count", "uniform int u_light_count;\n"},
    {Global::Uniform, "SceneLight",
     "struct SceneLight {\n"
     "    vec4 position; // w is 0 for a distant light.\n"
     "    vec3 color;\n"
     "};\n"},
    {Global::Uniform, "u_lights", "uniform SceneLight u_lights[8];\n"},
    {Global::Function, "smoothNormal",
     "vec3 smoothNormal() {\n"
     "    return normalize(gl_FrontFacing ? v_normal : -v_normal);\n"
     "}\n"},
    {Global::Function, "geometryNormal",
     "vec3 geometryNormal() {\n"
     "    vec3 across = cross(dFdx(v_position), dFdy(v_position));\n"
     "    return normalize(faceforward(across, -smoothNormal(), across));\n"
     "}\n"},
    {Global::Function, "wayToLight",
     "vec3 wayToLight(int index) {\n"
     "    vec4 light = u_lights[index].position;\n"
     "    return light.xyz - v_position * light.w;\n"
     "}\n"},
    {Global::Function, "lightDirection",
     "vec3 lightDirection(int index) {\n"
     "    return normalize(wayToLight(index));\n"
     "}\n"}};

static const Reading *findReading(const Operation &Op) {
  const Reading *Row = llvm::find_if(
      Readings, [&](const Reading &Row) { return Row.Input == Op.getName(); });
  return Row == std::end(Readings) ? nullptr : Row;
}

bool shader::isPlainInput(const Operation &Op) {
  const Reading *Row = findReading(Op);
  return !Row || !Row->Code.contains('(');
}

bool shader::takesRunTimeIndex(const Operation &Op) {
  return findReading(Op) && Op.getName().starts_with("lights.");
}

/// The index of the `input` \p Op, if it is a constant.
static std::optional<int> getIndex(const Operation &Op) {
  const auto *Known =
      Op.getNumOperands() ? dyn_cast<Constant>(Op.getOperand(0)) : nullptr;
  return Known ? std::optional(static_cast<int>(Known->getLane()))
               : std::nullopt;
}

Interface::Interface(Context &Ctx, const Dialect &Language, Identifiers &Names,
                     TypeWriter &Types)
    : Ctx(Ctx), Language(Language), Names(Names), Types(Types) {
  for (const Global &Row : Globals)
    if (!Row.Name.contains('$'))
      Names.claim(Language.spell({Row.Name}), Identifiers::Global);
}

/// Declares the globals that \p Code mentions.
void Interface::require(StringRef Code, int Index) {
  Expression Number{std::to_string(Index)};
  auto Spell = [&](StringRef Pattern) {
    return substitute(Language.spell({Pattern}), Number).Text;
  };
  forEachWord(Code, [&](StringRef Word) {
    const Global *Row = llvm::find_if(Globals, [&](const Global &Row) {
      return Row.Name.split('$').first == Word;
    });
    if (Row == std::end(Globals))
      return;
    size_t Place = Row - Globals;
    bool IsIndexed = Row->Name.contains('$');
    if (Row->Kind == Global::Interpolated) {
      Varying New{Spell(Row->Code), Spell(Row->Name), Spell(Row->Semantic)};
      if (Varyings.try_emplace({Place, IsIndexed ? Index : 0}, New).second &&
          IsIndexed)
        Names.claim(New.Name, Identifiers::Global);
    } else if (FixedUniforms.try_emplace(Place).second) {
      require(Row->Code, Index);
      if (Row->Kind == Global::Uniform)
        FixedUniforms[Place] += Spell(Row->Code);
      else
        Definitions += (Definitions.empty() ? "" : "\n") + Spell(Row->Code);
    }
  });
}

StringRef Interface::getUniform(const Twine &Hint, const Type *Ty,
                                const Constant *Default) {
  StringRef &Name = OtherNames[{Hint.str(), Ty}];
  if (!Name.empty())
    return Name;
  Name = Names.claim("u_" + Hint, Identifiers::Global);
  appendLine(OtherUniforms, 0, Types.declareUniform(Ty, Name, Default));
  return Name;
}

StringRef Interface::getOtherInput(const Operation &Op) {
  std::optional<int> Index = getIndex(Op);
  return getUniform(Op.getName() + (Index ? std::to_string(*Index) : ""),
                    Op.getType(), Op.get(attr::Default));
}

static Constant *getIdentity(Context &Ctx) {
  return Ctx.getNumbers(Type::getMatrix(4),
                        {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
}

/// The uniform of the `transform` \p Op; empty if it stays in one space.
StringRef Interface::getMatrix(const Operation &Op) {
  StringRef From = cast<Constant>(Op.getOperand(0))->getText();
  StringRef To = cast<Constant>(Op.getOperand(1))->getText();
  if (Op.getName() == "normal")
    std::swap(From, To);
  return From == To ? ""
                    : getUniform(From + "_to_" + To, Type::getMatrix(4),
                                 getIdentity(Ctx));
}

void Interface::declare(const Operation &Op) {
  if (Op.is(Opcode::Transform))
    getMatrix(Op);
  else if (const Reading *Row = findReading(Op))
    require(Row->Code, getIndex(Op).value_or(0));
  else
    getOtherInput(Op);
}

Expression Interface::read(const Operation &Op, ArrayRef<Expression> Operands) {
  const Reading *Row = findReading(Op);
  if (!Row)
    return {getOtherInput(Op).str()};
  std::string Pattern = Language.spell({Row->Code});
  // A constant index out of range would not compile.
  if (std::optional<int> Index = getIndex(Op); Index && takesRunTimeIndex(Op))
    return substitute(
        Pattern, Expression{std::to_string(std::min(*Index, MaxLights - 1))});
  Expression Read = substitute(Pattern, Operands);
  if (Pattern.front() == '!')
    Read.Binding = Precedence::Prefix;
  return Read;
}

Expression Interface::transform(const Operation &Op,
                                ArrayRef<Expression> Operands,
                                Library &Functions) {
  // Both are set as the language's own matrices are, for column vectors.
  static constexpr Spelling Rows = {"transpose($0)", "$0"},
                            OfVector = {"mat3($0) * $1",
                                        "mul((float3x3)$0, $1)"},
                            OfNormal = {"$1 * mat3($0)",
                                        "mul($1, (float3x3)$0)"};
  StringRef Kind = Op.getName();
  Expression Matrix{getMatrix(Op).str()};
  if (Kind == "matrix")
    return Matrix.Text.empty() ? Types.getConstant(getIdentity(Ctx))
                               : substitute(Language.spell(Rows), Matrix);
  if (Matrix.Text.empty())
    return Operands.back();
  if (Kind == "point")
    return Functions.transformPoint(Matrix, Operands.back());
  std::string Pattern = Language.spell(Kind == "vector" ? OfVector : OfNormal);
  if (!StringRef(Pattern).contains('*'))
    return substitute(Pattern, {Matrix, Operands.back()});
  return {substitute(Pattern,
                     {Matrix, {Operands.back().atLeast(Precedence::Prefix)}})
              .Text,
          Precedence::Product};
}

std::string Interface::getUniforms() const {
  std::string Text;
  for (const std::string &Declaration : llvm::make_second_range(FixedUniforms))
    Text += Declaration;
  return Text + OtherUniforms;
}
