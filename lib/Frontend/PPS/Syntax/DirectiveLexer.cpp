#include "DirectiveLexer.h"

using namespace slx;
using namespace slx::pps;

static constexpr StringRef ClosingMark = ">*/";

static size_t skipWord(StringRef Text, size_t From) {
  while (From < Text.size() && (llvm::isAlnum(Text[From]) || Text[From] == '_'))
    ++From;
  return From;
}

Token DirectiveLexer::cut() {
  if (!skipSpace())
    return imply(ClosingMark,
                 Previous == ClosingMark ? Token::End : Token::Punctuator);
  char First = Rest[0];
  if (First == '"')
    return takeString();
  if (Previous == "include")
    return take(Token::String, Rest.rtrim().size());
  if (llvm::isDigit(First)) {
    size_t End = skipWord(Rest, 0);
    return take(Token::Number, Rest.substr(End).starts_with(".")
                                   ? skipWord(Rest, End + 1)
                                   : End);
  }

  size_t Sigil = First == '@' || (First == '#' && Previous == "embed");
  if (StringRef("rtsbu").contains(First) && Rest.substr(1).starts_with("@"))
    Sigil = 2;
  if (size_t End = skipWord(Rest, Sigil); End > Sigil)
    return take(Token::Word, End);
  return takeMark({"&&", "||", "==", "!=", "<=", ">=", "<<", ">>"});
}

Token DirectiveLexer::next() {
  Token Next = cut();
  Previous = Next.Text;
  return Next;
}
