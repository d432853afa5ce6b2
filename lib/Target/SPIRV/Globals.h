// What glslang forgets of HLSL's uniforms: their order and their initialisers.

#ifndef SLX_LIB_TARGET_SPIRV_GLOBALS_H
#define SLX_LIB_TARGET_SPIRV_GLOBALS_H

#include "slx/Support/LLVM.h"
#include "llvm/ADT/StringSet.h"
#include <vector>

namespace slx::spirv {

/// The declaration of one uniform, in pieces of its text.
struct GlobalDeclaration {
  /// As glslang has it, after its namespaces.
  std::string Name;
  StringRef Type, Sizes, Initializer;
};

/// The declarations of \p Names in the preprocessed \p Text, in order. They
/// may be parameters of the function \p Entry.
std::vector<GlobalDeclaration> findGlobals(StringRef Text, StringRef Entry,
                                           llvm::StringSet<> Names);

} // namespace slx::spirv

#endif
