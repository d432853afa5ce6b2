#include "slx/Support/Encoding.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Format.h"
#include <numeric>

using namespace slx;

static void appendCodePoint(std::string &Text, unsigned CodePoint) {
  char Buffer[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
  char *End = Buffer;
  if (llvm::ConvertCodePointToUTF8(CodePoint, End))
    Text.append(Buffer, End);
}

std::string slx::toUTF8(StringRef Bytes) {
  // The only range in which Windows-1252 differs from Latin-1.
  static constexpr char16_t From0x80[] = {
      0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
      0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
      0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
      0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
  std::string Text;
  for (size_t Length; !Bytes.empty();
       Bytes = Bytes.drop_front(std::max<size_t>(Length, 1))) {
    // One stray byte must not garble a file that is otherwise UTF-8.
    Length = llvm::getUTF8SequenceSize(Bytes.bytes_begin(), Bytes.bytes_end());
    Text += Bytes.take_front(Length);
    if (unsigned Byte = *Bytes.bytes_begin(); !Length)
      appendCodePoint(Text, Byte < 0xA0 ? From0x80[Byte - 0x80] : Byte);
  }
  return Text;
}

static std::optional<std::string> decodeUTF16(StringRef Bytes) {
  if (Bytes.size() < 2 || Bytes.size() % 2)
    return std::nullopt;
  std::string Marked;
  // Without a mark, a zero byte in the first (ASCII) character gives the order.
  if (!llvm::hasUTF16ByteOrderMark(ArrayRef(Bytes.data(), Bytes.size()))) {
    if (!Bytes[0] == !Bytes[1])
      return std::nullopt;
    Marked = Bytes[0] ? "\xFF\xFE" : "\xFE\xFF";
  }
  Marked += Bytes;
  std::string Text;
  if (!llvm::convertUTF16ToUTF8String(ArrayRef(Marked.data(), Marked.size()),
                                      Text))
    return std::nullopt;
  return Text;
}

static std::optional<std::string> decodeUTF32(StringRef Bytes) {
  using namespace std::string_view_literals;
  std::string Text;
  if ((!Bytes.starts_with("\xFF\xFE\0\0"sv) &&
       !Bytes.starts_with("\0\0\xFE\xFF"sv)) ||
      Bytes.size() % 4 ||
      !llvm::convertUTF32ToUTF8String(ArrayRef(Bytes.data(), Bytes.size()),
                                      Text))
    return std::nullopt;
  return Text;
}

static bool isUTF8(StringRef Bytes) {
  // Unlike llvm::isASCII, this has no early exit, and so is vectorised.
  if (std::accumulate(Bytes.bytes_begin(), Bytes.bytes_end(), uint8_t{0},
                      std::bit_or<uint8_t>()) < 0x80)
    return true;
  const llvm::UTF8 *Begin = Bytes.bytes_begin();
  return llvm::isLegalUTF8String(&Begin, Bytes.bytes_end());
}

static size_t findLoneReturn(StringRef Text, size_t From) {
  size_t At = Text.find('\r', From);
  while (At != StringRef::npos && Text.substr(At + 1, 1) == "\n")
    At = Text.find('\r', At + 1);
  return At;
}

std::optional<std::string> slx::decodeSource(StringRef Bytes, bool KeepsBytes) {
  std::optional<std::string> Text = decodeUTF32(Bytes);
  if (!Text)
    Text = decodeUTF16(Bytes);
  if (!Text) {
    // The headers of binary formats have zero bytes, and no text starts so.
    if (Bytes.take_front(8).contains('\0'))
      return std::nullopt;
    bool HadMark = Bytes.consume_front("\xEF\xBB\xBF");
    if (!KeepsBytes && !isUTF8(Bytes))
      Text = toUTF8(Bytes);
    else if (HadMark || findLoneReturn(Bytes, 0) != StringRef::npos)
      Text = Bytes.str();
    else
      return std::nullopt;
  }
  for (size_t At = 0; (At = findLoneReturn(*Text, At)) != StringRef::npos;)
    (*Text)[At] = '\n';
  return Text;
}

size_t slx::countCharacters(StringRef Text) {
  if (!isUTF8(Text))
    return countCharacters(toUTF8(Text));
  return llvm::count_if(Text, [](char C) { return (C & 0xC0) != 0x80; });
}

namespace {
/// A character that people paste by mistake.
struct Lookalike {
  unsigned CodePoint;
  const char *Name;
  const char *Replacement;
};
} // namespace

static constexpr const char *Space = "an ordinary space", *Quote = "'\"'";
static constexpr Lookalike Lookalikes[] = {
    {0x00A0, "no-break space", Space},
    {0x00AB, "left angle quotation mark", Quote},
    {0x00AD, "soft hyphen", "nothing"},
    {0x00BB, "right angle quotation mark", Quote},
    {0x00D7, "multiplication sign", "'*'"},
    {0x037E, "Greek question mark", "';'"},
    {0x2002, "en space", Space},
    {0x2003, "em space", Space},
    {0x2007, "figure space", Space},
    {0x2009, "thin space", Space},
    {0x200A, "hair space", Space},
    {0x200B, "zero-width space", "nothing"},
    {0x200E, "left-to-right mark", "nothing"},
    {0x2010, "hyphen", "'-'"},
    {0x2011, "no-break hyphen", "'-'"},
    {0x2013, "en dash", "'-'"},
    {0x2014, "em dash", "'-'"},
    {0x2018, "left single quotation mark", Quote},
    {0x2019, "right single quotation mark", Quote},
    {0x201C, "left double quotation mark", Quote},
    {0x201D, "right double quotation mark", Quote},
    {0x201E, "low double quotation mark", Quote},
    {0x2026, "ellipsis", "'...'"},
    {0x2028, "line separator", "a line break"},
    {0x202F, "narrow no-break space", Space},
    {0x2033, "double prime", Quote},
    {0x2060, "word joiner", "nothing"},
    {0x2212, "minus sign", "'-'"},
    {0x3000, "ideographic space", Space},
    {0xFEFF, "byte order mark", "nothing"},
    {0xFF08, "full-width left parenthesis", "'('"},
    {0xFF09, "full-width right parenthesis", "')'"},
    {0xFF0C, "full-width comma", "','"},
    {0xFF1B, "full-width semicolon", "';'"}};

static llvm::UTF32 getFirstCodePoint(StringRef Text) {
  std::string Start =
      toUTF8(Text.take_front(UNI_MAX_UTF8_BYTES_PER_CODE_POINT));
  const llvm::UTF8 *Next = StringRef(Start).bytes_begin();
  llvm::UTF32 CodePoint = 0;
  llvm::convertUTF8Sequence(&Next, Next + Start.size(), &CodePoint,
                            llvm::lenientConversion);
  return CodePoint;
}

static const Lookalike *findLookalike(llvm::UTF32 CodePoint) {
  for (const Lookalike &Known : Lookalikes)
    if (Known.CodePoint == CodePoint)
      return &Known;
  return nullptr;
}

bool slx::startsWithLookalike(StringRef Text) {
  // A byte that continues a character would be read as Windows-1252.
  return !Text.empty() && *Text.bytes_begin() >= 0xC0 &&
         findLookalike(getFirstCodePoint(Text));
}

std::string slx::describeCharacter(StringRef Text) {
  if (llvm::isPrint(Text.front()))
    return ("'" + Text.take_front() + "'").str();
  llvm::UTF32 CodePoint = getFirstCodePoint(Text);
  std::string Description;
  llvm::raw_string_ostream OS(Description);
  OS << llvm::format("U+%04X", CodePoint);
  if (const Lookalike *Known = findLookalike(CodePoint)) {
    OS << " (" << Known->Name << "); replace it with " << Known->Replacement;
  } else if (CodePoint > 0xA0) {
    std::string Itself;
    appendCodePoint(Itself, CodePoint);
    OS << " '" << Itself << "'";
  }
  return Description;
}

std::string slx::describeUnexpected(StringRef Text) {
  return "unexpected character " + describeCharacter(Text);
}
