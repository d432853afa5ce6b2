#include "Function.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::shader;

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

bool Sweeper::isDead(Operation &Op) const {
  if (!Op.isUnused())
    return false;
  if (Op.is(Opcode::Store))
    return !Reads.lookup(Op.getOperand(0)) &&
           !Parameters.contains(Op.getOperand(0));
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
