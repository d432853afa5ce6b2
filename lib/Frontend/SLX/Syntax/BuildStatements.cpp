// Builds the nodes of blocks and of the statements that declare nothing.

#include "TreeBuilder.h"

using namespace slx;
using namespace slx::mxsl;

void TreeBuilder::addLatest(P::BlockContext *Tree) {
  if (const Stmt *Node = build(Tree->latest))
    Bodies[Tree].push_back(Node);
}

ArrayRef<const Stmt *> TreeBuilder::build(P::BlockContext *Tree) {
  ArrayRef<const Stmt *> Statements = Ctx.copy<const Stmt *>(Bodies[Tree]);
  Bodies.erase(Tree);
  return Statements;
}

/// The expression before the `=`; a tuple if there are several.
const Expr *TreeBuilder::buildTargets(P::EvaluationContext *Tree) {
  if (Tree->targets.size() == 1)
    return build(Tree->targets.front(), /*IsStatement=*/!Tree->value);
  auto *Node = create<TupleExpr>();
  Node->Loc = span(Tree->start, Tree->targets.back()->stop);
  Node->Elements = buildAll(Tree->targets);
  if (Tree->value)
    require(SLXOptions::Next, Node->Loc, "a multiple assignment");
  else
    Ctx.Diags.error(Node->Loc.getEnd(),
                    "expected '=' after this list of targets");
  return Node;
}

Stmt *TreeBuilder::buildEvaluation(P::EvaluationContext *Tree) {
  const Expr *First = buildTargets(Tree);
  const auto *Update = dyn_cast<UpdateExpr>(First);
  if (!Tree->value && !Update) {
    auto *Node = create<ExpressionStmt>();
    Node->Value = First;
    return Node;
  }
  auto *Node = create<AssignmentStmt>();
  Node->Target = Tree->value ? First : Update->Target;
  Node->Value = Tree->value ? build(Tree->value) : Update->Value;
  if (!Tree->value)
    Node->Compound = Update->Op;
  return Node;
}

Stmt *TreeBuilder::buildFor(P::ForLoopContext *Tree) {
  auto *Node = create<ForStmt>();
  static_cast<Modifiers &>(*Node) = build(Tree->given, OnLoopVariable);
  Node->TypeName = build(Tree->typeName);
  Node->Variable = getName(Tree->name);
  if (Tree->link->getType() == P::FROM)
    requireNext(Tree->link, "'from'");
  else
    require(SLXOptions::Classic, getName(Tree->link).Loc,
            "a loop with '=' for 'from'");
  LoopSequence = Tree->sequence;
  const Expr *Sequence = build(Tree->sequence);
  LoopSequence = nullptr;
  if (const auto *Range = dyn_cast<RangeExpr>(Sequence)) {
    Node->Start = Range->Start;
    Node->Step = Range->Step;
    Node->End = Range->End;
  } else {
    require(SLXOptions::Next, Sequence->Loc, "a loop without 'start:end'");
    Node->Sequence = Sequence;
  }
  Node->Body = build(Tree->body);
  return Node;
}

Stmt *TreeBuilder::buildIf(P::IfStatementContext *Tree) {
  requireNext(Tree->start, "an 'if' statement");
  auto *Node = create<IfStmt>();
  Node->Conditions = buildAll(Tree->conditions);
  Node->Bodies = buildAll(Tree->bodies);
  return Node;
}

/// Builds a statement that a keyword of the next edition starts.
Stmt *TreeBuilder::buildNextAction(P::BareStatementContext *Tree) {
  size_t Keyword = Tree->start->getType();
  requireNext(Tree->start, Keyword == P::DOCUMENT
                               ? "'@@'"
                               : "'" + Tree->start->getText() + "'");
  if (Keyword == P::USING)
    return buildUsing(static_cast<P::UsingStatementContext *>(Tree));
  if (Keyword == P::CLASS)
    return buildClass(static_cast<P::ClassStatementContext *>(Tree));
  if (Keyword == P::PRINT) {
    auto *Node = create<PrintStmt>();
    Node->Values =
        buildAll(static_cast<P::PrintStatementContext *>(Tree)->values);
    return Node;
  }
  if (Keyword == P::DOCUMENT) {
    auto *Node = create<DocumentStmt>();
    Node->Setting =
        build(static_cast<P::DocumentAttributeContext *>(Tree)->setting);
    return Node;
  }
  // `break;` marks a stop for a debugger, which is not there.
  if (Tree->parent->parent)
    Ctx.Diags.error(getName(Tree->start).Loc,
                    "'break' cannot leave a block; every loop runs to its end");
  return nullptr;
}

Stmt *TreeBuilder::buildAction(P::BareStatementContext *Tree,
                               P::ModifiersContext *Given) {
  size_t First = Tree->start->getType();
  if (First == P::TYPE || First == P::STRUCT_OPEN)
    return buildDeclaration(static_cast<P::DeclarationContext *>(Tree), Given);
  if (First == P::CONSTRUCTOR)
    return buildConstructor(static_cast<P::ConstructorContext *>(Tree), Given);
  // Every loop is unrolled, so `inline` changes nothing.
  build(Given, First == P::FOR ? OnLoop : OnNothing);
  if (auto *Evaluation = dynamic_cast<P::EvaluationContext *>(Tree))
    return buildEvaluation(Evaluation);
  if (First == P::FOR)
    return buildFor(static_cast<P::ForLoopContext *>(Tree));
  if (First == P::IF_STATEMENT)
    return buildIf(static_cast<P::IfStatementContext *>(Tree));
  if (auto *Return = dynamic_cast<P::ReturnStatementContext *>(Tree)) {
    auto *Node = create<ReturnStmt>();
    Node->Value = buildOptional(Return->value);
    return Node;
  }
  if (First == P::IMPORT)
    return new (Ctx.allocate<ImportStmt>())
        ImportStmt(Imports.getImport(ParserToken::of(Tree->start).Payload));
  return First == P::SEMICOLON ? nullptr : buildNextAction(Tree);
}

const Stmt *TreeBuilder::build(P::StatementContext *Tree) {
  Stmt *Node = buildAction(Tree->action, Tree->given);
  if (!Tree->attributes.empty() &&
      (!Node || isa<ImportStmt, DocumentStmt>(Node)))
    Ctx.Diags.error(getName(Tree->start).Loc,
                    "expected a statement after this attribute");
  if (!Node)
    return nullptr;
  Node->Loc =
      getName(Tree->given ? Tree->given->start : Tree->action->start).Loc;
  Node->Attributes = buildAll(Tree->attributes);
  return Node;
}
