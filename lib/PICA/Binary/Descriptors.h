// Sharing the table of operand descriptors among the instructions.

#ifndef SLX_LIB_PICA_BINARY_DESCRIPTORS_H
#define SLX_LIB_PICA_BINARY_DESCRIPTORS_H

#include "slx/PICA/Binary.h"

namespace slx::pica {

/// The size of the table, and how much of it `mad` can reach.
constexpr unsigned MaxDescriptors = 128, MaxMadDescriptors = 32;

/// The descriptors of a program.
struct DescriptorTable {
  std::vector<uint32_t> Entries;
  /// The entry of the instruction at each address, if it has sources.
  std::vector<unsigned> EntryAt;
};

/// Finds a table for \p Code. Returns nothing after an error.
std::optional<DescriptorTable> packDescriptors(ArrayRef<Instruction> Code,
                                               Packing How,
                                               DiagnosticEngine &Diags);

} // namespace slx::pica

#endif
