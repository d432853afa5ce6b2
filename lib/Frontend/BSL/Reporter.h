// Diagnostics that say in which variation they arose.

#ifndef SLX_LIB_FRONTEND_BSL_REPORTER_H
#define SLX_LIB_FRONTEND_BSL_REPORTER_H

#include "slx/IR/Context.h"

namespace slx::bsl {

/// Reports the faults of one reading of a file or of one program.
class Reporter {
public:
  /// \p Variation is empty outside any.
  Reporter(Context &Ctx, StringRef Variation)
      : Ctx(Ctx), Variation(Variation), ErrorsBefore(Ctx.Diags.getErrorCount()),
        ErrorsNoted(ErrorsBefore) {}

  /// Report a fault, with a note on the variation.
  ///@{
  void error(SourceRange At, const Twine &Message) {
    Ctx.Diags.error(At, Message);
    noteVariation();
  }
  void warning(SourceRange At, const Twine &Message) {
    Ctx.Diags.warning(At, Message);
    noteVariation();
  }
  ///@}
  /// Returns whether there was no error. If the preprocessor or the parser has
  /// reported one since the last call, it gets the note.
  bool check() {
    if (ErrorsNoted != Ctx.Diags.getErrorCount())
      noteVariation();
    return ErrorsNoted == ErrorsBefore;
  }

  Context &Ctx;

private:
  void noteVariation() {
    ErrorsNoted = Ctx.Diags.getErrorCount();
    if (!Variation.empty())
      Ctx.Diags.note({}, "in the variation " + Variation);
  }

  StringRef Variation;
  unsigned ErrorsBefore, ErrorsNoted;
};

} // namespace slx::bsl

#endif
