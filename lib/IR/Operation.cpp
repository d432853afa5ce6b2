#include "slx/IR/Operation.h"

using namespace slx;

void Use::set(Value *NewValue) {
  if (Previous) {
    *Previous = Next;
    if (Next)
      Next->Previous = Previous;
  }
  Used = NewValue;
  Next = nullptr;
  Previous = nullptr;
  if (!NewValue || isa<Constant>(NewValue))
    return;
  Next = NewValue->FirstUse;
  if (Next)
    Next->Previous = &Next;
  Previous = &NewValue->FirstUse;
  NewValue->FirstUse = this;
}

Region *Value::getRegion() const {
  if (Operation *Op = getDefiningOp())
    return Op->getParent();
  return static_cast<Region *>(Owner);
}

void Value::replaceAllUsesWith(Value *Replacement) {
  assert(Replacement != this && Replacement->getType() == Ty);
  if (Replacement->Name.empty())
    Replacement->setName(Name);
  while (FirstUse)
    FirstUse->set(Replacement);
}

Operation *Operation::create(Context &Ctx, Opcode Code, SourceRange Loc,
                             ArrayRef<Value *> Operands,
                             ArrayRef<const Type *> ResultTypes,
                             Constant *Attributes, ArrayRef<Region *> Regions) {
  auto *Op = new (Ctx.allocate<Operation>()) Operation(Code, Loc);
  Op->Attributes = Attributes;

  Op->NumOperands = Operands.size();
  Op->Uses = Ctx.allocate<Use>(Operands.size());
  for (auto [Index, Operand] : llvm::enumerate(Operands))
    (new (Op->Uses + Index) Use(Op))->set(Operand);

  Op->NumResults = ResultTypes.size();
  Op->Results = Ctx.allocate<Value>(ResultTypes.size());
  for (auto [Index, Ty] : llvm::enumerate(ResultTypes))
    new (Op->Results + Index) Value(Value::ResultKind, Ty, Op, Index);

  Op->NumRegions = Regions.size();
  Op->Regions = Ctx.copy(Regions).data();
  for (Region *Nested : Regions)
    Nested->Parent = Op;
  return Op;
}

SmallVector<Value *, 4> Operation::getOperands() const {
  SmallVector<Value *, 4> Operands;
  Operands.resize_for_overwrite(NumOperands);
  for (unsigned Index = 0; Index != NumOperands; ++Index)
    Operands[Index] = getOperand(Index);
  return Operands;
}

SmallVector<const Type *, 2> Operation::getResultTypes() const {
  SmallVector<const Type *, 2> Types;
  for (const Value &Result : getResults())
    Types.push_back(Result.getType());
  return Types;
}

SmallVector<Value *, 4> Operation::getResultValues() const {
  return llvm::to_vector<4>(llvm::make_pointer_range(getResults()));
}

bool Operation::isUnused() const {
  return llvm::all_of(getResults(), [](Value &V) { return V.isUnused(); });
}

StringRef Operation::getText(StringRef Key) const {
  const Constant *Item = get(Key);
  return Item ? Item->getText() : StringRef();
}

SmallVector<StringRef, 8> Operation::getTexts(StringRef Key) const {
  SmallVector<StringRef, 8> Texts;
  if (const Constant *List = get(Key))
    for (const Constant *Item : List->getItems())
      Texts.push_back(Item->getText());
  return Texts;
}

bool Operation::isPinned() const {
  return Attributes && llvm::any_of(Attributes->getEntries(), [](Entry E) {
           return E.Key == attr::Xml || E.Key == attr::Ports ||
                  E.Key == attr::Verbatim || E.Key == attr::Opaque;
         });
}

void Operation::moveBefore(Operation &Next) {
  Parent->Operations.remove(*this);
  Next.Parent->insert(Next.getIterator(), this);
}

void Operation::dropUses() {
  for (Use &U : MutableArrayRef(Uses, NumOperands))
    U.set(nullptr);
  for (Region *Nested : getRegions())
    for (Operation &Op : *Nested)
      Op.dropUses();
}

void Operation::erase() {
  assert(isUnused() && "erasing an operation that is still used");
  dropUses();
  Parent->Operations.remove(*this);
  Parent = nullptr;
}

void Operation::replaceWith(ArrayRef<Value *> Values) {
  for (auto [Result, Replacement] : llvm::zip_equal(getResults(), Values))
    Result.replaceAllUsesWith(Replacement);
  erase();
}

