// A `while` says nothing of its turns, so it is run as far as constants allow,
// and what they leave open is copied. Each turn is copied on the assumption
// that it is reached. That keeps a counter constant though a `break` may have
// skipped its increment, and selects afterwards pick the state in which the
// loop ended.

#include "WhileUnroller.h"
#include "ControlFlow.h"
#include "Facts.h"
#include "ValueRange.h"
#include "slx/IR/Evaluator.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;

using Values = SmallVector<Value *, 4>;

/// How many turns in a row may pass with no comparison for the exit decided.
static constexpr unsigned MaxBlindTurns = 64;

namespace {
class WhileUnroller {
public:
  WhileUnroller(Operation &Loop, PassContext &P, ConstantAnalysis &Constants,
                uint64_t &Total)
      : P(P), Ctx(P.Ctx), Constants(Constants), Total(Total), B(Ctx, Loop),
        Assumed(Ctx) {
    B.enableFolding();
  }
  Values unroll(Operation &Loop);

private:
  /// A point at which the loop may end, and the results if it does.
  struct Exit {
    Value *GoesOn;
    Values State;
  };

  Value *lookup(Value *V);
  Values lookup(ArrayRef<Value *> Originals);
  Value *fold(Opcode Code, ArrayRef<Value *> In, const Type *Ty);
  Values copyBranch(Operation &Branch);
  Values copy(Operation &Op);
  Values copy(Region &Body, ArrayRef<Value *> Arguments);
  bool pass(Value *GoesOn, Values &State, SmallVectorImpl<Exit> &Exits);
  bool isDecidable(Value *Comparison);
  void reportUnbounded(Operation &Loop);

  PassContext &P;
  Context &Ctx;
  ConstantAnalysis &Constants;
  uint64_t &Total;
  Builder B;
  Facts Assumed;
  /// The latest copy of each value in the loop.
  ValueMap Copies;
  bool Failed = false;
};
} // namespace

Value *WhileUnroller::lookup(Value *V) {
  if (Value *Copy = Copies.lookup(V))
    return Assumed.resolve(Copy);
  Value *Known = Constants.evaluate(V);
  if (!Known)
    return Assumed.resolve(V);
  return isNull(Known) ? Ctx.getZero(V->getType()) : Known;
}

Values WhileUnroller::lookup(ArrayRef<Value *> Originals) {
  Values Result;
  for (Value *V : Originals)
    Result.push_back(lookup(V));
  return Result;
}

/// Builds a core operation, unless some of its operands decide it.
Value *WhileUnroller::fold(Opcode Code, ArrayRef<Value *> In, const Type *Ty) {
  const auto *First = dyn_cast<Constant>(In[0]);
  if (Code == Opcode::Select && (First || In[1] == In[2]))
    return In[isConstant(In[0], 1) ? 1 : 2];
  if (Code == Opcode::Select && Ty->isBool() && isa<Constant>(In[1]) &&
      isa<Constant>(In[2]))
    return isConstant(In[1], 1) ? In[0] : B.make(Opcode::Not, In[0]);
  if (Code == Opcode::Choose && First)
    return chooseAmong(Ctx, First->getLane(), In.drop_front(), Ty);
  if ((Code == Opcode::Gt || Code == Opcode::Ge) &&
      isa<Constant>(In[0]) != isa<Constant>(In[1])) {
    ValueRange A = findRange(In[0], Constants);
    ValueRange Z = findRange(In[1], Constants);
    bool Always = Code == Opcode::Gt ? A.Low > Z.High : A.Low >= Z.High;
    if (Always || (Code == Opcode::Gt ? A.High <= Z.Low : A.High < Z.Low))
      return Ctx.getBool(Always);
  }
  if (Code == Opcode::Extract)
    return B.getElement(In[0], In[1]);
  if (Code == Opcode::And || Code == Opcode::Or)
    for (unsigned Side : {0, 1})
      if (isa<Constant>(In[Side]))
        return In[isConstant(In[Side], Code == Opcode::Or) ? Side : 1 - Side];
  return B.make(Code, In, Ty);
}

