#include "slx/PICA/ControlFlow.h"
#include <map>

using namespace slx;
using namespace slx::pica;

ControlState::Fault ControlState::step(const Program &P, bool Holds,
                                       function_ref<bool()> TurnsAgain) {
  const Instruction &I = P.Code[Address];
  unsigned After = ++Address;
  unsigned Target = I.hasTarget() ? P.Labels.lookup(I.Target) : 0;
  unsigned End = I.hasEnd() ? P.Labels.lookup(I.End) : 0;
  Fault Outcome = Fault::None;
  // A full stack loses its oldest entry.
  auto Push = [&](std::vector<Frame> &Stack, unsigned Depth, Frame New,
                  Fault IfFull) {
    if (Stack.size() == Depth) {
      Stack.erase(Stack.begin());
      Outcome = IfFull;
    }
    Stack.push_back(New);
  };
  Holds |= I.Op == Mnemonic::Call || I.Op == Mnemonic::Break;
  if (I.Op == Mnemonic::Loop)
    Push(Loops, MaxLoops, {End, After}, Fault::TooManyLoops);
  else if (I.isIf() && Holds)
    Push(Ifs, MaxIfs, {Target, End}, Fault::TooManyIfs);
  else if (I.isCall() && Holds)
    Push(Calls, MaxCalls, {End, After}, Fault::TooManyCalls);
  if (I.isIf() ? !Holds : I.hasTarget() && Holds)
    Address = Target;
  if (I.isBreak() && Holds && Loops.empty()) {
    Outcome = Fault::BreakOutsideLoop;
  } else if (I.isBreak() && Holds) {
    Address = Loops.back().End;
    Loops.pop_back();
  }

  // A later stack overrides an earlier one, and any jump. Only calls can pop
  // several times.
  for (unsigned Next = After; !Calls.empty() && Calls.back().End == Next;
       Calls.pop_back())
    Address = Next = Calls.back().Resume;
  if (!Ifs.empty() && Ifs.back().End == After) {
    Address = Ifs.back().Resume;
    Ifs.pop_back();
  }
  if (!Loops.empty() && Loops.back().End == After) {
    bool Again = TurnsAgain();
    Address = Again ? Loops.back().Resume : After;
    if (!Again)
      Loops.pop_back();
  }
  return Outcome;
}

StringRef pica::describe(ControlState::Fault Outcome) {
  static constexpr const char *Faults[] = {
      "",
      "more than 8 'if' blocks are open here, counted across calls; the "
      "hardware cannot hold them",
      "calls nest more than 4 deep here; the hardware cannot hold them",
      "more than 4 loops are open here, counted across calls; the hardware "
      "cannot hold them",
      "there is no loop to break out of here"};
  return Faults[static_cast<size_t>(Outcome)];
}

/// The states that can follow \p From, and any fault on the way.
static SmallVector<ControlState, 2> getSuccessors(const Program &P,
                                                  const ControlState &From,
                                                  ControlState::Fault &Fault) {
  if (From.Address >= P.Code.size() || P.Code[From.Address].Op == Mnemonic::End)
    return {};
  const Instruction &I = P.Code[From.Address];
  bool Decides =
      I.hasCondition() ||
      (getInfo(I.Op).Layout == Format::OnUniform && I.Op != Mnemonic::Loop);
  SmallVector<ControlState, 2> States;
  for (int Holds = 0; Holds <= Decides; ++Holds)
    for (bool Again : {false, true}) {
      bool WasAsked = false;
      auto Outcome = States.emplace_back(From).step(
          P, Holds, [&] { return WasAsked = true, Again; });
      Fault = std::max(Fault, Outcome);
      if (!WasAsked)
        break;
    }
  return States;
}

std::optional<FlowGraph> FlowGraph::build(const Program &P,
                                          DiagnosticEngine &Diags) {
  constexpr size_t MaxNodes = 1 << 16;
  FlowGraph Graph;
  for (const Shader &S : P.Shaders) {
    std::map<ControlState, unsigned> Numbers;
    std::vector<const ControlState *> States;
    auto Find = [&](ControlState State) {
      auto [Known, IsNew] =
          Numbers.try_emplace(std::move(State), Graph.Nodes.size());
      if (IsNew) {
        Graph.Nodes.push_back({Known->first.Address});
        States.push_back(&Known->first);
      }
      return Known->second;
    };
    unsigned First =
        Graph.Entries.emplace_back(Find({P.Labels.lookup(S.Entry)}));
    for (unsigned Index = First; Index != Graph.Nodes.size(); ++Index) {
      if (Index == MaxNodes) {
        Diags.error(S.Loc, "this shader has more than " + Twine(MaxNodes) +
                               " instructions once its calls are expanded, "
                               "which is too many to analyse");
        return std::nullopt;
      }
      for (ControlState &Next :
           getSuccessors(P, *States[Index - First], Graph.Nodes[Index].Fault)) {
        unsigned Successor = Find(std::move(Next));
        Graph.Nodes[Index].Successors.push_back(Successor);
      }
    }
  }
  return Graph;
}
