// Writes tokens as lines of text. The text depends only on the tokens and their
// own spacing, so that variations which keep the same code give the same bytes.

#include "Code.h"
#include "slx/IR/Builder.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::bsl;

static bool isBlank(char C) { return C == ' ' || C == '\t'; }

/// Whether two tokens that end and start so might read as one.
static bool mightMerge(char Left, char Right) {
  auto IsWord = [](char C) { return llvm::isAlnum(C) || C == '_'; };
  StringRef Operators = "+-*/%&|^<>=!:#";
  return (IsWord(Left) && IsWord(Right)) ||
         (Operators.contains(Left) && Operators.contains(Right));
}

namespace {
class Writer {
public:
  Writer(Context &Ctx, Operation &Next, uint64_t &Total)
      : Ctx(Ctx), B(Ctx, Next), Total(Total) {}
  bool add(const Token &Next);
  void finish();

private:
  void startLine(const Token &Next, size_t Breaks);
  void flush();

  Context &Ctx;
  Builder B;
  uint64_t &Total;
  llvm::SmallString<4096> Text;
  const Token *Previous = nullptr;
  /// Whether the current line is one unbroken stretch of the source.
  bool FollowsSource = false;
};
} // namespace

void Writer::flush() {
  if (!Text.empty())
    B.create(Opcode::TextWrite, Ctx.borrowText(Ctx.save(Text)), {});
  Total += Text.size();
  Text.clear();
}

void Writer::startLine(const Token &Next, size_t Breaks) {
  // Comments and blank lines shrink to one blank line.
  constexpr size_t MaxBreaks = 2;
  size_t Written = std::clamp<size_t>(Breaks, 1, MaxBreaks);
  if (Previous)
    Text.append(Written, '\n');
  StringRef Indent =
      Next.Spacing.substr(Next.Spacing.rfind('\n') + 1).take_while(isBlank);
  if (!FollowsSource || Written != Breaks) {
    flush();
    B.at(Indent.end() == Next.Loc.Begin ? SourceRange(Indent) : Next.Loc);
  }
  Text += Indent;
  FollowsSource = true;
}

/// Returns whether the limit allows more.
bool Writer::add(const Token &Next) {
  FollowsSource = FollowsSource &&
                  Next.Spacing.begin() == Previous->Loc.getEnd().Begin &&
                  Next.Spacing.end() == Next.Loc.Begin;
  size_t Breaks = llvm::count(Next.Spacing, '\n');
  if (Breaks || Next.StartsLine || !Previous)
    startLine(Next, Breaks);
  else if (!Next.Spacing.empty())
    Text += llvm::all_of(Next.Spacing, isBlank) ? Next.Spacing : " ";
  else if (Previous->Text.end() != Next.Text.begin() &&
           mightMerge(Text.back(), Next.Text.front()))
    Text += ' ';
  Text += Next.Text;
  Previous = &Next;
  return Ctx.Bounds.GeneratedText.check(Total + Text.size(), Ctx.Diags,
                                        Next.Loc);
}

void Writer::finish() {
  if (Previous)
    Text += '\n';
  flush();
}

void bsl::writeTokens(Context &Ctx, ArrayRef<Token> Tokens, Operation &Next,
                      uint64_t &Total) {
  Writer Output(Ctx, Next, Total);
  for (const Token &Part : Tokens)
    if (!Part.Text.empty() && !Output.add(Part))
      return;
  Output.finish();
}
