// Operators as functions with names like `__add__`, to overload or to call.

#include "TypeChecker.h"
#include "slx/NodeLibrary/Spelling.h"

using namespace slx;
using namespace slx::mxsl;

namespace {
struct OperatorFunction {
  StringRef Callee;
  Operator Op;
  size_t Operands;
};
} // namespace

static constexpr OperatorFunction OperatorFunctions[] = {
    {"__add__", Operator::Add, 2},      {"__sub__", Operator::Subtract, 2},
    {"__mul__", Operator::Multiply, 2}, {"__div__", Operator::Divide, 2},
    {"__mod__", Operator::Modulo, 2},   {"__pow__", Operator::Power, 2},
    {"__gt__", Operator::Greater, 2},   {"__ge__", Operator::GreaterEqual, 2},
    {"__lt__", Operator::Less, 2},      {"__le__", Operator::LessEqual, 2},
    {"__eq__", Operator::Equal, 2},     {"__ne__", Operator::NotEqual, 2},
    {"__and__", Operator::And, 2},      {"__or__", Operator::Or, 2},
    {"__not__", Operator::Not, 1},      {"__neg__", Operator::Subtract, 1},
    {"__pos__", Operator::Add, 1},      {"__abs__", Operator::Absolute, 1}};

/// The functions of the program that \p Op may mean, the innermost first.
SmallVector<Function *, 8> TypeChecker::getOverloads(Operator Op,
                                                     size_t Operands) {
  SmallVector<Function *, 8> Found;
  if (!Symbols.HasOperators || Symbols.Standard == SLXOptions::Classic)
    return Found;
  for (const OperatorFunction &Entry : OperatorFunctions)
    if (Entry.Op == Op && Entry.Operands == Operands)
      Found = Symbols.lookupFunctions(Entry.Callee);
  llvm::erase_if(Found, [&](Function *F) {
    return !F->Body || F->Result->isVoid() ||
           F->Parameters.size() != Operands ||
           llvm::any_of(F->Parameters, [](const Formal &P) { return P.IsOut; });
  });
  return Found;
}

/// Makes \p Unary a call, if that costs no more than the built-in meaning.
void TypeChecker::overloadUnary(const UnaryExpr &Unary, Facts &Into) {
  for (const Function *Callee : getOverloads(Unary.Op.Op, 1)) {
    std::optional<uint64_t> Cost =
        infer(*Unary.Operand).getCost(Callee->Parameters[0].Ty);
    if (!Cost || *Cost > Into.Types.getLowestCost())
      continue;
    CallExpr &Call = create<CallExpr>(Unary.Loc);
    Call.Callee = {Callee->Declared.Text, Unary.Op.Spelling.Loc};
    Call.Arguments = Ctx.copy<Argument>(Argument{{}, {}, Unary.Operand});
    return rewrite(Call, Into);
  }
}

const Expr *TypeChecker::callOverload(const Twine &Callee, SourceRange Loc,
                                      ArrayRef<Argument> Arguments) {
  if (!Symbols.HasOperators || Symbols.Standard == SLXOptions::Classic ||
      Arguments.empty())
    return nullptr;
  CallExpr &Call = create<CallExpr>(Loc);
  Call.Callee = {Ctx.save(Callee), Loc};
  Call.Arguments = Ctx.copy(Arguments);
  // A conversion of the first operand would take over the built-in forms.
  ArrayRef<TypeSet::Option> Own = infer(*Arguments[0].Value).getOptions();
  for (Function *F : Symbols.lookupFunctions(Call.Callee.Text))
    if (F->Body && !F->Parameters.empty() &&
        llvm::any_of(
            Own,
            [&](TypeSet::Option O) { return O.Ty == F->Parameters[0].Ty; }) &&
        inferArguments(Call.Arguments) && bind(Call, *F, nullptr))
      return &Call;
  return nullptr;
}

/// The call of an overload such as `__vector3__` that \p Call means, or null.
const Expr *TypeChecker::overloadConstructor(const CallExpr &Call,
                                             const Type *Ty) {
  return Symbols.HasOperators && Ty && !Ty->isAggregate()
             ? callOverload("__" + getMaterialXName(Ty) + "__", Call.Loc,
                            Call.Arguments)
             : nullptr;
}

const Expr &TypeChecker::makeChain(const Expr &Left, OperatorToken Op,
                                   const Expr &Right) {
  ChainExpr &Chain = create<ChainExpr>(Left.Loc.through(Right.Loc));
  Chain.Operands = Ctx.copy<const Expr *>({&Left, &Right});
  Chain.Operators = Ctx.copy<OperatorToken>(Op);
  return Chain;
}

/// The operator that \p Call spells out, or null if it is an ordinary call.
const Expr *TypeChecker::readAsOperator(const CallExpr &Call) {
  ArrayRef<Argument> Given = Call.Arguments;
  if (!Call.Callee.Text.starts_with("__") || Call.Receiver ||
      Call.TemplateType || Symbols.Standard == SLXOptions::Classic ||
      llvm::any_of(Given, [](const Argument &A) {
        return A.Label || !A.Attributes.empty();
      }))
    return nullptr;
  for (const OperatorFunction &Entry : OperatorFunctions) {
    if (Entry.Callee != Call.Callee.Text || Entry.Operands != Given.size() ||
        llvm::any_of(Symbols.lookupFunctions(Entry.Callee), [&](Function *F) {
          return !F->Result || bind(Call, *F, nullptr);
        }))
      continue;
    OperatorToken Op{Entry.Op, Call.Callee};
    if (Entry.Operands == 2)
      return &makeChain(*Given[0].Value, Op, *Given[1].Value);
    UnaryExpr &Unary = create<UnaryExpr>(Call.Loc);
    Unary.Op = Op;
    Unary.Operand = Given[0].Value;
    return &Unary;
  }
  return nullptr;
}
