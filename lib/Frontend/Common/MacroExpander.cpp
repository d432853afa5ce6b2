// Macro expansion: arguments, substitution, `#` and `##`.

#include "MacroExpander.h"
#include "slx/Frontend/Common/Lexer.h"

using namespace slx;

/// An expansion of this many tokens is measured before more are handed on.
static constexpr uint64_t LongRun = 1 << 16;

/// What copying \p Tokens counts for. A long token counts as several.
static uint64_t weigh(ArrayRef<Token> Tokens) {
  uint64_t Weight = Tokens.size();
  for (const Token &Part : Tokens)
    Weight += Part.Text.size() / 64;
  return Weight;
}

void MacroExpander::report(SourceRange At, const Twine &Message) {
  if (!IsRehearsal)
    Ctx.Diags.error(At, Message);
}

Token MacroExpander::read() {
  if (Work.isStopped())
    return {};
  if (PutBack)
    return *std::exchange(PutBack, std::nullopt);
  while (!Stack.empty()) {
    Replacement &Top = Stack.back();
    if (Top.Position != Top.Tokens.size())
      return Top.Tokens[Top.Position++];
    if (!Top.Definition)
      return {};
    Top.Definition->IsActive = false;
    Stack.pop_back();
  }
  RunLength = 0;
  return IsRehearsal ? Token() : Source();
}

/// The macro that \p Name calls for. The name of an active macro is marked, as
/// it may be read again once that macro has ended.
Macro *MacroExpander::findMacro(Token &Name) const {
  if (!Name.is(Token::Word) || Name.NeverExpands)
    return nullptr;
  Macro *Definition = Macros.lookUp(Name.Text);
  Name.NeverExpands = Definition && Definition->IsActive;
  return Name.NeverExpands ? nullptr : Definition;
}

bool MacroExpander::consumeOpenParenthesis() {
  Token Next = read();
  if (!Next.is("(") && !Next.is(Token::End))
    PutBack = Next;
  return Next.is("(");
}

/// Reads up to and including the closing parenthesis.
bool MacroExpander::readArguments(Invocation &Use) {
  Use.Arguments.emplace_back();
  unsigned Open = 0;
  for (Token Next = read(); Open || !Next.is(")"); Next = read()) {
    if (Next.is(Token::End)) {
      if (!Work.isStopped())
        report(Use.Name.Loc, "the arguments of the macro '" + Use.Name.Text +
                                 "' have no closing ')'");
      return false;
    }
    Open += Next.is("(") - Next.is(")");
    if (!Work.check(Ctx.Bounds.Nesting, Open, Next.Loc))
      return false;
    bool IsInRest = Use.Definition.IsVariadic &&
                    Use.Arguments.size() == Use.Definition.ParameterCount;
    if (Next.is(",") && !Open && !IsInRest) {
      Use.Arguments.emplace_back();
      continue;
    }
    findMacro(Next);
    Next.Spacing = Next.Spacing.empty() ? "" : " ";
    Next.StartsLine = false;
    Use.Arguments.back().push_back(Next);
  }
  return checkArgumentCount(Use);
}

bool MacroExpander::checkArgumentCount(Invocation &Use) {
  const Macro &Definition = Use.Definition;
  size_t Given = Use.Arguments.size();
  if (Given == 1 && !Definition.ParameterCount && Use.Arguments[0].empty())
    return true;
  size_t Needed = Definition.ParameterCount - Definition.IsVariadic;
  if (Given == Needed || Given == Definition.ParameterCount) {
    Use.Arguments.resize(Definition.ParameterCount);
    Use.Expanded.resize(Definition.ParameterCount);
    return true;
  }
  if (IsRehearsal)
    return false;
  report(Use.Name.Loc, "the macro '" + Use.Name.Text + "' takes " +
                           (Definition.IsVariadic ? "at least " : "") +
                           Twine(Needed) + " argument" +
                           (Needed == 1 ? "" : "s") + ", not " + Twine(Given));
  Ctx.Diags.note(Definition.Loc, "it is defined here");
  return false;
}

ArrayRef<Token> MacroExpander::getArgument(Invocation &Use, unsigned Index,
                                           bool AsWritten) {
  if (AsWritten)
    return Use.Arguments[Index];
  if (!Use.Expanded[Index])
    Use.Expanded[Index] = expand(Use.Arguments[Index]);
  return *Use.Expanded[Index];
}

Token MacroExpander::stringify(ArrayRef<Token> Argument, SourceRange At) {
  std::string Text = "\"";
  for (const Token &Part : Argument) {
    if (!Work.spendText(Part.Text.size() + 1, At))
      break;
    if (&Part != Argument.begin())
      Text += Part.Spacing;
    if (!Part.is(Token::String)) {
      Text += Part.Text;
      continue;
    }
    // Where a string cannot hold a quote, the quotes are left out.
    for (char C : Part.Text) {
      if (Language.HasEscapes && (C == '"' || C == '\\'))
        Text += '\\';
      if (Language.HasEscapes || C != '"')
        Text += C;
    }
  }
  Token Result;
  Result.Text = Ctx.save(Text + '"');
  Result.Loc = At;
  Result.TheKind = Token::String;
  return Result;
}

