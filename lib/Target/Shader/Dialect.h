// All that differs between GLSL and HLSL, but for the shape of `main`.

#ifndef SLX_LIB_TARGET_SHADER_DIALECT_H
#define SLX_LIB_TARGET_SHADER_DIALECT_H

#include "slx/Target/Shader/Emitter.h"

namespace slx::shader {

/// A piece of code in each language. Where the HLSL is left out, it is the GLSL
/// with other words, such as `lerp` for `mix`.
struct Spelling {
  StringRef GLSL;
  StringRef HLSL = {};
};

/// One of the languages.
struct Dialect {
  ShaderLanguage Language;
  /// The name in diagnostics.
  StringRef Name;
  /// The first lines of a file.
  StringRef Preamble;
  /// Whether structs and arrays can be built in an expression. Otherwise only
  /// a declaration can build one, from a list in braces.
  bool HasConstructors;
  /// Whether the element of an array can be an array.
  bool NestsArrays;
  /// Whether a cast repeats a scalar, rather than a constructor.
  bool SplatsByCast;
  /// Whether varyings and colour targets are the parameters of `main`.
  bool PassesToMain;

  /// The description of \p Language.
  static const Dialect &get(ShaderLanguage Language);

  /// This language's version of \p Code.
  std::string spell(Spelling Code) const;
  /// Whether \p Word is a keyword, or names a built-in type or function.
  bool isReserved(StringRef Word) const;
};

/// Calls \p Visit with each identifier of \p Code and each run between two.
void forEachWord(StringRef Code, function_ref<void(StringRef)> Visit);

} // namespace slx::shader

#endif
