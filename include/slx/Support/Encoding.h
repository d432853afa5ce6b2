// Conversion of files, as editors save them, to UTF-8.

#ifndef SLX_SUPPORT_ENCODING_H
#define SLX_SUPPORT_ENCODING_H

#include "slx/Support/LLVM.h"
#include <optional>
#include <string>

namespace slx {

/// Decodes UTF-8 (with or without a byte order mark), UTF-16, UTF-32 or
/// Windows-1252, and turns a lone carriage return into a line feed. Returns
/// nothing when \p Bytes needs no change. \p KeepsBytes leaves any 8-bit
/// encoding as it is.
std::optional<std::string> decodeSource(StringRef Bytes,
                                        bool KeepsBytes = false);

/// \p Bytes, with each that is not part of UTF-8 read as Windows-1252.
std::string toUTF8(StringRef Bytes);

/// The number of characters in toUTF8(\p Text).
size_t countCharacters(StringRef Text);

/// Whether \p Text starts with a character that is invisible or looks like one
/// of ASCII, as text from a web page or a word processor has them.
bool startsWithLookalike(StringRef Text);

/// Describes the character that \p Text starts with for a diagnostic, by name
/// if it is invisible or looks like another.
std::string describeCharacter(StringRef Text);

/// The error for that character, where it has no meaning.
std::string describeUnexpected(StringRef Text);

} // namespace slx

#endif
