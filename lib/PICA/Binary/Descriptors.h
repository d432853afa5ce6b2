// Sharing the table of operand descriptors among the instructions.

#ifndef SLX_LIB_PICA_BINARY_DESCRIPTORS_H
#define SLX_LIB_PICA_BINARY_DESCRIPTORS_H

#include "slx/PICA/Binary.h"

namespace slx::pica {

/// Finds a table for \p Code. Returns nothing after an error.
std::optional<DescriptorTable> packDescriptors(ArrayRef<Instruction> Code,
                                               Packing How,
                                               DiagnosticEngine &Diags);

} // namespace slx::pica

#endif
