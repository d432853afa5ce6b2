// Decides the form of each loop. One that counts between constants is unrolled
// if that is short, or if it picks lanes or local elements by its counter,
// which no register can; else it becomes a `loop` for the hardware to count,
// while there are integer uniforms left. Any other stays a `while`, and jumps.

#include "slx/IR/Builder.h"
#include "slx/IR/ConstantAnalysis.h"
#include "slx/IR/Evaluator.h"
#include "slx/PICA/Program.h"
#include "slx/Target/PICA/Passes.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;

/// In estimated words: a loop that is always unrolled, and a program that
/// leaves room for what the estimate misses.
static constexpr double ShortLoop = 32, Budget = 420;
/// The words of a branch or a loop, and of any operation that is not simple.
static constexpr double FlowWords = 3;
static constexpr unsigned MaxTurns = 256;

namespace {
/// A carried value that alone decides on the turns, and what it goes through.
struct Counter {
  unsigned Index;
  /// Its value in each turn, and after the last.
  SmallVector<Constant *> Values;
};

class LoopPlanner {
public:
  LoopPlanner(PassContext &P, Region &Body);
  void plan(Operation &Loop);

private:
  Constant *evaluateFrom(Value *V, Value *Argument, Constant *Given,
                         unsigned Depth = 4);
  std::optional<Counter> findCounter(Operation &Loop);
  void unroll(Operation &Loop, const Counter &Count);
  void raise(Operation &Loop, const Counter &Count);

  PassContext &P;
  Context &Ctx;
  ConstantAnalysis Constants;
  double Words;
  unsigned Raised = 0;
};
} // namespace

/// \p Known holds the values that are constants in each copy of the code, and
/// gains those that follow from them.
static double estimateWords(Operation &Op, llvm::DenseSet<Value *> &Known) {
  double Words = 0;
  for (Region *Nested : Op.getRegions())
    for (Operation &Inner : *Nested)
      Words += estimateWords(Inner, Known);
  auto IsKnown = [&](Value *V) {
    return isa<Constant>(V) || Known.contains(V);
  };
  if (Op.isCore() && llvm::all_of(Op.getOperands(), IsKnown)) {
    Known.insert(Op.getResult());
    return 0;
  }
  if ((Op.is(Opcode::Select) || Op.is(Opcode::If)) && IsKnown(Op.getOperand(0)))
    return Words;
  switch (Op.getOpcode()) {
  case Opcode::Extract:
  case Opcode::Construct:
  case Opcode::Convert:
  case Opcode::Yield:
    return 0;
  case Opcode::Sin:
  case Opcode::Cos:
  case Opcode::Tan:
  case Opcode::Asin:
  case Opcode::Acos:
  case Opcode::Atan:
  case Opcode::Atan2:
    return 16;
  case Opcode::Add:
  case Opcode::Sub:
    return 0.75;
  case Opcode::Mul:
  case Opcode::Dot:
  case Opcode::Min:
  case Opcode::Max:
  case Opcode::Gt:
  case Opcode::Ge:
    return 1;
  default:
    return Words + FlowWords;
  }
}

static double estimateWords(Operation &Op, ArrayRef<Value *> Given = {}) {
  llvm::DenseSet<Value *> Known(Given.begin(), Given.end());
  return estimateWords(Op, Known);
}

/// Whether \p Loop picks at run time from something that is no uniform array.
static bool picksLocally(Operation &Loop) {
  return llvm::any_of(Loop.getResults(),
                      [](Value &V) { return V.getType()->isAggregate(); }) ||
         !Loop.getRegion(1).rewrite([](Operation &Op) {
           if (!Op.is(Opcode::Extract) || isa<Constant>(Op.getOperand(1)))
             return true;
           Value *Whole = Op.getOperand(0);
           while (Operation *Outer = match(Whole, Opcode::Extract))
             Whole = Outer->getOperand(0);
           return Op.getOperand(0)->getType()->getKind() == Type::Array &&
                  Whole->getKind() == Value::ArgumentKind;
         });
}

LoopPlanner::LoopPlanner(PassContext &P, Region &Body)
    : P(P), Ctx(P.Ctx), Constants(P.M),
      Words(estimateWords(*Body.getParent())) {}

/// The value of the short expression \p V if \p Argument were \p Given.
Constant *LoopPlanner::evaluateFrom(Value *V, Value *Argument, Constant *Given,
                                    unsigned Depth) {
  if (Constant *Known = V == Argument ? Given : Constants.evaluate(V))
    return Known;
  Operation *Op = V->getDefiningOp();
  if (!Op || !Op->isCore() || !Depth || Op->getNumOperands() > 3)
    return nullptr;
  SmallVector<Value *, 4> In = Op->getOperands();
  for (Value *&Operand : In)
    if (!(Operand = evaluateFrom(Operand, Argument, Given, Depth - 1)))
      return nullptr;
  return evaluate(Ctx, Op->getOpcode(), In, V->getType());
}

