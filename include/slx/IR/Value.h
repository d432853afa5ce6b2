// SSA values, their uses, and constants.

#ifndef SLX_IR_VALUE_H
#define SLX_IR_VALUE_H

#include "slx/IR/Type.h"
#include "llvm/ADT/FoldingSet.h"

namespace slx {

class Operation;
class Region;
class Value;

/// One operand of an operation, and a link in its value's list of uses.
class Use {
public:
  explicit Use(Operation *User) : User(User) {}

  /// The value that is used.
  Value *get() const { return Used; }
  /// Uses \p NewValue instead, or nothing if it is null.
  void set(Value *NewValue);
  /// The operation that this is an operand of.
  Operation *getUser() const { return User; }
  /// Another use of the same value, or null.
  Use *getNext() const { return Next; }

private:
  Value *Used = nullptr;
  Operation *User;
  Use *Next = nullptr;
  Use **Previous = nullptr;
};

/// A constant, a result of an operation, or an argument of a region.
class Value {
public:
  enum Kind : uint8_t { ConstantKind, ResultKind, ArgumentKind };

  Value(Kind TheKind, const Type *Ty, void *Owner, unsigned Index)
      : Ty(Ty), Owner(Owner), Index(Index), TheKind(TheKind) {}
  Value(const Value &) = delete;
  Value &operator=(const Value &) = delete;

  /// Which of the three sorts of value this is.
  Kind getKind() const { return TheKind; }
  /// The type, which never changes.
  const Type *getType() const { return Ty; }
  /// The position among the results or the arguments.
  unsigned getIndex() const { return Index; }
  /// The operation that computes this value, if it is a result.
  Operation *getDefiningOp() const {
    return TheKind == ResultKind ? static_cast<Operation *>(Owner) : nullptr;
  }
  /// The region in which this value is defined; null for a constant.
  Region *getRegion() const;

  /// The source variable that held the value. It is a hint and need not be
  /// unique.
  StringRef getName() const { return Name; }
  /// \p NewName must live as long as the context. Constants take no name.
  void setName(StringRef NewName) {
    if (TheKind != ConstantKind)
      Name = NewName;
  }

  /// The start of the list of uses. Constants do not track theirs.
  Use *getFirstUse() const { return FirstUse; }
  /// Whether no operation uses this value.
  bool isUnused() const { return !FirstUse; }
  /// Whether exactly one operand uses this value.
  bool hasOneUse() const { return FirstUse && !FirstUse->getNext(); }
  /// Makes every user use \p Replacement, which inherits the name if it has
  /// none.
  void replaceAllUsesWith(Value *Replacement);

private:
  friend class Use;
  friend class Region;

  const Type *Ty;
  void *Owner;
  Use *FirstUse = nullptr;
  StringRef Name;
  unsigned Index;
  Kind TheKind;
};

class Constant;

/// One key of a dictionary with its value.
struct Entry {
  StringRef Key;
  Constant *Item;
};

/// An immutable value, interned by a Context. Constants serve as operands and,
/// with lists and dictionaries, as the attributes of operations.
class Constant : public Value {
public:
  enum Form : uint8_t {
    /// No value. It leaves a node's input unset, and is zero in arithmetic.
    Null,
    Numbers,
    /// A string, a file name, or the source text of an opaque value.
    Text,
    List,
    Dictionary
  };

  Constant(Form TheForm, const Type *Ty, const void *Data, size_t Size)
      : Value(ConstantKind, Ty, nullptr, 0), Data(Data), Size(Size),
        TheForm(TheForm) {}
  static bool classof(const Value *V) { return V->getKind() == ConstantKind; }

  /// What the constant holds.
  Form getForm() const { return TheForm; }
  /// Whether this is the absence of a value.
  bool isNull() const { return TheForm == Null; }

  /// The contents; empty if the constant has another form. A double holds any
  /// bool, int or float exactly.
  ///@{
  ArrayRef<double> getNumbers() const { return contents<double>(Numbers); }
  ArrayRef<Constant *> getItems() const { return contents<Constant *>(List); }
  ArrayRef<Entry> getEntries() const { return contents<Entry>(Dictionary); }
  StringRef getText() const {
    ArrayRef<char> Bytes = contents<char>(Text);
    return {Bytes.data(), Bytes.size()};
  }
  ///@}

  /// The number in one lane. A scalar has the same number in every lane.
  double getLane(unsigned Lane = 0) const {
    ArrayRef<double> Lanes = getNumbers();
    return Lanes.empty() ? 0 : Lanes[Lanes.size() == 1 ? 0 : Lane];
  }
  /// Whether this is numeric and has \p Number in every lane.
  bool isAll(double Number) const;
  /// The value of a dictionary's key, or null.
  Constant *lookup(StringRef Key) const;

  /// Gives the hash of the interning table.
  void Profile(llvm::FoldingSetNodeID &ID) const; // NOLINT: named by LLVM

private:
  template <typename T> ArrayRef<T> contents(Form Wanted) const {
    if (TheForm != Wanted)
      return {};
    return {static_cast<const T *>(Data), Size};
  }

  const void *Data;
  size_t Size;
  Form TheForm;
};

/// Whether \p V is a constant with \p Number in every lane.
inline bool isConstant(const Value *V, double Number) {
  const auto *C = dyn_cast<Constant>(V);
  return C && C->isAll(Number);
}

/// Whether \p V is the null constant.
inline bool isNull(const Value *V) {
  const auto *C = dyn_cast<Constant>(V);
  return C && C->isNull();
}

} // namespace slx

#endif
