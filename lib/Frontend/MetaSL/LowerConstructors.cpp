// Constructors and initial values, and the constants and types made from them.

#include "Lowering.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::metasl;

/// Counts work against the limit on operations.
bool Lowering::spend(uint64_t Amount, SourceRange Loc) {
  if (!isExhausted() &&
      Ctx.Bounds.Operations.check(Spent += Amount, Ctx.Diags, Loc))
    return true;
  fail();
  return false;
}

const SourceType *Lowering::checkSize(const SourceType *Ty, SourceRange Loc) {
  return Ctx.Bounds.Nesting.check(Ty->Depth, Ctx.Diags, Loc) &&
                 Ctx.Bounds.Operations.check(Ty->Lowered->getSize(), Ctx.Diags,
                                             Loc)
             ? Ty
             : fail().Ty;
}

const SourceType *Lowering::makeArray(const SourceType *Element, uint64_t Count,
                                      SourceRange Loc) {
  if (Element->is(SourceType::Void) || Element->isUnsized())
    return fail(Loc, "there are no arrays of " + quote(Element)).Ty;
  return checkSize(Types.getArray(Element, Count), Loc);
}

const SourceType *Lowering::applySuffix(const SourceType *Ty,
                                        ArraySuffix Array) {
  if (!Ty || !Array)
    return Ty;
  if (!Array.Size)
    return makeArray(Ty, 0, Array.Loc);
  const Constant *Length = requireConstant(*Array.Size, Types.get(Scalar::Int),
                                           "the length of an array")
                               .Item;
  if (!Length)
    return nullptr;
  if (Length->getLane() < 1)
    return fail(Array.Size->Loc, "an array needs at least one element").Ty;
  return makeArray(Ty, static_cast<uint64_t>(Length->getLane()), Array.Loc);
}

const SourceType *Lowering::resolveType(const TypeSpec &Spec,
                                        ArraySuffix Array) {
  const SourceType *Ty = applySuffix(
      applySuffix(Symbols.lookupType(Spec.Named), Spec.Array), Array);
  return Ty ? Ty : fail().Ty;
}

const SourceType *Lowering::resolveValueType(const TypeSpec &Spec,
                                             ArraySuffix Array) {
  const SourceType *Ty = resolveType(Spec, Array);
  if (Ty && Ty->is(SourceType::Void))
    return fail(Spec.Loc, "only the result of a function can be 'void'").Ty;
  return Ty;
}

Constant *Lowering::getKnown(Typed Computed, SourceRange Loc) {
  return Computed && spend(Computed.Ty->Lowered->getSize() - 1, Loc)
             ? B.getKnown(Computed.V)
             : nullptr;
}

KnownValue Lowering::evaluate(function_ref<Term()> Emit) {
  Aside Computed = lowerAside(Emit);
  KnownValue Result{Computed.Result.Ty,
                    getKnown(Computed.Result, Computed.Result.Loc)};
  discard(Computed);
  return Result;
}

KnownValue Lowering::evaluate(const Expr &E, const SourceType *To) {
  return evaluate([&] { return To ? lowerAs(E, To) : lower(E); });
}

KnownValue Lowering::evaluate(const Declarator &Syntax, const SourceType *Ty) {
  return evaluate([&] { return lowerInitial(Syntax, Ty); });
}

KnownValue Lowering::requireConstant(const Expr &E, const SourceType *To,
                                     const Twine &What) {
  llvm::SaveAndRestore Mode(NeedsConstant, true);
  KnownValue Result = evaluate(E, To);
  if (Result.Ty && !Result.Item)
    fail(E.Loc, What + " must be known at compile time");
  return Result;
}

/// Finds what the constant \p Var is if the compile-time inputs that it may
/// read have their defaults.
void Lowering::fixConstant(Variable &Var, const Declarator &Syntax) {
  if (!Var.IsConst || Var.Known || !Var.Ty || !Current->Self ||
      Options.Goal == MetaSLOptions::Program)
    return;
  llvm::SaveAndRestore Mode(NeedsConstant, true);
  size_t Caveats = Current->Caveats.size();
  Var.Fixed = evaluate(Syntax, Var.Ty).Item;
  Current->Caveats.truncate(Caveats);
}

Term Lowering::getZero(const SourceType *Ty) {
  return Typed{Ty, Ctx.getZero(Ty->Lowered)};
}

/// Lowers an expression or a list in braces as a \p To.
Term Lowering::lowerAs(const Expr &E, const SourceType *To) {
  const auto *List = dyn_cast<ListExpr>(&E);
  if (!List)
    return {convert(lower(E), To), E.Loc};
  return {To ? lowerList(*List, To) : fail(), E.Loc};
}

/// The first value of a variable, which is zero unless \p Syntax gives one.
Term Lowering::lowerInitial(const Declarator &Syntax, const SourceType *Ty) {
  if (Syntax.Initial)
    return lowerAs(*Syntax.Initial, Ty);
  if (Ty && Ty->isUnsized() && !Syntax.IsConstructed)
    return fail(Syntax.Id.Loc, "the array '" + Syntax.Id.Text +
                                   "' needs a length or an initial value");
  return {lowerConstructor(Ty, Syntax.Arguments, Syntax.Id.Loc), Syntax.Id.Loc};
}

