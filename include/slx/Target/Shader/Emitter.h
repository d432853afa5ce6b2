// Writing core IR as a fragment shader in GLSL or HLSL.

#ifndef SLX_TARGET_SHADER_EMITTER_H
#define SLX_TARGET_SHADER_EMITTER_H

#include "slx/IR/Operation.h"

namespace slx {

/// The languages that core IR is written in.
enum class ShaderLanguage : uint8_t { GLSL, HLSL };

/// Writes the last function of \p M that has attr::Shader, the functions that
/// it calls, and a `main` around it. Returns whether it succeeded.
bool emitShader(raw_ostream &OS, Module &M, ShaderLanguage Language);

/// The same for code that is then compiled to \p Target, which errors name.
bool emitShader(raw_ostream &OS, Module &M, ShaderLanguage Language,
                StringRef Target);

} // namespace slx

#endif
