// Operations, the regions that hold them, and modules.

#ifndef SLX_IR_OPERATION_H
#define SLX_IR_OPERATION_H

#include "slx/IR/Attributes.h"
#include "slx/IR/Context.h"
#include "slx/IR/Opcodes.h"
#include "llvm/ADT/simple_ilist.h"

namespace slx {

/// One instruction. The number of operands, results and regions is fixed at
/// creation.
class Operation : public llvm::ilist_node<Operation> {
public:
  /// Creates an operation that is in no region yet.
  static Operation *create(Context &Ctx, Opcode Code, SourceRange Loc,
                           ArrayRef<Value *> Operands,
                           ArrayRef<const Type *> ResultTypes,
                           Constant *Attributes = nullptr,
                           ArrayRef<Region *> Regions = {});

  /// What the operation does.
  ///@{
  Opcode getOpcode() const { return Code; }
  bool is(Opcode Other) const { return Code == Other; }
  bool hasTrait(OpcodeTraits Trait) const {
    return getInfo(Code).Traits & Trait;
  }
  ///@}
  /// Whether the evaluator defines this operation.
  bool isCore() const { return getInfo(Code).Rule != TypeRule::Custom; }
  /// The source text that this came from.
  SourceRange getLoc() const { return Loc; }
  /// The region that holds this operation.
  Region *getParent() const { return Parent; }

  /// The operands.
  ///@{
  unsigned getNumOperands() const { return NumOperands; }
  Value *getOperand(unsigned Index) const { return Uses[Index].get(); }
  void setOperand(unsigned Index, Value *V) { Uses[Index].set(V); }
  SmallVector<Value *, 4> getOperands() const;
  ///@}

  /// The results.
  ///@{
  MutableArrayRef<Value> getResults() const { return {Results, NumResults}; }
  Value *getResult(unsigned Index = 0) const { return &getResults()[Index]; }
  const Type *getType() const { return getResult()->getType(); }
  SmallVector<const Type *, 2> getResultTypes() const;
  SmallVector<Value *, 4> getResultValues() const;
  ///@}
  /// Whether nothing uses any result.
  bool isUnused() const;

  /// The nested regions.
  ///@{
  ArrayRef<Region *> getRegions() const { return {Regions, NumRegions}; }
  Region &getRegion(unsigned Index = 0) const { return *getRegions()[Index]; }
  ///@}

  /// The dictionary of attributes, or null.
  ///@{
  Constant *getAttributes() const { return Attributes; }
  void setAttributes(Constant *Dictionary) { Attributes = Dictionary; }
  ///@}
  /// The attribute \p Key, or null.
  Constant *get(StringRef Key) const {
    return Attributes ? Attributes->lookup(Key) : nullptr;
  }
  /// Sets the attribute \p Key, or removes it if \p Item is null.
  void set(Context &Ctx, StringRef Key, Constant *Item) {
    Attributes = Ctx.withEntry(Attributes, Key, Item);
  }
  /// The text of the attribute \p Key; empty if there is none.
  StringRef getText(StringRef Key) const;
  /// The texts in the list attribute \p Key.
  SmallVector<StringRef, 8> getTexts(StringRef Key) const;
  /// The text of attr::Name.
  StringRef getName() const { return getText(attr::Name); }
  /// Whether the operation carries attributes that rewriting it would lose.
  bool isPinned() const;

  /// Whether this is a `break`, a `continue` or a `return`.
  bool isExit() const {
    return is(Opcode::Break) || is(Opcode::Continue) || is(Opcode::Return);
  }

  /// Whether the first operand is a texture that the renderer has to bind.
  bool readsTexture() const {
    return is(Opcode::Sample) || is(Opcode::Resolution);
  }

  /// Asks the processor for the operations that were made soon after this one,
  /// or soon before. They are likely to be its neighbours, and a walk over a
  /// large module would otherwise wait for each in turn.
  void prefetchNeighbors(bool Backwards = false) const {
    constexpr ptrdiff_t Distance = 2048, Line = 64;
    const char *Ahead = reinterpret_cast<const char *>(this) +
                        (Backwards ? -Distance : Distance);
    for (ptrdiff_t Offset = 0; Offset != 4 * Line; Offset += Line)
      __builtin_prefetch(Ahead + Offset);
  }

  /// Moves this operation to just before \p Next.
  void moveBefore(Operation &Next);
  /// Removes this operation, whose results must be unused.
  void erase();
  /// Replaces each result by the matching one of \p Values, then erases.
  void replaceWith(ArrayRef<Value *> Values);

