// One run of a generated parser over the preprocessor's tokens.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_PARSERSESSION_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_PARSERSESSION_H

#include "ErrorStrategy.h"

namespace slx {

/// Parses a rule at a time and frees its tree before the next. Trees have only
/// the children that the grammar labels: the lists of all children cost more
/// than the parse itself.
template <typename GeneratedParser> class ParserSession {
public:
  ParserSession(Context &Ctx, TokenFeed &Feed, const Grammar &Syntax)
      : Feed(Feed), Parser(&Feed),
        Errors(std::make_shared<ErrorStrategy>(Ctx, Feed, Syntax)) {
    Feed.setVocabulary(Parser.getVocabulary());
    Parser.setBuildParseTree(false);
    Parser.removeErrorListeners();
    Parser.setErrorHandler(Errors);
    Parser.template getInterpreter<antlr4::atn::ParserATNSimulator>()
        ->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  /// Whether no tokens are left.
  bool isAtEnd() { return Feed.getCurrent().Kind == Token::End; }

  /// Parses \p Rule. The tree lives until the next call, and is null if it had
  /// a syntax error. No exception leaves: the outermost rule always recovers.
  template <typename Tree> Tree *parse(Tree *(GeneratedParser::*Rule)()) {
    Parser.getTreeTracker().reset();
    Feed.releaseConsumed();
    unsigned FaultsBefore = Errors->getFaultCount();
    Tree *Result = (Parser.*Rule)();
    return Errors->getFaultCount() == FaultsBefore ? Result : nullptr;
  }

private:
  TokenFeed &Feed;
  GeneratedParser Parser;
  std::shared_ptr<ErrorStrategy> Errors;
};

} // namespace slx

#endif
