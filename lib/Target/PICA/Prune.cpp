// Erases the lanes that no output depends on, then the instructions left with
// none, and the branches and loops left with no instruction. Selection relies
// on it, and emits whatever a later instruction might want.

#include "Blocks.h"
#include "slx/Target/PICA/Passes.h"

using namespace slx;
using namespace slx::pica;

/// Beyond this, no merging could make a program fit.
static constexpr unsigned MaxWords = 2048;

/// Returns whether anything more was found to be needed. It goes backwards, so
/// only loops take several rounds.
static bool markNeeded(const Program &P, std::vector<uint8_t> &Read,
                       std::vector<uint8_t> &Needed) {
  bool Changed = false;
  auto Add = [&](uint8_t &Set, uint8_t Lanes) {
    Changed |= std::exchange(Set, Set | Lanes) != (Set | Lanes);
  };
  // Neither the flags nor an address outlive their block.
  bool TestsFlags = false;
  uint8_t Addresses = 0;
  for (unsigned Address = P.Code.size(); Address--;) {
    Instruction I = P.Code[Address];
    if (std::optional<Span> Inside = getControlled(P, Address)) {
      ArrayRef<uint8_t> Others =
          ArrayRef(Needed).slice(Inside->Begin, Inside->End - Inside->Begin);
      Add(Needed[Address],
          llvm::any_of(Others, [](uint8_t Lanes) { return Lanes; }) ? AllLanes
                                                                    : 0);
    } else if (I.Op == Mnemonic::Cmp) {
      Add(Needed[Address], std::exchange(TestsFlags, false) ? AllLanes : 0);
    } else if (I.Op == Mnemonic::Mova) {
      Add(Needed[Address],
          std::exchange(Addresses, Addresses & ~I.Mask) & I.Mask);
    } else if (I.Op != Mnemonic::Nop) {
      Add(Needed[Address], I.hasDest() && I.Dest.Kind == Bank::Named
                               ? Read[I.Dest.Index] & I.Mask
                               : I.Mask);
    }
    if (!(I.Mask = Needed[Address]))
      continue;
    TestsFlags |= I.hasCondition();
    Addresses |= getLanesRead(I, {Bank::Address, 0});
    for (const Source &From : I.getSources())
      if (From.Reg.Kind == Bank::Named)
        Add(Read[From.Reg.Index], getLanesRead(I, From.Reg));
  }
  return Changed;
}

void slx::pruneCode(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  if (!P)
    return;
  std::vector<uint8_t> Read(P->Temporaries.size()), Needed(P->Code.size());
  while (markNeeded(*P, Read, Needed))
    ;
  // A `nop` goes only with its block.
  unsigned DeadUntil = 0;
  for (auto [Address, I] : llvm::enumerate(P->Code)) {
    if (std::optional<Span> Inside =
            Needed[Address] ? std::nullopt : getControlled(*P, Address))
      DeadUntil = std::max(DeadUntil, Inside->End);
    if (I.Op == Mnemonic::Nop && Address >= DeadUntil)
      Needed[Address] = AllLanes;
    I.Mask = Needed[Address];
  }
  Pass.count("instructions erased", llvm::count(Needed, 0));
  P->erase([&](unsigned Address) { return !Needed[Address]; });
  if (P->Code.size() > MaxWords)
    return reportTooLong(P->Code[MaxVertexWords].Loc, Pass.Ctx.Diags);
  P->store(Pass.M);
}
