// Reports what the hardware punishes with a freeze or with undefined values.
// Most are warnings: a path through the code may be one that no input takes,
// and picasso accepts real programs that have them.

#include "Liveness.h"
#include "slx/Target/PICA/Passes.h"

using namespace slx;
using namespace slx::pica;

namespace {
/// One bit for each lane of the output registers and of the temporaries.
struct Written {
  uint64_t Outputs = 0, Temporaries = 0;
  bool operator==(const Written &) const = default;
};

class Checker {
public:
  Checker(const Program &P, const FlowGraph &Graph, DiagnosticEngine &Diags)
      : P(P), Graph(Graph), Diags(Diags) {}
  void check(const Shader &S, unsigned First, unsigned End);

private:
  std::vector<Written> propagate(unsigned First, unsigned End,
                                 bool OnEveryPath) const;
  void checkFlow(const Shader &S, const FlowGraph::Node &Node, bool Ends);
  void checkValues(const Shader &S, const Instruction &I, Written Always,
                   Written Sometimes);

  const Program &P;
  const FlowGraph &Graph;
  DiagnosticEngine &Diags;
  /// Then a fault of the stacks may lie on a path that no input takes.
  bool MayLeaveBlocks =
      llvm::any_of(P.Code, [](const Instruction &I) { return I.isJump(); }) ||
      (llvm::any_of(P.Code, [](const Instruction &I) { return I.isBreak(); }) &&
       llvm::any_of(P.Code, [](const Instruction &I) {
         return I.Op == Mnemonic::Loop;
       }));
};
} // namespace

static uint8_t getLanes(uint64_t Bits, unsigned Index) {
  return Bits >> 4 * Index & AllLanes;
}

/// What is written before each node, on every path or else on some.
std::vector<Written> Checker::propagate(unsigned First, unsigned End,
                                        bool OnEveryPath) const {
  std::vector<Written> Before(
      End - First, OnEveryPath ? Written{UINT64_MAX, UINT64_MAX} : Written());
  Before[0] = {};
  for (bool Changed = true; std::exchange(Changed, false);)
    for (unsigned Index = First; Index != End; ++Index)
      for (unsigned Successor : Graph.Nodes[Index].Successors) {
        const Instruction &I = P.Code[Graph.Nodes[Index].Address];
        Written After = Before[Index - First];
        if (I.hasDest() &&
            (I.Dest.Kind == Bank::Output || I.Dest.Kind == Bank::Temporary))
          (I.Dest.Kind == Bank::Output ? After.Outputs : After.Temporaries) |=
              uint64_t{I.Mask} << 4 * I.Dest.Index;
        // Each vertex has output registers of its own.
        if (I.Op == Mnemonic::Emit)
          After.Outputs = 0;
        Written &Next = Before[Successor - First];
        Written Met = OnEveryPath
                          ? Written{Next.Outputs & After.Outputs,
                                    Next.Temporaries & After.Temporaries}
                          : Written{Next.Outputs | After.Outputs,
                                    Next.Temporaries | After.Temporaries};
        Changed |= std::exchange(Next, Met) != Met;
      }
  return Before;
}

/// \p Ends says whether any path of the shader reaches an `end`.
void Checker::checkFlow(const Shader &S, const FlowGraph::Node &Node,
                        bool Ends) {
  const Instruction &I = P.Code[Node.Address];
  if (Node.Fault != ControlState::Fault::None && MayLeaveBlocks)
    Diags.warning(I.Loc,
                  describe(Node.Fault) +
                      "; a jump or a 'break' out of a block leaves it open");
  else if (Node.Fault != ControlState::Fault::None)
    Diags.error(I.Loc, describe(Node.Fault));
  if (!S.IsGeometry && (I.Op == Mnemonic::Emit || I.Op == Mnemonic::Setemit))
    Diags.warning(I.Loc, "only a geometry shader can emit vertices");
  for (unsigned Successor : Node.Successors) {
    unsigned Address = Graph.Nodes[Successor].Address;
    if (Address >= P.Code.size() && Ends)
      Diags.warning(I.Loc, "execution can run past the end of the code here, "
                           "which freezes the GPU; add an 'end'");
    else if (Address >= P.Code.size())
      Diags.error(I.Loc, "execution runs past the end of the code here, which "
                         "freezes the GPU; add an 'end'");
    else if (I.Op == Mnemonic::Mova && P.Code[Address].Op == Mnemonic::Mova)
      Diags.warning(P.Code[Address].Loc,
                    "two 'mova' in a row freeze the GPU; merge them, or put "
                    "another instruction between");
    if (!S.IsGeometry && Address >= MaxVertexWords &&
        Node.Address < MaxVertexWords && Address < P.Code.size())
      Diags.error(P.Code[Address].Loc, "a vertex shader must lie in the first "
                                       "512 instructions, and this is number " +
                                           Twine(Address + 1));
  }
}

