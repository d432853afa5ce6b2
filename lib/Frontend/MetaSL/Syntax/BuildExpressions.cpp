// Applies the precedence of operators to the flat lists that the parser makes.

#include "TreeBuilder.h"

using namespace slx;
using namespace slx::metasl;

namespace {
/// The levels of precedence, from the loosest.
enum Level : uint8_t {
  Sequence,
  Assigning,
  Choosing,
  LogicalOr,
  LogicalXor,
  LogicalAnd,
  BitwiseOr,
  BitwiseXor,
  BitwiseAnd,
  Equality,
  Relation,
  Sum,
  Product,
  Unary
};

/// What the token of an operator means.
struct Meaning {
  Operator Op;
  Level Binds;
};
} // namespace

/// By token type.
static constexpr auto Meanings = [] {
  using P = MetaSLParser;
  std::array<Meaning, P::LAST_COMMA> Table{};
  Table[P::STAR] = {Operator::Multiply, Product};
  Table[P::SLASH] = {Operator::Divide, Product};
  Table[P::PERCENT] = {Operator::Remainder, Product};
  Table[P::PLUS] = {Operator::Add, Sum};
  Table[P::MINUS] = {Operator::Subtract, Sum};
  Table[P::LESS] = {Operator::Less, Relation};
  Table[P::LESS_EQUAL] = {Operator::LessEqual, Relation};
  Table[P::GREATER] = {Operator::Greater, Relation};
  Table[P::GREATER_EQUAL] = {Operator::GreaterEqual, Relation};
  Table[P::IN] = {Operator::In, Relation};
  Table[P::EQUAL] = {Operator::Equal, Equality};
  Table[P::NOT_EQUAL] = {Operator::NotEqual, Equality};
  Table[P::AMPERSAND] = {Operator::BitAnd, BitwiseAnd};
  Table[P::CARET] = {Operator::BitXor, BitwiseXor};
  Table[P::BAR] = {Operator::BitOr, BitwiseOr};
  Table[P::AND] = {Operator::And, LogicalAnd};
  Table[P::XOR] = {Operator::Xor, LogicalXor};
  Table[P::OR] = {Operator::Or, LogicalOr};
  Table[P::QUESTION].Binds = Choosing;
  Table[P::ASSIGN] = {Operator::Assign, Assigning};
  Table[P::STAR_ASSIGN] = {Operator::Multiply, Assigning};
  Table[P::SLASH_ASSIGN] = {Operator::Divide, Assigning};
  Table[P::PERCENT_ASSIGN] = {Operator::Remainder, Assigning};
  Table[P::PLUS_ASSIGN] = {Operator::Add, Assigning};
  Table[P::MINUS_ASSIGN] = {Operator::Subtract, Assigning};
  Table[P::AMPERSAND_ASSIGN] = {Operator::BitAnd, Assigning};
  Table[P::CARET_ASSIGN] = {Operator::BitXor, Assigning};
  Table[P::BAR_ASSIGN] = {Operator::BitOr, Assigning};
  Table[P::COMMA] = {Operator::Comma, Sequence};
  Table[P::NOT] = {Operator::Not, Unary};
  Table[P::TILDE] = {Operator::BitNot, Unary};
  Table[P::INCREMENT] = {Operator::Increment, Unary};
  Table[P::DECREMENT] = {Operator::Decrement, Unary};
  return Table;
}();

static const Meaning &getMeaning(const antlr4::Token *Spelling) {
  return Meanings[ParserToken::of(Spelling).Type];
}

OperatorToken TreeBuilder::getOperator(const antlr4::Token *Spelling) {
  return {getMeaning(Spelling).Op, getName(Spelling)};
}

/// The node for operators of one level. With `?:`, the conditions and the
/// values take turns in \p Operands.
Expr *TreeBuilder::join(size_t OperatorType, ArrayRef<const Expr *> Operands,
                        ArrayRef<OperatorToken> Operators) {
  if (Meanings[OperatorType].Binds == Choosing) {
    SmallVector<const Expr *, 4> Conditions, Values;
    for (size_t I = 0; I != Operands.size(); ++I)
      (I % 2 || I + 1 == Operands.size() ? Values : Conditions)
          .push_back(Operands[I]);
    auto *Node = create<ConditionalExpr>();
    Node->Conditions = Ctx.copy<const Expr *>(Conditions);
    Node->Values = Ctx.copy<const Expr *>(Values);
    return Node;
  }
  if (Meanings[OperatorType].Binds == Assigning) {
    auto *Node = create<AssignmentExpr>();
    Node->Targets = Ctx.copy(Operands.drop_back());
    Node->Operators = Ctx.copy(Operators);
    Node->Value = Operands.back();
    return Node;
  }
  auto *Node = create<ChainExpr>();
  Node->Operands = Ctx.copy(Operands);
  Node->Operators = Ctx.copy(Operators);
  return Node;
}

/// Builds the operands \p First to \p Last by splitting them at their loosest
/// operators, and takes the next of \p Choices for each `?`. It recurses once
/// for each level at most.
const Expr *TreeBuilder::buildChain(P::SingleExpressionContext *Tree,
                                    size_t First, size_t Last,
                                    ArrayRef<P::ChoiceContext *> &Choices) {
  if (First == Last)
    return build(Tree->operands[First]);
  SourceRange Loc =
      span(Tree->operands[First]->start, Tree->operands[Last]->stop);
  const antlr4::Token *Loosest = Tree->operators[First];
  for (size_t I = First; I != Last; ++I)
    if (getMeaning(Tree->operators[I]).Binds < getMeaning(Loosest).Binds)
      Loosest = Tree->operators[I];

  Level Binds = getMeaning(Loosest).Binds;
  SmallVector<const Expr *, 4> Operands;
  SmallVector<OperatorToken, 2> Operators;
  for (size_t I = First; I != Last; ++I) {
    if (getMeaning(Tree->operators[I]).Binds != Binds)
      continue;
    Operands.push_back(
        buildChain(Tree, std::exchange(First, I + 1), I, Choices));
    Operators.push_back(getOperator(Tree->operators[I]));
    if (Binds == Choosing) {
      Operands.push_back(build(Choices.front()->value));
      Choices = Choices.drop_front();
    }
  }
  Operands.push_back(buildChain(Tree, First, Last, Choices));
  Expr *Node = join(Loosest->getType(), Operands, Operators);
  Node->Loc = Loc;
  return Node;
}

const Expr *TreeBuilder::build(P::SingleExpressionContext *Tree) {
  if (!Tree)
    return nullptr;
  ArrayRef<P::ChoiceContext *> Choices = Tree->choices;
  return buildChain(Tree, 0, Tree->operators.size(), Choices);
}

const Expr *TreeBuilder::build(P::ExpressionContext *Tree) {
  if (!Tree)
    return nullptr;
  if (Tree->commas.empty())
    return build(Tree->items.front());
  auto *Node = create<ChainExpr>();
  Node->Loc = span(Tree);
  Node->Operands = buildAll(Tree->items);
  Node->Operators = Ctx.copy<OperatorToken>(
      llvm::to_vector<2>(llvm::map_range(Tree->commas, getOperator)));
  return Node;
}
