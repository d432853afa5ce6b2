// Marks keywords by their place, and finds the end of HLSL with a plain scan.

#include "Scanner.h"
#include "Syntax.h"
#include "slx/Frontend/Common/Lexer.h"

using namespace slx;
using namespace slx::bsl;

/// The end of the `//` comment or the string at \p At: the position of \p Close
/// or of the end of the line, unless a backslash comes before.
static size_t skipLineItem(StringRef Text, size_t At, char Close) {
  for (++At; At < Text.size() && Text[At] != Close && Text[At] != '\n'; ++At) {
    if (Text[At] != '\\')
      continue;
    if (Text.substr(At + 1).starts_with("\r\n"))
      At += 2;
    else if (Close == '"' || Text.substr(At + 1).starts_with("\n"))
      ++At;
  }
  return At;
}

/// The position of the first `}` without a partner, outside comments and
/// strings; npos if there is none.
static size_t findClosingBrace(StringRef Text) {
  size_t Depth = 0;
  for (size_t At = 0; At < Text.size(); ++At) {
    char C = Text[At];
    if (C == '{')
      ++Depth;
    else if (C == '}' && !Depth--)
      return At;
    else if (C == '"')
      At = skipLineItem(Text, At, '"');
    else if (C == '/' && Text.substr(At).starts_with("//"))
      At = skipLineItem(Text, At, '\n');
    else if (C == '/' && Text.substr(At).starts_with("/*"))
      At = std::min(Text.find("*/", At + 2), Text.size()) + 1;
  }
  return StringRef::npos;
}

/// If \p Ahead is just after the first word of an HLSL function, the brace that
/// opens its body.
static std::optional<Token> findFunctionBody(Lexer Ahead) {
  constexpr unsigned MaxWords = 4, MaxHeaderTokens = 1024;
  Token Next = Ahead.next();
  unsigned Words = 0;
  for (; Next.is(Token::Word) && Words != MaxWords; Next = Ahead.next())
    ++Words;
  if (!Words || !Next.is("("))
    return std::nullopt;
  for (unsigned I = 0; I != MaxHeaderTokens && !Next.is(";"); ++I)
    if (Next = Ahead.next(); Next.is("{"))
      return Next;
  return std::nullopt;
}

/// Makes \p Word stand for the text after \p Brace, or for the whole function.
void Scanner::cut(Preprocessor &PP, Lexer &Source, Token &Word,
                  const Token &Brace, bool IsFunction) {
  Source.skipTo(Brace.Text.end());
  StringRef Rest = Source.getRest();
  size_t Close = findClosingBrace(Rest);
  if (Close == StringRef::npos)
    Ctx.Diags.error(Brace.Loc, "this block of code has no closing '}'");
  Source.skipTo(Close == StringRef::npos ? Rest.end()
                                         : Rest.begin() + Close + 1);
  StringRef Text = Rest.take_front(Close);
  if (IsFunction)
    Text = StringRef(Word.Text.begin(),
                     Source.getRest().begin() - Word.Text.begin());
  Word.TheKind = Token::Annotation;
  Word.Payload = Bodies.size();
  Bodies.push_back({Text, PP.getFileName(), PP.getDefinitions(Word.Loc)});
  IsAtStatement = true;
}

/// Takes the first word of a member of a shader, a mixin or a pass.
void Scanner::takeMember(Preprocessor &PP, Lexer &Source, Token &Word) {
  if (Word.is("mixin") || Word.is("pass") || Word.is("variations")) {
    Word.Payload = Keyword;
    Pending = Word.is("mixin")  ? MixinMembers
              : Word.is("pass") ? Members
                                : Variations;
    return;
  }
  Word.Payload = SettingKey;
  if (Word.is("code")) {
    Lexer Ahead = Source;
    Token Next = Ahead.next();
    if (Next.is("="))
      Next = Ahead.next();
    if (Next.is("{"))
      cut(PP, Source, Word, Next, /*IsFunction=*/false);
  } else if (Scopes.back() == MixinMembers) {
    if (std::optional<Token> Brace = findFunctionBody(Source)) {
      Ctx.Diags.warning(Word.Loc, "this function belongs in a 'code' block");
      cut(PP, Source, Word, *Brace, /*IsFunction=*/true);
    }
  }
}

void Scanner::takeText(Preprocessor &PP, Lexer &Source, Token &Next) {
  if (Next.is(Token::End)) {
    // Another file may follow.
    IsAtStatement = true;
    return;
  }
  bool IsFirst = std::exchange(IsAtStatement,
                               Next.is("{") || Next.is("}") || Next.is(";"));
  if (Next.is("{"))
    Scopes.push_back(Pending);
  else if (Next.is("}") && !Scopes.empty())
    Scopes.pop_back();
  if (IsAtStatement)
    Pending = Settings;
  if (!Next.is(Token::Word))
    return;

  if (Scopes.empty()) {
    Next.Payload = IsFirst ? Keyword : PlainWord;
    if (IsFirst && !Next.is("options"))
      Pending = Next.is("mixin") ? MixinMembers : Members;
  } else if (Scopes.back() == Settings) {
    Token After = Lexer(Source).next();
    if (After.is("=") || After.is("{") || (IsFirst && After.is(Token::Word)))
      Next.Payload = SettingKey;
  } else if (Scopes.back() != Variations &&
             (IsFirst || (Next.StartsLine && Next.is("code")))) {
    takeMember(PP, Source, Next);
  }
}
