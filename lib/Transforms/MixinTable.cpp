// A depth-first search over `fx.use`, with a stack of its own.

#include "MixinTable.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// A message lists no more names than this.
static constexpr size_t MaxListed = 12;

/// The units that are being searched, each with its next operation.
using SearchPath = SmallVector<std::pair<Operation *, Region::iterator>, 8>;

static std::string describeCycle(const SearchPath &Path, Operation &Mixin) {
  const auto *Start =
      llvm::find_if(Path, [&](auto Step) { return Step.first == &Mixin; });
  ArrayRef Cycle(Start, Path.end());
  std::string Text = "the mixins form a cycle: ";
  for (auto Step : Cycle.take_front(MaxListed))
    Text += ("'" + Step.first->getName() + "' -> ").str();
  return Text + (Cycle.size() > MaxListed ? "... -> '" : "'") +
         Mixin.getName().str() + "'";
}

MixinTable::MixinTable(Region &Scope) {
  for (Operation &Mixin : getOperations(Scope, Opcode::FxMixin))
    Mixins[Mixin.getName()] = &Mixin;
}

std::string MixinTable::describeUnknown(StringRef Name) const {
  auto Names = llvm::to_vector(llvm::make_first_range(Mixins));
  llvm::sort(Names);
  SpellingCorrector Corrector(Name);
  for (StringRef Known : Names)
    Corrector.add(Known);
  std::string Text = "unknown mixin '" + Name.str() + "'";
  if (!Names.empty() && Names.size() <= MaxListed)
    Text += " (valid: " + llvm::join(Names, ", ") + ")";
  return Text + Corrector.getHint();
}

SmallVector<Operation *, 16> MixinTable::linearize(Operation &Shader,
                                                   FaultHandler Report) const {
  SmallVector<Operation *, 16> Order;
  DenseMap<Operation *, bool> IsFinished;
  SearchPath Path{{&Shader, Shader.getRegion().begin()}};
  for (size_t Faults = 0; !Path.empty();) {
    auto &[Unit, Next] = Path.back();
    if (Next == Unit->getRegion().end()) {
      IsFinished[Unit] = true;
      Order.push_back(Path.pop_back_val().first);
      continue;
    }
    Operation &Use = *Next++;
    if (!Use.is(Opcode::FxUse))
      continue;
    Operation *Mixin = Mixins.lookup(Use.getName());
    if (Mixin && IsFinished.try_emplace(Mixin, false).second)
      Path.emplace_back(Mixin, Mixin->getRegion().begin());
    else if (Report && !IsFinished.lookup(Mixin) && ++Faults <= MaxListed)
      Report(Use, Mixin ? describeCycle(Path, *Mixin)
                        : describeUnknown(Use.getName()));
  }
  return Order;
}
