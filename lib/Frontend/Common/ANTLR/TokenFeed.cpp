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
  return Tokens[Index - Released];
}

ParserToken &TokenFeed::at(size_t Index) {
  for (; Retagged <= Index; ++Retagged) {
    ParserToken &Next = fetch(Retagged);
    IsStopped =
        IsStopped || !Ctx.Bounds.Nesting.check(Nesting.add(Roles[Next.Type]),
                                               Ctx.Diags, Next.Loc);
    if (IsStopped)
      Next.Kind = slx::Token::End;
    else
      retag(Next);
  }
  return Tokens[Index - Released];
}

void TokenFeed::releaseConsumed() {
  for (; Released + 1 < Position; ++Released)
    Tokens.pop_front();
}

void TokenFeed::stop() {
  IsStopped = true;
  getCurrent().Kind = slx::Token::End;
}

antlr4::Token *TokenFeed::LT(ssize_t Offset) {
  if (Offset == 1)
    return &getCurrent();
  if (Offset > 0)
    return &at(Position + Offset - 1);
  if (Offset == 0 || size_t(-Offset) > Position - Released)
    return nullptr;
  return &Tokens[Position - Released + Offset];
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
  return const_cast<ParserToken *>(&Tokens[Index - Released]);
}
