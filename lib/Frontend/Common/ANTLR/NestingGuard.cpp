// Tracks the height of the current operand inside each open bracket.

#include "NestingGuard.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace slx;

NestingGuard::Role NestingGuard::getRole(StringRef Literal) {
  return llvm::StringSwitch<Role>(Literal)
      .Case("(", OpenParenthesis)
      .Case("[", OpenBracket)
      .Case("{", OpenBrace)
      .Case(")", CloseParenthesis)
      .Case("]", CloseBracket)
      .Case("}", CloseBrace)
      .Cases("+", "-", Sign)
      .Cases("!", "~", "not", Prefix)
      .Cases(".", "++", "--", Member)
      .Cases("and", "or", Separator)
      .Default(llvm::isAlpha(Literal.front()) ? Operand : Separator);
}

/// As in the parser's recovery, a brace also closes whatever is open inside it,
/// while another bracket that does not match closes nothing.
void NestingGuard::close(Role Opener) {
  while (Opener == OpenBrace && Levels.size() > 1 &&
         Levels.back().Opener != OpenBrace)
    Levels.pop_back();
  if (Levels.back().Opener != Opener)
    return;
  size_t Inner = Levels.pop_back_val().Tallest;
  size_t &Height = Levels.back().Height;
  // Subscripts stack up, unlike the parts of `if (a) {b} else if (c) {d}`.
  Height = std::max(Height + (Opener == OpenBracket), Inner + 1);
}

size_t NestingGuard::add(Role Next) {
  if (Next == Sign)
    Next = IsAfterOperand ? Separator : Prefix;
  // In `a++ + b`, the operand goes on past the suffix.
  if (Next != Member)
    IsAfterOperand = Next == Operand || Next >= CloseParenthesis;

  Level &Before = Levels.back();
  if (Next == Separator)
    Before.Prefixes = Before.Height = 0;
  else if (Next == Prefix)
    ++Before.Prefixes;
  else if (Next == Member)
    ++Before.Height;
  else if (Next >= CloseParenthesis)
    close(Role(Next - CloseParenthesis + OpenParenthesis));
  else if (Next >= OpenParenthesis)
    Levels.push_back({Next, Before.Base + Before.Prefixes + 1});

  Level &Now = Levels.back();
  Now.Tallest = std::max(Now.Tallest, Now.Prefixes + Now.Height);
  return Now.Base + Now.Prefixes + Now.Height;
}
