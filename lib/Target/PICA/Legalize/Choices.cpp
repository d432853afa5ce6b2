// The PICA200 has no select. `c * a + (1 - c) * b` is exact, and merges across
// lanes, but lets a NaN through from the arm that is not chosen; a branch has
// no such fault and costs the same for any width.

#include "Legalize.h"
#include "slx/PICA/Instruction.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::pica;

/// The words of a branch, besides one for each result.
static constexpr unsigned BranchWords = 2;

namespace {
class ChoiceLowering {
public:
  explicit ChoiceLowering(Context &Ctx) : Ctx(Ctx) {}
  void lowerRegion(Region &Body);

  unsigned Lowered = 0;

private:
  std::optional<unsigned> getBlendWords(Value *Condition, Value *X,
                                        Value *Y) const;
  Value *blend(Builder &B, Value *Condition, Value *X, Value *Y);
  void branch(Operation &Select);
  void lowerSelect(Operation &Select);
  void lowerChoose(Operation &Choose);
  void flatten(Operation &If);
  void noteRisk(Operation &Op);

  Context &Ctx;
  /// The values that may be NaN though every input is finite.
  llvm::DenseSet<Value *> Risky;
};
} // namespace

static bool isBoolUniform(Value *V) {
  while (Operation *Not = match(V, Opcode::Not))
    V = Not->getOperand(0);
  Operation *Input = match(V, Opcode::Input);
  return Input &&
         getRegisterNamed(Input->getName()).value_or(Register()).Kind ==
             Bank::Bool;
}

void ChoiceLowering::noteRisk(Operation &Op) {
  // An infinite reciprocal is harmless only until it is summed.
  Operation *Square =
      Op.is(Opcode::Rsqrt) ? match(Op.getOperand(0), Opcode::Dot) : nullptr;
  bool IsSource = (Op.is(Opcode::Rsqrt) &&
                   !(Square && llvm::all_equal(Square->getOperands()))) ||
                  Op.is(Opcode::Log2) || Op.is(Opcode::Div) ||
                  Op.is(Opcode::Exp2) || !Op.getRegions().empty();
  if (IsSource || llvm::any_of(Op.getOperands(),
                               [&](Value *V) { return Risky.contains(V); }))
    for (Value &Result : Op.getResults())
      if (!Result.getType()->isBool() && !Op.is(Opcode::Step))
        Risky.insert(&Result);
}

/// Nothing if arithmetic cannot make the choice.
std::optional<unsigned>
ChoiceLowering::getBlendWords(Value *Condition, Value *X, Value *Y) const {
  if (Risky.contains(X) || Risky.contains(Y) || X->getType()->isMatrix() ||
      isBoolUniform(Condition))
    return std::nullopt;
  if (isConstant(X, 0) || isConstant(Y, 0))
    return !isConstant(X, 1) && !isConstant(Y, 1);
  return 3;
}

Value *ChoiceLowering::blend(Builder &B, Value *Condition, Value *X, Value *Y) {
  const Type *Ty = X->getType();
  auto Weigh = [&](Value *Test, Value *Arm) {
    return Ty->isBool()
               ? B.make(Opcode::And, {Test, Arm})
               : B.make(Opcode::Mul,
                        {B.convert(Test, Ty->isInt() ? Ty : Type::getFloat()),
                         Arm});
  };
  Value *Opposite = B.make(Opcode::Not, Condition);
  if (isConstant(X, 0) || isConstant(Y, 0))
    return isConstant(Y, 0) ? Weigh(Condition, X) : Weigh(Opposite, Y);
  Value *First = Weigh(Condition, X);
  return B.make(Ty->isBool() ? Opcode::Or : Opcode::Add,
                {First, Weigh(Opposite, Y)});
}

/// Makes one `if` of \p Select and the like ones that follow it directly.
void ChoiceLowering::branch(Operation &Select) {
  SmallVector<Operation *> Run;
  SmallVector<const Type *> Types;
  std::array<SmallVector<Value *>, 2> Yielded;
  for (Operation *Next = &Select;
       Next->is(Opcode::Select) &&
       Next->getOperand(0) == Select.getOperand(0) &&
       llvm::none_of(Next->getOperands(),
                     [&](Value *V) {
                       return llvm::is_contained(Run, V->getDefiningOp());
                     }) &&
       Run.size() != 16;
       Next = &*std::next(Next->getIterator())) {
    Run.push_back(Next);
    Types.push_back(Next->getType());
    for (auto [Arm, Own] : llvm::enumerate(Yielded))
      Own.push_back(Next->getOperand(1 + Arm));
  }
  Region *Arms[] = {Ctx.createRegion(), Ctx.createRegion()};
  for (auto [Arm, Own] : llvm::zip_equal(Arms, Yielded))
    Builder(Ctx, *Arm).at(Select.getLoc()).yield(Own);
  Operation *If =
      Builder(Ctx, Select)
          .create(Opcode::If, Select.getOperand(0), Types,
                  Ctx.getDictionary({{"stays", Ctx.getBool(true)}}), Arms);
  for (auto [Old, New] : llvm::zip_equal(Run, If->getResults()))
    Old->replaceWith(&New);
}

