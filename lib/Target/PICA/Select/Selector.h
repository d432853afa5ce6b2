// From legal core IR to instructions.

#ifndef SLX_LIB_TARGET_PICA_SELECT_SELECTOR_H
#define SLX_LIB_TARGET_PICA_SELECT_SELECTOR_H

#include "CodeBuilder.h"

namespace slx::pica {

/// Selects the code of one function, in its order.
class Selector {
public:
  Selector(Context &Ctx, Program &P) : Ctx(Ctx), P(P), B(Ctx, P) {}
  /// Emits \p Function, whose results go to the output registers in order.
  void selectShader(Operation &Function);

private:
  /// The innermost `for`, if `aL` can follow its variable.
  struct CountedLoop {
    Operation *Loop = nullptr;
    /// What `aL` is the variable times; 0 until an index needs it.
    int Stride = 0;
  };

  // Select.cpp.
  Lanes get(Value *V);
  Lanes selectInput(Operation &Input);
  Lanes selectCompare(const Test &T);
  Lanes selectSum(Operation &Op);
  Lanes selectConstruct(Operation &Op);
  Lanes selectValue(Operation &Op);
  void selectRegion(Region &Body);

  // Flow.cpp.
  Test getTest(Value *Condition);
  Condition setFlags(Value *Holds);
  unsigned getPointer(Value *Offset);
  SmallVector<Lanes> createTemporaries(Operation &Op);
  void assign(ArrayRef<Lanes> To, ArrayRef<Value *> From);
  SmallVector<Value *, 4> selectWith(Region &Body, ArrayRef<Lanes> Arguments);
  void emitBranch(Instruction Opener, function_ref<void(unsigned Arm)> EmitArm);
  void selectIf(Operation &If);
  void selectLoop(Operation &Loop);
  void selectWhile(Operation &Loop);

  Context &Ctx;
  Program &P;
  CodeBuilder B;
  DenseMap<Value *, Lanes> Values;
  CountedLoop Counted;
  /// The number of `if`s that are open.
  unsigned OpenBranches = 0;
};

} // namespace slx::pica

#endif
