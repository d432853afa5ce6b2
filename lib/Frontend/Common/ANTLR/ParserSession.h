// One run of a generated parser over the preprocessor's tokens.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_PARSERSESSION_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_PARSERSESSION_H

#include "TreeRecycler.h"

namespace slx {

/// The text of \p Word; empty if it is null.
inline StringRef getText(const antlr4::Token *Word) {
  return Word ? ParserToken::of(Word).Text : StringRef();
}

/// The source of \p Tree, whose tokens must all come from one text.
inline StringRef getText(const antlr4::ParserRuleContext &Tree) {
  const char *Begin = getText(Tree.start).begin();
  return {Begin, static_cast<size_t>(getText(Tree.stop).end() - Begin)};
}

/// Parses a rule at a time and frees its tree before the next. Trees have only
/// the children that the grammar labels: the lists of all children cost more
/// than the parse itself.
template <typename GeneratedParser> class ParserSession {
public:
  /// \p TakeStatement must use each statement of a block as soon as it ends.
  ParserSession(Context &Ctx, TokenFeed &Feed, const Grammar &Syntax,
                TreeRecycler::Handler TakeStatement)
      : Feed(Feed), Parser(&Feed),
        Strategy(std::make_shared<TreeRecycler>(Ctx, Feed, Syntax,
                                                std::move(TakeStatement))) {
    Feed.setVocabulary(Parser.getVocabulary());
    Parser.setBuildParseTree(false);
    Parser.removeErrorListeners();
    Parser.setErrorHandler(Strategy);
    Parser.template getInterpreter<antlr4::atn::ParserATNSimulator>()
        ->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  /// Whether no tokens are left.
  bool isAtEnd() { return Feed.getCurrent().Kind == Token::End; }

  /// Parses \p Rule. The tree lives until the next call, and is null if it had
  /// a syntax error. No exception leaves: the outermost rule always recovers.
  template <typename Tree, typename Base> Tree *parse(Tree *(Base::*Rule)()) {
    Strategy->releaseAll(Parser);
    unsigned FaultsBefore = Strategy->getFaultCount();
    Tree *Result = (Parser.*Rule)();
    return Strategy->getFaultCount() == FaultsBefore ? Result : nullptr;
  }

private:
  TokenFeed &Feed;
  GeneratedParser Parser;
  std::shared_ptr<TreeRecycler> Strategy;
};

} // namespace slx

#endif
