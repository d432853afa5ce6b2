// Leaves a document's meaning as one list of nodes. Qualifiers are applied
// where they are written, and then graphs and instances of definitions give way
// to their contents.

#include "NodeInputs.h"
#include "slx/Transforms/Passes.h"

using namespace slx;
using namespace slx::expand;

/// The value of an input that has no operand, going by its attributes.
static Value *getUnsetInput(Builder &B, const Type *Ty, const Constant *Port) {
  StringRef Geometry = lookupText(Port, "defaultgeomprop");
  return Geometry.empty() ? B.getContext().getZero(Ty)
                          : readGeometry(B, Geometry, Ty);
}

/// Sets each operand of \p Call, and has it inlined.
static void completeCall(Operation &Call, Operation &Callee, Qualifiers Scope,
                         Context &Ctx) {
  Builder B(Ctx, Call);
  const Constant *Defaults = Callee.get(attr::Defaults);
  for (auto [Index, Name] : llvm::enumerate(Callee.getTexts(attr::Inputs))) {
    if (Index >= Call.getNumOperands() || !isNull(Call.getOperand(Index)))
      continue;
    checkConnection(B, Name, getPortAttributes(Call, Name));
    const Type *Ty = Call.getOperand(Index)->getType();
    const Constant *Port = getPortAttributes(Callee, Name);
    Constant *Default = lookupItem(Defaults, Name);
    Call.setOperand(Index, Default && Default->getType() == Ty
                               ? Scope.apply(B, Default, Port)
                               : getUnsetInput(B, Ty, Port));
  }
  Call.set(Ctx, attr::Inline, Ctx.getBool(true));
}

/// What the graph gives can still be named, as `graph/output`. If it is all
/// unused, it is among the results of the document.
static void dissolveGraph(Operation &Graph, Context &Ctx) {
  Builder B(Ctx, Graph);
  SmallVector<Value *, 4> Inputs = Graph.getOperands();
  for (auto [Input, Name] : llvm::zip(Inputs, Graph.getTexts(attr::Inputs)))
    if (const Constant *Port = getPortAttributes(Graph, Name); isNull(Input)) {
      checkConnection(B, Name, Port);
      // Otherwise the nodes inside take their own defaults.
      if (!lookupText(Port, "defaultgeomprop").empty())
        Input = getUnsetInput(B, Input->getType(), Port);
    }
  SmallVector<Value *, 4> Results = B.expand(Graph.getRegion(), Inputs);
  bool IsTopLevel = Graph.getParent()->getParent()->get(attr::Entry);
  for (auto [Result, Name] :
       llvm::zip(Results, Graph.getTexts(attr::Outputs))) {
    if (isNull(Result))
      checkConnection(B, Name, getPortAttributes(Graph, Name));
    if (IsTopLevel)
      B.create(
          Opcode::Output, Result, {},
          Ctx.getDictionary(
              {{attr::Name, Ctx.getText((Graph.getName() + "/" + Name).str())},
               {attr::Candidate,
                Graph.isUnused() ? nullptr : Ctx.getBool(true)}}));
  }
  Graph.replaceWith(Results);
}

/// Text matters only if something is connected to it, or if it is a result.
static void dropElement(Operation &Element, const PassOptions &Options,
                        Context &Ctx) {
  StringRef Text = Element.getText(attr::Verbatim);
  if (Options.Shown.empty() && Text.starts_with("<output") &&
      Element.getParent()->getParent()->get(attr::Entry))
    Ctx.Diags.error(Element.getLoc(),
                    "cannot follow the connection of the output '" +
                        Element.getName() + "'");
  Element.erase();
}

void slx::flattenGraphs(PassContext &P) {
  Context &Ctx = P.Ctx;
  Qualifiers Document = Qualifiers().within(P.M.get(attr::Xml));
  DenseMap<StringRef, Qualifiers> Scopes;
  for (Operation &Function : P.M.getBody())
    Scopes[Function.getName()] = Document.within(Function.get(attr::Xml));
  resolveQualifiers(P.M);

  DenseMap<StringRef, Operation *> Functions = P.M.getFunctions();
  uint64_t Dissolved = 0;
  P.M.getBody().walk([&](Operation &Op) {
    Dissolved += Op.is(Opcode::NodeGraph);
    if (Op.is(Opcode::NodeGraph))
      dissolveGraph(Op, Ctx);
    else if (Op.is(Opcode::Call))
      completeCall(Op, *Functions.at(Op.getName()), Scopes.at(Op.getName()),
                   Ctx);
    else if (Op.is(Opcode::NodeElement))
      dropElement(Op, P.Options, Ctx);
    // Only the document's own outputs are results.
    else if (Op.is(Opcode::Output) &&
             !Op.getParent()->getParent()->get(attr::Entry))
      Op.erase();
    else if (Op.is(Opcode::Func) && !Op.get(attr::Shader))
      Op.set(Ctx, attr::Export, nullptr);
  });
  P.count("graphs dissolved", Dissolved);
  inlineCalls(P);
}
