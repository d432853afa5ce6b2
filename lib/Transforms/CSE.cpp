// Replaces an operation by an earlier one that computes the same values. The
// order of commutative operands does not matter. Shaders and materials keep
// their identity, as two equal ones are still two things to assign.

#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;

/// The operands, with commutative ones in an order of their own.
static SmallVector<Value *, 4> getOrderedOperands(const Operation &Op) {
  SmallVector<Value *, 4> Operands = Op.getOperands();
  if (Op.hasTrait(Commutative) && !Op.isPinned() &&
      std::less<>()(Operands[1], Operands[0]))
    std::swap(Operands[0], Operands[1]);
  return Operands;
}

/// The attributes that bear on the meaning.
static auto getMeaning(const Operation &Op) {
  SmallVector<std::pair<StringRef, Constant *>, 4> Entries;
  if (const Constant *Attributes = Op.getAttributes())
    for (const Entry &E : Attributes->getEntries())
      if (E.Key != attr::Layout)
        Entries.emplace_back(E.Key, E.Item);
  return Entries;
}

namespace {
/// Makes operations that compute the same values equal as keys.
struct SameValues : llvm::DenseMapInfo<Operation *> {
  static unsigned getHashValue(const Operation *Op) {
    return llvm::hash_combine(Op->getOpcode(), Op->getType(),
                              Op->get(attr::Name),
                              ArrayRef<Value *>(getOrderedOperands(*Op)));
  }
  static bool isEqual(const Operation *A, const Operation *B) {
    if (A == B || B == getEmptyKey() || B == getTombstoneKey())
      return A == B;
    return A->getOpcode() == B->getOpcode() &&
           getOrderedOperands(*A) == getOrderedOperands(*B) &&
           A->getResultTypes() == B->getResultTypes() &&
           getMeaning(*A) == getMeaning(*B);
  }
};

using Available = llvm::DenseSet<Operation *, SameValues>;

class Merger {
public:
  explicit Merger(Module &M) : Functions(M.getFunctions()) {}
  void mergeIn(Region &Body, Available &Known, bool IsOutermost);

  uint64_t Merged = 0;

private:
  bool isMergeable(Operation &Op);

  DenseMap<StringRef, Operation *> Functions;
};
} // namespace

bool Merger::isMergeable(Operation &Op) {
  bool IsPure = Op.is(Opcode::Call)
                    ? Functions[Op.getName()]->get(attr::NoInline) &&
                          !Op.get(attr::Inline)
                    : Op.hasTrait(Pure);
  if (!IsPure || Op.getResults().empty() || isShaderType(Op.getType()))
    return false;
  // A node that is still to be edited is not yet what it seems.
  for (Use *U = Op.getResult()->getFirstUse(); U; U = U->getNext())
    if (U->getUser()->is(Opcode::NodeSet) ||
        U->getUser()->is(Opcode::NodeAnnotate))
      return false;
  return !Op.get(attr::Verbatim);
}

void Merger::mergeIn(Region &Body, Available &Known, bool IsOutermost) {
  SmallVector<Operation *> Added;
  for (Operation &Op : llvm::make_early_inc_range(Body)) {
    for (Region *Nested : Op.getRegions()) {
      Available Nothing;
      mergeIn(*Nested, Op.hasTrait(Isolated) ? Nothing : Known,
              Op.hasTrait(Isolated));
    }
    if (!isMergeable(Op))
      continue;
    auto [Earlier, IsNew] = Known.insert(&Op);
    // Two results need two nodes.
    if (!IsNew && !Op.isCore() && isOutput(Op.getResult()) &&
        isOutput((*Earlier)->getResult()))
      continue;
    if (!IsNew) {
      Op.replaceWith((*Earlier)->getResultValues());
      ++Merged;
    } else if (!IsOutermost) {
      Added.push_back(&Op);
    }
  }
  for (Operation *Op : Added)
    Known.erase(Op);
}

void slx::eliminateCommonSubexpressions(PassContext &P) {
  Merger CSE(P.M);
  Available Nothing;
  CSE.mergeIn(P.M.getBody(), Nothing, /*IsOutermost=*/true);
  P.count("operations merged", CSE.Merged);
}