  /// Erases this operation in favour of a like one with other operands and
  /// results, which takes over the regions. \p Replace must redirect the uses
  /// of the old results.
  Operation &reshape(Context &Ctx, ArrayRef<Value *> Operands,
                     ArrayRef<const Type *> ResultTypes,
                     function_ref<void(Operation &)> Replace = {});

private:
  friend class Region;

  Operation(Opcode Code, SourceRange Loc) : Loc(Loc), Code(Code) {}
  void dropUses();

  Region *Parent = nullptr;
  Use *Uses = nullptr;
  Value *Results = nullptr;
  Region **Regions = nullptr;
  Constant *Attributes = nullptr;
  SourceRange Loc;
  unsigned NumOperands = 0;
  unsigned NumResults = 0;
  unsigned NumRegions = 0;
  Opcode Code;
};

/// A list of operations with arguments. All but a module's end in a `yield`.
class Region {
public:
  using iterator = llvm::simple_ilist<Operation>::iterator;

  /// The operations, in order.
  ///@{
  iterator begin() { return Operations.begin(); }
  iterator end() { return Operations.end(); }
  auto rbegin() { return Operations.rbegin(); }
  auto rend() { return Operations.rend(); }
  bool empty() const { return Operations.empty(); }
  ///@}
  /// The final `yield`.
  Operation &getYield() { return Operations.back(); }
  /// The operation that owns this region, or null.
  Operation *getParent() const { return Parent; }
  /// Whether \p Other is this region or lies in it, at any depth.
  bool contains(const Region *Other) const;

  /// The values that the owner passes in.
  ArrayRef<Value *> getArguments() const { return Arguments; }
  /// Appends an argument.
  Value *addArgument(Context &Ctx, const Type *Ty, StringRef Name = {});
  /// Removes the arguments that \p IsRemoved picks, which must be unused.
  void removeArguments(function_ref<bool(Value *)> IsRemoved);

  /// Inserts \p Op, which is in no region, before \p Position.
  void insert(iterator Position, Operation *Op);
  /// Moves all operations but the `yield` to just before \p Next.
  void hoistBefore(Operation &Next);

  /// Visits every operation, each after those in its regions. \p Visit may
  /// erase the operation and insert others before it.
  void walk(function_ref<void(Operation &)> Visit);
  /// Visits every operation, each before those in its regions, until \p Visit
  /// returns false. It may erase the operation after inserting others before
  /// it, which are then visited too. Returns whether all were visited.
  bool rewrite(function_ref<bool(Operation &)> Visit);
  /// The number of operations, nested ones included.
  uint64_t countOperations();

private:
  friend class Operation;

  llvm::simple_ilist<Operation> Operations;
  SmallVector<Value *, 2> Arguments;
  Operation *Parent = nullptr;
};

/// A whole program: a list of functions, one of which is the entry.
class Module {
public:
  explicit Module(Context &Ctx) : Ctx(Ctx), Body(Ctx.createRegion()) {}

  /// The context that owns the module's memory.
  Context &getContext() const { return Ctx; }
  /// The functions.
  Region &getBody() const { return *Body; }
  /// The function with attr::Entry, or null.
  Operation *getEntry() const;
  /// The functions by name, as they are now.
  DenseMap<StringRef, Operation *> getFunctions() const;

  /// The dictionary of attributes, or null.
  ///@{
  Constant *getAttributes() const { return Attributes; }
  void setAttributes(Constant *Dictionary) { Attributes = Dictionary; }
  ///@}
  /// The attribute \p Key, or null.
  Constant *get(StringRef Key) const {
    return Attributes ? Attributes->lookup(Key) : nullptr;
  }
  /// Sets the attribute \p Key, or removes it if \p Item is null.
  void set(StringRef Key, Constant *Item) {
    Attributes = Ctx.withEntry(Attributes, Key, Item);
  }

private:
  Context &Ctx;
  Region *Body;
  Constant *Attributes = nullptr;
};

/// The operation that computes \p V, if it has this opcode and is not pinned.
inline Operation *match(const Value *V, Opcode Code) {
  Operation *Op = V->getDefiningOp();
  return Op && Op->is(Code) && !Op->isPinned() ? Op : nullptr;
}

/// Whether \p V is a float that is known to have no fraction.
bool isWholeNumber(const Value *V);

/// Whether an `output` uses \p V.
bool isOutput(const Value *V);

/// Whether \p V feeds anything, rather than only being named or edited.
bool isConsumed(const Value *V);

/// Erases \p Op if it is pure and unused, then whatever that leaves so. Returns
/// the number of operations erased.
unsigned eraseIfDead(Operation *Op);

} // namespace slx

#endif
