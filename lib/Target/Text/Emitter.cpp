// Collects the text that a region writes. An `if` is laid out as its directive
// was: on a line of its own with that indentation, or within a line.

#include "slx/Target/Text/Emitter.h"
#include "Pieces.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// Whether \p Text is one pair of braces and what is in them, comments aside.
static bool isOneBlock(StringRef Text) {
  unsigned Depth = 0;
  bool IsClosed = false;
  for (size_t At = 0; At < Text.size(); ++At) {
    StringRef Rest = Text.substr(At);
    if (Rest.starts_with("/*") || Rest.starts_with("//"))
      At = std::min(Text.find(Rest[1] == '*' ? "*/" : "\n", At + 2),
                    Text.size()) +
           (Rest[1] == '*');
    else if (llvm::isSpace(Rest[0]))
      continue;
    else if (IsClosed || (!Depth && Rest[0] != '{'))
      return false;
    else if (Rest[0] == '"')
      At = std::min(Text.find_first_of("\"\n", At + 1), Text.size());
    else if (Rest[0] == '{')
      ++Depth;
    else if (Rest[0] == '}')
      IsClosed = !--Depth;
  }
  return IsClosed;
}

static bool isSilent(const Operation &Op) {
  return Op.hasTrait(Pure) || Op.is(Opcode::Yield);
}

namespace {
class Emitter {
public:
  explicit Emitter(Context &Ctx) : Ctx(Ctx) {}
  void emitRegion(Region &Body);

  std::vector<Piece> Pieces;
  uint64_t Size = 0;

private:
  void add(StringRef Text, SourceRange Loc);
  bool isAtLineStart() const;
  void emitBranch(Operation &First);
  void emitArm(const Twine &Header, Region &Arm, Operation &Branch);

  Context &Ctx;
};
} // namespace

void Emitter::add(StringRef Text, SourceRange Loc) {
  if (Size <= Ctx.Bounds.GeneratedText.Max && !Text.empty() &&
      Ctx.Bounds.GeneratedText.check(Size += Text.size(), Ctx.Diags, Loc))
    Pieces.push_back({Text, Loc});
}

bool Emitter::isAtLineStart() const {
  for (const Piece &Last : llvm::reverse(Pieces))
    if (!Last.Text.empty())
      return Last.Text.ends_with("\n");
  return true;
}

void Emitter::emitArm(const Twine &Header, Region &Arm, Operation &Branch) {
  SmallVector<StringRef, 8> Layout = Branch.getTexts(attr::Dynamic);
  Layout.resize(2);
  StringRef Indent = Layout[0];
  StringRef LineEnd = Layout[1];
  auto AddLine = [&](const Twine &Text) {
    add(Ctx.save((isAtLineStart() ? "" : LineEnd) + Indent + Text +
                 (LineEnd.empty() ? " " : LineEnd)),
        Branch.getLoc());
  };
  AddLine(Header);
  size_t Opening = Pieces.size();
  Pieces.push_back({{}, Branch.getLoc()});
  emitRegion(Arm);

  std::string Contents;
  for (const Piece &Part : ArrayRef(Pieces).drop_front(Opening))
    Contents += Part.Text;
  if (isOneBlock(Contents))
    return;
  // A preprocessor line must start its line.
  bool NeedsBreak =
      LineEnd.empty() && StringRef(Contents).ltrim(" \t").starts_with("#");
  Pieces[Opening].Text = Ctx.save(Indent + "{" + (NeedsBreak ? "\n" : LineEnd));
  AddLine("}");
}

void Emitter::emitBranch(Operation &First) {
  for (Operation *Branch = &First; Branch;) {
    emitArm((Branch == &First ? "if (" : "else if (") +
                spellCondition(Ctx, Branch->getOperand(0)) + ")",
            Branch->getRegion(0), *Branch);
    Region &Else = Branch->getRegion(1);
    auto Rest = llvm::make_filter_range(Else, std::not_fn(isSilent));
    bool Continues = llvm::hasSingleElement(Rest) &&
                     Rest.begin()->is(Opcode::If) &&
                     Rest.begin()->getResults().empty();
    if (!Continues && !Rest.empty())
      emitArm("else", Else, *Branch);
    Branch = Continues ? &*Rest.begin() : nullptr;
  }
}

void Emitter::emitRegion(Region &Body) {
  for (Operation &Op : Body) {
    const auto *Text = Op.is(Opcode::TextWrite)
                           ? dyn_cast<Constant>(Op.getOperand(0))
                           : nullptr;
    if (Text && !(Op.get(attr::EndsLine) && isAtLineStart()))
      add(Text->getText(), Op.getLoc());
    else if (Op.is(Opcode::If) && Op.getResults().empty())
      emitBranch(Op);
    else if (!Text && !isSilent(Op))
      Ctx.Diags.error(Op.getLoc(), "this '" + getInfo(Op.getOpcode()).Name +
                                       "' is not resolved to text");
  }
}

bool slx::emitText(raw_ostream &OS, Context &Ctx, Region &Body,
                   bool LineMarkers) {
  unsigned Errors = Ctx.Diags.getErrorCount();
  Emitter Text(Ctx);
  Text.emitRegion(Body);
  OS.reserveExtraSpace(Text.Size);
  if (LineMarkers)
    printWithLineMarkers(OS, Ctx.Sources, Text.Pieces);
  else
    for (const Piece &Part : Text.Pieces)
      OS << Part.Text;
  return Ctx.Diags.getErrorCount() == Errors;
}

RenderedText::RenderedText(Context &Ctx, Region &Body) : Sources(&Ctx.Sources) {
  Emitter Collected(Ctx);
  Collected.emitRegion(Body);
  for (const Piece &Part : Collected.Pieces) {
    Origins.emplace_back(Text.size(), Part.Loc);
    Text += Part.Text;
  }
}

StringRef RenderedText::getSourceLine(size_t Line) const {
  StringRef Rest = Text;
  for (; Line > 1 && Rest.rtrim().contains('\n'); --Line)
    Rest = Rest.split('\n').second;
  size_t Offset = Text.size() - Rest.ltrim(" \t").size();
  auto After = llvm::partition_point(
      Origins, [&](const auto &Origin) { return Origin.first <= Offset; });
  if (After == Origins.begin() || !Sources->locate(std::prev(After)->second))
    return {};
  // Within a piece, the lines follow those of the source.
  auto [Start, Loc] = *std::prev(After);
  StringRef Source = Sources->locate(Loc)->LineText;
  for (size_t Skipped = StringRef(Text).slice(Start, Offset).count('\n');
       Skipped; --Skipped) {
    const char *Break = Source.end() + (*Source.end() == '\r');
    if (*Break != '\n')
      break;
    Source = Sources->locate(SourceRange(StringRef(Break + 1, 0)))->LineText;
  }
  return Source;
}

SourceRange RenderedText::locate(size_t Offset, size_t Length) const {
  auto After = llvm::partition_point(
      Origins, [&](const auto &Origin) { return Origin.first <= Offset; });
  if (After != Origins.begin()) {
    auto [Start, Loc] = *std::prev(After);
    StringRef Source(Loc.Begin, Loc.Length);
    if (Source.starts_with(StringRef(Text).slice(Start, Offset + Length)))
      return SourceRange(Source.substr(Offset - Start, Length));
  }
  size_t Line = StringRef(Text).take_front(Offset).count('\n') + 1;
  return SourceRange(getSourceLine(Line).trim());
}
