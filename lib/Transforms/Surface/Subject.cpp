#include "Subject.h"
#include "../Expand/NodeInputs.h"
#include "Appearance.h"
#include "slx/Support/Spelling.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;
using namespace slx::expand;

static Subject describeOutput(const Operation &Output) {
  Value *V = Output.getOperand(0);
  return {Output.get(attr::Name) ? Output.getName() : V->getName(), V};
}

SmallVector<Subject> slx::listResults(Operation &Function) {
  Region &Body = Function.getRegion();
  SmallVector<Subject> Results;
  for (auto [Name, V] : llvm::zip(Function.getTexts(attr::Outputs),
                                  Body.getYield().getOperands()))
    Results.push_back({Name, V});
  for (Operation &Op : Body)
    if (Op.is(Opcode::Output) && !Op.get(attr::Candidate))
      Results.push_back(describeOutput(Op));
  return Results;
}

SmallVector<Subject> slx::listSurfaces(ArrayRef<Subject> Results) {
  SmallVector<Subject> Surfaces;
  llvm::DenseSet<Value *> Seen;
  for (auto [Name, V] : Results) {
    Value *Shader = findSurfaceShader(V);
    const Operation *Source = Shader->getDefiningOp();
    if (Source && Source->getName() != "volumematerial" &&
        llvm::is_contained({"material", "surfaceshader", "BSDF", "EDF"},
                           Shader->getType()->getName()) &&
        Seen.insert(Shader).second)
      Surfaces.push_back({Name, Shader});
  }
  return Surfaces;
}

/// Everything that has a name. Of two with the same, the later one counts.
static SmallVector<Subject> listNamed(Operation &Function) {
  Region &Body = Function.getRegion();
  SmallVector<Subject> Named;
  for (Value *Argument : Body.getArguments())
    Named.push_back({Argument->getName(), Argument});
  for (Operation &Op : Body)
    for (Value &Result : llvm::reverse(Op.getResults()))
      Named.push_back({Result.getName(), &Result});
  for (Operation &Op : Body)
    if (Op.is(Opcode::Output)) {
      // The output of a graph also goes by its own name.
      Subject Whole = describeOutput(Op);
      Named.insert(Named.end(),
                   {{Whole.Name.rsplit('/').second, Whole.V}, Whole});
    }
  llvm::append_range(Named, listResults(Function));
  return Named;
}

/// The input or the output \p Name of the node that gives \p V, or null.
static Value *findPort(Builder &B, const Module &M, Value *V, StringRef Name,
                       SpellingCorrector &Corrector, StringRef Prefix) {
  Operation *Node = findSurfaceShader(V)->getDefiningOp();
  if (!Node || !Node->is(Opcode::Node))
    return nullptr;
  for (auto [Output, Result] :
       llvm::zip(Node->getTexts(attr::Outputs), Node->getResults()))
    if (Output == Name)
      return &Result;
  if (const NodeDef *Def = findDefinition(M, *Node))
    for (const Port &Input : Def->Inputs) {
      if (Input.Name == Name)
        return getInput(B.at(Node->getLoc()), *Node, Input);
      Corrector.add(B.getContext().save(Prefix + Input.Name));
    }
  return findOperand(*Node, Name);
}

Value *slx::findSubject(Builder &B, const Module &M, Operation &Function,
                        StringRef Name) {
  SpellingCorrector Corrector(Name);
  SmallVector<Subject> Named = listNamed(Function);
  auto Find = [&](StringRef Wanted) -> Value * {
    for (const Subject &Candidate : llvm::reverse(Named))
      if (Candidate.Name == Wanted && !Wanted.empty())
        return Candidate.V;
    return nullptr;
  };
  if (Value *Found = Find(Name))
    return Found;

  auto [Owner, Port] = Name.rsplit('.');
  SmallVector<Subject> Surfaces = listSurfaces(listResults(Function));
  Value *Found = nullptr;
  if (Value *Node = Port.empty() ? nullptr : Find(Owner))
    Found = findPort(B, M, Node, Port, Corrector, Name.drop_back(Port.size()));
  else if (!Surfaces.empty())
    Found = findPort(B, M, Surfaces[0].V, Name, Corrector, "");
  if (Found)
    return Found;

  for (const Subject &Candidate : Named)
    if (!Candidate.Name.empty())
      Corrector.add(Candidate.Name);
  B.getContext().Diags.error({},
                             "there is no variable, node or shader input '" +
                                 Name + "' to show" + Corrector.getHint());
  return nullptr;
}
