// Prints core operations on ints and bools as an HLSL expression. A stack of
// things to print stands in for recursion, as a chain may be of any length.

#include "Pieces.h"
#include "llvm/ADT/StringExtras.h"
#include <variant>

using namespace slx;

namespace {
struct Syntax {
  Opcode Code;
  StringRef Spelling;
  unsigned Precedence;
};

/// A value, and the lowest precedence that needs no parentheses in its place.
struct Term {
  Value *V;
  unsigned Lowest;
  /// Whether its place only asks if it is zero.
  bool IsTested = false;
};
using Item = std::variant<Term, StringRef>;

/// An expression one level deep.
struct Phrase {
  unsigned Precedence;
  SmallVector<Item, 5> Items;
};
} // namespace

static constexpr unsigned Loosest = 0, Conditional = 1, Equality = 7,
                          Prefix = 12, Primary = 13;
static constexpr Syntax Infixes[] = {
    {Opcode::Or, " || ", 2},        {Opcode::And, " && ", 3},
    {Opcode::BitOr, " | ", 4},      {Opcode::BitXor, " ^ ", 5},
    {Opcode::BitAnd, " & ", 6},     {Opcode::Eq, " == ", Equality},
    {Opcode::Ne, " != ", Equality}, {Opcode::Xor, " != ", Equality},
    {Opcode::Gt, " > ", 8},         {Opcode::Ge, " >= ", 8},
    {Opcode::ShiftLeft, " << ", 9}, {Opcode::ShiftRight, " >> ", 9},
    {Opcode::Add, " + ", 10},       {Opcode::Sub, " - ", 10},
    {Opcode::Mul, " * ", 11},       {Opcode::TruncDiv, " / ", 11},
    {Opcode::Rem, " % ", 11}};

static Phrase spellConstant(Context &Ctx, const Constant &C) {
  if (C.getType()->isBool())
    return {Primary, {StringRef(C.getLane() != 0 ? "true" : "false")}};
  auto Number = static_cast<int32_t>(C.getLane());
  // Its magnitude is no int.
  if (Number == INT32_MIN)
    return {Primary, {StringRef("(-2147483647 - 1)")}};
  return {Number < 0 ? Prefix : Primary, {Ctx.save(Twine(Number))}};
}

static Phrase spellInput(Context &Ctx, Operation &Input) {
  StringRef Text = Input.getName();
  if (Input.get(attr::Guessed))
    Ctx.Diags.warning(
        Input.getLoc(),
        "'@" + Text + "' has no value and no binding, so it is written as '" +
            Text + "'; use --set or --bind");
  bool IsTrivial = llvm::all_of(
      Text, [](char C) { return llvm::isAlnum(C) || C == '_' || C == '.'; });
  return {IsTrivial ? Primary : Loosest, {Text}};
}

static Phrase spell(Context &Ctx, Operation &Op) {
  if (Op.is(Opcode::TextInput))
    return spellInput(Ctx, Op);
  SmallVector<Value *, 4> In = Op.getOperands();
  auto IsWhole = [](Value *V) {
    return V->getType()->isBool() || V->getType()->isInt();
  };
  if (llvm::all_of(In, IsWhole) && IsWhole(Op.getResult())) {
    if (Op.is(Opcode::Not) || (Op.is(Opcode::BitXor) && isConstant(In[1], -1)))
      return {Prefix,
              {StringRef(Op.is(Opcode::Not) ? "!" : "~"),
               Term{In[0], Prefix, Op.is(Opcode::Not)}}};
    if (Op.is(Opcode::Sub) && isConstant(In[0], 0))
      return {Prefix, {StringRef("-"), Term{In[1], Primary}}};
    if (Op.is(Opcode::Convert) && Op.getType()->isBool())
      return {Equality, {Term{In[0], Equality}, StringRef(" != 0")}};
    if (Op.is(Opcode::Convert))
      return {Primary,
              {StringRef("int("), Term{In[0], Loosest}, StringRef(")")}};
    if (Op.is(Opcode::Select))
      return {Conditional,
              {Term{In[0], Conditional + 1, true}, StringRef(" ? "),
               Term{In[1], Conditional}, StringRef(" : "),
               Term{In[2], Conditional}}};
    for (auto [Code, Spelling, Precedence] : Infixes) {
      if (!Op.is(Code))
        continue;
      if (getInfo(Code).Rule == TypeRule::Order && isa<Constant>(In[0]))
        return {Precedence,
                {Term{In[1], Precedence},
                 StringRef(Code == Opcode::Gt ? " < " : " <= "),
                 Term{In[0], Precedence + 1}}};
      bool Tests = Code == Opcode::And || Code == Opcode::Or;
      return {Precedence,
              {Term{In[0], Precedence, Tests}, Spelling,
               Term{In[1], Precedence + 1, Tests}}};
    }
  }
  Ctx.Diags.error(Op.getLoc(), "HLSL cannot compute this at run time, where "
                               "there are only bools and ints");
  return {Primary, {}};
}

std::string slx::spellCondition(Context &Ctx, Value *Condition) {
  std::string Text;
  SmallVector<Item, 16> Pending{Term{Condition, Loosest, true}};
  while (!Pending.empty() && Text.size() <= Ctx.Bounds.GeneratedText.Max) {
    Item Next = Pending.pop_back_val();
    if (const auto *Literal = std::get_if<StringRef>(&Next)) {
      Text += *Literal;
      continue;
    }
    auto [V, Lowest, IsTested] = std::get<Term>(Next);
    // What is used as a bool may be an int in the host.
    if (!IsTested && V->getType()->isBool() && match(V, Opcode::TextInput)) {
      Text += "bool(";
      Pending.append({StringRef(")"), Term{V, Loosest, true}});
      continue;
    }
    Phrase Parts = isa<Constant>(V) ? spellConstant(Ctx, *cast<Constant>(V))
                                    : spell(Ctx, *V->getDefiningOp());
    if (Parts.Precedence < Lowest) {
      Text += '(';
      Pending.push_back(StringRef(")"));
    }
    llvm::append_range(Pending, llvm::reverse(Parts.Items));
  }
  return Text;
}
