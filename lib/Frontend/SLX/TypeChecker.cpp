// The choice among types, and the types of literals and choices.

#include "TypeChecker.h"

using namespace slx;
using namespace slx::mxsl;

void TypeChecker::startStatement() {
  Known.clear();
  Storage.DestroyAll();
  MayLackElse.clear();
  Assumed.clear();
  ReadsMutable = false;
}

void TypeChecker::allowMissingElse(const Expr &E) {
  if (const auto *If = dyn_cast<IfExpr>(&E)) {
    if (If->Values.size() == If->Conditions.size())
      MayLackElse.insert(If);
    for (const Expr *Arm : If->Values)
      allowMissingElse(*Arm);
  }
}

TypeChecker::Facts &TypeChecker::getFacts(const Expr &E) {
  if (Facts *Found = Known.lookup(&E))
    return *Found;
  auto *New = new (Storage.Allocate()) Facts();
  compute(E, *New);
  return *(Known[&E] = New);
}

const Type *TypeChecker::reportAmbiguity(const Expr &E, const TypeSet &Types) {
  if (Types.IsNull) {
    Ctx.Diags.error(E.Loc, "nothing decides the type of this node; name one, "
                           "as in 'node name<float>'");
    return nullptr;
  }
  Ctx.Diags.error(E.Loc,
                  "the type of this expression is ambiguous: it could be " +
                      Types.describe());
  return nullptr;
}

const Type *TypeChecker::choose(const Expr &E, const Type *Hint) {
  if (const auto *Tuple = dyn_cast<TupleExpr>(&E);
      Tuple && !infer(E).empty() &&
      !llvm::all_of(Tuple->Elements,
                    [&](const Expr *Element) { return chooseValue(*Element); }))
    return nullptr;
  SmallVector<const Type *, 2> Cheapest = infer(E).getCheapest();
  if (llvm::is_contained(Cheapest, Hint))
    return Hint;
  if (Cheapest.size() == 1)
    return Cheapest[0];
  if (Cheapest.empty())
    return nullptr;
  reportAmbiguity(E, infer(E));
  if (const auto *Call = dyn_cast<CallExpr>(&E);
      Call && !getFacts(E).Viable.empty() &&
      getFacts(E).Viable[0].Callee->Depth == 0)
    Ctx.Diags.note(Call->Callee.Loc, "name one, as in '" + Call->Callee.Text +
                                         "<" + spell(Cheapest[0]) + ">(...)'");
  return nullptr;
}

const Type *TypeChecker::chooseValue(const Expr &E, const Type *Hint) {
  const Type *Ty = choose(E, Hint);
  if (!Ty || !Ty->isVoid())
    return Ty;
  TypeSet Others;
  for (TypeSet::Option O : infer(E).getOptions())
    if (O.Ty->isAggregate())
      Others.add(O.Ty, O.Cost);
  if (Others.getCheapest().size() == 1)
    return Others.getCheapest()[0];
  Ctx.Diags.error(E.Loc, "expected a value, but this call gives none");
  return nullptr;
}

const Type *TypeChecker::chooseSource(const Expr &E, const Type *Ty) {
  SmallVector<const Type *, 2> Sources = infer(E).getSources(Ty);
  if (Sources.size() == 1)
    return Sources[0];
  TypeSet Rivals;
  for (const Type *Source : Sources)
    Rivals.add(Source, 0);
  return reportAmbiguity(E, Sources.empty() ? infer(E) : Rivals);
}

bool TypeChecker::expect(const Expr &E, const Type *Ty) {
  const TypeSet &Types = infer(E);
  if (Types.empty() || Types.getCost(Ty))
    return !Types.empty();
  const Type *Own = Types.getCheapest()[0];
  if (Own->isVoid()) {
    Ctx.Diags.error(E.Loc,
                    "expected " + quote(Ty) + ", but this call gives no value");
    return false;
  }
  std::string Hint;
  if (Own->isScalar() ? Ty->isScalar() || Ty->isVectorLike()
                      : Own->isVectorLike() && Ty->isVectorLike())
    Hint = "; convert it with '" + spell(Ty) +
           (Symbols.Standard == SLXOptions::Next ? "{...}'" : "(...)'");
  Ctx.Diags.error(E.Loc, "expected " + quote(Ty) + ", but this is " +
                             Types.describe() + Hint);
  return false;
}

/// The types that all of \p Arms could have.
TypeSet TypeChecker::inferArms(const Expr &E, ArrayRef<const Expr *> Arms) {
  TypeSet Offered;
  bool IsSound = true;
  for (const Expr *Arm : Arms) {
    IsSound &= !infer(*Arm).empty();
    for (TypeSet::Option O : infer(*Arm).getOptions())
      Offered.add(O.Ty, 0);
  }
  TypeSet Common;
  for (TypeSet::Option O : IsSound ? Offered.getOptions() : std::nullopt) {
    auto Fits = [&](const Expr *Arm) {
      std::optional<uint64_t> Cost = infer(*Arm).getCost(O.Ty);
      O.Cost += Cost.value_or(0);
      return Cost.has_value();
    };
    if (llvm::all_of(Arms, Fits))
      Common.add(O.Ty, O.Cost);
  }
  if (IsSound && Common.empty()) {
    Ctx.Diags.error(E.Loc, "the values of this choice have different types");
    for (const Expr *Arm : Arms.take_front(8))
      Ctx.Diags.note(Arm->Loc, "this is " + infer(*Arm).describe());
  }
  return Common;
}

