// Replaces calls by copies of their callees, and erases the functions that are
// then unused. Only the functions that stay are rewritten, from the outside in,
// so the work is proportional to the result. Its size is known beforehand.

#include "slx/IR/Builder.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;

namespace {
class Inliner {
public:
  explicit Inliner(PassContext &P) : P(P), Functions(P.M.getFunctions()) {}
  void run();

private:
  Operation &getCallee(Operation &Call) { return *Functions[Call.getName()]; }
  bool isInlined(Operation &Call) {
    return Call.get(attr::Inline) || !getCallee(Call).get(attr::NoInline);
  }
  bool measureFunctions();
  bool checkGrowth(Operation &Function);
  void inlineCall(Operation &Call);
  void inlineCallsIn(Region &Body);

  PassContext &P;
  DenseMap<StringRef, Operation *> Functions;
  /// The number of operations in each function once its calls are inlined.
  DenseMap<Operation *, uint64_t> Sizes;
  llvm::SetVector<Operation *> Kept;
  uint64_t Total = 0;
};
} // namespace

/// Fills Sizes, callees first. Fails on recursion.
bool Inliner::measureFunctions() {
  DenseMap<Operation *, SmallVector<Operation *, 4>> Calls;
  for (Operation &Function : P.M.getBody()) {
    SmallVector<Operation *, 4> &Own = Calls[&Function];
    Function.getRegion().walk([&](Operation &Op) {
      if (Op.is(Opcode::Call))
        Own.push_back(&Op);
    });
  }
  for (Operation &Root : P.M.getBody()) {
    llvm::SmallSetVector<Operation *, 8> Active;
    if (Sizes.try_emplace(&Root, Root.getRegion().countOperations()).second)
      Active.insert(&Root);
    while (!Active.empty()) {
      Operation *Caller = Active.back();
      if (Calls[Caller].empty()) {
        Active.pop_back();
        continue;
      }
      Operation &Call = *Calls[Caller].back();
      Operation *Callee = &getCallee(Call);
      if (Active.contains(Callee)) {
        P.Ctx.Diags.error(Call.getLoc(),
                          "'" + Call.getName() +
                              "' calls itself; recursion is not possible");
        return false;
      }
      if (!Sizes.contains(Callee)) {
        Sizes[Callee] = Callee->getRegion().countOperations();
        Active.insert(Callee);
        continue;
      }
      if (isInlined(Call))
        Sizes[Caller] = llvm::SaturatingAdd(Sizes[Caller], Sizes[Callee]);
      Calls[Caller].pop_back();
    }
  }
  return true;
}

/// Reports the call at which \p Function would outgrow the limit, if any.
bool Inliner::checkGrowth(Operation &Function) {
  bool Fits = true;
  Function.getRegion().walk([&](Operation &Op) {
    bool Grows = Op.is(Opcode::Call) && isInlined(Op);
    Total = llvm::SaturatingAdd(Total, Grows ? Sizes[&getCallee(Op)] : 1);
    if (Fits && Grows)
      Fits = P.Ctx.Bounds.Operations.check(Total, P.Ctx.Diags, Op.getLoc());
  });
  return Fits;
}

void Inliner::inlineCall(Operation &Call) {
  Operation &Callee = getCallee(Call);
  SmallVector<Value *, 4> Arguments = Call.getOperands();
  if (const Constant *Defaults = Callee.get(attr::Defaults))
    for (auto [Argument, Name] :
         llvm::zip(Arguments, Callee.getTexts(attr::Inputs)))
      if (Constant *Default =
              isNull(Argument) ? Defaults->lookup(Name) : nullptr;
          Default && Default->getType() == Argument->getType())
        Argument = Default;

  StringRef Name = Callee.getText(attr::Category);
  uint32_t Site = P.Ctx.Sources.addInlinedCall(
      {Name.empty() ? Callee.getName() : Name, Call.getLoc()});
  SmallVector<Value *, 4> Results =
      Builder(P.Ctx, Call).expand(Callee.getRegion(), Arguments, Site);
  // The caller's variable says more about a value than the callee's does.
  for (auto [Old, New] : llvm::zip_equal(Call.getResults(), Results))
    if (!Old.getName().empty() && !llvm::is_contained(Arguments, New))
      New->setName(Old.getName());
  Call.replaceWith(Results);
}

void Inliner::inlineCallsIn(Region &Body) {
  uint64_t Inlined = 0;
  Body.rewrite([&](Operation &Op) {
    if (Op.is(Opcode::Call) && isInlined(Op)) {
      inlineCall(Op);
      ++Inlined;
    } else if (Op.is(Opcode::Call)) {
      Kept.insert(&getCallee(Op));
    }
    return true;
  });
  P.count("calls inlined", Inlined);
}

void Inliner::run() {
  if (!measureFunctions())
    return;
  for (Operation &Function : P.M.getBody())
    if (Function.get(attr::Entry) || Function.get(attr::Export))
      Kept.insert(&Function);
  // The list grows as calls that stay are found.
  for (size_t Next = 0; Next != Kept.size(); ++Next) {
    if (!checkGrowth(*Kept[Next]))
      return;
    inlineCallsIn(Kept[Next]->getRegion());
  }
  for (Operation &Function : llvm::make_early_inc_range(P.M.getBody()))
    if (!Kept.contains(&Function))
      Function.erase();
}

void slx::inlineCalls(PassContext &P) { Inliner(P).run(); }
