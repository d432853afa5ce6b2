// Builds what stands between operators: literals, names and calls, with their
// prefixes and suffixes.

#include "Literals.h"
#include "TreeBuilder.h"

using namespace slx;
using namespace slx::metasl;

const Expr *TreeBuilder::build(P::InitialValueContext *Tree) {
  if (Tree->value)
    return build(Tree->value);
  auto *Node = create<ListExpr>();
  Node->Loc = span(Tree);
  Node->Items = buildAll(Tree->items);
  return Node;
}

LiteralExpr *TreeBuilder::build(P::StringsContext *Tree) {
  if (!Tree)
    return nullptr;
  auto *Node = create<LiteralExpr>();
  Node->Loc = span(Tree);
  Node->Value = readStrings(Ctx, Tree->parts);
  return Node;
}

/// A name, alone or with its arguments or elements.
Expr *TreeBuilder::buildReference(P::OperandContext *Tree) {
  QualifiedName Named = getQualifiedName(Tree->root, Tree->first, Tree->second);
  const antlr4::Token *First = Tree->root ? Tree->root : Tree->first;
  if (Tree->call) {
    auto *Node = create<CallExpr>();
    Node->Loc = span(First, Tree->call->stop);
    Node->Callee = Named;
    Node->Arguments = build(Tree->call);
    return Node;
  }
  if (Tree->members) {
    auto *Node = create<SetExpr>();
    Node->Loc = span(First, Tree->members->stop);
    Node->SetType = Named;
    Node->Elements = buildAll(Tree->members->items);
    return Node;
  }
  auto *Node = create<IdentifierExpr>();
  Node->Loc = getName(First).Loc.through(Named.Last.Loc);
  Node->Named = Named;
  return Node;
}

/// The operand without its prefixes and suffixes.
const Expr *TreeBuilder::buildPrimary(P::OperandContext *Tree) {
  if (Tree->first)
    return buildReference(Tree);
  if (Tree->inner)
    return build(Tree->inner);
  if (Tree->words)
    return build(Tree->words);
  const ParserToken &Atom = ParserToken::of(Tree->atom);
  auto *Node = create<LiteralExpr>();
  Node->Loc = Atom.Loc;
  Node->Value = Atom.Type == P::NUMBER ? readNumber(Ctx, Atom)
                                       : Ctx.getBool(Atom.Type == P::TRUE);
  return Node;
}

Expr *TreeBuilder::buildArrayConstructor(const Expr *Base,
                                         P::SuffixContext *Tree) {
  auto *Node = create<ArrayConstructorExpr>();
  if (const auto *Element = dyn_cast<IdentifierExpr>(Base))
    Node->ArrayType.Named = Element->Named;
  else
    Ctx.Diags.error(span(Tree->call),
                    "only a function, a method or a type can take arguments");
  SourceRange Brackets = span(Tree->start, Tree->call->start);
  Node->ArrayType.Array = {true, build(Tree->position), Brackets};
  Node->ArrayType.Loc = Base->Loc;
  Node->Arguments = build(Tree->call);
  return Node;
}

Expr *TreeBuilder::buildSuffix(const Expr *Base, P::SuffixContext *Tree) {
  if (Tree->field && Tree->call) {
    auto *Node = create<MethodCallExpr>();
    Node->Base = Base;
    Node->Method = getName(Tree->field);
    Node->Arguments = build(Tree->call);
    return Node;
  }
  if (Tree->field) {
    auto *Node = create<MemberExpr>();
    Node->Base = Base;
    Node->Field = getName(Tree->field);
    return Node;
  }
  if (Tree->call)
    return buildArrayConstructor(Base, Tree);
  if (Tree->start->getType() == P::OPEN_BRACKET) {
    auto *Node = create<IndexExpr>();
    Node->Base = Base;
    Node->Position = build(Tree->position);
    return Node;
  }
  auto *Node = create<UnaryExpr>();
  Node->Op = getOperator(Tree->start);
  Node->IsPostfix = true;
  Node->Operand = Base;
  return Node;
}

const Expr *TreeBuilder::buildPrefix(const Expr *Operand,
                                     P::PrefixContext *Tree, SourceRange Loc) {
  if (Tree->target) {
    Ctx.Diags.error(span(Tree), "MetaSL has no casts; write '" +
                                    getName(Tree->target).Text + "(value)'");
    return Operand;
  }
  auto *Node = create<UnaryExpr>();
  Node->Loc = Loc;
  Node->Op = getOperator(Tree->start);
  Node->Operand = Operand;
  return Node;
}

const Expr *TreeBuilder::build(P::OperandContext *Tree) {
  ArrayRef<P::PrefixContext *> Prefixes = Tree->prefixes;
  const Expr *Result = nullptr;
  // The lowest integer is the only one whose digits alone are out of range.
  if (!Prefixes.empty() && Prefixes.back()->start->getType() == P::MINUS &&
      getName(Tree->atom).Text == "2147483648") {
    auto *Lowest = create<LiteralExpr>();
    Lowest->Loc = span(Prefixes.back()->start, Tree->atom);
    Lowest->Value = Ctx.getInt(INT32_MIN);
    Prefixes = Prefixes.drop_back();
    Result = Lowest;
  } else {
    Result = buildPrimary(Tree);
  }
  // A parenthesis belongs to the whole, but not to the node inside it.
  SourceRange First = Tree->open ? getName(Tree->open).Loc : Result->Loc;
  for (P::SuffixContext *Suffix : Tree->suffixes) {
    Expr *Node = buildSuffix(Result, Suffix);
    Node->Loc = First.through(getName(Suffix->stop).Loc);
    Result = Node;
  }
  for (P::PrefixContext *Prefix : llvm::reverse(Prefixes))
    Result = buildPrefix(Result, Prefix, span(Prefix->start, Tree->stop));
  return Result;
}

Selector TreeBuilder::build(P::SelectorContext *Tree) {
  Selector Result{getName(Tree->field), 0, span(Tree)};
  if (Tree->field)
    return Result;
  const ParserToken &Position = ParserToken::of(Tree->position);
  Constant *Number = readNumber(Ctx, Position);
  if (Number && Number->getType() == Type::getInt())
    Result.Index = static_cast<int32_t>(Number->getNumbers().front());
  else if (Number)
    Ctx.Diags.error(Position.Loc, "the index in a label must be an int");
  return Result;
}

Argument TreeBuilder::build(P::ArgumentContext *Tree) {
  Argument Result;
  if (Tree->direction)
    Result.Marked =
        Tree->direction->getType() == P::IN ? Argument::In : Argument::Out;
  QualifiedName Label = getQualifiedName(nullptr, Tree->first, Tree->second);
  if (Label.Scope && Label.Scope.Text != "state")
    Ctx.Diags.error(Label.Scope.Loc, "only 'state::' can qualify a label");
  Result.IsState = !Label.isPlain();
  Result.Label = Label.Last;
  Result.Selectors = buildAll(Tree->path);
  Result.Value = build(Tree->value);
  Result.Annotations = build(Tree->notes);
  return Result;
}

ArrayRef<Argument> TreeBuilder::build(P::ArgumentsContext *Tree) {
  if (!Tree)
    return {};
  ArrayRef<Argument> Arguments = buildAll(Tree->items);
  for (size_t I = 1; I < Arguments.size(); ++I)
    if (Arguments[I - 1].Label && !Arguments[I].Label)
      Ctx.Diags.error(Arguments[I].Value->Loc,
                      "an argument after a named one needs a name too");
  return Arguments;
}
