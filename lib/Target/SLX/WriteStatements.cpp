// Decides which values get a variable, and what it is called.

#include "CopiedElements.h"
#include "Writer.h"
#include "slx/NodeLibrary/CoreNodes.h"

using namespace slx;
using namespace slx::decompiler;

/// Whether \p V is no value at all, or one that was left out.
bool Writer::isAbsent(const Value *V) const {
  return isa<Constant>(V) ? isNull(V) || V->getType()->isOpaque()
                          : !Terms.contains(V);
}

Expression Writer::use(const Value *V) {
  if (isAbsent(V))
    return {"null"};
  if (const auto *C = dyn_cast<Constant>(V)) {
    Expression Code = P.Language.spell(Ctx, *C, Current->getLoc());
    return V->getType()->isMatrix()
               ? declare(V->getType(), Names.claim("matrix"), Code)
               : Code;
  }
  const Term &Text = Terms[V];
  Deepest = std::max(Deepest, Text.Depth);
  return Text.Code;
}

/// Whether a tool made up the name of \p V, as in `node3` or `tint_multiply`.
static bool hasGeneratedName(const Value *V) {
  StringRef Stem = V->getName().rtrim("0123456789_");
  StringRef Category = V->getDefiningOp()->getName().rtrim("0123456789");
  return Stem.empty() || Stem == "node" || Stem == "var" ||
         Stem.starts_with(("node_" + Category).str()) ||
         (Stem.consume_back(Category) && (Stem.empty() || Stem.back() == '_'));
}

/// Whether \p Separate only passes all its lanes, in order, to one constructor.
static bool isSpliced(const Operation &Separate) {
  if (!llvm::all_of(Separate.getResults(), std::mem_fn(&Value::hasOneUse)))
    return false;
  const Operation &User = *Separate.getResult()->getFirstUse()->getUser();
  SmallVector<Value *, 4> Parts = User.getOperands();
  return User.getName().starts_with("combine") && !User.isPinned() &&
         !std::ranges::search(Parts, Separate.getResultValues()).empty();
}

/// Whether the text of \p User has that of its operand more than once.
static bool repeatsOperand(const Operation &User) {
  if (!User.is(Opcode::Node) || !User.getName().starts_with("separate"))
    return false;
  unsigned Uses = 0;
  for (const Value &Lane : User.getResults())
    Uses += Lane.hasOneUse() ? 1 : Lane.isUnused() ? 0 : 2;
  return Uses > 1 && !isSpliced(User);
}

bool Writer::canNest(const Value *V, const Term &Text, bool IsOperator) const {
  constexpr size_t MaxDepth = 6, MaxLength = 72;
  // A lane of a `separate` is as short as any variable.
  bool IsLane = Text.Whole && V->getDefiningOp()->getResults().size() > 1;
  if (ResultNames.contains(V) || (!IsLane && !V->hasOneUse()))
    return false;
  bool IsNamed = P.HasChosenNames ? !V->getName().empty()
                                  : !IsOperator && !hasGeneratedName(V);
  if (V->isUnused())
    return true;
  const Operation &User = *V->getFirstUse()->getUser();
  // The name of an output needs no variable as well.
  if (P.HasChosenNames && User.is(Opcode::Yield) &&
      llvm::is_contained(User.getParent()->getParent()->getTexts(attr::Outputs),
                         V->getName()))
    return true;
  if (IsNamed || repeatsOperand(User))
    return false;
  return User.is(Opcode::Yield) || User.is(Opcode::Output) ||
         (!isShaderType(V->getType()) && Text.Depth <= MaxDepth &&
          Text.Code.Text.size() <= MaxLength);
}

StringRef Writer::nameVariable(const Value *V) {
  if (StringRef Name = ResultNames.lookup(V); !Name.empty())
    return Name;
  const Operation &Op = *V->getDefiningOp();
  const Signature *Callee = P.Functions.findCallee(Op);
  StringRef Stem = Callee ? Callee->Name : Op.getName();
  size_t Results = Op.getResults().size();
  // All outputs of a document's node bear the name of that node.
  if (!V->getName().empty() && (Results == 1 || P.HasChosenNames))
    return Names.claim(V->getName());
  if (Results == 1)
    return Names.claim(Stem + "_result");

  const Constant *Outputs = Op.get(attr::Outputs);
  StringRef Output = Callee    ? Callee->Outputs[V->getIndex()].Label
                     : Outputs ? Outputs->getItems()[V->getIndex()]->getText()
                               : "out";
  if (Op.is(Opcode::NodeGraph))
    return Names.claim(Output);
  return Names.claim((V->getName().empty() ? Stem : V->getName()) + "_" +
                     Output);
}

