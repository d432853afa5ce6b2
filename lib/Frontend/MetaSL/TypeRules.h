// Which types convert to which, and what operators and selectors make of them.

#ifndef SLX_LIB_FRONTEND_METASL_TYPERULES_H
#define SLX_LIB_FRONTEND_METASL_TYPERULES_H

#include "AST.h"
#include "Types.h"

namespace slx::metasl {

/// What the steps of an implicit conversion cost. Each outweighs any number of
/// those before it in one call.
enum ConversionCost : uint64_t {
  Exact = 0,
  /// The numbers stay, as from `float4` to `Color`.
  Relabel = 1,
  Promote = 1ULL << 12,
  /// One scalar fills a vector, or a colour gains its alpha.
  Spread = 1ULL << 24,
  /// Something may be lost.
  Narrow = 1ULL << 36
};

/// The cost of converting implicitly, if that is possible.
std::optional<uint64_t> getConversionCost(const SourceType *From,
                                          const SourceType *To);

/// Whether `To(value)` converts a \p From.
bool isCastable(const SourceType *From, const SourceType *To);

/// Whether converting drops the fraction of a number.
bool truncates(const SourceType *From, const SourceType *To);

/// `int` for an enum, and otherwise \p Ty.
const SourceType *decay(const TypeTable &Types, const SourceType *Ty);

/// The type to which both convert without loss, or null.
const SourceType *getCommonType(const TypeTable &Types, const SourceType *A,
                                const SourceType *B);

/// The types to which an operator converts its operands, and its result.
struct OperatorForm {
  const SourceType *Left, *Right, *Result;
};

/// How a built-in operator applies to these types, if it does.
std::optional<OperatorForm> getForm(const TypeTable &Types, Operator Op,
                                    const SourceType *Left,
                                    const SourceType *Right);

/// The type of the operand and the result of a built-in operator, or null.
const SourceType *getUnaryType(const TypeTable &Types, Operator Op,
                               const SourceType *Operand);

/// Some lanes of a vector, such as `.zyx`.
struct Swizzle {
  /// Null if the letters name no lanes.
  const SourceType *Ty = nullptr;
  SmallVector<unsigned, 4> Lanes = {};
};

/// What \p Letters pick of a \p Ty.
Swizzle parseSwizzle(const TypeTable &Types, const SourceType *Ty,
                     StringRef Letters);

/// The type of the part of a \p Ty that \p Selectors name, or null.
const SourceType *getPartType(const TypeTable &Types, const SourceType *Ty,
                              ArrayRef<Selector> Selectors);

/// The position of the output that stands for a whole node. It must have one.
unsigned getMainOutput(const TypeTable &Types, const SourceType *Node);

} // namespace slx::metasl

#endif
