// Turns the operations that `pica-legalize` leaves into instructions on named
// temporaries. An int is held in a float, and a bool is 0 or 1.

#include "Selector.h"
#include "slx/Target/PICA/Passes.h"
#include <bit>

using namespace slx;
using namespace slx::pica;

/// Most of what is selected may be unused, but not this much.
static constexpr size_t MaxSelected = 32768;

/// The nearest float24, which the truncation in a binary then leaves alone.
static float roundToFloat24(double Number) {
  constexpr uint32_t HalfOfLastPlace = 0x40;
  return fromFloat24(toFloat24(std::bit_cast<float>(
      std::bit_cast<uint32_t>(static_cast<float>(Number)) + HalfOfLastPlace)));
}

static Lanes negate(Lanes Value) {
  for (Lane &L : Value)
    L = -L;
  return Value;
}

Lanes Selector::get(Value *V) {
  const auto *C = dyn_cast<Constant>(V);
  Lanes All = C ? Lanes() : Values.lookup(V);
  // After an error, a value may have none.
  while (All.size() < std::max(1U, V->getType()->getLanes())) {
    float Number = C ? roundToFloat24(C->getLane(All.size())) : 0;
    if (std::isinf(Number))
      Ctx.Diags.warning(
          B.Loc,
          "this constant is too large for a float24, and becomes infinite");
    All.push_back(Lane::literal(Number));
  }
  return All;
}

Lanes Selector::selectInput(Operation &Input) {
  std::optional<Register> Reg = getRegisterNamed(Input.getName());
  const Constant *First = Input.get("lane");
  auto Start =
      static_cast<unsigned>(First ? std::clamp(First->getLane(), 0.0, 4.0) : 0);
  if (!Reg || Start + Input.getType()->getLanes() > 4) {
    Ctx.Diags.error(B.Loc, "'" + Input.getName() +
                               "' has no register; run 'pica-interface' first");
    return {};
  }
  if (Reg->Kind == Bank::Bool) {
    Lanes Truth = B.createTemporary(1);
    Instruction Opener{Mnemonic::Ifu};
    Opener.Control = *Reg;
    emitBranch(Opener,
               [&](unsigned Arm) { B.copy(Truth, Lane::literal(Arm == 0)); });
    return Truth;
  }
  unsigned Pointer =
      Input.getNumOperands() ? getPointer(Input.getOperand(0)) : 0;
  Lanes All;
  while (All.size() != Input.getType()->getLanes())
    All.push_back(
        {*Reg, static_cast<uint8_t>(Start + All.size()), false, Pointer});
  return All;
}

/// The outcome of \p T as a number.
Lanes Selector::selectCompare(const Test &T) {
  auto Emit = [&](Mnemonic Op, bool Swaps) {
    return B.laneWise(Op,
                      {{Swaps ? T.Right : T.Left}, {Swaps ? T.Left : T.Right}});
  };
  if (T.How == Comparison::Less || T.How == Comparison::Greater)
    return Emit(Mnemonic::Slt, T.How == Comparison::Greater);
  if (T.How == Comparison::GreaterEqual || T.How == Comparison::LessEqual)
    return Emit(Mnemonic::Sge, T.How == Comparison::LessEqual);
  bool IsEqual = T.How == Comparison::Equal;
  Mnemonic Half = IsEqual ? Mnemonic::Sge : Mnemonic::Slt;
  return B.laneWise(IsEqual ? Mnemonic::Mul : Mnemonic::Add,
                    {Emit(Half, false), Emit(Half, true)});
}

/// Whether the product \p V would die if the sums that use it were `mad`s.
static bool isOnlySummed(const Value *V, unsigned Depth = 3) {
  constexpr unsigned MaxUses = 8;
  unsigned Uses = 0;
  for (Use *U = V->getFirstUse(); U; U = U->getNext()) {
    Operation &User = *U->getUser();
    bool IsSum = User.is(Opcode::Add) || User.is(Opcode::Sub);
    bool Shuffles = User.is(Opcode::Extract) || User.is(Opcode::Construct) ||
                    User.is(Opcode::Convert) ||
                    (User.is(Opcode::Sub) && isConstant(User.getOperand(0), 0));
    if (++Uses > MaxUses ||
        !(Shuffles ? Depth && isOnlySummed(User.getResult(), Depth - 1)
                   : IsSum))
      return false;
  }
  return true;
}

Lanes Selector::selectSum(Operation &Op) {
  Value *X = Op.getOperand(0);
  Value *Y = Op.getOperand(1);
  Lanes Left = get(X);
  Lanes Right = Op.is(Opcode::Sub) ? negate(get(Y)) : get(Y);
  return X->hasOneUse() && !Y->hasOneUse() ? B.add(Right, Left)
                                           : B.add(Left, Right);
}

/// The parts that are computed just for \p Op share a register from the start,
/// which keeps what is done with the vector in one instruction.
Lanes Selector::selectConstruct(Operation &Op) {
  Lanes All, Own;
  for (Value *Part : Op.getOperands()) {
    Lanes Given = get(Part);
    Operation *Source = Part->getDefiningOp();
    if (Part->hasOneUse() && Source && Source->getParent() == Op.getParent() &&
        !Source->is(Opcode::Extract) && !isOnlySummed(Part) &&
        B.isWholeTemporary(Given))
      Own.append(Given);
    All.append(Given);
  }
  if (!Op.getType()->isVectorLike() || isOneSource(Own))
    return All;
  Lanes Together = B.createTemporary(Own.size());
  B.copy(Together, Own);
  for (Lane &L : All)
    if (const Lane *Found = llvm::find(Own, L); Found != Own.end())
      L = Together[Found - Own.begin()];
  return All;
}

