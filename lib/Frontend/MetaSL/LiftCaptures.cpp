// Lambda lifting. A variable belongs to one function of the IR, so a member or
// a state variable that a routine uses is passed in, and out if it changes.
// State that nothing changes is read from the renderer wherever it is used.

#include "Routine.h"
#include "State.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::metasl;

/// The first value of the part of the state variable \p Var at \p Path.
static Value *readPart(ValueBuilder &B, const Variable &Var,
                       ArrayRef<Value *> Path) {
  const StateVariable &State = *Var.Provided;
  if (State.IsIndexed && Path.empty()) {
    SmallVector<Value *> Sets;
    for (int32_t Set = 0; Set != TextureSets; ++Set)
      Sets.push_back(readState(B, State, B.getContext().getInt(Set)));
    return B.join(Var.Ty, Sets);
  }
  return B.follow(readState(B, State, State.IsIndexed ? Path[0] : nullptr),
                  Path.drop_front(State.IsIndexed));
}

/// Moves a test that stores, which the IR forbids, to the start of the body.
static void sinkTest(Context &Ctx, Operation &Loop) {
  Region &Test = Loop.getRegion(0);
  bool Stores = false;
  Test.walk([&](Operation &Op) {
    Stores |=
        Op.is(Opcode::Store) && !Test.contains(Op.getOperand(0)->getRegion());
  });
  if (!Stores)
    return;
  Operation &First = *Loop.getRegion(1).begin();
  Test.hoistBefore(First);
  Region *Arms[] = {Ctx.createRegion(), Ctx.createRegion()};
  Builder(Ctx, *Arms[0]).at(Loop.getLoc()).create(Opcode::Break, {}, {});
  for (Region *Arm : Arms)
    Builder(Ctx, *Arm).at(Loop.getLoc()).yield({});
  Builder B(Ctx, First);
  B.at(Loop.getLoc());
  B.create(Opcode::If, B.make(Opcode::Not, Test.getYield().getOperand(0)), {},
           nullptr, Arms);
  Test.getYield().setOperand(0, Ctx.getBool(true));
}

namespace {
class Lifter {
public:
  Lifter(Context &Ctx, const TypeTable &Types)
      : Ctx(Ctx), B(Ctx, *Ctx.createRegion(), Types) {}
  bool run(ArrayRef<Routine *> Routines);

private:
  void replaceLoads(Operation &Storage,
                    function_ref<Value *(ArrayRef<Value *>)> Read);
  void readUnchangedState(Routine &R);
  void dropIdleVariables(Routine &R);
  void extendCall(Routine &Caller, Operation &Call);
  void extendSignature(Routine &R);
  void extendExit(Routine &R, Operation &Exit);

  Context &Ctx;
  ValueBuilder B;
  DenseMap<StringRef, Routine *> BySymbol;
  llvm::DenseSet<const Variable *> Changed;
  uint64_t Added = 0;
};
} // namespace

/// Erases a `var` that is only loaded. \p Read builds the value at a path.
void Lifter::replaceLoads(Operation &Storage,
                          function_ref<Value *(ArrayRef<Value *>)> Read) {
  while (Use *First = Storage.getResult()->getFirstUse()) {
    Operation &Load = *First->getUser();
    B.insertBefore(Load);
    Load.replaceWith(Read(ArrayRef<Value *>(Load.getOperands()).drop_front()));
  }
  Storage.erase();
}

void Lifter::readUnchangedState(Routine &R) {
  R.Captures.remove_if([&](const auto &Capture) {
    const Variable &Var = *Capture.first;
    if (!Var.Provided || Changed.contains(&Var))
      return false;
    replaceLoads(
        *R.Storage[&Var]->getDefiningOp(),
        [&](ArrayRef<Value *> Path) { return readPart(B, Var, Path); });
    return true;
  });
}

