// Joins the blocks of a condition, so that it can be the test of a `while`.

#include "Binary.h"

using namespace slx;
using namespace slx::spirv_in;

/// Counts the branches to each block. A merge instruction counts as one.
static void countPredecessors(Function &F) {
  for (Block &From : F.Blocks) {
    const Instruction &Exit = From.Exit;
    SmallVector<Id> Targets;
    if (Exit.Code == spv::OpBranch)
      Targets = {Exit[0]};
    else if (Exit.Code == spv::OpBranchConditional)
      Targets = {Exit[1], Exit[2]};
    else if (Exit.Code == spv::OpSwitch)
      for (size_t At = 1; At < Exit.Operands.size(); At += 2)
        Targets.push_back(Exit[At]);
    Targets.push_back(From.Merge[0]);
    if (From.Merge.Code == spv::OpLoopMerge)
      Targets.push_back(From.Merge[1]);
    for (Id Target : Targets)
      if (Block *To = F.find(Target))
        ++To->Predecessors;
  }
}

/// Makes \p Next the end of \p Into.
static void append(Block &Into, Block &Next) {
  Into.Body.splice(Into.Body.end(), Next.Body);
  Into.IsPure &= Next.IsPure;
  Into.ExitLabel = Next.ExitLabel;
  Into.Exit = std::exchange(Next.Exit, {});
}

/// Whether \p Next only goes on from \p From, and starts no construct.
static bool continues(const Block *Next, const Block &From) {
  return Next && Next > &From && Next->Predecessors == 1 &&
         Next->Phis.empty() && Next->Merge.Code == spv::OpNop;
}

/// A branch around the right operand, with a phi after it, becomes a select.
static void fuseShortCircuit(Function &F, Block &Head) {
  if (Head.Exit.Code != spv::OpBranchConditional)
    return;
  bool RunsIfTrue = Head.Exit[2] == Head.Merge[0];
  Block *Join = F.find(Head.Merge[0]);
  Block *Right = F.find(Head.Exit[RunsIfTrue ? 1 : 2]);
  if (!Join || !continues(Right, Head) || Join <= Right || !Right->IsPure ||
      Head.Exit[RunsIfTrue ? 2 : 1] != Join->Label ||
      Right->Exit.Code != spv::OpBranch || Right->Exit[0] != Join->Label ||
      Join->Predecessors != 3 || Join->Phis.size() != 1)
    return;
  Instruction Choice = Join->Phis[0];
  bool IsRightFirst = Choice[1] == Right->ExitLabel;
  Id Short = Choice[IsRightFirst ? 2 : 0], Long = Choice[IsRightFirst ? 0 : 2];
  Id Condition = Head.Exit[0];
  // For `||`, glslang branches on the negation of the left operand.
  if (Short != Condition &&
      (Head.Body.empty() || Head.Body.back().Code != spv::OpLogicalNot ||
       Head.Body.back().Result != Condition || Head.Body.back()[0] != Short))
    return;
  Choice.Code = spv::OpSelect;
  Choice.Operands = {Condition, RunsIfTrue ? Long : Short,
                     RunsIfTrue ? Short : Long};
  append(Head, *Right);
  Head.Body.push_back(Choice);
  Join->Phis.clear();
  append(Head, *Join);
  Head.Merge = Join->Merge;
}

void spirv_in::fuseBlocks(Function &F) {
  countPredecessors(F);
  // From the end, so that an inner condition is one block when it is asked for.
  for (Block &Head : llvm::reverse(F.Blocks))
    if (Head.Merge.Code == spv::OpSelectionMerge)
      fuseShortCircuit(F, Head);
    else if (Head.Merge.Code == spv::OpLoopMerge &&
             Head.Exit.Code == spv::OpBranch &&
             continues(F.find(Head.Exit[0]), Head))
      append(Head, *F.find(Head.Exit[0]));
}