void MacroExpander::paste(Token &Left, const Token &Right, SourceRange At) {
  if (!Work.spendText(Left.Text.size() + Right.Text.size(), At))
    return;
  std::string Joined = (Left.Text + Right.Text).str();
  std::optional<Token::Kind> Kind = Lexer::classify(Joined, Language);
  if (!Kind)
    return report(At, "'##' joins '" + Left.Text + "' and '" + Right.Text +
                          "' into something that is not one token");
  Left.Text = Ctx.save(Joined);
  Left.Loc = At;
  Left.TheKind = *Kind;
  Left.NeverExpands = false;
}

MacroExpander::TokenList MacroExpander::substitute(Invocation &Use) {
  ArrayRef<Token> Body = Use.Definition.Body;
  SourceRange At = Use.Name.Loc;
  TokenList Result;
  Result.reserve(Body.size());
  // Whether the operands of the current run of `##` have given a token yet.
  bool HasLeft = false;
  for (size_t I = 0; I != Body.size(); ++I) {
    bool IsPasted = Body[I].is("##");
    I += IsPasted;
    StringRef Spacing = Body[I].Spacing;
    Token Single = Body[I];
    Single.Loc = At;
    ArrayRef<Token> Part = Single;
    if (Single.is("#") && Use.Definition.IsFunctionLike)
      Single = stringify(Use.Arguments[Body[++I].Payload - 1], At);
    else if (Single.Payload)
      Part = getArgument(Use, Single.Payload - 1,
                         IsPasted ||
                             (I + 1 != Body.size() && Body[I + 1].is("##")));
    if (!Work.spendTokens(std::max<uint64_t>(weigh(Part), 1), At))
      return {};

    if (IsPasted && HasLeft && !Part.empty()) {
      paste(Result.back(), Part.front(), At);
      llvm::append_range(Result, Part.drop_front());
    } else if (!Part.empty()) {
      llvm::append_range(Result, Part);
      Result[Result.size() - Part.size()].Spacing = Spacing;
    }
    HasLeft = !Part.empty() || (IsPasted && HasLeft);
  }
  return Result;
}

Token MacroExpander::readExpanded() {
  Token Next = read();
  while (Macro *Definition = findMacro(Next)) {
    if (Definition->IsFunctionLike && !consumeOpenParenthesis())
      break;
    Invocation Use{Next, *Definition};
    // After a fault the name stays, which keeps most expressions whole.
    if (Definition->IsFunctionLike && !readArguments(Use))
      break;
    Replacement Fresh{Definition, substitute(Use)};
    Stack.push_back(std::move(Fresh));
    Definition->IsActive = true;

    Token First = read();
    if (!First.StartsLine) {
      if (Next.StartsLine || !Stack.empty() || First.Spacing.empty())
        First.Spacing = Next.Spacing;
      First.StartsLine = Next.StartsLine;
    }
    Next = First;
  }
  return Next;
}

MacroExpander::TokenList MacroExpander::expand(ArrayRef<Token> Tokens,
                                               bool IsCondition) {
  if (Tokens.empty() ||
      !Work.check(Ctx.Bounds.Nesting, Depth + 1, Tokens[0].Loc) ||
      !Work.spendTokens(weigh(Tokens), Tokens[0].Loc))
    return {};
  ++Depth;
  size_t Height = Stack.size();
  Stack.push_back({nullptr, TokenList(Tokens)});
  TokenList Result;
  bool IsProtected = false;
  while (true) {
    Token Next = IsProtected ? read() : readExpanded();
    if (Next.is(Token::End))
      break;
    IsProtected =
        IsCondition && (Next.is("defined") || (IsProtected && Next.is("(")));
    Result.push_back(Next);
  }
  Stack.truncate(Height);
  --Depth;
  return Result;
}

/// Runs the current expansion to its end and rewinds. A runaway macro so meets
/// the limit before a parser has built a tree of millions of its tokens.
void MacroExpander::rehearse() {
  auto Saved = std::tuple(Stack, PutBack, RunLength);
  IsRehearsal = true;
  Work.refund([&] {
    while (!readExpanded().is(Token::End)) {
    }
  });
  IsRehearsal = false;
  std::tie(Stack, PutBack, RunLength) = std::move(Saved);
  for (Replacement &Open : Stack)
    Open.Definition->IsActive = true;
}

Token MacroExpander::next() {
  if (++RunLength == LongRun)
    rehearse();
  return Language.ExpandsMacrosInText ? readExpanded() : read();
}
