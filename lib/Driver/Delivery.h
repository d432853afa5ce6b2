// From the results of compiles to the files that a command line asks for.

#ifndef SLX_LIB_DRIVER_DELIVERY_H
#define SLX_LIB_DRIVER_DELIVERY_H

#include "Invocation.h"
#include "llvm/Support/FileSystem/UniqueID.h"

namespace slx {

/// What is left of one compile.
struct Product {
  /// Nothing after an error.
  std::optional<std::vector<Artifact>> Results;
  /// The files that it read.
  std::vector<std::string> Sources;
};

class ProgressLine;

/// Compiles \p R, a request of \p Call, in \p Ctx.
Product produce(const Invocation &Call, const CompileOptions &Options,
                const Request &R, Context &Ctx, ProgressLine &Progress);

/// Writes the products of one invocation, one at a time.
class Delivery {
public:
  explicit Delivery(const Invocation &Call) : Call(Call) { identifyInputs(); }

  /// Notes which files the inputs are now, so that no output replaces one.
  void identifyInputs();
  /// Writes \p Made, which is what \p R gave. Returns whether both succeeded.
  bool deliver(const Request &R, Product Made);

  /// The request that each output file belongs to.
  llvm::StringMap<const Request *> Owners;

private:
  bool claimPath(const Request &R, StringRef Path,
                 std::vector<std::string> &Protected);

  const Invocation &Call;
  /// With several requests, the input of each.
  DenseMap<llvm::sys::fs::UniqueID, const Request *> Inputs;
};

/// Has \p Diags print at once with \p Print, clear of any line of progress.
void printAtOnce(DiagnosticEngine &Diags, const SourceManager &Sources,
                 DiagnosticPrinter Print);

} // namespace slx

#endif // SLX_LIB_DRIVER_DELIVERY_H
