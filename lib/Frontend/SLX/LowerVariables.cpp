// Lowering of the declarations of variables and classes.

#include "Lowering.h"

using namespace slx;
using namespace slx::mxsl;

Variable &Lowering::declare(const Modifiers &Written, Name Declared,
                            const Type *Ty, Value *V) {
  Variable &Var = Symbols.declare(Declared, Ty);
  Var.IsConst = Written.IsConst;
  Var.IsComptime = Written.IsComptime;
  Var.IsMutable = Written.IsMutable || Written.IsOut || Written.IsRef;
  if (V)
    Values.initialize(Var, V);
  return Var;
}

Value *Lowering::read(Variable &Var) {
  Var.WasRead = true;
  // A function takes in an outer variable at each call, which is too late for a
  // type.
  if (IsPeeking && Var.First && !Var.Frozen &&
      !Static.evaluate(Values.read(Var)))
    Var.Frozen = Static.evaluateFully(Var.First);
  if (Var.Frozen)
    return materialize(Var.Frozen, Var.Ty);
  return Var.Object ? getElement(Values.read(*Var.Object), Var.Position)
                    : Values.read(Var);
}

/// The node that reads a property of the geometry. \p Fallback may be null.
Value *Lowering::readGeomProp(Name Property, const Type *Ty, Value *Fallback) {
  StringRef Category = Ty->isText() ? "geompropvalueuniform" : "geompropvalue";
  const StringRef Inputs[] = {"geomprop", "default"};
  Value *Operands[] = {Ctx.getText(Property.Text), Fallback};
  if (Ty->isText() && Library.lookup(Category).empty())
    Category = "geompropvalue";
  if (Ty->isAggregate() || !Library.match(Category, Ty, Inputs[0], Operands[0]))
    return fail(Ty, Property.Loc,
                "a geometric property cannot be " + quote(Ty));
  size_t Count = Fallback ? 2 : 1;
  return B.at(Property.Loc)
      .node(Category, Ty, ArrayRef(Inputs, Count), ArrayRef(Operands, Count));
}

/// Whether \p V is a constant, or a struct of such.
static bool isLiteral(const Value *V) {
  const Operation *Op = V->getDefiningOp();
  return isa<Constant>(V) ||
         (Op && Op->is(Opcode::Construct) && V->getType()->isAggregate() &&
          llvm::all_of(Op->getOperands(), isLiteral));
}

/// \p Initial gives the value that is written, or null if there is none.
void Lowering::defineVariable(const Modifiers &Written, Name Declared,
                              const Type *Ty, ArrayRef<Attribute> Attributes,
                              function_ref<Value *()> Initial) {
  if (!Ty) {
    declare(Written, Declared, nullptr, nullptr);
    return;
  }
  Value *V = Written.IsGlobal ? lowerSetting(Declared, Ty) : nullptr;
  if (!V)
    V = Initial();
  B.at(Declared.Loc);
  if (Written.IsGeomProp)
    V = readGeomProp(Declared, Ty, V);
  else if (!V && Written.IsGlobal && !Options.AllowsMissingGlobals)
    V = fail(Ty, Declared.Loc,
             "the global '" + Declared.Text +
                 "' has no value; give it one with --set " + Declared.Text +
                 "=VALUE");
  else if (!V)
    V = makeZero(Ty);
  if (Written.IsComptime) {
    requireKnown(V, Declared.Loc, Declared.Text);
    V = fold(V);
  }
  // A file of functions is still a library if it has named constants.
  bool IsNamedConstant =
      Written.IsConst ||
      (isStrict() && !Written.IsMutable && isLiteral(V) && Attributes.empty());
  HasResults |= Symbols.isTopLevel() && !IsNamedConstant && !Written.IsGlobal;
  V = annotate(V, Attributes);
  // Functions then need no input for it.
  if (Constant *Known = Written.IsConst && Attributes.empty()
                            ? Constants.evaluate(V)
                            : nullptr)
    V = Known;
  declare(Written, Declared, Ty, V).First = Written.IsMutable ? nullptr : V;
}

