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
/// An operation with its hash, which spares the table a visit to the operation
/// for each probe.
struct Key {
  Operation *Op;
  unsigned Hash;
};

/// Makes operations that compute the same values equal as keys.
struct SameValues {
  static Key getEmptyKey() { return {nullptr, 0}; }
  static Key getTombstoneKey() { return {nullptr, 1}; }
  static unsigned getHashValue(Key K) { return K.Hash; }
  static bool isEqual(Key X, Key Y) {
    const Operation *A = X.Op;
    const Operation *B = Y.Op;
    if (X.Hash != Y.Hash || A == B || !A || !B)
      return X.Hash == Y.Hash && A == B;
    return A->getOpcode() == B->getOpcode() &&
           getOrderedOperands(*A) == getOrderedOperands(*B) &&
           A->getResultTypes() == B->getResultTypes() &&
           getMeaning(*A) == getMeaning(*B);
  }
};

using Available = llvm::DenseSet<Key, SameValues>;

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

static Key makeKey(Operation &Op) {
  SmallVector<Value *, 4> Operands = getOrderedOperands(Op);
  SmallVector<const void *, 8> Words{&getInfo(Op.getOpcode()), Op.getType(),
                                     Op.get(attr::Name)};
  Words.append(Operands.begin(), Operands.end());
  return {&Op, static_cast<unsigned>(
                   llvm::hash_combine_range(Words.begin(), Words.end()))};
}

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
  SmallVector<Key> Added;
  for (Operation &Op : llvm::make_early_inc_range(Body)) {
    Op.prefetchNeighbors();
    for (Region *Nested : Op.getRegions()) {
      Available Nothing;
      mergeIn(*Nested, Op.hasTrait(Isolated) ? Nothing : Known,
              Op.hasTrait(Isolated));
    }
    if (!isMergeable(Op))
      continue;
    auto [Earlier, IsNew] = Known.insert(makeKey(Op));
    // Two results need two nodes.
    if (!IsNew && !Op.isCore() && isOutput(Op.getResult()) &&
        isOutput(Earlier->Op->getResult()))
      continue;
    if (!IsNew) {
      Op.replaceWith(Earlier->Op->getResultValues());
      ++Merged;
    } else if (!IsOutermost) {
      Added.push_back(*Earlier);
    }
  }
  for (Key Inner : Added)
    Known.erase(Inner);
}

void slx::eliminateCommonSubexpressions(PassContext &P) {
  Merger CSE(P.M);
  Available Nothing;
  CSE.mergeIn(P.M.getBody(), Nothing, /*IsOutermost=*/true);
  P.count("operations merged", CSE.Merged);
}
