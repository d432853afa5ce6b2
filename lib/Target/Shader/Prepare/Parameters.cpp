// Turns results into `out` and `inout` parameters, in a function and its calls.

#include "Function.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::shader;

/// The variable that holds \p V just before \p At, if a short look back finds
/// one.
static Value *findHolder(Value *V, Operation &At) {
  Operation *Load = match(V, Opcode::Load);
  if (!Load || Load->getNumOperands() != 1 ||
      Load->getParent() != At.getParent())
    return nullptr;
  Value *Variable = Load->getOperand(0);
  unsigned Budget = 64 + 4 * At.getNumOperands();
  for (Operation &Op :
       llvm::make_range(std::next(Load->getIterator()), At.getIterator()))
    if (!Budget-- || !Op.getRegions().empty() ||
        (!Op.is(Opcode::Load) &&
         llvm::is_contained(Op.getOperands(), Variable)))
      return nullptr;
  return Variable;
}

/// The variable of the outermost block in which all \p Exits have this result.
static Value *findResultVariable(Region &Body, ArrayRef<Operation *> Exits,
                                 unsigned Result) {
  Value *Common = nullptr;
  for (Operation *Exit : Exits) {
    Value *Holder = findHolder(Exit->getOperand(Result), *Exit);
    if (!Holder || Holder->getRegion() != &Body || (Common && Holder != Common))
      return nullptr;
    Common = Holder;
  }
  return Common;
}

/// The argument whose only use is to be the initial value of \p Variable.
static Value *getCopiedArgument(const Function &F, Value *Variable) {
  Value *Initial = Variable->getDefiningOp()->getOperand(0);
  return !F.IsShader && Initial->getKind() == Value::ArgumentKind &&
                 Initial->hasOneUse() && Variable->getRegion() == F.Body
             ? Initial
             : nullptr;
}

/// Lists the arguments. One that is only copied to a variable is that variable.
static void addArguments(Function &F) {
  if (F.IsShader)
    return;
  for (Value *Argument : F.Body->getArguments()) {
    Operation *User =
        Argument->hasOneUse() ? Argument->getFirstUse()->getUser() : nullptr;
    bool IsCopied = User && User->is(Opcode::Var) &&
                    getCopiedArgument(F, User->getResult()) &&
                    (Argument->getName().empty() ||
                     Argument->getName() == User->getResult()->getName());
    F.Parameters.push_back(
        {IsCopied ? User->getResult() : Argument, Argument->getIndex(), {}});
  }
}

/// Makes \p Variable hold a result at each of \p Exits. It holds \p Held to
/// begin with, which may be null.
static void storeResult(Context &Ctx, Value *Variable, Value *Held,
                        ArrayRef<Operation *> Exits, unsigned Result) {
  // A value of the same name was this variable, in the source.
  const auto *Named = llvm::find_if(Exits, [&](const Operation *Exit) {
    const Value *V = Exit->getOperand(Result);
    return V->getDefiningOp() && V->getName() == Variable->getName();
  });
  if (Named != Exits.end()) {
    Value *V = (*Named)->getOperand(Result);
    Builder B(Ctx, *std::next(V->getDefiningOp()->getIterator()));
    Held = replaceByLoad(B, V, Variable);
    Builder(Ctx, *Held->getDefiningOp()).store(Variable, V);
  }
  for (Operation *Exit : Exits)
    if (Exit->getOperand(Result) != Held)
      Builder(Ctx, *Exit).store(Variable, Exit->getOperand(Result));
}

/// A variable for a result that none holds, which each of \p Exits sets.
static Value *addResultVariable(Context &Ctx, Function &F,
                                ArrayRef<Operation *> Exits, unsigned Result,
                                StringRef Name) {
  const Type *Ty = Exits.front()->getOperand(Result)->getType();
  Value *Variable =
      Builder(Ctx, *F.Body->begin()).variable(Ctx.getNull(Ty), Name);
  Variable->getDefiningOp()->set(Ctx, Unset, Ctx.getBool(true));
  storeResult(Ctx, Variable, nullptr, Exits, Result);
  return Variable;
}

/// Gives one variable to each argument and result that have the same name.
static void joinNamesakes(Context &Ctx, Function &F,
                          ArrayRef<Operation *> Exits,
                          ArrayRef<StringRef> Names) {
  DenseMap<StringRef, Value *> Arguments;
  for (Value *Argument : F.Body->getArguments())
    Arguments[Argument->getName()] = Argument;
  for (auto [Index, Name] : llvm::enumerate(Names)) {
    Value *Argument = Arguments.lookup(Name);
    if (!Argument ||
        Argument->getType() != Exits.front()->getOperand(Index)->getType())
      continue;
    if (Value *Holder = findResultVariable(*F.Body, Exits, Index);
        Holder && getCopiedArgument(F, Holder) == Argument)
      continue;
    Builder B(Ctx, *F.Body->begin());
    Value *Variable = B.variable(Ctx.getNull(Argument->getType()), Name);
    Value *Entered = replaceByLoad(B, Argument, Variable);
    Variable->getDefiningOp()->setOperand(0, Argument);
    storeResult(Ctx, Variable, Entered, Exits, Index);
    for (Operation *Exit : Exits)
      Exit->setOperand(Index, Builder(Ctx, *Exit).load(Variable));
  }
}

