// Converting, building and taking apart vectors.

#include "NodeLowering.h"
#include "slx/IR/Evaluator.h"

using namespace slx;

SmallVector<Value *, 4> NodeLowering::getLanes(ArrayRef<Value *> Parts) {
  SmallVector<Value *, 4> Lanes;
  for (Value *Part : Parts)
    for (unsigned Lane = 0; Lane != Part->getType()->getLanes(); ++Lane)
      Lanes.push_back(B.extract(Part, Lane));
  return Lanes;
}

Value *NodeLowering::lowerConvert(Value *X, const Type *Ty) {
  const Type *From = X->getType();
  if (From == Ty)
    return X;
  if (From->isBool())
    return lowerFromBool(X, Ty);
  if (Ty->isInt())
    return lowerToInteger(X);
  if (Value *Node = tryNode("convert", Ty, X))
    return Node;
  if (From->isScalar())
    return B.convert(toFloat(X), Ty);

  // In 1.38, conversions change the width or the kind, and by one step.
  unsigned Lanes = From->getLanes();
  if (Lanes == Ty->getLanes())
    return fail("cannot convert '" + From->getName() + "' to '" +
                Ty->getName() + "'");
  if (!From->isColor() || Ty->isColor())
    Lanes += Lanes < Ty->getLanes() ? 1 : -1;
  return B.convert(B.convert(X, Type::getVector(Lanes)), Ty);
}

Value *NodeLowering::lowerConstruct(ArrayRef<Value *> Parts, const Type *Ty) {
  static constexpr StringRef Categories[] = {"combine2", "combine3",
                                             "combine4"};
  if (Ty->isMatrix()) {
    Value *Node = tryNode("creatematrix", Ty, Parts);
    return Node ? Node : fail("cannot build a matrix at run time");
  }
  if (Value *Node = tryNode(Categories[Parts.size() - 2], Ty, Parts))
    return Node;
  return tryNode(Categories[Ty->getLanes() - 2], Ty, getLanes(Parts));
}

Value *NodeLowering::lowerExtract(Value *Whole, Value *Index) {
  Constant *Lane = Constants.evaluate(Index);
  const Type *Ty = Whole->getType();
  if (!Lane) { // The node's index is uniform.
    SmallVector<Value *, 4> Elements;
    for (unsigned I = 0; I != Ty->getNumElements(); ++I)
      Elements.push_back(
          B.getElement(Whole, Ctx.getInt(static_cast<int32_t>(I))));
    absorb(Whole);
    return lowerChoose(Index, Elements);
  }
  if (!checkElementIndex(Ty, *Lane, B.getLoc(), Ctx.Diags))
    return nullptr;
  absorb(Index);
  if (Ty->isMatrix()) {
    absorb(Whole);
    if (isa<Constant>(Whole) || match(Whole, Opcode::Construct))
      return B.getElement(Whole, Lane);
    // A unit vector times a matrix is one of its rows.
    SmallVector<double, 4> Unit(Ty->getNumElements());
    Unit[static_cast<size_t>(Lane->getLane())] = 1;
    return tryNode("transformmatrix", Ty->getElement(),
                   {Ctx.getNumbers(Ty->getElement(), Unit), Whole});
  }
  return tryNode("extract", Type::getFloat(),
                 {Whole, Lane->isNull() ? Ctx.getInt(0) : Lane});
}
