// From ANTLR's parse trees to the syntax tree.

#ifndef SLX_LIB_FRONTEND_METASL_SYNTAX_TREEBUILDER_H
#define SLX_LIB_FRONTEND_METASL_SYNTAX_TREEBUILDER_H

#include "../AST.h"
#include "ANTLR/SyntaxLists.h"
#include "ANTLR/TokenFeed.h"
#include "MetaSLParser.h"

namespace slx::metasl {

/// Builds the nodes for parse trees that have no syntax error. It reports what
/// the grammar lets through, such as a declaration in the wrong place.
class TreeBuilder {
public:
  explicit TreeBuilder(Context &Ctx) : Ctx(Ctx) {}

  /// The node for a declaration of the file, or null for an empty one and for a
  /// faulty one, whose \p Tree is null.
  const Decl *build(MetaSLParser::DeclarationContext *Tree) {
    const Decl *Node = Tree ? buildDeclaration(Tree, nullptr) : nullptr;
    // A later tree may get the address of a body that was abandoned.
    Bodies.clear();
    return Node;
  }
  /// The node for an initial value.
  const Expr *build(MetaSLParser::InitialValueContext *Tree);
  /// Builds the latest item of a block, a `switch` or a class, and keeps it for
  /// that body.
  void addLatest(antlr4::ParserRuleContext &Tree);

private:
  using P = MetaSLParser;

  /// What has been built of a body that has no node yet.
  struct Body {
    SmallVector<const Stmt *, 0> Statements;
    /// All but the last have taken their statements.
    SmallVector<SwitchCase, 0> Cases;
    SmallVector<const Decl *, 0> Members;
    Section Under = Section::None;
  };

  template <typename Node> Node *create() {
    return new (Ctx.allocate<Node>()) Node();
  }
  /// The nodes for a list of trees, in the arena.
  template <typename Tree> auto buildAll(const std::vector<Tree *> &Trees) {
    return buildList(Ctx, Trees,
                     [this](Tree *One) { return this->build(One); });
  }

  void addMember(P::ClassBodyContext &Tree);
  Decl *buildDeclaration(P::DeclarationContext *Tree, const ClassDecl *Owner);
  Decl *buildBare(P::BareDeclarationContext *Tree, const ClassDecl *Owner);
  Decl *buildEnum(P::EnumDeclarationContext *Tree);
  Decl *buildStruct(P::StructDeclarationContext *Tree);
  Decl *buildTypedef(P::TypeDeclarationContext *Tree);
  Decl *buildAnnotationType(P::AnnotationDeclarationContext *Tree);
  Decl *buildTechnique(P::TechniqueDeclarationContext *Tree);
  Decl *buildClass(P::ClassDeclarationContext *Tree);
  Decl *buildTyped(P::TypedDeclarationContext *Tree);
  Decl *buildConstructor(P::ConstructorOrInstanceContext *Tree);
  Decl *buildInstance(P::ConstructorOrInstanceContext *Tree);
  Decl *buildDestructor(P::DestructorContext *Tree);
  VariableDecl *buildVariables(P::LeadingTypeContext *Declared,
                               P::DeclaratorsContext *Names);
  VariableDecl *build(P::VariablesContext *Tree) {
    return buildVariables(Tree->declared, Tree->names);
  }
  static ClassDecl buildHead(P::ClassDeclarationContext *Tree);
  Declarator build(P::DeclaratorContext *Tree);
  Parameter build(P::ParameterContext *Tree);
  EnumItem build(P::EnumItemContext *Tree);
  static ReplacementRule build(P::ReplacementContext *Tree) {
    return {getName(Tree->source), getName(Tree->target)};
  }
  Annotation build(P::AnnotationContext *Tree) {
    return {getName(Tree->key), build(Tree->values)};
  }
  ArrayRef<Annotation> build(P::AnnotationsContext *Tree) {
    return Tree ? buildAll(Tree->items) : ArrayRef<Annotation>();
  }
  ArraySuffix build(P::ArraySuffixContext *Tree);
  template <typename TypeTree> TypeSpec buildType(TypeTree *Tree) {
    return {getQualifiedName(Tree->root, Tree->first, Tree->second),
            build(Tree->array), span(Tree)};
  }

  void addCaseItem(P::SwitchBodyContext &Tree);
  void finishCase(Body &Open);
  Body takeBody(const antlr4::ParserRuleContext *Tree);
  const Stmt *build(P::StatementContext *Tree);
  Stmt *buildByKeyword(P::StatementContext *Tree);
  BlockStmt *build(P::BlockContext *Tree);
  Stmt *buildLocal(P::VariablesContext *Tree, bool IsConst);
  Stmt *buildEvaluation(P::ExpressionContext *Tree);
  Stmt *buildIf(P::IfStatementContext *Tree);
  Stmt *buildSwitch(P::SwitchStatementContext *Tree);
  template <typename LoopTree> Stmt *buildWhile(LoopTree *Tree);
  Stmt *buildFor(P::ForLoopContext *Tree);
  Stmt *buildForeach(P::ForeachLoopContext *Tree);

  /// These give null for a missing tree.
  const Expr *build(P::ExpressionContext *Tree);
  const Expr *build(P::SingleExpressionContext *Tree);
  LiteralExpr *build(P::StringsContext *Tree);
  const Expr *buildChain(P::SingleExpressionContext *Tree, size_t First,
                         size_t Last, ArrayRef<P::ChoiceContext *> &Choices);
  Expr *join(size_t OperatorType, ArrayRef<const Expr *> Operands,
             ArrayRef<OperatorToken> Operators);
  const Expr *build(P::OperandContext *Tree);
  const Expr *buildPrimary(P::OperandContext *Tree);
  Expr *buildReference(P::OperandContext *Tree);
  Expr *buildSuffix(const Expr *Base, P::SuffixContext *Tree);
  Expr *buildArrayConstructor(const Expr *Base, P::SuffixContext *Tree);
  const Expr *buildPrefix(const Expr *Operand, P::PrefixContext *Tree,
                          SourceRange Loc);
  ArrayRef<Argument> build(P::ArgumentsContext *Tree);
  Argument build(P::ArgumentContext *Tree);
  Selector build(P::SelectorContext *Tree);
  static Name build(antlr4::Token *Word) { return getName(Word); }

  /// The text of a token; no name for a missing one.
  static Name getName(const antlr4::Token *Word) {
    return Word ? Name{ParserToken::of(Word).Text, ParserToken::of(Word).Loc}
                : Name();
  }
  /// `::First::Second`, of which only \p First is always there.
  static QualifiedName getQualifiedName(const antlr4::Token *Root,
                                        const antlr4::Token *First,
                                        const antlr4::Token *Second) {
    return {Root != nullptr, getName(Second ? First : nullptr),
            getName(Second ? Second : First)};
  }
  static SourceRange span(const antlr4::Token *First,
                          const antlr4::Token *Last) {
    return ParserToken::of(First).Loc.through(ParserToken::of(Last).Loc);
  }
  static SourceRange span(const antlr4::ParserRuleContext *Tree) {
    return span(Tree->start, Tree->stop);
  }
  /// The operator, or the one in a compound assignment.
  static OperatorToken getOperator(const antlr4::Token *Spelling);

  Context &Ctx;
  DenseMap<const antlr4::ParserRuleContext *, Body> Bodies;
};

} // namespace slx::metasl

#endif
