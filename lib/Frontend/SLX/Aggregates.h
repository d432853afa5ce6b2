// Structs, classes and ranges as IR types, and what converts to what.

#ifndef SLX_LIB_FRONTEND_SLX_AGGREGATES_H
#define SLX_LIB_FRONTEND_SLX_AGGREGATES_H

#include "slx/IR/Context.h"

namespace slx::mxsl {

/// What a field says about assignments to it.
enum class Access : char { Inherited = 'i', Mutable = 'm', Const = 'c' };

/// A field of a struct that is to be made. It need not have a name.
struct FieldInfo {
  StringRef Label;
  const Type *Ty;
  Access Rule = Access::Inherited;
};

/// The struct with \p Fields. A class has a name, and a number that tells it
/// from its namesakes.
const Type *getStruct(Context &Ctx, ArrayRef<FieldInfo> Fields,
                      StringRef ClassName = {}, size_t Number = 0);
/// The element number \p Index of the aggregate \p Ty.
FieldInfo getField(const Type *Ty, unsigned Index);
/// The number of the field that is called \p Label.
std::optional<unsigned> findField(const Type *Ty, StringRef Label);
/// The element that \p Index names, counting from the end if it is negative.
std::optional<unsigned> wrapIndex(const Constant &Index, const Type *Ty);
/// Says that \p Index names no element of \p Ty.
std::string explainBadIndex(const Constant &Index, const Type *Ty);
/// The name of \p Ty if it is a class.
StringRef getClassName(const Type *Ty);
/// Whether \p Ty has elements, and all have one type.
bool isUniform(const Type *Ty);
/// Whether \p Ty has a `const` field, at any depth.
bool hasConstField(const Type *Ty);
/// Whether the aggregate \p Ty is small enough to compile. Reports it if not.
bool checkSize(Context &Ctx, const Type *Ty, SourceRange Loc);

/// The cost of turning a \p From into a \p To implicitly, in conversions.
std::optional<uint64_t> countConversions(const Type *From, const Type *To);

/// \p Ty as source text, for a diagnostic.
std::string spell(const Type *Ty);
/// The same in quotes.
std::string quote(const Type *Ty);
/// \p Ty in full and in the words of MaterialX, as `typeof` gives it.
std::string spellInFull(const Type *Ty);

} // namespace slx::mxsl

#endif
