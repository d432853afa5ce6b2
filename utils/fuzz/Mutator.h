// Edits of source text that are likely to get past the parser.

#ifndef SLX_UTILS_FUZZ_MUTATOR_H
#define SLX_UTILS_FUZZ_MUTATOR_H

#include "slx/Support/LLVM.h"
#include <string>

namespace slx::fuzz {

/// \p Text with one word, number, operator or line replaced by another of its
/// sort, mostly from \p Donor.
std::string mutateText(StringRef Text, StringRef Donor, unsigned Seed);

} // namespace slx::fuzz

#endif
