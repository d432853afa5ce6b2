// The words that nihcode gives a meaning: mnemonics, directives and registers.

#ifndef SLX_LIB_FRONTEND_PICA_NIHCODE_VOCABULARY_H
#define SLX_LIB_FRONTEND_PICA_NIHCODE_VOCABULARY_H

#include "slx/PICA/Instruction.h"

namespace slx::nihcode {

/// Version 0.0.1 or 0.1 of the language.
enum class Version : uint8_t { Early, Late };

/// The number of \p Which, as `.version` spells it.
inline StringRef getName(Version Which) {
  return Which == Version::Early ? "0.0.1" : "0.1";
}

/// A mnemonic of nihcode.
struct Verb {
  /// The shape of its statement.
  enum Form : uint8_t {
    Arithmetic,
    Bare,
    EmitSetup,
    If,
    Else,
    EndIf,
    Loop,
    EndLoop,
    Break,
    Jump,
    Call
  };

  StringRef Name;
  Form Kind;
  /// The instruction, where the operands have no say in it.
  pica::Mnemonic Op = pica::Mnemonic::Nop;
  bool IsEarlyOnly = false;
};

/// The mnemonic \p Word, in any case. Arithmetic may have a dot before it.
std::optional<Verb> lookupVerb(StringRef Word);

/// Returns whether a statement can start with \p Word, and reports it if not.
bool checkKeyword(StringRef Word, DiagnosticEngine &Diags);

/// Whether \p Word is a directive or a mnemonic that only picasso's syntax has.
bool isPicassoKeyword(StringRef Word);

/// The register with the built-in name \p Name, which may be past its bank.
std::optional<pica::Register> lookupRegister(StringRef Name, Version Which);

} // namespace slx::nihcode

#endif
