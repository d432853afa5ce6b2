// The types of IR values.

#ifndef SLX_IR_TYPE_H
#define SLX_IR_TYPE_H

#include "slx/Support/LLVM.h"

namespace slx {

class Type;

/// One member of a struct.
struct Field {
  StringRef Name;
  const Type *Ty;
};

/// A type. A Context interns types, so equal types have equal addresses.
class Type {
public:
  enum Kind : uint8_t {
    Void,
    Bool,
    Int,
    Float,
    Vector,
    Color,
    Matrix,
    String,
    Filename,
    /// Known only by name: shaders, closures, and a document's own types.
    Opaque,
    Array,
    Struct
  };

  constexpr Type(Kind TheKind, unsigned Lanes, StringRef Name)
      : TheKind(TheKind), Lanes(Lanes), Name(Name) {}
  Type(const Type &) = delete;
  Type &operator=(const Type &) = delete;

  /// The built-in types, which all contexts share.
  ///@{
  static const Type *getVoid();
  static const Type *getBool();
  static const Type *getInt();
  static const Type *getFloat();
  static const Type *getString();
  static const Type *getFilename();
  static const Type *getVector(unsigned Lanes);
  static const Type *getColor(unsigned Lanes);
  static const Type *getMatrix(unsigned Rows);
  ///@}
  /// Every built-in type but void.
  static ArrayRef<Type> getBuiltins();

  /// The family that this type belongs to.
  Kind getKind() const { return TheKind; }
  /// The name in IR text and in diagnostics.
  StringRef getName() const { return Name; }
  /// How many numbers a value holds; 0 for a type that is not numeric.
  unsigned getLanes() const { return Lanes; }

  /// Tests of the kind.
  ///@{
  bool isVoid() const { return TheKind == Void; }
  bool isBool() const { return TheKind == Bool; }
  bool isInt() const { return TheKind == Int; }
  bool isFloat() const { return TheKind == Float; }
  bool isColor() const { return TheKind == Color; }
  bool isMatrix() const { return TheKind == Matrix; }
  bool isOpaque() const { return TheKind == Opaque; }
  bool isText() const { return TheKind == String || TheKind == Filename; }
  ///@}
  /// A bool, an int or a float.
  bool isScalar() const { return Lanes == 1; }
  /// A vector or a colour.
  bool isVectorLike() const { return TheKind == Vector || TheKind == Color; }
  /// A float, a vector or a colour.
  bool isFloatLike() const { return isFloat() || isVectorLike(); }

  /// An array or a struct.
  bool isAggregate() const { return TheKind == Array || TheKind == Struct; }

  /// How many lanes a vector has, rows a matrix, elements an array, or fields a
  /// struct; 0 for any other type.
  unsigned getNumElements() const;
  /// The type of one of these.
  const Type *getElement(unsigned Index = 0) const;
  /// The fields of a struct.
  ArrayRef<Field> getFields() const {
    return TheKind == Struct ? Members : ArrayRef<Field>();
  }
  /// How many values this is made of, itself included, counting through
  /// aggregates. It saturates.
  uint64_t getSize() const { return Size; }

private:
  friend class Context;

  Kind TheKind;
  unsigned Lanes;
  StringRef Name;
  /// An array has one member, which is there Count times.
  ArrayRef<Field> Members;
  unsigned Count = 0;
  uint64_t Size = 1;
};

/// What an element of the aggregate \p Whole is called where it stands alone,
/// as in `light_color` or `weights_0`.
std::string nameElement(StringRef Name, const Type *Whole, unsigned Index);

} // namespace slx

#endif
