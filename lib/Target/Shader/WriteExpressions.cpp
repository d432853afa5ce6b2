// The text of values. This recurses through the operands that are nested, and
// the schedule keeps those shallow.

#include "Writer.h"

using namespace slx;
using namespace slx::shader;
using enum Opcode;

std::optional<Operator> shader::findArithmetic(const Operation &Op) {
  static constexpr std::pair<Opcode, Operator> Operators[] = {
      {Add, {"+", Precedence::Sum}},
      {Sub, {"-", Precedence::Sum}},
      {Mul, {"*", Precedence::Product}},
      {Div, {"/", Precedence::Product}},
      {TruncDiv, {"/", Precedence::Product}},
      {ShiftLeft, {"<<", Precedence::Shift}},
      {ShiftRight, {">>", Precedence::Shift}},
      {BitAnd, {"&", Precedence::BitAnd}},
      {BitXor, {"^", Precedence::BitXor}},
      {BitOr, {"|", Precedence::BitOr}}};
  for (auto [Code, Symbol] : Operators)
    if (Op.is(Code))
      return Symbol;
  return std::nullopt;
}

static constexpr Operator Conjunction{"&&", Precedence::And},
    Disjunction{"||", Precedence::Or};

namespace {
struct Relation {
  Opcode Code;
  /// As it is, then with the operands swapped; then the same two negated.
  StringRef Tokens[2][2];
};
} // namespace

static const Relation *findRelation(const Operation &Op) {
  static constexpr Relation Relations[] = {{Eq, {{"==", "=="}, {"!=", "!="}}},
                                           {Ne, {{"!=", "!="}, {"==", "=="}}},
                                           {Xor, {{"!=", "!="}, {"==", "=="}}},
                                           {Gt, {{">", "<"}, {"<=", ">="}}},
                                           {Ge, {{">=", "<="}, {"<", ">"}}}};
  const Relation *Row = llvm::find_if(
      Relations, [&](const Relation &Row) { return Op.is(Row.Code); });
  return Row == std::end(Relations) ? nullptr : Row;
}

Expression FunctionWriter::get(const Value *V) {
  // Only operations that do not write it take such a value.
  if (!isStorable(V->getType()))
    return {};
  if (const auto *Known = dyn_cast<Constant>(V))
    return U.Types.getConstant(Known);
  if (const Operation *Op = V->getDefiningOp(); Op && Plan.isNested(*Op))
    return compute(*Op);
  return {(Declared.contains(V) ? Declared : U.Uniforms).at(V).str()};
}

SmallVector<Expression, 4> FunctionWriter::getOperands(const Operation &Op) {
  SmallVector<Expression, 4> Operands;
  for (const Value *Operand : Op.getOperands())
    Operands.push_back(get(Operand));
  return Operands;
}

Expression FunctionWriter::getNegation(const Value *V) {
  if (const Operation *Inner = Plan.matchNested(V, Not))
    return get(Inner->getOperand(0));
  // With a NaN, neither `a < b` nor `a >= b` holds.
  if (const Operation *Op = V->getDefiningOp();
      Op && Plan.isNested(*Op) && findRelation(*Op) &&
      !((Op->is(Gt) || Op->is(Ge)) && Op->getOperand(0)->getType()->isFloat()))
    return computeComparison(*Op, /*Negated=*/true);
  Expression Truth = get(V);
  if (Truth.Binding == Precedence::Prefix && Truth.Text.front() == '!' &&
      Plan.matchNested(V, Input))
    return {Truth.Text.substr(1)};
  return prefix("!", Truth);
}

Expression FunctionWriter::getElement(const Expression &Whole, const Type *Ty,
                                      const Value *Index) {
  const auto *Known = dyn_cast<Constant>(Index);
  if (!Known)
    return U.Types.getElement(Whole, Ty, get(Index));
  // Out of range, any value will do, but the index would not compile.
  return U.Types.getElement(
      Whole, Ty,
      static_cast<unsigned>(
          std::clamp<double>(Known->getLane(), 0, Ty->getNumElements() - 1)));
}

/// What a `load` reads, or a `store` writes.
Expression FunctionWriter::getPlace(const Operation &Access) {
  Expression Place = get(Access.getOperand(0));
  const Type *Ty = Access.getOperand(0)->getType();
  for (unsigned Next = Access.is(Store) ? 2 : 1;
       Next != Access.getNumOperands(); ++Next) {
    Value *Index = Access.getOperand(Next);
    Place = getElement(Place, Ty, Index);
    Ty = getElementType(Ty, Index);
  }
  StringRef Digits = Access.getText(Lanes);
  return Digits.empty() ? Place : TypeWriter::swizzle(Place, Ty, Digits);
}

