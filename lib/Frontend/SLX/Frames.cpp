#include "Frames.h"

using namespace slx;
using namespace slx::mxsl;

SmallVector<Capture, 4> Frames::leave() {
  SmallVector<Capture, 4> Captures = std::move(Stack.back().Captures);
  Stack.pop_back();
  for (Capture &C : Captures) {
    C.Final = std::exchange(C.Var->Current, C.Outer);
    --C.Var->Depth;
  }
  return Captures;
}

void Frames::initialize(Variable &Var, Value *V) {
  if (V->getName().empty())
    V->setName(Var.Declared.Text);
  Var.Current = V;
  Var.Depth = getDepth();
}

Value *Frames::read(Variable &Var) {
  if (Var.IsConst && isa<Constant>(Var.Current))
    return Var.Current;
  for (; Var.Depth != getDepth(); ++Var.Depth) {
    Frame &Inner = Stack[Var.Depth];
    Value *Outer = Var.Current;
    if (Inner.Receiver)
      Var.Current = Inner.Receiver->addArgument(Ctx, Var.Ty, Var.Declared.Text);
    Inner.Captures.push_back({&Var, Outer, Var.Current, nullptr});
  }
  return Var.Current;
}

void Frames::write(Variable &Var, Value *V) {
  read(Var);
  initialize(Var, V);
}
