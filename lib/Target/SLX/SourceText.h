// The layout of source text: indentation, blank lines and wrapping.

#ifndef SLX_LIB_TARGET_SLX_SOURCETEXT_H
#define SLX_LIB_TARGET_SLX_SOURCETEXT_H

#include "slx/Support/LLVM.h"
#include <string>

namespace slx::decompiler {

/// Collects the lines of a program.
class SourceText {
public:
  /// Appends a statement or the head of a function. A long one gets a line for
  /// each argument or arm.
  void line(const Twine &Code);
  /// Appends \p Words as `//` comments.
  void comment(StringRef Words);
  /// Puts a blank line before the next one, unless that starts or ends a block.
  void separate() { WantsBlank = true; }

  /// Changes the indentation of later lines.
  ///@{
  void indent() { ++Depth; }
  void outdent() { --Depth; }
  ///@}

  /// All lines so far.
  StringRef getText() const { return Text; }

private:
  void startLine(StringRef Code);
  void wrap(unsigned Level, StringRef Code);
  size_t getWidth() const;

  std::string Text;
  unsigned Depth = 0;
  bool WantsBlank = false;
};

} // namespace slx::decompiler

#endif
