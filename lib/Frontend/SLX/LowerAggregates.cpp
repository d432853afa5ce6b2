// Lowering of structs and ranges, and of what must be known at compile time.

#include "Lowering.h"
#include "slx/IR/Evaluator.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::mxsl;

Value *Lowering::assemble(const Type *Ty,
                          function_ref<Value *(unsigned)> GetElement) {
  SourceRange Loc = B.getLoc();
  unsigned Count = Ty->getNumElements();
  if (!Count || !Ctx.Bounds.Operations.check(Expanded += Count, Ctx.Diags, Loc))
    return Ctx.getNull(Ty);
  SmallVector<Value *, 4> Elements;
  for (unsigned Index = 0; Index != Count; ++Index)
    Elements.push_back(GetElement(Index));
  B.at(Loc);
  return Ty->isAggregate() ? B.make(Opcode::Construct, Elements, Ty)
                           : construct(Elements, Ty);
}

Value *Lowering::unpack(const Type *Ty,
                        function_ref<Value *(unsigned)> GetPart) {
  return assemble(Ty, [&](unsigned Index) {
    Value *Part = GetPart(Index);
    if (!isShaderType(Part->getType()))
      Unpacked.insert(Part);
    return Part;
  });
}

void Lowering::requireKnown(Value *V, SourceRange Loc, StringRef Declared) {
  // In a function, a call may yet make the value a constant.
  if (!Values.getDepth() && !isNull(V) && !Static.evaluateFully(V))
    Ctx.Diags.error(
        Loc, "'" + Declared +
                 "' is 'comptime', so its value must be known at compile time");
}

Value *Lowering::materialize(Constant *Known, const Type *Ty) {
  if (Known->getForm() != Constant::List)
    return Known;
  return assemble(Ty, [&](unsigned Index) {
    return materialize(Known->getItems()[Index], Ty->getElement(Index));
  });
}

Value *Lowering::makeZero(const Type *Ty) {
  if (!Ty->isAggregate())
    return Ctx.getZero(Ty);
  const Class *Owner = Symbols.findClass(Ty);
  return assemble(Ty, [&](unsigned Index) {
    Constant *Initial = Owner ? Owner->Initials[Index] : nullptr;
    return Initial ? materialize(Initial, Ty->getElement(Index))
                   : makeZero(Ty->getElement(Index));
  });
}

/// As in the `constant` node, the default of a matrix is the identity.
Value *Lowering::makeDefault(const Type *Ty) {
  if (!Ty->isMatrix())
    return makeZero(Ty);
  SmallVector<double, 16> Numbers(Ty->getLanes());
  for (size_t Lane = 0; Lane < Numbers.size(); Lane += Ty->getNumElements() + 1)
    Numbers[Lane] = 1;
  return Ctx.getNumbers(Ty, Numbers);
}

Value *Lowering::fold(Value *V) {
  Constant *Known = Static.evaluateFully(V);
  return Known ? materialize(Known, V->getType()) : V;
}

Constant *Lowering::peek(const Expr &E, const Type *Ty) {
  llvm::SaveAndRestore Outer(IsPeeking, true);
  Values.enter(nullptr);
  Value *V = lower(E, Ty);
  Values.leave();
  return Static.evaluate(V);
}

Constant *Lowering::lowerAssumed(const Expr &E) {
  Constant *Assumed = Types.getAssumed(E);
  if (Static.evaluate(lower(E, Assumed->getType())) != Assumed)
    Ctx.Diags.error(
        E.Loc,
        "a type depends on this value, so its own statement cannot change it");
  return Assumed;
}

Value *Lowering::lowerRange(const RangeExpr &Range, const Type *Ty) {
  LoopRange Numbers{};
  Numbers.Start = lowerAssumed(*Range.Start)->getLane();
  Numbers.Step = Range.Step ? lowerAssumed(*Range.Step)->getLane() : 1;
  Numbers.End = lowerAssumed(*Range.End)->getLane();
  B.at(Range.Loc);
  return assemble(Ty, [&](unsigned Index) {
    return Ctx.getSplat(Ty->getElement(), Numbers.getValue(Index));
  });
}

Value *Lowering::lowerTypeOf(const TypeOfExpr &TypeOf, const Type *Ty) {
  const Type *Described = Types.getDescribed(TypeOf);
  std::string Full = spellInFull(Described);
  StringRef Texts[] = {Described->isAggregate() ? getClassName(Described)
                                                : StringRef(Full),
                       Full};
  B.at(TypeOf.Loc);
  return assemble(Ty,
                  [&](unsigned Index) { return Ctx.getText(Texts[Index]); });
}

/// The number of the field that \p Index names, counted from the start.
Value *Lowering::lowerFieldIndex(const IndexExpr &Index, const Type *Whole) {
  const Expr &Position = *Index.Position;
  Value *V = Types.getAssumed(Position) ? lowerAssumed(Position)
                                        : lower(Position, Type::getInt());
  if (Constant *Known = Static.evaluate(V)) {
    std::optional<unsigned> Wrapped = wrapIndex(*Known, Whole);
    if (!Wrapped)
      Ctx.Diags.error(Position.Loc, explainBadIndex(*Known, Whole));
    return Ctx.getInt(static_cast<int32_t>(Wrapped.value_or(0)));
  }
  B.at(Position.Loc);
  Constant *Count = Ctx.getInt(static_cast<int32_t>(Whole->getNumElements()));
  Value *IsNegative = B.make(Opcode::Gt, {Ctx.getInt(0), V});
  Value *Wrapped =
      B.make(Opcode::Select, {IsNegative, B.make(Opcode::Add, {V, Count}), V});
  // Inlining may yet make the index a constant, which is then checked.
  if (Operation *Select = match(Wrapped, Opcode::Select))
    Select->set(Ctx, "indexes",
                Ctx.getList({Ctx.getText(quote(Whole)), Count}));
  return Wrapped;
}
