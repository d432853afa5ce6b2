// The rarer functions of shading languages, in terms of the common ones.

#include "slx/IR/Builder.h"
#include "slx/IR/Evaluator.h"
#include <numbers>

using namespace slx;

Value *Builder::decompose(Opcode Code, ArrayRef<Value *> In) {
  using enum Opcode;
  Value *X = In[0];
  Value *Y = In.back();
  Value *One = Ctx.getFloat(1);
  switch (Code) {
  case Trunc:
    return make(Mul, {make(Sign, X), make(Floor, make(Abs, X))});
  case Exp2:
    return make(Pow, {Ctx.getFloat(2), X});
  case Log2:
    return make(Mul, {make(Log, X), Ctx.getFloat(std::numbers::log2e)});
  case Rsqrt:
    return make(Div, {One, make(Sqrt, X)});
  case Atan:
    return make(Atan2, {X, One});
  case Step:
    if (inferType(Code, In)->isFloat())
      return convert(make(Ge, {Y, X}), Type::getFloat());
    return make(Min, {make(Add, {make(Sign, make(Sub, {Y, X})), One}), One});
  case Reflect:
    return make(
        Sub, {X, make(Mul, {Y, make(Mul, {make(Dot, In), Ctx.getFloat(2)})})});
  case Rem:
    if (X->getType()->isInt())
      return make(Sub, {X, make(Mul, {make(TruncDiv, In), Y})});
    return make(
        Mul, {make(Sign, X),
              make(Mod, {make(Abs, X), isa<Constant>(Y)
                                           ? evaluate(Ctx, Abs, Y, Y->getType())
                                           : make(Abs, Y)})});
  default:
    return nullptr;
  }
}

Value *Builder::refract(Value *Incident, Value *Normal, Value *Ratio) {
  using enum Opcode;
  Value *Zero = Ctx.getFloat(0);
  Value *One = Ctx.getFloat(1);
  const Type *Ty = Incident->getType();
  Value *Cosine = make(Ty->isFloat() ? Mul : Dot, {Normal, Incident});
  Value *SineSquared = make(Sub, {One, make(Mul, {Cosine, Cosine})});
  Value *Radicand =
      make(Sub, {One, make(Mul, {make(Mul, {Ratio, Ratio}), SineSquared})});
  Value *Bend = make(Add, {make(Mul, {Ratio, Cosine}),
                           make(Sqrt, make(Max, {Radicand, Zero}))});
  Value *Onward =
      make(Sub, {make(Mul, {Incident, Ratio}), make(Mul, {Normal, Bend})});
  return make(Select, {make(Ge, {Radicand, Zero}), Onward, Ctx.getZero(Ty)});
}
