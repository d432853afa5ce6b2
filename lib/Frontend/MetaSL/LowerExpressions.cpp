// Expressions, with their operators and implicit conversions.

#include "Lowering.h"

using namespace slx;
using namespace slx::metasl;

Term Lowering::fail() {
  Current->IsSound = false;
  return {};
}

Term Lowering::fail(SourceRange Loc, const Twine &Message) {
  Ctx.Diags.error(Loc, Message);
  return fail();
}

void Lowering::addCaveat(Severity Level, SourceRange Loc,
                         const Twine &Message) {
  Current->Caveats.push_back({Level, Loc, Message.str()});
}

void Lowering::approximate(SourceRange Loc, const Twine &What,
                           const Twine &By) {
  addCaveat(Severity::Warning, Loc, What + " is approximated by " + By);
}

static const SourceType *getLiteralType(const TypeTable &Types,
                                        const Type *Ty) {
  if (Ty->isText())
    return Types.find("String");
  return Types.get(Ty->isBool()  ? Scalar::Bool
                   : Ty->isInt() ? Scalar::Int
                                 : Scalar::Float);
}

Term Lowering::lowerTerm(const Expr &E) {
  auto Dispatch = [&]() -> Term {
    switch (E.TheKind) {
    case Expr::Literal: {
      Constant *Written = cast<LiteralExpr>(E).Value;
      return Typed{getLiteralType(Types, Written->getType()), Written};
    }
    case Expr::Set:
      return lowerSet(cast<SetExpr>(E));
    case Expr::Identifier:
      return lowerIdentifier(cast<IdentifierExpr>(E));
    case Expr::Unary:
      return lowerUnary(cast<UnaryExpr>(E));
    case Expr::Chain:
      return lowerChain(cast<ChainExpr>(E));
    case Expr::Assignment:
      return lowerAssignment(cast<AssignmentExpr>(E));
    case Expr::Conditional:
      return lowerConditional(cast<ConditionalExpr>(E));
    case Expr::Member:
      return getField(lowerTerm(*cast<MemberExpr>(E).Base),
                      cast<MemberExpr>(E).Field);
    case Expr::Index: {
      const auto &Index = cast<IndexExpr>(E);
      Term Whole = lowerTerm(*Index.Base);
      return getItem(std::move(Whole), Index.Position
                                           ? lower(*Index.Position)
                                           : fail(E.Loc, "expected an index"));
    }
    case Expr::Call:
      return lowerCall(cast<CallExpr>(E));
    case Expr::MethodCall:
      return lowerMethodCall(cast<MethodCallExpr>(E));
    case Expr::ArrayConstructor: {
      const auto &Array = cast<ArrayConstructorExpr>(E);
      return lowerConstructor(resolveValueType(Array.ArrayType, {}),
                              Array.Arguments, E.Loc);
    }
    case Expr::List:
      return fail(E.Loc, "a list in braces needs a declared type");
    }
    llvm_unreachable("unknown kind of expression");
  };
  Term Result = Dispatch();
  Result.Loc = E.Loc;
  return Result;
}

Term Lowering::lower(const Expr &E) { return lower(lowerTerm(E)); }

/// Gives a term its value. A node stands for its main output.
Term Lowering::lower(Term Unread) {
  if (!Unread)
    return Unread;
  const SourceType *Ty = Unread.Ty;
  if (Ty->is(SourceType::Void))
    return fail(Unread.Loc, "expected a value, but this call gives none");
  if (Ty->is(SourceType::Node)) {
    if (Ty->Fields.empty())
      return fail(Unread.Loc, quote(Ty) + " has no outputs");
    Name Main{Ty->Fields[getMainOutput(Types, Ty)].Label, Unread.Loc};
    Unread = getField(std::move(Unread), Main);
  }
  read(Unread);
  return Unread;
}

/// Converts implicitly. An array keeps its length if \p To has none.
Typed Lowering::convert(const Term &From, const SourceType *To) {
  if (!From || !To)
    return fail();
  if (!getConversionCost(From.Ty, To))
    return fail(
        From.Loc,
        "expected " + quote(To) + ", but this is " + quote(From.Ty) +
            (isCastable(From.Ty, To)
                 ? ("; write '" + To->Name + "(...)' to convert it").str()
                 : ""));
  if (truncates(From.Ty, To))
    Ctx.Diags.warning(From.Loc, "the implicit conversion from " +
                                    quote(From.Ty) + " to " + quote(To) +
                                    " drops the fraction");
  B.at(From.Loc);
  return {To->isUnsized() ? From.Ty : To, B.coerce(From, To)};
}

/// A bool, even after an error.
Value *Lowering::toCondition(const Term &Given) {
  if (Given && decay(Types, Given.Ty)->isScalar())
    return B.at(Given.Loc).convert(Given.V, Type::getBool());
  if (Given)
    fail(Given.Loc,
         "a condition must be a scalar, but this is " + quote(Given.Ty) +
             (Given.Ty->is(SourceType::Numeric) ? "; use 'any' or 'all'" : ""));
  return Ctx.getNull(Type::getBool());
}

Term Lowering::lowerSet(const SetExpr &Set) {
  const SourceType *Ty = Symbols.lookupType(Set.SetType);
  if (!Ty)
    return fail();
  if (!Ty->is(SourceType::Set))
    return fail(Set.SetType.Last.Loc, quote(Ty) + " is not an enum set");
  int32_t Bits = 0;
  for (Name Element : Set.Elements) {
    const EnumValue *Found = llvm::find_if(
        Ty->Items, [&](const EnumValue &I) { return I.Label == Element.Text; });
    if (Found == Ty->Items.end())
      return fail(Element.Loc,
                  quote(Ty) + " has no element '" + Element.Text + "'");
    Bits |= Found->Number;
  }
  return Typed{Ty, Ctx.getInt(Bits)};
}

