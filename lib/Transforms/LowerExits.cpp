// Replaces `break`, `continue`, `return` and `cases` by branches. A jump clears
// the flags of what it leaves, and the code that it skips is guarded by them.
// Where one arm of an `if` always jumps, that code moves into the other arm
// instead, and the flags mostly end up unused.

#include "ControlFlow.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

/// How deeply guards nest before they start to follow one another.
static constexpr unsigned MaxDepth = 48;

namespace {
/// The ways in which control can leave some code.
enum Ways : uint8_t {
  Breaks = 1,
  Continues = 2,
  Returns = 4,
  FallsThrough = 8,
  Jumps = Breaks | Continues | Returns
};

/// A function, a `while` or a `cases`, with the flags that jumps clear.
struct Scope {
  Opcode Kind;
  /// Whether it goes on, and whether this turn of a loop does. Null if nothing
  /// would clear it.
  Value *Running = nullptr, *Turning = nullptr;
};

class ExitLowering {
public:
  explicit ExitLowering(Context &Ctx) : Ctx(Ctx) {}
  void lowerFunction(Region &Body);

  unsigned Lowered = 0;

private:
  unsigned analyze(Region &Body);
  Operation &guardRest(Operation &Last, unsigned How, unsigned Depth);
  void lowerExit(Operation &Exit);
  void lowerWhile(Operation &Loop, unsigned Depth);
  void lowerCases(Operation &Cases, unsigned Depth);
  void lowerRegion(Region &Body, unsigned Depth);

  Context &Ctx;
  /// The Ways of each region, and of each statement that holds a jump or a
  /// `cases`.
  DenseMap<const void *, unsigned> Leaves;
  SmallVector<Scope> Scopes;
  SmallVector<Value *> Results;
};
} // namespace

void slx::eraseAfter(Operation &Exit, Context &Ctx) {
  Region::iterator Yield = Exit.getParent()->getYield().getIterator();
  while (&*std::prev(Yield) != &Exit) {
    Operation &Last = *std::prev(Yield);
    for (Value &Result : Last.getResults())
      Result.replaceAllUsesWith(Ctx.getZero(Result.getType()));
    Last.erase();
  }
}

unsigned ExitLowering::analyze(Region &Body) {
  unsigned All = FallsThrough;
  for (Operation &Op : Body) {
    if (!Op.isExit() && Op.getRegions().empty())
      continue;
    unsigned How = Op.is(Opcode::Break)      ? Breaks
                   : Op.is(Opcode::Continue) ? Continues
                   : Op.is(Opcode::Return)   ? Returns
                                             : 0;
    for (Region *Nested : Op.getRegions())
      How |= analyze(*Nested);
    if (Op.is(Opcode::While))
      How = (How & Returns) | FallsThrough;
    else if (Op.is(Opcode::Cases))
      How = (How & ~Breaks) | FallsThrough;
    Leaves[&Op] = How;
    All = (All & Jumps) | How;
    if (!(How & FallsThrough)) {
      eraseAfter(Op, Ctx);
      break;
    }
  }
  return Leaves[&Body] = All;
}

/// Builds `if Condition {} {}`.
static Operation &createIf(Builder &B, Value *Condition) {
  Context &Ctx = B.getContext();
  Region *Arms[] = {Ctx.createRegion(), Ctx.createRegion()};
  for (Region *Arm : Arms)
    Builder(Ctx, *Arm).at(B.getLoc()).yield({});
  return *B.create(Opcode::If, Condition, {}, nullptr, Arms);
}

/// Moves the operations between \p Last and \p End to the end of \p Arm.
static void moveRest(Operation &Last, Operation &End, Region &Arm) {
  while (&*std::next(Last.getIterator()) != &End)
    std::next(Last.getIterator())->moveBefore(Arm.getYield());
}

