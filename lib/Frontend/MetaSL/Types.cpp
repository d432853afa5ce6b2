#include "Types.h"

using namespace slx;
using namespace slx::metasl;

namespace {
/// A texture type, under both of its names.
struct TextureName {
  StringRef Name, Alias, Shape;
};
} // namespace

static constexpr TextureName Textures[] = {
    {"Texture1d", "Texture1D", "1d"},
    {"Texture2d", "Texture2D", "2d"},
    {"Texture3d", "Texture3D", "3d"},
    {"Texture_cube", "TextureCUBE", "cube"}};

static constexpr StringRef OptionTypes[] = {
    "Trace_options", "Irradiance_options", "Occlusion_options",
    "Light_iterator_options"};

static constexpr StringRef UnsupportedTypes[] = {
    "Sample_iterator",    "Shader",
    "Light_profile",      "Texture1D_sampler",
    "Texture2D_sampler",  "Texture3D_sampler",
    "TextureCUBE_sampler"};

std::string metasl::quote(const SourceType *Ty) {
  return ("'" + Ty->Name + "'").str();
}

TypeTable::TypeTable(Context &Ctx) : Ctx(Ctx) {
  addBuiltin({SourceType::Void, "void", Type::getVoid()});
  addBuiltin({SourceType::String, "String", Type::getString()});
  addNumbers(Scalar::Bool, "bool", Type::getBool());
  addNumbers(Scalar::Int, "int", Type::getInt());
  addNumbers(Scalar::Half, "half", Type::getFloat());
  addNumbers(Scalar::Float, "float", Type::getFloat());
  addNumbers(Scalar::Double, "double", Type::getFloat());

  auto AddColor = [&](StringRef Name, unsigned Count) {
    return addBuiltin({SourceType::Numeric, Name, Type::getColor(Count),
                       Scalar::Float, true, Count, get(Scalar::Float)});
  };
  AddColor("Color3", 3);
  AddColor("Spectrum", 3);
  Builtins.insert({"Color4", AddColor("Color", 4)});

  const SourceType *Vector = get(Scalar::Float, 3);
  Builtins["Ray"] = createRecord(SourceType::Struct, "Ray",
                                 {{"origin", Vector}, {"direction", Vector}});
  addHandles();
}

SourceType *TypeTable::create(const SourceType &Ty) {
  return new (Ctx.allocate<SourceType>()) SourceType(Ty);
}

const SourceType *TypeTable::addBuiltin(const SourceType &Ty) {
  return Builtins[Ty.Name] = create(Ty);
}

/// The IR has vectors only of floats, and matrices only of two sizes. The
/// others are arrays.
void TypeTable::addNumbers(Scalar Lane, StringRef Name, const Type *Lowered) {
  auto &Row = Vectors[static_cast<unsigned>(Lane)];
  Row[0] = addBuiltin({SourceType::Numeric, Name, Lowered, Lane});
  for (unsigned Columns = 2; Columns <= 4; ++Columns) {
    const SourceType *Vector = Row[Columns - 1] =
        addBuiltin({SourceType::Numeric, Ctx.save(Name + Twine(Columns)),
                    Lowered->isFloat() ? Type::getVector(Columns)
                                       : Ctx.getArray(Lowered, Columns),
                    Lane, false, Columns, Row[0]});
    for (unsigned Rows = 2; Rows <= 4 && Lowered->isFloat(); ++Rows)
      addBuiltin({SourceType::Matrix,
                  Ctx.save(Name + Twine(Rows) + "x" + Twine(Columns)),
                  Rows == Columns && Rows > 2
                      ? Type::getMatrix(Rows)
                      : Ctx.getArray(Vector->Lowered, Rows),
                  Lane, false, Rows, Vector});
  }
}

void TypeTable::addHandles() {
  for (const TextureName &Entry : Textures) {
    SourceType Texture{SourceType::Texture, Entry.Name, Type::getFilename()};
    Texture.Shape = Entry.Shape;
    Builtins.insert({Entry.Alias, addBuiltin(Texture)});
  }
  for (StringRef Name : OptionTypes)
    addBuiltin({SourceType::Options, Name, Type::getInt()});
  for (StringRef Name : UnsupportedTypes)
    addBuiltin({SourceType::Unsupported, Name, Type::getInt()});
  addBuiltin({SourceType::Lights, "Light_iterator", Type::getInt()});
  Builtins.insert(
      {"Brdf", addBuiltin({SourceType::Bsdf, "Bsdf", Ctx.getType("BSDF")})});
}

const SourceType *TypeTable::getMatrix(Scalar Lane, unsigned Rows,
                                       unsigned Columns) const {
  return find((get(Lane)->Name + Twine(Rows) + "x" + Twine(Columns)).str());
}

const SourceType *TypeTable::getArray(const SourceType *Element,
                                      unsigned Count) {
  const SourceType *&Known = Arrays[{Element, Count}];
  if (Known)
    return Known;
  SourceType *Array = create(
      {SourceType::Array,
       Ctx.save(Element->Name + "[" + (Count ? Twine(Count) : Twine()) + "]"),
       Ctx.getArray(Element->Lowered, std::max(Count, 1U))});
  Array->Count = Count;
  Array->Element = Element;
  Array->Depth = Element->Depth + 1;
  Array->HasString = Element->HasString;
  return Known = Array;
}

const SourceType *TypeTable::createRecord(SourceType::Kind Kind, StringRef Name,
                                          ArrayRef<SourceField> Fields) {
  SourceType *Record = create({Kind, Name});
  Record->Fields = Ctx.copy(Fields);
  SmallVector<Field> Members;
  for (const SourceField &Member : Fields) {
    FieldPositions[{Record, Member.Label}] = Members.size();
    Members.push_back({Member.Label, Member.Ty->Lowered});
    Record->Depth = std::max(Record->Depth, Member.Ty->Depth + 1);
    Record->HasString |= Member.Ty->HasString;
  }
  // No target has empty structs.
  Record->Lowered =
      Fields.empty() ? Type::getBool() : Ctx.getStruct(Name, Members);
  return Record;
}

SourceType *TypeTable::createEnum(SourceType::Kind Kind, StringRef Name) {
  return create({Kind, Name, Type::getInt()});
}

std::optional<unsigned> TypeTable::findField(const SourceType *Record,
                                             StringRef Label) const {
  auto Found = FieldPositions.find({Record, Label});
  if (Found == FieldPositions.end())
    return std::nullopt;
  return Found->second;
}
