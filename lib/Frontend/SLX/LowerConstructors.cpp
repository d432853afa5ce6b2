// Lowering of the built-in constructors, `vec3(...)` and `vec3{...}`.

#include "Lowering.h"

using namespace slx;
using namespace slx::mxsl;

/// Lowers an argument of the constructor of \p Whole; null after an error.
Value *Lowering::lowerComponent(const Expr &E, const Type *Whole,
                                const Type *Hint) {
  bool IsInteger = Types.infer(E).getCheapest() ==
                   SmallVector<const Type *, 2>{Type::getInt()};
  if (Whole->isVectorLike() && IsInteger)
    return lower(E, Type::getFloat());
  return lowerAny(E, Hint);
}

Value *Lowering::roundToInt(Value *V) {
  if (Library.match("round", Type::getInt(), {"in"}, V))
    return B.node("round", Type::getInt(), {"in"}, V);
  return B.convert(B.make(Opcode::Round, V), Type::getInt());
}

/// With \p Rounds, a float becomes the nearest int.
Value *Lowering::lowerConversion(const Expr &E, const Type *Ty, bool Rounds) {
  if (isa<TupleExpr>(E))
    return lower(E, Ty);
  Value *V = lowerComponent(E, Ty, Ty);
  if (!V)
    return Ctx.getNull(Ty);
  B.at(E.Loc);
  if (countConversions(V->getType(), Ty))
    return convertImplicitly(V, Ty);
  if (Rounds && Ty->isInt() && V->getType()->isFloat())
    return roundToInt(V);
  if ((V->getType()->isText() || !Ty->isText()) &&
      !V->getType()->isAggregate() && inferType(Opcode::Convert, V, Ty))
    return B.convert(V, Ty);
  if (Library.match("convert", Ty, {"in"}, V))
    return B.node("convert", Ty, {"in"}, V);
  return fail(Ty, E.Loc,
              "cannot convert " + quote(V->getType()) + " to " + quote(Ty));
}

/// A struct, or a class without constructors, takes a value for each field.
Value *Lowering::lowerStructConstructor(const CallExpr &Call, const Type *Ty) {
  ArrayRef<Argument> Given = Call.Arguments;
  if (Given.size() == 1 && !Given[0].Label &&
      Types.infer(*Given[0].Value).getCost(Ty) &&
      !(Ty->getNumElements() == 1 &&
        Types.infer(*Given[0].Value).getCost(Ty->getElement())))
    return annotate(lower(*Given[0].Value, Ty), Given[0].Attributes);
  if (Given.size() != Ty->getNumElements())
    return fail(Ty, Call.Loc,
                quote(Ty) + " needs a value for each of its " +
                    Twine(Ty->getNumElements()) + " fields, but this has " +
                    Twine(Given.size()));
  SmallVector<Value *> Fields(Given.size());
  for (auto [Index, A] : llvm::enumerate(Given)) {
    std::optional<unsigned> Position =
        A.Label ? findField(Ty, A.Label.Text) : Index;
    if (!Position || Fields[*Position])
      return fail(
          Ty, A.Label.Loc,
          Position ? "the field '" + A.Label.Text.str() + "' is given twice"
                   : quote(Ty) + " has no field '" + A.Label.Text.str() + "'");
    Fields[*Position] =
        annotate(lower(*A.Value, Ty->getElement(*Position)), A.Attributes);
  }
  B.at(Call.Loc);
  return assemble(Ty, [&](unsigned Index) { return Fields[Index]; });
}

