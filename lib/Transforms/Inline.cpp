// Replaces calls by copies of their callees, and erases the functions that are
// then unused. Only the functions that stay are rewritten, from the outside in,
// so the work is proportional to the result. Its size is known beforehand.
// `specialize-calls` does so only for the functions that a shading language
// cannot have.

#include "ControlFlow.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/SetVector.h"

using namespace slx;

namespace {
class Inliner {
public:
  Inliner(PassContext &P, bool OnlySpecializes)
      : P(P), OnlySpecializes(OnlySpecializes), Functions(P.M.getFunctions()) {}
  void run();

private:
  Operation &getCallee(Operation &Call) { return *Functions[Call.getName()]; }
  bool isInlined(Operation &Call) {
    Operation &Callee = getCallee(Call);
    if (OnlySpecializes)
      return PassesText.contains(&Callee) || PicksInput.contains(&Callee);
    return Call.get(attr::Inline) || !Callee.get(attr::NoInline);
  }
  SmallVector<Operation *, 4> survey(Operation &Function);
  bool measureFunctions();
  bool checkGrowth(Operation &Function);
  void inlineCall(Operation &Call);
  void inlineCallsIn(Region &Body);

  PassContext &P;
  bool OnlySpecializes;
  DenseMap<StringRef, Operation *> Functions;
  /// The number of operations in each function once its calls are inlined.
  DenseMap<Operation *, uint64_t> Sizes;
  /// The functions that take or give text, those that compute the index of an
  /// input or call one that does, and those that still have a `return`.
  llvm::DenseSet<Operation *> PassesText, PicksInput, Returns;
  llvm::SetVector<Operation *> Kept;
  uint64_t Total = 0;
};
} // namespace

static bool holdsText(const Type *Ty) {
  if (Ty->getKind() == Type::Array)
    return holdsText(Ty->getElement());
  return Ty->isText() ||
         llvm::any_of(Ty->getFields(), [](Field F) { return holdsText(F.Ty); });
}

/// Notes what is special about \p Function, and returns its calls.
SmallVector<Operation *, 4> Inliner::survey(Operation &Function) {
  Region &Body = Function.getRegion();
  auto IsText = [](Value *V) { return holdsText(V->getType()); };
  if (llvm::any_of(Body.getArguments(), IsText) ||
      llvm::any_of(Body.getYield().getOperands(), IsText))
    PassesText.insert(&Function);
  SmallVector<Operation *, 4> Calls;
  Body.walk([&](Operation &Op) {
    if (Op.is(Opcode::Call))
      Calls.push_back(&Op);
    else if (Op.is(Opcode::Return))
      Returns.insert(&Function);
    else if (Op.is(Opcode::Input) && Op.getNumOperands() &&
             !isa<Constant>(Op.getOperand(0)) &&
             !Op.getName().starts_with("lights."))
      PicksInput.insert(&Function);
  });
  return Calls;
}

/// Fills Sizes, callees first. Fails on recursion.
bool Inliner::measureFunctions() {
  DenseMap<Operation *, SmallVector<Operation *, 4>> Calls;
  for (Operation &Function : P.M.getBody())
    Calls[&Function] = survey(Function);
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
      if (PicksInput.contains(Callee))
        PicksInput.insert(Caller);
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
  if (Returns.erase(&Callee))
    removeExits(Callee, P.Ctx);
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
    return abandon(P.M);
  for (Operation &Function : P.M.getBody())
    if (Function.get(attr::Entry) || Function.get(attr::Export))
      Kept.insert(&Function);
  // The list grows as calls that stay are found.
  for (size_t Next = 0; Next != Kept.size(); ++Next) {
    if (!checkGrowth(*Kept[Next]))
      return abandon(P.M);
    inlineCallsIn(Kept[Next]->getRegion());
  }
  for (Operation &Function : llvm::make_early_inc_range(P.M.getBody()))
    if (!Kept.contains(&Function))
      Function.erase();
}

void slx::inlineCalls(PassContext &P) {
  Inliner(P, /*OnlySpecializes=*/false).run();
}

void slx::specializeCalls(PassContext &P) {
  Inliner(P, /*OnlySpecializes=*/true).run();
}
