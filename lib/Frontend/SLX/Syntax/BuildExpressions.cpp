// Builds the nodes of expressions, and applies the precedence of operators.

#include "TreeBuilder.h"
#include "slx/Support/Numbers.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::mxsl;

OperatorToken TreeBuilder::getOperator(const antlr4::Token *Spelling) {
  Name Written = getName(Spelling);
  bool HasEquals = Written.Text.back() == '=';
  switch (Written.Text.front()) {
  case '+':
    return {Operator::Add, Written};
  case '-':
    return {Operator::Subtract, Written};
  case '*':
    return {Operator::Multiply, Written};
  case '/':
    return {Operator::Divide, Written};
  case '%':
    return {Operator::Modulo, Written};
  case '^':
    return {Operator::Power, Written};
  case '>':
    return {HasEquals ? Operator::GreaterEqual : Operator::Greater, Written};
  case '<':
    return {HasEquals ? Operator::LessEqual : Operator::Less, Written};
  case '=':
    return {Operator::Equal, Written};
  case '!':
    return {HasEquals ? Operator::NotEqual : Operator::Not, Written};
  case '&':
  case 'a':
    return {Operator::And, Written};
  case '|':
  case 'o':
    return {Operator::Or, Written};
  default:
    return {Operator::Not, Written};
  }
}

/// A higher level binds tighter.
static unsigned getLevel(Operator Op) {
  switch (Op) {
  case Operator::Power:
    return 5;
  case Operator::Multiply:
  case Operator::Divide:
  case Operator::Modulo:
    return 4;
  case Operator::Add:
  case Operator::Subtract:
    return 3;
  case Operator::Greater:
  case Operator::GreaterEqual:
  case Operator::Less:
  case Operator::LessEqual:
    return 2;
  case Operator::Equal:
  case Operator::NotEqual:
    return 1;
  default:
    return 0;
  }
}

/// Builds the operands \p First to \p Last by splitting them at their loosest
/// operators. It recurses once for each level at most.
const Expr *TreeBuilder::buildChain(P::ExpressionContext *Tree, size_t First,
                                    size_t Last) {
  if (First == Last)
    return build(Tree->operands[First]);
  unsigned Loosest = ~0U;
  size_t Count = 0;
  for (size_t I = First; I != Last; ++I) {
    unsigned Level = getLevel(getOperator(Tree->operators[I]).Op);
    Count = Level < Loosest ? 1 : Count + (Level == Loosest);
    Loosest = std::min(Loosest, Level);
  }

  auto *Node = create<ChainExpr>();
  auto *Operands = Ctx.allocate<const Expr *>(Count + 1);
  auto *Operators = Ctx.allocate<OperatorToken>(Count);
  Node->Loc = span(Tree->operands[First]->start, Tree->operands[Last]->stop);
  Node->Operands = {Operands, Count + 1};
  Node->Operators = {Operators, Count};
  for (size_t I = First; I != Last; ++I) {
    OperatorToken Op = getOperator(Tree->operators[I]);
    if (getLevel(Op.Op) != Loosest)
      continue;
    *Operands++ = buildChain(Tree, std::exchange(First, I + 1), I);
    new (Operators++) OperatorToken(Op);
  }
  *Operands = buildChain(Tree, First, Last);
  return Node;
}

const Expr *TreeBuilder::build(P::ExpressionContext *Tree) {
  return buildChain(Tree, 0, Tree->operators.size());
}

/// Whether \p Text, which starts like a number, has the form of a float.
static bool isFloat(StringRef Text) {
  Text = Text.drop_while(llvm::isDigit);
  if (Text.consume_front("."))
    Text = Text.drop_while(llvm::isDigit);
  if (!Text.consume_front_insensitive("e"))
    return Text.empty();
  if (!Text.consume_front("-"))
    Text.consume_front("+");
  return !Text.empty() && llvm::all_of(Text, llvm::isDigit);
}

Constant *TreeBuilder::readNumber(const ParserToken &Number) {
  StringRef Text = Number.Text;
  const char *Fault = "is not a valid number";
  if (llvm::all_of(Text, llvm::isDigit)) {
    if (int32_t Whole = 0; !Text.getAsInteger(10, Whole))
      return Ctx.getInt(Whole);
    Fault = "is too large for an integer; add '.0' to make it a float";
  } else if (isFloat(Text)) {
    if (std::optional<float> Real = parseFloat(Text))
      return Ctx.getFloat(*Real);
    Fault = "is out of the range of a float";
  } else if (Text.ends_with_insensitive("f") && isFloat(Text.drop_back())) {
    Fault = "is not a valid number; a float has no suffix";
  }
  Ctx.Diags.error(Number.Loc, "'" + Text + "' " + Fault);
  return nullptr;
}

