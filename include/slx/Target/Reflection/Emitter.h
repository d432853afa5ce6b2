// Writing what an engine needs to know about a shader, as JSON.

#ifndef SLX_TARGET_REFLECTION_EMITTER_H
#define SLX_TARGET_REFLECTION_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// The version of the format, which docs/reflection.md describes. New keys do
/// not change it.
constexpr unsigned ReflectionVersion = 1;

/// Prints the entries of the attr::Reflection of \p M after the header that all
/// languages share.
void emitReflection(raw_ostream &OS, const Module &M, StringRef Language);

} // namespace slx

#endif
