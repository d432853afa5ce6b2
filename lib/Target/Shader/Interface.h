// What the renderer gives a shader: varyings, lights and its own uniforms.
// docs/fragment-shaders.md describes them.

#ifndef SLX_LIB_TARGET_SHADER_INTERFACE_H
#define SLX_LIB_TARGET_SHADER_INTERFACE_H

#include "Library.h"
#include <map>

namespace slx::shader {

/// The sizes of the array of lights and of the list of colour targets.
constexpr int MaxLights = 8, MaxTargets = 8;

/// Whether reading the `input` \p Op takes no computation.
bool isPlainInput(const Operation &Op);
/// Whether the index of the `input` \p Op may be computed at run time.
bool takesRunTimeIndex(const Operation &Op);

/// A value that is interpolated over the triangle.
struct Varying {
  /// The type and the name, in the language of the output.
  std::string TypeName, Name;
  std::string Semantic;
};

/// Declares the parts of the interface that a shader uses.
class Interface {
public:
  /// Takes the names that are fixed.
  Interface(Context &Ctx, const Dialect &Language, Identifiers &Names,
            TypeWriter &Types);

  /// Declares what an `input` or a `transform` reads. All of them must be
  /// declared before anything else takes a name.
  void declare(const Operation &Op);
  /// The value of an `input`.
  Expression read(const Operation &Op, ArrayRef<Expression> Operands);
  /// The value of a `transform`. \p Operands ends in what it transforms.
  Expression transform(const Operation &Op, ArrayRef<Expression> Operands,
                       Library &Functions);

  /// The varyings, in the order of the manual.
  std::map<std::pair<size_t, int>, Varying> Varyings;
  /// The declarations of the uniforms.
  std::string getUniforms() const;
  /// The functions that reading takes.
  std::string Definitions;

private:
  void require(StringRef Code, int Index);
  StringRef getUniform(const Twine &Hint, const Type *Ty,
                       const Constant *Default);
  StringRef getOtherInput(const Operation &Op);
  StringRef getMatrix(const Operation &Op);

  Context &Ctx;
  const Dialect &Language;
  Identifiers &Names;
  TypeWriter &Types;
  /// The declarations of fixed uniforms, by their row.
  std::map<size_t, std::string> FixedUniforms;
  std::string OtherUniforms;
  std::map<std::pair<std::string, const Type *>, StringRef> OtherNames;
};

} // namespace slx::shader

#endif
