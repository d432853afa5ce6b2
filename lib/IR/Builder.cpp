#include "slx/IR/Builder.h"
#include "slx/IR/Evaluator.h"

using namespace slx;

Operation *Builder::create(Opcode Code, ArrayRef<Value *> Operands,
                           ArrayRef<const Type *> ResultTypes,
                           Constant *Attributes, ArrayRef<Region *> Regions) {
  Operation *Op = Operation::create(Ctx, Code, Loc, Operands, ResultTypes,
                                    Attributes, Regions);
  Body->insert(Position, Op);
  return Op;
}

Value *Builder::make(Opcode Code, ArrayRef<Value *> Operands, const Type *Ty) {
  Ty = inferType(Code, Operands, Ty);
  assert(Ty && "operands do not fit the opcode");
  if (Folds)
    if (Constant *Folded = evaluate(Ctx, Code, Operands, Ty))
      return Folded;
  return create(Code, Operands, Ty)->getResult();
}

Value *Builder::convert(Value *V, const Type *Ty) {
  if (V->getType() == Ty)
    return V;
  if (Constant *Folded = evaluate(Ctx, Opcode::Convert, V, Ty))
    return Folded;
  return make(Opcode::Convert, V, Ty);
}

Value *Builder::extract(Value *V, unsigned Lane) {
  if (V->getType()->isScalar())
    return V;
  if (const auto *C = dyn_cast<Constant>(V))
    return Ctx.getFloat(C->getLane(Lane));
  return make(Opcode::Extract, {V, Ctx.getInt(static_cast<int32_t>(Lane))});
}

Value *Builder::getElement(Value *Whole, Value *Index) {
  const Type *Ty = Whole->getType();
  const auto *Known = dyn_cast<Constant>(Index);
  if (Known && Known->getLane() >= 0 &&
      Known->getLane() < Ty->getNumElements()) {
    auto Position = static_cast<unsigned>(Known->getLane());
    if (Operation *Parts = match(Whole, Opcode::Construct);
        Parts && Parts->getNumOperands() == Ty->getNumElements())
      return Parts->getOperand(Position);
    if (Constant *Folded = evaluate(Ctx, Opcode::Extract, {Whole, Index},
                                    Ty->getElement(Position)))
      return Folded;
  }
  return make(Opcode::Extract, {Whole, Index});
}

Value *Builder::setElement(Value *Whole, ArrayRef<Value *> Path, Value *Part) {
  if (Path.empty())
    return Part;
  if (Path.size() > 1)
    Part = setElement(getElement(Whole, Path[0]), Path.drop_front(), Part);
  SmallVector<Value *> Elements;
  for (unsigned I = 0; I != Whole->getType()->getNumElements(); ++I) {
    Value *Index = Ctx.getInt(static_cast<int32_t>(I));
    Value *Element = Index == Path[0] ? Part : getElement(Whole, Index);
    if (!isa<Constant>(Path[0]))
      Element = make(Opcode::Select,
                     {make(Opcode::Eq, {Path[0], Index}), Part, Element});
    Elements.push_back(Element);
  }
  return make(Opcode::Construct, Elements, Whole->getType());
}

Value *Builder::variable(Value *Initial, StringRef Name) {
  Value *Variable =
      create(Opcode::Var, Initial, Initial->getType())->getResult();
  Variable->setName(Name);
  return Variable;
}

Value *Builder::load(Value *Variable, ArrayRef<Value *> Path) {
  SmallVector<Value *, 4> Operands{Variable};
  llvm::append_range(Operands, Path);
  return create(Opcode::Load, Operands,
                getElementType(Variable->getType(), Path))
      ->getResult();
}

void Builder::store(Value *Variable, Value *Stored, ArrayRef<Value *> Path) {
  assert(Stored->getType() == getElementType(Variable->getType(), Path));
  SmallVector<Value *, 4> Operands{Variable, Stored};
  llvm::append_range(Operands, Path);
  create(Opcode::Store, Operands, {});
}

Value *Builder::node(StringRef Category, const Type *Ty,
                     ArrayRef<StringRef> Names, ArrayRef<Value *> Inputs) {
  assert(Names.size() == Inputs.size());
  Constant *Attributes = Ctx.getDictionary(
      {{attr::Name, Ctx.getText(Category)},
       {attr::Inputs, Names.empty() ? nullptr : Ctx.getTextList(Names)}});
  return create(Opcode::Node, Inputs, Ty, Attributes)->getResult();
}

static SmallVector<Value *, 4> remapOperands(Operation &Op, ValueMap &Copies) {
  SmallVector<Value *, 4> Operands = Op.getOperands();
  for (Value *&Operand : Operands)
    if (Value *Copy = Copies.lookup(Operand))
      Operand = Copy;
  return Operands;
}

void Builder::clone(Operation &Op, ValueMap &Copies, uint32_t InlinedAt) {
  SmallVector<Region *, 2> Regions;
  for (Region *Source : Op.getRegions()) {
    Region *Copy = Regions.emplace_back(Ctx.createRegion());
    for (Value *Argument : Source->getArguments())
      Copies[Argument] =
          Copy->addArgument(Ctx, Argument->getType(), Argument->getName());
    Builder Nested(Ctx, *Copy);
    for (Operation &Inner : *Source)
      Nested.clone(Inner, Copies, InlinedAt);
  }
  SourceRange From = Op.getLoc();
  if (!From.InlinedAt)
    From.InlinedAt = InlinedAt;
  Operation *Copy =
      Operation::create(Ctx, Op.getOpcode(), From, remapOperands(Op, Copies),
                        Op.getResultTypes(), Op.getAttributes(), Regions);
  Body->insert(Position, Copy);
  for (auto [Old, New] : llvm::zip_equal(Op.getResults(), Copy->getResults())) {
    New.setName(Old.getName());
    Copies[&Old] = &New;
  }
}

SmallVector<Value *, 4> Builder::expand(Region &Source,
                                        ArrayRef<Value *> Arguments,
                                        uint32_t InlinedAt) {
  ValueMap Copies;
  for (auto [Formal, Actual] :
       llvm::zip_equal(Source.getArguments(), Arguments))
    Copies[Formal] = Actual;
  for (Operation &Op : Source)
    if (!Op.is(Opcode::Yield))
      clone(Op, Copies, InlinedAt);
  return remapOperands(Source.getYield(), Copies);
}
