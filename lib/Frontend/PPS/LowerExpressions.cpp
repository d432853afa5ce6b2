// Lowering of expressions to core operations, with C's precedence.

#include "Lowering.h"
#include "slx/Support/Encoding.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::pps;

namespace {
struct OperatorInfo {
  StringRef Spelling;
  unsigned Precedence;
  /// The operation on ints, and the one with a string on the left.
  std::optional<Opcode> OnInts, OnText;
};
} // namespace

static constexpr unsigned AssignmentLevel = 0, ConditionalLevel = 1;
static constexpr OperatorInfo Operators[] = {
    {"=", AssignmentLevel, {}, {}},
    {"?", ConditionalLevel, {}, {}},
    {"||", 2, {}, {}},
    {"&&", 3, {}, {}},
    {"|", 4, Opcode::BitOr, {}},
    {"^", 5, Opcode::BitXor, {}},
    {"&", 6, Opcode::BitAnd, {}},
    {"==", 7, Opcode::Eq, Opcode::Eq},
    {"!=", 7, Opcode::Ne, Opcode::Ne},
    {"<", 8, Opcode::Gt, {}},
    {">", 8, Opcode::Gt, {}},
    {"<=", 8, Opcode::Ge, {}},
    {">=", 8, Opcode::Ge, {}},
    {"<<", 9, Opcode::ShiftLeft, Opcode::Take},
    {">>", 9, Opcode::ShiftRight, Opcode::Drop},
    {"+", 10, Opcode::Add, Opcode::Concat},
    {"-", 10, Opcode::Sub, {}},
    {"*", 11, Opcode::Mul, Opcode::Repeat},
    {"/", 11, Opcode::TruncDiv, {}},
    {"%", 11, Opcode::Rem, {}}};

static const OperatorInfo &getOperator(StringRef Spelling) {
  return *llvm::find_if(Operators, [&](const OperatorInfo &Info) {
    return Info.Spelling == Spelling;
  });
}

Value *Lowering::fail(StringRef At, const Twine &Message) {
  if (Reports)
    Ctx.Diags.error(SourceRange(At), Message);
  return nullptr;
}

/// Bools and ints stand for each other, but strings do not.
Value *Lowering::coerce(Value *V, const Type *Ty, StringRef At) {
  if (V->getType()->isText() != Ty->isText())
    return fail(At, "expected '" + Ty->getName() + "', but this is '" +
                        V->getType()->getName() + "'");
  B.at(SourceRange(At));
  // A run-time variable has whichever type its use asks for.
  if (Operation *Input = match(V, Opcode::TextInput);
      Input && V->getType() != Ty)
    return B.at(Input->getLoc())
        .create(Opcode::TextInput, {}, Ty, Input->getAttributes())
        ->getResult();
  return B.convert(V, Ty);
}

Value *Lowering::lowerVariable(StringRef Name) {
  StringRef Key = getKey(Name);
  StringRef Instance = Env.Bindings.lookup(Key);
  const Type *Ty = getType(Key);
  B.at(SourceRange(Name));
  if (AllowsInputs && (!Instance.empty() || (!Ty && IsFinal))) {
    Constant *Attributes =
        Instance.empty()
            ? Ctx.withEntry(withName(Key), attr::Guessed, Ctx.getBool(true))
            : withName(Instance.trim());
    return B.create(Opcode::TextInput, {}, Type::getInt(), Attributes)
        ->getResult();
  }
  if (Ty)
    return B.create(Opcode::TextGet, {}, Ty, withName(Key))->getResult();
  if (!Reports)
    return nullptr;
  if (!Instance.empty())
    return fail(Name, "'@" + Key +
                          "' has only a run-time value, but is needed at "
                          "compile time; give it one with --set");
  SpellingCorrector Corrector(Key);
  for (StringRef Known : llvm::make_first_range(Env.Values))
    Corrector.add(Known);
  std::string Hint = Corrector.getHint();
  if (Hint.empty() && !Key.starts_with("_"))
    Hint = ("; give it a value with --set " + Key + "=VALUE").str();
  return fail(Name, "undefined variable '@" + Key + "'" + Hint);
}

