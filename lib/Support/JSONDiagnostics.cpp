#include "slx/Support/JSONDiagnostics.h"
#include "llvm/Support/JSON.h"

using namespace slx;
namespace json = llvm::json;

/// Rises when a key changes its meaning or goes, and not for a new key.
static constexpr int FormatVersion = 1;

static std::string makeValid(StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

static void printPosition(json::OStream &Out, const SourcePosition &At) {
  Out.attribute("file", makeValid(At.File));
  Out.attribute("line", At.Line);
  Out.attribute("column", At.Column);
}

static void printRange(json::OStream &Out, const SourceManager &Sources,
                       SourceRange Range) {
  std::optional<SourcePosition> Start = Sources.locate(Range);
  if (!Start)
    return;
  // A range that starts in a macro may end in another file.
  std::optional<SourcePosition> End = Sources.locate(Range.getEnd());
  if (!End || End->File.data() != Start->File.data())
    End = Start;
  printPosition(Out, *Start);
  Out.attribute("endLine", End->Line);
  Out.attribute("endColumn", End->Column);
  Out.attributeArray("includedFrom", [&] {
    for (auto At = Sources.locate(Start->IncludedFrom); At;
         At = Sources.locate(At->IncludedFrom))
      Out.object([&] { printPosition(Out, *At); });
  });
}

void slx::printDiagnosticAsJSON(raw_ostream &OS, const SourceManager &Sources,
                                const Diagnostic &Diag) {
  static constexpr StringRef Severities[] = {"note", "warning", "error"};
  // One write keeps the line whole in a pipe that several compilers share.
  std::string Line;
  llvm::raw_string_ostream Buffer(Line);
  json::OStream Out(Buffer);
  Out.object([&] {
    Out.attribute("format", "slxc-diagnostic");
    Out.attribute("version", FormatVersion);
    Out.attribute("severity", Severities[static_cast<size_t>(Diag.Level)]);
    Out.attribute("message", makeValid(Diag.Message));
    printRange(Out, Sources, Diag.Range);
  });
  OS << Line + '\n';
}
