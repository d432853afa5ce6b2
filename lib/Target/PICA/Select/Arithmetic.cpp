// Choosing arithmetic instructions. A vector whose lanes come from several
// registers gets one instruction for each, rather than copies; `pica-merge`
// joins them again where the registers can be one.

#include "../Blocks.h"
#include "CodeBuilder.h"

using namespace slx;
using namespace slx::pica;

/// The result of \p Op if it needs no instruction.
static std::optional<Lane> fold(Mnemonic Op, ArrayRef<Lane> In) {
  if (Op != Mnemonic::Add && Op != Mnemonic::Mul)
    return std::nullopt;
  bool Adds = Op == Mnemonic::Add;
  if (In[0].isLiteral() && In[1].isLiteral())
    return Lane::literal(Adds ? In[0].Number + In[1].Number
                              : In[0].Number * In[1].Number);
  for (unsigned Side : {0, 1}) {
    if (In[Side].is(Adds ? 0 : 1))
      return In[1 - Side];
    if (!Adds && (In[Side].is(0) || In[Side].is(-1)))
      return In[Side].is(0) ? In[Side] : -In[1 - Side];
  }
  return std::nullopt;
}

/// Emits one instruction for each set of \p Steps that can share one.
Lanes CodeBuilder::emitSteps(ArrayRef<Step> Steps, bool Fuses) {
  Lanes Result(Steps.size());
  for (const Step &First : Steps) {
    auto IsBeside = [&](const Step &Other) {
      return Other.Op == First.Op &&
             std::equal(Other.In.begin(), Other.In.end(), First.In.begin(),
                        std::mem_fn(&Lane::sharesSource));
    };
    if (llvm::find_if(Steps, IsBeside) != &First)
      continue;
    SmallVector<Lanes, 3> In(First.In.size());
    Lanes Out;
    for (const Step &Own : llvm::make_filter_range(Steps, IsBeside)) {
      for (auto [Operand, L] : llvm::zip_equal(In, Own.In))
        Operand.push_back(L);
      if (std::optional<Lane> Folded = fold(Own.Op, Own.In))
        Out.push_back(*Folded);
    }
    // To fold only some lanes would scatter the vector.
    if (Out.size() != In[0].size() || !isOneSource(Out)) {
      Out = createTemporary(In[0].size());
      orderSources(emit(First.Op, Out, In));
      for (size_t Index = 0;
           Fuses && First.Op == Mnemonic::Mul && Index != Out.size(); ++Index)
        Products[{Out[Index].Reg.Index, Out[Index].Index}] = {In[0][Index],
                                                              In[1][Index]};
    }
    const Lane *Next = Out.begin();
    for (auto [Own, Place] : llvm::zip_equal(Steps, Result))
      Place = IsBeside(Own) ? *Next++ : Place;
  }
  return Result;
}

static Lane getRepeated(const Lanes &Value, size_t Index) {
  return Value[Value.size() == 1 ? 0 : Index];
}

Lanes CodeBuilder::laneWise(Mnemonic Op, ArrayRef<Lanes> In, bool Fuses) {
  SmallVector<Step, 4> Steps(std::max(In.front().size(), In.back().size()),
                             Step{Op, {}});
  for (auto [Index, Own] : llvm::enumerate(Steps)) {
    for (const Lanes &Operand : In)
      Own.In.push_back(getRepeated(Operand, Index));
    // A literal factor takes the sign, so that lanes of either sign agree.
    for (unsigned Side : {0, 1})
      if (Op == Mnemonic::Mul && Own.In[Side].IsNegated &&
          Own.In[1 - Side].isLiteral())
        Own.In = {-Own.In[0], -Own.In[1]};
  }
  return emitSteps(Steps, Fuses);
}

