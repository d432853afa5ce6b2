// Restores operators, swizzles, constructors and choices from the nodes that
// they compile to.

#include "Writer.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;
using namespace slx::decompiler;
using shader::infix;
using shader::Operator;

// The language has no shifts, but a level for `^` above that of `*`. Each level
// of arithmetic therefore has the rank of the one below it in C.
static constexpr Precedence Sum = Precedence::Shift, Product = Precedence::Sum,
                            Power = Precedence::Product;

using OperatorTable = ArrayRef<std::pair<StringRef, Operator>>;

static constexpr std::pair<StringRef, Operator> Arithmetic[] = {
    {"add", {"+", Sum}},          {"subtract", {"-", Sum}},
    {"multiply", {"*", Product}}, {"divide", {"/", Product}},
    {"modulo", {"%", Product}},   {"power", {"^", Power}}};

static constexpr std::pair<StringRef, Operator> Logic[] = {
    {"and", {"&", Precedence::And}},
    {"or", {"|", Precedence::Or}},
    {"xor", {"^", Power}}};

namespace {
/// A node that compares, with its operator in both directions.
struct Comparison {
  StringRef Category, Token, Mirrored;
};
} // namespace

static constexpr Comparison Comparisons[] = {{"ifequal", "==", "=="},
                                             {"ifgreater", ">", "<"},
                                             {"ifgreatereq", ">=", "<="}};

static std::optional<Operator> findOperator(OperatorTable Table,
                                            StringRef Category) {
  for (auto [Known, Op] : Table)
    if (Known == Category)
      return Op;
  return std::nullopt;
}

/// The names of the lanes of a vector or a colour.
static StringRef getLetters(const Type *Ty) {
  return StringRef(Ty->isColor() ? "rgba" : "xyzw").take_front(Ty->getLanes());
}

std::optional<Expression> Writer::spellArithmetic(ArrayRef<Value *> In) {
  StringRef Category = Current->getName();
  const Type *Ty = Current->getType();
  if (!Ty->isFloatLike() && !Ty->isInt())
    return std::nullopt;
  if (Category == "invert" && isConstant(In[1], 0))
    return shader::prefix("-", use(In[0]));
  std::optional<Operator> Op = findOperator(Arithmetic, Category);
  if (!Op)
    return std::nullopt;
  if (Category == "subtract" && isConstant(In[0], 0) && In[1]->getType() == Ty)
    return shader::prefix("-", use(In[1]));

  // One number will do for all lanes where the other operand gives the type.
  auto Spell = [&](Value *V, const Value *Other) {
    const auto *C = dyn_cast<Constant>(V);
    bool IsSplat = C && Ty->isVectorLike() && C->isAll(C->getLane()) &&
                   !isa<Constant>(Other) && Other->getType() == Ty;
    return use(IsSplat ? Ctx.getFloat(C->getLane()) : V);
  };
  return infix(Spell(In[0], In[1]), *Op, Spell(In[1], In[0]));
}

std::optional<Expression> Writer::spellLogic(ArrayRef<Value *> In) {
  if (Current->getName() == "not") {
    Expression Operand = use(In[0]);
    const Operation *Source = In[0]->getDefiningOp();
    if (!Source || Operand.Binding != Precedence::Comparison ||
        Source->getName() != "ifequal" || Source->getNumOperands() != 2)
      return shader::prefix("!", Operand);
    return infix(use(Source->getOperand(0)), {"!=", Precedence::Comparison},
                 use(Source->getOperand(1)));
  }
  std::optional<Operator> Op = findOperator(Logic, Current->getName());
  if (!Op)
    return std::nullopt;
  // `&` and `|` share a level, which no reader expects.
  auto Spell = [&](const Value *V) {
    Expression Code = use(V);
    return Code.Binding == Precedence::And && Op->Binding == Precedence::Or
               ? Expression{"(" + Code.Text + ")"}
               : Code;
  };
  return infix(Spell(In[0]), *Op, Spell(In[1]));
}

std::optional<Expression> Writer::spellCondition(ArrayRef<Value *> In) {
  const Comparison *Test = llvm::find_if(Comparisons, [&](const Comparison &C) {
    return C.Category == Current->getName();
  });
  if (Test == std::end(Comparisons))
    return std::nullopt;
  if (In[0]->getType()->isBool() && isConstant(In[1], 1) && In.size() == 4)
    return use(In[0]);
  if (isa<Constant>(In[0]) && !isa<Constant>(In[1]))
    return infix(use(In[1]), {Test->Mirrored, Precedence::Comparison},
                 use(In[0]));
  return infix(use(In[0]), {Test->Token, Precedence::Comparison}, use(In[1]));
}

std::optional<Expression> Writer::spellChoice(ArrayRef<Value *> In) {
  if (Current->getType()->isMatrix() || !Current->getType()->getLanes())
    return std::nullopt;
  if (Current->getName() == "switch" && !P.Language.CallsKeywords) {
    // Past the last case, the value is zero.
    ArrayRef<Value *> Cases = In.drop_back();
    while (Cases.size() > 1 && isConstant(Cases.back(), 0))
      Cases = Cases.drop_back();
    SmallVector<Expression> Arms;
    for (const Value *Case : Cases)
      Arms.push_back(use(Case));
    return Expression{"switch (" + use(In.back()).Text + ") { " +
                          shader::join(Arms) + " }",
                      Precedence::Conditional};
  }
  std::optional<Expression> Condition = spellCondition(In);
  if (!Condition || In.size() == 2)
    return Condition;
  std::string Then = use(In[2]).Text, Else = use(In[3]).Text;
  return Expression{"if (" + Condition->Text + ") { " + Then + " } else " +
                        (Else.starts_with("if (") ? Else : "{ " + Else + " }"),
                    Precedence::Conditional};
}

