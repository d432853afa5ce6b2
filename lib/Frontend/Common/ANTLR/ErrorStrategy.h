// Syntax errors in the user's words, and recovery from them.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_ERRORSTRATEGY_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_ERRORSTRATEGY_H

#include "TokenFeed.h"

namespace slx {

/// Reports the first fault of a statement and skips the rest of it. A `;` that
/// is missing at the end of a line is reported and taken as present.
class ErrorStrategy : public antlr4::ANTLRErrorStrategy {
public:
  ErrorStrategy(Context &Ctx, TokenFeed &Feed, const Grammar &Syntax)
      : Ctx(Ctx), Feed(Feed), Syntax(Syntax),
        ErrorsBefore(Ctx.Diags.getErrorCount()) {}

  /// The number of statements that were abandoned, which leaves holes in trees.
  unsigned getFaultCount() const { return Faults; }

  antlr4::Token *recoverInline(antlr4::Parser *Parser) override;
  void reportError(antlr4::Parser *Parser,
                   const antlr4::RecognitionException &) override;
  void recover(antlr4::Parser *Parser, std::exception_ptr Fault) override;
  void sync(antlr4::Parser *Parser) override;
  void reset(antlr4::Parser *) override { IsUnwinding = false; }
  bool inErrorRecoveryMode(antlr4::Parser *) override { return false; }
  void reportMatch(antlr4::Parser *) override {}

protected:
  /// Between the items of a block, reports and skips what can start none.
  void skipStrayStatements(antlr4::Parser &Parser);

  Context &Ctx;
  TokenFeed &Feed;
  const Grammar &Syntax;

private:
  unsigned countErrors() const {
    return Ctx.Diags.getErrorCount() - ErrorsBefore;
  }
  void report(antlr4::Parser &Parser);
  bool reportBadToken();
  void noteOpenBracket(const antlr4::misc::IntervalSet &Expected);
  std::string describeExpected(antlr4::Parser &Parser);
  std::string describeFound();
  size_t getStatementRule(antlr4::Parser &Parser) const;
  bool startsStatement(antlr4::Parser &Parser);
  void skipLoopHead(size_t First);
  void skipStatement(antlr4::Parser &Parser, const antlr4::Token *Start);

  unsigned ErrorsBefore;
  unsigned Faults = 0;
  /// The states in which the parser made a choice on the token ChoiceIndex.
  SmallVector<size_t, 16> Choices;
  size_t ChoiceIndex = 0;
  /// A fault is reported, and is on its way up to the statement.
  bool IsUnwinding = false;
};

} // namespace slx

#endif
