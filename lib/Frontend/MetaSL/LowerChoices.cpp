// Branches, and the operators that may skip an operand: `&&`, `||` and `?:`.
// These become plain operations where evaluating every operand does no harm.

#include "Lowering.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::metasl;

/// A new region with the code that \p Emit builds, up to its first jump.
Region *Lowering::fill(Action Emit) {
  llvm::SaveAndRestore Depth(RegionDepth, RegionDepth + 1);
  Region &Outer = B.getRegion();
  Region *Inner = Ctx.createRegion();
  B.appendTo(*Inner);
  Emit();
  auto Exit = llvm::find_if(*Inner, [](Operation &Op) { return Op.isExit(); });
  while (Exit != Inner->end() && &*Inner->rbegin() != &*Exit)
    Inner->rbegin()->erase();
  B.yield({});
  B.appendTo(Outer);
  return Inner;
}

Lowering::Aside Lowering::lowerAside(function_ref<Term()> Emit) {
  Term Result;
  Region *Code = fill([&] { Result = Emit(); });
  return {Code, std::move(Result)};
}

void Lowering::splice(const Aside &Lowered) {
  Operation *Marker = B.create(Opcode::Yield, {}, {});
  Lowered.Code->hoistBefore(*Marker);
  Marker->erase();
}

void Lowering::discard(const Aside &Lowered) {
  while (!Lowered.Code->empty())
    Lowered.Code->rbegin()->erase();
}

void Lowering::emitIf(Value *Condition, Action Then, Action Else) {
  SourceRange Loc = B.getLoc();
  Region *Arms[] = {fill(Then), fill(Else)};
  B.at(Loc).create(Opcode::If, Condition, {}, nullptr, Arms);
}

/// Runs the first arm whose test holds, or else arm number \p Count. A long row
/// is cut into groups, so that regions never nest deeply.
void Lowering::emitBranches(size_t Count, function_ref<Value *(size_t)> Test,
                            function_ref<void(size_t)> Arm) {
  size_t Group = RegionDepth < 64 ? 32 : 1;
  Value *IsOpen =
      Count > Group ? B.variable(Ctx.getBool(true), "undecided") : nullptr;
  auto Nest = [&](auto &Again, size_t Index) -> void {
    emitIf(
        Test(Index),
        [&] {
          if (IsOpen)
            B.store(IsOpen, Ctx.getBool(false));
          Arm(Index);
        },
        [&] {
          if (Index + 1 == Count)
            Arm(Count);
          else if ((Index + 1) % Group)
            Again(Again, Index + 1);
        });
  };
  Nest(Nest, 0);
  for (size_t Start = Group; Start < Count; Start += Group)
    emitIf(B.load(IsOpen), [&] { Nest(Nest, Start); }, [] {});
}

/// Whether \p Op changes nothing and has a value, whatever its operands are.
static bool isHarmless(Operation &Op) {
  auto AreConstant = [&](unsigned From) {
    return llvm::all_of(llvm::drop_begin(Op.getOperands(), From),
                        llvm::IsaPred<Constant>);
  };
  if (Op.is(Opcode::Load) || Op.is(Opcode::Extract))
    return AreConstant(1);
  if (Op.is(Opcode::TruncDiv) || (Op.is(Opcode::Rem) && Op.getType()->isInt()))
    return AreConstant(1) && !isConstant(Op.getOperand(1), 0);
  return Op.hasTrait(Pure) || Op.is(Opcode::Yield);
}

static bool isHarmlessRegion(Region *Code) {
  return llvm::all_of(*Code, isHarmless);
}

Term Lowering::lowerLogical(OperatorToken Op, const Term &Left,
                            const Expr &Right) {
  Aside Second = lowerAside([&] { return lower(Right); });
  auto IsScalar = [&](const Term &Operand) {
    return Operand && decay(Types, Operand.Ty)->isScalar();
  };
  if (!IsScalar(Left) || !IsScalar(Second.Result) ||
      isHarmlessRegion(Second.Code)) {
    splice(Second);
    return applyOperator(Op.Op, Op.Spelling, Left, Second.Result);
  }
  const SourceType *Bool = Types.get(Scalar::Bool);
  Value *First = toCondition(Left);
  bool IsAnd = Op.Op == Operator::And;
  if (isConstant(First, !IsAnd)) {
    discard(Second);
    return Typed{Bool, First};
  }
  B.at(Op.Spelling.Loc);
  Value *Holds = B.variable(First, IsAnd ? "both" : "either");
  emitIf(
      IsAnd ? First : B.make(Opcode::Not, First),
      [&] {
        splice(Second);
        B.store(Holds, toCondition(Second.Result));
      },
      [] {});
  return Typed{Bool, B.load(Holds)};
}

