// The types that an expression could have, before its context chooses one.

#ifndef SLX_LIB_FRONTEND_SLX_TYPESET_H
#define SLX_LIB_FRONTEND_SLX_TYPESET_H

#include "Aggregates.h"
#include <optional>
#include <string>

namespace slx::mxsl {

/// Types with costs; a lower cost wins. An empty set marks a reported error.
class TypeSet {
public:
  struct Option {
    const Type *Ty;
    uint64_t Cost;
  };
  /// The cost of an implicit conversion.
  static constexpr uint64_t Conversion = 1;
  /// The cost of an overload that is meant only where nothing else fits.
  static constexpr uint64_t LastResort = uint64_t(1) << 24;

  TypeSet() = default;
  /// Just \p Ty, or nothing if that is null.
  explicit TypeSet(const Type *Ty) {
    if (Ty)
      add(Ty, 0);
  }
  /// The types of `null`.
  static TypeSet forNull();

  /// Adds \p Ty, or lowers its cost.
  void add(const Type *Ty, uint64_t Cost);
  /// The types that need no conversion.
  ArrayRef<Option> getOptions() const { return Options; }
  /// Those, and what they convert to.
  SmallVector<Option, 4> getConvertible() const;
  /// The types of the lowest cost.
  SmallVector<const Type *, 2> getCheapest() const;
  /// Whether there is no type.
  bool empty() const { return Options.empty(); }
  /// Whether \p Ty needs no conversion.
  bool contains(const Type *Ty) const;
  /// The cost of a value of type \p Ty, converted if it must be.
  std::optional<uint64_t> getCost(const Type *Ty) const;
  /// The cheapest types that give a \p Ty, converted if they must be.
  SmallVector<const Type *, 2> getSources(const Type *Ty) const;
  /// The lowest cost of any type.
  uint64_t getLowestCost() const;
  /// The types for a diagnostic, as in "'vec2' or 'vec3'".
  std::string describe() const;

  /// Whether this is `null`, which takes any type.
  bool IsNull = false;
  /// The value of a literal that converts further than its type does: an int to
  /// a bool, and "" to no shader.
  const Constant *Literal = nullptr;
  /// Of `{a, b}`, the types of each element, which the context may decide.
  ArrayRef<const TypeSet *> Elements;

private:
  std::optional<uint64_t> getCostOfElements(const Type *Ty) const;

  SmallVector<Option, 2> Options;
};

} // namespace slx::mxsl

#endif
