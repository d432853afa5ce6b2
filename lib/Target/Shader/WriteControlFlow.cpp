// Branches and loops, each in the plainest form that its regions allow.

#include "Writer.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace slx;
using namespace slx::shader;
using enum Opcode;

/// The operations of \p Body that are statements, as far as it can run.
SmallVector<Operation *, 4> FunctionWriter::getStatements(Region &Body) const {
  SmallVector<Operation *, 4> Statements;
  for (Operation &Op : Body) {
    if (!Op.is(Yield) && !Plan.isNested(Op) &&
        (!Op.is(Extract) || isStorable(Op.getType())))
      Statements.push_back(&Op);
    if (Op.isExit())
      break;
  }
  return Statements;
}

/// Whether \p Variable belongs in the head of the `for` that follows it.
bool FunctionWriter::isCounterOf(const Operation &Variable,
                                 const Operation &Loop) const {
  if (!Variable.is(Var) || !Loop.is(While) || Variable.get(IsParameter) ||
      !Variable.getType()->getLanes())
    return false;
  bool Steps = false;
  for (Use *U = Variable.getResult()->getFirstUse(); U; U = U->getNext()) {
    if (!Plan.encloses(Loop, *U->getUser()))
      return false;
    Steps |= U->getUser()->is(Store) &&
             U->getUser()->getParent() == &Loop.getRegion(2);
  }
  return Steps && getIncrements(Loop.getRegion(2));
}

/// Returns whether the end of \p Body may be reached.
bool FunctionWriter::writeBlock(Region &Body) {
  Identifiers::Scope Inner(U.Names);
  llvm::SaveAndRestore Indented(Depth, Depth + 1);
  return writeStatements(Body);
}

void FunctionWriter::writeIf(Operation &Op) {
  Operation *Branch = &Op;
  for (StringRef Keyword = "if";; Keyword = "} else if") {
    Region *Then = &Branch->getRegion(0), *Else = &Branch->getRegion(1);
    bool Negates = getStatements(*Then).empty();
    if (Negates)
      std::swap(Then, Else);
    const Value *Condition = Branch->getOperand(0);
    line(Keyword + " (" +
         (Negates ? getNegation(Condition) : get(Condition)).Text + ") {");
    writeBlock(*Then);

    SmallVector<Operation *, 4> Rest = getStatements(*Else);
    if (Rest.size() == 1 && Rest.front()->is(If)) {
      Branch = Rest.front();
      continue;
    }
    if (!Rest.empty()) {
      line("} else {");
      writeBlock(*Else);
    }
    line("}");
    return;
  }
}

void FunctionWriter::writeCases(Operation &Op) {
  ArrayRef<Constant *> Labels = Op.get(attr::Labels)->getItems();
  // Nothing can enter the regions before the first label.
  ArrayRef<Constant *> Reached = Labels.drop_while(
      [](const Constant *OfRegion) { return OfRegion->getItems().empty(); });
  if (Reached.empty())
    return;
  line("switch (" + get(Op.getOperand(0)).Text + ") {");
  for (auto [OfRegion, Arm] :
       llvm::zip(Reached, Op.getRegions().take_back(Reached.size()))) {
    SmallVector<Operation *, 4> Statements = getStatements(*Arm);
    bool Declares = llvm::any_of(Statements, [](const Operation *Statement) {
      return !Statement->getResults().empty();
    });
    ArrayRef<Constant *> Items = OfRegion->getItems();
    for (const Constant *Label : Items)
      line((Label->isNull() ? "default" : "case " + get(Label).Text) +
           (Declares && Label == Items.back() ? ": {" : ":"));
    if (Declares && Items.empty())
      line("{");
    // The last label needs a statement.
    if (writeBlock(*Arm))
      appendLine(U.Text, Depth + 1,
                 Arm == Op.getRegions().back() ? "break;"
                                               : "// Falls through.");
    if (Declares)
      line("}");
  }
  line("}");
}

