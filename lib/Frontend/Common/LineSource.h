// What the lexers of lines of assembly and of directives have in common.

#ifndef SLX_LIB_FRONTEND_COMMON_LINESOURCE_H
#define SLX_LIB_FRONTEND_COMMON_LINESOURCE_H

#include "slx/Frontend/Common/Token.h"
#include "llvm/ADT/StringExtras.h"

namespace slx {

/// Cuts tokens off one line. A language says how long its words and numbers
/// are, and how a line starts and ends.
class LineSource : public TokenSource {
protected:
  /// Skips white space. Returns whether any text is left.
  bool skipSpace() {
    Rest = Rest.drop_while(llvm::isSpace);
    return !Rest.empty();
  }

  /// Cuts off the next \p Length bytes.
  Token take(Token::Kind Kind, size_t Length) {
    Token Next;
    Next.TheKind = Kind;
    Next.Text = Rest.take_front(Length);
    Next.Loc = SourceRange(Next.Text);
    Rest = Rest.drop_front(Length);
    return Next;
  }

  /// Cuts off a string without escapes, or all the rest if it is not closed.
  Token takeString() {
    size_t Close = Rest.find('"', 1);
    return Close == StringRef::npos ? take(Token::Stray, Rest.size())
                                    : take(Token::String, Close + 1);
  }

  /// Cuts off one of the punctuators \p Pairs, or else one character.
  Token takeMark(ArrayRef<StringRef> Pairs) {
    if (llvm::is_contained(Pairs, Rest.take_front(2)))
      return take(Token::Punctuator, 2);
    if (llvm::isPrint(Rest[0]))
      return take(Token::Punctuator, 1);
    auto IsContinuation = [](char C) { return (C & 0xC0) == 0x80; };
    return take(Token::Stray,
                1 + Rest.drop_front().take_while(IsContinuation).size());
  }

  /// A token that takes up no text.
  Token imply(StringRef Text, Token::Kind Kind = Token::Punctuator) {
    Token Next = take(Kind, 0);
    Next.Text = Text;
    return Next;
  }

  StringRef Rest;
};

} // namespace slx

#endif // SLX_LIB_FRONTEND_COMMON_LINESOURCE_H
