// Identities of building vectors, converting them and taking them apart.

#include "Simplifier.h"

using namespace slx;

/// If \p V is a float repeated in every lane, returns the float.
static Value *matchSplat(const Value *V) {
  Operation *Convert = match(V, Opcode::Convert);
  Value *Source = Convert ? Convert->getOperand(0) : nullptr;
  return Source && Source->getType()->isFloat() && V->getType()->isVectorLike()
             ? Source
             : nullptr;
}

/// The vector whose first lanes are \p Lanes, if there is one.
static Value *matchPrefix(ArrayRef<Value *> Lanes) {
  Value *Whole = nullptr;
  for (auto [Index, Lane] : llvm::enumerate(Lanes)) {
    Operation *Extract = match(Lane, Opcode::Extract);
    if (!Extract ||
        !isConstant(Extract->getOperand(1), static_cast<double>(Index)) ||
        (Whole && Whole != Extract->getOperand(0)) ||
        !Extract->getOperand(0)->getType()->isVectorLike())
      return nullptr;
    Whole = Extract->getOperand(0);
  }
  return Whole;
}

/// Lane-wise operations repeat a float by themselves.
Value *Simplifier::removeSplats(Opcode Code, ArrayRef<Value *> In) {
  SmallVector<Value *, 4> Narrow(In);
  bool Found = false;
  bool Frees = false;
  for (Value *&Operand : Narrow)
    if (Value *Scalar = matchSplat(Operand)) {
      Found = true;
      Frees |= !!matchPrivate(Operand, Opcode::Convert);
      Operand = Scalar;
    }
  if (!Found)
    return nullptr;
  // With only floats left, the result needs a splat in place of the one saved.
  SmallVector<Value *, 4> Scalars(Narrow);
  for (Value *&Operand : Scalars)
    if (const auto *C = dyn_cast<Constant>(Operand);
        C && C->isAll(C->getLane()))
      Operand = Ctx.getFloat(C->getLane());
  if (Frees && inferType(Code, Scalars)->isFloat())
    return build(Code, Scalars);
  return inferType(Code, Narrow)->isFloat() ? nullptr : build(Code, Narrow);
}

Value *Simplifier::simplifyConvert(Value *X, const Type *Ty) {
  const Type *Middle = X->getType();
  if (Middle == Ty)
    return X;
  if (Operation *Construct = matchPrivate(X, Opcode::Construct);
      Construct && Middle->getLanes() == Ty->getLanes())
    return build(Opcode::Construct, Construct->getOperands(), Ty);
  Operation *First = match(X, Opcode::Convert);
  if (!First || Ty->isText())
    return nullptr;
  // The step in the middle must neither lose nor add anything that shows.
  Value *Source = First->getOperand(0);
  const Type *From = Source->getType();
  bool IsExact;
  if (Middle->isScalar())
    IsExact = From->isBool() || (Middle->isFloat() && !Ty->isInt()) ||
              (Middle->isInt() && isWholeNumber(Source));
  else if (From->isScalar())
    IsExact = Ty->getLanes() <= Middle->getLanes();
  else
    IsExact = std::min(From->getLanes(), Ty->getLanes()) <= Middle->getLanes();
  return IsExact ? convert(Source, Ty) : nullptr;
}

