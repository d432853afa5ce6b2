#include "TypeRules.h"

using namespace slx;
using namespace slx::metasl;

using enum SourceType::Kind;

static uint64_t getLaneCost(Scalar From, Scalar To) {
  if (From == To)
    return Exact;
  if (From >= Scalar::Half && To >= Scalar::Half)
    return To > From ? Relabel : 2 * Relabel;
  if (To < From)
    return To == Scalar::Int ? Narrow : 2 * Narrow;
  // An int is a float before it is a half or a double, and a bool is an int.
  return (From == Scalar::Bool && To != Scalar::Int ? 2 * Promote : Promote) +
         (To == Scalar::Half || To == Scalar::Double ? Relabel : Exact);
}

static bool gainsAlpha(const SourceType *From, const SourceType *To) {
  return From->IsColor && To->IsColor && From->Count < To->Count;
}

std::optional<uint64_t> metasl::getConversionCost(const SourceType *From,
                                                  const SourceType *To) {
  if (From == To)
    return Exact;
  if (From->is(String) && To->is(Texture))
    return Relabel;
  if (From->is(Array) && To->isUnsized() && From->Element == To->Element)
    return Relabel;
  if (From->is(Matrix) && To->is(Matrix) && From->Count == To->Count &&
      From->Element->Count == To->Element->Count)
    return getLaneCost(From->Lane, To->Lane);
  if (From->isScalar() && From->Lane == Scalar::Int && To->is(Enum))
    return Narrow;
  if (!(From->is(Numeric) || From->is(Enum)) || !To->is(Numeric))
    return std::nullopt;

  uint64_t Cost = getLaneCost(From->Lane, To->Lane);
  if (From->Count == To->Count)
    return Cost +
           (From->is(Enum) || From->IsColor || To->IsColor ? Relabel : Exact);
  if (gainsAlpha(From, To))
    return Spread;
  if (From->Count == 1)
    return Cost + Spread;
  return std::nullopt;
}

bool metasl::isCastable(const SourceType *From, const SourceType *To) {
  auto IsNumber = [](const SourceType *Ty) {
    return Ty->isScalar() || Ty->is(Enum) || Ty->is(Set);
  };
  if (getConversionCost(From, To) || (IsNumber(From) && IsNumber(To)))
    return true;
  if (To->is(Matrix))
    return From->isScalar() || (From->is(Matrix) && From->Count >= To->Count &&
                                From->Element->Count >= To->Element->Count);
  return From->is(Numeric) && To->is(Numeric) && From->Count > To->Count;
}

bool metasl::truncates(const SourceType *From, const SourceType *To) {
  return From->isReal() && To->is(Numeric) && To->Lane == Scalar::Int;
}

const SourceType *metasl::decay(const TypeTable &Types, const SourceType *Ty) {
  return Ty->is(Enum) ? Types.get(Scalar::Int) : Ty;
}

const SourceType *metasl::getCommonType(const TypeTable &Types,
                                        const SourceType *A,
                                        const SourceType *B) {
  if (A == B)
    return A;
  A = decay(Types, A);
  B = decay(Types, B);
  if (!A->is(Numeric) || !B->is(Numeric))
    return getConversionCost(B, A) ? A : getConversionCost(A, B) ? B : nullptr;
  if (A->Count < B->Count || (A->Count == B->Count && !A->IsColor))
    std::swap(A, B);
  if (B->Count != 1 && B->Count != A->Count && !gainsAlpha(B, A))
    return nullptr;
  return A->IsColor ? A : Types.get(std::max(A->Lane, B->Lane), A->Count);
}

/// Arithmetic counts a bool as an int.
static const SourceType *widenBool(const TypeTable &Types,
                                   const SourceType *Ty) {
  return Ty->Lane == Scalar::Bool ? Types.get(Scalar::Int, Ty->Count) : Ty;
}

/// In a product, a vector is a row on the left and a column on the right.
static std::optional<OperatorForm> getProductForm(const TypeTable &Types,
                                                  const SourceType *Left,
                                                  const SourceType *Right) {
  auto AsVector = [&](const SourceType *Ty) {
    return Ty->is(Matrix) ? Ty : Types.get(Scalar::Float, Ty->Count);
  };
  if ((Left->is(Matrix) ? Left->Element : Left)->Count != Right->Count)
    return std::nullopt;
  const SourceType *Result =
      !Left->is(Matrix) ? Right->Element
      : !Right->is(Matrix)
          ? Types.get(Left->Lane, Left->Count)
          : Types.getMatrix(Left->Lane, Left->Count, Right->Element->Count);
  return OperatorForm{AsVector(Left), AsVector(Right), Result};
}

