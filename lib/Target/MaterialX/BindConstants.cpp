// Gives values to what a node graph cannot leave open: the number of lights,
// and those `literals` of a shader that bound a loop, index an input or are
// text that is compared. The other literals stay live ports.

#include "slx/IR/Builder.h"
#include "slx/IR/Dictionary.h"
#include "slx/Target/MaterialX/Passes.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;

/// Appends the operands that \p Op needs at compile time.
static void addNeeds(Operation &Op, SmallVectorImpl<Value *> &Needed) {
  if (Op.is(Opcode::While))
    Needed.push_back(Op.getRegion(0).getYield().getOperand(0));
  bool IsBitwise = Op.getOpcode() >= Opcode::BitAnd &&
                   Op.getOpcode() <= Opcode::ShiftRight &&
                   !isa<Constant>(Op.getOperand(0)) &&
                   !isa<Constant>(Op.getOperand(1));
  bool ChoosesText =
      (Op.is(Opcode::If) || Op.is(Opcode::Select) || Op.is(Opcode::Choose)) &&
      llvm::any_of(Op.getResults(), [](Value &V) {
        return V.getType()->isText() && !V.isUnused();
      });
  for (auto [Index, Operand] : llvm::enumerate(Op.getOperands()))
    if (IsBitwise || Op.is(Opcode::Input) ||
        (Op.is(Opcode::Loop) && Index < 3) || (ChoosesText && Index == 0) ||
        (Operand->getType() == Type::getString() &&
         (Op.isCore() || Op.is(Opcode::Transform))))
      Needed.push_back(Operand);
}

/// Appends the values that \p V is computed from.
static void addSources(Value *V, SmallVectorImpl<Value *> &Needed) {
  Operation &Op =
      V->getDefiningOp() ? *V->getDefiningOp() : *V->getRegion()->getParent();
  if (!Op.is(Opcode::While) && !Op.is(Opcode::Loop))
    llvm::append_range(Needed, Op.getOperands());
  bool IsCounted = Op.is(Opcode::Loop);
  unsigned Index = V->getIndex();
  // The first argument of a `loop` is its variable.
  if (Op.is(Opcode::Func) || (IsCounted && !V->getDefiningOp() && Index-- == 0))
    return;
  if (IsCounted || Op.is(Opcode::While))
    Needed.push_back(Op.getOperand(Index + (IsCounted ? 3 : 0)));
  for (Region *Nested : Op.getRegions().drop_front(Op.is(Opcode::While)))
    Needed.push_back(Nested->getYield().getOperand(Index));
}

/// The values in \p Body that must be known, and all that they come from.
static llvm::DenseSet<Value *> findNeeded(Region &Body) {
  SmallVector<Value *> Worklist;
  Body.walk([&](Operation &Op) { addNeeds(Op, Worklist); });
  llvm::DenseSet<Value *> Needed;
  while (!Worklist.empty())
    if (Value *V = Worklist.pop_back_val();
        !isa<Constant>(V) && Needed.insert(V).second)
      addSources(V, Worklist);
  return Needed;
}

/// Makes \p Input a constant, and says so on its port.
static void fix(Operation &Shader, Value *Input, StringRef Name,
                ArrayRef<Operation *> Calls, Context &Ctx) {
  Constant *Defaults = Shader.get(attr::Defaults);
  Constant *Fixed = lookupItem(Defaults, Name);
  if (!Fixed || Fixed->isNull() || Fixed->getType() != Input->getType())
    Fixed = Ctx.getZero(Input->getType());
  SmallVector<Value *> Given;
  for (Operation *Call : Calls)
    Given.push_back(Call->getOperand(Input->getIndex()));
  if (!llvm::all_equal(Given) || !llvm::all_of(Given, llvm::IsaPred<Constant>))
    return;
  if (!Given.empty() && !isNull(Given[0]))
    Fixed = cast<Constant>(Given[0]);
  else
    Ctx.Diags.warning(Shader.getLoc(),
                      "MaterialX needs '" + Name +
                          "' at compile time, so it is fixed to its default; "
                          "--entry and --set give it another value");
  Input->replaceAllUsesWith(Fixed);
  Shader.set(Ctx, attr::Defaults, Ctx.withEntry(Defaults, Name, Fixed));

  Constant *Ports = Shader.get(attr::Ports);
  Constant *Port = lookupItem(Ports, Name);
  Constant *Doc = lookupItem(Port, "doc");
  Doc = Ctx.getText((Doc ? Doc->getText().str() + " " : "") +
                    "(Fixed at compile time: changing it has no effect.)");
  Shader.set(Ctx, attr::Ports,
             Ctx.withEntry(Ports, Name, Ctx.withEntry(Port, "doc", Doc)));
}

void slx::bindConstants(PassContext &P) {
  DenseMap<StringRef, SmallVector<Operation *, 1>> Calls;
  P.M.getBody().walk([&](Operation &Op) {
    if (Op.is(Opcode::Call))
      Calls[Op.getName()].push_back(&Op);
    else if (Op.is(Opcode::Input) && Op.getName() == "lights.count")
      Op.replaceWith(P.Ctx.getInt(1));
  });
  for (Operation &Shader : P.M.getBody()) {
    SmallVector<StringRef, 8> Literals = Shader.getTexts(attr::Literals);
    if (Literals.empty())
      continue;
    llvm::DenseSet<Value *> Needed = findNeeded(Shader.getRegion());
    for (auto [Input, Name] : llvm::zip(Shader.getRegion().getArguments(),
                                        Shader.getTexts(attr::Inputs)))
      if (Needed.contains(Input) && llvm::is_contained(Literals, Name)) {
        fix(Shader, Input, Name, Calls[Shader.getName()], P.Ctx);
        P.count("inputs fixed", 1);
      }
  }
}