void Lowering::lowerVariable(const VariableStmt &Declaration) {
  const Expr *Initial = Declaration.Initial;
  const Type *Ty = Types.deduce(Declaration.TypeName, Initial);
  defineVariable(Declaration, Declaration.Variable, Ty, Declaration.Attributes,
                 [&] { return Initial ? lower(*Initial, Ty) : nullptr; });
}

void Lowering::lowerVariables(const VariablesStmt &Declaration) {
  const Expr *Initial = Declaration.Initial;
  const Type *Ty = Symbols.lookupPattern(Declaration.Declared, Declaration.Loc);
  if (Initial)
    Ty = Types.deduce(Ty, *Initial);
  Value *Whole = Ty && Initial ? lower(*Initial, Ty) : nullptr;
  for (auto [Index, F] : llvm::enumerate(Declaration.Declared)) {
    const Type *Own = !Ty       ? nullptr
                      : Initial ? Ty->getElement(Index)
                                : Symbols.lookupType(F.TypeName);
    B.at(F.Variable.Loc);
    Value *V = Whole ? getElement(Whole, Index) : nullptr;
    defineVariable(F, F.Variable, Own, Declaration.Attributes,
                   [&] { return V; });
  }
}

Constant *Lowering::lowerFieldInitial(const VariableStmt &Declaration,
                                      const Type *Ty) {
  Types.startStatement();
  Constant *Known = Static.evaluateFully(lower(*Declaration.Initial, Ty));
  if (!Known)
    Ctx.Diags.error(Declaration.Initial->Loc,
                    "the initial value of a field must be known at compile "
                    "time; set it in a constructor");
  return Known;
}

void Lowering::lowerClass(const ClassStmt &Declaration) {
  SmallVector<mxsl::Field> Written;
  SmallVector<const VariableStmt *> Initialized;
  for (const Stmt *Member : Declaration.Members) {
    if (isa<FunctionStmt>(Member))
      continue;
    ignoreAttributes(*Member);
    const auto *Several = dyn_cast<VariablesStmt>(Member);
    if (const auto *One = dyn_cast<VariableStmt>(Member)) {
      Written.push_back({*One, One->TypeName, One->Variable});
      Initialized.push_back(One->Initial ? One : nullptr);
    } else if (Several && !Several->Initial) {
      llvm::append_range(Written, Several->Declared);
      Initialized.resize(Written.size());
    } else {
      Ctx.Diags.error(
          Member->Loc,
          Several ? "fields with initial values must be declared one by one"
                  : "a class can hold only fields, methods and constructors");
    }
  }

  const Type *Layout =
      Symbols.lookupPattern(Written, Declaration.ClassName.Loc);
  SmallVector<FieldInfo> Fields;
  SmallVector<Constant *, 0> Initials;
  for (size_t Index = 0; Layout && Index != Written.size(); ++Index) {
    const mxsl::Field &F = Written[Index];
    if (F.IsGlobal || F.IsGeomProp)
      Ctx.Diags.error(F.Variable.Loc,
                      "a field cannot be 'global' or 'geomprop'");
    const Type *Ty = Fields.emplace_back(getField(Layout, Index)).Ty;
    if (!Symbols.lookupType(F.TypeName))
      Layout = nullptr;
    Initials.push_back(Layout && Initialized[Index]
                           ? lowerFieldInitial(*Initialized[Index], Ty)
                           : nullptr);
  }
  if (!Layout)
    return Symbols.declareType(Declaration.ClassName, nullptr);

  Class &New = Symbols.enterClass(Declaration.ClassName, Fields);
  New.Initials = std::move(Initials);
  Values.initialize(*New.This, Ctx.getNull(New.Ty));
  for (auto [Index, F] : llvm::enumerate(Written)) {
    Variable &Alias = Symbols.declare(F.Variable, Fields[Index].Ty);
    Alias.IsMutable = true;
    Alias.Object = New.This;
    Alias.Position = Index;
  }
  for (const Stmt *Member : Declaration.Members)
    if (const auto *Method = dyn_cast<FunctionStmt>(Member))
      lowerFunction(*Method);
  Symbols.leaveScope();
}
