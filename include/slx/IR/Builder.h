// Creating and copying operations.

#ifndef SLX_IR_BUILDER_H
#define SLX_IR_BUILDER_H

#include "slx/IR/Operation.h"

namespace slx {

/// Maps the values of some code to those of its copy.
using ValueMap = DenseMap<Value *, Value *>;

/// Creates operations at one place, with one source location.
class Builder {
public:
  /// Appends to \p Body.
  Builder(Context &Ctx, Region &Body)
      : Ctx(Ctx), Body(&Body), Position(Body.end()) {}
  /// Inserts before \p Next, with its location.
  Builder(Context &Ctx, Operation &Next)
      : Ctx(Ctx), Body(Next.getParent()), Position(Next.getIterator()),
        Loc(Next.getLoc()) {}

  /// The context in which operations are created.
  Context &getContext() const { return Ctx; }
  /// The region that is being filled.
  Region &getRegion() const { return *Body; }
  /// The operation that new ones go before. There must be one.
  Operation &getNext() const { return *Position; }
  /// Appends to \p NewBody from now on.
  void appendTo(Region &NewBody) {
    Body = &NewBody;
    Position = NewBody.end();
  }
  /// Inserts before \p Next from now on, with its location.
  void insertBefore(Operation &Next) {
    Body = Next.getParent();
    Position = Next.getIterator();
    Loc = Next.getLoc();
  }
  /// The location of new operations.
  ///@{
  SourceRange getLoc() const { return Loc; }
  Builder &at(SourceRange NewLoc) {
    Loc = NewLoc;
    return *this;
  }
  ///@}
  /// Makes make() give a constant where the evaluator can compute one.
  void enableFolding() { Folds = true; }

  /// Creates any operation.
  Operation *create(Opcode Code, ArrayRef<Value *> Operands,
                    ArrayRef<const Type *> ResultTypes,
                    Constant *Attributes = nullptr,
                    ArrayRef<Region *> Regions = {});
  /// Creates a core operation. Only `convert` and `construct` need \p Ty.
  Value *make(Opcode Code, ArrayRef<Value *> Operands,
              const Type *Ty = nullptr);
  /// Converts \p V. A constant is converted at once.
  Value *convert(Value *V, const Type *Ty);
  /// Takes one lane of \p V, or \p V itself if it is a scalar.
  Value *extract(Value *V, unsigned Lane);
  /// Takes an element of a vector, a matrix or an aggregate. That of a constant
  /// or a `construct` is taken at once.
  Value *getElement(Value *Whole, Value *Index);
  /// \p Whole with \p Part at the end of \p Path, a list of indices.
  Value *setElement(Value *Whole, ArrayRef<Value *> Path, Value *Part);
  /// Builds what a core operation computes from more common ones. Returns null
  /// if it is common itself.
  Value *decompose(Opcode Code, ArrayRef<Value *> In);
  /// The direction in which \p Incident goes on through a surface, or zero if
  /// it is reflected whole.
  Value *refract(Value *Incident, Value *Normal, Value *Ratio);

  /// Declares a variable. \p Name must live as long as the context.
  Value *variable(Value *Initial, StringRef Name);
  /// Reads \p Variable, or the element at the end of \p Path.
  Value *load(Value *Variable, ArrayRef<Value *> Path = {});
  /// Writes \p Variable, or the element at the end of \p Path.
  void store(Value *Variable, Value *Stored, ArrayRef<Value *> Path = {});

  /// Creates a MaterialX node with one result.
  Value *node(StringRef Category, const Type *Ty, ArrayRef<StringRef> Names,
              ArrayRef<Value *> Inputs);
  /// Ends the region.
  void yield(ArrayRef<Value *> Values) { create(Opcode::Yield, Values, {}); }

  /// Copies the operations of \p Source, whose arguments are \p Arguments in
  /// the copy, and returns what it yields. A nonzero \p InlinedAt marks the
  /// copies as inlined through that call.
  SmallVector<Value *, 4> expand(Region &Source, ArrayRef<Value *> Arguments,
                                 uint32_t InlinedAt = 0);

private:
  void clone(Operation &Op, ValueMap &Copies, uint32_t InlinedAt);

  Context &Ctx;
  Region *Body;
  Region::iterator Position;
  SourceRange Loc;
  bool Folds = false;
};

} // namespace slx

#endif
