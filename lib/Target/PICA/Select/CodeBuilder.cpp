#include "CodeBuilder.h"
#include "../Blocks.h"

using namespace slx;
using namespace slx::pica;

/// For how many instructions a copy is used again, rather than made again.
static constexpr size_t CopyLifetime = 64;

Lanes CodeBuilder::createTemporary(size_t Width) {
  Register Reg{Bank::Named, static_cast<unsigned>(Widths.size())};
  Widths.push_back(Width);
  P.Temporaries.push_back(Ctx.save("t" + Twine(Reg.Index)));
  Lanes All;
  for (uint8_t Index = 0; Index != Width; ++Index)
    All.push_back({Reg, Index});
  return All;
}

void CodeBuilder::name(ArrayRef<Lane> Value, StringRef Variable) {
  if (Variable.empty() || Variable.find_first_of(".[") != StringRef::npos)
    return;
  for (const Lane &L : Value)
    if (L.Reg.Kind == Bank::Named && !P.Temporaries[L.Reg.Index].contains('_'))
      P.Temporaries[L.Reg.Index] =
          Ctx.save(Variable + "_" + Twine(L.Reg.Index));
}

const Lanes *CodeBuilder::recall(Mnemonic Op, const Lanes &In) const {
  for (const Known &Earlier : llvm::reverse(Results)) {
    if (Earlier.Address + CopyLifetime < P.Code.size())
      break;
    if (Earlier.Op == Op && Earlier.In == In)
      return &Earlier.Out;
  }
  return nullptr;
}

/// \p Value in one temporary.
Lanes CodeBuilder::gather(const Lanes &Value) {
  // Each number is copied once, and a sign that all share stays outside.
  bool Negates = isOneSource(Value) && Value[0].IsNegated;
  Lanes Distinct;
  for (const Lane &L : Value)
    if (!llvm::is_contained(Distinct, Negates ? -L : L))
      Distinct.push_back(Negates ? -L : L);
  if (!recall(Mnemonic::Mov, Distinct)) {
    Lanes Copy = createTemporary(Distinct.size());
    copy(Copy, Distinct);
    Results.push_back({Mnemonic::Mov, Distinct, Copy, P.Code.size()});
  }
  const Lanes &Copy = *recall(Mnemonic::Mov, Distinct);
  Lanes Result;
  for (const Lane &L : Value) {
    Lane Found =
        Copy[llvm::find(Distinct, Negates ? -L : L) - Distinct.begin()];
    Result.push_back(Negates ? -Found : Found);
  }
  return Result;
}

/// How many copies it is likely to take to have \p Value in one register. A
/// temporary that goes in whole can be computed in place.
unsigned CodeBuilder::countCopies(const Lanes &Value) const {
  if (isOneSource(Value) || recall(Mnemonic::Mov, Value))
    return 0;
  unsigned Copies = 0;
  for (const Lane &L : Value) {
    auto IsBeside = [&](const Lane &Other) { return Other.sharesSource(L); };
    Copies += llvm::find_if(Value, IsBeside) == &L &&
              (L.Reg.Kind != Bank::Named ||
               llvm::count_if(Value, IsBeside) < Widths[L.Reg.Index]);
  }
  return Copies;
}

/// Copies operands to temporaries until one uniform and one input are left.
void CodeBuilder::relieve(MutableArrayRef<Lanes> In) {
  for (Lanes &Operand : In)
    if (!isOneSource(Operand))
      Operand = gather(Operand);
  for (auto [Index, X] : llvm::enumerate(In))
    for (Lanes &Y : In.drop_front(Index + 1)) {
      Register A = X[0].Reg;
      Register B = Y[0].Reg;
      if (!(isWide(A) && isWide(B)) &&
          !(A.Kind == Bank::Input && B.Kind == Bank::Input && A != B))
        continue;
      // Of the rows of a matrix and a vector, the vector comes again.
      bool TakesFirst =
          !recall(Mnemonic::Mov, Y) &&
          (recall(Mnemonic::Mov, X) || (Y[0].Pointer && !X[0].Pointer));
      Lanes &Moved = TakesFirst ? X : Y;
      Moved = gather(Moved);
    }
}

unsigned CodeBuilder::addPointer(Lane Offset) {
  if (!llvm::is_contained(Pointers, Offset))
    Pointers.push_back(Offset);
  return llvm::find(Pointers, Offset) - Pointers.begin() + 1;
}

