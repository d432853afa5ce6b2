// glslang parses and walks its trees by recursion, with no limit of its own.

#ifndef SLX_TARGET_SPIRV_DEPTHGAUGE_H
#define SLX_TARGET_SPIRV_DEPTHGAUGE_H

#include "slx/Support/Limits.h"
#include "llvm/ADT/StringMap.h"

namespace slx {

/// Follows the tokens of HLSL or GLSL, to refuse what glslang cannot take.
class DepthGauge {
public:
  explicit DepthGauge(const Limits &Bounds) : Bounds(Bounds) {}

  /// Takes the next token, which must outlive the gauge. Returns whether the
  /// text may go on.
  bool add(StringRef Token);
  /// Takes all of \p Text, which needs no preprocessing. Returns the offset of
  /// the token that is refused, if one is.
  std::optional<size_t> addText(StringRef Text);
  /// Says why the token at \p Loc was refused.
  void report(DiagnosticEngine &Diags, SourceRange Loc) const;

private:
  /// An open bracket.
  struct Bracket {
    /// The value of Branches just outside it.
    uint64_t Branches;
    /// Whether it is part of an initialiser, whose commas are no operators.
    bool IsList;
  };

  void followStatement(StringRef Token);
  void followExpression(char First, size_t Length);
  void followStruct(StringRef Token);

  const Limits &Bounds;
  StringRef Previous = ";";
  SmallVector<Bracket> Brackets;
  /// The branches and loops that the current statement is part of.
  uint64_t Branches = 0;
  uint64_t Prefixes = 0, Operators = 0, Commas = 0;
  /// The members of each struct, with those of its members.
  llvm::StringMap<uint64_t> StructSizes;
  /// The size of the struct that is being defined at the top level, if one is.
  uint64_t *OpenStruct = nullptr;
  uint64_t MemberSize = 1;
};

} // namespace slx

#endif // SLX_TARGET_SPIRV_DEPTHGAUGE_H
