// Cuts a file into lines, drops comments, and follows `#` line markers.

#include "Syntax.h"

using namespace slx;
using namespace slx::picasso;

/// The blank lines that the markers of a file may stand for, in all. Past this,
/// lines are located in the file itself.
static constexpr size_t MaxBlankLines = 1 << 24;
/// After this many errors, repeats included, the rest is not read.
static constexpr unsigned MaxErrors = 200;

static StringRef takeLine(StringRef &Text) {
  StringRef Line;
  std::tie(Line, Text) = Text.split('\n');
  return Line.split(';').first.trim();
}

/// Takes the lines before the next one that starts with `#`.
static StringRef takeStretch(StringRef &Text) {
  size_t Length = Text.size();
  for (StringRef Rest = Text; !Rest.empty();) {
    size_t Offset = Text.size() - Rest.size();
    if (takeLine(Rest).starts_with("#")) {
      Length = Offset;
      break;
    }
  }
  StringRef Stretch = Text.take_front(Length);
  Text = Text.drop_front(Length);
  return Stretch;
}

/// Reads `# 12 "name"` or `#line 12 "name"`, where the name is optional.
static bool readMarker(StringRef Marker, size_t &Line, StringRef &Name) {
  Marker = Marker.drop_front().ltrim();
  Marker.consume_front("line");
  Marker = Marker.ltrim();
  if (Marker.consumeInteger(10, Line))
    return false;
  Marker = Marker.ltrim();
  if (!Marker.empty())
    Name = Marker.consume_front("\"") ? Marker.rsplit('"').first : Marker;
  return true;
}

bool picasso::readLines(Context &Ctx, SourceFile File,
                        function_ref<void(StringRef)> Take) {
  auto IsHopeless = [&] {
    return Ctx.Diags.isSaturated() || Ctx.Diags.getErrorCount() > MaxErrors;
  };
  size_t Budget = MaxBlankLines;
  StringRef Rest = File.Text, Name = File.Name, Copy;
  while (!(Rest.empty() && Copy.empty()) && !IsHopeless()) {
    StringRef Line = takeLine(Copy.empty() ? Rest : Copy);
    size_t Number = 0;
    if (!Line.starts_with("#")) {
      if (!Line.empty())
        Take(Line);
    } else if (!readMarker(Line, Number, Name)) {
      Ctx.Diags.warning(SourceRange(Line),
                        "this line is ignored: '#' starts a line marker, and "
                        "there is no preprocessor");
    } else if (size_t Blanks = Number ? Number - 1 : 0; Blanks <= Budget) {
      // A copy under the marker's name, pushed down to its line.
      Budget -= Blanks;
      std::string Text(Blanks, '\n');
      Text += takeStretch(Rest);
      Copy = Ctx.Sources.add(Name, Text).Text.substr(Blanks);
    }
  }
  return !IsHopeless();
}
