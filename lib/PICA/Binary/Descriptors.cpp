// Packs operand descriptors. Instructions can share one if they agree on every
// bit that matters to both. A set that agrees pair by pair agrees as a whole,
// so the smallest table is a colouring of the graph of disagreements. The
// global packer looks for it by iterated greedy colouring: first fit, when it
// takes the groups of an earlier colouring one after another, never needs more
// groups than that had, and often needs fewer.

#include "Descriptors.h"
#include "Encoding.h"
#include <bit>
#include <map>
#include <numeric>
#include <random>

using namespace slx;
using namespace slx::pica;

namespace {
/// What some instructions ask of their descriptor.
struct Demand {
  uint32_t Bits = 0;
  /// Which of Bits matter.
  uint32_t Fixed = 0;
  bool IsMad = false;

  bool agreesWith(const Demand &Other) const {
    return !((Bits ^ Other.Bits) & Fixed & Other.Fixed);
  }
  void add(const Demand &Other) {
    Bits = (Bits & ~Other.Fixed) | (Other.Bits & Other.Fixed);
    Fixed |= Other.Fixed;
    IsMad |= Other.IsMad;
  }
  auto operator<=>(const Demand &) const = default;
};

/// A partition of demands into groups that can each share a descriptor.
struct Colouring {
  std::vector<Demand> Groups;
  std::vector<unsigned> GroupOf;

  unsigned countMads() const {
    return llvm::count_if(Groups, [](const Demand &D) { return D.IsMad; });
  }
  /// Fitting what `mad` can reach comes before a small table.
  std::pair<unsigned, size_t> getCost() const {
    return {std::max(countMads(), MaxMadDescriptors), Groups.size()};
  }
};
} // namespace

static Demand getDemand(const Instruction &I,
                        function_ref<uint8_t(unsigned)> Lanes) {
  return {encodeDescriptor(I), getDescriptorBits(I, Lanes),
          I.Op == Mnemonic::Mad};
}

static Demand getExactDemand(const Instruction &I) {
  return getDemand(I, [&](unsigned Index) { return I.getLanesUsed(Index); });
}

/// picasso keeps some selectors that the hardware ignores.
static Demand getPicassoDemand(const Instruction &I) {
  return getDemand(I, [&](unsigned Index) {
    bool KeepsAll = I.Op == Mnemonic::Dst || I.Op == Mnemonic::Litp ||
                    (I.Op == Mnemonic::Cmp && Index == 1);
    return KeepsAll ? AllLanes : I.getLanesUsed(Index);
  });
}

/// Adds \p New to the first group that agrees with it, or else to a new one.
static unsigned fitFirst(std::vector<Demand> &Groups, const Demand &New) {
  for (auto [Index, Group] : llvm::enumerate(Groups))
    if (Group.agreesWith(New)) {
      Group.add(New);
      return Index;
    }
  Groups.push_back(New);
  return Groups.size() - 1;
}

/// First fit in the order of the code. An entry that a `mad` cannot reach
/// changes places with the first that no `mad` uses.
static std::optional<DescriptorTable> packGreedily(ArrayRef<Instruction> Code) {
  std::vector<Demand> Groups;
  DescriptorTable Table;
  for (const Instruction &I : Code) {
    if (I.getSources().empty()) {
      Table.EntryAt.push_back(0);
      continue;
    }
    unsigned Entry = fitFirst(Groups, getPicassoDemand(I));
    Table.EntryAt.push_back(Entry);
    if (Entry == MaxDescriptors)
      return std::nullopt;
    if (I.Op != Mnemonic::Mad || Entry < MaxMadDescriptors)
      continue;
    unsigned Near = 0;
    while (Near != MaxMadDescriptors && Groups[Near].IsMad)
      ++Near;
    if (Near == MaxMadDescriptors)
      return std::nullopt;
    std::swap(Groups[Near], Groups[Entry]);
    for (unsigned &Used : Table.EntryAt)
      Used = Used == Near ? Entry : Used == Entry ? Near : Used;
  }
  for (const Demand &Group : Groups)
    Table.Entries.push_back(Group.Bits);
  return Table;
}

/// First fit, with the demands in the order of the keys of their indices.
static Colouring colourBy(ArrayRef<Demand> Demands,
                          function_ref<std::pair<bool, int>(unsigned)> Key) {
  std::vector<std::pair<std::pair<bool, int>, unsigned>> Order;
  for (unsigned Index = 0; Index != Demands.size(); ++Index)
    Order.emplace_back(Key(Index), Index);
  llvm::sort(Order);
  Colouring Result{{}, std::vector<unsigned>(Demands.size())};
  for (unsigned Index : llvm::make_second_range(Order))
    Result.GroupOf[Index] = fitFirst(Result.Groups, Demands[Index]);
  return Result;
}

/// The size of some set of demands that all disagree, which no table can beat.
static size_t getLowerBound(std::vector<Demand> Demands) {
  llvm::sort(Demands, [](const Demand &A, const Demand &B) {
    return std::pair(std::popcount(A.Fixed), A) >
           std::pair(std::popcount(B.Fixed), B);
  });
  std::vector<Demand> Clique;
  for (const Demand &New : Demands)
    if (llvm::none_of(Clique,
                      [&](const Demand &D) { return D.agreesWith(New); }))
      Clique.push_back(New);
  return Clique.size();
}