Expression Writer::declare(const Type *Ty, StringRef Name,
                           const Expression &Code) {
  P.Out.line(Ty->getName() + " " + Name + " = " + Code.Text + ";");
  return {Name.str()};
}

void Writer::define(const Value *V, Term Text, bool IsOperator) {
  Text.Depth = Deepest + 1;
  if (Text.Code.Text != ResultNames.lookup(V) && !canNest(V, Text, IsOperator))
    Text = {declare(V->getType(), nameVariable(V), Text.Code)};
  Terms[V] = std::move(Text);
}

void Writer::writeOutput(const Operation &Output) {
  const Value *V = Output.getOperand(0);
  StringRef Name = Output.getName();
  P.Attributes.leaveOut(Output.get(attr::Xml), "the output '" + Name + "'",
                        Output.getLoc());
  if (isAbsent(V)) {
    Ctx.Diags.warning(Output.getLoc(),
                      "the result '" + Name + "' has no value; it is left out");
    return;
  }
  if (Output.get(attr::Port) || !ResultNames.contains(V))
    declare(V->getType(), Names.claim(Name.empty() ? "result" : Name), use(V));
}

void Writer::writeElement(const Operation &Element) {
  StringRef Text = Element.getText(attr::Verbatim);
  if (Text.consume_front("<!--") && Text.consume_back("-->")) {
    P.Out.separate();
    return P.Out.comment(Text);
  }
  if (P.Functions.standsFor(Element))
    return;
  StringRef Tag = Text.consume_front("<")
                      ? Text.take_front(Text.find_first_of(" />"))
                      : "text";
  reportLeftOut(Ctx.Diags, Element.getLoc(), Tag, Element.getName());
}

void Writer::writeOperation(Operation &Op) {
  if (Op.get(attr::Layout))
    P.Attributes.leaveOutLayout(Op.getLoc());
  if (Op.is(Opcode::NodeElement))
    return writeElement(Op);
  if (Op.is(Opcode::Output))
    return writeOutput(Op);
  if (!Op.is(Opcode::Node) && !Op.is(Opcode::Call) && !Op.is(Opcode::NodeGraph))
    return Ctx.Diags.error(Op.getLoc(), "'" + getInfo(Op.getOpcode()).Name +
                                            "' is not a MaterialX node; run "
                                            "'lower-node-graph' first");
  // The outputs that a node may list only repeat its definition.
  for (const CopiedElement &Child : readCopied(Ctx, Op))
    if (Child.Tag != "output")
      reportLeftOut(Ctx.Diags, Op.getLoc(), Child.Tag,
                    lookupText(Child.Attributes, "name"));

  Signature *Callee = P.Functions.findCallee(Op);
  if (Callee && Op.is(Opcode::NodeGraph))
    writeFunction(P, *Callee, Inherited);
  if (Callee && Callee->IsDeclared)
    writeFunctionCall(*Callee);
  else if (Op.is(Opcode::Node))
    writeNode();
  else if (Op.is(Opcode::Call))
    Ctx.Diags.warning(Op.getLoc(), "this node is left out with its definition");
}

void Writer::writeBody(Region &Body) {
  // The names of results are what others know a document by, so they go first.
  for (const Operation &Op : Body) {
    if (!Op.is(Opcode::Output) || Op.get(attr::Port))
      continue;
    const Value *V = Op.getOperand(0);
    if (!V->getDefiningOp() || !ResultNames.lookup(V).empty())
      continue;
    StringRef Name = Op.getName().empty() ? "" : Names.claim(Op.getName());
    ResultNames[V] = Name;
    // A document needs a `dot` to name one of several outputs; source does not.
    if (const Operation *Copy = match(V, Opcode::Node);
        Copy && Copy->getName() == "dot" && Copy->getNumOperands() == 1 &&
        !Name.empty())
      if (const Operation *Source = Copy->getOperand(0)->getDefiningOp();
          Source && Source->getResults().size() > 1 &&
          Copy->getOperand(0)->getType() == V->getType())
        ResultNames.try_emplace(Copy->getOperand(0), Name);
  }
  for (Operation &Op : Body) {
    Current = &Op;
    Deepest = 0;
    if (!Op.is(Opcode::Yield) && !Ctx.Diags.isSaturated())
      writeOperation(Op);
  }
}
