// Errors, warnings and notes, in clang's format.

#ifndef SLX_SUPPORT_DIAGNOSTICS_H
#define SLX_SUPPORT_DIAGNOSTICS_H

#include "slx/Support/SourceManager.h"
#include <functional>
#include <set>

namespace slx {

/// How serious a diagnostic is.
enum class Severity : uint8_t { Note, Warning, Error };

/// One message about one place.
struct Diagnostic {
  Severity Level;
  SourceRange Range;
  std::string Message;
};

/// Prints \p Diag with its include chain, its source line and a caret.
void printDiagnostic(raw_ostream &OS, const SourceManager &Sources,
                     const Diagnostic &Diag);

/// Counts diagnostics and hands them to a handler. A repeat of an earlier
/// diagnostic, as from the turns of a loop, is dropped together with its notes.
class DiagnosticEngine {
public:
  using Handler = std::function<void(const Diagnostic &)>;

  /// The first handler prints to standard error.
  explicit DiagnosticEngine(const SourceManager &Sources);

  /// Sends all later diagnostics to \p NewHandler.
  void setHandler(Handler NewHandler) { Report = std::move(NewHandler); }

  /// Makes an error of each later warning.
  void refuseWarnings() { RefusesWarnings = true; }

  /// Reports a fault in the input.
  void error(SourceRange Range, const Twine &Message);
  /// Reports something that is probably not what the author meant.
  void warning(SourceRange Range, const Twine &Message);
  /// Adds to the last error or warning.
  void note(SourceRange Range, const Twine &Message);

  /// Whether any error was reported.
  bool hasErrors() const { return Errors; }
  /// The number of calls to error(), repeats included.
  unsigned getErrorCount() const { return Errors; }
  /// Whether so many errors were shown that looking for more is pointless.
  bool isSaturated() const { return ErrorsShown > MaxShown; }

private:
  static constexpr unsigned MaxShown = 20;

  void report(Severity Level, SourceRange Range, const Twine &Message);

  const SourceManager &Sources;
  Handler Report;
  std::set<std::pair<const char *, std::string>> Seen;
  unsigned Errors = 0;
  unsigned ErrorsShown = 0;
  bool DropNotes = false;
  bool RefusesWarnings = false;
};

} // namespace slx

#endif
