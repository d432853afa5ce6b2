#include "ValueBuilder.h"
#include "slx/IR/Inputs.h"

using namespace slx;
using namespace slx::metasl;

Value *ValueBuilder::getPart(Value *Whole, unsigned Position) {
  if (Whole->getType()->isScalar())
    return Whole;
  return getElement(Whole, getContext().getInt(static_cast<int32_t>(Position)));
}

Value *ValueBuilder::follow(Value *Whole, ArrayRef<Value *> Path) {
  for (Value *Index : Path)
    Whole = getElement(Whole, Index);
  return Whole;
}

Value *ValueBuilder::join(const SourceType *Ty, ArrayRef<Value *> Parts) {
  if (Parts.empty())
    return getContext().getZero(Ty->Lowered);
  return Ty->isScalar() ? Parts[0]
                        : make(Opcode::Construct, Parts, Ty->Lowered);
}

Value *
ValueBuilder::mapParts(const SourceType *Ty, ArrayRef<Value *> In,
                       function_ref<Value *(ArrayRef<Value *>)> Compute) {
  SmallVector<Value *, 4> Parts;
  for (unsigned Position = 0; Position != Ty->Count; ++Position) {
    SmallVector<Value *, 3> Operands;
    for (Value *Whole : In)
      Operands.push_back(getPart(Whole, Position));
    Parts.push_back(Compute(Operands));
  }
  return join(Ty, Parts);
}

Value *ValueBuilder::swizzle(Value *Whole, const SourceType *Ty,
                             ArrayRef<unsigned> Lanes) {
  if (Ty->isReal() && Lanes.size() > 1) {
    if (llvm::all_equal(Lanes))
      return convert(getPart(Whole, Lanes[0]), Ty->Lowered);
    if (Lanes == ArrayRef<unsigned>({0, 1, 2, 3}).take_front(Lanes.size()))
      return convert(Whole, Ty->Lowered);
  }
  SmallVector<Value *, 4> Parts;
  for (unsigned Lane : Lanes)
    Parts.push_back(getPart(Whole, Lane));
  return join(Ty, Parts);
}

Value *ValueBuilder::concatenate(const SourceType *Ty, ArrayRef<Typed> Pieces) {
  SmallVector<Value *, 16> Parts;
  bool IsMatrix = Ty->is(SourceType::Matrix);
  bool AreRows = IsMatrix && llvm::all_of(Pieces, [&](Typed Piece) {
                   return Piece.Ty->Count == Ty->Element->Count;
                 });
  for (Typed Piece : Pieces) {
    if (AreRows)
      Parts.push_back(coerce(Piece, Ty->Element));
    else if (Ty->isReal() && Piece.Ty->isReal())
      Parts.push_back(Piece.V);
    else
      for (unsigned Lane = 0; Lane != Piece.Ty->Count; ++Lane)
        Parts.push_back(
            convert(getPart(Piece.V, Lane), Types.get(Ty->Lane)->Lowered));
  }
  if (!IsMatrix || AreRows)
    return join(Ty, Parts);
  SmallVector<Value *, 4> Rows;
  size_t Width = Ty->Element->Count;
  for (size_t Start = 0; Start != Parts.size(); Start += Width)
    Rows.push_back(join(Ty->Element, ArrayRef(Parts).slice(Start, Width)));
  return join(Ty, Rows);
}

Value *ValueBuilder::coerce(Typed From, const SourceType *To) {
  const Type *Source = From.V->getType();
  if (Source == To->Lowered || To->isUnsized())
    return From.V;
  if (To->is(SourceType::Matrix))
    return mapParts(To, From.V, [&](ArrayRef<Value *> Row) {
      return convert(Row[0], To->Element->Lowered);
    });
  if (!To->Element)
    return convert(Source->isText() ? From.V : getPart(From.V, 0), To->Lowered);
  const Type *Lane = To->Element->Lowered;
  if (To->isReal() && !Source->isAggregate())
    return convert(Source->isScalar() ? convert(From.V, Lane) : From.V,
                   To->Lowered);
  return mapParts(To, Source->isScalar() ? convert(From.V, Lane) : From.V,
                  [&](ArrayRef<Value *> In) { return convert(In[0], Lane); });
}

Value *ValueBuilder::select(const SourceType *Ty, Value *Condition, Value *Then,
                            Value *Else) {
  if (!Condition->getType()->isBool())
    return mapParts(Ty, {Condition, Then, Else}, [&](ArrayRef<Value *> In) {
      return select(Ty->Element, In[0], In[1], In[2]);
    });
  if (const auto *Known = dyn_cast<Constant>(Condition))
    return Known->getLane() != 0 ? Then : Else;
  return make(Opcode::Select, {Condition, Then, Else});
}

Constant *ValueBuilder::getKnown(Value *V) {
  const Type *Ty = V->getType();
  if (!Ty->isAggregate())
    return dyn_cast<Constant>(V);
  if (!isa<Constant>(V) && !match(V, Opcode::Construct))
    return nullptr;
  SmallVector<Constant *> Items;
  if (isa<Constant>(V) && Ty->getKind() == Type::Array)
    Items.assign(Ty->getNumElements(), getKnown(getPart(V, 0)));
  while (Items.size() != Ty->getNumElements())
    if (!Items.emplace_back(getKnown(getPart(V, Items.size()))))
      return nullptr;
  return getContext().getList(Items);
}

Value *ValueBuilder::materialize(Constant *Known, const Type *Ty) {
  if (Known->getForm() != Constant::List)
    return Known;
  SmallVector<Value *> Parts;
  for (Constant *Item : Known->getItems())
    Parts.push_back(materialize(Item, Ty->getElement(Parts.size())));
  return make(Opcode::Construct, Parts, Ty);
}

Operation *ValueBuilder::createNamed(Opcode Code, StringRef Name,
                                     ArrayRef<Value *> Operands,
                                     ArrayRef<const Type *> Results) {
  Context &Ctx = getContext();
  return create(Code, Operands, Results,
                Ctx.getDictionary({{attr::Name, Ctx.getText(Name)}}));
}

Value *ValueBuilder::input(StringRef Name, Value *Index) {
  return createNamed(Opcode::Input, Name,
                     Index ? ArrayRef(Index) : ArrayRef<Value *>(),
                     getContext().getType(lookupInput(Name)->TypeName))
      ->getResult();
}

Value *ValueBuilder::uniform(StringRef Name, Constant *Default) {
  Operation *Op = createNamed(Opcode::Input, Name, {}, Default->getType());
  Op->set(getContext(), attr::Default, Default);
  return Op->getResult();
}