Expr *TreeBuilder::buildAtom(const ParserToken &Atom) {
  if (Atom.Type == P::NAME) {
    auto *Node = create<IdentifierExpr>();
    Node->Loc = Atom.Loc;
    Node->Variable = getName(&Atom);
    return Node;
  }
  auto *Node = create<LiteralExpr>();
  Node->Loc = Atom.Loc;
  if (Atom.Type == P::NUMBER)
    Node->Value = readNumber(Atom);
  else if (Atom.Type == P::STRING)
    Node->Value = Ctx.getText(getContent(&Atom).Text);
  else if (Atom.Type != P::NULL_)
    Node->Value = Ctx.getBool(Atom.Type == P::TRUE);
  return Node;
}

Expr *TreeBuilder::buildSuffix(const Expr *Base, P::SuffixContext *Tree) {
  if (Tree->field) {
    auto *Node = create<MemberExpr>();
    Node->Base = Base;
    Node->Field = getName(Tree->field);
    return Node;
  }
  auto *Node = create<IndexExpr>();
  Node->Base = Base;
  Node->Position = build(Tree->position);
  return Node;
}

const Expr *TreeBuilder::build(P::OperandContext *Tree) {
  ArrayRef<antlr4::Token *> Prefixes = Tree->prefixes;
  const Expr *Result = nullptr;
  // The lowest integer is the only one whose digits alone are out of range.
  if (!Prefixes.empty() && getName(Prefixes.back()).Text == "-" &&
      getName(Tree->atom).Text == "2147483648") {
    auto *Lowest = create<LiteralExpr>();
    Lowest->Loc = span(Prefixes.back(), Tree->atom);
    Lowest->Value = Ctx.getInt(INT32_MIN);
    Prefixes = Prefixes.drop_back();
    Result = Lowest;
  } else {
    Result = Tree->atom ? buildAtom(ParserToken::of(Tree->atom))
                        : build(Tree->inner);
  }
  for (P::SuffixContext *Suffix : Tree->suffixes) {
    Expr *Node = buildSuffix(Result, Suffix);
    Node->Loc =
        span(Tree->atom ? Tree->atom : Tree->inner->start, Suffix->stop);
    Result = Node;
  }
  for (antlr4::Token *Prefix : llvm::reverse(Prefixes)) {
    auto *Node = create<UnaryExpr>();
    Node->Loc = span(Prefix, Tree->stop);
    Node->Op = getOperator(Prefix);
    Node->Operand = Result;
    Result = Node;
  }
  return Result;
}

Argument TreeBuilder::build(P::ArgumentContext *Tree) {
  Argument Result{buildAll(Tree->attributes), getName(Tree->label),
                  buildOptional(Tree->value)};
  if (Tree->typeName) {
    auto *Node = create<DeclarationExpr>();
    Node->Loc = span(Tree->typeName, Tree->name);
    Node->TypeName = {getName(Tree->typeName)};
    Node->Variable = getName(Tree->name);
    Result.Value = Node;
  }
  return Result;
}

Expr *TreeBuilder::buildCall(P::CallContext *Tree) {
  auto *Node = create<CallExpr>();
  Node->Callee = getName(Tree->start);
  if (Tree->templateType)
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
  Node->Cases = buildAll(Tree->cases);
  return Node;
}

Expr *TreeBuilder::buildNode(P::NodeConstructorContext *Tree) {
  auto *Node = create<NodeExpr>();
  Node->Category = getContent(Tree->category);
  Node->TypeName = build(Tree->typeName);
  Node->Inputs = buildAll(Tree->inputs);
  return Node;
}

const Expr *TreeBuilder::build(P::CompoundContext *Tree) {
  Expr *Node = nullptr;
  if (auto *Call = dynamic_cast<P::CallContext *>(Tree))
    Node = buildCall(Call);
  else if (auto *Grouping = dynamic_cast<P::GroupingContext *>(Tree))
    return build(Grouping->value);
  else if (auto *If = dynamic_cast<P::IfExpressionContext *>(Tree))
    Node = buildIf(If);
  else if (auto *Switch = dynamic_cast<P::SwitchExpressionContext *>(Tree))
    Node = buildSwitch(Switch);
  else
    Node = buildNode(static_cast<P::NodeConstructorContext *>(Tree));
  Node->Loc = span(Tree->start, Tree->stop);
  return Node;
}
