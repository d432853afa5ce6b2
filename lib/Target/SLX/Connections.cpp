#include "Connections.h"
#include "../MaterialX/Emitter/Scope.h"
#include "Attributes.h"
#include "CopiedElements.h"
#include "slx/IR/Builder.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::decompiler;

namespace {
/// Resolves the connections of one region.
class Resolver {
public:
  Resolver(Module &M, Operation &Owner)
      : Ctx(M.getContext()), Library(NodeLibrary::forModule(M)), Owner(Owner) {}
  void run();

private:
  void sortOperations();
  Value *findSource(const Constant *Port) const;
  Constant *connect(Operation &User, unsigned Index, Constant *Port);
  void connectPorts(Operation &User, Operation &Described, StringRef LabelKey);

  Context &Ctx;
  const NodeLibrary &Library;
  Operation &Owner;
  /// The nodes and graphs that insist on their names.
  DenseMap<StringRef, Operation *> Named;
  bool HasConnected = false;
};
} // namespace

/// The one of \p Values that has the name \p Wanted among \p Names, or null.
static Value *pick(ArrayRef<Value *> Values, ArrayRef<StringRef> Names,
                   StringRef Wanted) {
  size_t Index = llvm::find(Names, Wanted) - Names.begin();
  return Index < std::min(Names.size(), Values.size()) ? Values[Index]
                                                       : nullptr;
}

Value *Resolver::findSource(const Constant *Port) const {
  StringRef Name = lookupText(Port, "interfacename");
  // The inputs of the document itself have become nodes.
  if (!Name.empty() && !Owner.get(attr::Entry))
    return pick(Owner.getRegion().getArguments(), Owner.getTexts(attr::Inputs),
                Name);
  if (Name.empty())
    Name = lookupText(Port,
                      lookupItem(Port, "nodename") ? "nodename" : "nodegraph");
  const Operation *Source = Named.lookup(Name);
  if (!Source)
    return nullptr;
  if (Source->getResults().size() == 1)
    return Source->getResult();
  return pick(Source->getResultValues(), Source->getTexts(attr::Outputs),
              lookupText(Port, "output"));
}

/// Sets an operand of \p User from the attributes \p Port. Returns the rest.
Constant *Resolver::connect(Operation &User, unsigned Index, Constant *Port) {
  const Type *Ty = User.getOperand(Index)->getType();
  if (!isNull(User.getOperand(Index)))
    return Port;
  Value *Source = findSource(Port);
  if (!Source)
    Source = Ty->getLanes() ? readValue(Ctx, Ty, Port) : nullptr;
  if (!Source)
    return Port;
  if (Constant *Channels = lookupItem(Port, "channels")) {
    const StringRef Labels[] = {"in", "channels"};
    if (!Library.match("swizzle", Ty, Labels, {Source, Channels}))
      return Port;
    Source = Builder(Ctx, User).node("swizzle", Ty, Labels, {Source, Channels});
  }
  if (Source->getType() != Ty)
    return Port;
  User.setOperand(Index, Source);
  HasConnected = true;
  for (StringRef Key :
       {"nodename", "nodegraph", "interfacename", "output", "channels"})
    Port = Ctx.withEntry(Port, Key, nullptr);
  return Port;
}

/// \p Described names the operands of \p User under \p LabelKey.
void Resolver::connectPorts(Operation &User, Operation &Described,
                            StringRef LabelKey) {
  if (!Described.get(attr::Ports))
    return;
  for (auto [Index, Label] : llvm::enumerate(Described.getTexts(LabelKey))) {
    Constant *Ports = Described.get(attr::Ports),
             *Port = lookupItem(Ports, Label);
    if (Port && Index < User.getNumOperands())
      if (Constant *Rest = connect(User, Index, Port); Rest != Port)
        Described.set(Ctx, attr::Ports, Ctx.withEntry(Ports, Label, Rest));
  }
}

/// A source that is only named may come after its user. Of a cycle, one
/// connection stays that way, and the writer reports it.
void Resolver::sortOperations() {
  Region &Body = Owner.getRegion();
  Operation &End = Body.getYield();
  llvm::DenseSet<Operation *> Seen{&End};
  SmallVector<std::pair<Operation *, bool>> Work;
  for (Operation &Op : llvm::reverse(Body))
    Work.emplace_back(&Op, false);
  while (!Work.empty()) {
    auto [Op, IsReady] = Work.pop_back_val();
    if (IsReady)
      Op->moveBefore(End);
    if (IsReady || !Seen.insert(Op).second)
      continue;
    Work.emplace_back(Op, true);
    for (Value *Operand : Op->getOperands())
      if (Operation *Source = Operand->getDefiningOp();
          Source && Source->getParent() == &Body)
        Work.emplace_back(Source, false);
  }
}

void Resolver::run() {
  for (Operation &Op : Owner.getRegion())
    if (!Op.is(Opcode::Output) && !getExactName(Op).empty())
      Named[getExactName(Op)] = &Op;
  for (Operation &Op : Owner.getRegion()) {
    if (Op.is(Opcode::Yield))
      connectPorts(Op, Owner, attr::Outputs);
    else if (Op.is(Opcode::Output))
      Op.set(Ctx, attr::Xml, connect(Op, 0, Op.get(attr::Xml)));
    else
      connectPorts(Op, Op, attr::Inputs);
  }
  if (HasConnected)
    sortOperations();
}

void decompiler::resolveConnections(Module &M) {
  M.getBody().walk([&](Operation &Op) {
    if (Op.is(Opcode::Func) || Op.is(Opcode::NodeGraph))
      Resolver(M, Op).run();
  });
}
