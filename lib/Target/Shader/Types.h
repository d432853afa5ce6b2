// Types and constants as source text.

#ifndef SLX_LIB_TARGET_SHADER_TYPES_H
#define SLX_LIB_TARGET_SHADER_TYPES_H

#include "Expression.h"
#include "Identifiers.h"

namespace slx::shader {

/// Whether a variable can have this type. A struct can, without those of its
/// fields that cannot.
bool isStorable(const Type *Ty);

/// Spells types and their values, and declares the structs that they need.
class TypeWriter {
public:
  TypeWriter(const Dialect &Language, Identifiers &Names)
      : Language(Language), Names(Names) {}

  /// The name of \p Ty.
  std::string getName(const Type *Ty);
  /// `float Name[2]`.
  std::string declare(const Type *Ty, StringRef Name);
  /// The declaration of a uniform. \p Default may be null.
  std::string declareUniform(const Type *Ty, StringRef Name,
                             const Constant *Default);

  /// An element of \p Whole, which has the type \p Ty.
  ///@{
  Expression getElement(const Expression &Whole, const Type *Ty,
                        unsigned Index);
  Expression getElement(const Expression &Whole, const Type *Ty,
                        const Expression &Index);
  ///@}
  /// The lanes of the vector \p Whole that the digits in \p Lanes name.
  static Expression swizzle(const Expression &Whole, const Type *Ty,
                            StringRef Lanes);

  /// A value from its storable parts. That of an aggregate is only an
  /// initialiser, unless the language has constructors.
  Expression construct(const Type *Ty, SmallVector<Expression, 4> Parts);
  /// The vector with \p Scalar in each lane.
  Expression splat(const Type *Ty, const Expression &Scalar);
  /// \p Item as an expression.
  Expression getConstant(const Constant *Item);
  /// \p Item as an initialiser. It may be a list, or null for zero.
  Expression getInitializer(const Type *Ty, const Constant *Item);

  /// The declarations of the structs.
  std::string Structs;
  /// The declarations of the constants that are too long to repeat.
  std::string Constants;

private:
  struct Record {
    StringRef Name;
    SmallVector<std::string, 0> Fields;
  };

  const Record &getRecord(const Type *Ty);
  bool wrapsElements(const Type *Ty) const;
  std::string getElementName(const Type *Array);
  Expression getNumbers(const Type *Ty, const Constant *Item);
  Expression getElements(const Type *Ty, const Constant *Item);
  Expression getNamedZero(const Type *Ty);

  const Dialect &Language;
  Identifiers &Names;
  /// Those of structs, and for an array the struct that wraps it.
  DenseMap<const Type *, Record> Records;
  DenseMap<const Type *, StringRef> Zeros;
};

} // namespace slx::shader

#endif
