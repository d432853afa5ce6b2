// Leaves a `nop` just where the hardware needs one: between two `mova`s, and at
// the end of a block that is empty, or ends with another or with a jump. The
// stacks are popped once after each instruction, and never by a jump. A branch
// whose else arm is too long to encode becomes jumps.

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

/// Whether \p Label ends a block or a jump that starts in \p Arm.
static bool isInner(const Program &P, Span Arm, StringRef Label) {
  return llvm::any_of(ArrayRef(P.Code).slice(Arm.Begin, Arm.End - Arm.Begin),
                      [&](const Instruction &I) {
                        return I.Target == Label || I.End == Label;
                      });
}

/// Adds \p I to the end of \p Arm, outside the blocks in it.
static void append(Program &P, Span Arm, const Instruction &I) {
  llvm::SmallDenseSet<StringRef> Inner;
  for (auto [Label, Address] : P.Labels)
    if (Address == Arm.End && isInner(P, Arm, Label))
      Inner.insert(Label);
  P.insert(Arm.End, I, [&](StringRef Label) { return Inner.contains(Label); });
}

static void padArm(Program &P, Span Arm, SourceRange Loc) {
  if (Arm.Begin == Arm.End || P.Code[Arm.End - 1].isJump() ||
      llvm::any_of(P.Labels, [&](const auto &Label) {
        return Label.second == Arm.End && isInner(P, Arm, Label.first);
      }))
    append(P, Arm, {Mnemonic::Nop, Loc});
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
    // One word is left for a `nop`.
    if (constexpr unsigned MaxElse = 254; End - Else > MaxElse) {
      P->Code[Address] = getJumpToElse(I);
      for (const Instruction &Part : getJump(I.End, I.Loc))
        append(*P, {Address + 1, Else++}, Part);
      continue;
    }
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
