#include "slx/Target/PICA/Simulator.h"
#include "slx/PICA/ControlFlow.h"
#include <cmath>

using namespace slx;
using namespace slx::pica;

/// Keeps \p X within the range of a float24, which has no negative zero.
static float limit(float X) {
  if (std::fabs(X) < 0x1p-62F)
    return 0;
  return std::fabs(X) >= 0x1p64F ? std::copysign(INFINITY, X) : X;
}

/// Zero times infinity is zero, but a NaN stays.
static float multiply(float A, float B) {
  return (A == 0 && std::isinf(B)) || (B == 0 && std::isinf(A)) ? 0
                                                                : limit(A * B);
}

static bool compare(Comparison Test, float A, float B) {
  bool Outcomes[] = {A == B, A != B, A<B, A <= B, A> B, A >= B};
  return Outcomes[static_cast<size_t>(Test)];
}

static float dot(const Vector &A, const Vector &B, unsigned Lanes) {
  float Sum = 0;
  for (unsigned Lane = 0; Lane != Lanes; ++Lane)
    Sum = limit(Sum + multiply(A[Lane], B[Lane]));
  return Sum;
}

static float computeLane(Mnemonic Op, const std::array<Vector, 3> &In,
                         unsigned Lane) {
  constexpr float MaxPower = 127.9961F;
  float A = In[0][Lane];
  float B = In[1][Lane];
  float First = In[0][0];
  switch (Op) {
  case Mnemonic::Add:
    return A + B;
  case Mnemonic::Mul:
    return multiply(A, B);
  case Mnemonic::Mad:
    return multiply(A, B) + In[2][Lane];
  case Mnemonic::Dp3:
  case Mnemonic::Dp4:
    return dot(In[0], In[1], Op == Mnemonic::Dp3 ? 3 : 4);
  case Mnemonic::Dph:
    return dot(In[0], In[1], 3) + In[1][3];
  case Mnemonic::Dst:
    return Vector{1, multiply(A, B), A, B}[Lane];
  case Mnemonic::Ex2:
    return std::exp2(First);
  case Mnemonic::Lg2:
    return std::log2(First);
  case Mnemonic::Rcp:
    return 1 / First;
  case Mnemonic::Rsq:
    return 1 / std::sqrt(First);
  case Mnemonic::Litp:
    return Lane == 1            ? std::clamp(A, -MaxPower, MaxPower)
           : Lane != 2 && A > 0 ? A
                                : 0;
  case Mnemonic::Sge:
    return A >= B;
  case Mnemonic::Slt:
    return A < B;
  case Mnemonic::Flr:
    return std::floor(A);
  case Mnemonic::Max: // A NaN on either side gives the second.
    return A > B ? A : B;
  case Mnemonic::Min:
    return A < B ? A : B;
  case Mnemonic::Mova:
    return Lane < 2 ? std::trunc(A) : 0;
  default:
    return A;
  }
}

Simulator::Simulator(const Program &P, const Shader &S) : P(P), S(S) {
  for (auto [Index, Registers] : llvm::enumerate(Banks)) {
    auto Kind = static_cast<Bank>(Index);
    Registers.resize(Kind == Bank::Named ? P.Temporaries.size()
                                         : getSize(Kind));
  }
  for (const Preset &Given : S.Presets) {
    Vector Lanes;
    for (auto [Lane, Bits] : llvm::zip_equal(Lanes, Given.Bits))
      Lane = Given.Reg.Kind == Bank::Float ? fromFloat24(Bits)
                                           : static_cast<float>(Bits & 0xFF);
    set(Given.Reg, Lanes);
  }
}

void Simulator::set(Register Reg, Vector Lanes) {
  for (float &Lane : Lanes)
    Lane = limit(fromFloat24(toFloat24(Lane)));
  Banks[static_cast<size_t>(Reg.Kind)][Reg.Index] = Lanes;
}

Vector Simulator::get(Register Reg) const {
  return Reg.Kind == Bank::Output
             ? Current.Outputs[Reg.Index]
             : Banks[static_cast<size_t>(Reg.Kind)][Reg.Index];
}

