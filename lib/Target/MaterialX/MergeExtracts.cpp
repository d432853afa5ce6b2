// Replaces two or more `extract` nodes of one vector by one `separate` node.

#include "slx/IR/Builder.h"
#include "slx/NodeLibrary/NodeLibrary.h"
#include "slx/Target/MaterialX/Passes.h"
#include "llvm/ADT/MapVector.h"

using namespace slx;

/// The lane that \p Op takes, if it is an `extract` node that nothing names.
static std::optional<unsigned> getLane(const Operation &Op) {
  if (!Op.is(Opcode::Node) || Op.getName() != "extract" || Op.isPinned() ||
      Op.getTexts(attr::Inputs) != SmallVector<StringRef, 8>{"in", "index"} ||
      isOutput(Op.getResult()) || !Op.getType()->isFloat())
    return std::nullopt;
  const Type *Whole = Op.getOperand(0)->getType();
  const auto *Index = dyn_cast<Constant>(Op.getOperand(1));
  if (!Whole->isVectorLike() || !Index || Index->getLane() < 0 ||
      Index->getLane() >= Whole->getLanes())
    return std::nullopt;
  return static_cast<unsigned>(Index->getLane());
}

static void merge(ArrayRef<Operation *> Extracts, Context &Ctx) {
  static constexpr StringRef Axes[] = {"outx", "outy", "outz", "outw"};
  static constexpr StringRef Channels[] = {"outr", "outg", "outb", "outa"};
  Value *Whole = Extracts[0]->getOperand(0);
  unsigned Lanes = Whole->getType()->getLanes();
  ArrayRef<StringRef> Outputs(Whole->getType()->isColor() ? Channels : Axes,
                              Lanes);
  Operation *Separate =
      Builder(Ctx, *Extracts[0])
          .create(Opcode::Node, Whole,
                  SmallVector<const Type *>(Lanes, Type::getFloat()),
                  Ctx.getDictionary(
                      {{attr::Name,
                        Ctx.getText("separate" + std::to_string(Lanes))},
                       {attr::Inputs, Ctx.getTextList({"in"})},
                       {attr::Outputs, Ctx.getTextList(Outputs)}}));
  if (!Whole->getName().empty())
    Separate->getResult()->setName(Ctx.save(Whole->getName() + "_parts"));
  for (Operation *Extract : Extracts)
    Extract->replaceWith(Separate->getResult(*getLane(*Extract)));
}

void slx::mergeExtracts(PassContext &P) {
  llvm::MapVector<std::pair<Region *, Value *>, SmallVector<Operation *, 4>>
      Groups;
  P.M.getBody().walk([&](Operation &Op) {
    if (getLane(Op))
      Groups[{Op.getParent(), Op.getOperand(0)}].push_back(&Op);
  });
  for (auto &[Source, Extracts] : Groups)
    if (Extracts.size() > 1) {
      merge(Extracts, P.Ctx);
      P.count("nodes saved", Extracts.size() - 1);
    }
}
