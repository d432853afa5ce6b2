// Gives each named temporary a register. It colours lanes rather than whole
// registers: a temporary may sit in any lanes that are free while its own are
// live, since sources have swizzles and destinations have masks. A copy that
// ends up moving nothing is erased. The hardware has nowhere to spill to.

#include "Blocks.h"
#include "Liveness.h"
#include "slx/PICA/Binary.h"
#include "slx/Target/PICA/Passes.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include <bitset>
#include <numeric>

using namespace slx;
using namespace slx::pica;
using llvm::BitVector;

static constexpr unsigned Registers = 16, FirstNamedUnit = 4 * Registers;

namespace {
/// A register, and the lane of it that each lane of a temporary becomes.
struct Placement {
  unsigned Index;
  LaneMap Lanes;
};

struct Temporary {
  uint8_t Lanes = 0;
  /// An instruction such as `dst` computes something different in each lane.
  bool HasFixedLanes = false;
  /// Pairs of one of its lanes and a unit that is copied to or from that lane.
  SmallVector<std::pair<unsigned, unsigned>, 4> Copies;
  std::optional<Placement> Place;
};

class Allocator {
public:
  Allocator(Program &P, const FlowGraph &Graph);
  /// Places every temporary, or else gives one for which there is no room.
  std::optional<unsigned> place();
  void reportPressure(unsigned Failed, DiagnosticEngine &Diags) const;
  /// Returns the number of copies erased.
  unsigned rewrite();

private:
  void collect(const Instruction &I);
  std::optional<unsigned> getPhysicalUnit(unsigned Unit) const;
  bool placeOne(unsigned Index, bool Coalesces, bool KeepsLanes);
  void rewrite(Instruction &I) const;

  Program &P;
  std::vector<BitVector> LiveOut;
  std::vector<Temporary> Temporaries;
  /// For each unit, those that may not share its place.
  std::vector<BitVector> Conflicts;
};
} // namespace

void Allocator::collect(const Instruction &I) {
  if (I.hasDest() && I.Dest.Kind == Bank::Named)
    Temporaries[I.Dest.Index].HasFixedLanes |=
        I.Op == Mnemonic::Dst || I.Op == Mnemonic::Litp;
  for (unsigned Lane = 0; Lane != 4; ++Lane) {
    if (!isCopy(I) || !(I.Mask >> Lane & 1))
      continue;
    unsigned Written = getUnit(I.Dest, Lane);
    unsigned Copied = getUnit(I.Sources[0].Reg, I.Sources[0].Swizzle[Lane]);
    for (auto [Own, Partner] : {std::pair{Written, Copied}, {Copied, Written}})
      if (Own != Partner && Own >= FirstNamedUnit)
        Temporaries[Own / 4 - Registers].Copies.emplace_back(Own % 4, Partner);
  }
}

Allocator::Allocator(Program &P, const FlowGraph &Graph)
    : P(P), LiveOut(computeLiveOut(P, Graph)),
      Temporaries(P.Temporaries.size()), Conflicts(findConflicts(P, LiveOut)) {
  for (auto [T, Lanes] : llvm::zip_equal(Temporaries, findUsedLanes(P)))
    T.Lanes = Lanes;
  for (const Instruction &I : P.Code)
    collect(I);
}

std::optional<unsigned> Allocator::getPhysicalUnit(unsigned Unit) const {
  if (Unit < FirstNamedUnit)
    return Unit;
  const std::optional<Placement> &Place =
      Temporaries[Unit / 4 - Registers].Place;
  return Place ? std::optional(4 * Place->Index + Place->Lanes[Unit % 4])
               : std::nullopt;
}

/// Takes the place that joins the most copies, then, with \p KeepsLanes, one
/// that moves no lane, and of those the first.
bool Allocator::placeOne(unsigned Index, bool Coalesces, bool KeepsLanes) {
  Temporary &T = Temporaries[Index];
  std::array<uint64_t, 4> Blocked{};
  for (unsigned Lane = 0; Lane != 4; ++Lane)
    for (unsigned Other :
         Conflicts[getUnit({Bank::Named, Index}, Lane)].set_bits())
      if (std::optional<unsigned> Taken = getPhysicalUnit(Other))
        Blocked[Lane] |= uint64_t{1} << *Taken;

  std::optional<Placement> Best;
  ptrdiff_t MostJoined = -1;
  for (Placement Try{0, {0, 1, 2, 3}}; Try.Index != Registers; ++Try.Index)
    do {
      auto GetUnit = [&](unsigned Lane) {
        return 4 * Try.Index + Try.Lanes[Lane];
      };
      if (llvm::any_of(llvm::seq(4U), [&](unsigned Lane) {
            return Blocked[Lane] >> GetUnit(Lane) & 1;
          }))
        continue;
      ptrdiff_t Joined = llvm::count_if(T.Copies, [&](auto Copy) {
        return Coalesces && getPhysicalUnit(Copy.second) == GetUnit(Copy.first);
      });
      Joined = 2 * Joined + (KeepsLanes && llvm::is_sorted(Try.Lanes));
      if (Joined > MostJoined) {
        Best = Try;
        MostJoined = Joined;
      }
    } while (!T.HasFixedLanes &&
             std::next_permutation(Try.Lanes.begin(), Try.Lanes.end()));
  T.Place = Best;
  return Best.has_value();
}

