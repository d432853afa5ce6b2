// Pointers and composites: the parts of variables and of values.

#include "Reader.h"

using namespace slx;
using namespace slx::spirv_in;

Pointer Reader::getPointer(Id Self) {
  Pointer Found = Pointers.lookup(Self);
  if (!Found.Root)
    fail("the PICA200 has no pointers that are chosen at run time");
  return Found;
}

Path Reader::findPath(const TypeInfo &Whole, ArrayRef<Value *> Indices) {
  Path Way{&Whole};
  for (Value *Index : Indices) {
    const auto *Known = dyn_cast<Constant>(Index);
    double Position = Known ? Known->getLane() : 0;
    // A vector of ints or bools is a struct, which only a constant can index.
    bool IsInRange = Position >= 0 && Position < Way.Ty->Count;
    if (!Index->getType()->isInt() || !Way.Ty->Count ||
        (Way.Ty->Kind == spv::OpTypeStruct && !(Known && IsInRange))) {
      malformed("an index does not fit its composite");
      break;
    }
    Index = IsInRange ? Index : Ctx.getInt(0);
    if (isTransposed(*Way.Ty)) {
      Way.Column = Index;
    } else {
      Way.Steps.push_back(Index);
      if (Way.Column)
        Way.Steps.push_back(std::exchange(Way.Column, nullptr));
    }
    Way.Ty = &Way.Ty->getPart(IsInRange ? static_cast<unsigned>(Position) : 0);
  }
  return Way;
}

/// Whether \p Index picks a lane of a vector of ints or bools at run time.
static bool picksField(const Type *Whole, Value *Index) {
  return Whole && Whole->getKind() == Type::Struct && !isa<Constant>(Index);
}

Value *Reader::getPart(Value *Whole, const Path &To) {
  for (Value *Index : To.Steps) {
    if (!picksField(Whole->getType(), Index)) {
      Whole = getElement(Whole, Index);
      continue;
    }
    Values Lanes = getElements(Whole);
    for (auto [Number, Lane] : llvm::enumerate(Lanes))
      Whole =
          Number
              ? select(make(Opcode::Eq,
                            {Index, Ctx.getInt(static_cast<int32_t>(Number))}),
                       Lane, Whole)
              : Lane;
  }
  if (!To.Column)
    return Whole;
  Values Lanes = getElements(Whole);
  for (Value *&Row : Lanes)
    Row = getElement(Row, To.Column);
  return makeVector(Lanes);
}

/// Calls \p Store with each path into \p Whole, and the value to put there.
void Reader::forEachStore(
    const Path &To, Value *Part, Value *Whole,
    function_ref<void(ArrayRef<Value *>, Value *)> Store) {
  auto Checked = [&](ArrayRef<Value *> Steps, Value *Stored) {
    if (getElementType(Whole->getType(), Steps) == Stored->getType())
      Store(Steps, Stored);
    else
      malformed("a stored value has the wrong type");
  };
  ArrayRef<Value *> Outer = ArrayRef(To.Steps).drop_back(!To.Steps.empty());
  if (!To.Steps.empty() &&
      picksField(getElementType(Whole->getType(), Outer), To.Steps.back())) {
    Value *Old = getPart(match(Whole, Opcode::Var) ? B.load(Whole) : Whole,
                         {nullptr, Values(Outer)});
    Values Lanes = getElements(Old);
    for (auto [Number, Lane] : llvm::enumerate(Lanes))
      Lane =
          select(make(Opcode::Eq, {To.Steps.back(),
                                   Ctx.getInt(static_cast<int32_t>(Number))}),
                 Part, Lane);
    return Checked(Outer, make(Opcode::Construct, Lanes, Old->getType()));
  }
  if (!To.Column)
    return Checked(To.Steps, Part);
  for (auto [Row, Lane] : llvm::enumerate(getElements(Part))) {
    Values Steps = To.Steps;
    Steps.append({Ctx.getInt(static_cast<int32_t>(Row)), To.Column});
    Checked(Steps, Lane);
  }
}

Value *Reader::load(const Pointer &From) {
  Variable *Root = From.Root;
  if (!Root)
    return Ctx.getFloat(0);
  if (!Root->Members.empty()) {
    Values Parts;
    for (Variable *Member : Root->Members)
      Parts.push_back(load({Member}));
    return construct(*Root->Ty, Parts);
  }
  if (Root->Kind == Variable::Missing)
    return Root->Ty->IsOpaque ? Ctx.getZero(Root->Ty->IR)
                              : loadMissing(*Root, Root->Ty->IR);
  Value *Whole = hold(*Root);
  if (Root->HidesBool)
    return make(Opcode::Convert, Whole, Type::getInt());
  Path Way = findPath(*Root->Ty, getValues(From.Indices));
  return getPart(Root->isWritable() ? B.load(Whole) : Whole, Way);
}

Value *Reader::loadMissing(const Variable &From, const Type *Ty) {
  return external(From.Notes.Name.empty() ? "a buffer" : From.Notes.Name, Ty);
}

void Reader::store(const Pointer &To, Value *Stored) {
  Variable *Root = To.Root;
  if (!Root || !Root->isWritable()) {
    fail("a vertex shader of the PICA200 can write only to its outputs");
    return;
  }
  for (auto [Index, Member] : llvm::enumerate(Root->Members))
    store({Member}, getElement(Stored, Index));
  if (!Root->Members.empty())
    return;
  if (Root->Kind != Variable::Local)
    Current->Written.insert(Root);
  Value *Held = hold(*Root);
  forEachStore(findPath(*Root->Ty, getValues(To.Indices)), Stored, Held,
               [&](ArrayRef<Value *> Steps, Value *Part) {
                 B.store(Held, Part, Steps);
               });
}

