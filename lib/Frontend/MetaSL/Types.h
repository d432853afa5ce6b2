// The types of MetaSL, each with the IR type that holds its values.

#ifndef SLX_LIB_FRONTEND_METASL_TYPES_H
#define SLX_LIB_FRONTEND_METASL_TYPES_H

#include "slx/IR/Context.h"
#include <optional>

namespace slx::metasl {

struct SourceType;

/// What a lane holds. Each converts silently to those after it.
enum class Scalar : uint8_t { Bool, Int, Half, Float, Double };

/// A field of a struct, or an output of a node.
struct SourceField {
  StringRef Label;
  const SourceType *Ty;
};

/// An item of an enum, or an element of a set with its bit.
struct EnumValue {
  StringRef Label;
  int32_t Number;
};

/// A type. Equal types have equal addresses.
struct SourceType {
  enum Kind : uint8_t {
    Void,
    /// A scalar, a vector or a colour.
    Numeric,
    Matrix,
    String,
    Texture,
    Enum,
    Set,
    Array,
    Struct,
    /// The outputs of a node of a graph.
    Node,
    /// Settings for the renderer, which no target heeds.
    Options,
    /// `Light_iterator`, as the number of its current light.
    Lights,
    Bsdf,
    /// A handle of the renderer, which no target has.
    Unsupported
  };

  Kind TheKind = Void;
  StringRef Name;
  const Type *Lowered = nullptr;
  Scalar Lane = Scalar::Int;
  bool IsColor = false;
  /// The number of lanes, rows or elements; 0 for an array of any length.
  unsigned Count = 1;
  /// The type of these; null for a scalar.
  const SourceType *Element = nullptr;
  ArrayRef<SourceField> Fields = {};
  ArrayRef<EnumValue> Items = {};
  /// Of a texture, the kind that `sample` takes.
  StringRef Shape = {};
  /// How deeply arrays and structs nest in it.
  unsigned Depth = 0;
  /// It is a string, or has one among its parts.
  bool HasString = is(String);

  /// Tests of the kind.
  ///@{
  bool is(Kind Other) const { return TheKind == Other; }
  bool isScalar() const { return is(Numeric) && Count == 1; }
  bool isReal() const { return is(Numeric) && Lane >= Scalar::Half; }
  bool isUnsized() const { return is(Array) && !Count; }
  ///@}
};

/// A value with its type, or neither after an error. A call of a `void`
/// function has only a type.
struct Typed {
  const SourceType *Ty = nullptr;
  Value *V = nullptr;

  explicit operator bool() const { return Ty; }
};

/// The name of \p Ty in quotes.
std::string quote(const SourceType *Ty);

/// Makes and interns types.
class TypeTable {
public:
  explicit TypeTable(Context &Ctx);

  /// The built-in type with this name, or null.
  const SourceType *find(StringRef Name) const { return Builtins.lookup(Name); }
  /// The built-in types by name.
  const DenseMap<StringRef, const SourceType *> &getBuiltins() const {
    return Builtins;
  }

  /// A scalar or a vector.
  const SourceType *get(Scalar Lane, unsigned Count = 1) const {
    return Vectors[static_cast<unsigned>(Lane)][Count - 1];
  }
  /// `Color3` or `Color`.
  const SourceType *getColor(unsigned Count) const {
    return find(Count == 3 ? "Color3" : "Color");
  }
  /// A matrix of real numbers.
  const SourceType *getMatrix(Scalar Lane, unsigned Rows,
                              unsigned Columns) const;
  /// An array, of any length if \p Count is 0.
  const SourceType *getArray(const SourceType *Element, unsigned Count);

  /// A new struct, or the outputs of a node.
  const SourceType *createRecord(SourceType::Kind Kind, StringRef Name,
                                 ArrayRef<SourceField> Fields);
  /// A new enum or set, whose items are still to be filled in.
  SourceType *createEnum(SourceType::Kind Kind, StringRef Name);
  /// The position of a field in \p Record.
  std::optional<unsigned> findField(const SourceType *Record,
                                    StringRef Label) const;

private:
  SourceType *create(const SourceType &Ty);
  const SourceType *addBuiltin(const SourceType &Ty);
  void addNumbers(Scalar Lane, StringRef Name, const Type *Lowered);
  void addHandles();

  Context &Ctx;
  const SourceType *Vectors[5][4] = {};
  DenseMap<StringRef, const SourceType *> Builtins;
  DenseMap<std::pair<const SourceType *, unsigned>, const SourceType *> Arrays;
  DenseMap<std::pair<const SourceType *, StringRef>, unsigned> FieldPositions;
};

} // namespace slx::metasl

#endif
