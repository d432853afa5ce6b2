// Frees parse trees and tokens statement by statement, inside blocks too.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_TREERECYCLER_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_TREERECYCLER_H

#include "ErrorStrategy.h"

namespace slx {

/// Keeps a parser's memory in proportion to the longest statement rather than
/// to the file. It extends the error strategy because sync() is the only call
/// that a generated parser makes between the turns of a loop.
class TreeRecycler final : public ErrorStrategy {
public:
  /// Receives a block whose latest statement is whole and about to be freed.
  using Handler = std::function<void(antlr4::ParserRuleContext &Block)>;

  TreeRecycler(Context &Ctx, TokenFeed &Feed, const Grammar &Syntax,
               Handler TakeStatement)
      : ErrorStrategy(Ctx, Feed, Syntax),
        TakeStatement(std::move(TakeStatement)) {}
  ~TreeRecycler() override;

  /// Frees all that \p Parser, which is outside any rule, has built and read.
  void releaseAll(antlr4::Parser &Parser);

  void sync(antlr4::Parser *Parser) override;

private:
  /// A block of one of the statements that are not freed yet.
  struct Block {
    antlr4::ParserRuleContext *Tree;
    /// The nodes made before its first statement, its own among them.
    antlr4::tree::ParseTreeTracker Earlier;
    size_t FirstToken;
    /// The fault count when its latest statement began.
    unsigned Faults = 0;
  };

  void releaseInside(const antlr4::ParserRuleContext *Tree);

  Handler TakeStatement;
  std::vector<Block> Blocks;
};

} // namespace slx

#endif