/// The statements of \p Step, if they can stand in the head of a `for`.
std::optional<SmallVector<Operation *, 4>>
FunctionWriter::getIncrements(Region &Step) const {
  SmallVector<Operation *, 4> Statements = getStatements(Step);
  if (llvm::all_of(Statements, [](const Operation *Op) {
        return Op->is(Store) || (Op->is(Call) && Op->isUnused());
      }))
    return Statements;
  return std::nullopt;
}

/// Writes \p Loop if it tests nothing before its body, and all that its step
/// does is to leave on a condition. Returns whether that is so.
bool FunctionWriter::writeDoWhile(Operation &Loop) {
  SmallVector<Operation *, 4> Step = getStatements(Loop.getRegion(2));
  if (!isConstant(Loop.getRegion(0).getYield().getOperand(0), 1) ||
      !getStatements(Loop.getRegion(0)).empty() || Step.size() != 1 ||
      !Step.front()->is(If))
    return false;
  Operation &Test = *Step.front();
  bool LeavesIfTrue = !getStatements(Test.getRegion(0)).empty();
  SmallVector<Operation *, 4> Leaving =
      getStatements(Test.getRegion(!LeavesIfTrue));
  if (Leaving.size() != 1 || !Leaving.front()->is(Break) ||
      !getStatements(Test.getRegion(LeavesIfTrue)).empty())
    return false;
  line("do {");
  writeBlock(Loop.getRegion(1));
  const Value *Condition = Test.getOperand(0);
  line("} while (" +
       (LeavesIfTrue ? getNegation(Condition) : get(Condition)).Text + ");");
  return true;
}

/// Whether a `continue` in \p Body belongs to the loop around it.
static bool continues(Region &Body) {
  return llvm::any_of(Body, [](Operation &Op) {
    return Op.is(Continue) ||
           (!Op.is(While) && llvm::any_of(Op.getRegions(), [](Region *Nested) {
             return continues(*Nested);
           }));
  });
}

/// The head of \p Loop, with those of its parts that are expressions.
std::string FunctionWriter::getLoopHead(Operation &Loop,
                                        const Operation *Counter) {
  std::string Start = Counter ? getDeclaration(*Counter) : "";
  const Value *Goes = Loop.getRegion(0).getYield().getOperand(0);
  std::string Test =
      getStatements(Loop.getRegion(0)).empty() ? get(Goes).Text : "true";
  SmallVector<Expression> Steps;
  if (auto Increments = getIncrements(Loop.getRegion(2)))
    for (const Operation *Increment : *Increments)
      Steps.push_back({getSimpleStatement(*Increment)});
  if (Steps.empty())
    return "while (" + Test + ") {";
  return "for (" + Start + ";" + (Test == "true" ? "" : " " + Test) + "; " +
         join(Steps) + ") {";
}

void FunctionWriter::writeLoop(Operation &Loop, const Operation *Counter) {
  if (writeDoWhile(Loop))
    return;
  Identifiers::Scope Inner(U.Names);
  Region &Test = Loop.getRegion(0), &Body = Loop.getRegion(1),
         &Step = Loop.getRegion(2);
  const Value *Goes = Test.getYield().getOperand(0);
  bool StepsInHead = getIncrements(Step).has_value();
  // A `continue` would skip a step at the end, so that opens the next turn.
  bool StepsFirst = !StepsInHead && continues(Body);
  if (StepsFirst) {
    StringRef Again = U.Names.claim("again", Identifiers::Local);
    line("for (bool " + Again + " = false;; " + Again + " = true) {");
    ++Depth;
    line("if (" + Again + ") {");
    writeBlock(Step);
    line("}");
  } else {
    line(getLoopHead(Loop, Counter));
    ++Depth;
  }
  if (StepsFirst || !getStatements(Test).empty()) {
    writeStatements(Test);
    if (!isConstant(Goes, 1)) {
      line("if (" + getNegation(Goes).Text + ") {");
      appendLine(U.Text, Depth + 1, "break;");
      line("}");
    }
  }
  if (writeStatements(Body) && !StepsInHead && !StepsFirst)
    writeStatements(Step);
  --Depth;
  line("}");
}
