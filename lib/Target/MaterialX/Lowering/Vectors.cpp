// Converting, building and taking apart vectors.

#include "NodeLowering.h"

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
  if (Value *Node = tryNode(Categories[Parts.size() - 2], Ty, Parts))
    return Node;
  return tryNode(Categories[Ty->getLanes() - 2], Ty, getLanes(Parts));
}

Value *NodeLowering::lowerExtract(Value *Whole, Value *Index) {
  Constant *Lane = Constants.evaluate(Index);
  if (!Lane) // The node's index is uniform.
    return lowerChoose(Index, getLanes(Whole));
  if (Lane->getLane() < 0 || Lane->getLane() >= Whole->getType()->getLanes()) {
    Ctx.Diags.error(B.getLoc(), "index " +
                                    Twine(static_cast<int>(Lane->getLane())) +
                                    " is out of range for '" +
                                    Whole->getType()->getName() + "'");
    return nullptr;
  }
  absorb(Index);
  return tryNode("extract", Type::getFloat(),
                 {Whole, Lane->isNull() ? Ctx.getInt(0) : Lane});
}
