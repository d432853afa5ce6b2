// Mends the tree where glslang gives HLSL another meaning than it has.

#include "Glslang.h"

using namespace glslang;

static bool comesBefore(const TSourceLoc &First, const TSourceLoc &Second) {
  return First.line && std::tie(First.line, First.column) <
                           std::tie(Second.line, Second.column);
}

namespace {
class Repairer final : public TIntermTraverser {
  /// `*` works on each element, but glslang makes the same node of it as of
  /// `mul`. Only that of `mul` has its operands in reverse.
  bool visitBinary(TVisit, TIntermBinary *Node) override {
    if (Node->getOp() == EOpMatrixTimesMatrixAssign)
      Node->setOp(EOpMulAssign);
    else if (Node->getOp() == EOpMatrixTimesMatrix &&
             comesBefore(Node->getLeft()->getLoc(), Node->getLoc()) &&
             comesBefore(Node->getLoc(), Node->getRight()->getLoc()))
      Node->setOp(EOpMul);
    return true;
  }

  /// For the highlight of `lit(l, h, m)`, glslang has `min(l, h) < 0 ? 0 : h *
  /// m`, with one node for both `h`, where a power is meant.
  bool visitSelection(TVisit, TIntermSelection *Node) override {
    TIntermBinary *Test = Node->getCondition()->getAsBinaryNode();
    TIntermAggregate *Least =
        Test ? Test->getLeft()->getAsAggregate() : nullptr;
    TIntermBinary *Product = Node->getFalseBlock()
                                 ? Node->getFalseBlock()->getAsBinaryNode()
                                 : nullptr;
    if (!Least || Least->getOp() != EOpMin || !Product ||
        Least->getSequence().back() != Product->getLeft())
      return true;
    auto *Power = new TIntermAggregate(EOpPow);
    Power->getSequence().push_back(Product->getLeft());
    Power->getSequence().push_back(Product->getRight());
    Power->setType(Product->getType());
    Power->setLoc(Product->getLoc());
    // The node cannot be replaced, so it adds the zero of the test.
    Product->setOp(EOpAdd);
    Product->setLeft(Power);
    Product->setRight(Test->getRight());
    return true;
  }
};
} // namespace

void slx::spirv::repairHLSL(TIntermediate &Tree) {
  Repairer Visitor;
  Tree.getTreeRoot()->traverse(&Visitor);
}
