// Straight-line stretches of machine code, and what ties instructions together.

#ifndef SLX_LIB_TARGET_PICA_BLOCKS_H
#define SLX_LIB_TARGET_PICA_BLOCKS_H

#include "slx/PICA/Program.h"

namespace slx::pica {

/// The addresses from Begin up to End.
struct Span {
  unsigned Begin, End;

  bool contains(unsigned Address) const {
    return Begin <= Address && Address < End;
  }
};

/// The runs of instructions with sources that no label interrupts.
std::vector<Span> findBlocks(const Program &P);

/// The code that the instruction at \p Address may skip or repeat, if any.
std::optional<Span> getControlled(const Program &P, unsigned Address);

/// The lanes of \p Reg that \p I reads, as an operand or as an index, and
/// writes.
///@{
uint8_t getLanesRead(const Instruction &I, Register Reg);
uint8_t getLanesWritten(const Instruction &I, Register Reg);
///@}

/// Whether \p Later reads or overwrites what \p Earlier writes.
bool follows(const Instruction &Later, const Instruction &Earlier);

/// Whether the two cannot change places.
inline bool dependsOn(const Instruction &Later, const Instruction &Earlier) {
  return follows(Later, Earlier) ||
         (Later.hasDest() && getLanesRead(Earlier, Later.Dest) & Later.Mask);
}

/// The lanes of each Named register that the code uses.
std::vector<uint8_t> findUsedLanes(const Program &P);

/// For each lane of one register, the lane of another that it becomes.
using LaneMap = std::array<uint8_t, 4>;

/// Makes \p I use \p To wherever it used \p From. \p Lanes is a permutation.
void rename(Instruction &I, Register From, Register To, LaneMap Lanes);

/// Whether \p I is a `mov` that changes nothing.
bool movesNothing(const Instruction &I);

/// Whether \p Reg can be named only by the wide operand of an instruction.
inline bool isWide(Register Reg) {
  return Reg.Kind == Bank::Float || Reg.Kind == Bank::Literal;
}

/// Whether the first two sources of \p Op can change places.
bool commutes(Mnemonic Op);

/// The jump to its else arm that does the work of the `ifc` or `ifu` \p Opener.
Instruction getJumpToElse(Instruction Opener);

/// Two instructions that always jump to \p Target, as no single one does.
std::array<Instruction, 2> getJump(StringRef Target, SourceRange Loc);

/// Swaps sources so that a uniform stands where the hardware takes it.
void orderSources(Instruction &I);

} // namespace slx::pica

#endif
