// A word may start with a dot, as directives and swizzles do.

#include "LineLexer.h"
#include "llvm/ADT/StringExtras.h"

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

/// The kind and the length of the token that Rest starts with.
std::pair<Token::Kind, size_t> LineLexer::measure() const {
  char First = Rest[0];
  if (First == '"') {
    size_t Close = Rest.find('"', 1);
    return Close == StringRef::npos ? std::pair(Token::Stray, Rest.size())
                                    : std::pair(Token::String, Close + 1);
  }
  size_t Dot = First == '.';
  if (size_t Length = Rest.drop_front(Dot).take_while(isWordPart).size())
    return llvm::isDigit(Rest[Dot])
               ? std::pair(Token::Number, measureNumber(Rest))
               : std::pair(Token::Word, Dot + Length);
  for (StringRef Pair : {"&&", "||", "==", "!=", "<=", ">="})
    if (Rest.starts_with(Pair))
      return {Token::Punctuator, 2};
  if (llvm::isPrint(First))
    return {Token::Punctuator, 1};
  return {Token::Stray,
          1 + Rest.drop_front()
                  .take_while([](char C) { return (C & 0xC0) == 0x80; })
                  .size()};
}

Token LineLexer::next() {
  Rest = Rest.drop_while(llvm::isSpace);
  Token Next;
  if (Rest.empty() || Rest[0] == ';' || Rest[0] == '#' ||
      Rest.starts_with("//")) {
    Next.TheKind = Token::Punctuator;
    Next.Text = ",";
    Next.Loc = SourceRange(Rest.take_front(0));
    return Next;
  }
  auto [Kind, Length] = measure();
  Next.TheKind = Kind;
  Next.Text = Rest.take_front(Length);
  Next.Loc = SourceRange(Next.Text);
  Rest = Rest.drop_front(Length);
  return Next;
}
