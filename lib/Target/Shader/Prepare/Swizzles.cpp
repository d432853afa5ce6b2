// The IR moves one lane at a time. This finds the `v.xy` that a person wrote.

#include "Function.h"

using namespace slx;
using namespace slx::shader;

namespace {
/// Some lanes of a vector, or with no digits the whole of any value.
struct Swizzle {
  Value *Source;
  std::string Digits;
};
} // namespace

/// The operation that gives \p V, unless the source gave \p V a name.
static Operation *matchUnnamed(const Value *V, Opcode Code) {
  return V->getName().empty() ? match(V, Code) : nullptr;
}

/// \p S in terms of the operand of the swizzle, the `convert` or the
/// `construct` that gives its source, if one vector has all of the lanes.
static std::optional<Swizzle> lookThrough(Swizzle S) {
  if (Operation *Op = matchUnnamed(S.Source, Opcode::Extract);
      Op && Op->get(Lanes)) {
    for (char &Digit : S.Digits)
      Digit = Op->getText(Lanes)[Digit - '0'];
    return Swizzle{Op->getOperand(0), S.Digits};
  }
  Operation *Op = matchUnnamed(S.Source, Opcode::Convert);
  Op = Op ? Op : matchUnnamed(S.Source, Opcode::Construct);
  const Type *First = Op ? Op->getOperand(0)->getType() : nullptr;
  if (!First || !First->isVectorLike() ||
      static_cast<unsigned>(*llvm::max_element(S.Digits) - '0') >=
          First->getLanes())
    return std::nullopt;
  return Swizzle{Op->getOperand(0), S.Digits};
}

/// Some lanes of \p Source, from the earliest vector that has them.
static Swizzle trace(Value *Source, std::string Digits) {
  Swizzle S{Source, std::move(Digits)};
  // The operands have been through this, so a chain is short.
  for (unsigned Budget = 4; Budget; --Budget)
    S = lookThrough(S).value_or(S);
  return S;
}

/// The lane that \p Index names in a value of type \p Ty, if that is a vector.
static std::optional<char> getDigit(const Type *Ty, const Value *Index) {
  const auto *Known = dyn_cast<Constant>(Index);
  if (!Ty->isVectorLike() || !Known || Known->getLane() < 0 ||
      Known->getLane() >= Ty->getLanes())
    return std::nullopt;
  return static_cast<char>('0' + static_cast<int>(Known->getLane()));
}

static Swizzle describe(Operation &Extract) {
  Value *Source = Extract.getOperand(0);
  if (StringRef Digits = Extract.getText(Lanes); !Digits.empty())
    return {Source, Digits.str()};
  if (auto Digit = getDigit(Source->getType(), Extract.getOperand(1)))
    return trace(Source, {*Digit});
  return {Extract.getResult(), ""};
}

static Swizzle describe(Value *V) {
  Operation *Extract = matchUnnamed(V, Opcode::Extract);
  return Extract ? describe(*Extract) : Swizzle{V, ""};
}

/// \p Ty is that of the result, if it has more than one lane and matters.
static Value *build(Builder &B, const Swizzle &S, const Type *Ty = nullptr) {
  Context &Ctx = B.getContext();
  if (S.Digits.empty())
    return S.Source;
  if (S.Digits.size() == 1)
    return B.extract(S.Source, S.Digits[0] - '0');
  if (S.Digits == StringRef("0123").take_front(S.Source->getType()->getLanes()))
    return Ty ? B.convert(S.Source, Ty) : S.Source;
  return B
      .create(Opcode::Extract, {S.Source, Ctx.getInt(0)},
              Ty ? Ty : Type::getVector(S.Digits.size()),
              Ctx.getDictionary({{Lanes, Ctx.getText(S.Digits)}}))
      ->getResult();
}

static Value *restoreConstruct(Builder &B, Operation &Op) {
  SmallVector<Value *, 4> Parts = Op.getOperands();
  SmallVector<Swizzle, 4> Runs;
  for (Value *Part : Parts) {
    Swizzle Next = describe(Part);
    if (!Runs.empty() && !Next.Digits.empty() && !Runs.back().Digits.empty() &&
        Runs.back().Source == Next.Source)
      Runs.back().Digits += Next.Digits;
    else
      Runs.push_back(Next);
  }
  if (Runs.size() == 1)
    return build(B, Runs.front(), Op.getType());
  if (Parts.front()->getType()->isFloat() && llvm::all_equal(Parts))
    return B.convert(Parts.front(), Op.getType());
  if (Runs.size() == Parts.size())
    return nullptr;
  Parts.clear();
  for (const Swizzle &Run : Runs)
    Parts.push_back(build(B, Run));
  return B.make(Opcode::Construct, Parts, Op.getType());
}

