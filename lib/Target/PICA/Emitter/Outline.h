// The procedures, blocks and source files that a program is written as.

#ifndef SLX_LIB_TARGET_PICA_EMITTER_OUTLINE_H
#define SLX_LIB_TARGET_PICA_EMITTER_OUTLINE_H

#include "slx/PICA/Program.h"

namespace slx::pica {

/// The addresses from Begin up to, but not including, End.
struct Extent {
  unsigned Begin = 0, End = 0;

  bool contains(Extent Inner) const {
    return Begin <= Inner.Begin && Inner.End <= End;
  }
  auto operator<=>(const Extent &) const = default;
};

/// What `.end` closes: a procedure, or an `if` or a loop with its opener.
struct Block {
  Extent Whole;
  /// Where the else arm starts; without one, Whole.End.
  unsigned Else;
  bool IsProcedure;

  /// The first arm, which is all of a procedure, and the else arm.
  std::array<Extent, 2> getArms() const {
    return {{{Whole.Begin + !IsProcedure, Else}, {Else, Whole.End}}};
  }
};

/// The code of one source file.
struct Part {
  Extent Code;
  bool IsGeometry = false;
};

/// What has no block here is written with labels.
struct Outline {
  /// Properly nested, in the order in which they open, and covering all code.
  std::vector<Block> Blocks;
  /// One for each shader, and then any for code that no shader's file can
  /// hold. Together they are the code in order.
  std::vector<Part> Parts;

  /// Returns nothing after an error.
  static std::optional<Outline> build(const Program &P,
                                      DiagnosticEngine &Diags);

  /// Whether a procedure is exactly \p Range.
  bool hasProcedure(Extent Range) const;
  /// The addresses that the instruction at \p Address must name by labels.
  SmallVector<unsigned, 2> getGoals(const Program &P, unsigned Address) const;
  /// Whether an assembler that pads blocks would add a `nop` to \p Code.
  bool wouldBePadded(const Program &P, Extent Code) const;
};

/// The addresses between two labels of \p P.
inline Extent getExtent(const Program &P, StringRef Begin, StringRef End) {
  return {P.Labels.lookup(Begin), P.Labels.lookup(End)};
}

} // namespace slx::pica

#endif
