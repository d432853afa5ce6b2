// Escapes text and keeps track of the open elements.

#include "XmlWriter.h"
#include "slx/NodeLibrary/Spelling.h"
#include "slx/Support/Encoding.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace slx;

/// Takes a character of several bytes from \p Text. Gives 0 for bad UTF-8.
static llvm::UTF32 takeCodePoint(StringRef &Text) {
  const llvm::UTF8 *Next = Text.bytes_begin();
  llvm::UTF32 CodePoint = 0;
  if (llvm::convertUTF8Sequence(&Next, Text.bytes_end(), &CodePoint,
                                llvm::strictConversion) != llvm::conversionOK)
    return 0;
  Text = Text.drop_front(Next - Text.bytes_begin());
  return CodePoint;
}

/// Whether \p Name may name an element or an attribute. Beyond ASCII, this
/// accepts the main ranges of letters.
static bool isXmlName(StringRef Name) {
  if (Name.empty() || llvm::isDigit(Name[0]) || Name[0] == '-' ||
      Name[0] == '.')
    return false;
  auto IsPlain = [](char C) {
    return llvm::isAlnum(C) || C == '_' || C == ':' || C == '-' || C == '.';
  };
  while (!(Name = Name.drop_while(IsPlain)).empty()) {
    llvm::UTF32 C = takeCodePoint(Name);
    if (!(C >= 0xC0 && C < 0x300 && C != 0xD7 && C != 0xF7) &&
        !(C > 0x37E && C < 0x2000) && !(C > 0x3000 && C < 0xD800))
      return false;
  }
  return true;
}

/// The reference that stands for \p C in an attribute, or null. A parser would
/// turn a literal tab or line break into a space.
static const char *getEscape(char C) {
  switch (C) {
  case '&':
    return "&amp;";
  case '<':
    return "&lt;";
  case '>':
    return "&gt;";
  case '"':
    return "&quot;";
  case '\t':
    return "&#9;";
  case '\n':
    return "&#10;";
  case '\r':
    return "&#13;";
  default:
    return nullptr;
  }
}

XmlWriter::XmlWriter(raw_ostream &OS, DiagnosticEngine &Diags)
    : OS(OS), Diags(Diags) {
  OS << "<?xml version=\"1.0\"?>\n";
}

void XmlWriter::checkCharacters(StringRef Text) {
  auto IsPlain = [](unsigned char C) {
    return (C >= ' ' && C < 0x80) || C == '\t' || C == '\n' || C == '\r';
  };
  while (!(Text = Text.drop_while(IsPlain)).empty()) {
    StringRef Start = Text;
    llvm::UTF32 C = takeCodePoint(Text);
    if (C >= 0x80 && C != 0xFFFE && C != 0xFFFF)
      continue;
    if (Text.size() == Start.size())
      return Diags.error(Loc, "a MaterialX document cannot hold text that is "
                              "not valid UTF-8");
    return Diags.error(Loc, "a MaterialX document cannot hold the character " +
                                describeCharacter(Start));
  }
}

void XmlWriter::startChild() {
  if (std::exchange(InStartTag, false))
    OS << ">\n";
  OS.indent(2 * OpenTags.size());
}

void XmlWriter::open(StringRef Tag) {
  if (!isXmlName(Tag))
    Diags.error(Loc, "'" + Tag + "' is not a valid name for a MaterialX node");
  startChild();
  OS << '<' << Tag;
  OpenTags.push_back(Tag);
  Keys.clear();
  InStartTag = true;
}

void XmlWriter::close() {
  StringRef Tag = OpenTags.pop_back_val();
  if (std::exchange(InStartTag, false))
    OS << " />\n";
  else
    OS.indent(2 * OpenTags.size()) << "</" << Tag << ">\n";
}

bool XmlWriter::startAttribute(StringRef Key) {
  assert(InStartTag && "attributes come before children");
  if (llvm::is_contained(Keys, Key))
    return false;
  Keys.push_back(Key);
  OS << ' ' << Key << "=\"";
  return true;
}

void XmlWriter::attribute(StringRef Key, StringRef Text) {
  if (!startAttribute(Key))
    return;
  checkCharacters(Text);
  for (char C : Text) {
    if (const char *Escape = getEscape(C))
      OS << Escape;
    else
      OS << C;
  }
  OS << '"';
}

void XmlWriter::attribute(StringRef Key, const Constant &Item) {
  if (Item.getForm() != Constant::Numbers)
    return attribute(Key, Item.getText());
  if (!startAttribute(Key))
    return;
  printMaterialXValue(OS, Item);
  OS << '"';
}

void XmlWriter::attributes(const Constant *Dictionary) {
  if (!Dictionary)
    return;
  for (const Entry &E : Dictionary->getEntries()) {
    if (!isXmlName(E.Key))
      Diags.error(Loc, "'" + E.Key + "' is not a valid name for an attribute");
    attribute(E.Key, *E.Item);
  }
}

void XmlWriter::verbatim(StringRef Text) {
  if (Text.empty())
    return;
  checkCharacters(Text);
  startChild();
  OS << Text << '\n';
}