Vector Simulator::read(const Source &From) const {
  Vector Address = get({Bank::Address, 0});
  float Offset =
      Vector{0, Address[0], Address[1],
             static_cast<float>(LoopCounter)}[static_cast<size_t>(From.Offset)];
  Register Reg = From.Reg;
  // The index has seven bits, and an offset that eight cannot hold is ignored.
  if (Reg.Kind == Bank::Float && Offset >= -128 && Offset <= 127)
    Reg.Index = (Reg.Index + static_cast<int>(Offset)) & 127;
  Vector Whole = Reg.Index < getSize(Reg.Kind) ? get(Reg) : Vector{1, 1, 1, 1};
  Whole = Reg.Kind == Bank::Literal ? From.Numbers : Whole;
  Vector Lanes;
  for (auto [Lane, Which] : llvm::zip_equal(Lanes, From.Swizzle))
    Lane = limit(From.IsNegated ? -Whole[Which] : Whole[Which]);
  return Lanes;
}

void Simulator::execute(const Instruction &I) {
  std::array<Vector, 3> In{};
  llvm::transform(I.getSources(), In.begin(),
                  [&](const Source &From) { return read(From); });
  if (I.Op == Mnemonic::Cmp)
    Flags = {compare(I.Tests[0], In[0][0], In[1][0]),
             compare(I.Tests[1], In[0][1], In[1][1])};
  if (I.Op == Mnemonic::Litp)
    Flags = {In[0][0] >= 0, In[0][3] >= 0};
  if (I.Op == Mnemonic::Setemit)
    Current.Setup = &I;
  if (I.Op == Mnemonic::Emit)
    Emitted.push_back(Current);
  if (I.Op == Mnemonic::Loop) {
    Vector Control = get(I.Control);
    Loops.push_back({static_cast<int>(Control[0]), static_cast<int>(Control[2]),
                     LoopCounter});
    LoopCounter = static_cast<int>(Control[1]);
  }
  if (!I.hasDest())
    return;

  bool IsOutput = I.Dest.Kind == Bank::Output;
  Vector &Dest = IsOutput
                     ? Current.Outputs[I.Dest.Index]
                     : Banks[static_cast<size_t>(I.Dest.Kind)][I.Dest.Index];
  for (unsigned Lane = 0; Lane != 4; ++Lane)
    if (I.Mask >> Lane & 1)
      Dest[Lane] = limit(computeLane(I.Op, In, Lane));
  if (IsOutput)
    Current.Written[I.Dest.Index] |= I.Mask;
}

bool Simulator::holds(const Instruction &I) const {
  if (getInfo(I.Op).Layout == Format::OnUniform)
    return (get(I.Control)[0] != 0) != I.IsInverted;
  bool X = Flags[0] == I.When.X;
  bool Y = Flags[1] == I.When.Y;
  return std::array{X || Y, X && Y, X, Y}[I.When.How];
}

bool Simulator::run(uint64_t MaxSteps, DiagnosticEngine &Diags,
                    function_ref<void(unsigned)> Trace) {
  ControlState State{P.Labels.lookup(S.Entry)};
  auto Fail = [&](SourceRange At, const Twine &Problem) {
    Diags.error(At, Problem + ", at address " + Twine(State.Address));
    return false;
  };
  auto TurnsAgain = [&] {
    LoopCounter += Loops.back().Step;
    return Loops.back().Remaining-- > 0;
  };
  for (SourceRange At = S.Loc;;) {
    unsigned Address = State.Address;
    if (Address >= P.Code.size())
      return Fail(At, "execution runs past the end of the code");
    const Instruction &I = P.Code[Address];
    At = I.Loc;
    if (Steps++ == MaxSteps)
      return Fail(At, "the shader has not ended after " + Twine(MaxSteps) +
                          " instructions (see --max-steps)");
    execute(I);
    if (Trace)
      Trace(Address);
    if (I.Op == Mnemonic::End)
      return true;
    if (ControlState::Fault Outcome = State.step(P, holds(I), TurnsAgain);
        Outcome != ControlState::Fault::None) {
      State.Address = Address;
      return Fail(At, describe(Outcome));
    }
    // On leaving an inner loop, the counter is the outer one's again.
    for (; Loops.size() > State.Loops.size(); Loops.pop_back())
      LoopCounter = Loops.size() > 1 ? Loops.back().OuterCounter : LoopCounter;
  }
}
