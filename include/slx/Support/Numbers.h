// Conversion between numbers and text, independent of the locale.

#ifndef SLX_SUPPORT_NUMBERS_H
#define SLX_SUPPORT_NUMBERS_H

#include "slx/Support/LLVM.h"
#include <optional>

namespace slx {

/// Prints the fewest digits that read back as \p Number. A whole number gets a
/// trailing ".0" only with \p ForcePoint.
void printFloat(raw_ostream &OS, float Number, bool ForcePoint = false);

/// Reads all of \p Text as the nearest binary32, which must be finite.
std::optional<float> parseFloat(StringRef Text);

} // namespace slx

#endif
