// Builds the nodes of calls, and of expressions in brackets or after a keyword.

#include "TreeBuilder.h"

using namespace slx;
using namespace slx::mxsl;

Argument TreeBuilder::build(P::ArgumentContext *Tree) {
  Modifiers Given =
      build(Tree->given, Tree->typeName ? OnDeclaredArgument : OnArgument);
  Argument Result{buildAll(Tree->attributes), getName(Tree->label),
                  buildOptional(Tree->value), Given.IsOut, Given.IsRef};
  if (Tree->typeName) {
    auto *Node = create<DeclarationExpr>();
    static_cast<Modifiers &>(*Node) = Given;
    Node->Loc = span(Tree->typeName->start, Tree->name);
    Node->TypeName = build(Tree->typeName);
    Node->Variable = getName(Tree->name);
    Result.Value = Node;
  }
  return Result;
}

Expr *TreeBuilder::buildCall(P::CallContext *Tree, const Expr *Receiver) {
  auto *Node = create<CallExpr>();
  Node->Loc = span(Tree->start, Tree->stop);
  Node->Form = !Tree->open                              ? CallExpr::Bare
               : Tree->open->getType() == P::OPEN_BRACE ? CallExpr::Braces
                                                        : CallExpr::Parentheses;
  if (Receiver || Node->Form != CallExpr::Parentheses)
    require(SLXOptions::Next, Node->Loc,
            Receiver     ? "a method call"
            : Tree->open ? "a constructor with braces"
                         : "a call without parentheses");
  Node->Receiver = Receiver;
  Node->Callee = getName(Tree->start);
  Node->TemplateType = build(Tree->templateType);
  Node->Arguments = buildAll(Tree->arguments);
  return Node;
}

Expr *TreeBuilder::buildIf(P::IfExpressionContext *Tree) {
  SmallVector<const Expr *, 4> Conditions, Values;
  for (P::BranchContext *Branch : Tree->branches) {
    Conditions.push_back(build(Branch->condition));
    Values.push_back(build(Branch->value));
  }
  if (Tree->otherwise)
    Values.push_back(build(Tree->otherwise));
  auto *Node = create<IfExpr>();
  Node->Conditions = Ctx.copy<const Expr *>(Conditions);
  Node->Values = Ctx.copy<const Expr *>(Values);
  return Node;
}

Expr *TreeBuilder::buildSwitch(P::SwitchExpressionContext *Tree) {
  auto *Node = create<SwitchExpr>();
  Node->Selector = build(Tree->selector);
  SmallVector<const Expr *, 8> Cases;
  SmallVector<CaseLabel, 8> Labels;
  for (P::SwitchCaseContext *Case : Tree->cases) {
    if (Case->label || Case->isDefault)
      requireNext(Case->start, "the label of a case");
    if (Case->isDefault) {
      if (Node->Otherwise)
        Ctx.Diags.error(getName(Case->start).Loc,
                        "this switch already has a default");
      Node->Otherwise = build(Case->value);
      continue;
    }
    Labels.push_back(
        {Case->relation ? getOperator(Case->relation)
                        : OperatorToken{Operator::Equal, getName(Case->start)},
         buildOptional(Case->label)});
    Cases.push_back(build(Case->value));
  }
  Node->Cases = Ctx.copy<const Expr *>(Cases);
  if (llvm::any_of(Labels, [](const CaseLabel &Label) { return Label.Value; }))
    Node->Labels = Ctx.copy<CaseLabel>(Labels);
  return Node;
}

Expr *TreeBuilder::buildNode(Name Category, P::TypeContext *TypeName,
                             const std::vector<P::ArgumentContext *> &Inputs) {
  auto *Node = create<NodeExpr>();
  Node->Category = Category;
  Node->TypeName = build(TypeName);
  Node->Inputs = buildAll(Inputs);
  return Node;
}

Expr *TreeBuilder::buildAbsolute(P::AbsoluteContext *Tree) {
  requireNext(Tree->start, "an absolute value in bars");
  auto *Node = create<UnaryExpr>();
  Node->Op = {Operator::Absolute, getName(Tree->start)};
  Node->Operand = buildDeeper(Tree->value, 0);
  return Node;
}

/// Builds an expression that a keyword of the next edition starts.
Expr *TreeBuilder::buildNextCompound(P::CompoundContext *Tree) {
  requireNext(Tree->start, "'" + Tree->start->getText() + "'");
  if (auto *Custom = dynamic_cast<P::NodeExpressionContext *>(Tree))
    return buildNode(build(Custom->category), Custom->typeName, Custom->inputs);
  if (auto *TypeOf = dynamic_cast<P::TypeOfContext *>(Tree)) {
    auto *Node = create<TypeOfExpr>();
    Node->Operand = buildOptional(TypeOf->value);
    Node->TypeName = build(TypeOf->typeName);
    return Node;
  }
  if (auto *Default = dynamic_cast<P::DefaultValueContext *>(Tree)) {
    auto *Node = create<DefaultExpr>();
    Node->TypeName = build(Default->typeName);
    return Node;
  }
  auto *Node = create<GeomPropExpr>();
  antlr4::Token *Property = static_cast<P::GeomPropContext *>(Tree)->property;
  Node->Property = Property->getType() == P::STRING ? getContent(Property)
                                                    : getName(Property);
  return Node;
}

const Expr *TreeBuilder::build(P::CompoundContext *Tree) {
  Expr *Node = nullptr;
  switch (Tree->start->getType()) {
  case P::OPEN_PARENTHESIS:
    return build(static_cast<P::GroupingContext *>(Tree)->value);
  case P::IF:
    Node = buildIf(static_cast<P::IfExpressionContext *>(Tree));
    break;
  case P::SWITCH:
    Node = buildSwitch(static_cast<P::SwitchExpressionContext *>(Tree));
    break;
  case P::BAR_OPEN:
    Node = buildAbsolute(static_cast<P::AbsoluteContext *>(Tree));
    break;
  case P::NODE_OPEN: {
    auto *Braces = static_cast<P::NodeConstructorContext *>(Tree);
    require(SLXOptions::Classic, getName(Tree->start).Loc,
            "a node constructor in braces");
    Node = buildNode(getContent(Braces->category), Braces->typeName,
                     Braces->inputs);
    break;
  }
  case P::OPEN_BRACE: {
    requireNext(Tree->start, "a tuple");
    auto *Tuple = create<TupleExpr>();
    Tuple->Elements = buildAll(static_cast<P::TupleContext *>(Tree)->elements);
    Node = Tuple;
    break;
  }
  default:
    Node = buildNextCompound(Tree);
  }
  Node->Loc = span(Tree->start, Tree->stop);
  return Node;
}
