// Evaluates a condition while parsing it by precedence climbing.

#include "Condition.h"
#include <charconv>
#include <cmath>

using namespace slx;

namespace {

/// An integer, a float or a string.
struct Operand {
  enum Kind : uint8_t { Integer, Float, String } TheKind = Integer;
  int64_t Whole = 0;
  double Real = 0;
  StringRef Text = {};

  static Operand ofInteger(int64_t N) { return {Integer, N, double(N)}; }
  static Operand ofFloat(double N) { return {Float, 0, N}; }
  bool isTrue() const { return TheKind == String ? !Text.empty() : Real != 0; }
};

enum class Action : uint8_t {
  Or,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Power,
  BitOr,
  BitXor,
  BitAnd,
  ShiftLeft,
  ShiftRight
};

struct BinaryOperator {
  const char *Spelling;
  Action Does;
  unsigned Precedence;
};

constexpr unsigned Relational = 7;

constexpr BinaryOperator Operators[] = {
    {"||", Action::Or, 1},
    {"&&", Action::And, 2},
    {"|", Action::BitOr, 3},
    {"^", Action::BitXor, 4},
    {"&", Action::BitAnd, 5},
    {"==", Action::Equal, 6},
    {"!=", Action::NotEqual, 6},
    {"<", Action::Less, Relational},
    {"<=", Action::LessEqual, Relational},
    {">", Action::Greater, Relational},
    {">=", Action::GreaterEqual, Relational},
    {"<<", Action::ShiftLeft, 8},
    {">>", Action::ShiftRight, 8},
    {"+", Action::Add, 9},
    {"-", Action::Subtract, 9},
    {"*", Action::Multiply, 10},
    {"/", Action::Divide, 10},
    {"%", Action::Remainder, 10}};

/// In extended conditions, these hide the operators above.
constexpr BinaryOperator ExtendedOperators[] = {{"|", Action::Or, 3},
                                                {"or", Action::Or, 3},
                                                {"&", Action::And, 3},
                                                {"and", Action::And, 3},
                                                {"^", Action::Power, 11}};

/// Parses one condition. After a fault, no tokens are left, so every loop ends.
class Evaluator {
public:
  Evaluator(ArrayRef<Token> Tokens, SourceRange End, Context &Ctx,
            const Dialect &Language, const MacroTable &Macros)
      : Rest(Tokens), End(End), Ctx(Ctx), Macros(Macros),
        IsExtended(Language.HasExtendedConditions) {}

  bool run();

private:
  Operand parseConditional();
  Operand parseBinary(unsigned MinPrecedence);
  Operand parseUnary();
  Operand parsePrimary();
  Operand parseDefined();
  Operand readNumber(const Token &Number);
  Operand apply(Action Does, const Token &At, Operand Left, Operand Right);
  const BinaryOperator *peekOperator() const;
  Operand parseNested(bool IsNeeded, function_ref<Operand()> Parse);

  const Token &take() {
    const Token &First = Rest.front();
    Rest = Rest.drop_front();
    return First;
  }
  bool consume(StringRef Spelling) {
    bool Found = !Rest.empty() && Rest.front().is(Spelling);
    Rest = Rest.drop_front(Found);
    return Found;
  }
  Operand fail(SourceRange At, const Twine &Message);
  Operand expected(const Twine &What);

  ArrayRef<Token> Rest;
  SourceRange End;
  Context &Ctx;
  const MacroTable &Macros;
  bool IsExtended;
  /// False in an operand that a short circuit skips.
  bool IsLive = true;
  bool HasFailed = false;
  unsigned Depth = 0;
};

} // namespace

Operand Evaluator::fail(SourceRange At, const Twine &Message) {
  if (!std::exchange(HasFailed, true))
    Ctx.Diags.error(At, Message);
  Rest = {};
  return {};
}

Operand Evaluator::expected(const Twine &What) {
  if (Rest.empty())
    return fail(End, "expected " + What + " at the end of the condition");
  const Token &Found = Rest.front();
  if (Found.is(Token::Stray))
    return fail(Found.Loc, describeStray(Found.Text));
  return fail(Found.Loc, "expected " + What + " in the condition, found '" +
                             Found.Text + "'");
}