static Colouring colour(ArrayRef<Demand> Demands) {
  // The budget is in comparisons, so that every machine gives the same table.
  constexpr size_t MaxRounds = 3000, Budget = 100'000'000;
  Colouring Best = colourBy(Demands, [&](unsigned Index) {
    return std::pair(!Demands[Index].IsMad,
                     -std::popcount(Demands[Index].Fixed));
  });
  std::pair Ideal(MaxMadDescriptors, getLowerBound(Demands));
  size_t Rounds =
      std::min(MaxRounds, Budget / (Demands.size() * Best.Groups.size() + 1));
  std::minstd_rand Random;
  for (size_t Round = 0; Round != Rounds && Best.getCost() > Ideal; ++Round) {
    std::vector<int> Rank(Best.Groups.size());
    std::iota(Rank.begin(), Rank.end(), 0);
    llvm::shuffle(Rank.begin(), Rank.end(), Random);
    // Rounds take turns: every `mad` goes first, their groups do, or nothing.
    Colouring Next = colourBy(Demands, [&](unsigned Index) {
      unsigned Group = Best.GroupOf[Index];
      std::array Waits{!Demands[Index].IsMad, !Best.Groups[Group].IsMad, false};
      return std::pair(Waits[Round % Waits.size()], Rank[Group]);
    });
    if (Next.getCost() <= Best.getCost())
      Best = std::move(Next);
  }
  return Best;
}

/// The smallest table that the search finds, which may still be too large.
static DescriptorTable packGlobally(ArrayRef<Instruction> Code) {
  std::vector<Demand> Demands;
  std::map<Demand, unsigned> Numbers;
  std::vector<std::pair<unsigned, unsigned>> Users;
  for (auto [Address, I] : llvm::enumerate(Code)) {
    if (I.getSources().empty())
      continue;
    Demand New = getExactDemand(I);
    New.Bits &= New.Fixed;
    auto [Known, IsNew] = Numbers.try_emplace(New, Demands.size());
    if (IsNew)
      Demands.push_back(New);
    Users.emplace_back(Address, Known->second);
  }
  Colouring Found = colour(Demands);

  // Entries are in the order of their first use, with those of `mad` in front.
  // The bits that matter to nobody stay as the first user wrote them.
  DescriptorTable Table{{}, std::vector<unsigned>(Code.size())};
  DenseMap<unsigned, unsigned> EntryOf;
  for (bool IsMad : {true, false})
    for (auto [Address, Number] : Users) {
      if (Demands[Number].IsMad != IsMad)
        continue;
      unsigned Group = Found.GroupOf[Number];
      auto [Known, IsNew] = EntryOf.try_emplace(Group, Table.Entries.size());
      Table.EntryAt[Address] = Known->second;
      if (!IsNew)
        continue;
      Demand Entry = getExactDemand(Code[Address]);
      Entry.add(Found.Groups[Group]);
      Table.Entries.push_back(Entry.Bits);
    }
  return Table;
}

DescriptorTable pica::planDescriptors(ArrayRef<Instruction> Code) {
  std::optional<DescriptorTable> Greedy = packGreedily(Code);
  return Greedy ? *Greedy : packGlobally(Code);
}

/// Reports the first instruction that cannot reach its entry.
static bool checkFit(ArrayRef<Instruction> Code, const DescriptorTable &Table,
                     function_ref<void(SourceRange, const Twine &)> Report) {
  for (bool OnlyMad : {true, false}) {
    unsigned Limit = OnlyMad ? MaxMadDescriptors : MaxDescriptors, Needed = 0;
    const Instruction *First = nullptr;
    for (auto [I, Entry] : llvm::zip(Code, Table.EntryAt))
      if (Entry >= Limit && (!OnlyMad || I.Op == Mnemonic::Mad)) {
        First = First ? First : &I;
        Needed = std::max(Needed, Entry + 1);
      }
    if (!First)
      continue;
    Report(First->Loc, "no operand descriptor is left for this instruction: "
                       "the masks, swizzles and negations of " +
                           Twine(OnlyMad ? "'mad'" : "the program") + " need " +
                           Twine(Needed) + ", but the limit is " +
                           Twine(Limit));
    return false;
  }
  return true;
}

std::optional<DescriptorTable> pica::packDescriptors(ArrayRef<Instruction> Code,
                                                     Packing How,
                                                     DiagnosticEngine &Diags) {
  std::optional<DescriptorTable> Greedy = packGreedily(Code);
  if (Greedy && How == Packing::Greedy)
    return Greedy;
  DescriptorTable Global = packGlobally(Code);
  bool Fits = checkFit(Code, Global, [&](SourceRange At, const Twine &Message) {
    if (!Greedy)
      Diags.error(At, Message);
  });
  if (!Fits || (Greedy && Greedy->Entries.size() < Global.Entries.size()))
    return Greedy;
  return Global;
}
