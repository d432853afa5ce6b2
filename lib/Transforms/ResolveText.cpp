// Resolves the includes, embeds and variables of host-language text.
//
// Included text may assign a variable that decides whether a later include is
// opened. So all three passes follow the program in order, past the arms that
// are not taken, and give each `text.get` on the way the value last stored.
// They decide no branch: fold-constants and fold-static-branches do.

#include "slx/IR/ConstantAnalysis.h"
#include "slx/IR/Evaluator.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/MapVector.h"

using namespace slx;

namespace {
/// How far a pass goes. Each stage does the work of those before it too.
enum class Stage : uint8_t { Includes, Embeds, Variables };

class Resolver {
public:
  Resolver(PassContext &P, Stage Goal)
      : P(P), Ctx(P.Ctx), Goal(Goal), Constants(P.M) {}
  void resolve(Region &Body, unsigned Depth);

private:
  bool visit(Operation &Op, unsigned Depth);
  bool visitBranch(Operation &Branch, unsigned Depth);
  void visitBlock(Operation &Block, unsigned Depth);
  bool expand(Operation &Request);
  bool load(Operation &Get);
  bool store(Operation &Op);
  bool checkDefined(Operation &Op);

  PassContext &P;
  Context &Ctx;
  Stage Goal;
  ConstantAnalysis Constants;
  DenseMap<StringRef, Constant *> Variables;
  /// For each open block, what its declarations hide.
  std::vector<llvm::MapVector<StringRef, Constant *>> Hidden;
  /// The blocks that are empty now, to erase once the walk is past them.
  SmallVector<Operation *> Hoisted;
  /// After some errors, it is not known what the variables hold.
  bool IsLost = false;
};
} // namespace

bool Resolver::expand(Operation &Request) {
  // An embed can wait for its own pass, unless it may change what comes later.
  const Constant *Snippet = Variables.lookup(Request.getName());
  if (Request.is(Opcode::TextEmbed) && Goal == Stage::Includes && Snippet &&
      !Snippet->getText().contains("/*<"))
    return true;
  if (!P.Options.ExpandText) {
    Ctx.Diags.error(Request.getLoc(), "no front end is at hand to expand this");
    return false;
  }
  bool IsWritten =
      Request.is(Opcode::TextDefer) && !Request.getResults().empty();
  if (!P.Options.ExpandText(
          Request, [&](StringRef Name) { return Variables.lookup(Name); }))
    return IsWritten;
  P.count("requests expanded", 1);
  return true;
}

bool Resolver::load(Operation &Get) {
  Constant *Current = Variables.lookup(Get.getName());
  if (Current && Current->getType()->isText() == Get.getType()->isText() &&
      inferType(Opcode::Convert, Current, Get.getType())) {
    Get.replaceWith(
        Current->getType() == Get.getType()
            ? Current
            : evaluate(Ctx, Opcode::Convert, Current, Get.getType()));
    return true;
  }
  Ctx.Diags.error(Get.getLoc(), "'@" + Get.getName() +
                                    "' is no longer a variable of type '" +
                                    Get.getType()->getName() + "' here");
  return false;
}

/// Carries out a `text.set`, a `text.declare` or a `text.export`.
bool Resolver::store(Operation &Op) {
  StringRef Name = Op.getName();
  Constant *New = Op.is(Opcode::TextExport)
                      ? Variables.lookup(Name)
                      : Constants.evaluate(Op.getOperand(0));
  if (!New) {
    if (Op.is(Opcode::TextExport))
      Ctx.Diags.error(Op.getLoc(), "undefined variable '@" + Name + "'");
    else if (!Ctx.Diags.hasErrors())
      Ctx.Diags.error(Op.getLoc(), "the value of '@" + Name +
                                       "' is not known at compile time");
    return false;
  }
  if (Op.is(Opcode::TextExport))
    for (auto &Block : Hidden)
      Block.erase(Name);
  if (Op.is(Opcode::TextDeclare) && !Hidden.empty())
    Hidden.back().try_emplace(Name, Variables.lookup(Name));
  Variables[Name] = New;
  if (Goal == Stage::Variables)
    Op.erase();
  return true;
}

