// A layered drawing. A box goes into the column just left of its nearest
// reader. Sweeps across the columns then sort each by where its wires pull, and
// move the boxes as close to there as they fit. The sweep that leaves the
// fewest crossings counts. Parts that no wire joins go below one another.

#include "Columns.h"
#include "llvm/ADT/IntEqClasses.h"
#include <cmath>
#include <numeric>

using namespace slx;
using namespace slx::layout;

static constexpr double ColumnGap = 70, RowGap = 30, PartGap = 60;
static constexpr unsigned Rounds = 6;
/// A wire across at most this many columns gets a lane in each, which keeps
/// boxes out of its way. Lanes for all wires could be quadratically many.
static constexpr unsigned MaxLanes = 8;

namespace {
/// The other end of a wire. It is level if this box is Rise above that one.
struct Link {
  unsigned Other;
  double Drop, Rise;
};

/// A box, or a lane.
struct Slot {
  double Height;
  unsigned Column = 0, Part = 0;
  double Y = 0, BestY = 0;
  /// Where its wires would have it.
  double Wish = 0;
  SmallVector<Link, 2> Sources{};
  SmallVector<Link, 1> Readers{};
};

/// The slots of one part in one column, from the top.
using Column = MutableArrayRef<unsigned>;

/// The wires that move a column.
enum class Pull : uint8_t { Readers, Sources, Both };

class Arranger {
public:
  Arranger(ArrayRef<Box> Boxes, ArrayRef<Wire> Wires);
  void arrangeParts();

  /// The boxes, then the lanes.
  std::vector<Slot> Slots;
  unsigned Columns = 1;

private:
  void assignColumns(ArrayRef<Wire> Wires);
  void link(Wire W);
  void pack(Column C);
  void settle(Column C, Pull By);
  uint64_t countCrossings(Column C) const;
  void arrangePart(ArrayRef<Column> Part);
};
} // namespace

/// Puts each box left of all its readers, by a depth-first search that ignores
/// a wire which closes a cycle.
void Arranger::assignColumns(ArrayRef<Wire> Wires) {
  std::vector<SmallVector<unsigned, 2>> Pending(Slots.size());
  for (const Wire &W : Wires)
    Pending[W.From].push_back(W.To);
  enum State : uint8_t { Unseen, Open, Placed };
  std::vector<State> States(Slots.size(), Unseen);
  std::vector<unsigned> Stack(Slots.size());
  std::iota(Stack.begin(), Stack.end(), 0);
  while (!Stack.empty()) {
    unsigned Index = Stack.back();
    if (Pending[Index].empty()) {
      States[Index] = Placed;
      Columns = std::max(Columns, Slots[Index].Column + 1);
      Stack.pop_back();
      continue;
    }
    States[Index] = Open;
    unsigned Reader = Pending[Index].back();
    if (States[Reader] == Unseen) {
      Stack.push_back(Reader);
      continue;
    }
    Pending[Index].pop_back();
    if (States[Reader] == Placed)
      Slots[Index].Column =
          std::max(Slots[Index].Column, Slots[Reader].Column + 1);
  }
}

Arranger::Arranger(ArrayRef<Box> Boxes, ArrayRef<Wire> Wires) {
  for (const Box &B : Boxes)
    Slots.push_back({B.Height});
  assignColumns(Wires);
  llvm::IntEqClasses Parts(Boxes.size());
  for (const Wire &W : Wires)
    Parts.join(W.From, W.To);
  Parts.compress();
  for (auto [Index, S] : llvm::enumerate(Slots))
    S.Part = Parts[Index];
  for (const Wire &W : Wires)
    if (Slots[W.From].Column > Slots[W.To].Column)
      link(W);
  for (auto [B, S] : llvm::zip_first(Boxes, Slots))
    if (B.IsInput && S.Readers.empty() && S.Sources.empty())
      S.Column = Columns - 1;
}

/// Joins the ends of \p W, through lanes if it has them.
void Arranger::link(Wire W) {
  auto Join = [&](unsigned To, double Drop) {
    Slots[W.From].Readers.push_back({To, W.FromDrop, W.FromDrop - Drop});
    Slots[To].Sources.push_back({W.From, Drop, Drop - W.FromDrop});
  };
  unsigned Lanes = Slots[W.From].Column - Slots[W.To].Column - 1;
  for (; Lanes && Lanes <= MaxLanes; --Lanes) {
    Slots.push_back({0, Slots[W.From].Column - 1, Slots[W.From].Part});
    Join(Slots.size() - 1, 0);
    W.From = Slots.size() - 1;
    W.FromDrop = 0;
  }
  Join(W.To, W.ToDrop);
}

/// Puts the slots of \p C, in their order, as near their wishes as they fit, by
/// least squares: slots that collide move on as one block.
void Arranger::pack(Column C) {
  struct Block {
    /// Of where each slot would have the top of a column without holes.
    double Sum;
    unsigned Count;
    double getTop() const { return Sum / Count; }
  };
  SmallVector<Block> Blocks;
  double Above = 0;
  for (unsigned Index : C) {
    Slot &S = Slots[Index];
    Block New{S.Wish - Above, 1};
    for (; !Blocks.empty() && Blocks.back().getTop() > New.getTop();
         Blocks.pop_back())
      New = {New.Sum + Blocks.back().Sum, New.Count + Blocks.back().Count};
    Blocks.push_back(New);
    S.Y = Above;
    Above += S.Height + RowGap;
  }
  for (const Block &B : Blocks) {
    for (unsigned Index : C.take_front(B.Count))
      Slots[Index].Y += B.getTop();
    C = C.drop_front(B.Count);
  }
}