Term Lowering::lowerUnary(const UnaryExpr &Unary) {
  auto [Op, Spelling] = Unary.Op;
  if (Op == Operator::Increment || Op == Operator::Decrement)
    return lowerStep(Unary);
  Term Operand = lower(*Unary.Operand);
  if (!Operand)
    return Operand;
  const SourceType *Ty = getUnaryType(Types, Op, Operand.Ty);
  if (auto Called = callOperator(Spelling.Text, Operand, Ty, Spelling.Loc))
    return *Called;
  if (!Ty)
    return fail(Spelling.Loc, "'" + Spelling.Text + "' does not apply to " +
                                  quote(Operand.Ty));
  B.at(Unary.Loc);
  return Typed{Ty, B.applyUnary(Op, {Ty, B.coerce(Operand, Ty)})};
}

/// `++` and `--`.
Term Lowering::lowerStep(const UnaryExpr &Unary) {
  auto [Op, Spelling] = Unary.Op;
  Term Place = lower(*Unary.Operand);
  if (!Place)
    return Place;
  if (!Place.Ty->is(SourceType::Numeric) || Place.Ty->Lane == Scalar::Bool)
    return fail(Spelling.Loc,
                "'" + Spelling.Text + "' does not apply to " + quote(Place.Ty));
  const SourceType *Lane = Types.get(Place.Ty->Lane);
  B.at(Unary.Loc);
  Value *Next = B.applyBinary(
      Op == Operator::Increment ? Operator::Add : Operator::Subtract,
      {Place.Ty, Lane, Place.Ty}, Place.V, Ctx.getSplat(Lane->Lowered, 1));
  Term Written = write(Place, {{Place.Ty, Next}, Unary.Loc});
  return Written && Unary.IsPostfix ? Term(Typed(Place)) : Written;
}

Term Lowering::applyOperator(Operator Op, Name Spelling, const Term &Left,
                             const Term &Right) {
  if (!Left || !Right)
    return fail();
  std::optional<OperatorForm> Form = getForm(Types, Op, Left.Ty, Right.Ty);
  if (auto Called = callOperator(Spelling.Text, {Left, Right}, Form.has_value(),
                                 Spelling.Loc))
    return *Called;
  if (!Form)
    return fail(Spelling.Loc, "'" + Spelling.Text + "' does not apply to " +
                                  quote(Left.Ty) + " and " + quote(Right.Ty));
  B.at(Spelling.Loc);
  Value *First = B.coerce(Left, Form->Left);
  Value *Second = B.coerce(Right, Form->Right);

  return {{Form->Result, B.applyBinary(Op, *Form, First, Second)},
          Spelling.Loc};
}

Term Lowering::lowerChain(const ChainExpr &Chain) {
  if (Chain.Operators[0].Op == Operator::Comma) {
    for (const Expr *Ignored : Chain.Operands.drop_back())
      lowerTerm(*Ignored);
    return lowerTerm(*Chain.Operands.back());
  }
  Term Result = lowerTerm(*Chain.Operands[0]);
  for (auto [Op, Right] :
       llvm::zip_equal(Chain.Operators, Chain.Operands.drop_front())) {
    // An overloaded operator may give no value.
    Term Left = lower(std::move(Result));
    Result = Op.Op == Operator::And || Op.Op == Operator::Or
                 ? lowerLogical(Op, Left, *Right)
                 : applyOperator(Op.Op, Op.Spelling, Left, lower(*Right));
    Result.Loc = Op.Spelling.Loc;
  }
  return Result;
}

Term Lowering::assign(Term Target, OperatorToken Op, const Term &Given) {
  if (!Target || !Given)
    return fail();
  StringRef Spelling = Op.Spelling.Text;
  bool IsPlain = Op.Op == Operator::Assign;
  if (!IsPlain || !Symbols.findFunctions({{}, {}, Op.Spelling}).empty()) {
    Target = lower(std::move(Target));
    if (!Target)
      return Target;
    bool IsBuiltIn =
        IsPlain ? getConversionCost(Given.Ty, Target.Ty).has_value()
                : getForm(Types, Op.Op, Target.Ty, Given.Ty).has_value();
    if (auto Called =
            callOperator(Spelling, {Target, Given}, IsBuiltIn, Op.Spelling.Loc))
      return *Called;
  }
  if (IsPlain)
    return write(Target, Given);
  Term Result = applyOperator(Op.Op, {Spelling.drop_back(), Op.Spelling.Loc},
                              Target, Given);
  Result.Loc = Given.Loc;
  return write(Target, lower(std::move(Result)));
}

Term Lowering::lowerAssignment(const AssignmentExpr &Assignment) {
  SmallVector<Term, 1> Targets;
  for (const Expr *Target : Assignment.Targets)
    Targets.push_back(lowerTerm(*Target));
  Term Result = lowerTerm(*Assignment.Value);
  for (OperatorToken Op : llvm::reverse(Assignment.Operators)) {
    SourceRange Loc = Targets.back().Loc;
    Result = assign(Targets.pop_back_val(), Op, lower(std::move(Result)));
    Result.Loc = Loc;
  }
  return Result;
}
