// Builds the nodes of operands and operators, and applies their precedence.

#include "TreeBuilder.h"
#include "llvm/Support/SaveAndRestore.h"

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

/// The level of `:` and `to`.
static constexpr unsigned RangeLevel = 3;

/// A higher level binds tighter.
static unsigned getLevel(const antlr4::Token *Binary) {
  switch (ParserToken::of(Binary).Text.front()) {
  case '^':
    return 6;
  case '*':
  case '/':
  case '%':
    return 5;
  case '+':
  case '-':
    return 4;
  case ':':
  case 't':
    return RangeLevel;
  case '<':
  case '>':
    return 2;
  case '=':
  case '!':
    return 1;
  default:
    return 0;
  }
}

/// Whether \p Binary is a compound assignment.
static bool isUpdate(const antlr4::Token *Binary) {
  StringRef Text = ParserToken::of(Binary).Text;
  return Text.back() == '=' && !StringRef("<>=!").contains(Text.front());
}

/// Reads \p Chain, whose operators are `:` or `to`, as a range.
const Expr *TreeBuilder::buildRange(P::ExpressionContext *Tree,
                                    const ChainExpr &Chain) {
  const Name &Last = Chain.Operators.back().Spelling;
  bool HasTo = Last.Text == "to" || Chain.Operators[0].Spelling.Text == "to";
  if (Chain.Operators.size() > (HasTo ? 1 : 2))
    Ctx.Diags.error(Last.Loc, "a range is 'start:end', 'start:step:end' or "
                              "'start to end'");
  else if (HasTo || Tree != LoopSequence)
    require(SLXOptions::Next, Last.Loc,
            HasTo ? "'to'" : "a range outside the head of a loop");
  auto *Node = create<RangeExpr>();
  Node->Loc = Chain.Loc;
  Node->Start = Chain.Operands.front();
  Node->Step = Chain.Operands.size() == 3 ? Chain.Operands[1] : nullptr;
  Node->End = Chain.Operands.back();
  return Node;
}

/// Builds the operands \p First to \p Last by splitting them at their loosest
/// operators. It recurses once for each level at most.
const Expr *TreeBuilder::buildChain(P::ExpressionContext *Tree, size_t First,
                                    size_t Last) {
  if (First == Last)
    return buildOperand(Tree, First);
  unsigned Loosest = ~0U;
  size_t Count = 0;
  for (size_t I = First; I != Last; ++I) {
    unsigned Level = getLevel(Tree->operators[I]);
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
    if (getLevel(Tree->operators[I]) != Loosest)
      continue;
    *Operands++ = buildChain(Tree, std::exchange(First, I + 1), I);
    refuseWordOperator(Tree->operators[I]);
    new (Operators++) OperatorToken(getOperator(Tree->operators[I]));
  }
  *Operands = buildChain(Tree, First, Last);
  return Loosest == RangeLevel ? buildRange(Tree, *Node) : Node;
}

/// Builds the operands from \p First on. Those after a compound assignment are
/// its value, so the chain ends at its target.
const Expr *TreeBuilder::buildFrom(P::ExpressionContext *Tree, size_t First) {
  size_t Last = First;
  while (Last != Tree->operators.size() && !isUpdate(Tree->operators[Last]))
    ++Last;
  const Expr *Result = buildChain(Tree, First, Last);
  if (First || !Tree->isComptime)
    return Result;
  requireNext(Tree->isComptime, "'comptime'");
  auto *Node = create<ComptimeExpr>();
  Node->Loc = span(Tree->start, Tree->stop);
  Node->Operand = Result;
  return Node;
}

/// Like buildFrom, for a level that the token feed has not counted.
const Expr *TreeBuilder::buildDeeper(P::ExpressionContext *Tree, size_t First) {
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  if (Ctx.Bounds.Nesting.check(Depth, Ctx.Diags,
                               getName(Tree->operands[First]->start).Loc))
    return buildFrom(Tree, First);
  return create<LiteralExpr>();
}