Term Lowering::lowerList(const ListExpr &List, const SourceType *Ty) {
  SmallVector<Actual, 0> Parts;
  for (auto [Index, Item] : llvm::enumerate(List.Items)) {
    const SourceType *Part =
        Index < Ty->Fields.size() ? Ty->Fields[Index].Ty : Ty->Element;
    Parts.push_back(
        {isa<ListExpr>(Item) && Part ? lowerAs(*Item, Part) : lower(*Item)});
  }
  if (llvm::any_of(Parts, [](const Actual &A) { return !A.Given; }))
    return fail();
  // As in C, a short list leaves the rest of an array zero.
  if (Ty->is(SourceType::Array) && !Parts.empty() && Parts.size() < Ty->Count) {
    if (!spend(Ty->Count, List.Loc))
      return fail();
    SmallVector<Value *> Elements(Ty->Count, getZero(Ty->Element).V);
    for (auto [Element, Part] : llvm::zip(Elements, Parts))
      if (!(Element = convert(Part.Given, Ty->Element).V))
        return fail();
    return Typed{Ty, B.join(Ty, Elements)};
  }
  return construct(Ty, Parts, List.Loc);
}

Term Lowering::lowerConstructor(const SourceType *Ty,
                                ArrayRef<Argument> Arguments, SourceRange Loc) {
  std::optional<Actuals> Given = lowerActuals(Arguments);
  if (!Ty || !Given)
    return fail();
  for (const Argument &A : Arguments)
    if (A.IsState || (A.Label && !Ty->is(SourceType::Struct)))
      return fail(A.Label.Loc, "the constructor of " + quote(Ty) +
                                   " has no parameter '" + A.Label.Text + "'");
  return construct(Ty, Given->Plain, Loc);
}

Term Lowering::construct(const SourceType *Ty, ArrayRef<Actual> Parts,
                         SourceRange Loc) {
  B.at(Loc);
  if (Ty->is(SourceType::Void))
    return fail(Loc, "'void' has no values");
  if (Parts.empty())
    return Ty->isUnsized() ? fail(Loc, "an array needs at least one element")
                           : getZero(Ty);
  if (const Term &Only = Parts[0].Given;
      Parts.size() == 1 && !Parts[0].Label && isCastable(Only.Ty, Ty))
    return Typed{Ty->isUnsized() ? Only.Ty : Ty, B.coerce(Only, Ty)};
  if (Ty->is(SourceType::Array))
    return constructArray(Ty, Parts, Loc);
  if (Ty->is(SourceType::Struct))
    return constructStruct(Ty, Parts, Loc);
  if (Ty->is(SourceType::Lights) && Parts.size() == 1 &&
      Parts[0].Given.Ty == Types.find("Light_iterator_options")) {
    addCaveat(Severity::Warning, Parts[0].Given.Loc,
              "the options of a light loop are ignored");
    return getZero(Ty);
  }
  if (Ty->Element && Parts.size() > 1)
    return constructNumbers(Ty, Parts, Loc);
  if (Parts.size() > 1)
    return fail(Parts[1].Given.Loc,
                "too many arguments for the constructor of " + quote(Ty));
  return fail(Parts[0].Given.Loc,
              quote(Parts[0].Given.Ty) + " does not convert to " + quote(Ty));
}

Term Lowering::constructNumbers(const SourceType *Ty, ArrayRef<Actual> Parts,
                                SourceRange Loc) {
  SmallVector<Typed, 4> Pieces;
  size_t Lanes = 0;
  for (const Actual &Part : Parts) {
    Pieces.push_back({decay(Types, Part.Given.Ty), Part.Given.V});
    if (!Pieces.back().Ty->is(SourceType::Numeric))
      return fail(Part.Given.Loc, quote(Ty) +
                                      " is made of scalars and vectors, but "
                                      "this is " +
                                      quote(Part.Given.Ty));
    Lanes += Pieces.back().Ty->Count;
  }
  unsigned Wanted = Ty->Count * Ty->Element->Count;
  if (Lanes != Wanted)
    return fail(Loc, quote(Ty) + " needs " + Twine(Wanted) +
                         " components, but these are " + Twine(Lanes));
  return Typed{Ty, B.concatenate(Ty, Pieces)};
}

Term Lowering::constructArray(const SourceType *Ty, ArrayRef<Actual> Parts,
                              SourceRange Loc) {
  if (Ty->isUnsized() && !(Ty = makeArray(Ty->Element, Parts.size(), Loc)))
    return fail();
  if (Parts.size() != Ty->Count)
    return fail(Loc, quote(Ty) + " needs " + Twine(Ty->Count) +
                         " elements, but these are " + Twine(Parts.size()));
  SmallVector<Value *> Elements;
  for (const Actual &Part : Parts)
    Elements.push_back(convert(Part.Given, Ty->Element).V);
  if (llvm::is_contained(Elements, nullptr))
    return fail();
  B.at(Loc);
  return Typed{Ty, B.join(Ty, Elements)};
}

Term Lowering::constructStruct(const SourceType *Ty, ArrayRef<Actual> Parts,
                               SourceRange Loc) {
  Function Constructor{{Ty->Name, {}}, Ty};
  for (const SourceField &Member : Ty->Fields)
    Constructor.Parameters.push_back({Member.Label, Member.Ty});
  std::optional<Overload> Bound =
      resolve(Ctx.Diags, Types, &Constructor, Parts, Loc);
  if (!Bound)
    return fail();
  SmallVector<Value *> Fields;
  for (Typed Field : gather(*Bound, Parts))
    Fields.push_back(Field.V);
  B.at(Loc);
  return Typed{Ty, B.join(Ty, Fields)};
}
