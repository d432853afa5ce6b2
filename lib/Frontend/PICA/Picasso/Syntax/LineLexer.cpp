// Words take in their dots, so `.proc`, `a0.x` and `r0.xyz` are one token each.

#include "LineLexer.h"
#include "llvm/ADT/StringExtras.h"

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

/// The kind and the length of the token that \p Text starts with.
static std::pair<Token::Kind, size_t> measure(StringRef Text) {
  if (Text.empty())
    return {Token::End, 0};
  char First = Text[0], Second = Text.size() > 1 ? Text[1] : '\0';
  if (llvm::isDigit(First == '.' ? Second : First))
    return {Token::Number, measureNumber(Text)};
  if (isInWord(First))
    return {Token::Word, skipWord(Text, 0)};
  if (llvm::isPrint(First))
    return {Token::Punctuator,
            Second == First && StringRef("&|/").contains(First) ? 2 : 1};
  auto IsContinuation = [](char C) { return (C & 0xC0) == 0x80; };
  return {Token::Stray,
          1 + Text.drop_front().take_while(IsContinuation).size()};
}

Token LineLexer::next() {
  while (!Rest.empty() && llvm::isSpace(Rest[0]))
    Rest = Rest.drop_front();
  Token Next;
  if (std::exchange(IsAtStart, false)) {
    Next.TheKind = Token::Punctuator;
    Next.Text = ",";
    Next.Loc = SourceRange(Rest.take_front(0));
    return Next;
  }
  auto [Kind, Length] = measure(Rest);
  Next.TheKind = Kind;
  Next.Text = Rest.take_front(Length);
  Next.Loc = SourceRange(Next.Text);
  Rest = Rest.drop_front(Length);
  return Next;
}
