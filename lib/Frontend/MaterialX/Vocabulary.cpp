// The tables of tags and attributes, and the reading of types and values.

#include "Vocabulary.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include <charconv>
#include <cmath>

using namespace slx;
using namespace slx::mtlx;

static constexpr StringRef LayoutKeys[] = {"xpos", "ypos", "width", "height",
                                           "uicolor"};

static constexpr StringRef QualifierKeys[] = {"colorspace", "unit", "unittype",
                                              "fileprefix", "geomprefix"};

static constexpr StringRef DescriptiveKeys[] = {
    "name",    "type",    "value",  "output",   "doc",
    "nodedef", "version", "target", "channels", "geom"};

bool mtlx::isNode(const Element &E) {
  return E.has("name") && E.has("type") && !isStructuralTag(E.Tag);
}

bool mtlx::isLayout(StringRef Key) {
  return llvm::is_contained(LayoutKeys, Key);
}

bool mtlx::mayNameNode(StringRef Key) {
  return !llvm::is_contained(DescriptiveKeys, Key) && !Key.starts_with("ui") &&
         !llvm::is_contained(QualifierKeys, Key) && !isLayout(Key);
}

bool mtlx::qualifiesValues(const Element &E) {
  return llvm::any_of(E.Attributes, [](const Attribute &A) {
    return llvm::is_contained(QualifierKeys, A.Key);
  });
}

bool mtlx::isWorkingSpace(StringRef ColorSpace) {
  return ColorSpace.empty() || ColorSpace == WorkingSpace;
}

bool mtlx::hasColorType(const Element &E) {
  return E.get("type").starts_with("color");
}

StringRef mtlx::qualify(Context &Ctx, StringRef Namespace, StringRef Name) {
  if (Namespace.empty() || Name.split(':').first == Namespace)
    return Name;
  return Ctx.save(Namespace + ":" + Name);
}

const Type *mtlx::readType(Context &Ctx, const Element &E) {
  StringRef Name = E.get("type");
  if (Name.empty())
    return nullptr;
  const Type *Ty = getMaterialXType(Ctx, Name);
  return getMaterialXName(Ty) == Name ? Ty : nullptr;
}

bool mtlx::hasLooseValue(Context &Ctx, const Element &Port) {
  const Type *Ty = readType(Ctx, Port);
  if (!Ty || !Ty->getLanes() || Ty->isBool() ||
      parseMaterialXValue(Ctx, Ty, Port.get("value")))
    return false;
  SmallVector<StringRef, 16> Lanes;
  llvm::SplitString(Port.get("value"), Lanes, ", ");
  return Lanes.size() == Ty->getLanes() &&
         llvm::all_of(Lanes, [&](StringRef Lane) {
           int32_t Whole = 0;
           float Real = 0;
           auto Read = Ty->isInt()
                           ? std::from_chars(Lane.begin(), Lane.end(), Whole)
                           : std::from_chars(Lane.begin(), Lane.end(), Real);
           return Read.ec == std::errc() && std::isfinite(Real);
         });
}

Constant *mtlx::readValue(Context &Ctx, const Element &Port, const Type *Ty) {
  const Attribute *Text = Port.find("value");
  // Editors write an empty value for an input that is not connected.
  if (!Text || (Text->Text.empty() && Ty->getLanes()))
    return Ctx.getNull(Ty);
  if (Constant *Parsed = parseMaterialXValue(Ctx, Ty, Text->Text))
    return Parsed;
  if (hasLooseValue(Ctx, Port)) {
    Ctx.Diags.warning(Text->Loc, "this is not exactly a value of type '" +
                                     getMaterialXName(Ty) +
                                     "', so it is copied as text");
    return Ctx.getNull(Ty);
  }
  std::string Expected = Ty->isBool()    ? "'true' or 'false'"
                         : Ty->isInt()   ? "a whole number of 32 bits"
                         : Ty->isFloat() ? "a finite number"
                                         : std::to_string(Ty->getLanes()) +
                                               " numbers with commas between";
  Ctx.Diags.error(Text->Loc, "this is not a value of type '" +
                                 getMaterialXName(Ty) + "'; expected " +
                                 Expected);
  return Ctx.getNull(Ty);
}

bool mtlx::fits(Context &Ctx, const Element &Node, const NodeDef &Def) {
  auto HasType = [&](const Element &E, const Port *Declared) {
    const Type *Ty = readType(Ctx, E);
    return Ty && Declared && Declared->takes(Ty);
  };
  if (Def.Outputs.size() == 1 ? !HasType(Node, Def.Outputs.data())
                              : Node.get("type") != "multioutput")
    return false;
  return llvm::all_of(Node.children("input"), [&](const Element &Input) {
    return HasType(Input, Def.findInput(Input.getName()));
  });
}