static std::optional<OperatorForm> getMatrixForm(const TypeTable &Types,
                                                 Operator Op,
                                                 const SourceType *Left,
                                                 const SourceType *Right) {
  const SourceType *Other = Left->is(Matrix) ? Right : Left;
  if (Op > Operator::Subtract || !(Other->is(Numeric) || Other->is(Matrix)))
    return std::nullopt;
  const SourceType *Float = Types.get(Scalar::Float);
  if (Left->isScalar())
    return OperatorForm{Float, Right, Right};
  if (Right->isScalar())
    return OperatorForm{Left, Float, Left};
  if (Op == Operator::Multiply)
    return getProductForm(Types, Left, Right);
  if (!getConversionCost(Right, Left))
    return std::nullopt;
  return OperatorForm{Left, Left, Left};
}

/// The operators of strings and sets, whose operands have one type.
static const SourceType *getSymbolicResult(const TypeTable &Types, Operator Op,
                                           const SourceType *Ty) {
  using enum Operator;
  if (Op == Equal || Op == NotEqual || (Op == In && Ty->is(Set)))
    return Types.get(Scalar::Bool);
  return Ty->is(Set) &&
                 llvm::is_contained({Add, Subtract, BitAnd, BitOr, BitXor}, Op)
             ? Ty
             : nullptr;
}

std::optional<OperatorForm> metasl::getForm(const TypeTable &Types, Operator Op,
                                            const SourceType *Left,
                                            const SourceType *Right) {
  using enum Operator;
  Left = decay(Types, Left);
  Right = decay(Types, Right);
  if (Left->is(Matrix) || Right->is(Matrix))
    return getMatrixForm(Types, Op, Left, Right);
  if (Left == Right && (Left->is(String) || Left->is(Set)))
    if (const SourceType *Result = getSymbolicResult(Types, Op, Left))
      return OperatorForm{Left, Left, Result};
  const SourceType *Common = getCommonType(Types, Left, Right);
  if (!Common || !Common->is(Numeric) || Op == In)
    return std::nullopt;

  const SourceType *Truth = Types.get(Scalar::Bool, Common->Count);
  const SourceType *Result = Truth;
  if (Op == And || Op == Or || Op == Xor) {
    Common = Truth;
  } else if (Op == BitAnd || Op == BitOr || Op == BitXor) {
    if (Common->isReal())
      return std::nullopt;
    Result = Common;
  } else if (Op != Equal && Op != NotEqual) {
    Common = widenBool(Types, Common);
    if (Op <= Subtract)
      Result = Common;
  }
  // A scalar serves every lane as it is.
  auto Fit = [&](const SourceType *Ty) {
    return Ty->isScalar() ? Types.get(Common->Lane) : Common;
  };
  return OperatorForm{Fit(Left), Fit(Right), Result};
}

const SourceType *metasl::getUnaryType(const TypeTable &Types, Operator Op,
                                       const SourceType *Operand) {
  Operand = decay(Types, Operand);
  if (Op == Operator::BitNot && Operand->is(Set))
    return Operand;
  if ((Op == Operator::Add || Op == Operator::Subtract) && Operand->is(Matrix))
    return Operand;
  if (!Operand->is(Numeric) || (Op == Operator::BitNot && Operand->isReal()))
    return nullptr;
  return Op == Operator::Not ? Types.get(Scalar::Bool, Operand->Count)
                             : widenBool(Types, Operand);
}

Swizzle metasl::parseSwizzle(const TypeTable &Types, const SourceType *Ty,
                             StringRef Letters) {
  if (!Ty->is(Numeric) || Letters.size() > 4)
    return {};
  bool NamesChannels = StringRef("rgba").contains(Letters[0]);
  Swizzle Picked;
  for (char Letter : Letters) {
    size_t Lane = StringRef(NamesChannels ? "rgba" : "xyzw").find(Letter);
    if (Lane >= Ty->Count)
      return {};
    Picked.Lanes.push_back(Lane);
  }
  Picked.Ty = Ty->IsColor && NamesChannels && Letters.size() > 2
                  ? Types.getColor(Letters.size())
                  : Types.get(Ty->Lane, Letters.size());
  return Picked;
}

const SourceType *metasl::getPartType(const TypeTable &Types,
                                      const SourceType *Ty,
                                      ArrayRef<Selector> Selectors) {
  for (const Selector &Step : Selectors) {
    if (!Step.Field)
      Ty =
          static_cast<unsigned>(Step.Index) < Ty->Count ? Ty->Element : nullptr;
    else if (auto Position = Types.findField(Ty, Step.Field.Text))
      Ty = Ty->Fields[*Position].Ty;
    else
      Ty = parseSwizzle(Types, Ty, Step.Field.Text).Ty;
    if (!Ty)
      break;
  }
  return Ty;
}

unsigned metasl::getMainOutput(const TypeTable &Types, const SourceType *Node) {
  for (StringRef Label : {"out", "result", "surface"})
    if (std::optional<unsigned> Position = Types.findField(Node, Label))
      return *Position;
  return 0;
}