void Lifter::extendCall(Routine &Caller, Operation &Call) {
  const Routine &Callee = *BySymbol.lookup(Call.getName());
  if (Callee.Captures.empty())
    return;
  Added += Callee.Captures.size();
  B.insertBefore(Call);
  SmallVector<Value *, 4> Operands = Call.getOperands();
  SmallVector<const Type *, 2> Results = Call.getResultTypes();
  SmallVector<Value *> Targets;
  for (auto [Var, Writes] : Callee.Captures) {
    Value *Storage = Caller.getStorage(B, *Var, Writes);
    Operands.push_back(B.load(Storage));
    if (Writes)
      Results.push_back(Targets.emplace_back(Storage)->getType());
  }
  SmallVector<Value *, 4> Given =
      B.create(Opcode::Call, Operands, Results, Call.getAttributes())
          ->getResultValues();
  for (auto [Storage, Result] :
       llvm::zip_equal(Targets, ArrayRef(Given).take_back(Targets.size())))
    B.store(Storage, Result);
  Call.replaceWith(ArrayRef(Given).drop_back(Targets.size()));
}

void Lifter::extendSignature(Routine &R) {
  for (auto &[Var, Writes] : R.Captures) {
    Operation &Storage = *R.Storage[Var]->getDefiningOp();
    // A node's changes to the state end with it, like those of a shader.
    Writes &= R.Is == Routine::Code;
    if (R.Is == Routine::Shader) {
      B.insertBefore(Storage);
      Storage.setOperand(0, readPart(B, *Var, {}));
      continue;
    }
    StringRef Name = R.Inputs.emplace_back(Var->Declared.Text);
    Storage.setOperand(0, R.Body->addArgument(Ctx, Storage.getType(), Name));
    if (Writes)
      R.Outputs.push_back(Name);
  }
}

void Lifter::extendExit(Routine &R, Operation &Exit) {
  if (Exit.getNumOperands() == R.Outputs.size())
    return;
  Added += R.Captures.size();
  B.insertBefore(Exit);
  SmallVector<Value *, 4> Operands = Exit.getOperands();
  for (auto [Var, Writes] : R.Captures)
    if (Writes)
      Operands.push_back(B.load(R.Storage[Var]));
  B.create(Exit.getOpcode(), Operands, {});
  Exit.erase();
}

/// Removes the variables that nothing uses, and those that only hold a
/// parameter.
void Lifter::dropIdleVariables(Routine &R) {
  SmallVector<Operation *> Idle;
  for (Operation &Op : *R.Body) {
    if (!Op.is(Opcode::Var))
      continue;
    Value *Initial = Op.getOperand(0);
    bool IsIdle = Op.isUnused() || Initial->getKind() == Value::ArgumentKind;
    for (Use *U = Op.getResult()->getFirstUse(); U && IsIdle; U = U->getNext())
      IsIdle = U->getUser()->is(Opcode::Load);
    if (IsIdle)
      Idle.push_back(&Op);
  }
  for (Operation *Storage : Idle)
    replaceLoads(*Storage, [&](ArrayRef<Value *> Path) {
      return B.follow(Storage->getOperand(0), Path);
    });
}

bool Lifter::run(ArrayRef<Routine *> Routines) {
  for (Routine *R : Routines) {
    BySymbol[R->Symbol] = R;
    for (auto [Var, Writes] : R->Captures)
      if (Writes)
        Changed.insert(Var);
  }
  for (Routine *R : Routines) {
    auto Fits = [&] { return Added <= Ctx.Bounds.Operations.Max; };
    readUnchangedState(*R);
    SmallVector<Operation *> Exits{&R->Body->getYield()};
    R->Body->walk([&](Operation &Op) {
      if (Op.is(Opcode::Return))
        Exits.push_back(&Op);
      else if (Op.is(Opcode::While))
        sinkTest(Ctx, Op);
      else if (Op.is(Opcode::Call) && Fits())
        extendCall(*R, Op);
    });
    extendSignature(*R);
    for (Operation *Exit : Exits)
      if (Fits())
        extendExit(*R, *Exit);
    dropIdleVariables(*R);
    if (!Ctx.Bounds.Operations.check(Added, Ctx.Diags, R->Declared.Loc))
      return false;
  }
  return true;
}

bool metasl::liftCaptures(Context &Ctx, const TypeTable &Types,
                          ArrayRef<Routine *> Routines) {
  return Lifter(Ctx, Types).run(Routines);
}
