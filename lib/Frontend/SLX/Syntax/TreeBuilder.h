// From ANTLR's parse trees to the syntax tree.

#ifndef SLX_LIB_FRONTEND_SLX_SYNTAX_TREEBUILDER_H
#define SLX_LIB_FRONTEND_SLX_SYNTAX_TREEBUILDER_H

#include "ANTLR/SyntaxLists.h"
#include "ANTLR/TokenFeed.h"
#include "Directives.h"
#include "ModifierWords.h"
#include "SLXParser.h"
#include "slx/Frontend/SLX/Frontend.h"

namespace slx::mxsl {

/// Builds the nodes for parse trees that have no syntax error. It reports what
/// the grammar lets through: faulty numbers, misplaced modifiers, and syntax of
/// another edition.
class TreeBuilder {
public:
  TreeBuilder(Context &Ctx, const Directives &Imports,
              SLXOptions::Edition Standard)
      : Ctx(Ctx), Imports(Imports), Standard(Standard) {}

  /// The node for a statement, or null for an empty one.
  const Stmt *build(SLXParser::StatementContext *Tree);
  /// Builds the latest statement of a block, and keeps it for that block.
  void addLatest(SLXParser::BlockContext *Tree);
  /// The node for an expression.
  const Expr *build(SLXParser::ExpressionContext *Tree,
                    bool IsStatement = false);

private:
  using P = SLXParser;

  // BuildStatements.cpp
  Stmt *buildAction(P::BareStatementContext *Tree, P::ModifiersContext *Given);
  Stmt *buildNextAction(P::BareStatementContext *Tree);
  Stmt *buildEvaluation(P::EvaluationContext *Tree);
  const Expr *buildTargets(P::EvaluationContext *Tree);
  Stmt *buildFor(P::ForLoopContext *Tree);
  Stmt *buildIf(P::IfStatementContext *Tree);
  ArrayRef<const Stmt *> build(P::BlockContext *Tree);

  // BuildDeclarations.cpp
  Stmt *buildDeclaration(P::DeclarationContext *Tree,
                         P::ModifiersContext *Given);
  Stmt *buildVariables(P::DeclarationContext *Tree, const Field &First);
  FunctionStmt *buildFunction(P::FunctionRestContext *Tree, const Field &Head);
  Stmt *buildConstructor(P::ConstructorContext *Tree,
                         P::ModifiersContext *Given);
  Stmt *buildUsing(P::UsingStatementContext *Tree);
  Stmt *buildClass(P::ClassStatementContext *Tree);
  Modifiers build(P::ModifiersContext *Tree, Subject On);
  Parameter build(P::ParameterContext *Tree);
  Attribute build(P::AttributeContext *Tree);
  Name build(P::ScopedNameContext *Tree);
  TypeSyntax build(P::TypeContext *Tree);
  TypeSyntax build(P::StructureContext *Tree);
  Field build(P::FieldContext *Tree);

  // BuildExpressions.cpp
  const Expr *buildFrom(P::ExpressionContext *Tree, size_t First);
  const Expr *buildDeeper(P::ExpressionContext *Tree, size_t First);
  const Expr *buildChain(P::ExpressionContext *Tree, size_t First, size_t Last);
  const Expr *buildRange(P::ExpressionContext *Tree, const ChainExpr &Chain);
  const Expr *buildOperand(P::ExpressionContext *Whole, size_t Index);
  const Expr *buildPostfix(P::OperandContext *Tree,
                           ArrayRef<antlr4::Token *> &Prefixes);
  Expr *buildSuffix(const Expr *Base, P::SuffixContext *Tree);
  Expr *buildIncrement(const Expr *Target, const antlr4::Token *Sign,
                       const antlr4::Token *Twin, bool IsPrefix);
  void refuseWordOperator(const antlr4::Token *Spelling);

  // BuildAtoms.cpp
  Expr *buildAtom(const ParserToken &Atom);
  Expr *buildPosition(const ParserToken &Atom);
  Constant *readNumber(const ParserToken &Number);

  // BuildCompounds.cpp
  const Expr *build(P::CompoundContext *Tree);
  Expr *buildNextCompound(P::CompoundContext *Tree);
  Expr *buildCall(P::CallContext *Tree, const Expr *Receiver);
  Expr *buildIf(P::IfExpressionContext *Tree);
  Expr *buildSwitch(P::SwitchExpressionContext *Tree);
  Expr *buildAbsolute(P::AbsoluteContext *Tree);
  Expr *buildNode(Name Category, P::TypeContext *TypeName,
                  const std::vector<P::ArgumentContext *> &Inputs);
  Argument build(P::ArgumentContext *Tree);

  /// Reports \p What, which only the edition \p Needed has, under the other.
  void require(SLXOptions::Edition Needed, SourceRange Loc, const Twine &What);
  void requireNext(const antlr4::Token *At, const Twine &What) {
    require(SLXOptions::Next, getName(At).Loc, What);
  }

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
    return buildList(Ctx, Trees, [this](Tree *One) { return build(One); });
  }

  Context &Ctx;
  const Directives &Imports;
  SLXOptions::Edition Standard;
  /// The prefixes, suffixes, bars and assignments around what is being built.
  size_t Depth = 0;
  /// What the loop that is being built runs over.
  P::ExpressionContext *LoopSequence = nullptr;
  /// The statements so far of the blocks that have no node yet.
  DenseMap<P::BlockContext *, SmallVector<const Stmt *, 0>> Bodies;
};

} // namespace slx::mxsl

#endif
