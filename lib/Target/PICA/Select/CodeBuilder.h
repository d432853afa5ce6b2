// Emitting instructions on lanes, within the rules for their operands.

#ifndef SLX_LIB_TARGET_PICA_SELECT_CODEBUILDER_H
#define SLX_LIB_TARGET_PICA_SELECT_CODEBUILDER_H

#include "Lane.h"
#include "slx/PICA/Program.h"

namespace slx::pica {

/// A comparison of two numbers.
struct Test {
  Lane Left;
  Comparison How;
  Lane Right;
};

/// Appends to a program. Each result gets a Named register of its own, and what
/// turns out to be unused is left to `pica-prune`.
class CodeBuilder {
public:
  CodeBuilder(Context &Ctx, Program &P) : Ctx(Ctx), P(P) {}

  /// The source of the instructions that follow.
  SourceRange Loc;

  // Arithmetic.cpp.
  /// A lane-wise instruction. An operand of one lane is repeated. A product
  /// that \p Fuses may become part of a `mad`.
  Lanes laneWise(Mnemonic Op, ArrayRef<Lanes> In, bool Fuses = true);
  /// `X + Y`, as a `mad` if Y, or else X, is such a product.
  Lanes add(const Lanes &X, const Lanes &Y);
  /// An instruction that takes one number, for each lane.
  Lanes eachLane(Mnemonic Op, const Lanes &X);
  Lane dot(const Lanes &X, const Lanes &Y);

  // CodeBuilder.cpp.
  /// The first \p Width lanes of a new temporary.
  Lanes createTemporary(size_t Width);
  /// Whether \p Value is all that some temporary holds.
  bool isWholeTemporary(ArrayRef<Lane> Value) const {
    return Value[0].Reg.Kind == Bank::Named && isOneSource(Value) &&
           Value.size() == Widths[Value[0].Reg.Index];
  }
  /// Calls the temporaries of \p Value after a variable of the source, for
  /// diagnostics.
  void name(ArrayRef<Lane> Value, StringRef Variable);
  /// Copies \p From to \p To, whose lanes are in one register.
  void copy(ArrayRef<Lane> To, ArrayRef<Lane> From);
  /// Sets the flags to the outcomes of one or two tests.
  void compare(ArrayRef<Test> Tests);
  /// A value for Lane::Pointer that offsets by \p Offset.
  unsigned addPointer(Lane Offset);
  /// Appends an instruction of flow control.
  void control(Instruction I);
  /// A new label, and the placing of one before the next instruction.
  ///@{
  StringRef createLabel(StringRef Stem) {
    return Ctx.save(Stem + Twine(++LabelCount));
  }
  void place(StringRef Label);
  ///@}
  /// Runs \p Emit, which emits code that may be skipped.
  void nest(function_ref<void()> Emit);

private:
  /// A result that can be used again.
  struct Known {
    Mnemonic Op;
    Lanes In, Out;
    size_t Address;
  };

  const Lanes *recall(Mnemonic Op, const Lanes &In) const;
  Lanes gather(const Lanes &Value);
  unsigned countCopies(const Lanes &Value) const;
  void relieve(MutableArrayRef<Lanes> In);
  Indexing point(unsigned Pointer);
  Instruction &emit(Mnemonic Op, ArrayRef<Lane> To, MutableArrayRef<Lanes> In);

  /// The operation and the operands of one lane of a result.
  struct Step {
    Mnemonic Op;
    SmallVector<Lane, 3> In;
  };
  Lanes emitSteps(ArrayRef<Step> Steps, bool Fuses);
  std::optional<Step> fuse(Lane Product, Lane Addend) const;

  Context &Ctx;
  Program &P;
  unsigned LabelCount = 0;
  std::vector<uint8_t> Widths;
  std::vector<Known> Results;
  /// The factors of each lane that a `mul` wrote, by temporary and lane.
  DenseMap<std::pair<unsigned, unsigned>, std::array<Lane, 2>> Products;
  std::vector<Lane> Pointers;
  /// The pointers in a0.x and a0.y, and which of these was used last.
  std::array<unsigned, 2> Loaded{};
  unsigned Latest = 1;
};

} // namespace slx::pica

#endif
