// The bounds that keep any input from exhausting time, memory or the stack.

#ifndef SLX_SUPPORT_LIMITS_H
#define SLX_SUPPORT_LIMITS_H

#include "slx/Support/Diagnostics.h"

namespace slx {

/// One bound, with the words for its error.
struct Limit {
  uint64_t Max;
  /// The command-line option that sets it, without dashes.
  const char *Option;
  /// What it counts, in the plural.
  const char *Unit;

  /// Returns whether \p Amount is allowed, and reports an error if it is not.
  bool check(uint64_t Amount, DiagnosticEngine &Diags, SourceRange At) const {
    if (Amount > Max)
      report(Diags, At);
    return Amount <= Max;
  }
  /// Reports that the limit was passed at \p At.
  void report(DiagnosticEngine &Diags, SourceRange At) const;
};

/// All bounds of one compile.
struct Limits {
  Limit SourceSize{64 << 20, "max-source-size", "bytes in a source file"};
  Limit Nesting{256, "max-nesting", "levels of nesting"};
  Limit IncludeDepth{200, "max-include-depth", "nested includes"};
  Limit Operations{4'000'000, "max-operations",
                   "operations after unrolling and inlining"};
  Limit MacroTokens{16'000'000, "max-macro-tokens",
                    "tokens from macros and includes"};
  Limit GeneratedText{64 << 20, "max-generated-text",
                      "bytes of generated text"};

  Limit Variations{4096, "max-variations", "variations"};

  Limit Pixels{1 << 26, "max-pixels", "pixels in a picture"};

  /// Every limit, for the command line.
  SmallVector<Limit *, 8> all() {
    return {&SourceSize,  &Nesting,       &IncludeDepth, &Operations,
            &MacroTokens, &GeneratedText, &Variations,   &Pixels};
  }
};

} // namespace slx

#endif
