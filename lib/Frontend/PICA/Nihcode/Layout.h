// Places the code of a file in a program, with the NOPs that its blocks need.

#ifndef SLX_LIB_FRONTEND_PICA_NIHCODE_LAYOUT_H
#define SLX_LIB_FRONTEND_PICA_NIHCODE_LAYOUT_H

#include "slx/PICA/Program.h"

namespace slx::nihcode {

/// A label, written or invented.
struct Mark {
  enum Form : uint8_t {
    Written,
    /// The end of a first arm or of a loop, which the hardware watches for.
    Watched,
    /// The end of a whole `if`, which is jumped to.
    Join
  };

  StringRef Name;
  unsigned Address;
  Form Kind = Written;
  SourceRange Loc{};
};

/// The code of one file, with its labels in the order of the text.
struct Listing {
  std::vector<pica::Instruction> Code;
  std::vector<Mark> Marks;
};

/// Appends \p From to \p Into, and makes its labels, and those of \p Entry,
/// differ from those of earlier files.
void layOut(Context &Ctx, Listing From, pica::Shader Entry,
            pica::Program &Into);

} // namespace slx::nihcode

#endif
