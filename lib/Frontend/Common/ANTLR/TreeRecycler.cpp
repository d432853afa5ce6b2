// A parser's tracker can only free all its nodes at once, so each block puts
// the earlier ones aside.

#include "TreeRecycler.h"

using namespace slx;

TreeRecycler::~TreeRecycler() { releaseInside(nullptr); }

/// Frees what the blocks inside \p Tree, or all if it is null, have put aside.
void TreeRecycler::releaseInside(const antlr4::ParserRuleContext *Tree) {
  for (; !Blocks.empty() && Blocks.back().Tree != Tree; Blocks.pop_back())
    Blocks.back().Earlier.reset();
}

void TreeRecycler::releaseAll(antlr4::Parser &Parser) {
  releaseInside(nullptr);
  Parser.getTreeTracker().reset();
  Feed.releaseFrom(0);
}

void TreeRecycler::sync(antlr4::Parser *Parser) {
  antlr4::ParserRuleContext *Rule = Parser->getContext();
  if (!Syntax.getItemRule(Rule->getRuleIndex()))
    return ErrorStrategy::sync(Parser);
  if (Feed.LT(-1) == Rule->start) {
    Blocks.push_back(
        {Rule, std::exchange(Parser->getTreeTracker(), {}), Feed.index()});
  } else {
    Block &Open =
        *llvm::find_if(llvm::reverse(Blocks),
                       [&](const Block &Entry) { return Entry.Tree == Rule; });
    if (Open.Faults == getFaultCount())
      TakeStatement(*Rule);
    releaseInside(Rule);
    Parser->getTreeTracker().reset();
    Feed.releaseFrom(Open.FirstToken);
  }
  skipStrayStatements(*Parser);
  Blocks.back().Faults = getFaultCount();
}