Value *Simplifier::simplifyExtract(Value *Whole, Value *Index) {
  const auto *Position = dyn_cast<Constant>(Index);
  if (!Position || Position->getLane() < 0 ||
      Position->getLane() >= Whole->getType()->getNumElements())
    return nullptr;
  auto Lane = static_cast<int32_t>(Position->getLane());
  if (!Whole->getType()->isVectorLike()) {
    Operation *Construct = match(Whole, Opcode::Construct);
    Value *Part = Construct ? Construct->getOperand(Lane) : nullptr;
    return Part && isNull(Part) ? Ctx.getZero(Part->getType()) : Part;
  }
  auto Take = [&](Value *Part) {
    return Part->getType()->isScalar()
               ? Part
               : build(Opcode::Extract, {Part, Ctx.getInt(Lane)});
  };
  auto GetWidth = [](Value *V) {
    return static_cast<int32_t>(V->getType()->getLanes());
  };

  if (Operation *Construct = match(Whole, Opcode::Construct))
    for (Value *Part : Construct->getOperands()) {
      if (Lane < GetWidth(Part))
        return Take(Part);
      Lane -= GetWidth(Part);
    }
  if (Operation *Convert = match(Whole, Opcode::Convert)) {
    Value *Source = Convert->getOperand(0);
    return GetWidth(Source) == 1 || Lane < GetWidth(Source)
               ? Take(Source)
               : Ctx.getFloat(Lane == 3);
  }

  // Only this lane is needed, and all but one operand have it at hand.
  Operation *Op = Whole->getDefiningOp();
  if (!Op || !isLaneWise(Op->getOpcode()) ||
      !matchPrivate(Whole, Op->getOpcode()))
    return nullptr;
  SmallVector<Value *, 4> In = Op->getOperands();
  if (llvm::count_if(In, [](Value *V) {
        return !V->getType()->isScalar() && !isa<Constant>(V) &&
               !match(V, Opcode::Construct);
      }) > 1)
    return nullptr;
  llvm::transform(In, In.begin(), Take);
  return build(Op->getOpcode(), In);
}

/// Replaces the same operation on each of \p Lanes by one on vectors.
Value *Simplifier::vectorize(ArrayRef<Value *> Lanes, const Type *Ty) {
  Operation *Model = Lanes[0]->getDefiningOp();
  if (!Model || !isLaneWise(Model->getOpcode()))
    return nullptr;
  Opcode Code = Model->getOpcode();
  SmallVector<SmallVector<Value *, 4>, 3> Columns(Model->getNumOperands());
  for (Value *Lane : Lanes) {
    Operation *Op = matchPrivate(Lane, Code);
    if (!Op)
      return nullptr;
    for (auto [Column, Operand] : llvm::zip_equal(Columns, Op->getOperands()))
      Column.push_back(Operand);
  }

  // Targets tend to lack the functions from `sqrt` to `atan2` for colours.
  size_t Cost =
      Ty->isColor() && Code >= Opcode::Sqrt && Code <= Opcode::Atan2 ? 2 : 0;
  for (ArrayRef<Value *> Column : Columns) {
    Value *Whole = matchPrefix(Column);
    Cost += !llvm::all_of(Column, llvm::IsaPred<Constant>) &&
            !(Whole && Whole->getType() == Ty);
  }
  if (Cost >= Lanes.size())
    return nullptr;
  SmallVector<Value *, 3> In;
  for (ArrayRef<Value *> Column : Columns)
    In.push_back(llvm::all_equal(Column)
                     ? Column[0]
                     : build(Opcode::Construct, Column, Ty));
  return build(Code, In);
}

Value *Simplifier::simplifyConstruct(ArrayRef<Value *> Parts, const Type *Ty) {
  if (!Ty->isVectorLike())
    return nullptr;
  // A conversion appends 0 as the third lane and 1 as the fourth.
  ArrayRef<Value *> Head = Parts;
  for (unsigned Lane = Ty->getLanes() - 1;
       Lane > 1 && Head.back() == Ctx.getFloat(Lane == 3); --Lane)
    Head = Head.drop_back();
  if (Head.size() == 1)
    return Head[0];
  if (Value *Whole = matchPrefix(Head);
      Whole && (Head.size() == Parts.size() ||
                Whole->getType()->getLanes() == Head.size()))
    return Whole;
  if (Parts.size() != Ty->getLanes())
    return nullptr;
  if (llvm::all_equal(Parts))
    return Parts[0];
  if (Value *Whole =
          Parts.size() == 4 ? matchPrefix(Parts.drop_back()) : nullptr;
      Whole && Whole->getType()->getKind() == Ty->getKind() &&
      Whole->getType()->getLanes() == 3)
    return build(Opcode::Construct, {Whole, Parts.back()}, Ty);
  return vectorize(Parts, Ty);
}
