// Selecting branches and loops. Their results are temporaries that each arm or
// turn copies to, which `pica-coalesce` then computes in place. Each block ends
// in a `nop`, so that its flow stays right whatever is erased, until `pica-pad`
// drops those that are not needed.

#include "../Blocks.h"
#include "Selector.h"
#include "slx/IR/Evaluator.h"
#include "slx/PICA/ControlFlow.h"

using namespace slx;
using namespace slx::pica;

/// Looks through each `not`, and flips \p IsInverted for it.
static Value *stripNots(Value *Condition, bool &IsInverted) {
  while (Operation *Not = match(Condition, Opcode::Not)) {
    Condition = Not->getOperand(0);
    IsInverted = !IsInverted;
  }
  return Condition;
}

Test Selector::getTest(Value *Condition) {
  using enum Comparison;
  static constexpr std::tuple<Opcode, Comparison, Comparison> Tests[] = {
      {Opcode::Eq, Equal, NotEqual},
      {Opcode::Ne, NotEqual, Equal},
      {Opcode::Xor, NotEqual, Equal},
      {Opcode::Gt, Greater, LessEqual},
      {Opcode::Ge, GreaterEqual, Less}};
  bool IsInverted = false;
  Condition = stripNots(Condition, IsInverted);
  for (auto [Code, Plain, Opposite] : Tests)
    if (Operation *Op = match(Condition, Code))
      return {get(Op->getOperand(0))[0], IsInverted ? Opposite : Plain,
              get(Op->getOperand(1))[0]};
  return {get(Condition)[0], IsInverted ? Equal : NotEqual, Lane::literal(0)};
}

/// Emits a `cmp`, and returns the test of its flags that equals \p Holds.
Condition Selector::setFlags(Value *Holds) {
  bool IsInverted = false;
  Value *Plain = stripNots(Holds, IsInverted);
  for (auto [Code, How] : {std::pair{Opcode::And, Condition::Both},
                           {Opcode::Or, Condition::Either}})
    if (Operation *Op = match(Plain, Code)) {
      B.compare({getTest(Op->getOperand(0)), getTest(Op->getOperand(1))});
      return IsInverted ? invert(Condition{How}) : Condition{How};
    }
  B.compare(getTest(Holds));
  return {Condition::OnlyX};
}

/// The counter of a `for` can run in steps of an array's elements.
unsigned Selector::getPointer(Value *Offset) {
  Operation *Scaled = match(Offset, Opcode::Mul);
  Value *Index = Scaled ? Scaled->getOperand(0) : Offset;
  Lane Stride = Scaled ? get(Scaled->getOperand(1))[0] : Lane::literal(1);
  if (Counted.Loop && Index == Counted.Loop->getRegion().getArguments()[0] &&
      Stride.isLiteral() && Stride.Number >= 1 &&
      (!Counted.Stride || Stride.is(static_cast<float>(Counted.Stride))) &&
      llvm::all_of(std::array{0, 1}, [&](unsigned Bound) {
        float Scaled =
            get(Counted.Loop->getOperand(Bound))[0].Number * Stride.Number;
        return Scaled >= 0 && Scaled < 128;
      })) {
    Counted.Stride = static_cast<int>(Stride.Number);
    return Lane::ByCounter;
  }
  return B.addPointer(get(Offset)[0]);
}

/// Gives each result of \p Op its temporaries, one for each row of a matrix.
SmallVector<Lanes> Selector::createTemporaries(Operation &Op) {
  SmallVector<Lanes> All;
  for (Value &Result : Op.getResults()) {
    const Type *Ty = Result.getType();
    Lanes &Own = All.emplace_back();
    while (Own.size() < Ty->getLanes())
      Own.append(B.createTemporary(Ty->isMatrix() ? Ty->getNumElements()
                                                  : Ty->getLanes()));
    Values[&Result] = Own;
  }
  return All;
}

/// Copies each of \p From to its \p To, as if all at once.
void Selector::assign(ArrayRef<Lanes> To, ArrayRef<Value *> From) {
  SmallVector<std::pair<ArrayRef<Lane>, Lanes>> Staged;
  for (auto [Dest, Source] : llvm::zip_equal(To, From)) {
    Lanes Given = get(Source);
    if (Source->getDefiningOp())
      B.Loc = Source->getDefiningOp()->getLoc();
    for (size_t First = 0, Width; First < Dest.size(); First += Width) {
      Width = llvm::count_if(
          Dest, [Reg = Dest[First].Reg](Lane L) { return L.Reg == Reg; });
      Staged.emplace_back(ArrayRef(Dest).slice(First, Width),
                          B.createTemporary(Width));
      B.copy(Staged.back().second, ArrayRef(Given).slice(First, Width));
    }
  }
  for (const auto &[Dest, Source] : Staged)
    B.copy(Dest, Source);
}

/// Selects \p Body, and returns what it yields.
SmallVector<Value *, 4> Selector::selectWith(Region &Body,
                                             ArrayRef<Lanes> Arguments) {
  for (auto [Formal, Actual] : llvm::zip_equal(Body.getArguments(), Arguments))
    Values[Formal] = Actual;
  selectRegion(Body);
  return Body.getYield().getOperands();
}

