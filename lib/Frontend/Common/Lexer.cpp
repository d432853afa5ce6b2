// The lexer. Its scans rely on the zero byte after the text.

#include "slx/Frontend/Common/Lexer.h"
#include "slx/Support/Encoding.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

namespace {
/// The kind and the end of a token.
struct Lexeme {
  Token::Kind Kind;
  const char *End;
};
} // namespace

static bool isWordCharacter(char C) { return llvm::isAlnum(C) || C == '_'; }

/// The length of the line break at \p At, or 0.
static unsigned measureLineBreak(const char *At) {
  return At[0] == '\n' ? 1 : At[0] == '\r' && At[1] == '\n' ? 2 : 0;
}

static const char *scanNumber(const char *At) {
  bool IsHex = At[0] == '0' && llvm::toLower(At[1]) == 'x';
  for (bool SawPoint = false;; ++At) {
    bool IsExponentSign =
        (*At == '+' || *At == '-') && !IsHex && llvm::toLower(At[-1]) == 'e';
    // The second point of `1.0.xxx` starts a swizzle.
    if (*At == '.' && (!SawPoint || llvm::isDigit(At[1])))
      SawPoint = true;
    else if (!isWordCharacter(*At) && !IsExponentSign)
      return At;
  }
}

static Lexeme scanString(const char *At, const char *Limit, bool HasEscapes,
                         bool Multiline) {
  const char *LineEnd = nullptr;
  for (++At; At != Limit; ++At) {
    if (*At == '"')
      return {Token::String, At + 1};
    if (*At == '\\' && HasEscapes && At + 1 != Limit)
      At += std::max(1U, measureLineBreak(At + 1));
    else if (!LineEnd && measureLineBreak(At))
      LineEnd = At;
    if (LineEnd && !Multiline)
      break;
  }
  return {Token::Stray, LineEnd ? LineEnd : At};
}

/// The length of the punctuator at \p At, or 0.
static unsigned measurePunctuator(const char *At) {
  bool IsDoubled = At[1] == At[0];
  switch (*At) {
  case '(':
  case ')':
  case '[':
  case ']':
  case '{':
  case '}':
  case ',':
  case ';':
  case '?':
  case '~':
  case '@':
    return 1;
  case '.':
    return IsDoubled && At[2] == '.' ? 3 : 1;
  case ':':
  case '#':
    return 1 + IsDoubled;
  case '*':
  case '/':
  case '%':
  case '!':
  case '=':
    return 1 + (At[1] == '=');
  case '-':
    return 1 + (IsDoubled || At[1] == '=' || At[1] == '>');
  case '+':
  case '^':
  case '&':
  case '|':
    return 1 + (IsDoubled || At[1] == '=');
  case '<':
  case '>':
    return 1 + IsDoubled + (At[1 + IsDoubled] == '=');
  default:
    return 0;
  }
}

static Lexeme scan(const char *At, const char *Limit, bool HasEscapes,
                   bool MultilineStrings) {
  if (At == Limit)
    return {Token::End, At};
  if (llvm::isDigit(*At) || (*At == '.' && llvm::isDigit(At[1])))
    return {Token::Number, scanNumber(At)};
  if (isWordCharacter(*At)) {
    while (isWordCharacter(*At))
      ++At;
    return {Token::Word, At};
  }
  if (*At == '"')
    return scanString(At, Limit, HasEscapes, MultilineStrings);
  if (unsigned Length = measurePunctuator(At))
    return {Token::Punctuator, At + Length};
  do
    ++At;
  while ((*At & 0xC0) == 0x80);
  return {Token::Stray, At};
}

void Lexer::skipLineComment() {
  while (true) {
    StringRef Rest(Position, Limit - Position);
    StringRef Line = Rest.take_front(Rest.find('\n'));
    Position = Line.end();
    if (Position == Limit || !Language->HasEscapes ||
        !Line.rtrim('\r').ends_with("\\"))
      return;
    ++Position;
  }
}

void Lexer::skipBlockComment() {
  StringRef Rest(Position, Limit - Position);
  size_t Close = Rest.find("*/", 2);
  if (Close == StringRef::npos)
    Diags->error(SourceRange(Rest.take_front(2)),
                 "this comment has no closing '*/'");
  Position = Close == StringRef::npos ? Limit : Position + Close + 2;
}

void Lexer::skipSpacing() {
  while (Position != Limit) {
    char C = *Position;
    if (llvm::isSpace(C)) {
      AtLineStart |= C == '\n';
      ++Position;
    } else if (C == '/' && Position[1] == '/') {
      skipLineComment();
    } else if (C == '/' && Position[1] == '*') {
      skipBlockComment();
    } else if (C == '\\' && measureLineBreak(Position + 1)) {
      Position += 1 + measureLineBreak(Position + 1);
    } else {
      return;
    }
  }
}

Token Lexer::lex(bool MultilineStrings) {
  const char *Start = Position;
  skipSpacing();
  Lexeme Found = scan(Position, Limit, Language->HasEscapes, MultilineStrings);
  Token Result;
  Result.Spacing = StringRef(Start, Position - Start);
  Result.Text = StringRef(Position, Found.End - Position);
  Result.Loc = SourceRange(Result.Text);
  Result.TheKind = Found.Kind;
  Result.StartsLine = std::exchange(AtLineStart, false);
  Position = Found.End;
  return Result;
}

void Lexer::readLine(SmallVectorImpl<Token> &Line) {
  AtLineStart = false;
  while (true) {
    Token Next = lex(/*MultilineStrings=*/false);
    if (Next.is(Token::End))
      return;
    if (Next.StartsLine) {
      Position = Next.Spacing.begin();
      return;
    }
    Line.push_back(Next);
  }
}

Token Lexer::skipToDirective() {
  while (true) {
    Token Next = lex(/*MultilineStrings=*/false);
    if (Next.is(Token::End) || (Next.StartsLine && Next.is("#")))
      return Next;
  }
}

std::optional<Token::Kind> Lexer::classify(StringRef Text,
                                           const Dialect &Language) {
  Lexeme Found = scan(Text.begin(), Text.end(), Language.HasEscapes, false);
  if (Found.End != Text.end() || Found.Kind == Token::Stray)
    return std::nullopt;
  return Found.Kind;
}

std::string slx::spell(ArrayRef<Token> Tokens) {
  std::string Text;
  for (const Token &Next : Tokens) {
    if (!Text.empty() && !Next.Spacing.empty())
      Text += ' ';
    Text += Next.Text;
  }
  return Text;
}

std::string slx::describeStray(StringRef Text) {
  if (Text.starts_with("\"")) {
    size_t Curly = std::min(Text.find("\u201C"), Text.find("\u201D"));
    return "this string has no closing '\"'" +
           (Curly == StringRef::npos
                ? ""
                : ", only " + describeCharacter(Text.substr(Curly)));
  }
  return describeUnexpected(Text);
}
