// Lowering of assignments to variables, components and the inputs of nodes.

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

/// Assigns \p Whole to \p Base, with \p V in the lanes that \p Target names.
void Lowering::assignLanes(const Expr &Target, const Expr &Base, Value *Whole,
                           Value *V) {
  const Type *Ty = Whole->getType();
  SmallVector<Value *, 4> Lanes(Ty->getLanes());
  Value *Position = nullptr;
  if (const auto *Member = dyn_cast<MemberExpr>(&Target)) {
    for (auto [Index, Lane] :
         llvm::enumerate(parseSwizzle(Ty, Member->Field.Text)))
      if (std::exchange(Lanes[Lane], B.extract(V, Index)))
        return Ctx.Diags.error(Member->Field.Loc,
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
      Lane = B.extract(Whole, Index);
    if (Position && !isa<Constant>(Position))
      Lane =
          B.make(Opcode::Select,
                 {B.make(Opcode::Eq,
                         {Position, Ctx.getInt(static_cast<int32_t>(Index))}),
                  V, Lane});
  }
  assign(Base, construct(Lanes, Ty));
}

void Lowering::assign(const Expr &Target, Value *V) {
  if (isa<IdentifierExpr, DeclarationExpr>(Target)) {
    Variable &Var = *Types.getVariable(Target);
    if (!Var.IsConst)
      return Values.write(Var, V);
    Ctx.Diags.error(Target.Loc, "cannot assign to '" + Var.Declared.Text +
                                    "', which is 'const'");
    return Ctx.Diags.note(Var.Declared.Loc, "it is declared here");
  }
  const auto *Member = dyn_cast<MemberExpr>(&Target);
  if (!Member && !isa<IndexExpr>(Target))
    return Ctx.Diags.error(Target.Loc,
                           "cannot assign to this; only to a variable, its "
                           "components or the input of a node");

  const Expr &Base = Member ? *Member->Base : *cast<IndexExpr>(Target).Base;
  Value *Whole = lowerAny(Base);
  if (!Whole)
    return;
  B.at(Target.Loc);
  if (Whole->getType()->isMatrix() && !Member)
    return Ctx.Diags.error(Target.Loc, "cannot assign to a row of a matrix");
  if (!Member || !parseSwizzle(Whole->getType(), Member->Field.Text).empty())
    return assignLanes(Target, Base, Whole, V);
  exposeNode(Whole);
  B.create(Opcode::NodeSet, {Whole, V}, {},
           Ctx.getDictionary({{attr::Name, Ctx.getText(Member->Field.Text)}}));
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

void Lowering::lowerAssignment(const AssignmentStmt &Assignment) {
  const Expr &Target = *Assignment.Target;
  const Expr *Given = Assignment.Value;
  const Expr *Operands[] = {&Target, Given};
  ChainExpr Expanded;
  if (Assignment.Compound) {
    Expanded.Loc = Target.Loc.through(Given->Loc);
    Expanded.Operands = Operands;
    Expanded.Operators = *Assignment.Compound;
    Given = &Expanded;
  }
  Types.allowMissingElse(*Given);
  const Type *Ty = chooseTargetType(Target, *Given);
  if (!Ty || Ty->isVoid()) {
    if (Ty)
      Ctx.Diags.error(Given->Loc, "expected a value, but this call gives none");
    return;
  }
  llvm::SaveAndRestore Outer(Assigned, &Target);
  assign(Target, annotate(lower(*Given, Ty), Assignment.Attributes));
}
