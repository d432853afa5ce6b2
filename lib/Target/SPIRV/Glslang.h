// One run of glslang's front end.

#ifndef SLX_LIB_TARGET_SPIRV_GLSLANG_H
#define SLX_LIB_TARGET_SPIRV_GLSLANG_H

#include "Unit.h"

// These choose the layout of glslang's classes, and must match its build.
#define ENABLE_HLSL
#define ENABLE_OPT 1
#include <glslang/MachineIndependent/localintermediate.h>
#include <glslang/Public/ShaderLang.h>

namespace slx::spirv {

/// The language of a text, and the rules that it is held to.
enum class Dialect : uint8_t { HLSL, OpenGL, Vulkan };

/// The version of GLSL without `#version`, whose profile is compatibility.
constexpr int DefaultGLSLVersion = 330;

/// One stage of a text. glslang allocates from the pool of the latest, so
/// generate the code of one before starting another.
class Translation {
public:
  /// \p Text must outlive this.
  Translation(StringRef Text, const StageModule &Module, Dialect Rules,
              IncludedFiles &Includes, StringRef Preamble = "");

  /// These return whether they succeeded, and leave their messages in \p U.
  ///@{
  bool parse(Unit &U);
  bool generate(Unit &U, Words &Code, bool KeepsLines);
  bool optimize(Unit &U, Words &Code, Memo &Optimized);
  ///@}
  /// The text without macros, comments and includes, in place of parse().
  std::string preprocess(const Unit &U);
  /// The syntax tree, after parse().
  glslang::TIntermediate &getTree() {
    return *Linked.getIntermediate(Shader.getStage());
  }

private:
  IncludedFiles &Includes;
  const char *Text;
  int Length;
  std::string Entry, Preamble;
  Dialect Rules;
  EShMessages Flags = EShMsgDefault;
  glslang::TShader Shader;
  glslang::TProgram Linked;
};

/// Spells out the swizzles of matrices.
void repairHLSL(glslang::TIntermediate &Tree);
/// Gives `%` and `fmod` the sign of the dividend.
void repairHLSL(Words &Code);

} // namespace slx::spirv

#endif
