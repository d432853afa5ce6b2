// The types of `{a, b}`, ranges and `typeof`, and what `auto` stands for.

#include "TypeChecker.h"
#include "slx/IR/Evaluator.h"

using namespace slx;
using namespace slx::mxsl;

TypeSet TypeChecker::inferTuple(const TupleExpr &Tuple) {
  SmallVector<const TypeSet *> Elements;
  SmallVector<FieldInfo> Fields;
  uint64_t Cost = 0;
  for (const Expr *Element : Tuple.Elements) {
    const TypeSet &Types = *Elements.emplace_back(&infer(*Element));
    const Type *Ty = Types.empty() ? nullptr : Types.getCheapest()[0];
    if (Ty && Ty->isVoid())
      Ty = chooseValue(*Element);
    if (!Ty)
      continue;
    Fields.push_back({{}, Ty});
    Cost += Types.getLowestCost();
  }
  TypeSet Types;
  const Type *Ty = getStruct(Ctx, Fields);
  if (Fields.size() == Elements.size() && checkSize(Ctx, Ty, Tuple.Loc)) {
    Types.add(Ty, Cost);
    Types.Elements = Ctx.copy(ArrayRef(Elements));
  }
  return Types;
}

/// The value of \p E, on which a type depends.
Constant *TypeChecker::assume(const Expr &E, const Type *Ty,
                              const Twine &Role) {
  if (!expect(E, Ty))
    return nullptr;
  unsigned Errors = Ctx.Diags.getErrorCount();
  Constant *Result = Evaluate(E, Ty);
  if (Ctx.Diags.getErrorCount() != Errors)
    return nullptr;
  if (!Result)
    Ctx.Diags.error(E.Loc, Role + " must be known at compile time");
  return Assumed[&E] = Result;
}

const Type *TypeChecker::chooseBoundType(ArrayRef<const Expr *> Bounds) {
  const Type *Ty = Type::getInt();
  for (const Expr *Bound : Bounds) {
    if (Bound && !expect(*Bound, Type::getFloat()))
      return nullptr;
    if (Bound &&
        !llvm::is_contained(infer(*Bound).getCheapest(), Type::getInt()))
      Ty = Type::getFloat();
  }
  return Ty;
}

TypeSet TypeChecker::inferRange(const RangeExpr &Range) {
  const Expr *Bounds[] = {Range.Start, Range.Step, Range.End};
  const Type *Ty = chooseBoundType(Bounds);
  if (!Ty)
    return {};
  double Numbers[] = {0, 1, 0};
  for (auto [Bound, Number] : llvm::zip_equal(Bounds, Numbers)) {
    if (!Bound)
      continue;
    Constant *Given = assume(*Bound, Ty, "the bounds of a range");
    if (!Given)
      return {};
    Number = Given->getLane();
  }
  if (Numbers[1] == 0) {
    Ctx.Diags.error(Range.Step->Loc, "the step of a range cannot be zero");
    return {};
  }
  double Count =
      LoopRange{Numbers[0], Numbers[1], Numbers[2], Ty->isInt()}.countTurns();
  const Type *Whole =
      Count == 0 ? getStruct(Ctx, {})
                 : Ctx.getArray(Ty, static_cast<unsigned>(
                                        std::min<double>(Count, INT32_MAX)));
  return TypeSet(checkSize(Ctx, Whole, Range.Loc) ? Whole : nullptr);
}

void TypeChecker::inferTypeOf(const TypeOfExpr &TypeOf, Facts &Into) {
  const auto *Word = llvm::dyn_cast_if_present<IdentifierExpr>(TypeOf.Operand);
  if (!TypeOf.Operand)
    Into.Described = Symbols.lookupPattern(TypeOf.TypeName);
  else if (Word && !Symbols.findVariable(Word->Variable.Text) &&
           (Word->Variable.Text == "T" ||
            Symbols.findType(Word->Variable.Text)))
    Into.Described = Symbols.lookupPattern(TypeSyntax{Word->Variable});
  else
    Into.Described = choose(*TypeOf.Operand);
  if (Into.Described)
    Into.Types = TypeSet(getStruct(
        Ctx, {{"name", Type::getString()}, {"str", Type::getString()}}));
}

/// The struct \p Pattern, with what \p Decide makes of each field's type.
const Type *
TypeChecker::fill(const Type *Pattern,
                  function_ref<const Type *(const Type *, unsigned)> Decide) {
  SmallVector<FieldInfo> Fields;
  for (unsigned Index = 0; Index != Pattern->getNumElements(); ++Index) {
    FieldInfo &F = Fields.emplace_back(getField(Pattern, Index));
    F.Ty = Decide(F.Ty, Index);
    if (!F.Ty)
      return nullptr;
  }
  return getStruct(Ctx, Fields);
}

const Type *TypeChecker::fillFromType(const Type *Pattern, const Type *Actual,
                                      SourceRange Loc) {
  if (!SymbolTable::hasAuto(Pattern))
    return Pattern;
  if (!Pattern->isAggregate())
    return Actual;
  if (Actual->getNumElements() == Pattern->getNumElements())
    return fill(Pattern, [&](const Type *Part, unsigned Index) {
      return fillFromType(Part, Actual->getElement(Index), Loc);
    });
  Ctx.Diags.error(Loc, "expected " + quote(Pattern) + ", but this is " +
                           quote(Actual));
  return nullptr;
}

const Type *TypeChecker::deduce(const Type *Pattern, const Expr &E) {
  if (!Pattern || !SymbolTable::hasAuto(Pattern))
    return Pattern;
  const auto *Tuple = dyn_cast<TupleExpr>(&E);
  const Type *Ty = nullptr;
  if (Tuple && Pattern->isAggregate() &&
      Tuple->Elements.size() == Pattern->getNumElements())
    Ty = fill(Pattern, [&](const Type *Part, unsigned Index) {
      return deduce(Part, *Tuple->Elements[Index]);
    });
  else if (const Type *Actual = chooseValue(E))
    Ty = fillFromType(Pattern, Actual, E.Loc);
  return Ty && checkSize(Ctx, Ty, E.Loc) ? Ty : nullptr;
}

const Type *TypeChecker::deduce(const TypeSyntax &Written,
                                const Expr *Initial) {
  return Initial ? deduce(Symbols.lookupPattern(Written), *Initial)
                 : Symbols.lookupType(Written);
}
