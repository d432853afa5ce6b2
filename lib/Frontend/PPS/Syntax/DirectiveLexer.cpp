#include "DirectiveLexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::pps;

static constexpr StringRef ClosingMark = ">*/";

static size_t skipWord(StringRef Text, size_t From) {
  while (From < Text.size() && (llvm::isAlnum(Text[From]) || Text[From] == '_'))
    ++From;
  return From;
}

/// The kind and the length of the token that Rest starts with.
std::pair<Token::Kind, size_t> DirectiveLexer::measure() const {
  char First = Rest[0];
  if (First == '"') {
    size_t Close = Rest.find('"', 1);
    return Close == StringRef::npos ? std::pair(Token::Stray, Rest.size())
                                    : std::pair(Token::String, Close + 1);
  }
  if (Previous == "include")
    return {Token::String, Rest.rtrim().size()};
  if (llvm::isDigit(First)) {
    size_t End = skipWord(Rest, 0);
    return {Token::Number,
            Rest.substr(End).starts_with(".") ? skipWord(Rest, End + 1) : End};
  }

  size_t Sigil = First == '@' || (First == '#' && Previous == "embed");
  if (StringRef("rtsbu").contains(First) && Rest.substr(1).starts_with("@"))
    Sigil = 2;
  if (size_t End = skipWord(Rest, Sigil); End > Sigil)
    return {Token::Word, End};
  for (StringRef Pair : {"&&", "||", "==", "!=", "<=", ">=", "<<", ">>"})
    if (Rest.starts_with(Pair))
      return {Token::Punctuator, 2};
  if (llvm::isPrint(First))
    return {Token::Punctuator, 1};
  return {Token::Stray,
          1 + Rest.drop_front()
                  .take_while([](char C) { return (C & 0xC0) == 0x80; })
                  .size()};
}

Token DirectiveLexer::next() {
  Rest = Rest.drop_while(llvm::isSpace);
  Token Next;
  if (Rest.empty()) {
    Next.Loc = SourceRange(Rest);
    Next.TheKind = Previous == ClosingMark ? Token::End : Token::Punctuator;
    Next.Text = Previous = ClosingMark;
    return Next;
  }
  auto [Kind, Length] = measure();
  Next.TheKind = Kind;
  Next.Text = Previous = Rest.take_front(Length);
  Next.Loc = SourceRange(Next.Text);
  Rest = Rest.drop_front(Length);
  return Next;
}
