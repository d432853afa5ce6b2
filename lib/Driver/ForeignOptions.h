// Command lines in the style of getopt and argparse. Some of their options take
// any number of words, which llvm::cl cannot express.

#ifndef SLX_LIB_DRIVER_FOREIGNOPTIONS_H
#define SLX_LIB_DRIVER_FOREIGNOPTIONS_H

#include "Invocation.h"

namespace slx {

/// One option of another tool.
struct ForeignOption {
  StringRef Short, Long, Operands, Description;
  size_t MinWords, MaxWords;
  /// The long name cannot be cut short, and so makes no other one ambiguous.
  bool IsExact = false;
};

/// A command line, sorted into inputs and uses of options.
struct ForeignCommand {
  std::vector<std::string> Inputs;
  std::vector<std::pair<const ForeignOption *, std::vector<std::string>>> Uses;

  /// Reads \p Arguments, and answers `--help` with \p Usage and the table.
  /// Returns a status if the tool has nothing more to do.
  std::optional<ExitStatus> parse(ArrayRef<const char *> Arguments,
                                  StringRef Usage,
                                  ArrayRef<ForeignOption> Table);
  /// Whether the option \p Long is used.
  bool has(StringRef Long) const;
  /// The word after its last use; empty if there is none.
  std::string get(StringRef Long) const;
};

/// The words of a response file, in which `#` starts a comment. Quotes join
/// words, and stay. Returns nothing after reporting wrong usage.
std::optional<std::vector<std::string>> readResponseFile(StringRef Path);

} // namespace slx

#endif
