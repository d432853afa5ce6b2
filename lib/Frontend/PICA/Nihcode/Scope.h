// The names of one shader, and the registers that operands come to.

#ifndef SLX_LIB_FRONTEND_PICA_NIHCODE_SCOPE_H
#define SLX_LIB_FRONTEND_PICA_NIHCODE_SCOPE_H

#include "Language.h"
#include "llvm/ADT/MapVector.h"

namespace slx::nihcode {

/// Lanes of a register, in the order that they were named.
struct Place {
  enum Form : uint8_t {
    /// Reg, plus Offset.
    Register,
    /// The address register Offset.
    Address,
    /// The two flags of `cmp`.
    Flags
  };

  Form Kind = Register;
  pica::Register Reg{};
  pica::Indexing Offset = pica::Indexing::None;
  std::array<uint8_t, 4> Lanes{0, 1, 2, 3};
  unsigned Width = 4;

  /// Whether it is a register of \p Which.
  bool isIn(pica::Bank Which) const {
    return Kind == Register && Reg.Kind == Which;
  }
  /// The lanes in order, and as a set.
  ///@{
  ArrayRef<uint8_t> getLanes() const {
    return ArrayRef(Lanes).take_front(Width);
  }
  uint8_t getMask() const;
  ///@}
  /// Whether a lane is named twice.
  bool repeatsLanes() const;
};

/// Aliases, temporaries and labels, which share one set of names.
class Scope {
public:
  Scope(DiagnosticEngine &Diags, Language Lang) : Diags(Diags), Lang(Lang) {}

  /// Declares an alias. Without \p Meaning it had an error, and its uses fail
  /// silently.
  void declare(StringRef Name, std::optional<Place> Meaning);
  /// Declares a label, and returns whether the name was free.
  bool declareLabel(StringRef Name);
  /// Returns whether \p Name is a label, and reports it if not.
  bool checkLabel(StringRef Name) const;
  /// Whether \p Name is a label.
  bool isLabel(StringRef Name) const;
  /// Whether \p Name is an alias of an output register.
  bool isOutput(StringRef Name) const;

  /// What \p Used names, apart from its sign. Returns nothing after an error.
  std::optional<Place> resolve(const Operand &Used) const;

private:
  struct Symbol {
    std::optional<Place> Meaning;
    bool IsLabel = false;
  };

  bool add(StringRef Name, Symbol New);
  std::optional<Place> lookupBuiltin(StringRef Name) const;
  std::optional<Place> lookup(StringRef Name) const;
  std::string getHint(StringRef Name, bool IsLabel) const;
  bool applyIndex(const Operand &Used, Place &Found) const;
  bool applySwizzle(StringRef Swizzle, StringRef Name, Place &Found) const;
  bool fail(StringRef Text, const Twine &Message) const;

  DiagnosticEngine &Diags;
  Language Lang;
  /// Each key is the text of its declaration.
  llvm::MapVector<StringRef, Symbol> Symbols;
};

/// Such as "1 lane" or "3 lanes".
std::string spellCount(size_t Count, StringRef Noun);

} // namespace slx::nihcode

#endif
