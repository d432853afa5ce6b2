// Classifies type names, and computes the initialisers of uniforms.

#include "DefaultValues.h"
#include "slx/Support/Numbers.h"
#include <cmath>

using namespace slx;
using namespace slx::bsl;

namespace {
/// The types whose names start with a prefix.
struct TypeFamily {
  StringRef Prefix;
  HLSLType::Kind TheKind;
};

struct BinaryOperator {
  StringRef Spelling;
  unsigned Precedence;
};
} // namespace

static constexpr TypeFamily TypeFamilies[] = {
    {"float", HLSLType::Float},
    {"half", HLSLType::Float},
    {"double", HLSLType::Float},
    {"min16float", HLSLType::Float},
    {"min10float", HLSLType::Float},
    {"int", HLSLType::Int},
    {"min16int", HLSLType::Int},
    {"min12int", HLSLType::Int},
    {"uint", HLSLType::UInt},
    {"dword", HLSLType::UInt},
    {"min16uint", HLSLType::UInt},
    {"bool", HLSLType::Bool},
    {"Texture1D", HLSLType::Texture},
    {"Texture2D", HLSLType::Texture},
    {"Texture3D", HLSLType::Texture},
    {"TextureCube", HLSLType::Texture},
    {"RWTexture", HLSLType::Image},
    {"RWBuffer", HLSLType::Image},
    {"SamplerState", HLSLType::Sampler},
    {"SamplerComparisonState", HLSLType::Sampler},
    {"sampler", HLSLType::Sampler}};

static constexpr BinaryOperator BinaryOperators[] = {
    {"|", 1}, {"^", 2}, {"&", 3}, {"<<", 4}, {">>", 4},
    {"+", 5}, {"-", 5}, {"*", 6}, {"/", 6},  {"%", 6}};

/// More components than any default value has.
static constexpr size_t MaxComponents = 1 << 16;

HLSLType HLSLType::lookUp(StringRef Name) {
  auto IsSize = [](char C) { return C >= '1' && C <= '4'; };
  for (auto [Prefix, TheKind] : TypeFamilies) {
    StringRef Size = Name;
    if (!Size.consume_front(Prefix))
      continue;
    if (TheKind >= Texture || Size.empty())
      return {TheKind};
    if (Size.size() == 1 && IsSize(Size[0]))
      return {TheKind, 1, unsigned(Size[0] - '0')};
    if (Size.size() == 3 && IsSize(Size[0]) && Size[1] == 'x' &&
        IsSize(Size[2]))
      return {TheKind, unsigned(Size[0] - '0'), unsigned(Size[2] - '0')};
  }
  if (Name == "vector" || Name == "matrix")
    return {Float, Name == "matrix" ? 4U : 1U, 4};
  return {Name.ends_with("Buffer") ? Buffer : Unknown};
}

/// \p Bits cut to a 32-bit integer of this kind.
static Number wrap(uint64_t Bits, HLSLType::Kind Kind) {
  return {Kind == HLSLType::UInt ? double(uint32_t(Bits))
                                 : double(int32_t(Bits)),
          Kind};
}

static std::optional<Number> parseLiteral(StringRef Text) {
  StringRef Digits = Text.rtrim("uUlL");
  uint32_t Whole = 0;
  if (!Digits.getAsInteger(0, Whole))
    return Number{double(Whole), Text.contains_insensitive('u') || Whole >> 31
                                     ? HLSLType::UInt
                                     : HLSLType::Int};
  if (std::optional<float> Amount = parseFloat(Text.rtrim("fFhHlL")))
    return Number{*Amount, HLSLType::Float};
  return std::nullopt;
}

static std::optional<Number> applyToFloats(char Op, float A, float B) {
  float Result = Op == '+'   ? A + B
                 : Op == '-' ? A - B
                 : Op == '*' ? A * B
                 : Op == '/' ? A / B
                 : Op == '%' ? std::fmod(A, B)
                             : NAN;
  if (!std::isfinite(Result))
    return std::nullopt;
  return Number{Result, HLSLType::Float};
}

/// \p Op is the first character of the operator.
static std::optional<Number> apply(char Op, Number Left, Number Right) {
  HLSLType::Kind Kind = std::max(Left.TheKind, Right.TheKind);
  if (Kind == HLSLType::Float)
    return applyToFloats(Op, float(Left.Amount), float(Right.Amount));
  if (Op == '<' || Op == '>')
    Kind = Left.TheKind;
  auto A = int64_t(wrap(int64_t(Left.Amount), Kind).Amount);
  auto B = int64_t(wrap(int64_t(Right.Amount), Kind).Amount);
  switch (Op) {
  case '+':
    return wrap(A + B, Kind);
  case '-':
    return wrap(A - B, Kind);
  case '*':
    return wrap(uint64_t(A) * uint64_t(B), Kind);
  case '|':
    return wrap(A | B, Kind);
  case '^':
    return wrap(A ^ B, Kind);
  case '&':
    return wrap(A & B, Kind);
  case '<':
    return wrap(uint64_t(A) << (B & 31), Kind);
  case '>':
    return wrap(A >> (B & 31), Kind);
  default:
    if (!B)
      return std::nullopt;
    return wrap(Op == '/' ? A / B : A % B, Kind);
  }
}

