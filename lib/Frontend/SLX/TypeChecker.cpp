// The types of all expressions but operators and calls.

#include "TypeChecker.h"
#include "slx/Support/Spelling.h"

using namespace slx;
using namespace slx::mxsl;

static StringRef getLetters(const Type *Ty) {
  return StringRef(Ty->isColor() ? "rgba" : "xyzw").take_front(Ty->getLanes());
}

SmallVector<unsigned, 4> mxsl::parseSwizzle(const Type *Ty, StringRef Letters) {
  if (!Ty->isVectorLike() || Letters.size() > 4 ||
      Letters.find_first_not_of(getLetters(Ty)) != StringRef::npos)
    return {};
  SmallVector<unsigned, 4> Lanes;
  for (char Letter : Letters)
    Lanes.push_back(getLetters(Ty).find(Letter));
  return Lanes;
}

void TypeChecker::startStatement() {
  Known.clear();
  Storage.DestroyAll();
  MayLackElse.clear();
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

const Type *TypeChecker::choose(const Expr &E, const Type *Hint) {
  SmallVector<const Type *, 2> Cheapest = infer(E).getCheapest();
  if (llvm::is_contained(Cheapest, Hint))
    return Hint;
  if (Cheapest.size() == 1)
    return Cheapest[0];
  if (Cheapest.empty())
    return nullptr;
  Ctx.Diags.error(E.Loc,
                  "the type of this expression is ambiguous: it could be " +
                      infer(E).describe());
  if (const auto *Call = dyn_cast<CallExpr>(&E);
      Call && !getFacts(E).Viable.empty() &&
      getFacts(E).Viable[0].Callee->Depth == 0)
    Ctx.Diags.note(Call->Callee.Loc, "name one, as in '" + Call->Callee.Text +
                                         "<" + Cheapest[0]->getName() +
                                         ">(...)'");
  return nullptr;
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
    Hint = ("; convert it with '" + Ty->getName() + "(...)'").str();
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

/// The `node` operation that \p E holds, if it is plain to see.
Operation *TypeChecker::findNode(const Expr &E) {
  Value *V = isa<IdentifierExpr>(E) ? getVariable(E)->Current : nullptr;
  while (Operation *Op = V ? V->getDefiningOp() : nullptr) {
    if (Op->is(Opcode::NodeAnnotate))
      V = Op->getOperand(0);
    else if (Operation *Callee =
                 Op->is(Opcode::Call) ? Bodies.lookup(Op->getName()) : nullptr)
      V = Callee->getRegion().getYield().getOperand(V->getIndex());
    else
      return Op->is(Opcode::Node) ? Op : nullptr;
  }
  return nullptr;
}

TypeSet TypeChecker::getInputTypes(const Expr &Base, const Type *Ty,
                                   Name Input) {
  TypeSet Types;
  Operation *Node = findNode(Base);
  if (!Node) {
    for (const NodeDef &Def : Library.getDefinitions())
      if (const Port *Found =
              Def.Outputs.size() == 1 && Def.Outputs[0].takes(Ty)
                  ? Def.findInput(Input.Text)
                  : nullptr)
        Types.add(Ctx.getType(Found->TypeName), 0);
    return Types.empty() ? TypeSet::forNull() : Types;
  }

  for (auto [Label, Operand] :
       llvm::zip(Node->getTexts(attr::Inputs), Node->getOperands()))
    if (Label == Input.Text)
      return TypeSet(Operand->getType());
  SpellingCorrector Corrector(Input.Text);
  bool IsDefined = false;
  for (const Function *Def : Symbols.lookupFunctions(Node->getName())) {
    if (!Def->IsNode || Def->Result != Ty)
      continue;
    IsDefined = true;
    for (const Formal &P : Def->Parameters)
      if (P.Label == Input.Text)
        Types.add(P.Ty, Types.getOptions().size());
  }
  if (!IsDefined || !Types.empty())
    return IsDefined ? Types : TypeSet::forNull();
  for (const Function *Def : Symbols.lookupFunctions(Node->getName()))
    for (const Formal &P : Def->Parameters)
      Corrector.add(P.Label);
  Ctx.Diags.error(Input.Loc, "'" + Node->getName() + "' has no input '" +
                                 Input.Text + "'" + Corrector.getHint());
  return {};
}

/// The type of the swizzle or index \p E on a \p Base, or null.
const Type *TypeChecker::getAccessType(const Expr &E, const Type *Base) {
  if (const auto *Member = dyn_cast<MemberExpr>(&E)) {
    size_t Lanes = parseSwizzle(Base, Member->Field.Text).size();
    if (Lanes <= 1)
      return Lanes ? Type::getFloat() : nullptr;
    // There is no colour of two channels.
    return Base->isColor() && Lanes > 2 ? Type::getColor(Lanes)
                                        : Type::getVector(Lanes);
  }
  if (!Base->isMatrix())
    return Base->isVectorLike() ? Type::getFloat() : nullptr;
  const Type *Row = Type::getVector(Base == Type::getMatrix(3) ? 3 : 4);
  return Library.match("extract", Row, {"in"}, Ctx.getNull(Base)) ? Row
                                                                  : nullptr;
}

void TypeChecker::reportBadSwizzle(Name Letters, const TypeSet &Base) {
  const Type *Ty = Base.getCheapest().back();
  std::string Reason = quote(Ty) + " has no components";
  if (Ty->isVectorLike() &&
      Letters.Text.find_first_not_of(getLetters(Ty)) == StringRef::npos)
    Reason = "a swizzle has at most four letters";
  else if (Ty->isVectorLike())
    Reason = "the components of " + quote(Ty) + " are '" +
             getLetters(Ty).str() + "'";
  Ctx.Diags.error(Letters.Loc,
                  "invalid swizzle '" + Letters.Text + "': " + Reason);
}

TypeSet TypeChecker::inferAccess(const Expr &E, const Expr &Base) {
  const TypeSet &Bases = infer(Base);
  const auto *Member = dyn_cast<MemberExpr>(&E);
  if ((!Member && !expect(*cast<IndexExpr>(E).Position, Type::getInt())) ||
      Bases.empty())
    return {};
  TypeSet Types;
  for (TypeSet::Option O : Bases.getOptions())
    if (const Type *Ty = getAccessType(E, O.Ty))
      Types.add(Ty, O.Cost);
  if (!Types.empty())
    return Types;

  if (!Member) {
    Ctx.Diags.error(Base.Loc, "cannot index " + Bases.describe());
    return {};
  }
  // On a pattern, a word is an input only if its node has one such.
  const Type *Ty = Bases.getCheapest()[0];
  Operation *Node = findNode(Base);
  const NodeDef *Def = Node ? Library.match(*Node) : nullptr;
  if (Ty->isOpaque() || (Def && Def->findInput(Member->Field.Text)))
    return getInputTypes(Base, Ty, Member->Field);
  reportBadSwizzle(Member->Field, Bases);
  return {};
}

const Type *TypeChecker::chooseBase(const Expr &E, const Expr &Base,
                                    const Type *Ty) {
  TypeSet Fitting;
  for (TypeSet::Option O : infer(Base).getOptions())
    if (getAccessType(E, O.Ty) == Ty)
      Fitting.add(O.Ty, O.Cost);
  if (Fitting.empty())
    return choose(Base);
  if (Fitting.getCheapest().size() == 1)
    return Fitting.getCheapest()[0];
  Ctx.Diags.error(Base.Loc,
                  "the type of this expression is ambiguous: it could be " +
                      Fitting.describe());
  return nullptr;
}

void TypeChecker::compute(const Expr &E, Facts &Into) {
  TypeSet &Types = Into.Types;
  if (const auto *Literal = dyn_cast<LiteralExpr>(&E)) {
    Types = Literal->Value ? TypeSet(Literal->Value->getType())
                           : TypeSet::forNull();
  } else if (const auto *Identifier = dyn_cast<IdentifierExpr>(&E)) {
    Into.Var = Symbols.lookupVariable(Identifier->Variable);
    Types = TypeSet(Into.Var ? Into.Var->Ty : nullptr);
  } else if (const auto *Declaration = dyn_cast<DeclarationExpr>(&E)) {
    const Type *Ty = Symbols.lookupType(Declaration->TypeName);
    Into.Var = &Symbols.declare(Declaration->Variable, Ty);
    if (Ty)
      Values.initialize(*Into.Var, Ctx.getZero(Ty));
    Types = TypeSet(Ty);
  } else if (const auto *Unary = dyn_cast<UnaryExpr>(&E)) {
    Types = inferUnary(*Unary);
  } else if (const auto *Chain = dyn_cast<ChainExpr>(&E)) {
    inferChain(*Chain, Into);
  } else if (const auto *Member = dyn_cast<MemberExpr>(&E)) {
    Types = inferAccess(E, *Member->Base);
  } else if (const auto *Index = dyn_cast<IndexExpr>(&E)) {
    Types = inferAccess(E, *Index->Base);
  } else if (const auto *Call = dyn_cast<CallExpr>(&E)) {
    inferCall(*Call, Into);
  } else if (const auto *If = dyn_cast<IfExpr>(&E)) {
    Types = inferIf(*If);
  } else if (const auto *Switch = dyn_cast<SwitchExpr>(&E)) {
    bool IsSound = expect(*Switch->Selector, Type::getFloat());
    Types = inferArms(E, Switch->Cases);
    if (!IsSound)
      Types = {};
  } else {
    const auto &Node = cast<NodeExpr>(E);
    const Type *Ty = Symbols.lookupType(Node.TypeName);
    Types = TypeSet(inferArguments(Node.Inputs) ? Ty : nullptr);
  }
}
