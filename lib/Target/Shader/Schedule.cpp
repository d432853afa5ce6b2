// A walk forwards proposes what to nest, and bounds the size of expressions. A
// walk backwards then knows where each user is computed, and withdraws the
// proposals that would change a value or repeat work.

#include "Schedule.h"
#include "Interface.h"
#include "Prepare/Function.h"

using namespace slx;
using namespace slx::shader;

/// About two lines of text. It bounds the depth of an expression, too.
static constexpr unsigned MaxWeight = 32;

Schedule::Schedule(Region &Body, const Dialect &Language) : Language(Language) {
  propose(Body);
  decide(Body);
}

Operation *Schedule::matchNested(const Value *V, Opcode Code) const {
  Operation *Op = V->getDefiningOp();
  return Op && Op->is(Code) && isNested(*Op) ? Op : nullptr;
}

bool Schedule::encloses(const Operation &Outer, const Operation &Inner) const {
  return getPosition(Outer) < getPosition(Inner) &&
         getPosition(Inner) < Slots.at(&Outer).End;
}

/// Whether \p Op only names a value or a part of one, so that it costs nothing
/// to say again.
static bool isReference(const Operation &Op) {
  if (Op.is(Opcode::Convert))
    return Op.getType()->isVectorLike() &&
           Op.getType()->getLanes() == Op.getOperand(0)->getType()->getLanes();
  return Op.is(Opcode::Load) || Op.is(Opcode::Extract) ||
         (Op.is(Opcode::Input) && isPlainInput(Op));
}

static bool isReturn(const Operation &Op) {
  return Op.is(Opcode::Return) ||
         (Op.is(Opcode::Yield) && !Op.getParent()->getParent());
}

/// The only user of the result of \p Op, if it comes next. Otherwise null.
static const Operation *getNextUser(const Operation &Op) {
  const Operation *Next = &*std::next(Op.getIterator());
  const Value *V = Op.getResult();
  return V->hasOneUse() && V->getFirstUse()->getUser() == Next ? Next : nullptr;
}

/// Whether the next statement computes nothing but \p Op, or its negation.
static bool isWholeStatement(const Operation &Op) {
  const Operation *User = getNextUser(Op);
  if (User && User->is(Opcode::Not))
    User = getNextUser(*User);
  return User &&
         (User->is(Opcode::Var) || User->is(Opcode::If) || isReturn(*User) ||
          (User->is(Opcode::Store) && User->getNumOperands() == 2));
}

/// Whether \p User gives \p V a name in the text, so that it needs no other.
static bool isNamedBy(const Value *V, const Operation &User) {
  if (User.is(Opcode::Var) ||
      (isReturn(User) && getNextUser(*V->getDefiningOp())))
    return true;
  if (!User.is(Opcode::Store) || User.getNumOperands() != 2 || User.get(Lanes))
    return false;
  return User.getOperand(0)->getName() == V->getName();
}

bool Schedule::isCandidate(Operation &Op) const {
  if (Op.getResults().size() != 1 || Op.is(Opcode::Var) || Op.isUnused())
    return false;
  const Value *V = Op.getResult();
  const Operation *User =
      V->hasOneUse() ? V->getFirstUse()->getUser() : nullptr;
  if (!V->getName().empty() && !(User && isNamedBy(V, *User)) &&
      !(Op.is(Opcode::Input) && V->getName() == Op.getName()))
    return false;
  // A call that writes variables keeps its place.
  if (!isExpression(Op))
    return isWholeStatement(Op);
  if (Op.is(Opcode::Construct) && V->getType()->isAggregate() &&
      !Language.HasConstructors)
    return User && (User->is(Opcode::Construct) ||
                    (User->is(Opcode::Var) && !User->get(IsParameter)));
  return User || isReference(Op);
}

void Schedule::weigh(Operation &Op) {
  SmallVector<Slot *, 4> Parts;
  unsigned Weight = 1;
  for (Value *Operand : Op.getOperands())
    if (Operation *Source = Operand->getDefiningOp())
      if (Slot &Part = Slots[Source]; Part.IsNested) {
        Parts.push_back(&Part);
        Weight += Part.Weight;
      }
  if (Weight > MaxWeight && isExpression(Op))
    for (Slot *Part : Parts)
      if (Part->Weight > MaxWeight / 3) {
        Part->IsNested = false;
        Weight -= Part->Weight;
      }
  Slots[&Op].Weight = Weight;
}

