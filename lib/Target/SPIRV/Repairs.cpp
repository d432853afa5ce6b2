// Mends what glslang makes of HLSL, after it has parsed it.

#include "TreeBuilder.h"
#include <spirv_cross/spirv.hpp>

using namespace glslang;
using namespace slx;
using namespace slx::spirv;

namespace {
/// glslang has code for a swizzle such as `m._14_24_34` only where it is
/// assigned, and its parser has taken those apart.
class SwizzleExpander final : public TIntermTraverser {
public:
  explicit SwizzleExpander(TIntermediate &Tree) : Tree(Tree) {}

private:
  bool visitBinary(TVisit, TIntermBinary *Node) override;
  bool isWritten(const TIntermNode *Place) const;

  TIntermediate &Tree;
};
} // namespace

/// Whether \p Place, which is being visited, or a lane of it is stored to.
bool SwizzleExpander::isWritten(const TIntermNode *Place) const {
  for (TIntermNode *Parent : llvm::reverse(path)) {
    if (TIntermAggregate *Call = Parent->getAsAggregate()) {
      for (auto [Argument, Storage] :
           llvm::zip(Call->getSequence(), Call->getQualifierList()))
        if (Argument == Place)
          return Storage == EvqOut || Storage == EvqInOut;
      return false;
    }
    const TIntermOperator *User = Parent->getAsOperator();
    const TIntermBinary *Pair = Parent->getAsBinaryNode();
    if (!User || (Pair && Pair->getLeft() != Place))
      return false;
    if (!llvm::is_contained(
            {EOpVectorSwizzle, EOpIndexDirect, EOpIndexIndirect},
            User->getOp()))
      return User->modifiesState();
    Place = Parent;
  }
  return false;
}

bool SwizzleExpander::visitBinary(TVisit, TIntermBinary *Node) {
  // glslang refuses those that are left.
  if (Node->getOp() != EOpMatrixSwizzle || isWritten(Node))
    return true;
  TreeBuilder B(Tree, Node->getLoc());
  Expression Matrix = B.keep(Node->getLeft());
  const TIntermSequence &Places =
      Node->getRight()->getAsAggregate()->getSequence();
  auto Read = [&](size_t At) {
    return Places[At]->getAsConstantUnion()->getConstArray()[0].getIConst();
  };
  SmallVector<Expression, 4> Elements;
  for (size_t At = 0; At != Places.size(); At += 2)
    Elements.push_back(B.index(B.index(Matrix, Read(At)), Read(At + 1)));
  // The node cannot be replaced, so it multiplies by one.
  Node->setOp(EOpMul);
  Node->setLeft(B.finish(B.construct(Node->getType(), Elements)));
  Node->setRight(B.convert(B.getFloat(1), Node->getBasicType()));
  return true;
}

void spirv::repairHLSL(TIntermediate &Tree) {
  SwizzleExpander Expander(Tree);
  Tree.getTreeRoot()->traverse(&Expander);
}

void spirv::repairHLSL(Words &Code) {
  for (size_t At = HeaderSize; At < Code.size();
       At += Code[At] >> spv::WordCountShift)
    if (uint32_t Op = Code[At] & spv::OpCodeMask;
        Op == spv::OpFMod || Op == spv::OpSMod)
      Code[At] = (Code[At] & ~spv::OpCodeMask) |
                 (Op == spv::OpFMod ? spv::OpFRem : spv::OpSRem);
}