Value *Lowering::lowerToken(const Operand &O) {
  StringRef Token = O.Token;
  if (Token.starts_with("\""))
    return Ctx.getText(toUTF8(unquote(Token)));
  if (!O.isName() && !llvm::isDigit(Token[0]))
    return Ctx.getBool(Token == "true");
  if (!O.isName()) {
    bool IsHex = Token.starts_with_insensitive("0x");
    if (uint32_t Number = 0;
        !Token.drop_front(IsHex ? 2 : 0).getAsInteger(IsHex ? 16 : 10, Number))
      return Ctx.getInt(static_cast<int32_t>(Number));
    return fail(Token, "'" + Token + "' is not a 32-bit integer");
  }
  if (Token.find('@') != 1)
    return lowerVariable(Token);

  llvm::SaveAndRestore AtCompileTime(AllowsInputs, false);
  Value *Slot = lowerVariable(Token.drop_front());
  Slot = Slot ? coerce(Slot, Type::getInt(), Token.drop_front()) : nullptr;
  return Slot ? B.make(Opcode::Concat, {Ctx.getText(Token.take_front()),
                                        B.convert(Slot, Type::getString())})
              : nullptr;
}

Value *Lowering::applyPrefix(StringRef Op, Value *V) {
  if (V->getType()->isText())
    return fail(Op, "cannot apply '" + Op + "' to a string");
  V = coerce(V, Op == "!" ? Type::getBool() : Type::getInt(), Op);
  B.at(SourceRange(Op));
  if (Op == "!")
    return B.make(Opcode::Not, V);
  return Op == "-" ? B.make(Opcode::Sub, {Ctx.getInt(0), V})
                   : B.make(Opcode::BitXor, {V, Ctx.getInt(-1)});
}

Value *Lowering::lowerOperand(const Operand &O) {
  Value *V = O.Inner ? lowerExpression(*O.Inner) : lowerToken(O);
  for (const Expr *Subscript : O.Subscripts) {
    if (V && !V->getType()->isText())
      return fail(O.Text, "only a string can be indexed");
    Value *Index = V ? lowerExpression(*Subscript) : nullptr;
    Index = Index ? coerce(Index, Type::getInt(), Subscript->Text) : nullptr;
    V = Index ? B.make(Opcode::Character, {V, Index}) : nullptr;
  }
  for (StringRef Op : llvm::reverse(O.Prefixes))
    V = V ? applyPrefix(Op, V) : nullptr;
  return V;
}

Value *Lowering::applyToText(StringRef Op, Value *Left, Value *Right) {
  std::optional<Opcode> Code = getOperator(Op).OnText;
  Value *In[] = {Left, Right};
  B.at(SourceRange(Op));
  if (Code == Opcode::Repeat && Right->getType()->isText())
    std::swap(In[0], In[1]);
  for (Value *&Operand : In)
    if (!Operand->getType()->isText())
      Operand = B.convert(Operand, Code == Opcode::Concat ? Type::getString()
                                                          : Type::getInt());
  if (Code && inferType(*Code, In))
    return B.make(*Code, In);
  return fail(Op, "cannot apply '" + Op + "' to '" +
                      Left->getType()->getName() + "' and '" +
                      Right->getType()->getName() + "'");
}

Value *Lowering::applyInfix(StringRef Op, Value *Left, Value *Right) {
  if (Left->getType()->isText() || Right->getType()->isText())
    return applyToText(Op, Left, Right);
  Opcode Code = *getOperator(Op).OnInts;
  if (Op == "<" || Op == "<=")
    std::swap(Left, Right);
  B.at(SourceRange(Op));
  if (Left->getType() == Right->getType() && inferType(Code, {Left, Right}))
    return B.make(Code, {Left, Right});
  Left = B.convert(Left, Type::getInt());
  return B.make(Code, {Left, B.convert(Right, Type::getInt())});
}

/// Lowers the arm for \p Holds of the operator before the operand \p Next, and
/// gives its source in \p Text. Even after a fault, it takes all of the arm.
Value *Lowering::lowerArm(const Expr &E, size_t &Next, bool Holds,
                          StringRef &Text) {
  const Infix &Op = E.Operators[Next - 1];
  llvm::SaveAndRestore MayBeSkipped(Reports, false);
  if (Op.Middle && Holds) {
    Text = Op.Middle->Text;
    return lowerExpression(*Op.Middle);
  }
  unsigned Lowest = getOperator(Op.Op).Precedence + !Op.Middle;
  const char *Begin = E.Operands[Next].Text.begin();
  Value *V = lowerFrom(E, Next, Lowest);
  while (Next != E.Operators.size() &&
         getOperator(E.Operators[Next].Op).Precedence >= Lowest)
    ++Next;
  Text = StringRef(Begin, E.Operands[Next].Text.end() - Begin);
  return V && !Op.Middle ? coerce(V, Type::getBool(), Text) : V;
}