/// The `mad` for a sum, if it needs no more copies and addresses than the
/// `add`.
std::optional<CodeBuilder::Step> CodeBuilder::fuse(Lane Product,
                                                   Lane Addend) const {
  auto Found = Products.find({Product.Reg.Index, Product.Index});
  if (Product.Reg.Kind != Bank::Named || Found == Products.end())
    return std::nullopt;
  auto [X, Y] = Found->second;
  for (const Lane &Factor : {X, Y})
    if ((isWide(Factor.Reg) && isWide(Addend.Reg)) ||
        (Factor.Reg.Kind == Bank::Input && Addend.Reg.Kind == Bank::Input &&
         Factor.Reg != Addend.Reg) ||
        (Factor.Pointer && Factor.Pointer != Lane::ByCounter &&
         !llvm::is_contained(Loaded, Factor.Pointer)))
      return std::nullopt;
  Lane &Signed = Y.isLiteral() ? Y : X;
  Signed = Product.IsNegated ? -Signed : Signed;
  return Step{Mnemonic::Mad, {X, Y, Addend}};
}

Lanes CodeBuilder::add(const Lanes &X, const Lanes &Y) {
  auto IsZero = [](const Lanes &Value) {
    return llvm::all_of(Value, [](Lane L) { return L.is(0); });
  };
  SmallVector<Step, 4> Steps;
  for (size_t Index = 0; Index != std::max(X.size(), Y.size()); ++Index) {
    Lane A = getRepeated(X, Index);
    Lane B = getRepeated(Y, Index);
    std::optional<Step> Fused = IsZero(X) ? std::nullopt : fuse(B, A);
    if (!Fused && !IsZero(Y))
      Fused = fuse(A, B);
    Steps.push_back(Fused.value_or(Step{Mnemonic::Add, {A, B}}));
  }
  return emitSteps(Steps, /*Fuses=*/false);
}

Lanes CodeBuilder::eachLane(Mnemonic Op, const Lanes &X) {
  Lanes Result;
  for (const Lane &L : X) {
    if (Lanes In{L}; !recall(Op, In)) {
      Lanes Out = createTemporary(1);
      emit(Op, Out, In);
      Results.push_back({Op, {L}, Out, P.Code.size()});
    }
    Result.push_back(recall(Op, {L})->front());
  }
  return Result;
}

Lane CodeBuilder::dot(const Lanes &X, const Lanes &Y) {
  std::array<Lanes, 2> In;
  for (auto [A, B] : llvm::zip_equal(X, Y))
    if (!A.is(0) && !B.is(0)) {
      In[0].push_back(A);
      In[1].push_back(B);
    }
  Mnemonic Op = In[0].size() == 4 ? Mnemonic::Dp4 : Mnemonic::Dp3;
  // `dph` brings its own 1, and a literal its own 0.
  for (int Turn = 0; Turn != 2 && Op != Mnemonic::Dph; ++Turn) {
    Lane *One = llvm::find(In[0], Lane::literal(1));
    bool IsWhole = !In[0].empty() && isOneSource(In[0]);
    if (Op == Mnemonic::Dp4 && One != In[0].end() && !IsWhole) {
      std::rotate(&In[1][One - In[0].begin()], &In[1][One - In[0].begin()] + 1,
                  In[1].end());
      In[0].erase(One);
      Op = Mnemonic::Dph;
    } else if (In[0].size() == 2 && IsWhole && In[0][0].isLiteral() &&
               isOneSource(In[1])) {
      In[0].push_back(Lane::literal(0));
      In[1].push_back(Lane(In[1][1]));
    } else {
      std::swap(In[0], In[1]);
    }
  }
  size_t Terms = In[1].size();
  if (Terms > 2 && countCopies(In[0]) + countCopies(In[1]) < Terms) {
    Lanes Out = createTemporary(1);
    orderSources(emit(Op, Out, In));
    return Out[0];
  }
  Lanes Sum{Lane::literal(0)};
  for (size_t Index = 0; Index != Terms; ++Index)
    Sum = add(
        Sum, laneWise(Mnemonic::Mul,
                      {{Index < In[0].size() ? In[0][Index] : Lane::literal(1)},
                       {In[1][Index]}}));
  return Sum[0];
}
