// The types of operators.

#include "TypeChecker.h"
#include "slx/NodeLibrary/CoreNodes.h"

using namespace slx;
using namespace slx::mxsl;

Opcode mxsl::getOpcode(Operator Op, const Type *Ty) {
  switch (Op) {
  case Operator::Add:
    return Opcode::Add;
  case Operator::Subtract:
    return Opcode::Sub;
  case Operator::Multiply:
    return Opcode::Mul;
  case Operator::Divide:
    return Ty->isInt() ? Opcode::FloorDiv : Opcode::Div;
  case Operator::Modulo:
    return Opcode::Mod;
  case Operator::Power:
    return Ty->isBool() ? Opcode::Xor : Opcode::Pow;
  case Operator::Greater:
  case Operator::Less:
    return Opcode::Gt;
  case Operator::GreaterEqual:
  case Operator::LessEqual:
    return Opcode::Ge;
  case Operator::Equal:
    return Opcode::Eq;
  case Operator::NotEqual:
    return Opcode::Ne;
  case Operator::And:
    return Opcode::And;
  case Operator::Or:
    return Opcode::Or;
  case Operator::Not:
    return Opcode::Not;
  }
  llvm_unreachable("unknown operator");
}

static bool isOrdering(Operator Op) {
  return getInfo(getOpcode(Op, Type::getFloat())).Rule == TypeRule::Order;
}

TypeSet TypeChecker::inferUnary(const UnaryExpr &Unary) {
  const TypeSet &Operand = infer(*Unary.Operand);
  TypeSet Types;
  for (TypeSet::Option O : Operand.getOptions())
    if (Unary.Op.Op == Operator::Not ? O.Ty->isBool()
                                     : O.Ty->isInt() || O.Ty->isFloatLike())
      Types.add(O.Ty, O.Cost);
  if (Types.empty() && !Operand.empty())
    Ctx.Diags.error(Unary.Loc, "cannot apply '" + Unary.Op.Spelling.Text +
                                   "' to " + Operand.describe());
  return Types;
}

/// The type of `Left Op Right`, or null.
const Type *TypeChecker::getResultType(Operator Op, const Type *Left,
                                       const Type *Right) {
  Opcode Code = getOpcode(Op, Left);
  Value Operands[] = {{Value::ArgumentKind, Left, nullptr, 0},
                      {Value::ArgumentKind, Right, nullptr, 1}};
  if (const Type *Ty = inferType(Code, {&Operands[0], &Operands[1]}))
    return Ty;
  // Matrices and closures have nodes of their own.
  if (Code == Opcode::Mul && Right->isOpaque())
    std::swap(Left, Right);
  if (isLaneWise(Code) && (Left->isMatrix() || Left->isOpaque()) &&
      Library.match(getCategory(Code), Left, {"in1", "in2"},
                    {Ctx.getNull(Left), Ctx.getNull(Right)}))
    return Left;
  return nullptr;
}

void TypeChecker::forEachForm(
    Operator Op, const TypeSet &Left, const TypeSet &Right,
    function_ref<void(OperatorForm, uint64_t)> Visit) {
  // Two ints may be read as floats too, so `float half = i / 2;` does not
  // floor.
  SmallVector<TypeSet::Option, 4> Rights = Right.getConvertible();
  for (TypeSet::Option L : Left.getConvertible())
    for (TypeSet::Option R : Rights)
      if (const Type *Result = getResultType(Op, L.Ty, R.Ty))
        Visit({L.Ty, R.Ty, Result}, L.Cost + R.Cost);
}

/// All operands of `a < x < b` have one type, which is the only prefix.
void TypeChecker::inferComparisons(const ChainExpr &Chain, Facts &Into) {
  TypeSet &Common = Into.Prefixes.emplace_back();
  for (const Type *Ty : {Type::getInt(), Type::getFloat()}) {
    uint64_t Total = 0;
    if (llvm::all_of(Chain.Operands, [&](const Expr *Operand) {
          std::optional<uint64_t> Cost = infer(*Operand).getCost(Ty);
          Total += Cost.value_or(0);
          return Cost.has_value();
        })) {
      Common.add(Ty, Total);
      Into.Types.add(Type::getBool(), Total);
    }
  }
  for (const Expr *Operand : Common.empty() ? Chain.Operands : std::nullopt)
    if (!infer(*Operand).getCost(Type::getFloat()))
      return Ctx.Diags.error(Operand->Loc,
                             "'" + Chain.Operators[0].Spelling.Text +
                                 "' compares ints or floats, but this is " +
                                 infer(*Operand).describe());
}

void TypeChecker::inferChain(const ChainExpr &Chain, Facts &Into) {
  bool IsSound = true;
  for (const Expr *Operand : Chain.Operands)
    IsSound &= !infer(*Operand).empty();
  if (!IsSound)
    return;
  if (isOrdering(Chain.Operators[0].Op))
    return inferComparisons(Chain, Into);

  TypeSet Left = infer(*Chain.Operands[0]);
  for (auto [Op, Operand] :
       llvm::zip_equal(Chain.Operators, Chain.Operands.drop_front())) {
    const TypeSet &Right = infer(*Operand);
    TypeSet Result;
    forEachForm(Op.Op, Left, Right, [&](OperatorForm Form, uint64_t Cost) {
      Result.add(Form.Result, Cost);
    });
    if (Result.empty())
      return Ctx.Diags.error(Op.Spelling.Loc,
                             "cannot apply '" + Op.Spelling.Text + "' to " +
                                 Left.describe() + " and " + Right.describe());

    Into.Prefixes.push_back(std::exchange(Left, std::move(Result)));
  }
  Into.Types = std::move(Left);
}

std::vector<OperatorForm> TypeChecker::chooseForms(const ChainExpr &Chain,
                                                   const Type *Ty) {
  ArrayRef<TypeSet> Prefixes = getFacts(Chain).Prefixes;
  std::vector<OperatorForm> Forms(Chain.Operators.size());
  if (isOrdering(Chain.Operators[0].Op)) {
    const Type *Common = Prefixes[0].getCheapest().back();
    Forms.assign(Forms.size(), {Common, Common, Ty});
    return Forms;
  }

  for (size_t Index = Forms.size(); Index--;) {
    const OperatorToken &Op = Chain.Operators[Index];
    SmallVector<OperatorForm, 2> Best;
    uint64_t Lowest = UINT64_MAX;
    forEachForm(Op.Op, Prefixes[Index], infer(*Chain.Operands[Index + 1]),
                [&](OperatorForm Form, uint64_t Cost) {
                  if (Form.Result != Ty || Cost > Lowest)
                    return;
                  if (std::exchange(Lowest, Cost) != Cost)
                    Best.clear();
                  Best.push_back(Form);
                });
    if (Best.size() > 1) {
      Ctx.Diags.error(Op.Spelling.Loc,
                      "the operands of '" + Op.Spelling.Text +
                          "' are ambiguous; give one a type with a variable or "
                          "as in 'f<float>(...)'");
      for (OperatorForm Form : Best)
        Ctx.Diags.note({}, "candidate: " + Form.Left->getName() + " " +
                               Op.Spelling.Text + " " + Form.Right->getName());
      return {};
    }
    Forms[Index] = Best[0];
    Ty = Prefixes[Index].contains(Best[0].Left)
             ? Best[0].Left
             : getConversionSource(Best[0].Left);
  }
  return Forms;
}
