// From ANTLR's parse trees to the syntax tree.

#ifndef SLX_LIB_FRONTEND_SLX_SYNTAX_TREEBUILDER_H
#define SLX_LIB_FRONTEND_SLX_SYNTAX_TREEBUILDER_H

#include "ANTLR/TokenFeed.h"
#include "Directives.h"
#include "SLXParser.h"

namespace slx::mxsl {

/// Builds the nodes for parse trees that have no syntax error. It reports what
/// the grammar lets through: faulty numbers and misplaced modifiers.
class TreeBuilder {
public:
  TreeBuilder(Context &Ctx, const Directives &Imports)
      : Ctx(Ctx), Imports(Imports) {}

  /// The node for a statement, or null for an empty one.
  const Stmt *build(SLXParser::StatementContext *Tree);
  /// Builds the latest statement of a block, and keeps it for that block.
  void addLatest(SLXParser::BlockContext *Tree);
  /// The node for an expression.
  const Expr *build(SLXParser::ExpressionContext *Tree);

private:
  using P = SLXParser;
  class Modifiers;

  Stmt *buildAction(P::BareStatementContext *Tree, Modifiers &Given);
  Stmt *buildVariable(P::DeclarationContext *Tree, Modifiers &Given);
  Stmt *buildFunction(P::DeclarationContext *Tree, Modifiers &Given);
  Stmt *buildEvaluation(P::EvaluationContext *Tree);
  Stmt *buildFor(P::ForLoopContext *Tree);
  ArrayRef<const Stmt *> build(P::BlockContext *Tree);
  Parameter build(P::ParameterContext *Tree);
  Attribute build(P::AttributeContext *Tree);
  TypeSyntax build(P::TypeContext *Tree) { return {getName(Tree->start)}; }

  const Expr *buildChain(P::ExpressionContext *Tree, size_t First, size_t Last);
  const Expr *build(P::OperandContext *Tree);
  Expr *buildAtom(const ParserToken &Atom);
  Constant *readNumber(const ParserToken &Number);
  Expr *buildSuffix(const Expr *Base, P::SuffixContext *Tree);
  const Expr *build(P::CompoundContext *Tree);
  Expr *buildCall(P::CallContext *Tree);
  Expr *buildIf(P::IfExpressionContext *Tree);
  Expr *buildSwitch(P::SwitchExpressionContext *Tree);
  Expr *buildNode(P::NodeConstructorContext *Tree);
  Argument build(P::ArgumentContext *Tree);

  /// The text of a token; no name for a missing one.
  static Name getName(const antlr4::Token *Word) {
    return Word ? Name{ParserToken::of(Word).Text, ParserToken::of(Word).Loc}
                : Name();
  }
  /// The text between the quotes.
  static Name getContent(const antlr4::Token *String) {
    Name Quoted = getName(String);
    return {Quoted.Text.drop_front().drop_back(), Quoted.Loc};
  }
  static SourceRange span(const antlr4::Token *First,
                          const antlr4::Token *Last) {
    return ParserToken::of(First).Loc.through(ParserToken::of(Last).Loc);
  }
  /// The binary operator, or the one in a compound assignment.
  static OperatorToken getOperator(const antlr4::Token *Spelling);

  template <typename Node> Node *create() {
    return new (Ctx.allocate<Node>()) Node();
  }
  const Expr *buildOptional(P::ExpressionContext *Tree) {
    return Tree ? build(Tree) : nullptr;
  }
  /// The nodes for a list of trees, in the arena.
  template <typename Tree> auto buildAll(const std::vector<Tree *> &Trees) {
    using Node = decltype(build(Trees.front()));
    if (Trees.empty())
      return ArrayRef<Node>();
    Node *Nodes = Ctx.allocate<Node>(Trees.size());
    for (size_t I = 0; I != Trees.size(); ++I)
      new (Nodes + I) Node(build(Trees[I]));
    return ArrayRef<Node>(Nodes, Trees.size());
  }

  Context &Ctx;
  const Directives &Imports;
  /// The statements so far of the blocks that have no node yet.
  DenseMap<P::BlockContext *, SmallVector<const Stmt *, 0>> Bodies;
};

} // namespace slx::mxsl

#endif