void Checker::checkValues(const Shader &S, const Instruction &I, Written Always,
                          Written Sometimes) {
  for (auto [Index, From] : llvm::enumerate(I.getSources())) {
    // `cmp` always tests two lanes, though only one may matter.
    uint8_t Read =
        I.Op == Mnemonic::Cmp ? 1 << From.Swizzle[0] : I.getLanesRead(Index);
    uint8_t Missing = From.Reg.Kind == Bank::Temporary
                          ? Read & ~getLanes(Always.Temporaries, From.Reg.Index)
                          : 0;
    if (Missing)
      Diags.warning(
          I.Loc, "'" + spell(From.Reg) + "." + spellLanes(Missing) + "' " +
                     (Missing & ~getLanes(Sometimes.Temporaries, From.Reg.Index)
                          ? "is"
                          : "may be") +
                     " read before it is written");
  }
  if (I.Op != (S.IsGeometry ? Mnemonic::Emit : Mnemonic::End))
    return;
  for (const Output &O : S.Outputs)
    if (uint8_t Missing = O.Lanes & ~getLanes(Always.Outputs, O.Index);
        Missing && O.Meaning != Semantic::Dummy)
      Diags.warning(I.Loc, "'o" + Twine(O.Index) + "." + spellLanes(Missing) +
                               "' (" + getName(O.Meaning) +
                               ") is not written on " +
                               (Missing & ~getLanes(Sometimes.Outputs, O.Index)
                                    ? "any"
                                    : "every") +
                               " path to here, which can freeze the GPU");
}

/// Checks the shader whose nodes are those from \p First to \p End.
void Checker::check(const Shader &S, unsigned First, unsigned End) {
  ArrayRef<FlowGraph::Node> Nodes =
      ArrayRef(Graph.Nodes).slice(First, End - First);
  if (Nodes[0].Address >= P.Code.size())
    return Diags.error(S.Loc, "this shader has no instructions");
  if (!S.IsGeometry && Nodes[0].Address >= MaxVertexWords)
    return Diags.error(S.Loc, "a vertex shader must lie in the first 512 "
                              "instructions; list its file first");
  bool Ends = llvm::any_of(Nodes, [&](const FlowGraph::Node &N) {
    return N.Address < P.Code.size() && P.Code[N.Address].Op == Mnemonic::End;
  });
  std::vector<Written> Always = propagate(First, End, /*OnEveryPath=*/true);
  std::vector<Written> Sometimes = propagate(First, End, /*OnEveryPath=*/false);
  for (auto [Index, Node] : llvm::enumerate(Nodes))
    if (Node.Address < P.Code.size()) {
      checkFlow(S, Node, Ends);
      checkValues(S, P.Code[Node.Address], Always[Index], Sometimes[Index]);
    }
}

void slx::checkHazards(PassContext &Pass) {
  std::optional<Program> P = Program::load(Pass.M);
  // A program that is too tangled to check can still be right.
  DiagnosticEngine Lenient(Pass.Ctx.Sources);
  Lenient.setHandler(
      [&](const Diagnostic &D) { Pass.Ctx.Diags.warning(D.Range, D.Message); });
  std::optional<FlowGraph> Graph =
      P ? FlowGraph::build(*P, Lenient) : std::nullopt;
  if (!Graph)
    return;
  Checker Hazards(*P, *Graph, Pass.Ctx.Diags);
  for (auto [Index, S] : llvm::enumerate(P->Shaders))
    Hazards.check(S, Graph->Entries[Index],
                  Index + 1 == P->Shaders.size() ? Graph->Nodes.size()
                                                 : Graph->Entries[Index + 1]);
}
