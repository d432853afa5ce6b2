// Which version of nihcode a file is written in.

#ifndef SLX_LIB_FRONTEND_PICA_NIHCODE_LANGUAGE_H
#define SLX_LIB_FRONTEND_PICA_NIHCODE_LANGUAGE_H

#include "Syntax.h"
#include "Vocabulary.h"

namespace slx::nihcode {

/// The version of a file, with the text that shows it, if any does.
struct Language {
  Version Which;
  StringRef Evidence{};

  /// Goes by `.version`, or else by the first thing that only one version has.
  static Language choose(ArrayRef<Statement> Statements,
                         DiagnosticEngine &Diags);

  /// Whether this is 0.0.1.
  bool isEarly() const { return Which == Version::Early; }
  /// The version that this is not.
  Version getOther() const {
    return isEarly() ? Version::Late : Version::Early;
  }
  /// Reports a keyword of \p S that only the other version has.
  void check(const Statement &S, DiagnosticEngine &Diags) const;
  /// Reports that \p What, at \p Text, belongs to the other version.
  void reportForeign(StringRef Text, const Twine &What,
                     DiagnosticEngine &Diags) const;
};

} // namespace slx::nihcode

#endif
