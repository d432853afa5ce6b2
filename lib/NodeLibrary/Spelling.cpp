#include "slx/NodeLibrary/Spelling.h"
#include "slx/Support/Numbers.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// The types whose names in the IR and in a document differ.
static constexpr std::pair<StringRef, StringRef> Renamed[] = {
    {"bool", "boolean"},
    {"int", "integer"},
    {"vec2", "vector2"},
    {"vec3", "vector3"},
    {"vec4", "vector4"}};

StringRef slx::getMaterialXName(const Type *Ty) {
  for (auto [Ours, Theirs] : Renamed)
    if (Ty->getName() == Ours)
      return Theirs;
  return Ty->getName();
}

const Type *slx::getMaterialXType(Context &Ctx, StringRef Name) {
  for (auto [Ours, Theirs] : Renamed)
    if (Name == Theirs)
      return Ctx.getType(Ours);
  return Ctx.getType(Name);
}

static std::optional<double> parseLane(const Type *Ty, StringRef Text) {
  if (Ty->isBool()) {
    if (Text != "true" && Text != "false")
      return std::nullopt;
    return Text == "true";
  }
  Text.consume_front("+");
  if (!Ty->isInt())
    return parseFloat(Text);
  int32_t Number = 0;
  if (Text.getAsInteger(10, Number))
    return std::nullopt;
  return Number;
}

Constant *slx::parseMaterialXValue(Context &Ctx, const Type *Ty,
                                   StringRef Text) {
  if (!Ty->getLanes())
    return Ctx.getText(Text, Ty);
  SmallVector<StringRef, 16> Parts;
  llvm::SplitString(Text, Parts, ", \t\r\n");
  if (Parts.size() != Ty->getLanes())
    return nullptr;
  SmallVector<double, 16> Lanes;
  for (StringRef Part : Parts) {
    std::optional<double> Lane = parseLane(Ty, Part);
    if (!Lane)
      return nullptr;
    Lanes.push_back(*Lane);
  }
  return Ctx.getNumbers(Ty, Lanes);
}

void slx::printMaterialXValue(raw_ostream &OS, const Constant &C) {
  const Type *Ty = C.getType();
  OS << C.getText();
  for (unsigned Lane = 0; Lane != Ty->getLanes(); ++Lane) {
    OS << (Lane ? ", " : "");
    if (Ty->isBool())
      OS << (C.getLane() != 0 ? "true" : "false");
    else if (Ty->isInt())
      OS << static_cast<int32_t>(C.getLane());
    else
      printFloat(OS, static_cast<float>(C.getLane(Lane)));
  }
}

// clang-format off
static constexpr StringRef StructuralTags[] = {
    "attributedef", "backdrop", "collection", "comment", "generic", "geominfo",
    "geomprop", "geompropdef", "implementation", "input", "look", "lookgroup",
    "materialassign", "materialx", "member", "newline", "node", "nodedef",
    "nodegraph", "output", "property", "propertyassign", "propertyset",
    "propertysetassign", "targetdef", "token", "typedef", "unit", "unitdef",
    "unittypedef", "variant", "variantassign", "variantset", "visibility"};
// clang-format on

bool slx::isStructuralTag(StringRef Tag) {
  return llvm::is_contained(StructuralTags, Tag);
}
