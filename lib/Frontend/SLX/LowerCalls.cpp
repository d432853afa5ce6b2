// Lowering of calls and node constructors.

#include "Lowering.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::mxsl;

/// The types of the results of \p Callee, but for the variables that it writes.
static SmallVector<const Type *, 4> getResultTypes(const Function &Callee) {
  SmallVector<const Type *, 4> Results;
  if (Callee.IsNode && Callee.Result->isAggregate())
    for (slx::Field Output : Callee.Result->getFields())
      Results.push_back(Output.Ty);
  else if (!Callee.Result->isVoid())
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

SmallVector<Value *, 8> Lowering::lowerArguments(const CallExpr &Call,
                                                 const Overload &Bound) {
  return mapArguments(Call, Bound, [&](const Argument &A, const Formal &P) {
    if (!P.IsOut) {
      Value *V = lower(*A.Value, P.Ty);
      if (P.IsComptime)
        requireKnown(V, A.Value->Loc, P.Label);
      return annotate(V, A.Attributes);
    }
    // Only the classic edition passes a value in through `out`, and it has no
    // `mutable`.
    B.at(A.Value->Loc);
    if (isa<DeclarationExpr>(A.Value) ||
        (!P.IsRef && Types.getRoot(*A.Value)->IsMutable))
      return makeZero(P.Ty);
    return lower(*A.Value, P.Ty);
  });
}

Operation *Lowering::invoke(const Function &Callee, ArrayRef<Value *> Given,
                            SourceRange Loc, Value **Object) {
  auto IsObject = [&](Variable *Var) {
    return Object && *Object && Var == Callee.This;
  };
  SmallVector<Value *, 8> Operands;
  for (auto [V, P] : llvm::zip_equal(Given, Callee.Parameters))
    if (P.isInput())
      Operands.push_back(
          V               ? V
          : P.LateDefault ? invoke(*P.LateDefault, {}, Loc, Object)->getResult()
          : P.Default     ? Values.read(*P.Default)
                          : Ctx.getNull(P.Ty));
  for (Variable *Var : Callee.Reads)
    Operands.push_back(IsObject(Var) ? *Object : Values.read(*Var));
  SmallVector<const Type *, 4> Results = getResultTypes(Callee);
  for (Variable *Var : Callee.Writes)
    Results.push_back(Var->Ty);

  // The input of a node definition cannot pass on that it is unset.
  bool MustInline = !Callee.IsNode && llvm::any_of(Operands, [&](Value *V) {
    return isNull(V) || lacksNodeFor(V, Library);
  });
  Operation *Op = B.at(Loc).create(
      Opcode::Call, Operands, Results,
      Ctx.getDictionary(
          {{attr::Name, Callee.Body->get(attr::Name)},
           {attr::Inline, MustInline ? Ctx.getBool(true) : nullptr}}));
  for (auto [Var, Result] : llvm::zip_equal(
           Callee.Writes, Op->getResults().take_back(Callee.Writes.size())))
    if (IsObject(Var))
      *Object = &Result;
    else
      Values.write(*Var, &Result);
  return Op;
}

/// A constructor is given its new \p Object, and leaves the result there.
Operation *Lowering::callFunction(const CallExpr &Call, const Overload &Bound,
                                  Value *&Object) {
  const Function &Callee = *Bound.Callee;
  const Expr *Receiver = Call.Receiver;
  // A variable is read last, as an argument may change it.
  bool IsVariable = Receiver && Types.getRoot(*Receiver);
  if (IsVariable)
    pinIndices(*Receiver);
  else if (Receiver)
    Object = lower(*Receiver, Callee.This->Ty);
  SmallVector<Value *, 8> Given = lowerArguments(Call, Bound);
  if (IsVariable)
    Object = lower(*Receiver, Callee.This->Ty);
  if (Callee.This && !Object)
    Callee.This->WasAssigned |= Callee.NeedsMutable;
  Value *Before = Object;
  Operation *Op = invoke(Callee, Given, Call.Loc, &Object);
  if (IsVariable && Object != Before)
    store(*Receiver, Object, !Callee.NeedsMutable);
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
  for (slx::Field Output : Callee.Result->getFields())
    Outputs.push_back(Output.Name);
  if (!Callee.Result->isVoid() && Outputs.empty())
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

/// Lowers the call of a built-in form that no node has.
Value *Lowering::lowerCombination(const CallExpr &Call, const Overload &Bound) {
  const Function &Callee = *Bound.Callee;
  SmallVector<Value *, 8> Given = lowerArguments(Call, Bound);
  B.at(Call.Loc);
  if (Callee.Combines == Opcode::Construct)
    return construct(Given, Callee.Result);
  if (Callee.Combines == Opcode::Extract)
    return unpack(Callee.Result,
                  [&](unsigned Lane) { return B.extract(Given[0], Lane); });
  for (Value *Next : llvm::drop_begin(Given))
    Given[0] = B.make(*Callee.Combines, {Given[0], Next});
  return Given[0];
}

Value *Lowering::lowerCall(const CallExpr &Call, const Type *Ty) {
  if (isStrict() && !IsReadingOption && Call.Form != CallExpr::Braces &&
      !Call.Receiver && Symbols.findType(Call.Callee.Text))
    Ctx.Diags.error(Call.Callee.Loc,
                    "in the next edition, a constructor has braces: '" +
                        Call.Callee.Text + "{...}'");
  if (!Types.hasCallee(Call))
    return lowerConstructor(Call, Ty);
  bool Constructs =
      Ty->isAggregate() && !Call.Receiver && Symbols.findType(Call.Callee.Text);
  const Overload *Bound =
      Types.chooseOverload(Call, Constructs ? Type::getVoid() : Ty);
  if (!Bound)
    return Ctx.getNull(Ty);
  Function &Callee = *Bound->Callee;
  Callee.WasCalled = true;
  if (Callee.Combines)
    return lowerCombination(Call, *Bound);

  for (auto [A, P] : llvm::zip_equal(Bound->Arguments, Callee.Parameters))
    if (P.IsOut && A)
      pinIndices(*A->Value);
  B.at(Call.Loc);
  Value *Object = Constructs ? makeZero(Ty) : nullptr;
  Operation *Op =
      Callee.Body ? callFunction(Call, *Bound, Object) : callNode(Call, *Bound);
  unsigned Next = !Callee.Result->isVoid();
  for (auto [A, P] : llvm::zip_equal(Bound->Arguments, Callee.Parameters)) {
    if (P.IsOut && A) {
      Value *V = annotate(Op->getResult(Next), A->Attributes);
      assign(*A->Value, P.Ty->isAggregate()
                            ? convertImplicitly(
                                  V, Types.infer(*A->Value).getOptions()[0].Ty)
                            : V);
    }
    Next += P.IsOut;
  }
  if (Callee.IsNode && Ty->isAggregate()) {
    Value *Outputs =
        unpack(Ty, [&](unsigned Index) { return Op->getResult(Index); });
    return Op->isPinned() ? Outputs : fold(Outputs);
  }
  return Constructs ? Object : Ty->isVoid() ? Ctx.getNull(Ty) : Op->getResult();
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
  if (Ty->isAggregate())
    return fail(Ty, Node.Loc, "a node cannot give " + quote(Ty));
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
    if (!V || (Offered.IsNull && isNull(V)))
      continue;
    if (V->getType()->isAggregate())
      return fail(Ty, A.Value->Loc,
                  "the input of a node cannot be " + quote(V->getType()));
    if (!A.Label)
      return fail(Ty, A.Value->Loc, "each input of a node needs a name");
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
