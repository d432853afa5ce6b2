// Lowering of assignments to variables, fields, components and the inputs of
// nodes.

#include "Lowering.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::mxsl;

void Lowering::exposeNode(Value *V) {
  // A call must not become an instance of a node definition.
  while (Operation *Op = V->getDefiningOp()) {
    Operation *Callee =
        Op->is(Opcode::Call) ? Types.Bodies.lookup(Op->getName()) : nullptr;
    if (Callee)
      Op->set(Ctx, attr::Inline, Ctx.getBool(true));
    else if (!Op->is(Opcode::NodeAnnotate))
      return;
    V = Callee ? Callee->getRegion().getYield().getOperand(V->getIndex())
               : Op->getOperand(0);
  }
}

/// \p Whole with \p V in the lanes or the row that \p Target names.
Value *Lowering::setLanes(const Expr &Target, Value *Whole, Value *V) {
  const Type *Ty = Whole->getType();
  SmallVector<Value *, 4> Lanes(Ty->getNumElements());
  Value *Position = nullptr;
  if (const auto *Member = dyn_cast<MemberExpr>(&Target)) {
    for (auto [Index, Lane] :
         llvm::enumerate(parseSwizzle(Ty, Member->Field.Text)))
      if (std::exchange(Lanes[Lane], B.extract(V, Index)))
        return fail(Ty, Member->Field.Loc,
                    "cannot assign to '" + Member->Field.Text +
                        "', which names a component twice");
  } else {
    Position = lowerPosition(cast<IndexExpr>(Target), Ty);
    if (const auto *Known = dyn_cast<Constant>(Position))
      Lanes[static_cast<size_t>(Known->getLane())] = V;
  }

  B.at(Target.Loc);
  for (auto [Index, Lane] : llvm::enumerate(Lanes)) {
    if (!Lane)
      Lane = Ty->isMatrix()
                 ? B.node("extract", V->getType(), {"in", "index"},
                          {Whole, Ctx.getInt(static_cast<int32_t>(Index))})
                 : B.extract(Whole, Index);
    if (Position && !isa<Constant>(Position))
      Lane =
          B.make(Opcode::Select,
                 {B.make(Opcode::Eq,
                         {Position, Ctx.getInt(static_cast<int32_t>(Index))}),
                  V, Lane});
  }
  static constexpr StringRef Rows[] = {"in1", "in2", "in3", "in4"};
  return Ty->isMatrix()
             ? B.node("creatematrix", Ty, ArrayRef(Rows, Lanes.size()), Lanes)
             : construct(Lanes, Ty);
}

bool Lowering::checkField(const Type *Whole, unsigned Index, SourceRange Loc,
                          bool &IsAllowed) {
  FieldInfo F = getField(Whole, Index);
  IsAllowed |= F.Rule == Access::Mutable;
  if (F.Rule != Access::Const || IsConstructing)
    return true;
  Ctx.Diags.error(Loc, "cannot assign to the field " +
                           (F.Label.empty() ? std::to_string(Index)
                                            : "'" + F.Label.str() + "'") +
                           ", which is 'const'");
  return false;
}

/// \p Whole with \p V in the field that \p Target names.
Value *Lowering::setField(const Expr &Target, Value *Whole, Value *V,
                          bool &IsAllowed) {
  const Type *Ty = Whole->getType();
  const auto *Member = dyn_cast<MemberExpr>(&Target);
  Value *Position =
      Member
          ? Ctx.getInt(static_cast<int32_t>(*findField(Ty, Member->Field.Text)))
          : lowerPosition(cast<IndexExpr>(Target), Ty);
  // An index that is not known must be allowed for every field.
  const auto *Known = dyn_cast<Constant>(Position);
  bool AreMutable = true;
  for (unsigned Index = 0; Index != Ty->getNumElements(); ++Index) {
    bool IsMutable = Known && Known->getLane() != Index;
    if (!IsMutable && !checkField(Ty, Index, Target.Loc, IsMutable))
      return Whole;
    AreMutable &= IsMutable;
  }
  IsAllowed |= AreMutable;
  Expanded += Ty->getNumElements();
  return B.at(Target.Loc).setElement(Whole, Position, V);
}

void Lowering::store(Variable &Var, Value *V, bool IsAllowed, SourceRange Loc) {
  if (Variable *Object = Var.Object) {
    Value *Position = Ctx.getInt(static_cast<int32_t>(Var.Position));
    Expanded += Object->Ty->getNumElements();
    if (checkField(Object->Ty, Var.Position, Loc, IsAllowed))
      store(*Object, B.at(Loc).setElement(Values.read(*Object), Position, V),
            IsAllowed, Loc);
    return;
  }
  Var.WasAssigned |= !IsAllowed;
  Var.First = nullptr;
  Var.WasRead = false;
  if (Var.IsComptime)
    requireKnown(V, Loc, Var.Declared.Text);
  if (Var.Frozen)
    return Ctx.Diags.error(
        Loc, "cannot assign to '" + Var.Declared.Text +
                 "', as a type in a function or a loop depends on its value");
  if (!Var.IsConst && (IsAllowed || Var.IsMutable || !isStrict()))
    return Values.write(Var, V);
  Ctx.Diags.error(Loc, "cannot assign to '" + Var.Declared.Text +
                           "', which is " +
                           (Var.IsConst ? "'const'" : "not 'mutable'"));
  Ctx.Diags.note(Var.Declared.Loc, "it is declared here");
}

