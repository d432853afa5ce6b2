// Decides which candidate outputs are the results of a program. Materials and
// shaders that nothing consumes are; if there are none, all candidates are.

#include "slx/NodeLibrary/CoreNodes.h"
#include "slx/Transforms/Passes.h"
#include "llvm/ADT/DenseSet.h"

using namespace slx;

/// MaterialX finds nothing to render in a surface shader alone.
static void addMaterial(Operation &Output, Context &Ctx) {
  Value *Shader = Output.getOperand(0);
  StringRef Name =
      Output.get(attr::Name) ? Output.getName() : Shader->getName();
  if (Name.empty())
    Shader->setName(Name = "surface");
  Builder B(Ctx, Output);
  Value *Material = B.node("surfacematerial", Ctx.getType("material"),
                           {"surfaceshader"}, Shader);
  Material->setName(Ctx.save(Name + "_material"));
  B.create(Opcode::Output, Material, {});
}

/// Makes a result of each number that the program computes and overwrites.
static void keepUnused(Region &Body, Context &Ctx) {
  Builder B(Ctx, Body.getYield());
  for (Operation &Op : Body)
    for (Value &Result : Op.getResults())
      if (Result.isUnused() && Result.getType()->getLanes() &&
          !Result.getName().empty())
        B.create(Opcode::Output, &Result, {});
}

/// Whether \p Op lies in an arm that is known not to be taken.
static bool isNeverRun(Operation &Op, ConstantAnalysis &Constants) {
  for (Region *Arm = Op.getParent(); Operation *Owner = Arm->getParent();
       Arm = Owner->getParent())
    if (Owner->is(Opcode::If) || Owner->is(Opcode::Switch))
      if (Region *Taken = Constants.getTakenRegion(*Owner);
          Taken && Taken != Arm)
        return true;
  return false;
}

void slx::collectResults(PassContext &P) {
  ConstantAnalysis Constants = analyzeConstants(P.M);
  SmallVector<Operation *> Candidates;
  for (Operation &Function : P.M.getBody())
    Function.getRegion().walk([&](Operation &Op) {
      if (!Op.is(Opcode::Output) || !Op.get(attr::Candidate))
        return;
      if (Function.get(attr::Entry) && !isNeverRun(Op, Constants))
        Candidates.push_back(&Op);
      else
        Op.erase();
    });

  // Of the variables that hold one shader, the outermost comes last.
  llvm::DenseSet<Value *> Seen;
  llvm::DenseSet<Operation *> Shaders;
  for (Operation *Output : llvm::reverse(Candidates)) {
    Value *V = Output->getOperand(0);
    if (isShaderType(V->getType()) && !isa<Constant>(V) &&
        Seen.insert(V).second && !isConsumed(V))
      Shaders.insert(Output);
  }

  if (P.Options.KeepUnused && Shaders.empty() && !Candidates.empty())
    keepUnused(P.M.getEntry()->getRegion(), P.Ctx);
  for (Operation *Output : Candidates) {
    Value *V = Output->getOperand(0);
    if (Shaders.empty() ? isNull(V) : !Shaders.contains(Output)) {
      // `pick-surface` will look for this one by its name.
      if (Output->getName().empty() ||
          Output->getName() != P.Options.Shown.split('.').first)
        Output->erase();
      continue;
    }
    Output->set(P.Ctx, attr::Candidate, nullptr);
    P.count("results kept", 1);
    if (P.Options.AddMaterials && Shaders.contains(Output) &&
        V->getType()->getName() == "surfaceshader")
      addMaterial(*Output, P.Ctx);
  }
}