/// Passes the values that are used after \p Guard through variables.
static void exportValues(Operation &Guard, Context &Ctx) {
  Region &Arm = Guard.getRegion();
  for (Operation &Op : llvm::make_early_inc_range(Arm))
    for (Value &Result : Op.getResults()) {
      SmallVector<Use *> Outside;
      for (Use *U = Result.getFirstUse(); U; U = U->getNext())
        if (!Arm.contains(U->getUser()->getParent()))
          Outside.push_back(U);
      if (Outside.empty())
        continue;
      Value *Variable =
          Builder(Ctx, Guard)
              .variable(Ctx.getZero(Result.getType()), Result.getName());
      if (Op.is(Opcode::Var)) {
        Builder(Ctx, Op).store(Variable, Op.getOperand(0));
        Op.replaceWith(Variable);
        break;
      }
      Builder(Ctx, *std::next(Op.getIterator())).store(Variable, &Result);
      for (Use *U : Outside)
        U->set(Builder(Ctx, *U->getUser()).load(Variable));
    }
}

/// Skips what follows \p Last if it has left in one of the ways \p How, and
/// returns the guard. Deep down, that ends with the next statement that jumps.
Operation &ExitLowering::guardRest(Operation &Last, unsigned How,
                                   unsigned Depth) {
  Operation *End = &Last.getParent()->getYield();
  Builder B(Ctx, *std::next(Last.getIterator()));
  for (Operation &Op :
       llvm::make_range(B.getNext().getIterator(), End->getIterator()))
    if (Depth >= MaxDepth && Leaves.lookup(&Op) & Jumps) {
      How |= Leaves[&Op];
      End = &*std::next(Op.getIterator());
      break;
    }
  const Scope &Inner = Scopes.back();
  Value *Goes =
      B.load(Inner.Turning && How & Continues ? Inner.Turning : Inner.Running);
  Operation &Guard = createIf(B, Goes);
  moveRest(Guard, *End, Guard.getRegion());
  if (Depth >= MaxDepth)
    exportValues(Guard, Ctx);
  Leaves[&Guard] = How | FallsThrough;
  return Guard;
}

void ExitLowering::lowerExit(Operation &Exit) {
  Builder B(Ctx, Exit);
  for (auto [Result, Given] : llvm::zip(Results, Exit.getOperands()))
    B.store(Result, Given);
  for (const Scope &Left : llvm::reverse(Scopes)) {
    if (Left.Turning)
      B.store(Left.Turning, Ctx.getBool(false));
    if (Exit.is(Opcode::Continue) && Left.Kind == Opcode::While)
      break;
    B.store(Left.Running, Ctx.getBool(false));
    if (Exit.is(Opcode::Break))
      break;
  }
  Exit.erase();
  ++Lowered;
}

void ExitLowering::lowerWhile(Operation &Loop, unsigned Depth) {
  Region &Test = Loop.getRegion(0);
  Region &Body = Loop.getRegion(1);
  Region &Step = Loop.getRegion(2);
  lowerRegion(Test, Depth);
  Scope Inner{Opcode::While};
  if ((Leaves[&Body] | Leaves[&Step]) & (Breaks | Returns)) {
    Inner.Running = Builder(Ctx, Loop).variable(Ctx.getBool(true), "");
    Builder B(Ctx, Test.getYield());
    B.getNext().setOperand(0, B.make(Opcode::And, {B.load(Inner.Running),
                                                   B.getNext().getOperand(0)}));
  }
  Scopes.push_back(Inner);
  lowerRegion(Step, Depth + 1);
  if (Leaves[&Body] & (Breaks | Returns)) {
    Builder B(Ctx, *Step.begin());
    Operation &Guard = createIf(B, B.load(Inner.Running));
    moveRest(Guard, Step.getYield(), Guard.getRegion());
  }
  if (Leaves[&Body] & Continues)
    Scopes.back().Turning =
        Builder(Ctx, *Body.begin()).variable(Ctx.getBool(true), "");
  lowerRegion(Body, Depth);
  Scopes.pop_back();
}

