// The IR name of a struct is `CLASS.RULESNUMBER`, with `auto` for no class and
// a letter of Access for each field. So structs that differ in any of these are
// different types.

#include "Aggregates.h"
#include "slx/NodeLibrary/Spelling.h"

using namespace slx;
using namespace slx::mxsl;

/// A keyword, and so the name of no class.
static constexpr StringRef NoClass = "auto";

static std::string nameByPosition(size_t Index) {
  return "_" + std::to_string(Index);
}

const Type *mxsl::getStruct(Context &Ctx, ArrayRef<FieldInfo> Fields,
                            StringRef ClassName, size_t Number) {
  std::string Name = (ClassName.empty() ? NoClass : ClassName).str() + ".";
  std::vector<std::string> Labels;
  Labels.reserve(Fields.size());
  SmallVector<slx::Field> Members;
  for (const FieldInfo &F : Fields) {
    Name += static_cast<char>(F.Rule);
    Labels.push_back(F.Label.empty() ? nameByPosition(Labels.size())
                                     : F.Label.str());
    Members.push_back({Labels.back(), F.Ty});
  }
  return Ctx.getStruct(Name + std::to_string(Number), Members);
}

FieldInfo mxsl::getField(const Type *Ty, unsigned Index) {
  if (Ty->getKind() != Type::Struct)
    return {{}, Ty->getElement(Index)};
  StringRef Label = Ty->getFields()[Index].Name;
  return {Label == nameByPosition(Index) ? StringRef() : Label,
          Ty->getElement(Index),
          static_cast<Access>(Ty->getName().split('.').second[Index])};
}

std::optional<unsigned> mxsl::findField(const Type *Ty, StringRef Label) {
  for (auto [Index, F] : llvm::enumerate(Ty->getFields()))
    if (F.Name == Label)
      return Index;
  return std::nullopt;
}

std::optional<unsigned> mxsl::wrapIndex(const Constant &Index, const Type *Ty) {
  double Count = Ty->getNumElements();
  double Position = Index.getLane() + (Index.getLane() < 0 ? Count : 0);
  if (Position < 0 || Position >= Count)
    return std::nullopt;
  return static_cast<unsigned>(Position);
}

std::string mxsl::explainBadIndex(const Constant &Index, const Type *Ty) {
  return "index " + std::to_string(static_cast<int>(Index.getLane())) +
         " is out of range for " + quote(Ty);
}

StringRef mxsl::getClassName(const Type *Ty) {
  StringRef Name = Ty->getName().split('.').first;
  return Ty->getKind() == Type::Struct && Name != NoClass ? Name : StringRef();
}

bool mxsl::isUniform(const Type *Ty) {
  return Ty->getNumElements() &&
         llvm::all_of(Ty->getFields(),
                      [&](slx::Field F) { return F.Ty == Ty->getElement(); });
}

bool mxsl::hasConstField(const Type *Ty) {
  for (unsigned Index = 0; Index != Ty->getFields().size(); ++Index)
    if (FieldInfo F = getField(Ty, Index);
        F.Rule == Access::Const || hasConstField(F.Ty))
      return true;
  return false;
}

static uint64_t measureDepth(const Type *Ty) {
  uint64_t Deepest = 0;
  for (slx::Field F : Ty->getFields())
    Deepest = std::max(Deepest, measureDepth(F.Ty) + 1);
  return Deepest;
}

bool mxsl::checkSize(Context &Ctx, const Type *Ty, SourceRange Loc) {
  constexpr uint64_t MaxParts = 1 << 17;
  if (Ty->getSize() <= MaxParts)
    return Ctx.Bounds.Nesting.check(measureDepth(Ty), Ctx.Diags, Loc);
  Ctx.Diags.error(Loc, "a struct or a range cannot hold more than " +
                           Twine(MaxParts) + " values");
  return false;
}

std::optional<uint64_t> mxsl::countConversions(const Type *From,
                                               const Type *To) {
  if (From == To)
    return 0;
  if (!From->isAggregate() && !To->isAggregate()) {
    if ((From->isInt() && To->isFloat()) ||
        (From == Type::getString() && To == Type::getFilename()))
      return 1;
    return std::nullopt;
  }
  auto HasFields = [](const Type *Ty) {
    return Ty->isAggregate() || Ty->isVectorLike();
  };
  bool IsVector = From->isVectorLike() || To->isVectorLike();
  int Classes = !getClassName(From).empty() + !getClassName(To).empty();
  if (!HasFields(From) || !HasFields(To) || Classes + IsVector > 1 ||
      From->getNumElements() != To->getNumElements())
    return std::nullopt;
  uint64_t Total = 1 + IsVector;
  for (unsigned Index = 0; Index != To->getNumElements(); ++Index) {
    std::optional<uint64_t> Cost =
        countConversions(From->getElement(Index), To->getElement(Index));
    if (!Cost)
      return std::nullopt;
    Total += *Cost;
  }
  return Total;
}

static void append(std::string &Text, const Type *Ty, bool InFull) {
  constexpr size_t MaxShown = 120;
  if (!Ty->isAggregate()) {
    Text += InFull ? getMaterialXName(Ty) : Ty->getName();
    return;
  }
  Text += getClassName(Ty);
  if (!InFull && !getClassName(Ty).empty())
    return;
  Text += '{';
  for (unsigned Index = 0; Index != Ty->getNumElements(); ++Index) {
    Text += Index ? ", " : "";
    if (!InFull && Text.size() > MaxShown) {
      Text += "...";
      break;
    }
    FieldInfo F = getField(Ty, Index);
    append(Text, F.Ty, InFull);
    if (!F.Label.empty())
      Text += " " + F.Label.str();
  }
  Text += '}';
}

std::string mxsl::spell(const Type *Ty) {
  std::string Text;
  append(Text, Ty, false);
  return Text;
}

std::string mxsl::quote(const Type *Ty) { return "'" + spell(Ty) + "'"; }

std::string mxsl::spellInFull(const Type *Ty) {
  std::string Text;
  append(Text, Ty, true);
  return Text;
}