TypeSet TypeChecker::inferIf(const IfExpr &If) {
  bool IsSound = true;
  for (const Expr *Condition : If.Conditions)
    IsSound &= expect(*Condition, Type::getBool());
  TypeSet Types = inferArms(If, If.Values);
  if (If.Values.size() == If.Conditions.size() && !MayLackElse.contains(&If)) {
    Ctx.Diags.error(If.Loc,
                    "this 'if' needs an 'else'; only one that is assigned with "
                    "'=' to an existing variable may lack it");
    return {};
  }
  return IsSound ? Types : TypeSet();
}

TypeSet TypeChecker::inferSwitch(const SwitchExpr &Switch) {
  bool IsSound = expect(*Switch.Selector, Type::getFloat());
  for (const CaseLabel &Label : Switch.Labels)
    IsSound &= !Label.Value || expect(*Label.Value, Type::getInt());
  SmallVector<const Expr *> Arms(Switch.Cases);
  if (Switch.Otherwise)
    Arms.push_back(Switch.Otherwise);
  TypeSet Types = inferArms(Switch, Arms);
  return IsSound ? Types : TypeSet();
}

TypeSet TypeChecker::inferLiteral(const LiteralExpr &Literal) const {
  if (!Literal.Value)
    return TypeSet::forNull();
  TypeSet Types(Literal.Value->getType());
  if (Symbols.Standard != SLXOptions::Classic)
    Types.Literal = Literal.Value;
  return Types;
}

TypeSet TypeChecker::inferNode(const NodeExpr &Node) {
  TypeSet Types = Node.TypeName ? TypeSet(Symbols.lookupType(Node.TypeName))
                                : TypeSet::forNull();
  // Unlike `null`, a node is not taken for a float where nothing decides.
  for (const Type &Ty : Node.TypeName ? std::nullopt : Type::getBuiltins())
    Types.add(&Ty, 0);
  return inferArguments(Node.Inputs) ? Types : TypeSet();
}

void TypeChecker::inferDeclaration(const DeclarationExpr &Declaration,
                                   Facts &Into) {
  const Type *Ty = Symbols.lookupType(Declaration.TypeName);
  Into.Var = &Symbols.declare(Declaration.Variable, Ty);
  Into.Var->IsMutable = Declaration.IsMutable;
  if (Ty)
    Values.initialize(*Into.Var, Ctx.getZero(Ty));
  Into.Types = TypeSet(Ty);
}

void TypeChecker::compute(const Expr &E, Facts &Into) {
  auto Give = [&](TypeSet Types) { Into.Types = std::move(Types); };
  switch (E.TheKind) {
  case Expr::Literal:
    return Give(inferLiteral(cast<LiteralExpr>(E)));
  case Expr::Identifier:
    return inferIdentifier(cast<IdentifierExpr>(E), Into);
  case Expr::Declaration:
    return inferDeclaration(cast<DeclarationExpr>(E), Into);
  case Expr::Unary:
    return inferUnary(cast<UnaryExpr>(E), Into);
  case Expr::Chain:
    return inferChain(cast<ChainExpr>(E), Into);
  case Expr::Member:
  case Expr::Index:
    return inferAccess(E, Into);
  case Expr::Call:
    return inferCall(cast<CallExpr>(E), Into);
  case Expr::If:
    return Give(inferIf(cast<IfExpr>(E)));
  case Expr::Switch:
    return Give(inferSwitch(cast<SwitchExpr>(E)));
  case Expr::Node:
    return Give(inferNode(cast<NodeExpr>(E)));
  case Expr::Tuple:
    return Give(inferTuple(cast<TupleExpr>(E)));
  case Expr::Range:
    return Give(inferRange(cast<RangeExpr>(E)));
  case Expr::Update: {
    const auto &Update = cast<UpdateExpr>(E);
    return inferUpdate(*Update.Target, Update.Op, Update.Value, Into);
  }
  case Expr::Increment: {
    const auto &Increment = cast<IncrementExpr>(E);
    return inferUpdate(*Increment.Target, Increment.Op, nullptr, Into);
  }
  case Expr::TypeOf:
    return inferTypeOf(cast<TypeOfExpr>(E), Into);
  case Expr::Default: {
    const TypeSyntax &Written = cast<DefaultExpr>(E).TypeName;
    return Give(Written ? TypeSet(Symbols.lookupType(Written))
                        : TypeSet::forNull());
  }
  case Expr::Comptime:
    return Give(infer(*cast<ComptimeExpr>(E).Operand));
  case Expr::GeomProp:
    return Give(inferGeomProp(cast<GeomPropExpr>(E)));
  }
}

static constexpr GeometricProperty GeometricProperties[] = {
    {"Pobject", "vec3", "position", "object"},
    {"Pworld", "vec3", "position", "world"},
    {"Nobject", "vec3", "normal", "object"},
    {"Nworld", "vec3", "normal", "world"},
    {"Tobject", "vec3", "tangent", "object"},
    {"Tworld", "vec3", "tangent", "world"},
    {"Bobject", "vec3", "bitangent", "object"},
    {"Bworld", "vec3", "bitangent", "world"},
    {"Vworld", "vec3", "viewdirection", "world"},
    {"UV0", "vec2", "texcoord", ""}};

const GeometricProperty *mxsl::findGeometricProperty(StringRef Property) {
  for (const GeometricProperty &Standard : GeometricProperties)
    if (Standard.Property == Property)
      return &Standard;
  return nullptr;
}

TypeSet TypeChecker::inferGeomProp(const GeomPropExpr &GeomProp) {
  if (const auto *Found = findGeometricProperty(GeomProp.Property.Text))
    return TypeSet(Ctx.getType(Found->TypeName));
  Ctx.Diags.error(
      GeomProp.Property.Loc,
      "'" + GeomProp.Property.Text +
          "' is not a standard geometric property, such as 'UV0' or 'Nworld'");
  return {};
}
