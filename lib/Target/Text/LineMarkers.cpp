// Follows the line that a compiler would believe itself to be on.

#include "Pieces.h"

using namespace slx;

/// The length of the lines of \p Text up to a place where a `#line` may stand,
/// or of all of it. A piece never starts within a comment.
static size_t findLineStart(StringRef Text) {
  for (size_t At = 0; At < Text.size(); ++At) {
    StringRef Rest = Text.substr(At);
    if (Rest.starts_with("/*"))
      At = std::min(Text.find("*/", At + 2), Text.size()) + 1;
    else if (Rest.starts_with("//"))
      At = std::min(Text.find('\n', At), Text.size()) - 1;
    else if (Rest[0] == '\n' &&
             !Text.take_front(At).rtrim('\r').ends_with("\\"))
      return At + 1;
  }
  return Text.size();
}

namespace {
class MarkingPrinter {
public:
  MarkingPrinter(raw_ostream &OS, const SourceManager &Sources)
      : OS(OS), Sources(Sources) {}
  void print(StringRef Text, SourceRange Loc);

private:
  raw_ostream &OS;
  const SourceManager &Sources;
  StringRef File;
  size_t Line = 0;
  bool MayMark = true;
};
} // namespace

void MarkingPrinter::print(StringRef Text, SourceRange Loc) {
  if (Text.empty())
    return;
  if (auto At = MayMark ? Sources.locate(Loc) : std::nullopt;
      At && (At->File != File || At->Line != Line)) {
    File = At->File;
    Line = At->Line;
    OS << "#line " << Line << " \"";
    for (char C : File)
      OS << (C == '\\' || C == '"' ? "\\" : "") << C;
    OS << (Text.take_front(Text.find('\n')).ends_with("\r") ? "\"\r\n"
                                                            : "\"\n");
  }
  OS << Text;
  Line += Text.count('\n');
  MayMark =
      Text.ends_with("\n") && !Text.drop_back().rtrim('\r').ends_with("\\");
}

void slx::printWithLineMarkers(raw_ostream &OS, const SourceManager &Sources,
                               ArrayRef<Piece> Pieces) {
  MarkingPrinter Printer(OS, Sources);
  for (auto [Text, Loc] : Pieces) {
    // A copy may start within a line, and then the next line is the first
    // chance.
    size_t Head = Text.data() == Loc.Begin ? findLineStart(Text) : Text.size();
    Printer.print(Text.take_front(Head), Loc);
    Printer.print(Text.drop_front(Head), SourceRange(Text.drop_front(Head)));
  }
}
