// Gives tokens their types, and buffers those of the current statement.

#include "TokenFeed.h"

using namespace slx;

void TokenFeed::setVocabulary(const antlr4::dfa::Vocabulary &Vocabulary) {
  Roles.assign(Vocabulary.getMaxTokenType() + 1, NestingGuard::Operand);
  for (size_t Type = 1; Type != Roles.size(); ++Type) {
    std::string Quoted(Vocabulary.getLiteralName(Type));
    if (Quoted.empty() || llvm::is_contained(Syntax.ContextualKeywords, Type))
      continue;
    StringRef Literal = StringRef(Quoted).drop_front().drop_back();
    Literals[Literal] = Type;
    Roles[Type] = NestingGuard::getRole(Literal);
  }
}

/// The lexer knows C's punctuators. One that the grammar lacks, such as `--`,
/// is cut into shorter ones, unless there is advice on it.
void TokenFeed::appendPunctuator(slx::Token Next) {
  size_t Type = Literals.lookup(Next.Text);
  if (Type || Next.Text.size() == 1 ||
      llvm::any_of(Syntax.Advices, [&](const Advice &Entry) {
        return Next.is(Entry.Spelling);
      })) {
    Tokens.emplace_back(Next, Type);
    return;
  }
  slx::Token First = Next;
  First.Text = Next.Text.take_front();
  Next.Text = Next.Text.drop_front();
  Next.StartsLine = false;
  if (First.Loc.Begin == First.Text.data()) {
    First.Loc = SourceRange(First.Text);
    Next.Loc = SourceRange(Next.Text);
  }
  appendPunctuator(First);
  appendPunctuator(Next);
}

void TokenFeed::append(const slx::Token &Next) {
  size_t Type = 0;
  switch (Next.TheKind) {
  case slx::Token::Punctuator:
    return appendPunctuator(Next);
  case slx::Token::Word:
    Type = Literals.lookup(Next.Text);
    Type = Type ? Type : Syntax.NameToken;
    break;
  case slx::Token::Number:
    Type = Syntax.NumberToken;
    break;
  case slx::Token::String:
    Type = Syntax.StringToken;
    break;
  case slx::Token::Annotation:
    Type = Syntax.AnnotationToken;
    break;
  case slx::Token::Stray:
  case slx::Token::End:
    break;
  }
  Tokens.emplace_back(Next, Type);
}

ParserToken &TokenFeed::fetch(size_t Index) {
  while (Index >= size())
    append(IsStopped ? slx::Token() : Source.next());
  return Tokens[Index];
}

bool TokenFeed::checkLimits(const ParserToken &Next) {
  const Limits &Bounds = Ctx.Bounds;
  // A statement's whole parse tree is in memory, so a huge one is refused here
  // rather than when its operations are counted. Most take two tokens.
  size_t Operations = Retagged / 2;
  return (Operations <= Limits().Operations.Max ||
          Bounds.Operations.check(Operations, Ctx.Diags, Next.Loc)) &&
         Bounds.Nesting.check(Nesting.add(Roles[Next.Type]), Ctx.Diags,
                              Next.Loc);
}

ParserToken &TokenFeed::at(size_t Index) {
  for (; Retagged <= Index; ++Retagged) {
    ParserToken &Next = fetch(Retagged);
    IsStopped = IsStopped || !checkLimits(Next);
    if (IsStopped)
      Next.Kind = slx::Token::End;
    else
      retag(Next);
  }
  return Tokens[Index];
}

void TokenFeed::releaseFrom(size_t Index) {
  if (Position <= Index)
    return;
  size_t Count = Position - 1 - Index;
  for (size_t I = Index; I + Count != Tokens.size(); ++I)
    Tokens[I] = Tokens[I + Count];
  Tokens.erase(Tokens.end() - Count, Tokens.end());
  Tokens[Index].Type = 0;
  Retagged -= Count;
  seek(Position - Count);
}

void TokenFeed::stop() {
  IsStopped = true;
  getCurrent().Kind = slx::Token::End;
}

void TokenFeed::limitNesting(size_t Depth) {
  const ParserToken &Next = getCurrent();
  if (!IsStopped && !Ctx.Bounds.Nesting.check(Depth, Ctx.Diags, Next.Loc))
    stop();
}

antlr4::Token *TokenFeed::LT(ssize_t Offset) {
  if (Offset == 1)
    return &getCurrent();
  if (Offset > 0)
    return &at(Position + Offset - 1);
  if (Offset == 0 || size_t(-Offset) > Position)
    return nullptr;
  return &Tokens[Position + Offset];
}

size_t TokenFeed::LA(ssize_t Offset) {
  if (Offset == 1)
    return getCurrent().getType();
  antlr4::Token *Found = LT(Offset);
  return Found ? Found->getType() : antlr4::Token::INVALID_TYPE;
}

void TokenFeed::consume() {
  if (getCurrent().Kind != slx::Token::End)
    seek(Position + 1);
}

void TokenFeed::seek(size_t Index) {
  Position = Index;
  Current = nullptr;
}

antlr4::Token *TokenFeed::get(size_t Index) const {
  return const_cast<ParserToken *>(&Tokens[Index]);
}
