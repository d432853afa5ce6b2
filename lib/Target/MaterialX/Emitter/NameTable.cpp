// Makes names valid and unique, and keeps them clear of the data library's.

#include "NameTable.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

using Spelling = llvm::SmallString<64>;

// clang-format off
/// The library's types, unit types, geometric properties and targets. A child
/// of the document with such a name would hide the library's element.
static constexpr StringRef LibraryNames[] = {
    "boolean", "integer", "float", "color3", "color4", "vector2", "vector3",
    "vector4", "matrix33", "matrix44", "string", "filename", "geomname",
    "surfaceshader", "displacementshader", "volumeshader", "lightshader",
    "material", "none", "integerarray", "floatarray", "color3array",
    "color4array", "vector2array", "vector3array", "vector4array",
    "stringarray", "geomnamearray", "BSDF", "EDF", "VDF",
    "distance", "angle", "UD_stdlib_distance", "UD_stdlib_angle",
    "Pobject", "Nobject", "Tobject", "Bobject", "Pworld", "Nworld", "Tworld",
    "Bworld", "Vworld", "UV0",
    "essl", "genglsl", "genmdl", "genmsl", "genosl", "genoslnetwork",
    "genslang"};
// clang-format on

/// Where the category starts, if \p Name has the form that \p Library gives to
/// its definitions and implementations, as in ND_add_float. Otherwise 0.
static size_t findLibraryCategory(const NodeLibrary &Library, StringRef Name) {
  auto [Prefix, Rest] = Name.split('_');
  if (Prefix != "ND" && Prefix != "NG" && Prefix != "IM" && Prefix != "IMP" &&
      Prefix != "IMPL")
    return 0;
  // The Lama nodes alone are not named after their category.
  bool Matches = Rest.starts_with("lama_");
  for (size_t End = 1; End <= Rest.size() && !Matches; ++End)
    Matches = (End == Rest.size() || Rest[End] == '_') &&
              !Library.lookup(Rest.take_front(End)).empty();
  return Matches ? Prefix.size() + 1 : 0;
}

static Spelling makeValid(const Twine &Hint, const NodeLibrary *Library) {
  Spelling Name;
  Hint.toVector(Name);
  for (char &C : Name)
    if (!llvm::isAlnum(C))
      C = '_';
  // Shader generators turn names into identifiers.
  if (Name.empty() || llvm::isDigit(Name.front()))
    Name.insert(Name.begin(), 'n');
  if (!Library)
    return Name;
  if (llvm::is_contained(LibraryNames, Name.str()))
    Name += "_node";
  else if (size_t At = findLibraryCategory(*Library, Name))
    Name.insert(Name.begin() + At, {'u', 's', 'e', 'r', '_'});
  return Name;
}

StringRef NameTable::claimPlain(StringRef Hint) {
  auto [Slot, IsNew] = Taken.try_emplace(makeValid(Hint, Library), 1);
  return IsNew ? Slot->first() : StringRef();
}

StringRef NameTable::claim(const Twine &Hint) {
  auto [Slot, IsNew] = Taken.try_emplace(makeValid(Hint, Library), 1);
  auto &Plain = *Slot;
  while (!IsNew) {
    Spelling Name(Plain.first());
    llvm::raw_svector_ostream(Name) << '_' << Plain.second++;
    std::tie(Slot, IsNew) = Taken.try_emplace(Name, 1);
  }
  return Slot->first();
}
