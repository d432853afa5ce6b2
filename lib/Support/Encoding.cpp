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

static std::string decodeWindows1252(StringRef Bytes) {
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
  std::optional<std::string> Text = decodeUTF16(Bytes);
  if (!Text) {
    // The headers of binary formats have zero bytes, and no text starts so.
    if (Bytes.take_front(8).contains('\0'))
      return std::nullopt;
    bool HadMark = Bytes.consume_front("\xEF\xBB\xBF");
    if (!KeepsBytes && !isUTF8(Bytes))
      Text = decodeWindows1252(Bytes);
    else if (HadMark || findLoneReturn(Bytes, 0) != StringRef::npos)
      Text = Bytes.str();
    else
      return std::nullopt;
  }
  for (size_t At = 0; (At = findLoneReturn(*Text, At)) != StringRef::npos;)
    (*Text)[At] = '\n';
  return Text;
}

std::string slx::describeCharacter(StringRef Text) {
  struct Lookalike {
    unsigned CodePoint;
    const char *Name;
    const char *Replacement;
  };
  static constexpr Lookalike Lookalikes[] = {
      {0x00A0, "no-break space", "an ordinary space"},
      {0x00D7, "multiplication sign", "'*'"},
      {0x2009, "thin space", "an ordinary space"},
      {0x200B, "zero-width space", "nothing"},
      {0x2013, "en dash", "'-'"},
      {0x2014, "em dash", "'-'"},
      {0x2018, "left single quotation mark", "'\"'"},
      {0x2019, "right single quotation mark", "'\"'"},
      {0x201C, "left double quotation mark", "'\"'"},
      {0x201D, "right double quotation mark", "'\"'"},
      {0x202F, "narrow no-break space", "an ordinary space"},
      {0x2212, "minus sign", "'-'"},
      {0x3000, "ideographic space", "an ordinary space"},
      {0xFEFF, "byte order mark", "nothing"}};

  if (llvm::isPrint(Text.front()))
    return ("'" + Text.take_front() + "'").str();
  const llvm::UTF8 *Next = Text.bytes_begin();
  llvm::UTF32 CodePoint = *Next;
  llvm::convertUTF8Sequence(&Next, Text.bytes_end(), &CodePoint,
                            llvm::lenientConversion);
  std::string Description;
  llvm::raw_string_ostream OS(Description);
  OS << llvm::format("U+%04X", CodePoint);
  for (const Lookalike &Known : Lookalikes)
    if (Known.CodePoint == CodePoint) {
      OS << " (" << Known.Name << "); replace it with " << Known.Replacement;
      return Description;
    }
  if (CodePoint > 0xA0)
    OS << " '" << Text.take_front(Next - Text.bytes_begin()) << "'";
  return Description;
}
