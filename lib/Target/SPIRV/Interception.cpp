// Gives the operators and intrinsics of HLSL their meaning where glslang has
// that of GLSL. It folds constants while it parses, so the finished tree would
// be too late to mend. Instead, the linker routes the parser's calls of three
// methods of the tree through this file; see `--wrap` in CMakeLists.txt.

#include "TreeBuilder.h"
#include <cmath>

using namespace glslang;
using namespace slx;
using namespace slx::spirv;

namespace slx::spirv {
using AddOperator = Expression(TIntermediate &Tree, TOperator Op,
                               Expression Left, Expression Right,
                               const TSourceLoc &Loc);
using AddCall = Expression(TIntermediate &Tree, const TSourceLoc &Loc,
                           TOperator Op, bool IsUnary, TIntermNode *Given,
                           const TType &Result);

AddOperator addGlslangOperator asm("__real_" SLX_ADD_OPERATOR);
AddOperator addOperator asm("__wrap_" SLX_ADD_OPERATOR);
AddOperator addGlslangAssignment asm("__real_" SLX_ADD_ASSIGNMENT);
AddOperator addAssignment asm("__wrap_" SLX_ADD_ASSIGNMENT);
AddCall addGlslangCall asm("__real_" SLX_ADD_CALL);
AddCall addCall asm("__wrap_" SLX_ADD_CALL);
} // namespace slx::spirv

static bool isConstant(Expression Value) { return Value->getAsConstantUnion(); }
static bool isMatrix(Expression Value) { return Value->isMatrix(); }
static bool hasLanes(Expression Value) {
  return Value->isMatrix() || Value->getVectorSize() > 1;
}

static Expression multiplyElements(TreeBuilder &B, Expression Left,
                                   Expression Right) {
  if (!B.unify(Left, Right))
    return nullptr;
  if (isConstant(Left) && isConstant(Right))
    return Left->getAsConstantUnion()->fold(EOpMul, Right);
  Expression Product =
      B.Tree.addBinaryNode(EOpMul, Left, Right, B.Loc, Left->getType());
  Product->getQualifier().clear();
  return Product;
}

/// glslang has one bool for all elements. SPIR-V has no matrix of bools, so
/// this one holds the floats 0 and 1.
static Expression compareElements(TreeBuilder &B, TOperator Op, Expression Left,
                                  Expression Right) {
  if (!B.unify(Left, Right))
    return nullptr;
  TType Answers(EbtFloat, EvqTemporary, 0, Left->getType().getMatrixCols(),
                Left->getType().getMatrixRows());
  return B.finish(
      B.mapRows(Answers, {Left, Right}, [&](ArrayRef<Expression> Rows) {
        Expression Row = B.apply(Op, Rows[0], Rows[1]);
        return Row ? B.convert(Row, EbtFloat) : nullptr;
      }));
}

static bool areRealConstants(Expression Left, Expression Right) {
  return isConstant(Left) && isConstant(Right) &&
         (Left->isFloatingDomain() || Right->isFloatingDomain());
}

static Expression foldRemainder(TreeBuilder &B, Expression Left,
                                Expression Right) {
  std::tie(Left, Right) = B.Tree.addPairConversion(EOpAdd, Left, Right);
  if (!Left || !Right || !isConstant(Left) || !isConstant(Right))
    return nullptr;
  const TConstUnionArray &X = Left->getAsConstantUnion()->getConstArray(),
                         &Y = Right->getAsConstantUnion()->getConstArray();
  const TType &Ty = (hasLanes(Left) ? Left : Right)->getType();
  if (hasLanes(Right) && Ty != Right->getType())
    return nullptr;
  TConstUnionArray Lanes(Ty.computeNumComponents());
  for (int I = 0; I != Lanes.size(); ++I)
    Lanes[I].setDConst(
        std::fmod(X[I % X.size()].getDConst(), Y[I % Y.size()].getDConst()));
  return B.Tree.addConstantUnion(Lanes, Ty, B.Loc);
}

static bool isNumeric(Expression Value) {
  return !Value->isArray() &&
         (Value->isFloatingDomain() || Value->isIntegerDomain() ||
          Value->getBasicType() == EbtBool);
}

