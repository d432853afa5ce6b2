// A `mad` reaches only 32 of the operand descriptors. Where they need more,
// those with the rarest descriptors become a `mul` and an `add`. Swizzles are
// tidied first.

#include "Blocks.h"
#include "Liveness.h"
#include "slx/PICA/Binary.h"
#include "slx/Target/PICA/Passes.h"
#include <map>

using namespace slx;
using namespace slx::pica;

/// Gives the lanes that have no effect the selectors that are shortest to
/// write.
static void tidySwizzles(Instruction &I) {
  for (unsigned Index = 0; Index != I.getSources().size(); ++Index) {
    std::array<uint8_t, 4> &Swizzle = I.Sources[Index].Swizzle;
    uint8_t Used = I.getLanesUsed(Index);
    bool IsPlain = true;
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      IsPlain &= !(Used >> Lane & 1) || Swizzle[Lane] == Lane;
    uint8_t Nearest = Swizzle[llvm::countr_zero<uint8_t>(Used | 8)];
    for (uint8_t Lane = 0; Lane != 4; ++Lane)
      Swizzle[Lane] = Nearest = IsPlain            ? Lane
                                : Used >> Lane & 1 ? Swizzle[Lane]
                                                   : Nearest;
  }
}

/// A register whose lanes can hold the product of \p Mad.
static std::optional<Register> findScratch(const Instruction &Mad,
                                           const llvm::BitVector &LiveOut) {
  auto IsFree = [&](Register Reg) {
    uint8_t Busy = Mad.Sources[2].Reg == Reg ? Mad.getLanesRead(2) : 0;
    for (unsigned Lane = 0; Lane != 4 && Reg != Mad.Dest; ++Lane)
      Busy |= LiveOut[getUnit(Reg, Lane)] << Lane;
    return !(Busy & Mad.Mask);
  };
  for (Register Reg; Reg.Index != getSize(Bank::Temporary); ++Reg.Index)
    if (IsFree(Reg))
      return Reg;
  return std::nullopt;
}

/// The addresses of the `mad`s whose descriptors are too many, from the last.
static std::vector<unsigned> findSurplus(const Program &P,
                                         const DescriptorTable &Table) {
  std::map<unsigned, std::vector<unsigned>> Users;
  for (auto [Address, I] : llvm::enumerate(P.Code))
    if (I.Op == Mnemonic::Mad)
      Users[Table.EntryAt[Address]].push_back(Address);
  auto Groups = llvm::to_vector(llvm::make_second_range(Users));
  llvm::sort(Groups, [](const auto &A, const auto &B) {
    return std::pair(B.size(), A[0]) < std::pair(A.size(), B[0]);
  });
  std::vector<unsigned> Surplus;
  for (size_t Index = MaxMadDescriptors; Index < Groups.size(); ++Index)
    llvm::append_range(Surplus, Groups[Index]);
  llvm::sort(Surplus, std::greater());
  return Surplus;
}

void slx::fitDescriptors(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  std::optional<FlowGraph> Graph =
      P ? FlowGraph::build(*P, Pass.Ctx.Diags) : std::nullopt;
  if (!Graph || !checkPlaced(*P, Pass.Ctx.Diags))
    return;
  llvm::for_each(P->Code, tidySwizzles);
  DescriptorTable Table = planDescriptors(P->Code);
  std::vector<unsigned> Surplus = findSurplus(*P, Table);
  std::vector<llvm::BitVector> LiveOut = computeLiveOut(*P, *Graph);
  for (unsigned Address : Surplus) {
    Instruction Product = P->Code[Address];
    Instruction Sum = Product;
    std::optional<Register> Scratch = findScratch(Product, LiveOut[Address]);
    if (!Scratch)
      continue;
    Product.Op = Mnemonic::Mul;
    Product.Dest = *Scratch;
    Sum.Op = Mnemonic::Add;
    Sum.Sources = {Sum.Sources[2], Source{*Scratch}};
    orderSources(Product);
    P->Code[Address] = Product;
    P->insert(Address + 1, Sum, [](StringRef) { return false; });
    Pass.count("multiply-adds split", 1);
  }
  Pass.count(
      "descriptors",
      (Surplus.empty() ? Table : planDescriptors(P->Code)).Entries.size());
  P->store(Pass.M);
}
