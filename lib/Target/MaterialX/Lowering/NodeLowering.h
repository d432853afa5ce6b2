// The rewrites of `lower-node-graph`.

#ifndef SLX_LIB_TARGET_MATERIALX_LOWERING_NODELOWERING_H
#define SLX_LIB_TARGET_MATERIALX_LOWERING_NODELOWERING_H

#include "slx/NodeLibrary/CoreNodes.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace slx {

/// Rewrites one core operation, either to a node of the library or to simpler
/// core operations, which are then rewritten in turn. Users go before their
/// operands, so an operand is still a core operation that can be fused.
class NodeLowering {
public:
  explicit NodeLowering(Module &M)
      : Ctx(M.getContext()), Library(NodeLibrary::forModule(M)),
        Constants(analyzeConstants(M)), B(Ctx, M.getBody()),
        HasLogic(!Library.lookup("not").empty()) {}

  /// Makes \p Body a graph of nodes. Returns whether it succeeded.
  bool lowerRegion(Region &Body);

  /// The number of core operations that were rewritten.
  uint64_t Rewritten = 0;

private:
  // LowerNodeGraph.cpp. A rewrite gives null after an error.
  void foldUniforms(Operation &Op);
  void materializeResults(Region &Body);
  bool rewrite(Operation &Op);
  Value *lower(Operation &Op, ArrayRef<Value *> In);
  /// The overload of \p Category with exactly these types, or null.
  const NodeDef *findNode(StringRef Category, const Type *Ty,
                          ArrayRef<const Type *> Inputs) const;
  /// An instance of that overload, or null.
  Value *tryNode(StringRef Category, const Type *Ty, ArrayRef<Value *> In);
  Value *fail(const Twine &Problem);
  /// Notes that a user no longer needs the operation that gives \p V.
  void absorb(Value *V) { Absorbed.push_back(V->getDefiningOp()); }
  Value *toFloat(Value *V) { return B.convert(V, Type::getFloat()); }

  // Arithmetic.cpp.
  Value *lowerLaneWise(Opcode Code, SmallVector<Value *, 4> In, const Type *Ty);
  Value *lowerInteger(Opcode Code, Value *X, Value *Y);
  Value *lowerBits(Opcode Code, Value *X, Value *Y);
  Value *lowerToInteger(Value *X);
  /// The int that the float \p X, which has no fraction, equals.
  Value *wholeToInteger(Value *X);

  // Choices.cpp.
  Value *lowerLogic(Operation &Op, ArrayRef<Value *> In);
  Value *lowerSelect(Value *Condition, Value *X, Value *Y);
  Value *fuseCondition(Operation &Test, Value *X, Value *Y);
  Value *lowerChoose(Value *Selector, ArrayRef<Value *> Cases);
  Value *lowerFromBool(Value *X, const Type *Ty);
  Value *getTruth(Value *Condition);

  // Vectors.cpp.
  Value *lowerConvert(Value *X, const Type *Ty);
  Value *lowerConstruct(ArrayRef<Value *> Parts, const Type *Ty);
  Value *lowerExtract(Value *Whole, Value *Index);
  SmallVector<Value *, 4> getLanes(ArrayRef<Value *> Parts);

  Context &Ctx;
  const NodeLibrary &Library;
  ConstantAnalysis Constants;
  Builder B;
  /// Whether the library has nodes that compute bools; 1.38 has none.
  bool HasLogic;
  SmallVector<Operation *> Absorbed;
  DenseMap<const NodeDef *, Constant *> NodeAttributes;
  /// The conversion of each condition to 0 or 1, while it is not lowered.
  DenseMap<Value *, Value *> Truths;
};

} // namespace slx

#endif