Expression FunctionWriter::computeArithmetic(const Operation &Op,
                                             Operator Symbol) {
  const Value *Left = Op.getOperand(0), *Right = Op.getOperand(1);
  auto IsWhole = [&](const Value *V) {
    return V->getType()->getLanes() == Op.getType()->getLanes();
  };
  if (Op.is(Sub) && (isConstant(Left, 0) || isNull(Left)) && IsWhole(Right))
    return prefix("-", get(Right));
  if (Op.is(Mul) && isConstant(Right, -1) && IsWhole(Left))
    return prefix("-", get(Left));
  if (Op.is(BitXor) && isConstant(Right, -1))
    return prefix("~", get(Left));
  Expression First = get(Left);
  return infix(First, Symbol, get(Right));
}

/// The IR has no `<`. What was computed first was probably on the left, and a
/// parameter, an input or a constant on the right.
Expression FunctionWriter::computeComparison(const Operation &Op,
                                             bool Negated) {
  auto Rank = [&](const Value *V) {
    const Operation *Source = V->getDefiningOp();
    return Source && !Source->is(Input) ? Plan.getPosition(*Source)
                                        : UINT_MAX - !isa<Constant>(V);
  };
  bool Swaps = !Op.hasTrait(Commutative) &&
               Rank(Op.getOperand(1)) < Rank(Op.getOperand(0));
  SmallVector<Expression, 4> Sides = getOperands(Op);
  return infix(
      Sides[Swaps],
      {findRelation(Op)->Tokens[Negated][Swaps], Precedence::Comparison},
      Sides[!Swaps]);
}

Expression FunctionWriter::computeSelect(const Operation &Op) {
  const Value *Condition = Op.getOperand(0);
  const Value *Then = Op.getOperand(1), *Else = Op.getOperand(2);
  if (!Op.getType()->isBool() ||
      (!isa<Constant>(Then) && !isa<Constant>(Else))) {
    SmallVector<Expression, 4> Parts = getOperands(Op);
    return conditional(Parts[0], Parts[1], Parts[2]);
  }
  bool KnowsElse = isa<Constant>(Else);
  bool Known = isConstant(KnowsElse ? Else : Then, 1);
  Expression Left =
      Known == KnowsElse ? getNegation(Condition) : get(Condition);
  return infix(Left, Known ? Disjunction : Conjunction,
               get(KnowsElse ? Then : Else));
}

Expression FunctionWriter::computeConversion(const Operation &Op) {
  const Type *From = Op.getOperand(0)->getType(), *To = Op.getType();
  Expression Operand = get(Op.getOperand(0));
  if (From == To || (To->isVectorLike() && From->getLanes() == To->getLanes()))
    return Operand;
  if (To->isBool())
    return infix(Operand, {"!=", Precedence::Comparison},
                 get(U.Ctx.getZero(From)));
  if (To->isScalar())
    return call(To->getName(), Operand);
  if (From->isScalar())
    return U.Types.splat(To, Operand);
  // Those that drop lanes have become swizzles.
  SmallVector<Expression, 4> Parts{Operand};
  for (unsigned Lane = From->getLanes(); Lane != To->getLanes(); ++Lane)
    Parts.push_back({Lane == 3 ? "1.0" : "0.0"});
  return U.Types.construct(To, std::move(Parts));
}

Expression FunctionWriter::computeConstruct(const Operation &Op) {
  SmallVector<Expression, 4> Parts = getOperands(Op);
  llvm::erase_if(Parts,
                 [](const Expression &Part) { return Part.Text.empty(); });
  return U.Types.construct(Op.getType(), std::move(Parts));
}

Expression FunctionWriter::compute(const Operation &Op) {
  if (std::optional<Operator> Symbol = findArithmetic(Op))
    return computeArithmetic(Op, *Symbol);
  if (findRelation(Op))
    return computeComparison(Op, /*Negated=*/false);
  switch (Op.getOpcode()) {
  case And:
  case Or: {
    SmallVector<Expression, 4> Sides = getOperands(Op);
    return infix(Sides[0], Op.is(And) ? Conjunction : Disjunction, Sides[1]);
  }
  case Not:
    return getNegation(Op.getOperand(0));
  case Select:
    return computeSelect(Op);
  case Convert:
    return computeConversion(Op);
  case Construct:
    return computeConstruct(Op);
  case Extract: {
    const Value *Whole = Op.getOperand(0);
    StringRef Digits = Op.getText(Lanes);
    return Digits.empty()
               ? getElement(get(Whole), Whole->getType(), Op.getOperand(1))
               : TypeWriter::swizzle(get(Whole), Whole->getType(), Digits);
  }
  case Load:
    return getPlace(Op);
  case Call:
    return call(U.Functions.at(Op.getName()).Name, getOperands(Op));
  case Input:
    return U.Renderer.read(Op, getOperands(Op));
  case Transform:
    return U.Renderer.transform(Op, getOperands(Op), U.Helpers);
  case Sample:
    return U.Images.sample(Op, getOperands(Op));
  case Resolution:
    return U.Images.measure(Op);
  case Derivative:
    return call(U.Language.spell({Op.getName() == "x" ? "dFdx" : "dFdy"}),
                getOperands(Op));
  default:
    return U.Helpers.compute(Op, getOperands(Op));
  }
}
