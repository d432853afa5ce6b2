// Arithmetic for which the library has no node with the very same types.

#include "NodeLowering.h"

using namespace slx;

Value *NodeLowering::lowerLaneWise(Opcode Code, SmallVector<Value *, 4> In,
                                   const Type *Ty) {
  if (getInfo(Code).Traits & Commutative && In[0]->getType() != Ty)
    std::swap(In[0], In[1]);
  SmallVector<Value *, 4> Inputs = In;
  if (Code == Opcode::Mix)
    std::swap(Inputs[0], Inputs[1]);

  // A node takes vectors first, and then either only floats or only vectors.
  auto Types =
      llvm::map_to_vector<4>(Inputs, [](Value *V) { return V->getType(); });
  for (const Type *&Widened : Types) {
    Widened = Ty;
    if (!findNode(getCategory(Code), Ty, Types))
      continue;
    for (auto [Input, Wanted] : llvm::zip_equal(Inputs, Types))
      Input = B.convert(Input, Wanted);
    return tryNode(getCategory(Code), Ty, Inputs);
  }

  if (Code == Opcode::Fract)
    return B.make(Opcode::Mod, {In[0], Ctx.getFloat(1)});
  if (!Ty->isColor())
    return nullptr;
  for (Value *&Operand : In)
    Operand = B.convert(Operand, Type::getVector(Ty->getLanes()));
  return B.convert(B.make(Code, In), Ty);
}

Value *NodeLowering::wholeToInteger(Value *X) {
  return B.convert(B.make(Opcode::Floor, X), Type::getInt());
}

/// Goes through floats, which is exact for numbers up to 2^22.
Value *NodeLowering::lowerInteger(Opcode Code, Value *X, Value *Y) {
  Value *Left = toFloat(X);
  Value *Right = toFloat(Y);
  if (Code == Opcode::TruncDiv) {
    // Half a unit away from zero, for the reason below.
    Value *Away =
        B.make(Opcode::Mul, {B.make(Opcode::Sign, Left), Ctx.getFloat(0.5)});
    return lowerToInteger(
        B.make(Opcode::Div, {B.make(Opcode::Add, {Left, Away}), Right}));
  }
  if (Code != Opcode::FloorDiv && Code != Opcode::Mod)
    return wholeToInteger(B.make(Code, {Left, Right}));
  const Constant *Divisor = Constants.evaluate(Y);
  if (Divisor && Divisor->getLane() == 0) {
    Ctx.Diags.error(B.getLoc(), "integer division by zero");
    return nullptr;
  }

  // A GPU may divide 6 by 3 into a little under 2. Half a unit towards the
  // divisor's side keeps the quotient away from whole numbers.
  Value *Half = Divisor ? Ctx.getFloat(Divisor->getLane() > 0 ? 0.5 : -0.5)
                        : B.make(Opcode::Mul, {B.make(Opcode::Sign, Right),
                                               Ctx.getFloat(0.5)});
  Value *Shifted = B.make(Opcode::Add, {Left, Half});
  if (Code == Opcode::FloorDiv)
    return wholeToInteger(B.make(Opcode::Div, {Shifted, Right}));
  Value *Rest = B.make(Opcode::Mod, {Shifted, Right});
  if (isConstant(Half, 0.5))
    return wholeToInteger(Rest);
  return B.convert(B.make(Opcode::Round, B.make(Opcode::Sub, {Rest, Half})),
                   Type::getInt());
}

/// Each run of ones in a constant mask is the difference of two remainders.
Value *NodeLowering::lowerBits(Opcode Code, Value *X, Value *Y) {
  using enum Opcode;
  if (Constants.evaluate(X))
    std::swap(X, Y);
  Constant *Known = Constants.evaluate(Y);
  if (!Known || Code == ShiftLeft || Code == ShiftRight)
    return fail(
        "has no operations on bits, but for those with a constant mask");
  auto Mask = static_cast<int32_t>(Known->getLane());
  auto Bits = static_cast<uint32_t>(Mask < 0 ? ~Mask : Mask);
  if (Bits >> 22)
    return fail("has no operations on bits, and a mask must fit in 22 bits");
  absorb(Y);
  Value *Kept = Ctx.getInt(0);
  // Downward, each edge of the mask adds or removes the bits below it.
  for (int32_t Bit = 22; Bit; --Bit)
    if (bool IsBelow = Bits >> (Bit - 1) & 1; IsBelow != (Bits >> Bit & 1)) {
      Value *Low = B.make(Mod, {X, Ctx.getInt(1 << Bit)});
      Kept =
          isa<Constant>(Kept) ? Low : B.make(IsBelow ? Add : Sub, {Kept, Low});
    }
  Value *Both = Mask < 0 ? B.make(Sub, {X, Kept}) : Kept;
  if (Code == BitAnd)
    return Both;
  Value *Either = B.make(Sub, {B.make(Add, {X, Known}), Both});
  return Code == BitOr ? Either : B.make(Sub, {Either, Both});
}

/// Drops the fraction of the float \p X.
Value *NodeLowering::lowerToInteger(Value *X) {
  for (Opcode Code : {Opcode::Floor, Opcode::Ceil, Opcode::Round})
    if (Operation *Rounding = match(X, Code)) {
      absorb(X);
      Value *Node =
          tryNode(getCategory(Code), Type::getInt(), Rounding->getOperand(0));
      return Node ? Node : fail("cannot turn a 'float' into an 'int'");
    }
  Value *Negative = B.make(Opcode::Gt, {Ctx.getFloat(0), X});
  if (!HasLogic) // Nor is there a choice between ints.
    return wholeToInteger(
        B.make(Opcode::Select, {Negative, B.make(Opcode::Ceil, X), X}));
  return B.make(Opcode::Select,
                {Negative, B.convert(B.make(Opcode::Ceil, X), Type::getInt()),
                 wholeToInteger(X)});
}
