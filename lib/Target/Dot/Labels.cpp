// Writes a box as one of Graphviz's HTML tables, with a row for each port.

#include "Picture.h"
#include "slx/NodeLibrary/Spelling.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Format.h"
#include <cmath>

using namespace slx;
using namespace slx::dot;

static void printCharacter(raw_ostream &OS, StringRef Bytes) {
  auto First = static_cast<unsigned char>(Bytes[0]);
  if (First < ' ') // Unicode has a picture for each control character.
    OS << "&#" << 0x2400 + First << ';';
  else if (First == '\\') // In one span with a letter, it is an escape like \N.
    OS << "<FONT>\\</FONT>";
  else if (First == '&')
    OS << "&amp;";
  else if (First == '<' || First == '>' || First == '"' || First == ']')
    OS << "&#" << +First << ';';
  else
    OS << Bytes;
}

/// Prints \p Text, which is valid UTF-8, without the middle if it is long.
static void printText(raw_ostream &OS, StringRef Text) {
  constexpr size_t Kept = 40;
  SmallVector<StringRef, 2 * Kept> Characters;
  for (; !Text.empty(); Text = Text.substr(Characters.back().size()))
    Characters.push_back(Text.take_front(llvm::getNumBytesForUTF8(Text[0])));
  if (Characters.size() > 2 * Kept + 1) {
    Characters.erase(Characters.begin() + Kept + 1, Characters.end() - Kept);
    Characters[Kept] = "\xE2\x80\xA6";
  }
  // Markup around no text is a syntax error.
  if (Characters.empty())
    OS << ' ';
  for (StringRef Character : Characters)
    printCharacter(OS, Character);
}

/// Whether the colour of \p Port is given as a display shows it.
static bool isEncoded(pugi::xml_node Port) {
  while (Port && !Port.attribute("colorspace"))
    Port = Port.parent();
  StringRef Space = get(Port, "colorspace");
  return Space.starts_with("srgb") || Space.starts_with("g22") ||
         Space.starts_with("gamma");
}

static void printSwatch(raw_ostream &OS, Context &Ctx, pugi::xml_node Port) {
  const Type *Ty = getMaterialXType(Ctx, get(Port, "type"));
  const Constant *Color = Ty->isColor()
                              ? parseMaterialXValue(Ctx, Ty, get(Port, "value"))
                              : nullptr;
  if (!Color || Color->isNull()) {
    OS << "<TD></TD>";
    return;
  }
  OS << R"(<TD WIDTH="18" BORDER="1" BGCOLOR="#)";
  for (unsigned Lane = 0; Lane != 3; ++Lane) {
    double Level = std::fmin(std::fmax(Color->getLane(Lane), 0), 1);
    if (!isEncoded(Port))
      Level = Level <= 0.0031308 ? 12.92 * Level
                                 : 1.055 * std::pow(Level, 1 / 2.4) - 0.055;
    OS << llvm::format_hex_no_prefix(std::lround(255 * Level), 2);
  }
  OS << "\"></TD>";
}

/// The attribute that says what a port without a wire holds, if any does.
static pugi::xml_attribute findValue(pugi::xml_node Port) {
  for (const char *Key : {"value", "defaultgeomprop", "nodename", "nodegraph"})
    if (pugi::xml_attribute Found = Port.attribute(Key))
      return Found;
  return {};
}

/// Prints the last two cells of the row of \p Port.
static void printValue(raw_ostream &OS, Context &Ctx, pugi::xml_node Port) {
  pugi::xml_attribute Value = findValue(Port);
  bool IsText = getMaterialXType(Ctx, get(Port, "type"))->isText();
  OS << R"(<TD ALIGN="RIGHT">)";
  printText(OS, Value && IsText ? '"' + std::string(Value.value()) + '"'
                                : Value.value());
  OS << "</TD>";
  printSwatch(OS, Ctx, Port);
}

static StringRef getHeadColor(const Box &B) {
  StringRef Ty = get(B.Source, "type");
  if (B.isPort())
    return B.Category == "input" ? "#d9ead3" : "#fce5cd";
  bool Shades =
      Ty == "material" || Ty.ends_with("shader") || Ty.ends_with("DF");
  return Shades ? "#e0d5ee" : "#d6e4f3";
}

static void printHead(raw_ostream &OS, const Box &B) {
  OS << R"(<TR><TD PORT="head" COLSPAN="3" BGCOLOR=")" << getHeadColor(B)
     << "\"><B>";
  printText(OS, B.Name);
  OS << "</B><BR/>";
  printText(OS, B.Category);
  if (StringRef Ty = get(B.Source, "type"); !Ty.empty())
    printText(OS << " : ", Ty);
  OS << "</TD></TR>";
}

void dot::printLabel(raw_ostream &OS, Context &Ctx, const Box &B) {
  constexpr StringRef NextRow = "\n      <TR><TD ";
  OS << R"(<<TABLE CELLBORDER="0" CELLSPACING="0" CELLPADDING="3" )"
     << R"(COLOR="#777777" BGCOLOR="white">)" << "\n      ";
  printHead(OS, B);
  if (B.isPort() &&
      (B.Source.attribute("value") || B.Source.attribute("defaultgeomprop"))) {
    printValue(OS << NextRow << R"(ALIGN="LEFT">value</TD>)", Ctx, B.Source);
    OS << "</TR>";
  }
  for (auto [Row, Input] : llvm::enumerate(B.Inputs)) {
    auto [Port, IsConnected] = Input;
    OS << NextRow << "PORT=\"i" << Row << R"(" ALIGN="LEFT")"
       << (IsConnected ? R"( COLSPAN="3">)" : ">");
    printText(OS, get(Port, "name"));
    printText(OS << R"(<FONT COLOR="#777777"> : )", get(Port, "type"));
    OS << "</FONT></TD>";
    if (!IsConnected)
      printValue(OS, Ctx, Port);
    OS << "</TR>";
  }
  for (auto [Name, Number] : B.Outputs) {
    OS << NextRow << "PORT=\"o" << Number << R"(" COLSPAN="3" ALIGN="RIGHT">)";
    printText(OS, Name);
    OS << "</TD></TR>";
  }
  OS << "</TABLE>>";
}

void dot::printLabel(raw_ostream &OS, const Cluster &C) {
  printText(OS << "<<B>", C.Name);
  OS << "</B>";
  if (!C.Defined.empty())
    printText(OS << " defines ", C.Defined);
  OS << '>';
}