Operation &Operation::reshape(Context &Ctx, ArrayRef<Value *> Operands,
                              ArrayRef<const Type *> ResultTypes,
                              function_ref<void(Operation &)> Replace) {
  Operation *Heir =
      create(Ctx, Code, Loc, Operands, ResultTypes, Attributes, getRegions());
  NumRegions = 0;
  Parent->insert(getIterator(), Heir);
  if (Replace)
    Replace(*Heir);
  erase();
  return *Heir;
}

bool Region::contains(const Region *Other) const {
  while (Other && Other != this)
    Other = Other->Parent ? Other->Parent->getParent() : nullptr;
  return Other;
}

Value *Region::addArgument(Context &Ctx, const Type *Ty, StringRef Name) {
  auto *Argument = new (Ctx.allocate<Value>())
      Value(Value::ArgumentKind, Ty, this, Arguments.size());
  Argument->setName(Name);
  Arguments.push_back(Argument);
  return Argument;
}

void Region::removeArguments(function_ref<bool(Value *)> IsRemoved) {
  llvm::erase_if(Arguments, IsRemoved);
  for (auto [Index, Argument] : llvm::enumerate(Arguments))
    Argument->Index = Index;
}

void Region::insert(iterator Position, Operation *Op) {
  Operations.insert(Position, *Op);
  Op->Parent = this;
}

void Region::hoistBefore(Operation &Next) {
  while (&Operations.front() != &getYield())
    Operations.front().moveBefore(Next);
}

void Region::walk(function_ref<void(Operation &)> Visit) {
  for (Operation &Op : llvm::make_early_inc_range(Operations)) {
    Op.prefetchNeighbors();
    for (Region *Nested : Op.getRegions())
      Nested->walk(Visit);
    Visit(Op);
  }
}

bool Region::rewrite(function_ref<bool(Operation &)> Visit) {
  // The sentinel comes before the first operation too.
  for (iterator Done = end(); std::next(Done) != end();) {
    Operation &Op = *std::next(Done);
    Op.prefetchNeighbors();
    if (!Visit(Op))
      return false;
    if (!Op.getParent())
      continue;
    for (Region *Nested : Op.getRegions())
      if (!Nested->rewrite(Visit))
        return false;
    Done = Op.getIterator();
  }
  return true;
}

uint64_t Region::countOperations() {
  uint64_t Count = 0;
  walk([&](Operation &) { ++Count; });
  return Count;
}

Operation *Module::getEntry() const {
  for (Operation &Function : *Body)
    if (Function.get(attr::Entry))
      return &Function;
  return nullptr;
}

DenseMap<StringRef, Operation *> Module::getFunctions() const {
  DenseMap<StringRef, Operation *> Functions;
  for (Operation &Function : *Body)
    Functions.try_emplace(Function.getName(), &Function);
  return Functions;
}

bool slx::isWholeNumber(const Value *V) {
  if (Operation *Convert = match(V, Opcode::Convert)) {
    const Type *From = Convert->getOperand(0)->getType();
    return From->isInt() || From->isBool();
  }
  return match(V, Opcode::Floor) || match(V, Opcode::Ceil) ||
         match(V, Opcode::Round);
}

bool slx::isOutput(const Value *V) {
  for (Use *U = V->getFirstUse(); U; U = U->getNext())
    if (U->getUser()->is(Opcode::Output))
      return true;
  return false;
}

bool slx::isConsumed(const Value *V) {
  for (Use *U = V->getFirstUse(); U; U = U->getNext()) {
    Operation &User = *U->getUser();
    if (User.is(Opcode::NodeSet)
            ? User.getOperand(1) == V
            : !User.is(Opcode::NodeGet) && !User.is(Opcode::Output))
      return true;
  }
  return false;
}

unsigned slx::eraseIfDead(Operation *Op) {
  unsigned Erased = 0;
  SmallVector<Operation *, 8> Worklist{Op};
  while (!Worklist.empty()) {
    Op = Worklist.pop_back_val();
    if (!Op || !Op->getParent() || !Op->hasTrait(Pure) || !Op->isUnused())
      continue;
    for (Value *Operand : Op->getOperands())
      Worklist.push_back(Operand->getDefiningOp());
    Op->erase();
    ++Erased;
  }
  return Erased;
}
