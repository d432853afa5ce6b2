#include "TypeSet.h"

using namespace slx;
using namespace slx::mxsl;

const Type *mxsl::getConversionSource(const Type *Ty) {
  if (Ty->isFloat())
    return Type::getInt();
  return Ty == Type::getFilename() ? Type::getString() : nullptr;
}

TypeSet TypeSet::forNull() {
  TypeSet All;
  All.IsNull = true;
  for (const Type &Ty : Type::getBuiltins())
    All.add(&Ty, Ty.isFloat() ? 0 : Conversion);
  return All;
}

void TypeSet::add(const Type *Ty, uint64_t Cost) {
  auto *Known = llvm::find_if(Options, [&](Option O) { return O.Ty == Ty; });
  if (Known == Options.end())
    Options.push_back({Ty, Cost});
  else
    Known->Cost = std::min(Known->Cost, Cost);
}

bool TypeSet::contains(const Type *Ty) const {
  return IsNull || llvm::any_of(Options, [&](Option O) { return O.Ty == Ty; });
}

std::optional<uint64_t> TypeSet::getCost(const Type *Ty) const {
  std::optional<uint64_t> Converted;
  for (Option O : Options) {
    if (O.Ty == Ty)
      return O.Cost;
    if (O.Ty == getConversionSource(Ty))
      Converted = O.Cost + Conversion;
  }
  return IsNull ? Conversion : Converted;
}

SmallVector<TypeSet::Option, 4> TypeSet::getConvertible() const {
  SmallVector<Option, 4> All(Options.begin(), Options.end());
  for (const Type *Ty : {Type::getFloat(), Type::getFilename()})
    if (std::optional<uint64_t> Cost = getCost(Ty); Cost && !contains(Ty))
      All.push_back({Ty, *Cost});
  return All;
}

SmallVector<const Type *, 2> TypeSet::getCheapest() const {
  uint64_t Lowest = UINT64_MAX;
  for (Option O : Options)
    Lowest = std::min(Lowest, O.Cost);
  SmallVector<const Type *, 2> Cheapest;
  for (Option O : Options)
    if (O.Cost == Lowest)
      Cheapest.push_back(O.Ty);
  return Cheapest;
}

std::string TypeSet::describe() const {
  if (IsNull)
    return "'null'";
  // What only a conversion makes possible would mislead.
  SmallVector<const Type *, 2> Types = getCheapest();
  std::string Text;
  for (auto [Index, Ty] : llvm::enumerate(Types)) {
    if (Index)
      Text += Index + 1 == Types.size() ? " or " : ", ";
    Text += ("'" + Ty->getName() + "'").str();
  }
  return Text;
}