static bool isVector(const Term &Condition) {
  return Condition && Condition.Ty->is(SourceType::Numeric) &&
         Condition.Ty->Element;
}

/// The common type of \p Values, with as many lanes as a condition has.
const SourceType *Lowering::getChoiceType(ArrayRef<Aside> Conditions,
                                          ArrayRef<Aside> Values) {
  const SourceType *Ty = Values[0].Result.Ty;
  for (const Aside &Arm : Values) {
    const Term &Next = Arm.Result;
    if (!Next)
      return fail().Ty;
    const SourceType *Common = getCommonType(Types, Ty, Next.Ty);
    if (!Common)
      return fail(Next.Loc, "the values of '?:' have no common type: " +
                                quote(Ty) + " and " + quote(Next.Ty))
          .Ty;
    Ty = Common;
  }
  for (const Aside &Test : Conditions) {
    const Term &Next = Test.Result;
    if (!isVector(Next))
      continue;
    if (decay(Types, Ty)->isScalar())
      Ty = Types.get(Ty->Lane, Next.Ty->Count);
    if (!Ty->is(SourceType::Numeric) || Ty->Count != Next.Ty->Count)
      return fail(Next.Loc, "a condition of type " + quote(Next.Ty) +
                                " cannot choose among values of type " +
                                quote(Ty))
          .Ty;
  }
  return Ty;
}

/// Takes the first of \p Values whose condition holds, or else the last. The
/// conditions are all scalars or all vectors.
Term Lowering::choose(ArrayRef<Aside> Conditions, ArrayRef<Aside> Values) {
  const SourceType *Ty = getChoiceType(Conditions, Values);
  auto Test = [&](size_t Index) {
    splice(Conditions[Index]);
    const Term &Given = Conditions[Index].Result;
    return isVector(Given)
               ? B.coerce(Given, Types.get(Scalar::Bool, Given.Ty->Count))
               : toCondition(Given);
  };
  auto Take = [&](size_t Index) {
    splice(Values[Index]);
    return Ty ? convert(Values[Index].Result, Ty).V : nullptr;
  };
  auto IsHarmless = [](const Aside &A) { return isHarmlessRegion(A.Code); };
  SourceRange Loc = Conditions[0].Result.Loc;
  if (Ty && !isVector(Conditions[0].Result) &&
      !(llvm::all_of(Conditions.drop_front(), IsHarmless) &&
        llvm::all_of(Values, IsHarmless))) {
    Value *Chosen = B.at(Loc).variable(Ctx.getZero(Ty->Lowered), "chosen");
    emitBranches(Conditions.size(), Test,
                 [&](size_t Index) { B.store(Chosen, Take(Index)); });
    return {{Ty, B.load(Chosen)}, Loc};
  }
  SmallVector<std::pair<Value *, Value *>> Arms;
  for (size_t Index = 0; Index != Conditions.size(); ++Index) {
    Value *Condition = Test(Index);
    Arms.emplace_back(Condition, Take(Index));
  }
  Value *Result = Take(Conditions.size());
  if (!Ty)
    return fail();
  B.at(Loc);
  for (auto [Condition, Then] : llvm::reverse(Arms))
    Result = B.select(Ty, Condition, Then, Result);
  return {{Ty, Result}, Loc};
}

Term Lowering::lowerConditional(const ConditionalExpr &Choice) {
  SmallVector<Aside, 1> Conditions;
  SmallVector<Aside, 2> Values;
  for (auto [Index, Arm] : llvm::enumerate(Choice.Values)) {
    auto Lower = [&](const Expr *E) {
      return lowerAside([&] { return lower(*E); });
    };
    if (Index != Choice.Conditions.size())
      Conditions.push_back(Lower(Choice.Conditions[Index]));
    Values.push_back(Lower(Arm));
  }
  // From the right, each run of like conditions becomes the last value.
  for (unsigned Runs = 1; !Conditions.empty(); ++Runs) {
    size_t Start = Conditions.size() - 1;
    while (Start && isVector(Conditions[Start - 1].Result) ==
                        isVector(Conditions.back().Result))
      --Start;
    if (!Ctx.Bounds.Nesting.check(Runs, Ctx.Diags, Choice.Loc))
      break;
    Aside Rest = lowerAside([&] {
      return choose(ArrayRef(Conditions).drop_front(Start),
                    ArrayRef(Values).drop_front(Start));
    });
    Conditions.truncate(Start);
    Values.truncate(Start);
    Values.push_back(std::move(Rest));
  }
  for (const Aside &Left : llvm::concat<Aside>(Conditions, Values))
    splice(Left);
  return Conditions.empty() ? Values[0].Result : fail();
}
