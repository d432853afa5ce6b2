// Writes tokens back as text.

#include "slx/Frontend/Common/PreprocessedText.h"
#include "slx/Frontend/Common/Lexer.h"

using namespace slx;

/// Whether tokens that a macro brought together would read as something else.
static bool wouldMerge(const Token &Left, const Token &Right) {
  if (Left.is(Token::End) || Left.Text.end() == Right.Text.begin())
    return false;
  std::string Joined = (Left.Text + Right.Text.take_front()).str();
  return Joined == "//" || Joined == "/*" || Lexer::classify(Joined, Dialect());
}

PreprocessedText::PreprocessedText(Context &Ctx, Preprocessor &PP) {
  Token Previous;
  for (Token Next = PP.next(); !Next.is(Token::End); Next = PP.next()) {
    if (Next.is(Token::Annotation))
      continue;
    // The first token of an included file has no line break before it.
    if (Next.StartsLine && !Text.empty() && !Next.Spacing.contains('\n'))
      Text += '\n';
    else if (Next.Spacing.empty() && wouldMerge(Previous, Next))
      Text += ' ';
    Text += Next.Spacing;
    Origins.push_back({Text.size(), Next.Loc});
    Text += Next.Text;
    if (!Ctx.Bounds.GeneratedText.check(Text.size(), Ctx.Diags, Next.Loc))
      break;
    Previous = Next;
  }
  if (!Text.empty())
    Text += '\n';
}

SourceRange PreprocessedText::locate(unsigned Line, unsigned Column) const {
  if (Origins.empty())
    return {};
  StringRef Rest = Text;
  for (; Line > 1 && Rest.contains('\n'); --Line)
    Rest = Rest.drop_front(Rest.find('\n') + 1);
  size_t Indent = Rest.size() - Rest.ltrim(" \t").size();
  size_t Offset = Text.size() - Rest.size() +
                  std::max<size_t>(Indent, Column ? Column - 1 : 0);
  auto After = llvm::partition_point(
      Origins, [&](const Origin &Start) { return Start.Offset <= Offset; });
  return (After == Origins.begin() ? *After : After[-1]).Loc;
}