/// Moves \p C where its wires pull. A pull from one side also sorts it.
void Arranger::settle(Column C, Pull By) {
  SmallVector<std::pair<double, unsigned>> Order;
  for (unsigned Index : C) {
    Slot &S = Slots[Index];
    double Tops = 0, Drops = 0, Weights = 0;
    auto Add = [&](ArrayRef<Link> Links) {
      for (const Link &L : Links) {
        const Slot &Other = Slots[L.Other];
        double Weight = 1 / std::abs(double(Other.Column) - S.Column);
        Tops += Weight * (Other.Y - L.Rise);
        Drops += Weight * L.Drop;
        Weights += Weight;
      }
    };
    if (By != Pull::Sources || S.Sources.empty())
      Add(S.Readers);
    if (By != Pull::Readers)
      Add(S.Sources);
    S.Wish = Weights ? Tops / Weights : S.Y;
    // By the height of the wires, as boxes differ in size.
    Order.push_back({S.Wish + (Weights ? Drops / Weights : 0), Index});
  }
  if (By != Pull::Both) {
    llvm::sort(Order);
    llvm::copy(llvm::make_second_range(Order), C.begin());
  }
  pack(C);
}

/// Sorts \p Items, and returns how many pairs were out of order.
static uint64_t countInversions(MutableArrayRef<double> Items) {
  if (Items.size() < 2)
    return 0;
  auto Left = Items.take_front(Items.size() / 2);
  auto Right = Items.drop_front(Left.size());
  uint64_t Count = countInversions(Left) + countInversions(Right);
  for (double Item : Right)
    Count += Left.end() - llvm::upper_bound(Left, Item);
  SmallVector<double> Merged;
  std::ranges::merge(Left, Right, std::back_inserter(Merged));
  llvm::copy(Merged, Items.begin());
  return Count;
}

/// The crossings among the wires from \p C to the next column.
uint64_t Arranger::countCrossings(Column C) const {
  SmallVector<std::pair<double, double>> Ends;
  for (unsigned Index : C)
    for (const Link &L : Slots[Index].Readers)
      if (Slots[L.Other].Column + 1 == Slots[Index].Column)
        Ends.push_back(
            {Slots[Index].Y + L.Drop, Slots[L.Other].Y + L.Drop - L.Rise});
  llvm::sort(Ends);
  SmallVector<double> RightEnds(llvm::make_second_range(Ends));
  return countInversions(RightEnds);
}

/// \p Part has its rightmost column first.
void Arranger::arrangePart(ArrayRef<Column> Part) {
  auto Sweep = [&](auto &&Range, Pull By) {
    for (Column C : Range)
      settle(C, By);
  };
  uint64_t Fewest = UINT64_MAX;
  for (unsigned Round = 0; Round != Rounds && Fewest; ++Round) {
    if (Round)
      Sweep(llvm::reverse(Part), Pull::Sources);
    Sweep(Part, Pull::Readers);
    uint64_t Crossings = 0;
    for (Column C : Part)
      Crossings += countCrossings(C);
    if (Crossings >= Fewest)
      continue;
    Fewest = Crossings;
    for (Column C : Part)
      for (unsigned Index : C)
        Slots[Index].BestY = Slots[Index].Y;
  }
  for (Column C : Part) {
    for (unsigned Index : C)
      Slots[Index].Y = Slots[Index].BestY;
    llvm::sort(C,
               [&](unsigned A, unsigned B) { return Slots[A].Y < Slots[B].Y; });
  }
  // Straightens the wires.
  Sweep(llvm::reverse(Part), Pull::Both);
  Sweep(Part, Pull::Both);
}

void Arranger::arrangeParts() {
  std::vector<unsigned> Order(Slots.size());
  std::iota(Order.begin(), Order.end(), 0);
  auto GetPlace = [&](unsigned Index) {
    return std::pair(Slots[Index].Part, Slots[Index].Column);
  };
  llvm::sort(Order, [&](unsigned A, unsigned B) {
    return std::pair(GetPlace(A), A) < std::pair(GetPlace(B), B);
  });

  double Floor = 0;
  for (Column Rest = Order; !Rest.empty();) {
    SmallVector<Column> Part;
    do {
      size_t Count = 1;
      while (Count != Rest.size() && GetPlace(Rest[Count]) == GetPlace(Rest[0]))
        ++Count;
      Part.push_back(Rest.take_front(Count));
      Rest = Rest.drop_front(Count);
    } while (!Rest.empty() && Slots[Rest[0]].Part == Slots[Part[0][0]].Part);
    arrangePart(Part);

    double Top = HUGE_VAL, Bottom = -HUGE_VAL;
    for (Column C : Part) {
      Top = std::min(Top, Slots[C.front()].Y);
      Bottom = std::max(Bottom, Slots[C.back()].Y + Slots[C.back()].Height);
    }
    for (Column C : Part)
      for (unsigned Index : C)
        Slots[Index].Y += Floor - Top;
    Floor += Bottom - Top + PartGap;
  }
}

void layout::arrange(MutableArrayRef<Box> Boxes, ArrayRef<Wire> Wires) {
  Arranger A(Boxes, Wires);
  A.arrangeParts();
  std::vector<double> Lefts(A.Columns);
  for (auto [B, S] : llvm::zip_first(Boxes, A.Slots))
    Lefts[S.Column] = std::max(Lefts[S.Column], B.Width + ColumnGap);
  std::exclusive_scan(Lefts.rbegin(), Lefts.rend(), Lefts.rbegin(), 0.0);
  for (auto [B, S] : llvm::zip_first(Boxes, A.Slots)) {
    B.X = Lefts[S.Column];
    B.Y = S.Y;
  }
}
