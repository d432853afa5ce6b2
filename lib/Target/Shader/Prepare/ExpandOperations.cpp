// Rewrites the operations that neither language has, and the branches that both
// would write as an expression.

#include "Function.h"
#include "slx/IR/Evaluator.h"
#include <cfloat>
#include <cmath>

using namespace slx;
using namespace slx::shader;
using enum Opcode;

/// A `select`, or an `if` for the types that `?:` does not take.
static Value *select(Builder &B, Value *Condition, Value *Then, Value *Else) {
  if (!Then->getType()->isAggregate())
    return B.make(Select, {Condition, Then, Else});
  SmallVector<Region *, 2> Arms;
  for (Value *Chosen : {Then, Else})
    Builder(B.getContext(), *Arms.emplace_back(B.getContext().createRegion()))
        .at(B.getLoc())
        .yield(Chosen);
  return B.create(If, Condition, Then->getType(), nullptr, Arms)->getResult();
}

static Value *expandChoose(Builder &B, Operation &Op) {
  Context &Ctx = B.getContext();
  Value *Selector = Op.getOperand(0);
  Value *Rest = Ctx.getZero(Op.getType());
  for (unsigned Case = Op.getNumOperands() - 1; Case; --Case) {
    Value *Bound = Ctx.getSplat(Selector->getType(), Case);
    Rest = select(B, B.make(Gt, {Bound, Selector}), Op.getOperand(Case), Rest);
  }
  return Rest;
}

/// Whether \p Arm is short, and safe to compute when it is not chosen.
static bool isOneExpression(Region &Arm) {
  unsigned Budget = 16;
  return llvm::all_of(Arm, [&](Operation &Op) {
    return Op.is(Yield) ||
           (Budget-- && (Op.isCore() || Op.is(Load) || Op.is(Input)) &&
            Op.getResult()->getName().empty() && Op.getResult()->hasOneUse());
  });
}

static bool isConditionalExpression(Operation &Op) {
  return Op.getResults().size() == 1 && Op.getType()->getLanes() &&
         isOneExpression(Op.getRegion(0)) && isOneExpression(Op.getRegion(1));
}

static Value *flatten(Builder &B, Operation &Op) {
  for (Region *Arm : Op.getRegions())
    Arm->hoistBefore(Op);
  return select(B, Op.getOperand(0), Op.getRegion(0).getYield().getOperand(0),
                Op.getRegion(1).getYield().getOperand(0));
}

/// LoopRange::countTurns(), at run time.
static Value *countTurns(Builder &B, Value *Start, Value *Stride, Value *End) {
  Context &Ctx = B.getContext();
  Value *Span = B.make(Sub, {End, Start});
  if (Span->getType()->isInt())
    return B.make(Add, {B.make(FloorDiv, {Span, Stride}), Ctx.getInt(1)});
  Value *Size = B.make(Add, {B.make(Abs, Start), B.make(Abs, End)});
  Value *Slack =
      B.make(Div, {B.make(Mul, {Ctx.getFloat(4 * FLT_EPSILON), Size}),
                   B.make(Abs, Stride)});
  Value *Steps = B.make(Add, {B.make(Div, {Span, Stride}),
                              B.make(Min, {Slack, Ctx.getFloat(0.25)})});
  return B.make(
      Add, {B.convert(B.make(Floor, Steps), Type::getInt()), Ctx.getInt(1)});
}

namespace {
/// What the `for` of a `loop` counts, from First by Stride while it has not
/// passed Limit.
struct Counter {
  Value *First, *Stride, *Limit;
  /// Whether it counts the turns, and stops short of Limit. Otherwise it is the
  /// variable of the loop.
  bool CountsTurns;
};
} // namespace