/// Returns whether \p I makes a pointer or stores through one.
bool Reader::readPointer(const Instruction &I) {
  switch (I.Code) {
  case spv::OpVariable:
    Variables.push_back({Variable::Local, &getType(I.Type).getPart(),
                         Code.describe(I.Result), I[1]});
    Pointers[I.Result] = {&Variables.back()};
    return true;
  case spv::OpStore:
    store(getPointer(I[0]), getValue(I[1]));
    return true;
  case spv::OpCopyMemory:
    store(getPointer(I[0]), load(getPointer(I[1])));
    return true;
  case spv::OpCopyObject:
    if (!Pointers.contains(I[0]))
      return false;
    break;
  case spv::OpAccessChain:
  case spv::OpInBoundsAccessChain:
    break;
  default:
    return false;
  }
  Pointer Part = getPointer(I[0]);
  for (Id Index : I.from(1)) {
    const auto *Known = dyn_cast_or_null<Constant>(Defined.lookup(Index));
    if (!Part.Root || Part.Root->Members.empty())
      Part.Indices.push_back(Index);
    else if (Known && Known->getLane() >= 0 &&
             Known->getLane() < Part.Root->Ty->Count)
      Part.Root = Part.Root->Members[static_cast<size_t>(Known->getLane())];
    else
      malformed("a block has no such member");
  }
  Pointers[I.Result] = Part;
  return true;
}

Value *Reader::construct(const TypeInfo &Ty, ArrayRef<Value *> Parts) {
  if (Ty.IsOpaque)
    return Ctx.getZero(Ty.IR);
  if (isTransposed(Ty))
    return transposeRows(Parts);
  if (Ty.Kind != spv::OpTypeVector)
    return make(Opcode::Construct, Parts, Ty.IR);
  if (Ty.IR->isVectorLike() && !Parts.empty() && llvm::all_equal(Parts) &&
      Parts[0]->getType()->isFloat())
    return make(Opcode::Convert, Parts[0], Ty.IR);
  if (Ty.IR->isVectorLike() && Parts.size() > 1)
    return make(Opcode::Construct, Parts, Ty.IR);
  Values Lanes;
  for (Value *Part : Parts)
    Lanes.append(getElements(Part));
  return make(Opcode::Construct, Lanes, Ty.IR);
}

/// Returns null unless \p I loads, builds or takes apart.
Value *Reader::readComposite(const Instruction &I, const TypeInfo &Ty) {
  auto FindPath = [&](Id Whole, size_t First) {
    Values Indices;
    for (uint32_t Index : I.from(First))
      Indices.push_back(I.Code == spv::OpCompositeExtract ||
                                I.Code == spv::OpCompositeInsert
                            ? Ctx.getInt(static_cast<int32_t>(Index))
                            : getValue(Index));
    return findPath(getType(TypeOf.lookup(Whole)), Indices);
  };
  switch (I.Code) {
  case spv::OpUndef:
    return Ctx.getZero(Ty.IR);
  case spv::OpLoad: {
    Pointer From = getPointer(I[0]);
    return From.Root && From.Root->Kind == Variable::Missing
               ? loadMissing(*From.Root, Ty.IR)
               : load(From);
  }
  case spv::OpCopyObject:
  case spv::OpCopyLogical:
    return reshape(getValue(I[0]), Ty.IR);
  case spv::OpCompositeConstruct:
    return construct(Ty, getValues(I.Operands));
  case spv::OpCompositeExtract:
  case spv::OpVectorExtractDynamic:
    return getPart(getValue(I[0]), FindPath(I[0], 1));
  case spv::OpCompositeInsert:
  case spv::OpVectorInsertDynamic: {
    bool IsPartFirst = I.Code == spv::OpCompositeInsert;
    Value *Whole = getValue(I[IsPartFirst]);
    forEachStore(FindPath(I[IsPartFirst], 2), getValue(I[!IsPartFirst]), Whole,
                 [&](ArrayRef<Value *> Steps, Value *Part) {
                   Whole = B.setElement(Whole, Steps, Part);
                 });
    return Whole;
  }
  case spv::OpVectorShuffle: {
    Value *First = getValue(I[0]), *Second = getValue(I[1]);
    unsigned Count = First->getType()->getNumElements();
    Values Lanes;
    for (uint32_t Lane : I.from(2))
      Lanes.push_back(Lane == ~0U    ? Ctx.getZero(Ty.getPart().IR)
                      : Lane < Count ? getElement(First, Lane)
                                     : getElement(Second, Lane - Count));
    return construct(Ty, Lanes);
  }
  default:
    return nullptr;
  }
}

/// \p V as a type that differs from its own only in the names of structs.
Value *Reader::reshape(Value *V, const Type *Ty) {
  if (V->getType() == Ty || !Ty->isAggregate())
    return V;
  Values Parts;
  for (unsigned I = 0; I != Ty->getNumElements(); ++I)
    Parts.push_back(reshape(getElement(V, I), Ty->getElement(I)));
  return make(Opcode::Construct, Parts, Ty);
}
