// Tells nihcode from picasso's syntax by the first few words of each line.
// Every file in picasso's syntax passes through here, so nothing is parsed.

#include "Vocabulary.h"
#include "slx/Frontend/PICA/Nihcode.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

namespace {
/// The dialects that could have a statement.
enum class Sign : uint8_t { Both, Nihcode, Picasso };
} // namespace

static constexpr StringRef NihcodeKeywords[] = {
    ".const", ".include", "else", "endif", "endloop", "exp", "flush",
    "if",     "jmp",      "lit",  "log",   "loop",    "ret", "setemitraw"};

static bool isBlank(char C) { return C == ' ' || C == '\t'; }

/// Removes a word and the blanks after it from \p Line. It is empty if a
/// comment or another mark comes first.
static StringRef takeWord(StringRef &Line) {
  size_t End = 0;
  while (End != Line.size() && (llvm::isAlnum(Line[End]) || Line[End] == '.' ||
                                Line[End] == '_' || Line[End] == '$'))
    ++End;
  StringRef Word = Line.take_front(End);
  while (End != Line.size() && isBlank(Line[End]))
    ++End;
  Line = Line.drop_front(End);
  return Word;
}

/// Both have `.out`, but only nihcode has the register before the semantic.
static Sign classifyOutput(StringRef Rest) {
  auto IsOutput = [](StringRef Word) {
    return Word.size() > 1 && Word[0] == 'o' && llvm::isDigit(Word[1]);
  };
  if (takeWord(Rest).empty())
    return Rest.starts_with("-") ? Sign::Picasso : Sign::Both;
  if (IsOutput(takeWord(Rest)))
    return Sign::Nihcode;
  StringRef Last = takeWord(Rest);
  return Last.empty() || IsOutput(Last) ? Sign::Picasso : Sign::Both;
}

static Sign classify(StringRef Keyword, StringRef Rest) {
  if (Keyword == ".out")
    return classifyOutput(Rest);
  if (Keyword == ".alias" || Keyword == "call") {
    takeWord(Rest);
    if (Keyword == ".alias")
      takeWord(Rest);
    StringRef Link = takeWord(Rest);
    return Link == "as" || Link == "until" ? Sign::Nihcode : Sign::Both;
  }
  char First = llvm::toLower(Keyword[0]);
  for (StringRef Known : NihcodeKeywords)
    if (Known[0] == First && Known.equals_insensitive(Keyword))
      return Sign::Nihcode;
  return nihcode::isPicassoKeyword(Keyword) ? Sign::Picasso : Sign::Both;
}

std::optional<bool> slx::isNihcode(Context &Ctx, SourceFile File) {
  // The first keyword that only nihcode has, and that only picasso has.
  StringRef Nihcode, Picasso;
  bool HasCode = false;
  char LineEnd = File.Text.contains('\n') ? '\n' : '\r';
  for (StringRef Rest = File.Text; !Rest.empty();) {
    StringRef Line = Rest.take_front(Rest.find(LineEnd));
    Rest = Rest.substr(Line.size() + 1);
    while (!Line.empty() && isBlank(Line[0]))
      Line = Line.drop_front();
    StringRef Keyword = takeWord(Line);
    HasCode |= Keyword.empty() ? Line.starts_with("//") : Keyword[0] != '.';
    while (Line.consume_front(":")) {
      Line = Line.drop_while(isBlank);
      Keyword = takeWord(Line);
    }
    if (Keyword == ".version")
      return true;
    Sign Found = Keyword.empty() ? Sign::Both : classify(Keyword, Line);
    StringRef &Witness = Found == Sign::Nihcode ? Nihcode : Picasso;
    if (Found != Sign::Both && Witness.empty())
      Witness = Keyword;
  }
  // Code in picasso's syntax has at least a `.proc` or an `.entry`.
  if (Nihcode.empty() || Picasso.empty())
    return Picasso.empty() && (HasCode || !Nihcode.empty());

  bool StartsAsNihcode = Nihcode.data() < Picasso.data();
  auto Describe = [](bool IsNihcode) {
    return IsNihcode ? "nihcode" : "picasso's syntax";
  };
  Ctx.Diags.error(SourceRange(StartsAsNihcode ? Picasso : Nihcode),
                  Twine("this file mixes two dialects: this line is ") +
                      Describe(!StartsAsNihcode));
  Ctx.Diags.note(SourceRange(StartsAsNihcode ? Nihcode : Picasso),
                 Twine("but this line is ") + Describe(StartsAsNihcode));
  return std::nullopt;
}