/// Emits an `ifc` or an `ifu`, or jumps once their stack is full.
void Selector::emitBranch(Instruction Opener,
                          function_ref<void(unsigned Arm)> EmitArm) {
  StringRef Else = Opener.Target = B.createLabel("else");
  StringRef End = Opener.End = B.createLabel("endif");
  bool Jumps = OpenBranches++ >= ControlState::MaxIfs;
  B.control(Jumps ? getJumpToElse(Opener) : Opener);
  B.nest([&] { EmitArm(0); });
  if (Jumps)
    for (const Instruction &I : getJump(End, B.Loc))
      B.control(I);
  else
    B.control({Mnemonic::Nop});
  B.place(Else);
  B.nest([&] { EmitArm(1); });
  B.control({Mnemonic::Nop});
  B.place(End);
  --OpenBranches;
}

void Selector::selectIf(Operation &If) {
  SmallVector<Lanes> Results = createTemporaries(If);
  bool Swaps = false;
  Operation *Input = match(stripNots(If.getOperand(0), Swaps), Opcode::Input);
  Instruction Opener{Mnemonic::Ifu};
  Opener.Control = (Input ? getRegisterNamed(Input->getName()) : std::nullopt)
                       .value_or(Register());
  if (Opener.Control.Kind != Bank::Bool) {
    Swaps = false;
    Opener = {Mnemonic::Ifc};
    Opener.When = setFlags(If.getOperand(0));
  }
  emitBranch(Opener, [&](unsigned Arm) {
    assign(Results, selectWith(If.getRegion(Arm ^ Swaps), {}));
  });
}

void Selector::selectLoop(Operation &Loop) {
  SmallVector<Value *, 4> In = Loop.getOperands();
  std::array<Lane, 3> Bounds{get(In[0])[0], get(In[1])[0], get(In[2])[0]};
  double Turns =
      llvm::all_of(Bounds, std::mem_fn(&Lane::isLiteral)) && !Bounds[1].is(0)
          ? LoopRange{Bounds[0].Number, Bounds[1].Number, Bounds[2].Number,
                      true}
                .countTurns()
          : 0;
  std::vector<Preset> &Presets = P.Shaders[0].Presets;
  auto Used = static_cast<unsigned>(llvm::count_if(
      Presets, [](const Preset &C) { return C.Reg.Kind == Bank::Integer; }));
  if (Turns < 1 || Turns > 256 || !In[0]->getType()->isInt() ||
      Used == getSize(Bank::Integer))
    return Ctx.Diags.error(B.Loc, "the PICA200 counts at most four loops of 1 "
                                  "to 256 turns; run 'pica-loops' first");
  size_t Control = Presets.size();
  Presets.push_back(
      {{Bank::Integer, Used}, {static_cast<uint32_t>(Turns - 1)}});

  SmallVector<Lanes> State = createTemporaries(Loop);
  assign(State, ArrayRef(In).drop_front(3));
  State.insert(State.begin(), B.createTemporary(1));
  B.Loc = Loop.getLoc();
  B.copy(State[0], Bounds[0]);
  Instruction Opener{Mnemonic::Loop};
  Opener.Control = Presets[Control].Reg;
  Opener.End = B.createLabel("endfor");
  B.control(Opener);
  // Emulators disagree on what `aL` is after an inner loop.
  bool IsInnermost = Loop.getRegion().rewrite(
      [](Operation &Op) { return !Op.is(Opcode::Loop); });
  Counted = {IsInnermost ? &Loop : nullptr};
  B.nest([&] {
    assign(ArrayRef(State).drop_front(), selectWith(Loop.getRegion(), State));
    B.Loc = Loop.getLoc();
    B.copy(State[0], B.add(State[0], {Bounds[1]}));
  });
  B.control({Mnemonic::Nop});
  B.place(Opener.End);
  for (unsigned Index : {0, 1})
    Presets[Control].Bits[Index + 1] = static_cast<uint32_t>(
        Bounds[Index].Number * static_cast<float>(Counted.Stride));
  Counted = {};
}

/// The test is emitted twice, before the loop and at its end, so that a turn
/// takes one jump.
void Selector::selectWhile(Operation &Loop) {
  SmallVector<Lanes> State = createTemporaries(Loop);
  assign(State, Loop.getOperands());
  StringRef Top = B.createLabel("while");
  StringRef End = B.createLabel("endwhile");
  auto EmitTest = [&](bool Enters) {
    B.nest([&] {
      Value *Holds = selectWith(Loop.getRegion(0), State)[0];
      B.Loc = Loop.getLoc();
      Instruction Jump{Mnemonic::Jmpc};
      Jump.When = Enters ? invert(setFlags(Holds)) : setFlags(Holds);
      Jump.Target = Enters ? End : Top;
      B.control(Jump);
    });
  };
  if (!Loop.get("enters"))
    EmitTest(/*Enters=*/true);
  B.place(Top);
  B.nest([&] {
    SmallVector<Lanes> Between;
    for (Value *V : selectWith(Loop.getRegion(1), State))
      Between.push_back(get(V));
    assign(State, selectWith(Loop.getRegion(2), Between));
  });
  EmitTest(/*Enters=*/false);
  B.place(End);
}
