// Leaves only the operations that `pica-select` has instructions for, and
// reports those that the hardware can do nothing like.

#include "Legalize.h"
#include "slx/Target/PICA/Passes.h"

using namespace slx;
using namespace slx::pica;

bool pica::checkSupported(Operation &Op, DiagnosticEngine &Diags,
                          bool IsBound) {
  std::string Problem;
  StringRef Name = Op.getName();
  if (Op.readsTexture() || (Op.is(Opcode::Node) && Name.contains("image")))
    Problem = "cannot fetch from a texture in a shader";
  else if (Op.is(Opcode::Derivative))
    Problem = "has no fragment stage, and so no derivatives";
  else if (Op.getOpcode() >= Opcode::BitAnd &&
           Op.getOpcode() <= Opcode::ShiftRight)
    Problem = "holds ints in floats, and has no operations on bits";
  else if (Op.is(Opcode::Transform))
    Problem = "knows no spaces; multiply by a uniform matrix instead";
  else if (Op.is(Opcode::Call))
    Problem =
        ("needs every call inlined, and '" + Name + "' is 'noinline'").str();
  else if (Op.is(Opcode::External) || (Op.is(Opcode::Node) && IsBound))
    Problem = ("has nothing that does what '" + Name + "' does").str();
  else if (Op.isCore() &&
           (Op.getType()->isText() || Op.getOperand(0)->getType()->isText()))
    Problem = "has no text at run time";
  else if (Op.isCore() && Op.getType()->isOpaque())
    Problem = ("has no '" + Op.getType()->getName() + "'").str();
  if (!Problem.empty())
    Diags.error(Op.getLoc(), "the PICA200 " + Problem);
  return Problem.empty();
}

/// Users go first, so that they see their operands as they were written.
static unsigned expandFunctions(Region &Body, Context &Ctx) {
  unsigned Expanded = 0;
  for (Region::iterator Done = Body.end(); Done != Body.begin();) {
    Operation &Op = *std::prev(Done);
    for (Region *Nested : Op.getRegions())
      Expanded += expandFunctions(*Nested, Ctx);
    Builder B(Ctx, Op);
    B.enableFolding();
    Value *Simpler =
        checkSupported(Op, Ctx.Diags, /*IsBound=*/true) && Op.isCore()
            ? expandFunction(B, Op)
            : nullptr;
    if (Simpler)
      Op.replaceWith(Simpler);
    else
      --Done;
    Expanded += Simpler != nullptr;
  }
  return Expanded;
}

void slx::legalize(PassContext &Pass) {
  for (Operation &Function : Pass.M.getBody()) {
    Pass.count("operations expanded",
               expandFunctions(Function.getRegion(), Pass.Ctx));
    Pass.count("choices lowered", lowerChoices(Function.getRegion(), Pass.Ctx));
  }
}
