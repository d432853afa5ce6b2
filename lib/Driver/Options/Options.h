// What the command lines of the three tools are made of.
//
// LLVM parses them. The name of an option's value also says what it may be:
// `a|b` is one of those words, `number` and `limit` are unsigned integers of 32
// and 64 bits, and `seconds` is a real number. utils/tooldocs/ reads `--help`
// to write the man page and the completion, and gives a meaning to `path`,
// `file`, `folder`, `pass` and "One of:" too.

#ifndef SLX_LIB_DRIVER_OPTIONS_OPTIONS_H
#define SLX_LIB_DRIVER_OPTIONS_OPTIONS_H

#include "../Invocation.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Error.h"

namespace slx {

namespace cl = llvm::cl;

/// The types of options. Each is registered while it exists.
///@{
using FlagOption = cl::opt<bool>;
using NumberOption = cl::opt<unsigned>;
using TextOption = cl::opt<std::string>;
using ListOption = cl::list<std::string>;
///@}

/// The values of \p List, in the order of the command line.
inline std::vector<std::string> getValues(const ListOption &List) {
  return {List.begin(), List.end()};
}

/// The headings of `--help`, in order.
enum class OptionGroup : uint8_t {
  Input,
  Output,
  MaterialX,
  MetaSL,
  Preview,
  HLSL,
  PICA,
  Running,
  Passes,
  Limits,
  General
};

/// The modifier that puts an option under a heading.
cl::cat inGroup(OptionGroup Group);

/// The name of \p Option with its dashes, such as `-o` or `--emit`.
std::string getSpelling(const cl::Option &Option);

/// What `--help` says of a tool before its options.
struct ToolSummary {
  StringRef Usage, Purpose;
};

/// Prints \p Tool and the registered options, in 80 columns.
void printHelp(raw_ostream &OS, const ToolSummary &Tool);

/// An error that stands for wrong usage.
inline llvm::Error misuse(const Twine &Problem) {
  return llvm::createStringError(Problem);
}

/// The options of every tool. Call removeLLVMOptions() first.
class ToolOptions {
public:
  /// The options for the limits write to \p Bounds.
  explicit ToolOptions(Limits &Bounds);

  /// Gives all registered options their values. Returns a status if the tool
  /// has nothing more to do.
  std::optional<ExitStatus> parse(ArrayRef<const char *> Arguments,
                                  const ToolSummary &Tool);

  /// Whether standard error is for a program.
  bool isForMachine() const { return Format == "json"; }
  /// The printer that `--diagnostics-format` chooses.
  DiagnosticPrinter getPrinter() const;
  /// Reports wrong usage with that printer.
  ExitStatus refuse(llvm::Error Problem) const;

private:
  llvm::Error check(ArrayRef<const char *> Arguments);

  TextOption Format{
      "diagnostics-format", inGroup(OptionGroup::General),
      cl::value_desc("text|json"),
      cl::desc("Print diagnostics as text, or as one JSON object a line.")};
  FlagOption Help{"help", inGroup(OptionGroup::General),
                  cl::desc("Print the options and stop.")};
  FlagOption ShortHelp{"h", inGroup(OptionGroup::General),
                       cl::desc("The same as --help.")};
  FlagOption Version{"version", inGroup(OptionGroup::General),
                     cl::desc("Print the version and stop.")};
  std::vector<std::unique_ptr<cl::opt<uint64_t, true>>> LimitOptions;
};

} // namespace slx

#endif // SLX_LIB_DRIVER_OPTIONS_OPTIONS_H
