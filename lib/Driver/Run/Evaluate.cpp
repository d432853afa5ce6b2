// Evaluates IR by putting the user's numbers in and running the usual passes.

#include "Run.h"
#include "slx/Driver/Compile.h"
#include "slx/IR/Text.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "llvm/ADT/StringSet.h"

using namespace slx;

namespace {
/// Hands out the inputs by name, and notes which were asked for.
class Inputs {
public:
  Inputs(Context &Ctx, ArrayRef<Assignment> Given) : Ctx(Ctx), Given(Given) {}

  /// The value called \p Name as a \p Ty, or null.
  Constant *find(StringRef Name, const Type *Ty) {
    for (const Assignment &A : llvm::reverse(Given)) {
      if (A.Name != Name)
        continue;
      Used.insert(Name);
      SmallVector<double> Lanes(A.Numbers.begin(), A.Numbers.end());
      if (Lanes.size() == Ty->getLanes() && llvm::all_of(Lanes, [&](double N) {
            return Ty->isInt() || Ty->isBool()
                       ? N == std::trunc(N) &&
                             std::fabs(N) <= (Ty->isInt() ? INT32_MAX : 1)
                       : std::isfinite(N);
          }))
        return Ctx.getNumbers(Ty, Lanes);
      Ctx.Diags.error({}, "the value of '" + Name + "' is not a '" +
                              Ty->getName() + "'");
      break;
    }
    return nullptr;
  }
  void reportUnused() const {
    for (const Assignment &A : Given)
      if (!Used.contains(A.Name))
        Ctx.Diags.error(
            {}, "'" + A.Name +
                    "' is not an argument or a kind of node of this program");
  }

private:
  Context &Ctx;
  ArrayRef<Assignment> Given;
  llvm::StringSet<> Used;
};
} // namespace

/// Makes the entry a call of \p Name, with its results as the outputs.
static void callFromEntry(Module &M, StringRef Name, Inputs &Values) {
  Context &Ctx = M.getContext();
  Operation *Callee = M.getFunctions().lookup(Name);
  if (!Callee || Callee->get(attr::Entry))
    return Ctx.Diags.error({}, "there is no function '" + Name + "' to call");
  if (Operation *Old = M.getEntry())
    Old->erase();
  SmallVector<Value *> Arguments;
  for (Value *Formal : Callee->getRegion().getArguments())
    if (!Arguments.emplace_back(
            Values.find(Formal->getName(), Formal->getType())))
      return Ctx.Diags.error(Callee->getLoc(), "give the argument '" +
                                                   Formal->getName() +
                                                   "' a value with --set");

  Region *Body = Ctx.createRegion();
  Builder B(Ctx, *Body);
  for (Value *Result :
       B.at(Callee->getLoc()).expand(Callee->getRegion(), Arguments))
    B.create(Opcode::Output, Result, {});
  B.yield({});
  Builder(Ctx, M.getBody())
      .create(Opcode::Func, {}, {},
              Ctx.getDictionary({{attr::Name, Ctx.getText("")},
                                 {attr::Entry, Ctx.getBool(true)}}),
              Body);
}

bool slx::evaluateModule(raw_ostream &OS, Module &M,
                         const RunOptions &Options) {
  Context &Ctx = M.getContext();
  Inputs Values(Ctx, Options.Inputs);
  if (!Options.Function.empty())
    callFromEntry(M, Options.Function, Values);
  M.getBody().walk([&](Operation &Op) {
    if (Op.is(Opcode::Call))
      Op.set(Ctx, attr::Inline, Ctx.getBool(true));
    if (Constant *Given = Op.is(Opcode::Node) && Op.getResults().size() == 1
                              ? Values.find(Op.getName(), Op.getType())
                              : nullptr)
      Op.replaceWith(Given);
  });
  Values.reportUnused();
  SmallVector<const Pass *> Passes;
  for (StringRef Name : {"inline", "unroll-loops", "fold-static-branches"})
    Passes.push_back(getPassRegistry().lookup(Name));
  if (Ctx.Diags.hasErrors() || !runPasses(Passes, M) || !M.getEntry())
    return !Ctx.Diags.hasErrors();

  ConstantAnalysis Constants = analyzeConstants(M);
  for (Operation &Op : M.getEntry()->getRegion()) {
    if (!Op.is(Opcode::Output) || Op.getOperand(0)->getType()->isOpaque())
      continue;
    if (const Constant *Known = Constants.evaluate(Op.getOperand(0))) {
      printConstant(OS << (Op.get(attr::Name) ? Op.getName() : "result")
                       << " = ",
                    *Known);
      OS << '\n';
    } else {
      Ctx.Diags.error(Op.getLoc(),
                      "this has no finite value, or depends on a node whose "
                      "value --set CATEGORY=VALUE must give");
    }
  }
  return !Ctx.Diags.hasErrors();
}
