// Which values are written inside the expressions that use them.

#ifndef SLX_LIB_TARGET_SHADER_SCHEDULE_H
#define SLX_LIB_TARGET_SHADER_SCHEDULE_H

#include "Dialect.h"

namespace slx::shader {

/// Decides for each operation of a prepared function whether it is a statement.
/// One that is not is computed where its users are, so it must give the same
/// value there.
class Schedule {
public:
  Schedule(Region &Body, const Dialect &Language);

  /// Whether \p Op is written as a part of its users.
  bool isNested(const Operation &Op) const { return Slots.at(&Op).IsNested; }
  /// The operation that gives \p V, if it has this opcode and is nested.
  Operation *matchNested(const Value *V, Opcode Code) const;
  /// An earlier value of the same name and type that is not needed once \p V is
  /// computed, so that \p V can take its place. Otherwise null.
  const Value *getPredecessor(const Value *V) const {
    return Predecessors.lookup(V);
  }
  /// The place of \p Op in the order of the text.
  unsigned getPosition(const Operation &Op) const {
    return Slots.at(&Op).Position;
  }
  /// Whether \p Inner lies in a region of \p Outer.
  bool encloses(const Operation &Outer, const Operation &Inner) const;

private:
  struct Slot {
    unsigned Position = 0;
    /// A position after the operations in its regions, and before all others.
    unsigned End = 0;
    /// The last position at which it may be computed.
    unsigned Latest = 0;
    /// The number of operations in its expression.
    unsigned Weight = 1;
    bool IsNested = false;
    /// Whether it may be computed more than once, or in another block.
    bool IsRepeated = false;
    /// Whether `?:`, `&&` or `||` may skip it.
    bool IsSkippable = false;
  };

  void propose(Region &Body);
  void weigh(Operation &Op);
  bool isCandidate(Operation &Op) const;
  void decide(Region &Body);
  void findPredecessors(Region &Body);
  unsigned findLastRead(const Value *V) const;
  bool canNest(Operation &Op, Slot &Own);
  bool isWrittenBetween(const Value *Variable, unsigned From,
                        unsigned To) const;

  const Dialect &Language;
  DenseMap<const Operation *, Slot> Slots;
  /// The positions at which each variable is written, in order.
  DenseMap<const Value *, SmallVector<unsigned, 2>> Writes;
  DenseMap<const Value *, const Value *> Predecessors;
  unsigned NextPosition = 0;
};

} // namespace slx::shader

#endif