/// Loads an address register with \p Pointer, unless one has it.
Indexing CodeBuilder::point(unsigned Pointer) {
  if (!Pointer || Pointer == Lane::ByCounter)
    return Pointer ? Indexing::LoopCounter : Indexing::None;
  if (!llvm::is_contained(Loaded, Pointer)) {
    Lanes Offset{Pointers[Pointer - 1]};
    if (Offset[0].Pointer)
      Offset = gather(Offset);
    auto Free = static_cast<uint8_t>(1 - Latest);
    emit(Mnemonic::Mova, Lane{{Bank::Address, 0}, Free}, Offset);
    Loaded[Free] = Pointer;
  }
  Latest = Loaded[1] == Pointer;
  return Latest ? Indexing::AddressY : Indexing::AddressX;
}

/// Leaves in \p In the lanes that the instruction really reads.
Instruction &CodeBuilder::emit(Mnemonic Op, ArrayRef<Lane> To,
                               MutableArrayRef<Lanes> In) {
  relieve(In);
  Instruction I{Op, Loc};
  if (!To.empty()) {
    I.Dest = To[0].Reg;
    I.Mask = 0;
  }
  for (const Lane &Written : To)
    I.Mask |= 1 << Written.Index;
  bool IsLaneWise = getInfo(Op).Lanes == LaneRule::PerLane;
  for (auto [Operand, S] : llvm::zip(In, I.Sources)) {
    S = {Operand[0].Reg,
         {0, 1, 2, 3},
         Operand[0].IsNegated,
         point(Operand[0].Pointer)};
    if (Operand[0].isLiteral())
      S.Numbers.fill(Operand.back().Number);
    else if (llvm::any_of(llvm::enumerate(Operand), [&](const auto &L) {
               return L.value().Index !=
                      (IsLaneWise ? To[L.index()].Index : L.index());
             }))
      S.Swizzle.fill(Operand.back().Index);
    for (auto [Index, L] : llvm::enumerate(Operand)) {
      size_t Position = IsLaneWise ? To[Index].Index : Index;
      if (L.isLiteral())
        S.Numbers[Position] = L.Number;
      else
        S.Swizzle[Position] = L.Index;
    }
  }
  return P.Code.emplace_back(I);
}

void CodeBuilder::copy(ArrayRef<Lane> To, ArrayRef<Lane> From) {
  for (const Lane &First : From) {
    auto IsBeside = [&](const Lane &Other) {
      return Other.sharesSource(First);
    };
    if (llvm::find_if(From, IsBeside) != &First)
      continue;
    Lanes Written, Read;
    for (auto [Dest, Source] : llvm::zip_equal(To, From))
      if (IsBeside(Source)) {
        Written.push_back(Dest);
        Read.push_back(Source);
      }
    emit(Mnemonic::Mov, Written, Read);
  }
}

void CodeBuilder::compare(ArrayRef<Test> Tests) {
  std::array<Test, 2> Both{Tests.front(), Tests.back()};
  // The two should have their uniforms, or their shared register, on one side.
  Test &Second = Both[1];
  if (!Second.Left.sharesSource(Both[0].Left) &&
      !Second.Right.sharesSource(Both[0].Right) &&
      (Second.Left.sharesSource(Both[0].Right) ||
       Second.Right.sharesSource(Both[0].Left)))
    Second = {Second.Right, mirror(Second.How), Second.Left};
  std::array<Lanes, 2> In{Lanes{Both[0].Left, Second.Left},
                          Lanes{Both[0].Right, Second.Right}};
  Instruction &I = emit(Mnemonic::Cmp, {}, In);
  I.Tests = {Both[0].How, Second.How};
  orderSources(I);
}

void CodeBuilder::control(Instruction I) {
  I.Loc = Loc;
  P.Code.push_back(I);
  Loaded = {};
}

void CodeBuilder::place(StringRef Label) {
  P.Labels[Label] = P.Code.size();
  Loaded = {};
}

void CodeBuilder::nest(function_ref<void()> Emit) {
  size_t Mark = Results.size();
  SourceRange Outer = Loc;
  Emit();
  Results.erase(Results.begin() + static_cast<ptrdiff_t>(Mark), Results.end());
  Loc = Outer;
  // What a pointer was loaded from may have been given its next value.
  Loaded = {};
}
