#include "Syntax.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::decompiler;

// clang-format off
static constexpr Edition Editions[] = {
    // Brackets  `@@`   Tuples Kinds  Calls  `node`
    {"{", "}",   true,  true,  true,  true,  true},   // next
    {"(", ")",   false, false, false, false, false}}; // classic

/// The keywords and types of both editions. A `main` would be called unasked.
static constexpr StringRef ReservedWords[] = {
    "BSDF", "EDF", "T", "VDF", "__INCLUDE__", "__MAIN__", "and", "auto", "bool",
    "boolean", "break", "case", "class", "color3", "color4", "comptime",
    "const", "default", "displacementshader", "else", "false", "filename",
    "float", "for", "from", "function", "geomprop", "global", "if", "inline",
    "int", "integer", "lightshader", "main", "mat3", "mat4", "material",
    "matrix33", "matrix44", "mutable", "namespace", "nodedef", "nodegraph",
    "not", "null", "or", "out", "print", "ref", "return", "string",
    "surfaceshader", "switch", "this", "to", "true", "typeof", "uniform",
    "using", "vec2", "vec3", "vec4", "vector2", "vector3", "vector4", "void",
    "volumeshader"};
// clang-format on

const Edition &Edition::get(bool IsClassic) { return Editions[IsClassic]; }

Expression Edition::construct(const Type *Ty,
                              ArrayRef<Expression> Parts) const {
  return {(Ty->getName() + Open + shader::join(Parts) + Close).str()};
}

static Expression spellNumber(const Type *Ty, double Number) {
  Expression Spelled = shader::spellNumber(Ty, Number);
  // The least int is a difference, and must still stand where a literal can.
  return Spelled.Binding == Precedence::Sum
             ? Expression{"(" + Spelled.Text + ")"}
             : Spelled;
}

Expression Edition::spell(Context &Ctx, const Constant &C,
                          SourceRange Loc) const {
  const Type *Ty = C.getType();
  if (C.isNull() || Ty->isOpaque())
    return {"null"};
  if (Ty->isText()) {
    if (!canQuote(C.getText()))
      Ctx.Diags.error(Loc, "ShadingLanguageX has no string with a double "
                           "quote or a control character in it");
    return {("\"" + C.getText() + "\"").str()};
  }
  if (Ty->isScalar())
    return spellNumber(Ty, C.getLane());

  SmallVector<Expression, 16> Lanes;
  bool IsSplat = !Ty->isMatrix() && C.isAll(C.getLane());
  for (unsigned Lane = 0; Lane != (IsSplat ? 1 : Ty->getLanes()); ++Lane)
    Lanes.push_back(spellNumber(Type::getFloat(), C.getLane(Lane)));
  if (!Ty->isMatrix())
    return construct(Ty, Lanes);
  SmallVector<Expression, 4> Rows;
  for (size_t Size = Ty->getNumElements(); Rows.size() != Size;)
    Rows.push_back(construct(Ty->getElement(),
                             ArrayRef(Lanes).slice(Rows.size() * Size, Size)));
  return shader::call("creatematrix", Rows);
}

bool decompiler::isIdentifier(StringRef Text) {
  return !Text.empty() && !llvm::isDigit(Text[0]) &&
         llvm::all_of(Text,
                      [](char C) { return llvm::isAlnum(C) || C == '_'; });
}

bool decompiler::canName(const Type *Ty) {
  if (!Ty->isOpaque())
    return !Ty->isAggregate();
  return isShaderType(Ty) ||
         llvm::is_contained({"BSDF", "EDF", "VDF"}, Ty->getName());
}

bool decompiler::canQuote(StringRef Text) {
  return llvm::none_of(
      Text, [](unsigned char C) { return C == '"' || (C < ' ' && C != '\t'); });
}

StringRef Identifiers::claim(const Twine &Hint) {
  std::string Name = Hint.str();
  if (std::ranges::binary_search(ReservedWords, StringRef(Name)))
    Name += '_';
  return Table.claim(Name);
}