const Expr *TreeBuilder::build(P::ExpressionContext *Tree, bool IsStatement) {
  if (Standard == SLXOptions::Classic)
    for (auto [Index, Binary] : llvm::enumerate(Tree->operators))
      if (isUpdate(Binary) && (Index || !IsStatement))
        requireNext(Binary, "an assignment inside an expression");
  return buildFrom(Tree, 0);
}

void TreeBuilder::refuseWordOperator(const antlr4::Token *Spelling) {
  size_t Type = Spelling->getType();
  if (Standard == SLXOptions::Next &&
      (Type == P::AND || Type == P::OR || Type == P::NOT))
    require(SLXOptions::Classic, getName(Spelling).Loc,
            "'" + Spelling->getText() + "' for '" +
                (Type == P::AND  ? "&"
                 : Type == P::OR ? "|"
                                 : "!") +
                "'");
}

Expr *TreeBuilder::buildIncrement(const Expr *Target, const antlr4::Token *Sign,
                                  const antlr4::Token *Twin, bool IsPrefix) {
  auto *Node = create<IncrementExpr>();
  Node->Target = Target;
  Node->Op = getOperator(Sign);
  Node->Op.Spelling = {Node->Op.Op == Operator::Add ? "++" : "--",
                       span(Sign, Twin)};
  Node->IsPrefix = IsPrefix;
  return Node;
}

Expr *TreeBuilder::buildSuffix(const Expr *Base, P::SuffixContext *Tree) {
  if (Tree->member) {
    auto *Node = create<MemberExpr>();
    Node->Base = Base;
    Node->Field = getName(Tree->member);
    return Node;
  }
  if (Tree->method)
    return buildCall(Tree->method, Base);
  if (!Tree->position)
    return buildIncrement(Base, Tree->start, Tree->stop, /*IsPrefix=*/false);
  auto *Node = create<IndexExpr>();
  Node->Base = Base;
  Node->Position = build(Tree->position);
  return Node;
}

/// Builds an operand without its \p Prefixes, or takes the last of them too.
const Expr *TreeBuilder::buildPostfix(P::OperandContext *Tree,
                                      ArrayRef<antlr4::Token *> &Prefixes) {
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
    Result = Tree->atom      ? buildAtom(ParserToken::of(Tree->atom))
             : Tree->invoked ? buildCall(Tree->invoked, nullptr)
                             : build(Tree->inner);
  }
  for (P::SuffixContext *Suffix : Tree->suffixes) {
    Expr *Node = buildSuffix(Result, Suffix);
    Node->Loc = span(Tree->atom      ? Tree->atom
                     : Tree->invoked ? Tree->invoked->start
                                     : Tree->inner->start,
                     Suffix->stop);
    Result = Node;
  }
  return Result;
}

/// Builds one operand, with the compound assignment to it if one follows.
const Expr *TreeBuilder::buildOperand(P::ExpressionContext *Whole,
                                      size_t Index) {
  P::OperandContext *Tree = Whole->operands[Index];
  ArrayRef<antlr4::Token *> Prefixes = Tree->prefixes;
  llvm::SaveAndRestore Deeper(Depth,
                              Depth + Prefixes.size() + Tree->suffixes.size());
  const Expr *Result = buildPostfix(Tree, Prefixes);
  if (Index != Whole->operators.size() && isUpdate(Whole->operators[Index])) {
    auto *Node = create<UpdateExpr>();
    Node->Loc = Result->Loc.through(getName(Whole->stop).Loc);
    Node->Target = Result;
    Node->Op = getOperator(Whole->operators[Index]);
    Node->Value = buildDeeper(Whole, Index + 1);
    Result = Node;
  }
  for (size_t I = Prefixes.size(); I--;) {
    Expr *Node = nullptr;
    if (I && Prefixes[I - 1]->getType() == P::INCREMENT) {
      --I;
      Node = buildIncrement(Result, Prefixes[I], Prefixes[I + 1],
                            /*IsPrefix=*/true);
    } else {
      refuseWordOperator(Prefixes[I]);
      auto *Unary = create<UnaryExpr>();
      Unary->Op = getOperator(Prefixes[I]);
      Unary->Operand = Result;
      Node = Unary;
    }
    Node->Loc = span(Prefixes[I], Tree->stop);
    Result = Node;
  }
  return Result;
}
