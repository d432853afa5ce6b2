// Words take in their dots, so `.proc`, `a0.x` and `r0.xyz` are one token each.

#include "LineLexer.h"

using namespace slx;
using namespace slx::picasso;

static bool isInWord(char C) {
  return llvm::isAlnum(C) || C == '_' || C == '$' || C == '.';
}

static size_t skipWord(StringRef Text, size_t From) {
  while (From < Text.size() && isInWord(Text[From]))
    ++From;
  return From;
}

static size_t measureNumber(StringRef Text) {
  size_t End = skipWord(Text, 0);
  char Exponent = Text.starts_with_insensitive("0x") ? 'p' : 'e';
  bool HasSign = End != Text.size() && (Text[End] == '+' || Text[End] == '-');
  return HasSign && llvm::toLower(Text[End - 1]) == Exponent
             ? skipWord(Text, End + 1)
             : End;
}

Token LineLexer::next() {
  bool HasText = skipSpace();
  if (std::exchange(IsAtStart, false))
    return imply(",");
  if (!HasText)
    return take(Token::End, 0);
  if (llvm::isDigit(Rest[Rest[0] == '.' && Rest.size() > 1]))
    return take(Token::Number, measureNumber(Rest));
  if (isInWord(Rest[0]))
    return take(Token::Word, skipWord(Rest, 0));
  return takeMark({"&&", "||", "//"});
}
