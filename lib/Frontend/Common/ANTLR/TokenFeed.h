// Feeds our tokens to a generated parser.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_TOKENFEED_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_TOKENFEED_H

#include "Grammar.h"
#include "NestingGuard.h"
#include "Runtime.h"
#include "slx/Frontend/Common/Preprocessor.h"
#include <deque>

namespace slx {

/// A token with its type in the grammar. It has none of ANTLR's positions.
class ParserToken final : public antlr4::Token {
public:
  ParserToken(const slx::Token &From, size_t Type)
      : Text(From.Text), Loc(From.Loc), Payload(From.Payload), Type(Type),
        Kind(From.TheKind), StartsLine(From.StartsLine) {}

  /// Our view of a token in a parse tree.
  static const ParserToken &of(const antlr4::Token *Base) {
    return *static_cast<const ParserToken *>(Base);
  }

  StringRef Text;
  SourceRange Loc;
  uint32_t Payload;
  /// 0 if the grammar has no such token.
  uint16_t Type;
  slx::Token::Kind Kind;
  bool StartsLine;

  size_t getType() const override {
    return Kind == slx::Token::End ? EOF : Type;
  }
  std::string getText() const override { return Text.str(); }
  std::string toString() const override { return Text.str(); }
  size_t getLine() const override { return 0; }
  size_t getCharPositionInLine() const override { return 0; }
  size_t getChannel() const override { return DEFAULT_CHANNEL; }
  size_t getTokenIndex() const override { return 0; }
  size_t getStartIndex() const override { return 0; }
  size_t getStopIndex() const override { return 0; }
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }
  antlr4::CharStream *getInputStream() const override { return nullptr; }
};

/// A parser's token stream. It reads on demand, and ends the input at the
/// token that passes the nesting limit, so the parser never recurses past it.
class TokenFeed : public antlr4::TokenStream {
public:
  TokenFeed(Context &Ctx, slx::TokenSource &Source, const Grammar &Syntax)
      : Ctx(Ctx), Source(Source), Syntax(Syntax) {}

  /// Learns the grammar's literals. Call it before the first token is read.
  void setVocabulary(const antlr4::dfa::Vocabulary &Vocabulary);
  /// The token type of a keyword or a punctuator, or 0.
  size_t getLiteralType(StringRef Literal) const {
    return Literals.lookup(Literal);
  }

  /// The token that the parser looks at.
  ParserToken &getCurrent() {
    return Current ? *Current : *(Current = &at(Position));
  }
  /// The token at \p Index among those that are kept.
  ParserToken &at(size_t Index);
  /// Frees the consumed tokens from \p Index on, and moves later ones down. The
  /// last stays without its type, for messages that name it.
  void releaseFrom(size_t Index);
  /// Ends the input at the current token.
  void stop();
  /// Stops with an error if \p Depth, of something that nests without brackets,
  /// is past the nesting limit.
  void limitNesting(size_t Depth);

  antlr4::Token *LT(ssize_t Offset) override;
  size_t LA(ssize_t Offset) override;
  void consume() override;
  size_t index() override { return Position; }
  void seek(size_t Index) override;
  size_t size() override { return Tokens.size(); }
  antlr4::Token *get(size_t Index) const override;
  ssize_t mark() override { return 0; }
  void release(ssize_t) override {}
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval &) override { return {}; }
  std::string getText(antlr4::RuleContext *) override { return {}; }
  std::string getText(antlr4::Token *, antlr4::Token *) override { return {}; }

protected:
  /// Sees each token once, in order, before the parser does. A language changes
  /// its type here where one token of lookahead would not be enough.
  virtual void retag(ParserToken &) {}
  /// For retag(): the token that comes \p Distance later, not retagged yet.
  const ParserToken &peek(size_t Distance = 1) {
    return fetch(Retagged + Distance);
  }
  /// Makes \p Word a keyword of a type that stands for several.
  void reserve(StringRef Word, size_t Type) { Literals[Word] = Type; }

private:
  bool checkLimits(const ParserToken &Next);
  ParserToken &fetch(size_t Index);
  void append(const slx::Token &Next);
  void appendPunctuator(slx::Token Next);

  Context &Ctx;
  slx::TokenSource &Source;
  const Grammar &Syntax;
  llvm::StringMap<uint16_t> Literals;
  /// By token type.
  SmallVector<NestingGuard::Role, 128> Roles;
  NestingGuard Nesting;

  /// Parse trees point into these.
  std::deque<ParserToken> Tokens;
  size_t Position = 0, Retagged = 0;
  ParserToken *Current = nullptr;
  bool IsStopped = false;
};

} // namespace slx

#endif
