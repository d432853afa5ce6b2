// A word may start with a dot, as directives and swizzles do.

#include "LineLexer.h"

using namespace slx;
using namespace slx::nihcode;

static bool isWordPart(char C) { return llvm::isAlnum(C) || C == '_'; }

static size_t measureNumber(StringRef Text) {
  size_t End = 1;
  while (End < Text.size() && (isWordPart(Text[End]) || Text[End] == '.' ||
                               ((Text[End] == '+' || Text[End] == '-') &&
                                llvm::toLower(Text[End - 1]) == 'e')))
    ++End;
  return End;
}

Token LineLexer::next() {
  if (!skipSpace() || Rest[0] == ';' || Rest[0] == '#' ||
      Rest.starts_with("//"))
    return imply(",");
  if (Rest[0] == '"')
    return takeString();
  size_t Dot = Rest[0] == '.';
  if (size_t Length = Rest.drop_front(Dot).take_while(isWordPart).size())
    return llvm::isDigit(Rest[Dot]) ? take(Token::Number, measureNumber(Rest))
                                    : take(Token::Word, Dot + Length);
  return takeMark({"&&", "||", "==", "!=", "<=", ">="});
}
