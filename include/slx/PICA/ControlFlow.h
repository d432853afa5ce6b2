// How the PICA200 gets from one instruction to the next. It has no return or
// block-end instruction: each opener pushes an address, which is compared with
// the program counter after every instruction.

#ifndef SLX_PICA_CONTROLFLOW_H
#define SLX_PICA_CONTROLFLOW_H

#include "slx/PICA/Program.h"

namespace slx::pica {

/// The program counter and the three stacks.
struct ControlState {
  /// An open block: on reaching End, execution goes on at Resume.
  struct Frame {
    unsigned End, Resume;
    auto operator<=>(const Frame &) const = default;
  };
  /// The depths of the hardware's stacks.
  static constexpr unsigned MaxIfs = 8, MaxCalls = 4, MaxLoops = 4;

  unsigned Address = 0;
  std::vector<Frame> Ifs{}, Calls{}, Loops{};

  /// What went wrong in a step. Execution can go on after each.
  enum class Fault : uint8_t {
    None,
    TooManyIfs,
    TooManyCalls,
    TooManyLoops,
    BreakOutsideLoop
  };

  /// Moves past the instruction at Address, whose condition \p Holds or not.
  /// \p TurnsAgain is asked when the innermost loop reaches its end.
  Fault step(const Program &P, bool Holds, function_ref<bool()> TurnsAgain);
  auto operator<=>(const ControlState &) const = default;
};

/// The words for \p Outcome in a diagnostic.
StringRef describe(ControlState::Fault Outcome);

/// Every way through a program. An instruction has one node for each state of
/// the stacks that it can be reached with, so calls are followed exactly.
struct FlowGraph {
  struct Node {
    /// Past the code, if execution runs off its end.
    unsigned Address;
    SmallVector<unsigned, 2> Successors{};
    ControlState::Fault Fault = ControlState::Fault::None;
  };
  std::vector<Node> Nodes;
  /// The first node of each of Program::Shaders. Shaders share no node.
  std::vector<unsigned> Entries;

  /// Returns nothing after an error, if the program has too many paths.
  static std::optional<FlowGraph> build(const Program &P,
                                        DiagnosticEngine &Diags);
};

} // namespace slx::pica

#endif