namespace {
/// An operation that is one instruction, for each lane or for all.
struct Direct {
  Opcode Code;
  Mnemonic Op;
};
} // namespace

static constexpr Direct DirectOperations[] = {
    {Opcode::Min, Mnemonic::Min},   {Opcode::Max, Mnemonic::Max},
    {Opcode::Floor, Mnemonic::Flr}, {Opcode::And, Mnemonic::Mul},
    {Opcode::Or, Mnemonic::Max},    {Opcode::Rsqrt, Mnemonic::Rsq},
    {Opcode::Exp2, Mnemonic::Ex2},  {Opcode::Log2, Mnemonic::Lg2}};

Lanes Selector::selectValue(Operation &Op) {
  SmallVector<Lanes, 4> In;
  for (Value *Operand : Op.getOperands())
    In.push_back(get(Operand));
  for (auto [Code, Instruction] : DirectOperations)
    if (Op.is(Code))
      return getInfo(Instruction).Lanes == LaneRule::Scalar
                 ? B.eachLane(Instruction, In[0])
                 : B.laneWise(Instruction, In);

  unsigned Width = Op.getResults().size() == 1 ? Op.getType()->getLanes() : 0;
  switch (Op.getOpcode()) {
  case Opcode::Input:
    return selectInput(Op);
  case Opcode::Add:
  case Opcode::Sub:
    return selectSum(Op);
  case Opcode::Mul:
    return B.laneWise(Mnemonic::Mul, In, isOnlySummed(Op.getResult()));
  case Opcode::Step:
    return B.laneWise(Mnemonic::Sge, {In[1], In[0]});
  case Opcode::Dot:
    return {B.dot(In[0], In[1])};
  case Opcode::Not:
    if (Test T = getTest(Op.getResult()); T.How > Comparison::NotEqual)
      return selectCompare(T);
    return B.add({Lane::literal(1)}, negate(In[0]));
  case Opcode::Eq:
  case Opcode::Ne:
  case Opcode::Xor:
  case Opcode::Gt:
  case Opcode::Ge:
    return selectCompare(getTest(Op.getResult()));
  case Opcode::Convert:
    while (In[0].size() < Width)
      In[0].push_back(Op.getOperand(0)->getType()->isScalar()
                          ? Lane(In[0][0])
                          : Lane::literal(In[0].size() == 3));
    return Lanes(ArrayRef(In[0]).take_front(Width));
  case Opcode::Construct:
    return selectConstruct(Op);
  case Opcode::Div:
    if (isConstant(Op.getOperand(0), 1))
      return B.eachLane(Mnemonic::Rcp,
                        In[1].size() == Width ? In[1] : Lanes(Width, In[1][0]));
    break;
  case Opcode::Extract:
    if (float Index = In[1][0].Number;
        In[1][0].isLiteral() && Index >= 0 &&
        (Index + 1) * static_cast<float>(Width) <=
            static_cast<float>(In[0].size()))
      return Lanes(
          ArrayRef(In[0]).slice(static_cast<size_t>(Index) * Width, Width));
    break;
  default:
    break;
  }
  Ctx.Diags.error(B.Loc, "the PICA200 has no instruction for this '" +
                             slx::getInfo(Op.getOpcode()).Name +
                             "'; run 'pica-legalize' first");
  return {};
}

void Selector::selectRegion(Region &Body) {
  for (Operation &Op : Body) {
    if (P.Code.size() > MaxSelected && !Ctx.Diags.hasErrors())
      reportTooLong(B.Loc, Ctx.Diags);
    if (Ctx.Diags.hasErrors() || Op.is(Opcode::Yield))
      return;
    B.Loc = Op.getLoc();
    if (Op.is(Opcode::If))
      selectIf(Op);
    else if (Op.is(Opcode::Loop))
      selectLoop(Op);
    else if (Op.is(Opcode::While))
      selectWhile(Op);
    else if (Lanes Result =
                 Op.is(Opcode::PicaShader) ? Lanes() : selectValue(Op);
             !Result.empty())
      Values[Op.getResult()] = Result;
    for (Value &Result : Op.getResults())
      B.name(Values.lookup(&Result), Result.getName());
  }
}

void Selector::selectShader(Operation &Function) {
  Shader &S = P.Shaders[0];
  B.place(S.Entry);
  Region &Body = Function.getRegion();
  selectRegion(Body);
  for (auto [Index, Result] : llvm::enumerate(Body.getYield().getOperands())) {
    B.Loc =
        (Result->getDefiningOp() ? *Result->getDefiningOp() : Body.getYield())
            .getLoc();
    Lanes From = get(Result);
    From.resize(4, From.back());
    Lanes To;
    for (uint8_t Lane = 0; Lane != 4; ++Lane)
      To.push_back({{Bank::Output, static_cast<unsigned>(Index)}, Lane});
    B.copy(To, From);
  }
  B.Loc = Body.getYield().getLoc();
  B.control({Mnemonic::End});
  B.place(S.End);
}

void slx::selectInstructions(PassContext &Pass) {
  for (Operation &Function : Pass.M.getBody()) {
    Operation &First = *Function.getRegion().begin();
    std::optional<Shader> Tables =
        First.is(Opcode::PicaShader) ? Shader::load(First) : std::nullopt;
    if (!Tables || Tables->Entry == Tables->End)
      continue;
    Program P{{}, {}, {*Tables}, {}};
    Selector(Pass.Ctx, P).selectShader(Function);
    Pass.count("instructions selected", P.Code.size());
    return P.store(Pass.M);
  }
  Pass.Ctx.Diags.error({},
                       "no function has registers; run 'pica-interface' first");
}
