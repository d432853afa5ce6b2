// The textures that a shader samples.

#ifndef SLX_LIB_TARGET_SHADER_TEXTURES_H
#define SLX_LIB_TARGET_SHADER_TEXTURES_H

#include "Expression.h"
#include "Identifiers.h"
#include "llvm/ADT/SmallString.h"
#include <map>

namespace slx::shader {

/// A texture that is known at compile time.
struct TextureSource {
  /// The shader's parameter that it is, or is a part of; else empty.
  StringRef Parameter;
  /// What to call it, and what tells it from the others.
  std::string Hint, Key;
  /// The file that it names, or does by default.
  StringRef File;
};

/// Follows the file name \p V to a constant, or to a part of a parameter of
/// \p Shader. That is null in any other function.
std::optional<TextureSource> findTexture(const Value *V,
                                         const Operation *Shader);

/// Declares a texture for each source and kind.
class Textures {
public:
  Textures(const Operation &Shader, const Dialect &Language, Identifiers &Names)
      : Shader(Shader), Language(Language), Names(Names) {}

  /// The value of the `sample` \p Op. \p Operands is complete but for the
  /// first.
  Expression sample(const Operation &Op, ArrayRef<Expression> Operands);
  /// The value of the `resolution` \p Op.
  Expression measure(const Operation &Op);
  /// The name of the texture that \p Op reads, and of its sampler.
  std::pair<StringRef, StringRef> declare(const Operation &Op);

  /// The declarations.
  std::string Declarations;

private:
  std::string describe(const TextureSource &Source) const;

  const Operation &Shader;
  const Dialect &Language;
  Identifiers &Names;
  std::map<std::pair<std::string, StringRef>, std::pair<StringRef, StringRef>>
      Known;
  /// The function that gives the size of a texture, where one is needed.
  DenseMap<StringRef, StringRef> Measures;
};

} // namespace slx::shader

#endif