/// Runs \p Parse one level deeper.
Operand Evaluator::parseNested(bool IsNeeded, function_ref<Operand()> Parse) {
  if (!Rest.empty() &&
      !Ctx.Bounds.Nesting.check(Depth + 1, Ctx.Diags, Rest.front().Loc)) {
    HasFailed = true;
    Rest = {};
  }
  ++Depth;
  bool WasLive = std::exchange(IsLive, IsLive && IsNeeded);
  Operand Result = Parse();
  IsLive = WasLive;
  --Depth;
  return Result;
}

Operand Evaluator::readNumber(const Token &Number) {
  StringRef Text = Number.Text;
  StringRef Digits = Text.rtrim("uUlL");
  // The language's own numbers are decimal, with or without a leading zero.
  bool IsDecimal = IsExtended && !Text.starts_with_insensitive("0x");
  uint64_t Whole = 0;
  if (!Digits.getAsInteger(IsDecimal ? 10 : 0, Whole))
    return Operand::ofInteger(Whole);
  double Real = 0;
  auto [Stop, Error] = std::from_chars(Text.begin(), Text.end(), Real);
  if (IsExtended && Stop == Text.end() && Error == std::errc())
    return Operand::ofFloat(Real);
  return fail(Number.Loc, "'" + Text + "' is not a valid " +
                              (IsExtended ? "number" : "integer"));
}

Operand Evaluator::parseDefined() {
  bool HasParentheses = consume("(");
  if (Rest.empty() || !Rest.front().is(Token::Word))
    return expected("the name of a macro");
  bool IsDefined = Macros.lookUp(take().Text);
  if (HasParentheses && !consume(")"))
    return expected("')'");
  return Operand::ofInteger(IsDefined);
}

Operand Evaluator::parsePrimary() {
  if (consume("(")) {
    Operand Inner = parseNested(true, [&] { return parseConditional(); });
    return consume(")") ? Inner : expected("')'");
  }
  if (consume("defined"))
    return parseDefined();
  Token::Kind Kind = Rest.empty() ? Token::End : Rest.front().TheKind;
  if (Kind == Token::Number)
    return readNumber(take());
  if (Kind == Token::String && IsExtended)
    return {Operand::String, 0, 0, take().Text.drop_front().drop_back()};
  if (Kind == Token::Word && !peekOperator())
    return Operand::ofInteger(take().is("true") && IsExtended);
  return expected("a value");
}

Operand Evaluator::parseUnary() {
  auto ParseOperand = [&] {
    return parseNested(true, [&] { return parseUnary(); });
  };
  if (consume("!") || (IsExtended && consume("not")))
    return Operand::ofInteger(!ParseOperand().isTrue());
  const Token *Sign = Rest.data();
  if (consume("+") || consume("--") || consume("++"))
    return apply(Action::Add, *Sign, {}, ParseOperand());
  if (consume("-"))
    return apply(Action::Subtract, *Sign, {}, ParseOperand());
  if (consume("~"))
    return apply(Action::BitXor, *Sign, Operand::ofInteger(-1), ParseOperand());
  return parsePrimary();
}

const BinaryOperator *Evaluator::peekOperator() const {
  if (Rest.empty())
    return nullptr;
  for (const BinaryOperator &Op : ExtendedOperators)
    if (IsExtended && Rest.front().is(Op.Spelling))
      return &Op;
  for (const BinaryOperator &Op : Operators)
    if (Rest.front().is(Op.Spelling))
      return &Op;
  return nullptr;
}

template <typename T> static bool compare(Action Does, T Left, T Right) {
  switch (Does) {
  case Action::Equal:
    return Left == Right;
  case Action::NotEqual:
    return Left != Right;
  case Action::Less:
    return Left < Right;
  case Action::LessEqual:
    return Left <= Right;
  case Action::Greater:
    return Left > Right;
  default:
    return Left >= Right;
  }
}

static double computeFloat(Action Does, double Left, double Right) {
  switch (Does) {
  case Action::Add:
    return Left + Right;
  case Action::Subtract:
    return Left - Right;
  case Action::Multiply:
    return Left * Right;
  case Action::Divide:
    return Left / Right;
  case Action::Remainder:
    return std::fmod(Left, Right);
  default:
    return std::pow(Left, Right);
  }
}

