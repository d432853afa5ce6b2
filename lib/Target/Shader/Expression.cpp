#include "Expression.h"
#include "slx/Support/Numbers.h"

using namespace slx;
using namespace slx::shader;

static Precedence above(Precedence Binding) {
  return static_cast<Precedence>(static_cast<unsigned>(Binding) + 1);
}

std::string Expression::atLeast(Precedence Least) const {
  return Binding < Least ? "(" + Text + ")" : Text;
}

Expression shader::infix(const Expression &Left, Operator Op,
                         const Expression &Right) {
  // Nobody reads `a < b == c` the way that a compiler does.
  bool Chains = Op.Binding != Precedence::Comparison;
  bool Associates = Op.Binding <= Precedence::BitAnd;
  // Nor `a << b - c | d`.
  bool IsOnBits = Op.Binding >= Precedence::BitOr &&
                  Op.Binding <= Precedence::Shift && Chains;
  auto Spell = [&](const Expression &Side, bool MayBeEqual) {
    if (MayBeEqual && Side.Binding == Op.Binding)
      return Side.Text;
    return Side.atLeast(IsOnBits ? Precedence::Prefix : above(Op.Binding));
  };
  return {Spell(Left, Chains) + " " + Op.Token.str() + " " +
              Spell(Right, Associates),
          Op.Binding};
}

Expression shader::prefix(StringRef Token, const Expression &Operand) {
  // Two minus signs would be a decrement.
  bool Merges = StringRef(Operand.Text).starts_with(Token);
  return {Token.str() + Operand.atLeast(Merges ? Precedence::Postfix
                                               : Precedence::Prefix),
          Precedence::Prefix};
}

Expression shader::postfix(const Expression &Operand, const Twine &Suffix) {
  return {(Operand.atLeast(Precedence::Postfix) + Suffix).str()};
}

Expression shader::conditional(const Expression &Condition,
                               const Expression &Then, const Expression &Else) {
  return {Condition.atLeast(Precedence::Or) + " ? " +
              Then.atLeast(Precedence::Or) + " : " + Else.Text,
          Precedence::Conditional};
}

std::string shader::join(ArrayRef<Expression> Items) {
  std::string Text;
  for (const Expression &Item : Items)
    Text.append(Text.empty() ? "" : ", ").append(Item.Text);
  return Text;
}

Expression shader::call(StringRef Callee, ArrayRef<Expression> Arguments) {
  return {Callee.str() + "(" + join(Arguments) + ")"};
}

Expression shader::substitute(StringRef Pattern,
                              ArrayRef<Expression> Arguments) {
  std::string Text;
  for (size_t At; (At = Pattern.find('$')) != StringRef::npos;) {
    Text.append(Pattern.take_front(At))
        .append(Arguments[Pattern[At + 1] - '0'].Text);
    Pattern = Pattern.drop_front(At + 2);
  }
  return {Text.append(Pattern)};
}

/// The space at which to end a line of \p Width columns: in the second half,
/// after a comma or an operator, and within the fewest brackets.
static size_t findBreak(StringRef Line, size_t Width) {
  size_t Best = StringRef::npos;
  int Depth = 0, BestCost = INT_MAX;
  for (size_t At = 1; At < Line.size(); ++At) {
    if (At > Width && Best != StringRef::npos)
      break;
    Depth += StringRef("([{").contains(Line[At]);
    Depth -= StringRef(")]}").contains(Line[At]);
    // A product binds tightly, so it counts as half a bracket.
    int Cost = 2 * Depth + StringRef("*/").contains(Line[At - 1]);
    if (Line[At] == ' ' && At > Width / 2 && Cost <= BestCost &&
        StringRef(",;+-*/&|?:").contains(Line[At - 1])) {
      Best = At;
      BestCost = Cost;
    }
  }
  return Best;
}

void shader::appendLine(std::string &Text, unsigned Depth, StringRef Line) {
  constexpr size_t Indentation = 4, Columns = 100, LeastWidth = 60;
  for (size_t Margin = Depth * Indentation;;
       Margin = (Depth + 2) * Indentation) {
    size_t Width = Columns - std::min(Margin, Columns - LeastWidth);
    size_t End = Line.size() > Width ? findBreak(Line, Width) : StringRef::npos;
    Text.append(Margin, ' ').append(Line.take_front(End)).push_back('\n');
    if (End == StringRef::npos)
      return;
    Line = Line.drop_front(End + 1);
  }
}

Expression shader::spellNumber(const Type *Ty, double Number) {
  if (Ty->isBool())
    return {Number != 0 ? "true" : "false"};
  // Its digits alone are too large for an int.
  if (Ty->isInt() && Number == INT32_MIN)
    return {"-2147483647 - 1", Precedence::Sum};
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  if (Ty->isInt())
    OS << static_cast<int32_t>(Number);
  else
    printFloat(OS, static_cast<float>(Number), /*ForcePoint=*/true);
  return {Text, Text.front() == '-' ? Precedence::Prefix : Precedence::Postfix};
}