/// What should take the place of \p Op, or null.
static Value *restore(Builder &B, Operation &Op) {
  if (Op.is(Opcode::Construct) && Op.getType()->isVectorLike())
    return restoreConstruct(B, Op);
  if (Op.is(Opcode::Extract))
    if (Swizzle S = describe(Op);
        !S.Digits.empty() && S.Source != Op.getOperand(0))
      return build(B, S);
  if (Op.is(Opcode::Convert) && Op.getType()->isVectorLike() &&
      Op.getType()->getLanes() < Op.getOperand(0)->getType()->getLanes())
    return build(
        B,
        trace(Op.getOperand(0), std::string("0123", Op.getType()->getLanes())),
        Op.getType());
  return nullptr;
}

/// The float that \p V has in every lane, or null.
static Value *getRepeated(Context &Ctx, Value *V) {
  if (const auto *Known = dyn_cast<Constant>(V))
    return Known->isNull() || Known->isAll(Known->getLane())
               ? Ctx.getFloat(Known->getLane())
               : nullptr;
  Operation *Splat = matchUnnamed(V, Opcode::Convert);
  return Splat && Splat->getOperand(0)->getType()->isFloat()
             ? Splat->getOperand(0)
             : nullptr;
}

static void dropSplats(Context &Ctx, Operation &Op) {
  auto Vectors = llvm::count_if(
      Op.getOperands(), [](Value *V) { return V->getType()->isVectorLike(); });
  for (unsigned Index = Op.getNumOperands(); Index-- && Vectors > 1;)
    if (Value *V = Op.getOperand(Index); V->getType()->isVectorLike())
      if (Value *Scalar = getRepeated(Ctx, V)) {
        Op.setOperand(Index, Scalar);
        --Vectors;
      }
}

/// Makes `x - 1` of `x + -1`.
static void subtractNegative(Builder &B, Operation &Op) {
  const auto *Right = dyn_cast<Constant>(Op.getOperand(1));
  if (Right && Right->getType()->isScalar() && Right->getLane() < 0 &&
      Right->getLane() > INT32_MIN)
    Op.replaceWith(
        B.make(Opcode::Sub,
               {Op.getOperand(0),
                B.getContext().getSplat(Right->getType(), -Right->getLane())}));
}

namespace {
/// A `store` of some lanes of one vector to some lanes of another.
struct LaneStore {
  /// The variable, and the indices that lead to the vector.
  SmallVector<Value *, 4> Place;
  std::string Digits;
  Swizzle Stored;
};
} // namespace

static std::optional<LaneStore> describeStore(Operation &Op) {
  if (!Op.is(Opcode::Store))
    return std::nullopt;
  LaneStore Store{Op.getOperands(), Op.getText(Lanes).str(),
                  describe(Op.getOperand(1))};
  Store.Place.erase(Store.Place.begin() + 1);
  if (!Store.Digits.empty()) {
    if (Store.Stored.Digits.empty())
      Store.Stored =
          trace(Store.Stored.Source, std::string("0123", Store.Digits.size()));
    return Store;
  }
  if (Store.Place.size() == 1 || Store.Stored.Digits.empty())
    return std::nullopt;
  Value *Index = Store.Place.pop_back_val();
  std::optional<char> Digit =
      getDigit(getElementType(Store.Place[0]->getType(),
                              ArrayRef(Store.Place).drop_front()),
               Index);
  if (!Digit)
    return std::nullopt;
  Store.Digits = {*Digit};
  return Store;
}

/// Joins \p Op with the `store` before it, if they make one swizzle.
static void mergeStore(Builder &B, Operation &Op) {
  std::optional<LaneStore> Second = describeStore(Op);
  if (!Second)
    return;
  auto Before =
      std::find_if(std::next(Op.getReverseIterator()), Op.getParent()->rend(),
                   [](Operation &Other) { return !Other.is(Opcode::Extract); });
  if (Before == Op.getParent()->rend())
    return;
  std::optional<LaneStore> First = describeStore(*Before);
  if (!First || First->Place != Second->Place ||
      First->Stored.Source != Second->Stored.Source ||
      StringRef(First->Digits).contains(Second->Digits))
    return;
  Context &Ctx = B.getContext();
  First->Stored.Digits += Second->Stored.Digits;
  First->Place.insert(First->Place.begin() + 1, build(B, First->Stored));
  B.create(Opcode::Store, First->Place, {},
           Ctx.getDictionary(
               {{Lanes, Ctx.getText(First->Digits + Second->Digits)}}));
  Before->erase();
  Op.erase();
}

void shader::restoreSwizzles(Context &Ctx, Region &Body) {
  Body.walk([&](Operation &Op) {
    Builder B(Ctx, Op);
    if (isLaneWise(Op.getOpcode()))
      dropSplats(Ctx, Op);
    if (Op.is(Opcode::Add))
      subtractNegative(B, Op);
    else if (Op.is(Opcode::Store))
      mergeStore(B, Op);
    else if (Value *Restored = restore(B, Op))
      Op.replaceWith(Restored);
  });
}
