// The values of variables in SSA form. A function, a loop or an arm of a branch
// is a frame, which takes in an outer variable when its code first uses it.

#ifndef SLX_LIB_FRONTEND_SLX_FRAMES_H
#define SLX_LIB_FRONTEND_SLX_FRAMES_H

#include "Symbols.h"

namespace slx::mxsl {

/// An outer variable that a frame used.
struct Capture {
  Variable *Var;
  /// Its value around the frame, at the frame's start, and at its end.
  Value *Outer, *Initial, *Final;

  /// Whether the frame changes the variable.
  bool isWritten() const { return Final != Initial; }
};

/// The frames that enclose the code being lowered.
class Frames {
public:
  explicit Frames(Context &Ctx) : Ctx(Ctx) {}

  /// Opens a frame. Outer variables arrive as new arguments of \p Receiver, or
  /// as they are if that is null.
  void enter(Region *Receiver) { Stack.push_back({Receiver, {}}); }
  /// Closes a frame. Its variables have their outer values again.
  SmallVector<Capture, 4> leave();
  /// The number of open frames.
  unsigned getDepth() const { return Stack.size(); }

  /// Gives a new variable its first value.
  void initialize(Variable &Var, Value *V);
  /// The value of \p Var here.
  Value *read(Variable &Var);
  /// Gives \p Var another value from here on.
  void write(Variable &Var, Value *V);

private:
  struct Frame {
    Region *Receiver;
    SmallVector<Capture, 4> Captures;
  };

  Context &Ctx;
  std::vector<Frame> Stack;
};

} // namespace slx::mxsl

#endif