/// Applies \p Op to each component. A single number is repeated.
static std::optional<Numbers> apply(char Op, const std::optional<Numbers> &Left,
                                    const std::optional<Numbers> &Right) {
  if (!Left || !Right ||
      (Left->size() != Right->size() && Left->size() != 1 &&
       Right->size() != 1))
    return std::nullopt;
  Numbers Result;
  for (size_t I = 0; I != std::max(Left->size(), Right->size()); ++I) {
    std::optional<Number> Lane =
        apply(Op, (*Left)[I % Left->size()], (*Right)[I % Right->size()]);
    if (!Lane)
      return std::nullopt;
    Result.push_back(*Lane);
  }
  return Result;
}

bool ConstantEvaluator::convert(Numbers &Value, HLSLType Ty, size_t Count) {
  if (Value.size() == 1 && Count <= MaxComponents)
    Value.resize(Count, Number(Value[0]));
  for (Number &Lane : Value)
    if (Ty.TheKind == HLSLType::Float)
      Lane = {float(Lane.Amount), HLSLType::Float};
    else if (Ty.TheKind == HLSLType::Bool)
      Lane = {double(Lane.Amount != 0), HLSLType::Int};
    else if (std::fabs(Lane.Amount) <= UINT32_MAX)
      Lane = wrap(int64_t(Lane.Amount), Ty.TheKind);
    else
      return false;
  return Value.size() == Count;
}

static std::optional<Numbers> castTo(HLSLType Ty,
                                     std::optional<Numbers> Value) {
  if (Value &&
      ConstantEvaluator::convert(*Value, Ty, size_t(Ty.Rows) * Ty.Columns))
    return Value;
  return std::nullopt;
}

bool ConstantEvaluator::consume(StringRef Text) {
  bool Matches = !Rest.empty() && Rest[0].is(Text);
  Rest = Rest.drop_front(Matches);
  return Matches;
}

std::optional<Numbers> ConstantEvaluator::readList(StringRef Close) {
  Numbers All;
  do {
    if (!All.empty() && consume(Close))
      return All;
    std::optional<Numbers> Item = readBinary(0);
    if (!Item || All.size() > MaxComponents)
      return std::nullopt;
    All.append(*Item);
  } while (consume(","));
  return consume(Close) ? std::optional(All) : std::nullopt;
}

std::optional<Numbers> ConstantEvaluator::readVariable(StringRef Name) {
  auto Found = Variables.find(Name);
  if (Found == Variables.end())
    return std::nullopt;
  // Taking the initialiser away ends a cycle.
  Variable &Known = Found->second;
  if (!Known.Initializer.empty())
    Known.Value =
        castTo(Known.Ty, evaluate(std::exchange(Known.Initializer, {})));
  return Known.Value;
}

std::optional<Numbers> ConstantEvaluator::readOperand() {
  if (Rest.empty())
    return std::nullopt;
  const Token &First = Rest.front();
  Rest = Rest.drop_front();
  if (First.is("{"))
    return readList("}");
  if (First.is("true") || First.is("false"))
    return Numbers{{double(First.is("true")), HLSLType::Int}};
  if (First.is(Token::Number)) {
    std::optional<Number> Literal = parseLiteral(First.Text);
    return Literal ? std::optional(Numbers{*Literal}) : std::nullopt;
  }
  if (HLSLType Ty = HLSLType::lookUp(First.Text); Ty.isNumeric())
    return consume("(") ? castTo(Ty, readList(")")) : std::nullopt;
  if (!First.is("("))
    return readVariable(First.Text);
  if (Rest.size() > 1 && Rest[1].is(")"))
    if (HLSLType Ty = HLSLType::lookUp(Rest[0].Text); Ty.isNumeric()) {
      Rest = Rest.drop_front(2);
      return castTo(Ty, readUnary());
    }
  std::optional<Numbers> Inner = readBinary(0);
  return consume(")") ? Inner : std::nullopt;
}

std::optional<Numbers> ConstantEvaluator::readUnary() {
  if (Depth == MaxDepth)
    return std::nullopt;
  ++Depth;
  const Numbers MinusOne{{-1, HLSLType::Int}};
  std::optional<Numbers> Result =
      consume("-")   ? apply('*', MinusOne, readUnary())
      : consume("~") ? apply('^', MinusOne, readUnary())
      : consume("+") ? readUnary()
                     : readOperand();
  --Depth;
  return Result;
}

std::optional<Numbers> ConstantEvaluator::readBinary(unsigned MinPrecedence) {
  std::optional<Numbers> Left = readUnary();
  while (Left && !Rest.empty()) {
    const auto *Op = llvm::find_if(BinaryOperators, [&](BinaryOperator Known) {
      return Rest[0].is(Known.Spelling);
    });
    if (Op == std::end(BinaryOperators) || Op->Precedence < MinPrecedence)
      break;
    Rest = Rest.drop_front();
    Left = apply(Op->Spelling[0], Left, readBinary(Op->Precedence + 1));
  }
  return Left;
}

std::optional<Numbers> ConstantEvaluator::evaluate(ArrayRef<Token> Tokens) {
  ArrayRef<Token> Outer = std::exchange(Rest, Tokens);
  std::optional<Numbers> Result = readBinary(0);
  return std::exchange(Rest, Outer).empty() ? Result : std::nullopt;
}
