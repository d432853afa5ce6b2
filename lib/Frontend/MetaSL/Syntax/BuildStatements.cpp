// Builds the nodes of statements, and gathers those of each body.

#include "TreeBuilder.h"

using namespace slx;
using namespace slx::metasl;

void TreeBuilder::addLatest(antlr4::ParserRuleContext &Tree) {
  if (Tree.getRuleIndex() == P::RuleClassBody)
    return addMember(static_cast<P::ClassBodyContext &>(Tree));
  if (Tree.getRuleIndex() == P::RuleSwitchBody)
    return addCaseItem(static_cast<P::SwitchBodyContext &>(Tree));
  const Stmt *Node = build(static_cast<P::BlockContext &>(Tree).latest);
  Bodies[&Tree].Statements.push_back(Node);
}

TreeBuilder::Body TreeBuilder::takeBody(const antlr4::ParserRuleContext *Tree) {
  auto Found = Bodies.find(Tree);
  if (Found == Bodies.end())
    return {};
  Body Result = std::move(Found->second);
  Bodies.erase(Found);
  return Result;
}

BlockStmt *TreeBuilder::build(P::BlockContext *Tree) {
  if (!Tree)
    return nullptr;
  auto *Node = create<BlockStmt>();
  Node->Loc = getName(Tree->start).Loc;
  Node->Body = Ctx.copy<const Stmt *>(takeBody(Tree).Statements);
  Node->End = getName(Tree->stop).Loc;
  return Node;
}

void TreeBuilder::finishCase(Body &Open) {
  if (!Open.Cases.empty())
    Open.Cases.back().Body = Ctx.copy<const Stmt *>(Open.Statements);
  Open.Statements.clear();
}

void TreeBuilder::addCaseItem(P::SwitchBodyContext &Tree) {
  P::SwitchItemContext *Item = Tree.latest;
  const Stmt *Action = Item->action ? build(Item->action) : nullptr;
  Body &Open = Bodies[&Tree];
  if (!Action) {
    finishCase(Open);
    Open.Cases.push_back({build(Item->value), getName(Item->start).Loc, {}});
    return;
  }
  // After a syntax error, the label may be what was lost.
  if (Open.Cases.empty() && Open.Statements.empty() && !Ctx.Diags.hasErrors())
    Ctx.Diags.error(Action->Loc,
                    "expected 'case' or 'default' before this statement");
  Open.Statements.push_back(Action);
}

Stmt *TreeBuilder::buildSwitch(P::SwitchStatementContext *Tree) {
  Body Whole = takeBody(Tree->body);
  finishCase(Whole);
  auto *Node = create<SwitchStmt>();
  Node->Value = build(Tree->value);
  Node->Cases = Ctx.copy<SwitchCase>(Whole.Cases);
  return Node;
}

Stmt *TreeBuilder::buildLocal(P::VariablesContext *Tree, bool IsConst) {
  VariableDecl *Variables = build(Tree);
  Variables->Is.IsConst = IsConst;
  for (const Declarator &Entry : Variables->Declarators)
    if (Entry.Extern)
      Ctx.Diags.error(Entry.Extern->Loc, "a local variable cannot be 'extern'");
  auto *Node = create<DeclarationStmt>();
  Node->Loc = Variables->Loc;
  Node->Variables = Variables;
  return Node;
}

Stmt *TreeBuilder::buildEvaluation(P::ExpressionContext *Tree) {
  auto *Node = create<ExpressionStmt>();
  Node->Loc = getName(Tree->start).Loc;
  Node->Value = build(Tree);
  return Node;
}

Stmt *TreeBuilder::buildIf(P::IfStatementContext *Tree) {
  SmallVector<const Expr *, 4> Conditions;
  SmallVector<const Stmt *, 4> Branches;
  for (P::BranchContext *Branch : Tree->branches) {
    Conditions.push_back(build(Branch->condition));
    Branches.push_back(build(Branch->body));
  }
  if (Tree->otherwise)
    Branches.push_back(build(Tree->otherwise));
  auto *Node = create<IfStmt>();
  Node->Conditions = Ctx.copy<const Expr *>(Conditions);
  Node->Branches = Ctx.copy<const Stmt *>(Branches);
  return Node;
}

template <typename LoopTree> Stmt *TreeBuilder::buildWhile(LoopTree *Tree) {
  auto *Node = create<WhileStmt>();
  Node->IsDoWhile = Tree->start->getType() == P::DO;
  Node->Condition = build(Tree->condition);
  Node->Body = build(Tree->body);
  return Node;
}

Stmt *TreeBuilder::buildFor(P::ForLoopContext *Tree) {
  auto *Node = create<ForStmt>();
  if (Tree->declared)
    Node->Start = buildLocal(Tree->declared, /*IsConst=*/false);
  else if (Tree->first)
    Node->Start = buildEvaluation(Tree->first);
  Node->Condition = build(Tree->condition);
  Node->Step = build(Tree->step);
  Node->Body = build(Tree->body);
  return Node;
}

Stmt *TreeBuilder::buildForeach(P::ForeachLoopContext *Tree) {
  auto *Node = create<ForeachStmt>();
  Node->Iterator = build(Tree->iterator);
  Node->Body = build(Tree->body);
  return Node;
}

/// The first token tells which alternative \p Tree is.
Stmt *TreeBuilder::buildByKeyword(P::StatementContext *Tree) {
  switch (Tree->start->getType()) {
  case P::CONST:
  case P::TYPE:
  case P::TYPE_ROOT: {
    auto *Local = static_cast<P::LocalDeclarationContext *>(Tree);
    return buildLocal(Local->declared, Local->isConst);
  }
  case P::OPEN_BRACE:
    return build(static_cast<P::CompoundStatementContext *>(Tree)->body);
  case P::IF:
    return buildIf(static_cast<P::IfStatementContext *>(Tree));
  case P::SWITCH:
    return buildSwitch(static_cast<P::SwitchStatementContext *>(Tree));
  case P::WHILE:
    return buildWhile(static_cast<P::WhileLoopContext *>(Tree));
  case P::DO:
    return buildWhile(static_cast<P::DoLoopContext *>(Tree));
  case P::FOR:
    return buildFor(static_cast<P::ForLoopContext *>(Tree));
  case P::FOREACH:
    return buildForeach(static_cast<P::ForeachLoopContext *>(Tree));
  case P::BREAK:
    return create<BreakStmt>();
  case P::CONTINUE:
    return create<ContinueStmt>();
  case P::RETURN: {
    auto *Node = create<ReturnStmt>();
    Node->Value = build(static_cast<P::ReturnStatementContext *>(Tree)->value);
    return Node;
  }
  case P::SEMICOLON: {
    auto *Node = create<BlockStmt>();
    Node->End = getName(Tree->start).Loc;
    return Node;
  }
  default:
    return buildEvaluation(static_cast<P::EvaluationContext *>(Tree)->value);
  }
}

const Stmt *TreeBuilder::build(P::StatementContext *Tree) {
  Stmt *Node = buildByKeyword(Tree);
  Node->Loc = getName(Tree->start).Loc;
  return Node;
}
