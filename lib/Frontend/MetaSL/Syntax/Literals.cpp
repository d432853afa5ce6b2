// Reads numbers in three bases, the suffixes of floats, and escapes.

#include "Literals.h"
#include "NumberSyntax.h"
#include "slx/Support/Numbers.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// The character after a backslash, and what the pair stands for.
static constexpr llvm::StringLiteral EscapeCodes = "abfnrtv\\'\"";
static constexpr llvm::StringLiteral EscapeValues = "\a\b\f\n\r\t\v\\'\"";

/// Octal and hexadecimal numbers are patterns of bits, and may set the sign.
static Constant *readInteger(Context &Ctx, const ParserToken &Number,
                             StringRef Digits, unsigned Base) {
  uint32_t Bits = 0;
  if (!Digits.getAsInteger(Base, Bits) && (Base != 10 || Bits <= INT32_MAX))
    return Ctx.getInt(static_cast<int32_t>(Bits));
  if (Base == 8 && Digits.find_first_of("89") != StringRef::npos)
    Ctx.Diags.error(Number.Loc, "'" + Number.Text +
                                    "' is not a valid number; a leading zero "
                                    "makes it octal");
  else
    Ctx.Diags.error(Number.Loc,
                    "'" + Number.Text + "' is too large for an int");
  return nullptr;
}

Constant *metasl::readNumber(Context &Ctx, const ParserToken &Number) {
  StringRef Text = Number.Text;
  if (llvm::all_of(Text, llvm::isDigit))
    return readInteger(Ctx, Number, Text, Text.front() == '0' ? 8 : 10);
  if (StringRef Digits = Text; Digits.consume_front_insensitive("0x") &&
                               !Digits.empty() &&
                               llvm::all_of(Digits, llvm::isHexDigit))
    return readInteger(Ctx, Number, Digits, 16);

  StringRef Bare = Text.drop_back(StringRef("hfdHFD").contains(Text.back()));
  const char *Fault = "is not a valid number";
  if (llvm::all_of(Bare, llvm::isDigit)) {
    Fault = "is not a valid number; a suffix needs a point before it";
  } else if (isDecimal(Bare)) {
    if (std::optional<float> Real = parseFloat(Bare))
      return Ctx.getFloat(*Real);
    Fault = "is out of the range of a float";
  }
  Ctx.Diags.error(Number.Loc, "'" + Text + "' " + Fault);
  return nullptr;
}

static void appendString(Context &Ctx, const ParserToken &String,
                         SmallVectorImpl<char> &Text) {
  StringRef Rest = String.Text.drop_front().drop_back();
  bool HasWarned = false;
  while (true) {
    StringRef Plain = Rest.take_front(Rest.find('\\'));
    Text.append(Plain.begin(), Plain.end());
    Rest = Rest.substr(Plain.size() + 1);
    if (Rest.consume_front("\n") || Rest.consume_front("\r\n"))
      continue;
    if (Rest.empty())
      return;
    if (size_t Code = EscapeCodes.find(Rest.front()); Code != StringRef::npos) {
      Text.push_back(EscapeValues[Code]);
      Rest = Rest.drop_front();
      continue;
    }
    // Most often this is a Windows path, which works if the backslash stays.
    Text.push_back('\\');
    if (!std::exchange(HasWarned, true))
      Ctx.Diags.warning(String.Loc, "a backslash in this string starts no "
                                    "escape and is kept; write '\\\\' or '/'");
  }
}

Constant *metasl::readStrings(Context &Ctx, ArrayRef<antlr4::Token *> Strings) {
  llvm::SmallString<128> Text;
  for (const antlr4::Token *String : Strings)
    appendString(Ctx, ParserToken::of(String), Text);
  return Ctx.getText(Text);
}
