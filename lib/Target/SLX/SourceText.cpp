#include "SourceText.h"
#include "../Shader/Expression.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::decompiler;

/// Stands for a space in a string, where no line may end. No string holds it.
static constexpr char HardSpace = '\1';

static constexpr size_t Indentation = 4, Columns = 100;

size_t SourceText::getWidth() const { return Columns - Indentation * Depth; }

void SourceText::startLine(StringRef Code) {
  if (std::exchange(WantsBlank, false) && Code != "}" && !Text.empty() &&
      !Text.ends_with("{\n"))
    Text += '\n';
}

void SourceText::wrap(unsigned Level, StringRef Code) {
  // The attributes of a long parameter go above it.
  Code = Code.trim(' ');
  bool IsLong = Code.size() + Indentation * Level > Columns;
  while (IsLong && Code.starts_with("@")) {
    size_t End = Code.find('"', Code.find('"') + 1) + 1;
    if (End == Code.size())
      break;
    wrap(Level, Code.take_front(End));
    Code = Code.drop_front(End).ltrim(' ');
  }
  size_t Start = Text.size();
  shader::appendLine(Text, Level, Code);
  std::ranges::replace(MutableArrayRef(Text.data(), Text.size()).slice(Start),
                       HardSpace, ' ');
}

/// Hardens the spaces in the strings of \p Line. Returns the line without
/// those strings' contents, which has the same length.
static std::string maskStrings(std::string &Line) {
  std::string Shape = Line;
  bool InString = false;
  for (auto [C, Masked] : llvm::zip_equal(Line, Shape)) {
    InString ^= C == '"';
    if (InString)
      Masked = '"';
    if (InString && C == ' ')
      C = HardSpace;
  }
  return Shape;
}

/// Where the arguments or parameters that end \p Shape are opened, or npos.
static size_t findFinalList(StringRef Shape) {
  if ((!Shape.consume_back(");") && !Shape.consume_back(") {") &&
       !Shape.consume_back("};")) ||
      Shape.ends_with("("))
    return StringRef::npos;
  for (size_t At = Shape.size(), Open = 1; At-- > 1;) {
    Open += StringRef(")}").contains(Shape[At]);
    if (StringRef("({").contains(Shape[At]) && !--Open)
      return Shape[At - 1] == ' ' ? StringRef::npos : At;
  }
  return StringRef::npos;
}

void SourceText::line(const Twine &Code) {
  std::string Line = Code.str();
  startLine(Line);
  std::string Shape = maskStrings(Line);
  if (Line.size() <= getWidth())
    return wrap(Depth, Line);

  size_t Start = 0, FinalList = findFinalList(Shape);
  auto BreakAt = [&](size_t End, unsigned Level) {
    wrap(Level, StringRef(Line).slice(std::exchange(Start, End), End));
  };
  unsigned Open = 0;
  bool IsBroken = false;
  for (auto [At, C] : llvm::enumerate(Shape)) {
    if (StringRef("([{").contains(C) && !Open++) {
      // The brace of a constructor has no space after it.
      IsBroken = At == FinalList || (C == '{' && Shape[At + 1] == ' ');
      if (IsBroken)
        BreakAt(At + 1, Depth);
    } else if (StringRef(")]}").contains(C) && !--Open && IsBroken) {
      BreakAt(At, Depth + 1);
    } else if (C == ',' && Open == 1 && IsBroken) {
      BreakAt(At + 1, Depth + 1);
    }
  }
  BreakAt(Line.size(), Depth);
}

void SourceText::comment(StringRef Words) {
  SmallVector<StringRef> All;
  llvm::SplitString(Words, All);
  for (ArrayRef<StringRef> Rest = All; !Rest.empty();) {
    std::string Line = "//";
    do {
      Line.append(" ").append(Rest.front());
      Rest = Rest.drop_front();
    } while (!Rest.empty() && Line.size() + Rest[0].size() < getWidth());
    startLine(Line);
    // A final backslash would draw the next line into the comment.
    Text.append(Indentation * Depth, ' ')
        .append(StringRef(Line).rtrim("\\ ")) += '\n';
  }
}