void ExitLowering::lowerCases(Operation &Cases, unsigned Depth) {
  Builder B(Ctx, Cases);
  auto Either = [&](Value *X, Value *Y) {
    return X && Y ? B.make(Opcode::Or, {X, Y}) : X ? X : Y;
  };
  ArrayRef<Constant *> Labels = Cases.get(attr::Labels)->getItems();
  SmallVector<Value *> Matches(Labels.size());
  for (auto [Match, Own] : llvm::zip_equal(Matches, Labels))
    for (Constant *Label : Own->getItems())
      if (!Label->isNull())
        Match = Either(Match, B.make(Opcode::Eq, {Cases.getOperand(0), Label}));
  for (auto [Match, Own] : llvm::zip_equal(Matches, Labels))
    if (llvm::any_of(Own->getItems(), isNull)) {
      Value *Other = Match = nullptr;
      for (Value *Each : Matches)
        Other = Either(Other, Each);
      Match = Other ? B.make(Opcode::Not, Other) : Ctx.getBool(true);
    }

  Value *Running = B.variable(Ctx.getBool(false), "");
  Scopes.push_back({Opcode::Cases, Running});
  bool IsFallenInto = false;
  for (auto [Match, Arm] : llvm::zip_equal(Matches, Cases.getRegions())) {
    Value *Enters = Either(Match, IsFallenInto ? B.load(Running) : nullptr);
    Region &Body =
        createIf(B, Enters ? Enters : Ctx.getBool(false)).getRegion();
    Builder(Ctx, Body.getYield()).store(Running, Ctx.getBool(true));
    Arm->hoistBefore(Body.getYield());
    lowerRegion(Body, Depth);
    IsFallenInto = Leaves[Arm] & FallsThrough;
  }
  Scopes.pop_back();
  Cases.erase();
}

void ExitLowering::lowerRegion(Region &Body, unsigned Depth) {
  for (Region::iterator Next = Body.begin(); Next != Body.end();) {
    Operation &Op = *Next++;
    if (Op.isExit())
      return lowerExit(Op);
    unsigned How = Leaves.lookup(&Op) & Jumps;
    if (How && !Next->is(Opcode::Yield)) {
      const auto *Open = llvm::find_if(Op.getRegions(), [&](Region *Arm) {
        return Leaves.lookup(Arm) & FallsThrough;
      });
      bool IsOnlyOpen = Op.is(Opcode::If) && Depth < MaxDepth &&
                        Open != Op.getRegions().end() &&
                        !(Leaves.lookup(&Op.getRegion(0)) &
                          Leaves.lookup(&Op.getRegion(1)) & FallsThrough);
      if (IsOnlyOpen)
        moveRest(Op, Body.getYield(), **Open);
      Next = IsOnlyOpen ? Body.getYield().getIterator()
                        : guardRest(Op, How, Depth).getIterator();
    }
    if (Op.is(Opcode::While))
      lowerWhile(Op, Depth + 1);
    else if (Op.is(Opcode::Cases))
      lowerCases(Op, Depth + 1);
    else
      for (Region *Nested : Op.getRegions())
        lowerRegion(*Nested, Depth + 1);
  }
}

void ExitLowering::lowerFunction(Region &Body) {
  if (Body.rewrite(
          [](Operation &Op) { return !Op.isExit() && !Op.is(Opcode::Cases); }))
    return;
  unsigned How = analyze(Body);
  Scopes.push_back({Opcode::Func});
  Operation &Yield = Body.getYield();
  if (How & Returns) {
    Builder Start(Ctx, *Body.begin());
    Scopes[0].Running = Start.variable(Ctx.getBool(true), "");
    for (auto [Index, Final] : llvm::enumerate(Yield.getOperands())) {
      Constant *Zero = Ctx.getZero(Final->getType());
      Results.push_back(Start.variable(Zero, ""));
      if (How & FallsThrough)
        Builder(Ctx, Yield).store(Results.back(), Final);
      Yield.setOperand(Index, Zero);
    }
  }
  lowerRegion(Body, 0);
  for (auto [Index, Result] : llvm::enumerate(Results))
    Yield.setOperand(Index, Builder(Ctx, Yield).load(Result));
}

unsigned slx::removeExits(Operation &Function, Context &Ctx) {
  ExitLowering Lowering(Ctx);
  Lowering.lowerFunction(Function.getRegion());
  return Lowering.Lowered;
}

void slx::lowerExits(PassContext &P) {
  for (Operation &Function : P.M.getBody())
    P.count("jumps lowered", removeExits(Function, P.Ctx));
}