std::optional<unsigned> Allocator::place() {
  // The order of the code suits straight-line code, and going by width packs
  // better. Each time one fails, it goes first in the next try.
  constexpr unsigned Tries = 32;
  // Lanes that stay need fewer descriptors, which a long program may run out
  // of.
  bool IsLong = P.Code.size() > MaxDescriptors;
  std::vector<unsigned> Order(Temporaries.size());
  std::iota(Order.begin(), Order.end(), 0);
  std::optional<unsigned> FirstFailure;
  for (unsigned Try = 0; Try != Tries; ++Try) {
    if (Try == 1)
      llvm::sort(Order, [&](unsigned A, unsigned B) {
        return std::pair(llvm::popcount(Temporaries[B].Lanes), A) <
               std::pair(llvm::popcount(Temporaries[A].Lanes), B);
      });
    for (Temporary &T : Temporaries)
      T.Place.reset();
    auto Failed = llvm::find_if_not(Order, [&](unsigned Index) {
      return placeOne(Index, /*Coalesces=*/Try < Tries / 2,
                      /*KeepsLanes=*/Try < 4 && IsLong);
    });
    if (Failed == Order.end())
      return std::nullopt;
    FirstFailure = FirstFailure.value_or(*Failed);
    std::rotate(Order.begin(), Failed, Failed + 1);
  }
  return FirstFailure;
}

/// Shows the place where most is live beside \p Failed.
void Allocator::reportPressure(unsigned Failed, DiagnosticEngine &Diags) const {
  Register Culprit{Bank::Named, Failed};
  auto GetLanes = [&](size_t Address, Register Reg) {
    const Instruction &I = P.Code[Address];
    uint8_t Lanes = I.hasDest() && I.Dest == Reg ? I.Mask : 0;
    for (unsigned Lane = 0; Lane != 4; ++Lane)
      Lanes |= LiveOut[Address][getUnit(Reg, Lane)] << Lane;
    return Lanes;
  };
  auto GetPressure = [&](size_t Address) {
    return std::pair(GetLanes(Address, Culprit) != 0, LiveOut[Address].count());
  };
  size_t Worst = 0;
  for (size_t Address = 0; Address != P.Code.size(); ++Address)
    Worst = GetPressure(Address) > GetPressure(Worst) ? Address : Worst;
  SmallVector<std::string> Live;
  for (unsigned Index = 0; Index != Registers + Temporaries.size(); ++Index) {
    Register Reg = Index < Registers ? Register{Bank::Temporary, Index}
                                     : Register{Bank::Named, Index - Registers};
    if (uint8_t Lanes = GetLanes(Worst, Reg))
      Live.push_back(spell(Reg, P.Temporaries) +
                     (Lanes == AllLanes ? "" : "." + spellLanes(Lanes)));
  }
  Diags.error(P.Code[Worst].Loc,
              "the 16 temporary registers have no room for '" +
                  P.Temporaries[Failed] + "' here");
  Diags.note({}, "the values that are live here are " + llvm::join(Live, ", "));
}

void Allocator::rewrite(Instruction &I) const {
  for (Register Reg :
       {I.Dest, I.Sources[0].Reg, I.Sources[1].Reg, I.Sources[2].Reg})
    if (Reg.Kind == Bank::Named) {
      const Placement &Place = *Temporaries[Reg.Index].Place;
      rename(I, Reg, {Bank::Temporary, Place.Index}, Place.Lanes);
    }
}

unsigned Allocator::rewrite() {
  BitVector Erased(P.Code.size()), IsBoundary(P.Code.size() + 1);
  for (unsigned Address : llvm::make_second_range(P.Labels))
    IsBoundary.set(Address);
  // The last instruction that stays, if the next one can only follow it.
  const Instruction *Previous = nullptr;
  for (auto [Address, I] : llvm::enumerate(P.Code)) {
    bool IsOurs = isCopy(I) && (I.Dest.Kind == Bank::Named ||
                                I.Sources[0].Reg.Kind == Bank::Named);
    rewrite(I);
    Previous = IsBoundary[Address] ? nullptr : Previous;
    // A copy may be all that keeps two block ends or two `mova`s apart.
    bool IsNeeded =
        !(Previous && Previous->hasDest() && Previous->Op != Mnemonic::Mova) &&
        (IsBoundary[Address + 1] || Address + 1 == P.Code.size() ||
         P.Code[Address + 1].Op == Mnemonic::Mova);
    if (IsOurs && movesNothing(I) && !IsNeeded)
      Erased.set(Address);
    else
      Previous = &I;
  }
  P.erase([&](unsigned Address) { return Erased[Address]; });
  P.Temporaries.clear();
  return Erased.count();
}

void slx::allocateRegisters(PassContext &Pass) {
  DiagnosticEngine &Diags = Pass.Ctx.Diags;
  std::optional<Program> P = Program::load(Pass.M);
  if (!P || P->Temporaries.empty())
    return;
  // Twice what the hardware can address, as copies may yet go.
  constexpr size_t MaxSize = 8192;
  if (P->Code.size() > MaxSize || P->Temporaries.size() > MaxSize / 2)
    return Diags.error(P->Code.back().Loc,
                       "this program is too long for the 4096 instructions "
                       "that the hardware can address");
  std::optional<FlowGraph> Graph = FlowGraph::build(*P, Diags);
  if (!Graph)
    return;
  Allocator Places(*P, *Graph);
  if (std::optional<unsigned> Failed = Places.place())
    return Places.reportPressure(*Failed, Diags);
  Pass.count("temporaries placed", P->Temporaries.size());
  Pass.count("copies erased", Places.rewrite());
  std::bitset<Registers> Written;
  for (const Instruction &I : P->Code)
    if (I.hasDest() && I.Dest.Kind == Bank::Temporary)
      Written.set(I.Dest.Index);
  Pass.count("registers", Written.count());
  P->store(Pass.M);
}