/// Reports an operation on constants that has no value.
bool Resolver::checkDefined(Operation &Op) {
  if (Constants.evaluate(Op.getResult()) || Op.getNumOperands() != 2)
    return true;
  const Constant *Right = Constants.evaluate(Op.getOperand(1));
  if (!Right)
    return true;
  bool IsKnown = Constants.evaluate(Op.getOperand(0));
  auto Number = static_cast<int64_t>(Right->getLane());
  if ((Op.is(Opcode::TruncDiv) || Op.is(Opcode::Rem)) && Number == 0)
    Ctx.Diags.error(Op.getLoc(), "division by zero");
  else if ((Op.is(Opcode::ShiftLeft) || Op.is(Opcode::ShiftRight)) &&
           (Number < 0 || Number > 31))
    Ctx.Diags.error(Op.getLoc(), "cannot shift by " + Twine(Number) +
                                     "; the range is 0 to 31");
  else if (Op.is(Opcode::Character) && IsKnown)
    Ctx.Diags.error(Op.getLoc(),
                    "index " + Twine(Number) + " is outside the string");
  else if (Op.is(Opcode::Repeat) && Number < 0)
    Ctx.Diags.error(Op.getLoc(),
                    "cannot repeat a string " + Twine(Number) + " times");
  else if (Op.getType()->isText() && IsKnown)
    Ctx.Bounds.GeneratedText.report(Ctx.Diags, Op.getLoc());
  return true;
}

bool Resolver::visitBranch(Operation &Branch, unsigned Depth) {
  if (Region *Taken = Constants.getTakenRegion(Branch)) {
    resolve(*Taken, Depth);
    return true;
  }
  // The condition is either a run-time value or the site of an error.
  if (Ctx.Diags.hasErrors())
    return !Branch.getResults().empty();
  for (Region *Arm : Branch.getRegions())
    resolve(*Arm, Depth);
  return true;
}

void Resolver::visitBlock(Operation &Block, unsigned Depth) {
  Hidden.emplace_back();
  resolve(Block.getRegion(), Depth);
  for (auto [Name, Outer] : Hidden.back())
    Variables[Name] = Outer;
  Hidden.pop_back();
  if (Goal == Stage::Variables && !IsLost) {
    Block.getRegion().hoistBefore(Block);
    Hoisted.push_back(&Block);
  }
}

/// Returns whether the variables are still known afterwards.
bool Resolver::visit(Operation &Op, unsigned Depth) {
  switch (Op.getOpcode()) {
  case Opcode::TextInclude:
  case Opcode::TextEmbed:
  case Opcode::TextDefer:
    return expand(Op);
  case Opcode::TextGet:
    return load(Op);
  case Opcode::TextSet:
  case Opcode::TextDeclare:
  case Opcode::TextExport:
    return store(Op);
  case Opcode::If:
    return Ctx.Bounds.Nesting.check(Depth / 2, Ctx.Diags, Op.getLoc()) &&
           visitBranch(Op, Depth + 1);
  case Opcode::TextBlock:
    if (!Ctx.Bounds.Nesting.check(Depth / 2, Ctx.Diags, Op.getLoc()))
      return false;
    visitBlock(Op, Depth + 1);
    return true;
  default:
    return !Op.isCore() || checkDefined(Op);
  }
}

void Resolver::resolve(Region &Body, unsigned Depth) {
  // What an expansion inserts lies just after Done, and so comes next.
  for (Region::iterator Done = Body.end();
       !IsLost && std::next(Done) != Body.end();) {
    Operation &Op = *std::next(Done);
    IsLost |= !visit(Op, Depth) || Ctx.Diags.isSaturated();
    if (Op.getParent())
      Done = Op.getIterator();
  }
  while (!Hoisted.empty() && Hoisted.back()->getParent() == &Body)
    Hoisted.pop_back_val()->erase();
}

/// Runs a stage, unless nothing has the opcode that it is named for.
static void resolveText(PassContext &P, Stage Goal,
                        std::optional<Opcode> Wanted) {
  Operation *Entry = P.M.getEntry();
  auto IsOther = [&](Operation &Op) { return !Op.is(*Wanted); };
  if (Entry && (!Wanted || !Entry->getRegion().rewrite(IsOther)))
    Resolver(P, Goal).resolve(Entry->getRegion(), 0);
}

void slx::resolveIncludes(PassContext &P) {
  resolveText(P, Stage::Includes, Opcode::TextInclude);
}

void slx::resolveEmbeds(PassContext &P) {
  resolveText(P, Stage::Embeds, Opcode::TextEmbed);
}

void slx::resolveVariables(PassContext &P) {
  resolveText(P, Stage::Variables, std::nullopt);
}