/// Builds `&&`, `||` or `?:` as an `if`, so that only the taken arm counts. An
/// arm with a fault is deferred, and so is an error only if it is taken.
Value *Lowering::lowerChoice(Value *Condition, const Expr &E, size_t &Next) {
  StringRef Op = E.Operators[Next - 1].Op;
  Operation &After = B.getNext();
  Region *Arms[] = {Ctx.createRegion(), Ctx.createRegion()};
  Value *Results[2];
  StringRef Texts[2];
  const Type *Ty = nullptr;
  bool Agree = true;
  for (unsigned Index : {0, 1}) {
    Builder(Ctx, *Arms[Index]).yield({});
    B.insertBefore(Arms[Index]->getYield());
    bool IsSettled = Op == (Index == 0 ? "||" : "&&");
    Value *V = Results[Index] =
        IsSettled ? Ctx.getBool(Index == 0)
                  : lowerArm(E, Next, Index == 0, Texts[Index]);
    do
      Arms[Index]->rbegin()->erase();
    while (!V && !Arms[Index]->empty());
    Agree &= V ? !Ty || Ty->isText() == V->getType()->isText() : IsFinal;
    if (V)
      Ty = !Ty || Ty == V->getType() ? V->getType() : Type::getInt();
  }
  Ty = Ty ? Ty : Type::getInt();
  for (unsigned Index : {0, 1}) {
    B.appendTo(*Arms[Index]);
    Value *V = Results[Index];
    B.yield(Agree ? ArrayRef(V = V ? B.convert(V, Ty) : defer(Texts[Index], Ty))
                  : std::nullopt);
  }
  // After a fault the `if` only holds its arms, to be erased with them.
  B.insertBefore(After);
  Operation *Branch =
      B.at(SourceRange(Op))
          .create(Opcode::If, Condition, Agree ? ArrayRef(Ty) : std::nullopt,
                  nullptr, Arms);
  return Agree
             ? Branch->getResult()
             : fail(Op,
                    "one arm of this choice is a string, and the other is not");
}

Value *Lowering::lowerAssignment(const Expr &E, size_t &Next) {
  const Operand &Target = E.Operands[Next];
  if (!Target.isName() || Target.Text != Target.Token ||
      Target.Token.find('@') == 1)
    return fail(Target.Text, "only a variable can be assigned to");
  StringRef Key = getKey(Target.Token);
  StringRef Given = E.Operands[++Next].Text;
  llvm::SaveAndRestore AtCompileTime(AllowsInputs, false);
  Value *V = lowerFrom(E, Next, AssignmentLevel);
  const Type *Ty = getType(Key);
  if (V && !Ty && (!IsFinal || Key.starts_with("_")))
    return fail(Target.Token,
                "undefined variable '@" + Key + "'; declare it with 'define'");
  if (V && Ty)
    V = coerce(V, Ty, Given);
  if (V)
    B.at(SourceRange(Target.Token))
        .create(Opcode::TextSet, V, {}, withName(Key));
  return V;
}

/// Lowers from the operand \p Next up to an operator below \p Lowest, and
/// leaves
/// \p Next at the last operand taken.
Value *Lowering::lowerFrom(const Expr &E, size_t &Next, unsigned Lowest) {
  // The parser has limited the brackets, but not chains that group rightwards.
  llvm::SaveAndRestore Deeper(Depth, Depth + (Lowest <= ConditionalLevel));
  if (Depth > Ctx.Bounds.Nesting.Max + 1) {
    if (IsFinal)
      Ctx.Bounds.Nesting.report(Ctx.Diags, SourceRange(E.Operands[Next].Text));
    return nullptr;
  }
  if (Lowest == AssignmentLevel && Next != E.Operators.size() &&
      E.Operators[Next].Op == "=")
    return lowerAssignment(E, Next);

  StringRef First = E.Operands[Next].Text;
  Value *Left = lowerOperand(E.Operands[Next]);
  while (Left && Next != E.Operators.size() &&
         getOperator(E.Operators[Next].Op).Precedence >= Lowest) {
    const Infix &Op = E.Operators[Next++];
    const OperatorInfo &Info = getOperator(Op.Op);
    if (Info.Precedence == AssignmentLevel)
      return fail(Op.Op, "only a variable can be assigned to");
    if (Info.OnInts) {
      Value *Right = lowerFrom(E, Next, Info.Precedence + 1);
      Left = Right ? applyInfix(Op.Op, Left, Right) : nullptr;
    } else if ((Left = coerce(Left, Type::getBool(), First))) {
      Left = lowerChoice(Left, E, Next);
    }
  }
  return Left;
}

Value *Lowering::lowerExpression(const Expr &E) {
  size_t Next = 0;
  return lowerFrom(E, Next, AssignmentLevel);
}
