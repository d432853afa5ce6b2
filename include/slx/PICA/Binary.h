// Programs as `.shbin` files, which libctru loads.

#ifndef SLX_PICA_BINARY_H
#define SLX_PICA_BINARY_H

#include "slx/PICA/Program.h"

namespace slx::pica {

/// How operand descriptors are shared.
enum class Packing : uint8_t {
  /// In the order of the code as picasso does, or else globally if that fails.
  Greedy,
  /// As tightly as possible.
  Global
};

/// The size of the table, and how much of it `mad` can reach.
constexpr unsigned MaxDescriptors = 128, MaxMadDescriptors = 32;

/// The descriptors of a program.
struct DescriptorTable {
  std::vector<uint32_t> Entries;
  /// The entry of the instruction at each address, if it has sources.
  std::vector<unsigned> EntryAt;
};

/// The table that Packing::Greedy gives \p Code, even if it is too large.
DescriptorTable planDescriptors(ArrayRef<Instruction> Code);

/// Encodes \p P, which has no Named registers. Returns nothing after an error.
std::optional<std::string> writeBinary(const Program &P, Packing How,
                                       DiagnosticEngine &Diags);

/// Decodes the contents \p Bytes of the file \p Name. Every location in the
/// result is \p Loc. Returns nothing after an error.
std::optional<Program> readBinary(Context &Ctx, StringRef Name, StringRef Bytes,
                                  SourceRange Loc);

} // namespace slx::pica

#endif
