// Lowering of calls, constructors and node constructors.

#include "Lowering.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::mxsl;

/// The types of the results of \p Callee, but for the variables that it writes.
static SmallVector<const Type *, 4> getResultTypes(const Function &Callee) {
  SmallVector<const Type *, 4> Results;
  if (!Callee.Result->isVoid())
    Results.push_back(Callee.Result);
  for (const Formal &P : Callee.Parameters)
    if (P.IsOut)
      Results.push_back(P.Ty);
  return Results;
}

/// Calls \p Lower on each argument that passes a value in, in the order of the
/// source. Gives one value for each parameter, null where there is none.
static SmallVector<Value *, 8>
mapArguments(const CallExpr &Call, const Overload &Bound,
             function_ref<Value *(const Argument &, const Formal &)> Lower) {
  SmallVector<Value *, 8> Given(Bound.Arguments.size());
  for (const Argument &A : Call.Arguments) {
    size_t Index = llvm::find(Bound.Arguments, &A) - Bound.Arguments.begin();
    if (const Formal &P = Bound.Callee->Parameters[Index]; P.isInput())
      Given[Index] = Lower(A, P);
  }
  return Given;
}

Operation *Lowering::callFunction(const CallExpr &Call, const Overload &Bound) {
  const Function &Callee = *Bound.Callee;
  SmallVector<Value *, 8> Given =
      mapArguments(Call, Bound, [&](const Argument &A, const Formal &P) {
        if (isa<DeclarationExpr>(A.Value))
          return Values.read(*Types.getVariable(*A.Value));
        Value *V = lower(*A.Value, P.Ty);
        return P.IsOut ? V : annotate(V, A.Attributes);
      });
  SmallVector<Value *, 8> Operands;
  for (auto [V, P] : llvm::zip_equal(Given, Callee.Parameters))
    if (P.isInput())
      Operands.push_back(V           ? V
                         : P.Default ? Values.read(*P.Default)
                                     : Ctx.getNull(P.Ty));
  for (Variable *Var : Callee.Reads)
    Operands.push_back(Values.read(*Var));
  SmallVector<const Type *, 4> Results = getResultTypes(Callee);
  for (Variable *Var : Callee.Writes)
    Results.push_back(Var->Ty);

  // The input of a node definition cannot pass on that it is unset.
  bool MustInline = !Callee.IsNode && llvm::any_of(Operands, [&](Value *V) {
    return isNull(V) || lacksNodeFor(V, Library);
  });
  Operation *Op = B.at(Call.Loc).create(
      Opcode::Call, Operands, Results,
      Ctx.getDictionary(
          {{attr::Name, Callee.Body->get(attr::Name)},
           {attr::Inline, MustInline ? Ctx.getBool(true) : nullptr}}));
  for (auto [Var, Result] : llvm::zip_equal(
           Callee.Writes, Op->getResults().take_back(Callee.Writes.size())))
    Values.write(*Var, &Result);
  return Op;
}

Operation *Lowering::callNode(const CallExpr &Call, const Overload &Bound) {
  const Function &Callee = *Bound.Callee;
  Constant *Attributes =
      Ctx.getDictionary({{attr::Name, Ctx.getText(Callee.Declared.Text)}});
  SmallVector<Value *, 8> Given =
      mapArguments(Call, Bound, [&](const Argument &A, const Formal &P) {
        Attributes = addAttributes(Attributes, A.Attributes, P.Label);
        return lower(*A.Value, P.Ty);
      });
  SmallVector<Value *, 8> Operands;
  SmallVector<StringRef, 8> Inputs, Outputs;
  if (!Callee.Result->isVoid())
    Outputs.push_back("out");
  for (auto [V, P] : llvm::zip_equal(Given, Callee.Parameters)) {
    if (P.IsOut || V)
      (P.IsOut ? Outputs : Inputs).push_back(P.Label);
    if (V)
      Operands.push_back(V);
  }
  if (!Inputs.empty())
    Attributes =
        Ctx.withEntry(Attributes, attr::Inputs, Ctx.getTextList(Inputs));
  if (Outputs.size() > 1)
    Attributes =
        Ctx.withEntry(Attributes, attr::Outputs, Ctx.getTextList(Outputs));
  if (Callee.Depth && !Library.lookup(Callee.Declared.Text).empty())
    Attributes = Ctx.withEntry(Attributes, attr::Opaque, Ctx.getBool(true));
  return B.at(Call.Loc).create(Opcode::Node, Operands, getResultTypes(Callee),
                               Attributes);
}

