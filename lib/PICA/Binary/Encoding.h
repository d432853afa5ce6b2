// Single instructions as words and operand descriptors, and the reverse.

#ifndef SLX_LIB_PICA_BINARY_ENCODING_H
#define SLX_LIB_PICA_BINARY_ENCODING_H

#include "slx/PICA/Instruction.h"

namespace slx::pica {

/// The most words that an address reaches, and that a length counts.
constexpr unsigned MaxWords = 4096, MaxRange = 255;

/// The addresses of an instruction's Target and End.
struct Span {
  unsigned Target = 0, End = 0;
};

/// What is wrong with \p Goal for \p I at \p Address; empty if nothing is.
std::string checkSpan(const Instruction &I, unsigned Address, Span Goal);

/// The descriptor of \p I, with zero in the fields that it lacks.
uint32_t encodeDescriptor(const Instruction &I);

/// The bits of a descriptor that matter to \p I, if it uses the lanes
/// \p Lanes of each source.
uint32_t getDescriptorBits(const Instruction &I,
                           function_ref<uint8_t(unsigned)> Lanes);

/// The word of \p I, whose descriptor has the number \p Descriptor.
uint32_t encodeWord(const Instruction &I, unsigned Descriptor, Span Goal);

/// Fills in \p I, but for its labels, and \p Goal. Returns what is wrong with
/// \p Word; empty if nothing is.
std::string decodeWord(uint32_t Word, ArrayRef<uint32_t> Descriptors,
                       Instruction &I, Span &Goal);

} // namespace slx::pica

#endif
