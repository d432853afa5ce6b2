// Which lanes of which temporaries hold a value that is still to be read.

#ifndef SLX_LIB_TARGET_PICA_LIVENESS_H
#define SLX_LIB_TARGET_PICA_LIVENESS_H

#include "slx/PICA/ControlFlow.h"
#include "llvm/ADT/BitVector.h"

namespace slx::pica {

/// The number of one lane of a Temporary or a Named register. The sixteen real
/// registers come first.
inline unsigned getUnit(Register Reg, unsigned Lane) {
  return 4 * (Reg.Index +
              (Reg.Kind == Bank::Named ? getSize(Bank::Temporary) : 0)) +
         Lane;
}

/// Whether \p Reg has such numbers.
inline bool isTemporary(Register Reg) {
  return Reg.Kind == Bank::Temporary || Reg.Kind == Bank::Named;
}

/// Whether \p I copies one temporary to another.
inline bool isCopy(const Instruction &I) {
  return I.Op == Mnemonic::Mov && !I.Sources[0].IsNegated &&
         isTemporary(I.Dest) && isTemporary(I.Sources[0].Reg);
}

/// Turns what is live after \p I into what is live before it.
void stepBack(const Instruction &I, llvm::BitVector &Live);

/// For each unit, those that may not share its place.
std::vector<llvm::BitVector> findConflicts(const Program &P,
                                           ArrayRef<llvm::BitVector> LiveOut);

/// For each address, the units that are live after its instruction on any path.
std::vector<llvm::BitVector> computeLiveOut(const Program &P,
                                            const FlowGraph &Graph);

} // namespace slx::pica

#endif