Value *Lowering::lowerCall(const CallExpr &Call, const Type *Ty) {
  if (Symbols.findType(Call.Callee.Text))
    return lowerConstructor(Call, Ty);
  const Overload *Bound = Types.chooseOverload(Call, Ty);
  if (!Bound)
    return Ctx.getNull(Ty);
  Function &Callee = *Bound->Callee;
  Callee.WasCalled = true;
  if (Callee.Combines) {
    SmallVector<Value *, 8> Given =
        mapArguments(Call, *Bound, [&](const Argument &A, const Formal &P) {
          return annotate(lower(*A.Value, P.Ty), A.Attributes);
        });
    for (Value *Next : llvm::drop_begin(Given))
      Given[0] = B.at(Call.Loc).make(*Callee.Combines, {Given[0], Next});
    return Given[0];
  }

  Operation *Op =
      Callee.Body ? callFunction(Call, *Bound) : callNode(Call, *Bound);
  unsigned Next = !Ty->isVoid();
  for (auto [A, P] : llvm::zip_equal(Bound->Arguments, Callee.Parameters)) {
    if (P.IsOut && A)
      assign(*A->Value, annotate(Op->getResult(Next), A->Attributes));
    Next += P.IsOut;
  }
  return Ty->isVoid() ? Ctx.getNull(Ty) : Op->getResult();
}

/// Lowers an argument of the constructor of \p Whole; null after an error.
Value *Lowering::lowerComponent(const Expr &E, const Type *Whole,
                                const Type *Hint) {
  bool IsInteger = Types.infer(E).getCheapest() ==
                   SmallVector<const Type *, 2>{Type::getInt()};
  if (Whole->isVectorLike() && IsInteger)
    return lower(E, Type::getFloat());
  return lowerAny(E, Hint);
}

Value *Lowering::lowerConversion(const Expr &E, const Type *Ty) {
  Value *V = lowerComponent(E, Ty, Ty);
  if (!V)
    return Ctx.getNull(Ty);
  B.at(E.Loc);
  if (V->getType() == Ty || V->getType() == getConversionSource(Ty))
    return convertImplicitly(V, Ty);
  if ((V->getType()->isText() || !Ty->isText()) &&
      inferType(Opcode::Convert, V, Ty))
    return B.convert(V, Ty);
  if (Library.match("convert", Ty, {"in"}, V))
    return B.node("convert", Ty, {"in"}, V);
  return fail(Ty, E.Loc,
              "cannot convert " + quote(V->getType()) + " to " + quote(Ty));
}

Value *Lowering::lowerConstructor(const CallExpr &Call, const Type *Ty) {
  if (Call.TemplateType)
    return fail(Ty, Call.TemplateType.Loc, "a constructor is not a template");
  for (const Argument &A : Call.Arguments)
    if (A.Label || !A.Attributes.empty())
      return fail(Ty, A.Value->Loc,
                  "the arguments of a constructor have no names or attributes");
  if (Call.Arguments.size() == 1)
    return lowerConversion(*Call.Arguments[0].Value, Ty);
  if (!Ty->isScalar() && !Ty->isVectorLike())
    return fail(Ty, Call.Loc,
                quote(Ty) + " has no such constructor; a node must make it");
  if (Call.Arguments.empty())
    return Ty->getLanes() == 4 ? Ctx.getNumbers(Ty, {0, 0, 0, 1})
                               : Ctx.getZero(Ty);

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

/// Whether \p Category can be the tag of an element.
static bool isValidCategory(StringRef Category) {
  return !Category.empty() &&
         (llvm::isAlpha(Category[0]) || Category[0] == '_') &&
         llvm::all_of(Category, [](char C) {
           return llvm::isAlnum(C) || StringRef("_:.-").contains(C);
         });
}

Value *Lowering::lowerNode(const NodeExpr &Node, const Type *Ty) {
  StringRef Category = Node.Category.Text;
  if (!isValidCategory(Category))
    return fail(Ty, Node.Category.Loc,
                "'" + Category + "' cannot be the name of a node");
  SmallVector<StringRef, 8> Inputs;
  SmallVector<Value *, 8> Operands;
  Constant *Attributes =
      Ctx.getDictionary({{attr::Name, Ctx.getText(Category)}});
  for (const Argument &A : Node.Inputs) {
    // Nothing is checked, but a definition says what "a.png" or 1 is meant as.
    const TypeSet &Offered = Types.infer(*A.Value);
    TypeSet Accepted;
    for (const NodeDef &Def : Library.lookup(Category))
      if (const Port *Input =
              Def.Outputs.size() == 1 && Def.Outputs[0].takes(Ty)
                  ? Def.findInput(A.Label.Text)
                  : nullptr)
        if (std::optional<uint64_t> Cost =
                Offered.getCost(Ctx.getType(Input->TypeName)))
          Accepted.add(Ctx.getType(Input->TypeName), *Cost);
    SmallVector<const Type *, 2> Meant = Accepted.getCheapest();
    Value *V =
        Meant.size() == 1 ? lower(*A.Value, Meant[0]) : lowerAny(*A.Value);
    if (!V || Offered.IsNull)
      continue;
    Inputs.push_back(A.Label.Text);
    Operands.push_back(V);
    Attributes = addAttributes(Attributes, A.Attributes, A.Label.Text);
  }
  if (!Inputs.empty())
    Attributes =
        Ctx.withEntry(Attributes, attr::Inputs, Ctx.getTextList(Inputs));
  return B.at(Node.Loc)
      .create(Opcode::Node, Operands, Ty, Attributes)
      ->getResult();
}