void ChoiceLowering::lowerSelect(Operation &Select) {
  SmallVector<Value *, 4> In = Select.getOperands();
  Builder B(Ctx, Select);
  const Type *Ty = Select.getType();
  for (Opcode Order : {Opcode::Gt, Opcode::Ge})
    if (Operation *Test = match(In[0], Order);
        Test && std::is_permutation(In.begin() + 1, In.end(),
                                    Test->getOperands().begin())) {
      Value *Bound =
          B.make(Test->getOperand(0) == In[1] ? Opcode::Max : Opcode::Min,
                 {B.convert(In[1], Type::getFloat()),
                  B.convert(In[2], Type::getFloat())});
      return Select.replaceWith(B.convert(Bound, Ty));
    }
  // A number may be one lane of several.
  std::optional<unsigned> Words = getBlendWords(In[0], In[1], In[2]);
  if (Words && (*Words <= BranchWords || Ty->isScalar()))
    return Select.replaceWith(blend(B, In[0], In[1], In[2]));
  branch(Select);
}

void ChoiceLowering::lowerChoose(Operation &Choose) {
  Builder B(Ctx, Choose);
  SmallVector<Value *, 4> In = Choose.getOperands();
  Value *Selector = B.convert(In[0], Type::getFloat());
  ArrayRef<Value *> Cases = ArrayRef(In).drop_front();
  if (Choose.getType()->isScalar() && !Choose.getType()->isBool() &&
      Cases.size() >= 2 && Cases.size() <= 4 &&
      llvm::none_of(Cases, [&](Value *V) { return Risky.contains(V); })) {
    // The product with a vector that is 1 in just one lane.
    const Type *Vector = Type::getVector(Cases.size());
    auto Reaches = [&](ArrayRef<double> Edges) {
      return B.make(
          Opcode::Step,
          {Ctx.getNumbers(Vector, Edges.take_front(Cases.size())), Selector});
    };
    SmallVector<Value *> Numbers;
    for (Value *Case : Cases)
      Numbers.push_back(B.convert(Case, Type::getFloat()));
    Value *From = Reaches({-0x1p63, 1, 2, 3});
    Value *Weights = B.make(Opcode::Sub, {From, Reaches({1, 2, 3, 4})});
    return Choose.replaceWith(
        B.convert(B.make(Opcode::Dot,
                         {B.make(Opcode::Construct, Numbers, Vector), Weights}),
                  Choose.getType()));
  }
  Value *Rest = Ctx.getZero(Choose.getType());
  for (size_t Count = Cases.size(); Count; --Count)
    Rest = B.make(Opcode::Select,
                  {B.make(Opcode::Gt,
                          {Ctx.getFloat(static_cast<double>(Count)), Selector}),
                   Cases[Count - 1], Rest});
  Choose.replaceWith(Rest);
}

/// Blends the results of \p If, if that is shorter and its arms do nothing
/// else.
void ChoiceLowering::flatten(Operation &If) {
  auto GetArm = [&](unsigned Arm, const Value &Result) {
    return If.getRegion(Arm).getYield().getOperand(Result.getIndex());
  };
  size_t Words = 1;
  for (Value &Result : If.getResults())
    Words +=
        getBlendWords(If.getOperand(0), GetArm(0, Result), GetArm(1, Result))
            .value_or(UINT16_MAX);
  if (If.get("stays") || Words > BranchWords + If.getResults().size() ||
      llvm::any_of(If.getRegions(), [](Region *Arm) {
        return &*Arm->begin() != &Arm->getYield();
      }))
    return;
  Builder B(Ctx, If);
  SmallVector<Value *> Results;
  for (Value &Result : If.getResults())
    Results.push_back(
        blend(B, If.getOperand(0), GetArm(0, Result), GetArm(1, Result)));
  If.replaceWith(Results);
}

void ChoiceLowering::lowerRegion(Region &Body) {
  Body.rewrite([&](Operation &Op) {
    noteRisk(Op);
    if (Op.is(Opcode::Loop) || Op.is(Opcode::While))
      for (Region *Nested : Op.getRegions())
        Risky.insert(Nested->getArguments().begin(),
                     Nested->getArguments().end());
    else if (Op.is(Opcode::Select))
      lowerSelect(Op);
    else if (Op.is(Opcode::Choose))
      lowerChoose(Op);
    else if (Op.is(Opcode::If))
      flatten(Op);
    Lowered += !Op.getParent();
    return true;
  });
}

unsigned pica::lowerChoices(Region &Body, Context &Ctx) {
  ChoiceLowering Choices(Ctx);
  Choices.lowerRegion(Body);
  return Choices.Lowered;
}
