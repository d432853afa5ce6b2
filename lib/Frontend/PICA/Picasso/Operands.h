// The names of one file, and what its operands mean.

#ifndef SLX_LIB_FRONTEND_PICA_PICASSO_OPERANDS_H
#define SLX_LIB_FRONTEND_PICA_PICASSO_OPERANDS_H

#include "Syntax.h"
#include "slx/PICA/Program.h"
#include "llvm/ADT/DenseSet.h"

namespace slx::picasso {

/// A word of the language with its meaning.
template <typename T> struct Spelling {
  StringRef Word;
  T Meaning;
};

/// The meaning of \p Word, in any case.
template <typename T, size_t Size>
std::optional<T> lookup(const Spelling<T> (&Table)[Size], StringRef Word) {
  for (const Spelling<T> &Row : Table)
    if (Word.equals_insensitive(Row.Word))
      return Row.Meaning;
  return std::nullopt;
}

/// \p Text in quotes, and cut short if it is long.
std::string quote(StringRef Text);

/// Holds aliases and reads operands. A function that returns false has reported
/// why, unless the fault follows from an earlier one.
class Scope {
public:
  explicit Scope(DiagnosticEngine &Diags) : Diags(Diags) {}

  DiagnosticEngine &Diags;
  /// A geometry shader has fewer.
  unsigned OutputCount = 16;

  /// Reports an error at \p Where, which is source text, and returns false.
  bool fail(StringRef Where, const Twine &Message);
  /// Makes \p Name an alias, if it is not one yet.
  bool define(StringRef Name, const pica::Source &Meaning);
  /// Notes that the declaration of \p Name may have failed.
  void excuse(StringRef Name) { Excused.insert(Name); }

  /// Checks that \p Text is an identifier.
  bool checkName(StringRef Text);
  /// Reads `name`, `name[]` or `name[size]`. \p Size stays if none is given.
  bool readArrayName(const Operand &From, unsigned &Size);
  /// Reads a register or an alias with all that may be applied to it.
  bool readSource(const Operand &From, pica::Source &Result);
  /// Reads a register to write, and its mask.
  bool readDest(const Operand &From, pica::Register &Reg, uint8_t &Mask);
  /// Reads a register that must be of \p Kind.
  bool readRegister(const Operand &From, pica::Bank Kind, pica::Register &Reg);
  /// Applies \p Swizzle, which is empty or starts with its dot, to \p Result.
  bool applySwizzle(StringRef Swizzle, pica::Source &Result);
  /// The lanes that \p Swizzled names. Warns at \p Where if out of order.
  uint8_t getMask(const pica::Source &Swizzled, StringRef Where);

  /// Reads a whole number within the bounds.
  bool readInteger(const Term &From, int Least, int Most, int &Result);
  /// Reads the lanes of a float or an integer constant.
  bool readLanes(ArrayRef<Term> Lanes, pica::Bank Kind,
                 std::array<uint32_t, 4> &Bits);

private:
  bool findName(StringRef Name, pica::Source &Result);
  bool applySubscript(const Operand &From, pica::Source &Result);

  /// Each key is the name in its declaration.
  DenseMap<StringRef, pica::Source> Aliases;
  llvm::DenseSet<StringRef> Excused;
};

/// The register that \p Name spells, which may be past the end of its bank.
std::optional<pica::Register> parseRegister(StringRef Name);

} // namespace slx::picasso

#endif
