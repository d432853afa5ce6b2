// What a path through the code says of its conditions.

#ifndef SLX_LIB_TRANSFORMS_FACTS_H
#define SLX_LIB_TRANSFORMS_FACTS_H

#include "slx/IR/Operation.h"

namespace slx {

/// The conditions that are known to hold or to fail where code is copied.
class Facts {
public:
  explicit Facts(Context &Ctx) : Ctx(Ctx) {}
  /// The simplest equal of \p V.
  Value *resolve(Value *V) const;
  /// Adds a fact and what follows from it. Returns false on a contradiction.
  bool assume(Value *Condition, bool Truth);
  /// A mark for forget(), which drops the later facts.
  size_t mark() const { return Order.size(); }
  void forget(size_t Mark) {
    while (Order.size() != Mark)
      Known.erase(Order.pop_back_val());
  }

private:
  Context &Ctx;
  DenseMap<Value *, Constant *> Known;
  SmallVector<Value *> Order;
};

} // namespace slx

#endif // SLX_LIB_TRANSFORMS_FACTS_H
