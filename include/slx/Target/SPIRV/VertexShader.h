// From HLSL or GLSL to the SPIR-V of one vertex shader, for a reader rather
// than a driver: it has lines, is not optimised, and keeps bools in its blocks.

#ifndef SLX_TARGET_SPIRV_VERTEXSHADER_H
#define SLX_TARGET_SPIRV_VERTEXSHADER_H

#include "slx/Target/SPIRV/Programs.h"

namespace slx {

/// A module, with what SPIR-V cannot say.
struct VertexModule {
  std::vector<uint32_t> Code;
  /// The dictionaries `inputs` and `uniforms`, by name in the order of the
  /// source, each with any of `register` and `default`.
  const Constant *Declarations;
  /// Finds a line that `OpLine` names in the user's files.
  std::function<SourceRange(StringRef File, unsigned Line)> Locate;
};

/// Compiles the vertex stage of \p Source, and refuses any other, except for
/// the fragment stage of an effect. Returns nothing after an error.
std::optional<VertexModule>
compileVertexShader(Context &Ctx, const Program &Source, bool IsGLSL,
                    const PreprocessingOptions *Preprocessing);

/// Returns whether \p Code obeys the rules of SPIR-V, and reports at \p Loc if
/// it does not.
bool validateSPIRV(const std::vector<uint32_t> &Code, SourceRange Loc,
                   DiagnosticEngine &Diags);

} // namespace slx

#endif