Values WhileUnroller::copyBranch(Operation &Branch) {
  Value *Selector = lookup(Branch.getOperand(0));
  bool IsIf = Branch.is(Opcode::If);
  SmallVector<Values, 2> Arms;
  const auto *Known = dyn_cast<Constant>(Selector);
  if (!IsIf && Known)
    return copy(pickRegion(Branch, *Known), {});
  for (auto [Index, Arm] : llvm::enumerate(Branch.getRegions())) {
    size_t Mark = Assumed.mark();
    bool IsLast = Index == 1 && Arms.empty();
    if (!IsIf || Assumed.assume(Selector, Index == 0) || IsLast)
      Arms.push_back(copy(*Arm, {}));
    Assumed.forget(Mark);
  }
  if (Arms.size() == 1)
    return Arms[0];
  B.at(Branch.getLoc());
  Values Results;
  for (Value &Result : Branch.getResults()) {
    Values Cases;
    for (const Values &Arm : Arms)
      Cases.push_back(Arm[Result.getIndex()]);
    Results.push_back(IsIf
                          ? fold(Opcode::Select, {Selector, Cases[0], Cases[1]},
                                 Result.getType())
                          : selectArm(B, Selector, Cases));
  }
  return Results;
}

Values WhileUnroller::copy(Operation &Op) {
  if (Op.is(Opcode::While))
    return unroll(Op);
  if (Op.is(Opcode::If) || Op.is(Opcode::Switch))
    return copyBranch(Op);
  Values In = lookup(Op.getOperands());
  B.at(Op.getLoc());
  if (Op.isCore() && !Op.isPinned())
    return {fold(Op.getOpcode(), In, Op.getType())};
  if (Op.hasTrait(Pure) || Op.is(Opcode::Call)) {
    // Here a null leaves an input unset.
    for (auto [Copy, Original] : llvm::zip_equal(In, Op.getOperands()))
      Copy = isNull(Original) ? Original : Copy;
    return B
        .create(Op.getOpcode(), In, Op.getResultTypes(), Op.getAttributes())
        ->getResultValues();
  }
  Ctx.Diags.error(Op.getLoc(), "cannot unroll a 'while' that holds '" +
                                   getInfo(Op.getOpcode()).Name + "'");
  Failed = true;
  return {};
}

/// After an error, gives zeros.
Values WhileUnroller::copy(Region &Body, ArrayRef<Value *> Arguments) {
  for (auto [Formal, Actual] : llvm::zip_equal(Body.getArguments(), Arguments))
    Copies[Formal] = Actual;
  for (Operation &Op : Body) {
    ++Total;
    if (Failed || Op.is(Opcode::Yield))
      break;
    Values Results = copy(Op);
    for (auto [Old, New] : llvm::zip(Op.getResults(), Results)) {
      if (New->getName().empty())
        New->setName(Old.getName());
      Copies[&Old] = New;
    }
  }
  Values Results = Body.getYield().getOperands();
  for (Value *&Result : Results)
    Result = Failed ? Ctx.getZero(Result->getType()) : lookup(Result);
  return Results;
}

/// Assumes that the loop goes on if \p GoesOn. Returns false if it cannot.
bool WhileUnroller::pass(Value *GoesOn, Values &State,
                         SmallVectorImpl<Exit> &Exits) {
  auto Resolve = [&](Values &Among) {
    for (Value *&V : Among)
      V = Assumed.resolve(V);
  };
  size_t Mark = Assumed.mark();
  Exit Here{GoesOn, State};
  bool MayEnd = Assumed.assume(GoesOn, false);
  Resolve(Here.State);
  Assumed.forget(Mark);
  if (!Assumed.assume(GoesOn, true)) {
    Assumed.forget(Mark);
    return false;
  }
  if (MayEnd)
    Exits.push_back(std::move(Here));
  Resolve(State);
  return true;
}