/// Adding up the stride is right only where that neither rounds nor overflows.
static Counter chooseCounter(Builder &B, Operation &Loop) {
  Context &Ctx = B.getContext();
  Value *Start = Loop.getOperand(0), *End = Loop.getOperand(2);
  const auto *Stride = dyn_cast<Constant>(Loop.getOperand(1));
  const Type *Ty = Start->getType();
  if (Stride && Stride->getLane() == 0)
    Ctx.Diags.error(Loop.getLoc(),
                    "the step of this loop is zero, so it would never end");
  Counter Turns{Ctx.getInt(0), Ctx.getInt(1), nullptr, true};
  if (!Stride || Stride->getLane() == 0 || !isa<Constant>(Start) ||
      !isa<Constant>(End)) {
    if (Stride && Ty->isInt())
      return {Start, Loop.getOperand(1), End, false};
    Turns.Limit = countTurns(B, Start, Loop.getOperand(1), End);
    return Turns;
  }
  LoopRange Range{cast<Constant>(Start)->getLane(), Stride->getLane(),
                  cast<Constant>(End)->getLane(), Ty->isInt()};
  double Count = std::min<double>(Range.countTurns(), INT32_MAX);
  double Past = Range.Start + Range.Step * Count;
  double Exact = Ty->isInt() ? INT32_MAX : 1 << FLT_MANT_DIG;
  if (Count > 0 && std::trunc(Range.Start) == Range.Start &&
      std::trunc(Range.Step) == Range.Step &&
      std::max(std::fabs(Range.Start), std::fabs(Past)) <= Exact)
    return {Start, Loop.getOperand(1), Ctx.getSplat(Ty, Past - Range.Step),
            false};
  Turns.Limit = Ctx.getSplat(Type::getInt(), Count);
  return Turns;
}

/// The variable of \p Loop in the turn with this number.
static Value *getLoopValue(Builder &B, Operation &Loop, Value *Turn) {
  Value *Start = Loop.getOperand(0);
  Value *Offset =
      B.make(Mul, {B.convert(Turn, Start->getType()), Loop.getOperand(1)});
  return isConstant(Start, 0) ? Offset : B.make(Add, {Start, Offset});
}

/// Makes a `while` that carries the counter last.
static void expandLoop(Builder &B, Operation &Loop) {
  Context &Ctx = B.getContext();
  Counter Count = chooseCounter(B, Loop);
  ArrayRef<Value *> Old = Loop.getRegion().getArguments();
  SmallVector<Value *, 4> Initial(llvm::drop_begin(Loop.getOperands(), 3));
  Initial.push_back(Count.First);
  SmallVector<const Type *, 4> Types(Loop.getResultTypes());
  Types.push_back(Count.First->getType());
  Region *Parts[3];
  for (Region *&Part : Parts) {
    Part = Ctx.createRegion();
    for (const Type *Ty : Types)
      Part->addArgument(Ctx, Ty);
  }
  auto [Test, Body, Next] = Parts;
  Operation *New = B.create(While, Initial, Types, nullptr, Parts);

  B.appendTo(*Test);
  Value *Low = Test->getArguments().back(), *High = Count.Limit;
  if (cast<Constant>(Count.Stride)->getLane() < 0)
    std::swap(Low, High);
  B.yield(B.make(Count.CountsTurns ? Gt : Ge, {High, Low}));

  B.appendTo(*Next);
  SmallVector<Value *, 4> Carried(Next->getArguments());
  Carried.back() = B.make(Add, {Carried.back(), Count.Stride});
  B.yield(Carried);

  B.appendTo(*Body);
  Value *Current = Body->getArguments().back();
  Current->setName(Count.CountsTurns ? "turn" : "");
  Value *Variable =
      Count.CountsTurns ? getLoopValue(B, Loop, Current) : Current;
  Carried = Loop.getRegion().getYield().getOperands();
  Carried.push_back(Current);
  B.yield(Carried);
  Loop.getRegion().hoistBefore(Body->getYield());
  Old.front()->replaceAllUsesWith(Variable);
  for (auto [From, To] : llvm::zip(Old.drop_front(), Body->getArguments()))
    From->replaceAllUsesWith(To);
  Loop.replaceWith(ArrayRef<Value *>(New->getResultValues()).drop_back());
}

void shader::expandOperations(Context &Ctx, Region &Body) {
  Body.walk([&](Operation &Op) {
    Builder B(Ctx, Op);
    if (Op.is(Choose))
      Op.replaceWith(expandChoose(B, Op));
    else if (Op.is(Select) && Op.getType()->isAggregate())
      Op.replaceWith(
          select(B, Op.getOperand(0), Op.getOperand(1), Op.getOperand(2)));
    else if (Op.is(If) && isConditionalExpression(Op))
      Op.replaceWith(flatten(B, Op));
    else if (Op.is(Loop))
      expandLoop(B, Op);
  });
}
