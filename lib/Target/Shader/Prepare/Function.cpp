#include "Function.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::shader;

/// Makes `return x;` of `result = x; return result;`.
static void returnDirectly(Operation &Exit) {
  Operation *Load = match(Exit.getOperand(0), Opcode::Load);
  if (!Load || Load->getNumOperands() != 1 || !Load->getResult()->hasOneUse() ||
      Load->getParent() != Exit.getParent() ||
      Load == &*Exit.getParent()->begin())
    return;
  Value *Variable = Load->getOperand(0);
  Operation &Before = *std::prev(Load->getIterator());
  if (Variable->getDefiningOp()->get(IsParameter))
    return;
  if (Before.is(Opcode::Store) && Before.getOperand(0) == Variable &&
      Before.getNumOperands() == 2 && !Before.get(Lanes) &&
      &*std::next(Load->getIterator()) == &Exit) {
    Exit.setOperand(0, Before.getOperand(1));
    Before.erase();
  } else if (&Before == Variable->getDefiningOp()) {
    Exit.setOperand(0, Before.getOperand(0));
  }
}

void shader::prepare(Context &Ctx, Function &F, const FunctionTable &Callees) {
  Region &Body = *F.Body;
  // The later steps count uses, and look for neighbours.
  eraseDeadCode(Body);
  expandOperations(Ctx, Body);
  demoteValues(Ctx, Body);
  // The arguments that this forwards may be swizzled.
  tidyVariables(Ctx, Body);
  restoreSwizzles(Ctx, Body);
  eraseDeadCode(Body);
  // No other step knows that a call can write, or that a caller can read.
  passParameters(Ctx, Body, Callees);
  assignParameters(Ctx, F);
  eraseDeadCode(Body, F.Parameters);
  if (!F.Returned)
    return;
  for (Operation *Exit : findExits(Body))
    returnDirectly(*Exit);
  eraseDeadCode(Body, F.Parameters);
}

SmallVector<Operation *> shader::findAll(Region &Body, Opcode Code) {
  SmallVector<Operation *> Found;
  Body.walk([&](Operation &Op) {
    if (Op.is(Code))
      Found.push_back(&Op);
  });
  return Found;
}

SmallVector<Operation *> shader::findExits(Region &Body) {
  SmallVector<Operation *> Exits = findAll(Body, Opcode::Return);
  Exits.push_back(&Body.getYield());
  return Exits;
}

bool shader::isExpression(const Operation &Op) {
  return Op.hasTrait(Pure) || Op.is(Opcode::Load) ||
         (Op.is(Opcode::Call) && llvm::none_of(Op.getOperands(), isVariable));
}

bool shader::isWritten(const Value *Variable) {
  for (Use *U = Variable->getFirstUse(); U; U = U->getNext())
    if (!U->getUser()->is(Opcode::Load))
      return true;
  return false;
}

void shader::replaceOperands(Context &Ctx, Operation &Exit,
                             ArrayRef<Value *> Operands) {
  Exit.reshape(Ctx, Operands, {});
}

namespace {
/// Walks backwards, so that one sweep erases a whole chain.
class Sweeper {
public:
  Sweeper(Region &Body, ArrayRef<Parameter> Kept);
  void sweep(Region &Body);

private:
  bool isDead(Operation &Op) const;
  void countReads(Operation &Op, int Change);

  llvm::DenseSet<const Value *> Parameters;
  DenseMap<const Value *, int> Reads;
};
} // namespace

Sweeper::Sweeper(Region &Body, ArrayRef<Parameter> Kept) {
  for (const Parameter &P : Kept)
    Parameters.insert(P.Holder);
  Body.walk([&](Operation &Op) { countReads(Op, 1); });
}

void Sweeper::countReads(Operation &Op, int Change) {
  if (Op.is(Opcode::Load) || Op.is(Opcode::Call))
    for (Value *Operand : Op.getOperands())
      if (isVariable(Operand))
        Reads[Operand] += Change;
}

/// Whether \p Store only puts back what was loaded just before it.
static bool isSelfAssignment(Operation &Store) {
  Operation *Load = match(Store.getOperand(1), Opcode::Load);
  return Load && Load->getNumOperands() == 1 && Store.getNumOperands() == 2 &&
         !Store.get(Lanes) && Load->getOperand(0) == Store.getOperand(0) &&
         &*std::next(Load->getIterator()) == &Store;
}

bool Sweeper::isDead(Operation &Op) const {
  if (!Op.isUnused())
    return false;
  if (Op.is(Opcode::Store))
    return isSelfAssignment(Op) || (!Reads.lookup(Op.getOperand(0)) &&
                                    !Parameters.contains(Op.getOperand(0)));
  if (Op.is(Opcode::Var))
    return !Parameters.contains(Op.getResult());
  if (Op.is(Opcode::If) || Op.is(Opcode::Switch) || Op.is(Opcode::Cases))
    return llvm::all_of(Op.getRegions(), [](Region *Arm) {
      return Arm->begin()->is(Opcode::Yield);
    });
  return isExpression(Op);
}

void Sweeper::sweep(Region &Body) {
  for (Operation &Op : llvm::make_early_inc_range(llvm::reverse(Body))) {
    for (Region *Nested : llvm::reverse(Op.getRegions()))
      sweep(*Nested);
    if (!isDead(Op))
      continue;
    countReads(Op, -1);
    Op.erase();
  }
}

void shader::eraseDeadCode(Region &Body, ArrayRef<Parameter> Kept) {
  Sweeper(Body, Kept).sweep(Body);
}
