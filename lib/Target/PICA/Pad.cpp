// Leaves a `nop` just where the hardware needs one: between two `mova`s, and at
// the end of a block that is empty, or ends with another or with a jump. The
// stacks are popped once after each instruction, and never by a jump.

#include "Blocks.h"
#include "slx/Target/PICA/Passes.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::pica;

/// Makes the else arm of an `ifc` its only arm, if the other is empty.
static void dropEmptyArm(Program &P, unsigned Address) {
  Instruction &I = P.Code[Address];
  if (I.Op != Mnemonic::Ifc || P.Labels.lookup(I.Target) != Address + 1)
    return;
  I.When = invert(I.When);
  I.Target = I.End;
}

static void padArm(Program &P, Span Arm, SourceRange Loc) {
  llvm::SmallDenseSet<StringRef> Inner;
  bool IsNeeded = Arm.Begin == Arm.End || P.Code[Arm.End - 1].isJump();
  for (const Instruction &I :
       ArrayRef(P.Code).slice(Arm.Begin, Arm.End - Arm.Begin))
    for (StringRef Label : {I.Target, I.End})
      if (!Label.empty() && P.Labels.lookup(Label) == Arm.End) {
        Inner.insert(Label);
        IsNeeded = true;
      }
  if (IsNeeded)
    P.insert(Arm.End, {Mnemonic::Nop, Loc},
             [&](StringRef Label) { return Inner.contains(Label); });
}

void slx::padHazards(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  if (!P)
    return;
  P->erase(
      [&](unsigned Address) { return P->Code[Address].Op == Mnemonic::Nop; });
  size_t Before = P->Code.size();
  // Backwards, inner blocks come before outer ones.
  for (unsigned Address = Before; Address--;) {
    dropEmptyArm(*P, Address);
    Instruction I = P->Code[Address];
    if (Address && I.Op == Mnemonic::Mova && P->Code[Address - 1].Op == I.Op)
      P->insert(Address, {Mnemonic::Nop, I.Loc},
                [](StringRef) { return false; });
    if (!I.hasEnd() || I.isCall())
      continue;
    unsigned End = P->Labels.lookup(I.End);
    unsigned Else = I.isIf() ? P->Labels.lookup(I.Target) : End;
    if (Else != End)
      padArm(*P, {Else, End}, I.Loc);
    padArm(*P, {Address + 1, Else}, I.Loc);
  }
  if (P->Code.size() > MaxVertexWords &&
      llvm::none_of(P->Shaders, [](const Shader &S) { return S.IsGeometry; }))
    return reportTooLong(P->Code[MaxVertexWords].Loc, Pass.Ctx.Diags,
                         P->Code.size());
  Pass.count("nops added", P->Code.size() - Before);
  Pass.count("words", P->Code.size());
  P->store(Pass.M);
}