Expression spirv::addOperator(TIntermediate &Tree, TOperator Op,
                              Expression Left, Expression Right,
                              const TSourceLoc &Loc) {
  if (Tree.getSource() != EShSourceHlsl || !isNumeric(Left) ||
      !isNumeric(Right))
    return addGlslangOperator(Tree, Op, Left, Right, Loc);
  TreeBuilder B(Tree, Loc);
  bool HasMatrix = isMatrix(Left) || isMatrix(Right);
  switch (Op) {
  case EOpMul:
    if (HasMatrix && hasLanes(Left) && hasLanes(Right))
      return multiplyElements(B, Left, Right);
    break;
  case EOpMod:
    if (areRealConstants(Left, Right))
      return foldRemainder(B, Left, Right);
    break;
  case EOpEqual:
  case EOpNotEqual:
  case EOpLessThan:
  case EOpLessThanEqual:
  case EOpGreaterThan:
  case EOpGreaterThanEqual:
    if (HasMatrix)
      return compareElements(B, Op, Left, Right);
    // glslang would order only the first lanes.
    if (Op != EOpEqual && Op != EOpNotEqual && isConstant(Left) &&
        (hasLanes(Left) || hasLanes(Right)))
      Left = B.hide(Left);
    break;
  default:
    break;
  }
  return addGlslangOperator(Tree, Op, Left, Right, Loc);
}

static bool mayHaveEffects(Expression Value) {
  struct Finder final : TIntermTraverser {
    bool visit(const TIntermOperator *Node) {
      // The counter of a buffer changes by an atomic sum.
      Found |= Node->modifiesState() || Node->getOp() == EOpFunctionCall ||
               Node->getOp() == EOpAtomicAdd;
      return !Found;
    }
    bool visitUnary(TVisit, TIntermUnary *N) override { return visit(N); }
    bool visitBinary(TVisit, TIntermBinary *N) override { return visit(N); }
    bool visitAggregate(TVisit, TIntermAggregate *N) override {
      return visit(N);
    }
    bool Found = false;
  } Effects;
  Value->traverse(&Effects);
  return Effects.Found;
}

/// Spells out `a op= b` where glslang would take a product of matrices, or make
/// an int of `b` before the operation rather than after it.
Expression spirv::addAssignment(TIntermediate &Tree, TOperator Op,
                                Expression Left, Expression Right,
                                const TSourceLoc &Loc) {
  static constexpr std::pair<TOperator, TOperator> Compounds[] = {
      {EOpAddAssign, EOpAdd},
      {EOpSubAssign, EOpSub},
      {EOpMulAssign, EOpMul},
      {EOpDivAssign, EOpDiv},
      {EOpModAssign, EOpMod}};
  const auto *Compound =
      llvm::find_if(Compounds, [&](auto Known) { return Known.first == Op; });
  if (Tree.getSource() != EShSourceHlsl || Compound == std::end(Compounds))
    return addGlslangAssignment(Tree, Op, Left, Right, Loc);
  bool IsProduct = Op == EOpMulAssign && isMatrix(Right);
  bool Truncates = Right->isFloatingDomain() && !Left->isFloatingDomain();
  if (!IsProduct && !Truncates)
    return addGlslangAssignment(Tree, Op, Left, Right, Loc);
  if (mayHaveEffects(Left))
    return nullptr;
  Expression Result = addOperator(Tree, Compound->second, Left, Right, Loc);
  return Result ? addGlslangAssignment(Tree, EOpAssign, Left, Result, Loc)
                : nullptr;
}

/// `lit(l, h, m)`, for whose power glslang has a product.
static Expression expandLit(TreeBuilder &B, const TType &Result,
                            ArrayRef<Expression> Arguments) {
  Expression Light = B.keep(Arguments[0]), Half = B.keep(Arguments[1]),
             Exponent = B.keep(Arguments[2]);
  Expression Zero = B.getFloat(0), One = B.getFloat(1);
  TType Float(EbtFloat);
  Expression Highlight = B.Tree.addSelection(
      B.apply(EOpLessThan, B.call(EOpMin, Float, {Light, Half}), Zero), Zero,
      B.call(EOpPow, Float, {Half, Exponent}), B.Loc);
  return B.construct(
      Result, {One, B.call(EOpMax, Float, {Light, Zero}), Highlight, One});
}

