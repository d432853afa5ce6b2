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
  case Operator::Absolute:
    return Opcode::Abs;
  }
  llvm_unreachable("unknown operator");
}

static bool isOrdering(Operator Op) {
  return getInfo(getOpcode(Op, Type::getFloat())).Rule == TypeRule::Order;
}

void TypeChecker::inferUnary(const UnaryExpr &Unary, Facts &Into) {
  const TypeSet &Operand = infer(*Unary.Operand);
  if (Operand.empty())
    return;
  for (TypeSet::Option O : Operand.getOptions())
    if (Unary.Op.Op == Operator::Not ? O.Ty->isBool()
                                     : O.Ty->isInt() || O.Ty->isFloatLike())
      Into.Types.add(O.Ty, O.Cost);
  overloadUnary(Unary, Into);
  if (Into.Types.empty() && !Into.Meant)
    Ctx.Diags.error(Unary.Loc, "cannot apply '" + Unary.Op.Spelling.Text +
                                   "' to " + Operand.describe());
}

/// Without \p Operand, it is an increment.
void TypeChecker::inferUpdate(const Expr &Target, OperatorToken Op,
                              const Expr *Operand, Facts &Into) {
  if (!Operand)
    Into.Update = callOverload(Op.Op == Operator::Add ? "__inc__" : "__dec__",
                               Target.Loc.through(Op.Spelling.Loc),
                               Argument{{}, {}, &Target});
  if (!Operand) {
    LiteralExpr &One = create<LiteralExpr>(Target.Loc);
    One.Value = Ctx.getInt(1);
    Operand = &One;
  }
  if (!Into.Update)
    Into.Update = &makeChain(Target, Op, *Operand);
  if (!infer(*Into.Update).empty())
    Into.Types = infer(Target);
}

/// The type of `Left Op Right`, or null.
const Type *TypeChecker::getResultType(Operator Op, const Type *Left,
                                       const Type *Right) {
  if (Left->isAggregate() || Right->isAggregate())
    return nullptr;
  Opcode Code = getOpcode(Op, Left);
  Value Operands[] = {{Value::ArgumentKind, Left, nullptr, 0},
                      {Value::ArgumentKind, Right, nullptr, 1}};
  if (const Type *Ty = inferType(Code, {&Operands[0], &Operands[1]}))
    return Ty;
  if (Code == Opcode::Pow && Left->isInt() && Right->isInt())
    return Symbols.Standard == SLXOptions::Classic ? nullptr : Left;
  // Matrices and closures have nodes of their own.
  if ((Code == Opcode::Mul && Right->isOpaque()) ||
      ((Code == Opcode::Add || Code == Opcode::Sub) && Right->isMatrix()))
    std::swap(Left, Right);
  if (isLaneWise(Code) && (Left->isMatrix() || Left->isOpaque()) &&
      Library.match(getCategory(Code), Left, {"in1", "in2"},
                    {Ctx.getNull(Left), Ctx.getNull(Right)}))
    return Left;
  return nullptr;
}

/// The types that a built-in operator may read an operand as.
static SmallVector<TypeSet::Option, 4> getReadings(const TypeSet &Operand) {
  SmallVector<TypeSet::Option, 4> All = Operand.getConvertible();
  if (llvm::any_of(All, [](TypeSet::Option O) { return O.Ty->isAggregate(); }))
    for (const Type &Ty : Type::getBuiltins())
      if (std::optional<uint64_t> Cost = Operand.getCost(&Ty);
          Cost && Ty.isVectorLike() && !Operand.contains(&Ty))
        All.push_back({&Ty, *Cost});
  return All;
}

void TypeChecker::forEachForm(
    Operator Op, const TypeSet &Left, const TypeSet &Right,
    function_ref<void(OperatorForm, uint64_t)> Visit) {
  for (Function *Callee : getOverloads(Op, 2)) {
    OperatorForm Form{Callee->Parameters[0].Ty, Callee->Parameters[1].Ty,
                      Callee->Result, Callee};
    std::optional<uint64_t> L = Left.getCost(Form.Left),
                            R = Right.getCost(Form.Right);
    if (L && R)
      Visit(Form, *L + *R);
  }
  // Only the next edition prefers a power of ints to be an int.
  uint64_t IntegerCost =
      Op == Operator::Power && Symbols.Standard != SLXOptions::Next
          ? TypeSet::LastResort
          : 0;
  // Two ints may be read as floats too, so `float half = i / 2;` does not
  // floor.
  SmallVector<TypeSet::Option, 4> Rights = getReadings(Right);
  for (TypeSet::Option L : getReadings(Left))
    for (TypeSet::Option R : Rights)
      if (const Type *Result = getResultType(Op, L.Ty, R.Ty))
        Visit({L.Ty, R.Ty, Result},
              L.Cost + R.Cost + (Result->isInt() ? IntegerCost : 0));
}

/// Whether \p Chain orders numbers, with no overload to consider.
bool TypeChecker::isComparison(const ChainExpr &Chain) {
  Operator First = Chain.Operators[0].Op;
  return isOrdering(First) &&
         (Chain.Operators.size() > 1 || getOverloads(First, 2).empty());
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
  if (isComparison(Chain))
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
  if (isComparison(Chain)) {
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
                  // An overload hides those around it, and the built-in form.
                  auto Depth = [](OperatorForm F) {
                    return F.Callee ? F.Callee->Depth : 0;
                  };
                  if (Best.empty() || Depth(Form) >= Depth(Best[0]))
                    Best.push_back(Form);
                });
    if (Best.size() > 1) {
      Ctx.Diags.error(Op.Spelling.Loc,
                      "the operands of '" + Op.Spelling.Text +
                          "' are ambiguous; give one a type with a variable or "
                          "as in 'f<float>(...)'");
      for (OperatorForm Form : Best)
        Ctx.Diags.note({}, "candidate: " + spell(Form.Left) + " " +
                               Op.Spelling.Text + " " + spell(Form.Right));
      return {};
    }
    Forms[Index] = Best[0];
    if (Index)
      Ty = Prefixes[Index].getSources(Best[0].Left)[0];
  }
  return Forms;
}