void Lowering::store(const Expr &Written, Value *V, bool IsAllowed) {
  const Expr &Target = Types.resolve(Written);
  if (findSetter(Written, Written))
    return Ctx.Diags.error(
        Written.Loc,
        "'__set__' applies only to a statement such as 'a[i] = value;'");
  if (const auto *Declaration = dyn_cast<DeclarationExpr>(&Target)) {
    Values.write(*Types.getVariable(Target), V);
    Types.getVariable(Target)->IsConst = Declaration->IsConst;
    return;
  }
  if (isa<IdentifierExpr>(Target))
    return store(*Types.getVariable(Target), V, IsAllowed, Target.Loc);
  const Expr *Base = getBase(Target);
  if (!Base)
    return Ctx.Diags.error(Target.Loc,
                           "cannot assign to this; only to a variable, its "
                           "components or the input of a node");

  Value *Whole = lowerAny(*Base);
  if (!Whole)
    return;
  B.at(Target.Loc);
  const auto *Member = dyn_cast<MemberExpr>(&Target);
  if (Whole->getType()->isAggregate()) {
    Whole = setField(Target, Whole, V, IsAllowed);
    return store(*Base, Whole, IsAllowed);
  }
  if (!Member || !parseSwizzle(Whole->getType(), Member->Field.Text).empty())
    return store(*Base, setLanes(Target, Whole, V), IsAllowed);
  if (V->getType()->isAggregate())
    return Ctx.Diags.error(Target.Loc, "the input of a node cannot be " +
                                           quote(V->getType()));
  exposeNode(Whole);
  B.create(Opcode::NodeSet, {Whole, V}, {},
           Ctx.getDictionary({{attr::Name, Ctx.getText(Member->Field.Text)}}));
}

void Lowering::assign(const Expr &Target, Value *V) {
  if (const auto *Several = dyn_cast<TupleExpr>(&Target)) {
    for (auto [Index, Element] : llvm::enumerate(Several->Elements))
      assign(*Element, getElement(V, Index));
  } else if (!isa<DeclarationExpr>(Target) && !IsConstructing &&
             hasConstField(V->getType())) {
    Ctx.Diags.error(Target.Loc,
                    "cannot assign to all of this, as it has a 'const' field");
  } else {
    store(Target, V, /*IsAllowed=*/false);
  }
}

void Lowering::pinIndices(const Expr &Target) {
  if (const auto *Several = dyn_cast<TupleExpr>(&Target))
    for (const Expr *Element : Several->Elements)
      pinIndices(*Element);
  const Expr *Base = getBase(Target);
  if (!Base)
    return;
  pinIndices(*Base);
  const auto *Index = dyn_cast<IndexExpr>(&Target);
  if (const Type *Whole = Index ? Types.choose(*Base) : nullptr) {
    PinnedIndices.erase(Index);
    Value *Position = lowerPosition(*Index, Whole);
    PinnedIndices[Index] = Position;
  }
}

/// The input of a node may take several types, and then the value decides.
const Type *Lowering::chooseTargetType(const Expr &Target, const Expr &Given) {
  const TypeSet &Accepted = Types.infer(Target);
  const TypeSet &Offered = Types.infer(Given);
  if (Accepted.empty() || Offered.empty())
    return nullptr;
  if (Accepted.IsNull)
    return Types.choose(Given);
  TypeSet Common;
  for (TypeSet::Option O : Accepted.getOptions())
    if (std::optional<uint64_t> Cost = Offered.getCost(O.Ty))
      Common.add(O.Ty, O.Cost + *Cost);
  if (Common.getCheapest().size() > 1)
    return Types.choose(Given);
  return (Common.empty() ? Accepted : Common).getCheapest()[0];
}

/// The call of the program's `__set__` that assigns \p Given to \p Target, or
/// null.
const Expr *Lowering::findSetter(const Expr &Target, const Expr &Given) {
  const auto *Index = dyn_cast<IndexExpr>(&Target);
  return Index ? Types.callOverload("__set__", Target.Loc,
                                    {{{}, {}, Index->Base},
                                     {{}, {}, Index->Position},
                                     {{}, {}, &Given}})
               : nullptr;
}

void Lowering::lowerAssignment(const AssignmentStmt &Assignment) {
  const Expr &Target = *Assignment.Target;
  const Expr *Given = Assignment.Value;
  if (Assignment.Compound)
    Given = &Types.makeChain(Target, *Assignment.Compound, *Given);
  Types.allowMissingElse(*Given);
  if (const Expr *Call = findSetter(Target, *Given)) {
    if (const Type *Result = Types.choose(*Call))
      lowerExactly(*Call, Result);
    return ignoreAttributes(Assignment);
  }
  const Type *Ty = chooseTargetType(Target, *Given);
  if (!Ty || Ty->isVoid()) {
    if (Ty)
      Ctx.Diags.error(Given->Loc, "expected a value, but this call gives none");
    return;
  }
  llvm::SaveAndRestore Outer(Assigned, &Target);
  pinIndices(Target);
  assign(Target, annotate(lower(*Given, Ty), Assignment.Attributes));
}

/// Lowers an update or an increment. Gives its value, or null after an error.
Value *Lowering::lowerUpdate(const Expr &E, ArrayRef<Attribute> Attributes) {
  const auto *Increment = dyn_cast<IncrementExpr>(&E);
  const Expr &Target =
      Increment ? *Increment->Target : *cast<UpdateExpr>(E).Target;
  const Expr &Given = Types.getUpdate(E);
  const Type *Ty = chooseTargetType(Target, Given);
  if (!Ty)
    return nullptr;
  pinIndices(Target);
  Value *Old = Increment && !Increment->IsPrefix ? lower(Target, Ty) : nullptr;
  Value *New = annotate(lower(Given, Ty), Attributes);
  assign(Target, New);
  return Old ? Old : New;
}