/// `color3{g=1.0}` or `vec3{1.0, yz=uv}`, in which the other components are 0.
Value *Lowering::lowerNamedComponents(const CallExpr &Call, const Type *Ty) {
  SmallVector<Value *, 4> Lanes(Ty->getLanes());
  unsigned Next = 0;
  for (const Argument &A : Call.Arguments) {
    SmallVector<unsigned, 4> Named = parseSwizzle(Ty, A.Label.Text);
    if (A.Label && Named.empty())
      return fail(Ty, A.Label.Loc,
                  quote(Ty) + " has no component '" + A.Label.Text + "'");
    Value *V = Named.size() == 1
                   ? lower(*A.Value, Type::getFloat())
                   : lowerComponent(*A.Value, Ty, Type::getFloat());
    if (!V)
      return Ctx.getNull(Ty);
    unsigned Count = V->getType()->getLanes();
    while (!A.Label && Named.size() != Count && Next != Lanes.size())
      Named.push_back(Next++);
    if (!V->getType()->isFloatLike() || Named.size() != Count)
      return fail(Ty, A.Value->Loc,
                  "expected " + Twine(Named.size()) +
                      " components, but this is " + quote(V->getType()));
    for (auto [Index, Lane] : llvm::enumerate(Named))
      if (std::exchange(Lanes[Lane], B.at(A.Value->Loc).extract(V, Index)))
        return fail(Ty, A.Label.Loc,
                    "a component of '" + A.Label.Text + "' is given twice");
  }
  B.at(Call.Loc);
  return assemble(Ty, [&](unsigned Lane) {
    return Lanes[Lane] ? Lanes[Lane] : Ctx.getFloat(0);
  });
}

Value *Lowering::lowerConstructor(const CallExpr &Call, const Type *Ty) {
  if (Call.TemplateType)
    return fail(Ty, Call.TemplateType.Loc, "a constructor is not a template");
  bool HasBraces = Call.Form == CallExpr::Braces;
  B.at(Call.Loc);
  if (Call.Arguments.empty() && (HasBraces || Ty->isAggregate()))
    return makeDefault(Ty);
  if (Ty->isAggregate())
    return lowerStructConstructor(Call, Ty);
  for (const Argument &A : Call.Arguments)
    if ((A.Label && !(HasBraces && Ty->isVectorLike())) ||
        !A.Attributes.empty())
      return fail(Ty, A.Value->Loc,
                  "the arguments of a constructor have no names or attributes");
  if (!Call.Arguments.empty() && Call.Arguments.back().Label)
    return lowerNamedComponents(Call, Ty);
  if (Call.Arguments.size() == 1)
    return lowerConversion(*Call.Arguments[0].Value, Ty, HasBraces);
  if (!Ty->isScalar() && !Ty->isVectorLike())
    return fail(Ty, Call.Loc,
                quote(Ty) + " has no such constructor; a node must make it");
  if (Call.Arguments.empty())
    return Ty->getLanes() == 4 ? Ctx.getNumbers(Ty, {0, 0, 0, 1})
                               : Ctx.getZero(Ty);
  return lowerComponents(Call, Ty);
}

/// Missing components are 0. Parentheses drop extra ones; braces refuse them.
Value *Lowering::lowerComponents(const CallExpr &Call, const Type *Ty) {
  SmallVector<Value *, 4> Parts;
  unsigned Missing = Ty->getLanes();
  // With an argument for each component, an undecided one is meant as a float.
  const Type *Hint =
      Call.Arguments.size() >= Missing ? Type::getFloat() : nullptr;
  for (const Argument &A : Call.Arguments) {
    Value *V = lowerComponent(*A.Value, Ty, Hint);
    if (V && !V->getType()->isScalar() && !V->getType()->isVectorLike())
      return fail(Ty, A.Value->Loc,
                  "cannot take components from " + quote(V->getType()));
    if (!V)
      return Ctx.getNull(Ty);
    B.at(A.Value->Loc);
    unsigned Lanes = V->getType()->getLanes();
    if (Lanes > Missing && Call.Form == CallExpr::Braces)
      return fail(Ty, A.Value->Loc, "too many components for " + quote(Ty));
    if (Lanes <= Missing)
      Parts.push_back(
          Lanes == 1 && !Ty->isScalar() ? B.convert(V, Type::getFloat()) : V);
    else
      for (unsigned Lane = 0; Lane != Missing; ++Lane)
        Parts.push_back(B.extract(V, Lane));
    Missing -= std::min(Lanes, Missing);
  }
  Parts.append(Missing, Ctx.getFloat(0));
  B.at(Call.Loc);
  return construct(Parts, Ty);
}