/// `any` or `all` of a matrix.
static Expression testElements(TreeBuilder &B, TOperator Op,
                               Expression Matrix) {
  Matrix = B.keep(Matrix);
  int Count = Matrix->getType().getMatrixCols();
  TType Bool(EbtBool);
  SmallVector<Expression, 4> Rows;
  for (int Row = 0; Row != Count; ++Row)
    Rows.push_back(B.call(Op, Bool, B.convert(B.index(Matrix, Row), EbtBool)));
  return B.call(Op, Bool,
                B.construct(TType(EbtBool, EvqTemporary, Count), Rows));
}

/// The intrinsics that SPIR-V has for the rows of a matrix.
static constexpr TOperator ElementWise[] = {
    EOpAbs,        EOpSign, EOpFloor,       EOpCeil,  EOpTrunc, EOpRoundEven,
    EOpFract,      EOpSqrt, EOpInverseSqrt, EOpExp,   EOpExp2,  EOpLog,
    EOpLog2,       EOpPow,  EOpSin,         EOpCos,   EOpTan,   EOpAsin,
    EOpAcos,       EOpAtan, EOpSinh,        EOpCosh,  EOpTanh,  EOpRadians,
    EOpDegrees,    EOpMin,  EOpMax,         EOpClamp, EOpMix,   EOpStep,
    EOpSmoothStep, EOpFma,  EOpMod};

/// The intrinsic \p Op, or null if glslang is right about it.
static Expression expandCall(TreeBuilder &B, TOperator Op, const TType &Result,
                             ArrayRef<Expression> In) {
  bool HasMatrix = llvm::any_of(In, isMatrix);
  if (Op == EOpMod && areRealConstants(In[0], In[1]))
    return foldRemainder(B, In[0], In[1]);
  // glslang would make `mul` into a `*`. Its matrices are HLSL's transposed.
  if (Op == EOpGenMul && HasMatrix)
    return addGlslangOperator(B.Tree, EOpMul, In[1], In[0], B.Loc);
  if (Op == EOpLit)
    return expandLit(B, Result, In);
  // In SPIR-V, the exponent is an int, and `fma` is for floats.
  if (Op == EOpLdexp && !HasMatrix)
    return B.apply(EOpMul, In[0], B.call(EOpExp2, In[1]->getType(), In[1]));
  if (Op == EOpFma && Result.isIntegerDomain() && !HasMatrix)
    return B.apply(EOpAdd, B.apply(EOpMul, In[0], In[1]), In[2]);
  if ((Op == EOpAny || Op == EOpAll) && HasMatrix)
    return testElements(B, Op, In[0]);
  if (Result.isMatrix() && llvm::is_contained(ElementWise, Op))
    return B.mapRows(Result, In, [&](ArrayRef<Expression> Rows) {
      return B.call(Op, TType(Result, 0), Rows);
    });
  return nullptr;
}

/// Whether glslang would fold \p Op as though \p First had another type.
static bool foldsWrongly(TOperator Op, Expression First) {
  if (Op == EOpAny || Op == EOpAll)
    return First->getBasicType() != EbtBool;
  return Op == EOpDot ? !First->isFloatingDomain() : isMatrix(First);
}

Expression spirv::addCall(TIntermediate &Tree, const TSourceLoc &Loc,
                          TOperator Op, bool IsUnary, TIntermNode *Given,
                          const TType &Result) {
  if (Tree.getSource() != EShSourceHlsl || !Given ||
      (!IsUnary && !Given->getAsAggregate()))
    return addGlslangCall(Tree, Loc, Op, IsUnary, Given, Result);
  MutableArrayRef<TIntermNode *> Nodes = Given;
  if (!IsUnary)
    Nodes = {Given->getAsAggregate()->getSequence().data(),
             Given->getAsAggregate()->getSequence().size()};
  SmallVector<Expression, 4> In;
  for (TIntermNode *Node : Nodes)
    In.push_back(Node->getAsTyped());

  TreeBuilder B(Tree, Loc);
  // The parser expects a constant or a list of operands, which finish() gives.
  if (Expression Expanded = expandCall(B, Op, Result, In))
    return B.finish(Expanded);
  if (!In.empty() && isConstant(In[0]) && foldsWrongly(Op, In[0]))
    Nodes[0] = B.hide(In[0]);
  return addGlslangCall(Tree, Loc, Op, IsUnary, Given, Result);
}
