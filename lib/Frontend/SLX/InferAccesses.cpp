// The types of variables, swizzles, fields, indices and the inputs of nodes.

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

const Expr *mxsl::getBase(const Expr &E) {
  if (const auto *Member = dyn_cast<MemberExpr>(&E))
    return Member->Base;
  return isa<IndexExpr>(E) ? cast<IndexExpr>(E).Base : nullptr;
}

Variable *TypeChecker::getRoot(const Expr &E) {
  const Expr *Base = getBase(resolve(E));
  return Base ? getRoot(*Base) : getVariable(E);
}

void TypeChecker::inferIdentifier(const IdentifierExpr &Identifier,
                                  Facts &Into) {
  Name Used = Identifier.Variable;
  Into.Var = Symbols.findVariable(Used.Text);
  if (Into.Var) {
    ReadsMutable |= Into.Var->IsMutable;
    Into.Types = TypeSet(Into.Var->Ty);
  } else if (isEnclosing(Used.Text) ||
             llvm::any_of(Symbols.lookupFunctions(Used.Text), [](Function *F) {
               return F->IsParameterless || !F->Result;
             })) {
    CallExpr &Call = create<CallExpr>(Identifier.Loc);
    Call.Form = CallExpr::Bare;
    Call.Callee = Used;
    rewrite(Call, Into);
  } else {
    Symbols.lookupVariable(Used);
  }
}

/// The `node` operation that \p E holds, if it is plain to see.
Operation *TypeChecker::findNode(const Expr &E) {
  Value *V = getVariable(E) ? getVariable(E)->Current : nullptr;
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
  if (const auto *Index = dyn_cast<IndexExpr>(&E);
      Index && Base->isAggregate()) {
    if (isUniform(Base))
      return Base->getElement();
    std::optional<unsigned> Position =
        wrapIndex(*getAssumed(*Index->Position), Base);
    return Position ? Base->getElement(*Position) : nullptr;
  }
  if (const auto *Member = dyn_cast<MemberExpr>(&E)) {
    if (std::optional<unsigned> Position = findField(Base, Member->Field.Text))
      return Base->getElement(*Position);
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

void TypeChecker::reportBadField(const Expr &E, const Type *Base) {
  if (const auto *Index = dyn_cast<IndexExpr>(&E))
    return Ctx.Diags.error(
        Index->Position->Loc,
        explainBadIndex(*getAssumed(*Index->Position), Base));
  Name Wanted = cast<MemberExpr>(E).Field;
  SpellingCorrector Corrector(Wanted.Text);
  for (unsigned Index = 0; Index != Base->getFields().size(); ++Index)
    if (StringRef Label = getField(Base, Index).Label; !Label.empty())
      Corrector.add(Label);
  Ctx.Diags.error(Wanted.Loc, quote(Base) + " has no field '" + Wanted.Text +
                                  "'" + Corrector.getHint());
}

/// The type of a field depends on the index, unless all fields have one type.
bool TypeChecker::inferPosition(const IndexExpr &Index) {
  if (!expect(*Index.Position, Type::getInt()))
    return false;
  return llvm::all_of(infer(*Index.Base).getOptions(),
                      [](TypeSet::Option O) {
                        return !O.Ty->isAggregate() || isUniform(O.Ty);
                      }) ||
         assume(*Index.Position, Type::getInt(),
                "the index among fields of different types");
}

void TypeChecker::inferAccess(const Expr &E, Facts &Into) {
  const Expr &Base = *getBase(E);
  const TypeSet &Bases = infer(Base);
  const auto *Member = dyn_cast<MemberExpr>(&E);
  if (const Expr *Meant =
          Member ? nullptr
                 : callOverload("__get__", E.Loc,
                                {{{}, {}, &Base},
                                 {{}, {}, cast<IndexExpr>(E).Position}}))
    return rewrite(*Meant, Into);
  if ((!Member && !inferPosition(cast<IndexExpr>(E))) || Bases.empty())
    return;
  for (TypeSet::Option O : Bases.getOptions())
    if (const Type *Ty = getAccessType(E, O.Ty))
      Into.Types.add(Ty, O.Cost);
  if (!Into.Types.empty())
    return;

  const Type *Ty = Bases.getCheapest()[0];
  if (Member && !Symbols.lookupMethods(Ty, Member->Field.Text).empty()) {
    CallExpr &Call = create<CallExpr>(E.Loc);
    Call.Form = CallExpr::Bare;
    Call.Receiver = &Base;
    Call.Callee = Member->Field;
    return rewrite(Call, Into);
  }
  if (Ty->isAggregate())
    return reportBadField(E, Ty);
  if (!Member)
    return Ctx.Diags.error(Base.Loc, "cannot index " + Bases.describe());
  // On a pattern, a word is an input only if its node has one such.
  Operation *Node = findNode(Base);
  const NodeDef *Def = Node ? Library.match(*Node) : nullptr;
  if (Ty->isOpaque() || (Def && Def->findInput(Member->Field.Text)))
    Into.Types = getInputTypes(Base, Ty, Member->Field);
  else
    reportBadSwizzle(Member->Field, Bases);
}

const Type *TypeChecker::chooseBase(const Expr &E, const Expr &Base,
                                    const Type *Ty) {
  TypeSet Fitting;
  for (TypeSet::Option O : infer(Base).getOptions())
    if (getAccessType(E, O.Ty) == Ty)
      Fitting.add(O.Ty, O.Cost);
  if (Fitting.empty() || isa<TupleExpr>(Base))
    return choose(Base);
  return Fitting.getCheapest().size() == 1 ? Fitting.getCheapest()[0]
                                           : reportAmbiguity(Base, Fitting);
}
