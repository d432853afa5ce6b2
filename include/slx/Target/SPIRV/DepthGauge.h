// glslang parses and walks its trees by recursion, with no limit of its own.

#ifndef SLX_TARGET_SPIRV_DEPTHGAUGE_H
#define SLX_TARGET_SPIRV_DEPTHGAUGE_H

#include "slx/Support/Limits.h"

namespace slx {

/// Follows the tokens of HLSL or GLSL, to refuse what glslang cannot take.
class DepthGauge {
public:
  explicit DepthGauge(const Limit &Nesting) : Nesting(Nesting) {}

  /// Takes the next token, and returns whether the text may go on.
  bool add(StringRef Token);
  /// Takes all of \p Text, which needs no preprocessing. Returns the offset of
  /// the token that is refused, if one is.
  std::optional<size_t> addText(StringRef Text);
  /// Says why the token at \p Loc was refused.
  void report(DiagnosticEngine &Diags, SourceRange Loc) const;

private:
  const Limit &Nesting;
  /// For each open bracket, the value of Branches just outside it.
  SmallVector<uint64_t> Brackets;
  /// The branches and loops that the current statement is part of.
  uint64_t Branches = 0;
  uint64_t Prefixes = 0, Operators = 0;
  bool EndsStatement = false;
};

} // namespace slx

#endif // SLX_TARGET_SPIRV_DEPTHGAUGE_H
