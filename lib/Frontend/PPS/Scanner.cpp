// Comments and strings are skipped, as a directive within one is only text.

#include "Scanner.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include <cstring>

using namespace slx;
using namespace slx::pps;

static constexpr StringRef Tasks[] = {
    "static", "dynamic", "include", "override", "embed", "prog", "insert"};
static constexpr size_t OpenSize = 4, CloseSize = 3;

static bool isWordCharacter(char C) { return llvm::isAlnum(C) || C == '_'; }
static bool isBlank(char C) { return C == ' ' || C == '\t'; }

/// The position of the \p Stop or the line end that ends a string or a `//`
/// comment. A backslash carries either over a line end.
static size_t findEnd(StringRef Text, size_t At, char Stop) {
  for (; At < Text.size() && Text[At] != Stop && Text[At] != '\n'; ++At)
    if (Text[At] == '\\')
      At += Text.substr(At + 1).starts_with("\r\n")
                ? 2
                : Stop == '"' || Text.substr(At + 1).starts_with("\n");
  return std::min(At, Text.size());
}

/// The body of the directive that \p Comment starts with; empty if it is none.
static StringRef matchDirective(StringRef Comment, DiagnosticEngine &Diags) {
  if (!Comment.starts_with("/*<$") && !Comment.starts_with("/*<@"))
    return {};
  StringRef Rest = Comment.drop_front(OpenSize);
  StringRef Task = Rest.drop_while(isBlank).take_while(isWordCharacter);
  if (Comment[OpenSize - 1] == '@' && Task != "insert")
    return {};
  SourceRange Mark(Comment.take_front(Task.end() - Comment.begin()));
  if (!llvm::is_contained(Tasks, Task)) {
    SpellingCorrector Corrector(Task);
    for (StringRef Known : Tasks)
      Corrector.add(Known);
    Diags.warning(Mark, "unknown directive '" + Task +
                            "' is left as a comment" + Corrector.getHint());
    return {};
  }

  for (size_t At = 1; At < Rest.size(); ++At) {
    // A string without an end is left to the parser.
    if (size_t End = Rest[At] == '"' ? Rest.find_first_of("\"\n", At + 1) : 0;
        End && Rest.substr(End).starts_with("\""))
      At = End;
    else if (Rest[At] == '*' && Rest.substr(At - 1).starts_with(">*/"))
      return Rest.take_front(At - 1);
    else if (Rest.substr(At).starts_with("*/") ||
             Rest.substr(At).starts_with("/*<"))
      break;
  }
  Diags.error(Mark, "this directive does not end with '>*/'");
  return {};
}

/// Leaves out each line that holds only directives and blanks.
static void dropDirectiveLines(StringRef Text, std::vector<Segment> &Segments) {
  auto WritesInline = [](const Segment &S) {
    return S.Body.ltrim().starts_with("insert") ||
           S.Body.ltrim().starts_with("override");
  };
  for (size_t First = 0, Last; First + 1 < Segments.size(); First = Last + 1) {
    bool IsAlone = !WritesInline(Segments[First]);
    for (Last = First; Last + 2 < Segments.size() &&
                       llvm::all_of(Segments[Last + 1].Before, isBlank);)
      IsAlone &= !WritesInline(Segments[++Last]);

    StringRef &Before = Segments[First].Before;
    StringRef &After = Segments[Last + 1].Before;
    StringRef Head = Before.rtrim(" \t");
    StringRef Tail = After.drop_while(isBlank);
    StringRef LineEnd =
        Tail.take_front(Tail.starts_with("\r\n") ? 2 : Tail.starts_with("\n"));
    if (!IsAlone || (Head.end() != Text.begin() && Head.end()[-1] != '\n') ||
        (LineEnd.empty() && Tail.begin() != Text.end()))
      continue;
    StringRef Indent = Before.drop_front(Head.size());
    for (size_t Index = First; Index <= Last; ++Index) {
      Segments[Index].Before = Index == First ? Head : StringRef();
      Segments[Index].Indent = Indent;
      Segments[Index].LineEnd = LineEnd;
    }
    After = Tail.drop_front(LineEnd.size());
  }
}

ScannedText pps::scan(StringRef Text, DiagnosticEngine &Diags) {
  ScannedText Result;
  size_t Copied = 0;
  // Memory that is never touched costs nothing, and growing copies it all.
  Result.Segments.reserve(Text.size() / 64);
  for (size_t At = 0; At < Text.size() && !Diags.isSaturated(); ++At) {
    // A zero byte follows the text.
    if (At += std::strcspn(Text.data() + At, "/\""); !Text.data()[At])
      continue;
    StringRef Rest = Text.substr(At);
    if (Text[At] == '"') {
      At = findEnd(Text, At + 1, '"');
    } else if (Rest.starts_with("//")) {
      At = findEnd(Text, At, '\n');
      Result.EndsInComment = At == Text.size();
    } else if (StringRef Body = matchDirective(Rest, Diags); !Body.empty()) {
      Result.Segments.push_back({Text.slice(Copied, At), Body, {}, {}});
      Copied = At + OpenSize + Body.size() + CloseSize;
      At = Copied - 1;
    } else if (Rest.starts_with("/*")) {
      At = std::min(Text.find("*/", At + 2), Text.size()) + 1;
    }
  }
  Result.Segments.push_back({Text.substr(Copied), {}, {}, {}});
  dropDirectiveLines(Text, Result.Segments);
  return Result;
}

StringRef pps::getLastToken(StringRef Text) {
  // Only a forward scan tells `a.e-3` from `1.e-3`.
  size_t At = Text.size();
  while (At && (isWordCharacter(Text[At - 1]) ||
                StringRef(".+-").contains(Text[At - 1])))
    --At;
  StringRef Last;
  for (Text = Text.substr(At); !Text.empty();
       Text = Text.drop_front(std::max<size_t>(Last.size(), 1))) {
    bool IsNumber =
        llvm::isDigit(Text[0]) ||
        (Text.size() > 1 && Text[0] == '.' && llvm::isDigit(Text[1]));
    auto Continues = [&](size_t Index) {
      bool IsExponent = Index && llvm::toLower(Text[Index - 1]) == 'e' &&
                        !Text.starts_with_insensitive("0x");
      return isWordCharacter(Text[Index]) ||
             (IsNumber && (Text[Index] == '.' || IsExponent));
    };
    size_t Length = 0;
    while (Length != Text.size() && Continues(Length))
      ++Length;
    Last = Text.take_front(Length);
  }
  return Last;
}
