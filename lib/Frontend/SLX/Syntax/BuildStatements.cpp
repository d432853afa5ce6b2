// Builds the nodes of statements, parameters and attributes.

#include "TreeBuilder.h"

using namespace slx;
using namespace slx::mxsl;

/// The modifiers of one statement that have not found their use yet.
class TreeBuilder::Modifiers {
public:
  explicit Modifiers(ArrayRef<antlr4::Token *> Tokens) : Unused(Tokens) {}

  /// Uses up the modifier of this type. Returns whether it was there.
  bool take(size_t Type) {
    auto *Found = llvm::find_if(
        Unused, [&](antlr4::Token *Word) { return Word->getType() == Type; });
    if (Found == Unused.end())
      return false;
    Unused.erase(Found);
    Taken.push_back(Type);
    return true;
  }

  void reportUnused(DiagnosticEngine &Diags) const {
    if (Unused.empty())
      return;
    const ParserToken &Word = ParserToken::of(Unused.front());
    const char *Fault = llvm::is_contained(Taken, Word.Type) ? "is given twice"
                        : Word.Type == P::INLINE
                            ? "applies only to a function or a loop"
                            : "applies only to a variable's declaration";
    Diags.error(Word.Loc, "'" + Word.Text + "' " + Fault);
  }

private:
  SmallVector<antlr4::Token *, 2> Unused;
  SmallVector<size_t, 2> Taken;
};

Attribute TreeBuilder::build(P::AttributeContext *Tree) {
  StringRef Text = getContent(Tree->content).Text;
  if (Tree->second)
    return {getName(Tree->first), getName(Tree->second), Text};
  return {{}, getName(Tree->first), Text};
}

Parameter TreeBuilder::build(P::ParameterContext *Tree) {
  return {{.IsOut = Tree->isOut != nullptr}, buildAll(Tree->attributes),
          build(Tree->typeName), getName(Tree->name),
          buildOptional(Tree->defaultValue)};
}

void TreeBuilder::addLatest(P::BlockContext *Tree) {
  if (const Stmt *Node = build(Tree->latest))
    Bodies[Tree].push_back(Node);
}

ArrayRef<const Stmt *> TreeBuilder::build(P::BlockContext *Tree) {
  ArrayRef<const Stmt *> Statements = Ctx.copy<const Stmt *>(Bodies[Tree]);
  Bodies.erase(Tree);
  return Statements;
}

Stmt *TreeBuilder::buildVariable(P::DeclarationContext *Tree,
                                 Modifiers &Given) {
  auto *Node = create<VariableStmt>();
  Node->IsConst = Given.take(P::CONST);
  Node->IsGlobal = Given.take(P::GLOBAL);
  Node->TypeName = {getName(Tree->typeName)};
  Node->Variable = getName(Tree->name);
  Node->Initial = buildOptional(Tree->initial);
  if (!Node->Initial && !Node->IsGlobal)
    Ctx.Diags.error(Node->Variable.Loc, "the variable '" + Node->Variable.Text +
                                            "' needs an initial value");
  return Node;
}

Stmt *TreeBuilder::buildFunction(P::DeclarationContext *Tree,
                                 Modifiers &Given) {
  auto *Node = create<FunctionStmt>();
  Node->IsInline = Given.take(P::INLINE);
  Node->ReturnType = {getName(Tree->typeName)};
  Node->Function = getName(Tree->name);
  Node->TemplateTypes = buildAll(Tree->function->templateTypes);
  Node->Parameters = buildAll(Tree->function->parameters);
  Node->Body = build(Tree->function->body);
  Node->End = getName(Tree->stop).Loc;
  return Node;
}

Stmt *TreeBuilder::buildEvaluation(P::EvaluationContext *Tree) {
  if (!Tree->op) {
    auto *Node = create<ExpressionStmt>();
    Node->Value = build(Tree->target);
    return Node;
  }
  auto *Node = create<AssignmentStmt>();
  Node->Target = build(Tree->target);
  if (Tree->op->getType() != P::ASSIGN)
    Node->Compound = getOperator(Tree->op);
  Node->Value = build(Tree->value);
  return Node;
}

Stmt *TreeBuilder::buildFor(P::ForLoopContext *Tree) {
  auto *Node = create<ForStmt>();
  Node->TypeName = build(Tree->typeName);
  Node->Variable = getName(Tree->name);
  Node->Start = build(Tree->bounds.front());
  if (Tree->bounds.size() == 3)
    Node->Step = build(Tree->bounds[1]);
  Node->End = build(Tree->bounds.back());
  Node->Body = build(Tree->body);
  return Node;
}

Stmt *TreeBuilder::buildAction(P::BareStatementContext *Tree,
                               Modifiers &Given) {
  if (auto *Declaration = dynamic_cast<P::DeclarationContext *>(Tree))
    return Declaration->function ? buildFunction(Declaration, Given)
                                 : buildVariable(Declaration, Given);
  if (auto *Evaluation = dynamic_cast<P::EvaluationContext *>(Tree))
    return buildEvaluation(Evaluation);
  if (auto *Loop = dynamic_cast<P::ForLoopContext *>(Tree)) {
    // Every loop is unrolled, so `inline` changes nothing.
    Given.take(P::INLINE);
    return buildFor(Loop);
  }
  if (auto *Return = dynamic_cast<P::ReturnStatementContext *>(Tree)) {
    auto *Node = create<ReturnStmt>();
    Node->Value = buildOptional(Return->value);
    return Node;
  }
  if (dynamic_cast<P::ImportStatementContext *>(Tree))
    return new (Ctx.allocate<ImportStmt>())
        ImportStmt(Imports.getImport(ParserToken::of(Tree->start).Payload));
  return nullptr;
}

const Stmt *TreeBuilder::build(P::StatementContext *Tree) {
  Modifiers Given(Tree->modifiers);
  Stmt *Node = buildAction(Tree->action, Given);
  Given.reportUnused(Ctx.Diags);
  if (!Tree->attributes.empty() && (!Node || isa<ImportStmt>(Node)))
    Ctx.Diags.error(getName(Tree->start).Loc,
                    "expected a statement after this attribute");
  if (!Node)
    return nullptr;
  Node->Loc = getName(Tree->modifiers.empty() ? Tree->action->start
                                              : Tree->modifiers.front())
                  .Loc;
  Node->Attributes = buildAll(Tree->attributes);
  return Node;
}