/// Wraps on overflow. A divisor is not zero.
static int64_t computeInteger(Action Does, int64_t Left, int64_t Right) {
  uint64_t A = Left, B = Right;
  switch (Does) {
  case Action::Add:
    return A + B;
  case Action::Subtract:
    return A - B;
  case Action::Multiply:
    return A * B;
  case Action::Divide:
    return Right == -1 ? int64_t(-A) : Left / Right;
  case Action::Remainder:
    return Right == -1 ? 0 : Left % Right;
  case Action::BitOr:
    return A | B;
  case Action::BitXor:
    return A ^ B;
  case Action::BitAnd:
    return A & B;
  case Action::ShiftLeft:
    return B < 64 ? A << B : 0;
  default:
    return Left >> std::min<uint64_t>(B, 63);
  }
}

Operand Evaluator::apply(Action Does, const Token &At, Operand Left,
                         Operand Right) {
  if (!IsLive)
    return {};
  if (Does == Action::Or)
    return Operand::ofInteger(Left.isTrue() || Right.isTrue());
  if (Does == Action::And)
    return Operand::ofInteger(Left.isTrue() && Right.isTrue());

  Operand::Kind Kind = std::max(Left.TheKind, Right.TheKind);
  if (Does <= Action::GreaterEqual) {
    if (Kind == Operand::Integer)
      return Operand::ofInteger(compare(Does, Left.Whole, Right.Whole));
    if (Kind == Operand::Float)
      return Operand::ofInteger(compare(Does, Left.Real, Right.Real));
    if (Left.TheKind == Right.TheKind)
      return Operand::ofInteger(compare(Does, Left.Text, Right.Text));
    // An undefined macro is 0, and must differ from every string.
    if (Does <= Action::NotEqual)
      return Operand::ofInteger(Does == Action::NotEqual);
  }
  if (Kind == Operand::String)
    return fail(At.Loc, "'" + At.Text + "' needs numbers, not a string");
  if (Kind == Operand::Float && Does >= Action::BitOr)
    return fail(At.Loc, "'" + At.Text + "' needs integers");
  if ((Does == Action::Divide || Does == Action::Remainder) && !Right.isTrue())
    return fail(At.Loc, "division by zero in the condition");
  if (Kind == Operand::Float || Does == Action::Power)
    return Operand::ofFloat(computeFloat(Does, Left.Real, Right.Real));
  return Operand::ofInteger(computeInteger(Does, Left.Whole, Right.Whole));
}

Operand Evaluator::parseBinary(unsigned MinPrecedence) {
  Operand Left = parseUnary();
  // The `b` of `a < b`, for a following `< c`.
  std::optional<Operand> Middle;
  while (const BinaryOperator *Op = peekOperator()) {
    if (Op->Precedence < MinPrecedence)
      break;
    const Token &At = take();
    bool IsDecided = Op->Does == (Left.isTrue() ? Action::Or : Action::And);
    bool WasLive = std::exchange(IsLive, IsLive && !IsDecided);
    Operand Right = parseBinary(Op->Precedence + 1);
    IsLive = WasLive;

    bool Chains = IsExtended && Op->Precedence == Relational;
    Left = Chains && Middle ? apply(Action::And, At, Left,
                                    apply(Op->Does, At, *Middle, Right))
                            : apply(Op->Does, At, Left, Right);
    Middle = Chains ? std::optional(Right) : std::nullopt;
  }
  return Left;
}

Operand Evaluator::parseConditional() {
  Operand Test = parseBinary(0);
  if (!consume("?"))
    return Test;
  auto Parse = [&] { return parseConditional(); };
  Operand Then = parseNested(Test.isTrue(), Parse);
  if (!consume(":"))
    return expected("':'");
  Operand Else = parseNested(!Test.isTrue(), Parse);
  return Test.isTrue() ? Then : Else;
}

bool Evaluator::run() {
  Operand Result = parseConditional();
  if (!Rest.empty())
    expected("an operator");
  return !HasFailed && Result.isTrue();
}

bool slx::evaluateCondition(ArrayRef<Token> Tokens, SourceRange End,
                            Context &Ctx, const Dialect &Language,
                            const MacroTable &Macros) {
  return Evaluator(Tokens, End, Ctx, Language, Macros).run();
}