void Schedule::propose(Region &Body) {
  for (Operation &Op : Body) {
    unsigned Position = NextPosition++;
    Slots[&Op] = {.Position = Position, .IsNested = isCandidate(Op)};
    weigh(Op);
    for (unsigned Index = 0; Index != Op.getNumOperands(); ++Index)
      if (writesOperand(Op, Index))
        Writes[Op.getOperand(Index)].push_back(Position);
    for (Region *Nested : Op.getRegions())
      propose(*Nested);
    Slots[&Op].End = NextPosition++;
  }
}

bool Schedule::isWrittenBetween(const Value *Variable, unsigned From,
                                unsigned To) const {
  auto Found = Writes.find(Variable);
  if (Found == Writes.end())
    return false;
  const auto *Next = llvm::upper_bound(Found->second, From);
  return Next != Found->second.end() && *Next < To;
}

/// Whether \p User may not compute its operand \p V.
static bool maySkip(const Operation &User, const Value *V) {
  return (User.is(Opcode::Select) || User.is(Opcode::And) ||
          User.is(Opcode::Or)) &&
         User.getOperand(0) != V;
}

/// The last position at which \p V may be read. Its users must be decided.
unsigned Schedule::findLastRead(const Value *V) const {
  unsigned Last = 0;
  for (Use *U = V->getFirstUse(); U; U = U->getNext()) {
    Last = std::max(Last, Slots.at(U->getUser()).Latest);
    // A later turn of a loop comes after all of its stores.
    for (Region *Inner = U->getUser()->getParent(); Inner != V->getRegion();
         Inner = Inner->getParent()->getParent())
      if (Inner->getParent()->is(Opcode::While))
        Last = std::max(Last, Slots.at(Inner->getParent()).End);
  }
  return Last;
}

/// Fills \p Own as if \p Op were nested, and returns whether it can be.
bool Schedule::canNest(Operation &Op, Slot &Own) {
  const Value *V = Op.getResult();
  Own.Latest = findLastRead(V);
  Own.IsRepeated = !V->hasOneUse();
  for (Use *U = V->getFirstUse(); U; U = U->getNext()) {
    const Operation &User = *U->getUser();
    const Slot &Outer = Slots.at(&User);
    Own.IsRepeated |= Outer.IsRepeated || User.getParent() != Op.getParent();
    Own.IsSkippable |= Outer.IsSkippable || maySkip(User, V);
  }
  if (Own.IsRepeated && !isReference(Op))
    return false;
  if (Op.is(Opcode::Load))
    return !isWrittenBetween(Op.getOperand(0), Own.Position, Own.Latest);
  // Derivatives are undefined unless the neighbouring pixels compute them too.
  return !Own.IsSkippable ||
         !(Op.is(Opcode::Sample) || Op.is(Opcode::Derivative) ||
           Op.is(Opcode::Call));
}

void Schedule::decide(Region &Body) {
  for (Operation &Op : llvm::reverse(Body)) {
    for (Region *Nested : Op.getRegions())
      decide(*Nested);
    Slot &Own = Slots[&Op];
    if (Own.IsNested && isExpression(Op)) {
      if (canNest(Op, Own))
        continue;
      Own.IsNested = false;
    }
    Own.Latest = Own.Position;
    Own.IsRepeated = Own.IsSkippable = false;
  }
  findPredecessors(Body);
}

/// Values of one name were one variable, before a pass forwarded its stores.
void Schedule::findPredecessors(Region &Body) {
  DenseMap<StringRef, const Value *> Latest;
  for (const Value *Argument : Body.getArguments())
    if (!Argument->hasOneUse() ||
        !Argument->getFirstUse()->getUser()->get(IsParameter))
      Latest[Argument->getName()] = Argument;
  for (Operation &Op : Body) {
    if (Op.getResults().size() != 1 || Op.is(Opcode::Var) || isNested(Op) ||
        Op.getResult()->getName().empty() || !Op.getType()->getLanes() ||
        Op.isUnused())
      continue;
    const Value *V = Op.getResult();
    const Value *Old = std::exchange(Latest[V->getName()], V);
    if (Old && Old->getType() == V->getType() &&
        findLastRead(Old) <= getPosition(Op))
      Predecessors[V] = Old;
  }
}
