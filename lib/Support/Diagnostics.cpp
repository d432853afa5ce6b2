#include "slx/Support/Diagnostics.h"
#include "llvm/Support/WithColor.h"

using namespace slx;

static bool continuesCharacter(char Byte) { return (Byte & 0xC0) == 0x80; }

static void printIncludeChain(raw_ostream &OS, const SourceManager &Sources,
                              SourceRange Directive) {
  SmallVector<SourcePosition> Chain;
  while (std::optional<SourcePosition> At = Sources.locate(Directive)) {
    Chain.push_back(*At);
    Directive = At->IncludedFrom;
  }
  for (const SourcePosition &At : llvm::reverse(Chain))
    OS << "In file included from " << At.File << ':' << At.Line << ":\n";
}

/// Prints the line and the marks under it. Of a long line, only the part around
/// the caret is shown.
static void printSnippet(raw_ostream &OS, StringRef Line, SourceRange Range) {
  constexpr size_t Margin = 100;
  size_t Caret = std::min<size_t>(Range.Begin - Line.data(), Line.size());
  size_t First = Caret > Margin ? Caret - Margin : 0;
  size_t Last = std::min(Line.size(), Caret + Margin);
  while (First > 0 && continuesCharacter(Line[First]))
    --First;
  while (Last < Line.size() && continuesCharacter(Line[Last]))
    ++Last;

  std::string Shown = First ? "..." : "";
  std::string Marks(Shown.size(), ' ');
  for (size_t I = First; I != Last; ++I) {
    bool IsControl = static_cast<unsigned char>(Line[I]) < ' ';
    Shown += IsControl && Line[I] != '\t' ? ' ' : Line[I];
    if (continuesCharacter(Line[I]))
      continue;
    if (I < Caret)
      Marks += Line[I] == '\t' ? '\t' : ' ';
    else if (I == Caret)
      Marks += '^';
    else if (I < Caret + Range.Length)
      Marks += '~';
  }
  if (Caret == Line.size())
    Marks += '^';
  OS << Shown << (Last < Line.size() ? "...\n" : "\n");
  llvm::WithColor(OS, raw_ostream::GREEN, /*Bold=*/true) << Marks;
  OS << '\n';
}

void slx::printDiagnostic(raw_ostream &OS, const SourceManager &Sources,
                          const Diagnostic &Diag) {
  std::optional<SourcePosition> At = Sources.locate(Diag.Range);
  if (At && Diag.Level != Severity::Note)
    printIncludeChain(OS, Sources, At->IncludedFrom);
  {
    llvm::WithColor Bold(OS, raw_ostream::SAVEDCOLOR, /*Bold=*/true);
    if (At)
      Bold << At->File << ':' << At->Line << ':' << At->Column << ": ";
    else
      Bold << "slxc: ";
  }
  if (Diag.Level == Severity::Error)
    llvm::WithColor::error(OS);
  else if (Diag.Level == Severity::Warning)
    llvm::WithColor::warning(OS);
  else
    llvm::WithColor::note(OS);
  llvm::WithColor(OS, raw_ostream::SAVEDCOLOR, Diag.Level != Severity::Note)
      << Diag.Message;
  OS << '\n';
  if (At)
    printSnippet(OS, At->LineText, Diag.Range);
}

DiagnosticEngine::DiagnosticEngine(const SourceManager &Sources)
    : Sources(Sources), Report([&Sources](const Diagnostic &Diag) {
        printDiagnostic(llvm::errs(), Sources, Diag);
      }) {}

void DiagnosticEngine::report(Severity Level, SourceRange Range,
                              const Twine &Message) {
  DropNotes = isSaturated() || !Seen.emplace(Range.Begin, Message.str()).second;
  if (DropNotes)
    return;
  if (Level == Severity::Error && ++ErrorsShown > MaxShown) {
    Report({Level, {}, "too many errors; stopping here"});
    DropNotes = true;
    return;
  }
  Report({Level, Range, Message.str()});
  for (unsigned Depth = 0; Range.InlinedAt && Depth != 8; ++Depth) {
    const InlinedCall &Call = Sources.getInlinedCall(Range.InlinedAt);
    Range = Call.Site;
    note(Range, "in this call of '" + Call.Callee + "'");
  }
}

void DiagnosticEngine::error(SourceRange Range, const Twine &Message) {
  ++Errors;
  report(Severity::Error, Range, Message);
}

void DiagnosticEngine::warning(SourceRange Range, const Twine &Message) {
  if (RefusesWarnings)
    return error(Range, Message + " [-Werror]");
  report(Severity::Warning, Range, Message);
}

void DiagnosticEngine::note(SourceRange Range, const Twine &Message) {
  if (!DropNotes)
    Report({Severity::Note, Range, Message.str()});
}