std::optional<Expression> Writer::spellConstructor(ArrayRef<Value *> In) {
  const Type *Ty = Current->getType();
  if ((Current->getName() != "convert" &&
       Current->getName().drop_back() != "combine") ||
      Ty->isMatrix() || !Ty->getLanes() ||
      (In.size() == 1 && !inferType(Opcode::Convert, In, Ty)))
    return std::nullopt;

  std::string Letters;
  const Value *Whole = Terms.lookup(In[0]).Whole;
  for (const Value *V : In)
    if (Term Part = Terms.lookup(V); Whole && Part.Whole == Whole)
      Letters += getLetters(Whole->getType())[Part.Lane];
  if (Letters.size() == Ty->getLanes() && Letters.size() > 1 &&
      Whole->getType()->getKind() == Ty->getKind())
    return shader::postfix(use(Whole), "." + Letters);

  SmallVector<Expression, 4> Parts;
  while (!In.empty()) {
    size_t Lanes = countWholeVector(In);
    Parts.push_back(use(Lanes ? Terms[In[0]].Whole : In[0]));
    In = In.drop_front(Lanes ? Lanes : 1);
  }
  return P.Language.construct(Ty, Parts);
}

/// How many of the first \p Parts are one whole vector, lane by lane; or 0.
size_t Writer::countWholeVector(ArrayRef<Value *> Parts) const {
  const Value *Whole = Terms.lookup(Parts[0]).Whole;
  size_t Lanes = Whole ? Whole->getType()->getLanes() : 0;
  for (size_t Lane = 0; Lane != Lanes; ++Lane) {
    Term Part = Lane < Parts.size() ? Terms.lookup(Parts[Lane]) : Term();
    if (Part.Whole != Whole || Part.Lane != Lane)
      return 0;
  }
  return Lanes;
}

/// An `extract` whose index is known at run time, or the `swizzle` of 1.38.
std::optional<Expression> Writer::spellIndex(ArrayRef<Value *> In) {
  const Type *From = In[0]->getType(), *To = Current->getType();
  if (!From->isVectorLike())
    return std::nullopt;
  if (Current->getName() == "extract" && !isa<Constant>(In[1]))
    return shader::postfix(use(In[0]), "[" + use(In[1]).Text + "]");
  if (Current->getName() != "swizzle" || !isa<Constant>(In[1]))
    return std::nullopt;
  StringRef Channels = cast<Constant>(In[1])->getText();
  if (Channels.size() != To->getLanes() ||
      (!To->isFloat() && To->getKind() != From->getKind()) ||
      Channels.find_first_not_of(getLetters(From)) != StringRef::npos)
    return std::nullopt;
  return shader::postfix(use(In[0]), "." + Channels);
}

void Writer::defineLane(const Value *V, const Value *Whole, unsigned Lane) {
  char Letter = getLetters(Whole->getType())[Lane];
  define(V, {shader::postfix(use(Whole), "." + Twine(Letter)), 0, Whole, Lane},
         /*IsOperator=*/true);
}

/// Writes \p Node, which has no attributes, if it has a syntax of its own.
bool Writer::writeOperator(const Operation &Node, const NodeDef &Def,
                           ArrayRef<Input> Inputs) {
  SmallVector<Value *, 4> In;
  for (const Port &Wanted : Def.Inputs) {
    const Input *Given = llvm::find_if(
        Inputs, [&](const Input &I) { return I.Label == Wanted.Name; });
    if (!In.emplace_back(Given != Inputs.end() ? Given->V
                                               : Wanted.getDefault(Ctx)))
      return false;
  }
  StringRef Category = Node.getName();
  const Value *Result = Node.getResult();
  if (Category.drop_back() == "separate") {
    for (const Value &Lane : Node.getResults())
      defineLane(&Lane, In[0], Lane.getIndex());
    return true;
  }
  if (Def.Outputs.size() != 1 || In.empty())
    return false;
  if (const auto *Index = dyn_cast<Constant>(In.back());
      Index && Category == "extract" && In[0]->getType()->isVectorLike() &&
      Index->getLane() >= 0 &&
      Index->getLane() < In[0]->getType()->getLanes()) {
    defineLane(Result, In[0], static_cast<unsigned>(Index->getLane()));
    return true;
  }
  if (Category == "constant" || (Category == "dot" && Inputs.size() == 1)) {
    define(Result, {use(In[0])}, /*IsOperator=*/false);
    return true;
  }
  for (auto Spell :
       {&Writer::spellArithmetic, &Writer::spellLogic, &Writer::spellChoice,
        &Writer::spellConstructor, &Writer::spellIndex}) {
    if (std::optional<Expression> Code = (this->*Spell)(In)) {
      define(Result, {*Code}, /*IsOperator=*/true);
      return true;
    }
  }
  return false;
}