/// Also notes on \p Loop if its first test is known to hold.
std::optional<Counter> LoopPlanner::findCounter(Operation &Loop) {
  for (unsigned Index = 0; Index != Loop.getNumOperands(); ++Index) {
    auto Run = [&](unsigned Part, Constant *Given) {
      Region &Body = Loop.getRegion(Part);
      return Given ? evaluateFrom(Body.getYield().getOperand(Part ? Index : 0),
                                  Body.getArguments()[Index], Given)
                   : nullptr;
    };
    Counter Count{Index, {Constants.evaluate(Loop.getOperand(Index))}};
    while (Constant *GoesOn = Count.Values.size() <= MaxTurns + 1
                                  ? Run(0, Count.Values.back())
                                  : nullptr) {
      if (GoesOn->getLane() == 0)
        return Count;
      Loop.set(Ctx, "enters", GoesOn);
      Count.Values.push_back(Run(2, Run(1, Count.Values.back())));
    }
  }
  return std::nullopt;
}

void LoopPlanner::unroll(Operation &Loop, const Counter &Count) {
  Builder B(Ctx, Loop);
  SmallVector<Value *, 4> State = Loop.getOperands();
  for (Constant *Now : ArrayRef(Count.Values).drop_back()) {
    State[Count.Index] = Now;
    State = B.expand(Loop.getRegion(2), B.expand(Loop.getRegion(1), State));
  }
  State[Count.Index] = Count.Values.back();
  Loop.replaceWith(State);
  P.count("loops unrolled", 1);
}

void LoopPlanner::raise(Operation &Loop, const Counter &Count) {
  // An int that goes in even steps is the variable of the `loop` itself.
  ArrayRef<Constant *> Steps = Count.Values;
  double Step = Steps[1]->getLane() - Steps[0]->getLane();
  bool IsVariable =
      Steps[0]->getType()->isInt() &&
      llvm::all_of(llvm::enumerate(Steps), [&](const auto &Own) {
        return Own.value()->getLane() ==
               Steps[0]->getLane() + Step * static_cast<double>(Own.index());
      });
  SmallVector<Value *> In{
      IsVariable ? Steps[0] : Ctx.getInt(0),
      Ctx.getSplat(Type::getInt(), IsVariable ? Step : 1),
      IsVariable ? Steps.drop_back().back()
                 : Ctx.getInt(static_cast<int32_t>(Steps.size() - 2))};
  llvm::append_range(In, Loop.getOperands());
  Region *Body = Ctx.createRegion();
  Value *Variable = Body->addArgument(Ctx, Type::getInt());
  SmallVector<Value *, 4> State;
  for (Value *Carried : Loop.getRegion(1).getArguments())
    State.push_back(
        Body->addArgument(Ctx, Carried->getType(), Carried->getName()));
  State[Count.Index] = IsVariable ? Variable : State[Count.Index];
  Builder Inside(Ctx, *Body);
  Inside.at(Loop.getLoc())
      .yield(Inside.expand(Loop.getRegion(2),
                           Inside.expand(Loop.getRegion(1), State)));
  State = Builder(Ctx, Loop)
              .create(Opcode::Loop, In, Loop.getResultTypes(), nullptr, Body)
              ->getResultValues();
  State[Count.Index] = Steps.back();
  Loop.replaceWith(State);
  ++Raised;
  P.count("loops counted by the hardware", 1);
}

void LoopPlanner::plan(Operation &Loop) {
  std::optional<Counter> Count = findCounter(Loop);
  if (!Count)
    return;
  SmallVector<Value *, 3> Counters;
  for (Region *Part : Loop.getRegions())
    Counters.push_back(Part->getArguments()[Count->Index]);
  double Kept = estimateWords(Loop);
  double Turn = std::max(estimateWords(Loop, Counters) - FlowWords, 0.25);
  double Unrolled = static_cast<double>(Count->Values.size() - 1) * Turn;
  if (Count->Values.size() <= 2 || Unrolled <= Kept ||
      (Words + Unrolled - Kept <= Budget &&
       (Unrolled <= ShortLoop || picksLocally(Loop)))) {
    Words += Unrolled - Kept;
    unroll(Loop, *Count);
  } else if (Raised < pica::getSize(pica::Bank::Integer)) {
    raise(Loop, *Count);
  }
}

void slx::planLoops(PassContext &P) {
  for (Operation &Function : P.M.getBody()) {
    LoopPlanner Planner(P, Function.getRegion());
    Function.getRegion().rewrite([&](Operation &Op) {
      // A store or a jump would have to be followed too.
      if (Op.is(Opcode::While) &&
          llvm::all_of(Op.getRegions(), [](Region *Part) {
            return Part->rewrite(
                [](Operation &Inner) { return !Inner.isExit(); });
          }))
        Planner.plan(Op);
      return true;
    });
  }
}
