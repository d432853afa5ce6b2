// The front end for PPS: HLSL with directives in comments.

#ifndef SLX_FRONTEND_PPS_FRONTEND_H
#define SLX_FRONTEND_PPS_FRONTEND_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/IR/Builder.h"

namespace slx {

/// The settings that only this language has.
struct PPSOptions {
  /// The HLSL expression of each run-time variable.
  std::vector<Binding> Bindings;
  /// JSON files of values and bindings. The command line overrides them.
  std::vector<std::string> ContextFiles;
  /// Decides dynamic branches at compile time too.
  bool IsStatic = false;
};

/// Lowers a file, and later whatever passes find that it needs.
class PPSFrontend {
public:
  /// Gives the value that a variable has at some place, or null.
  using VariableLookup = function_ref<const Constant *(StringRef)>;

  /// Reads the context. A fault in it makes read() and reflect() fail.
  PPSFrontend(Context &Ctx, const SourceOptions &Source,
              const PPSOptions &Options);
  ~PPSFrontend();

  /// Lowers \p File into the empty module \p M. Returns whether it succeeded.
  bool read(SourceFile File, Module &M);
  /// Puts what the `text.include`, `text.embed` or `text.defer` \p Request
  /// stands for in its place. Returns whether it succeeded.
  bool expand(Operation &Request, VariableLookup Variables);
  /// Describes the variables that \p File may read in the attr::Reflection of
  /// \p M. Returns whether it succeeded.
  bool reflect(SourceFile File, Module &M);

private:
  struct State;
  std::unique_ptr<State> Self;
};

} // namespace slx

#endif
