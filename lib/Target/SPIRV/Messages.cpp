// Turns glslang's log into diagnostics at the source's own lines.

#include "Unit.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::spirv;

/// Reads "FILE:LINE: 'token' : problem detail" into \p Into.
static void readLine(StringRef Line, Message &Into) {
  auto [Place, Rest] = Line.split(": '");
  auto [File, Number] = Place.rsplit(':');
  if (Rest.empty() || Number.getAsInteger(10, Into.Line)) {
    // The linker's messages start with the stage, and have no place.
    Into.Text = Line.contains("Recursion detected")
                    ? "a function calls itself; recursion is not possible"
                    : Line.trim();
    return;
  }
  auto [Token, Problem] = Rest.split("' : ");
  Problem = Problem.trim();
  Into.File = File == "0" ? "" : File;
  Into.Token = Token;
  if (Problem == "Expected")
    Into.Text = llvm::any_of(Token, llvm::isAlpha)
                    ? ("expected " + Token).str()
                    : ("expected '" + Token + "'").str();
  else if (Token.trim().empty())
    Into.Text = Problem;
  else
    Into.Text = (Problem + (Problem.starts_with("unknown ") ? " '" : ": '") +
                 Token + "'")
                    .str();
}

void spirv::readLog(Unit &U, StringRef Log) {
  for (StringRef Line : llvm::split(Log, '\n')) {
    bool IsError = Line.consume_front("ERROR: ");
    if ((!IsError && !Line.consume_front("WARNING: ")) ||
        Line.contains("Entry point not found"))
      continue;
    readLine(Line, U.Messages.emplace_back(Message{
                       IsError ? Severity::Error : Severity::Warning, ""}));
    // glslang does not recover, so the rest is an echo.
    if (IsError)
      return;
  }
}

/// The offset of \p Token in \p Text where it is not part of a longer name.
static size_t findToken(StringRef Text, StringRef Token) {
  auto IsWord = [&](size_t At) {
    return At < Text.size() && (llvm::isAlnum(Text[At]) || Text[At] == '_');
  };
  for (size_t At = 0;
       !Token.empty() &&
       (At = Text.find_insensitive(Token, At)) != StringRef::npos;
       ++At)
    if (!IsWord(At) || (!IsWord(At - 1) && !IsWord(At + Token.size())))
      return At;
  return StringRef::npos;
}

SourceRange spirv::locate(const Message &M, const Unit &U,
                          IncludedFiles &Includes) {
  StringRef Text = U.Source.getText();
  StringRef Line;
  if (auto File = Includes.Loaded.find(M.File); File != Includes.Loaded.end()) {
    Line = File->second.Text;
    for (unsigned Number = 1; Number < M.Line && Line.contains('\n'); ++Number)
      Line = Line.split('\n').second;
    Line = Line.split('\n').first;
  } else if (size_t At = findToken(Text, M.Token);
             M.Line || At != StringRef::npos) {
    Line = U.Source.getSourceLine(M.Line ? M.Line
                                         : Text.take_front(At).count('\n') + 1);
  }
  size_t At = findToken(Line, M.Token);
  return SourceRange(At == StringRef::npos ? Line.trim()
                                           : Line.substr(At, M.Token.size()));
}

void spirv::reportMessages(const Unit &U, const Program &Source,
                           IncludedFiles &Includes) {
  DiagnosticEngine &Diags = Includes.Ctx.Diags;
  for (const Message &M : U.Messages) {
    SourceRange Loc = locate(M, U, Includes);
    Loc = Loc.isValid() ? Loc : Source.Loc;
    if (M.Exceeded)
      M.Exceeded->report(Diags, Loc);
    else if (M.Level == Severity::Error)
      Diags.error(Loc, M.Text);
    else
      Diags.warning(Loc, M.Text);
    noteVariation(Source, Diags);
  }
}

void slx::noteVariation(const Program &Source, DiagnosticEngine &Diags) {
  if (StringRef Variation =
          Source.Origin ? Source.Origin->getText(attr::Variation) : "";
      !Variation.empty())
    Diags.note({}, "in the variation " + Variation);
}