void shader::assignParameters(Context &Ctx, Function &F) {
  SmallVector<Operation *> Exits = findExits(*F.Body);
  SmallVector<StringRef, 8> Names;
  if (F.Source)
    Names = F.Source->getTexts(attr::Outputs);
  Names.resize(Exits.front()->getNumOperands(), "result");
  if (!F.IsShader)
    joinNamesakes(Ctx, F, Exits, Names);
  addArguments(F);

  SmallVector<Value *, 4> Results = F.Body->getYield().getOperands();
  SmallVector<Value *, 4> Holders;
  for (unsigned Index = 0; Index != Results.size(); ++Index)
    Holders.push_back(findResultVariable(*F.Body, Exits, Index));

  llvm::DenseSet<Value *> Taken;
  for (auto [Index, Result, Holder] : llvm::enumerate(Results, Holders)) {
    if (Holder && !Taken.insert(Holder).second)
      Holder = nullptr;
    Value *Copied = Holder ? getCopiedArgument(F, Holder) : nullptr;
    Parameter *Same = Copied ? &F.Parameters[Copied->getIndex()] : nullptr;
    // HLSL returns no arrays.
    bool CanReturn = Index == 0 && Result->getType()->getKind() != Type::Array;
    if (Same && Same->Holder == Holder &&
        (!CanReturn || Names[Index] == Holder->getName()))
      Same->Result = Index;
    else if (CanReturn)
      F.Returned = Result->getType();
    else
      F.Parameters.push_back(
          {Holder ? Holder
                  : addResultVariable(Ctx, F, Exits, Index, Names[Index]),
           {},
           Index});
  }
  for (const Parameter &P : F.Parameters)
    if (isVariable(P.Holder))
      P.Holder->getDefiningOp()->set(Ctx, IsParameter, Ctx.getBool(true));
  for (Operation *Exit : Exits)
    replaceOperands(
        Ctx, *Exit,
        ArrayRef<Value *>(Exit->getOperands()).take_front(F.Returned ? 1 : 0));
}

/// The operands of \p Call, with the callee's defaults for the null ones.
static SmallVector<Value *, 4> getArguments(Operation &Call,
                                            Operation &Callee) {
  SmallVector<Value *, 4> Arguments = Call.getOperands();
  if (const Constant *Defaults = Callee.get(attr::Defaults))
    for (auto [Index, Name] : llvm::enumerate(Callee.getTexts(attr::Inputs)))
      if (Index < Arguments.size() && isNull(Arguments[Index]))
        if (Constant *Given = Defaults->lookup(Name);
            Given && Given->getType() == Arguments[Index]->getType())
          Arguments[Index] = Given;
  return Arguments;
}

static void rewriteCall(Context &Ctx, Operation &Call, const Function &Callee) {
  SmallVector<Value *, 4> Arguments = getArguments(Call, *Callee.Source);
  SmallVector<Operation *, 4> Destinations = findDestinations(Call);
  SmallVector<Value *, 4> Operands;
  for (const Parameter &P : Callee.Parameters) {
    Value *Argument = P.Argument ? Arguments[*P.Argument] : nullptr;
    if (!P.Result) {
      Operands.push_back(Argument);
      continue;
    }
    // An `inout` parameter needs one variable for both ways.
    Operation *Destination = Destinations[*P.Result];
    if (Argument && Destination && Destination->is(Opcode::Store) &&
        findHolder(Argument, Call) != Destination->getOperand(0))
      Destination = nullptr;
    Operands.push_back(receive(Ctx, Call, *Call.getResult(*P.Result),
                               Destination, Argument, P.Holder->getName()));
  }
  if (!Callee.Returned) {
    Call.reshape(Ctx, Operands, {});
    return;
  }
  Operation &New =
      Call.reshape(Ctx, Operands, Callee.Returned, [&](Operation &Heir) {
        Call.getResult()->replaceAllUsesWith(Heir.getResult());
      });
  // Only loads of new variables are in between.
  Operation *Declaration = Destinations[0],
            &Next = *std::next(New.getIterator());
  if (Declaration && Declaration->is(Opcode::Var) && Declaration != &Next)
    Declaration->moveBefore(Next);
}

void shader::passParameters(Context &Ctx, Region &Body,
                            const FunctionTable &Callees) {
  for (Operation *Call : findAll(Body, Opcode::Call))
    rewriteCall(Ctx, *Call, Callees.at(Call->getName()));
}