/// The comparisons in \p Loop that have a say in whether it ends.
static SmallVector<Value *> findComparisons(Operation &Loop) {
  SmallVector<Value *> Found;
  SmallVector<Value *> Worklist{Loop.getRegion(0).getYield().getOperand(0)};
  llvm::DenseSet<Value *> Seen;
  while (!Worklist.empty()) {
    Value *V = Worklist.pop_back_val();
    if (isa<Constant>(V) || !V->getType()->isBool() || !Seen.insert(V).second ||
        llvm::none_of(Loop.getRegions(), [&](Region *Own) {
          return Own->contains(V->getRegion());
        }))
      continue;
    Operation &Op =
        V->getDefiningOp() ? *V->getDefiningOp() : *V->getRegion()->getParent();
    for (Region *Nested : Op.getRegions().drop_front(Op.is(Opcode::While)))
      Worklist.push_back(Nested->getYield().getOperand(V->getIndex()));
    if (Op.is(Opcode::While))
      continue;
    llvm::append_range(Worklist, Op.getOperands());
    if (Op.getNumOperands() && !Op.getOperand(0)->getType()->isBool())
      Found.push_back(V);
  }
  return Found;
}

/// Whether \p Comparison, which may be null, is decided or has bounds on both
/// sides.
bool WhileUnroller::isDecidable(Value *Comparison) {
  Operation *Op = Comparison ? Comparison->getDefiningOp() : nullptr;
  if (!Op)
    return llvm::isa_and_present<Constant>(Comparison);
  return (Op->is(Opcode::Gt) || Op->is(Opcode::Ge)) &&
         llvm::any_of(Op->getOperands(), llvm::IsaPred<Constant>) &&
         llvm::all_of(Op->getOperands(), [&](Value *V) {
           return findRange(V, Constants).isBounded();
         });
}

void WhileUnroller::reportUnbounded(Operation &Loop) {
  Ctx.Diags.error(Loop.getLoc(), "this loop has no constant bound, which " +
                                     P.Options.Target + " needs to unroll it");
  Ctx.Diags.note(Loop.getLoc(),
                 "limit the number of turns, as in 'i < min(count, 16)'");
  Failed = true;
}

Values WhileUnroller::unroll(Operation &Loop) {
  Region &Test = Loop.getRegion(0);
  // The flag that `lower-exits` adds is settled first, as the rest of the test
  // means nothing without it.
  Operation *And = match(Test.getYield().getOperand(0), Opcode::And);
  Value *Flag =
      And && llvm::is_contained(Test.getArguments(), And->getOperand(0))
          ? And->getOperand(0)
          : nullptr;
  SmallVector<Value *> Comparisons = findComparisons(Loop);
  size_t Mark = Assumed.mark();
  Values State = lookup(Loop.getOperands());
  SmallVector<Exit> Exits;
  for (unsigned Blind = 0; !Failed;) {
    for (Value *Comparison : Comparisons)
      Copies.erase(Comparison);
    if ((Flag && !pass(State[Flag->getIndex()], State, Exits)) ||
        !pass(copy(Test, State)[0], State, Exits))
      break;
    State = copy(Loop.getRegion(2), copy(Loop.getRegion(1), State));
    Total += State.size();
    bool Sees = llvm::any_of(
        Comparisons, [&](Value *V) { return isDecidable(Copies.lookup(V)); });
    Blind = Sees ? 0 : Blind + 1;
    if (!Failed && Blind > MaxBlindTurns)
      reportUnbounded(Loop);
    Failed =
        Failed || !Ctx.Bounds.Operations.check(Total, Ctx.Diags, Loop.getLoc());
  }
  Assumed.forget(Mark);
  if (Failed)
    return lookup(Loop.getOperands());
  B.at(Loop.getLoc());
  for (const Exit &Here : llvm::reverse(Exits))
    for (auto [Later, Now] : llvm::zip_equal(State, Here.State))
      Later = fold(Opcode::Select, {Here.GoesOn, Later, Now}, Now->getType());
  return State;
}

void slx::unrollWhile(Operation &Loop, PassContext &P,
                      ConstantAnalysis &Constants, uint64_t &Total) {
  Loop.replaceWith(WhileUnroller(Loop, P, Constants, Total).unroll(Loop));
  // The other loops get a little room, for errors of their own.
  if (uint64_t Max = P.Ctx.Bounds.Operations.Max;
      Total > Max && P.Ctx.Diags.hasErrors())
    Total = Max - Max / 64;
}
