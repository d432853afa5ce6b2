#include "TypeSet.h"

using namespace slx;
using namespace slx::mxsl;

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

std::optional<uint64_t> TypeSet::getCostOfElements(const Type *Ty) const {
  if ((!Ty->isAggregate() && !Ty->isVectorLike()) ||
      Ty->getNumElements() != Elements.size())
    return std::nullopt;
  uint64_t Total = Ty->isVectorLike() ? 2 * Conversion
                   : contains(Ty)     ? 0
                                      : Conversion;
  for (auto [Index, Element] : llvm::enumerate(Elements)) {
    std::optional<uint64_t> Cost = Element->getCost(Ty->getElement(Index));
    if (!Cost)
      return std::nullopt;
    Total += *Cost;
  }
  return Total;
}

std::optional<uint64_t> TypeSet::getCost(const Type *Ty) const {
  if (!Elements.empty())
    return getCostOfElements(Ty);
  for (Option O : Options)
    if (O.Ty == Ty)
      return O.Cost;
  if (IsNull)
    return Conversion;
  if (Literal && (Literal->getType()->isInt()
                      ? Ty->isBool()
                      : Ty->isOpaque() && Literal->getType()->isText() &&
                            Literal->getText().empty()))
    return LastResort;
  std::optional<uint64_t> Lowest;
  for (Option O : Options)
    if (std::optional<uint64_t> Count = countConversions(O.Ty, Ty))
      Lowest =
          std::min(Lowest.value_or(UINT64_MAX), O.Cost + *Count * Conversion);
  return Lowest;
}

SmallVector<const Type *, 2> TypeSet::getSources(const Type *Ty) const {
  if (contains(Ty))
    return {Ty};
  TypeSet Fitting;
  for (Option O : Options)
    if (std::optional<uint64_t> Count = countConversions(O.Ty, Ty);
        Count || Literal)
      Fitting.add(O.Ty, O.Cost + Count.value_or(0) * Conversion);
  return Fitting.getCheapest();
}

SmallVector<TypeSet::Option, 4> TypeSet::getConvertible() const {
  SmallVector<Option, 4> All(Options.begin(), Options.end());
  for (const Type *Ty : {Type::getFloat(), Type::getFilename()})
    if (std::optional<uint64_t> Cost = getCost(Ty); Cost && !contains(Ty))
      All.push_back({Ty, *Cost});
  return All;
}

uint64_t TypeSet::getLowestCost() const {
  uint64_t Lowest = UINT64_MAX;
  for (Option O : Options)
    Lowest = std::min(Lowest, O.Cost);
  return Lowest;
}

SmallVector<const Type *, 2> TypeSet::getCheapest() const {
  uint64_t Lowest = getLowestCost();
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
    Text += quote(Ty);
  }
  return Text;
}
