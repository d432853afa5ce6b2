// What BSL's extensions say of the uniforms and resources of a program.

#ifndef SLX_LIB_FRONTEND_BSL_PARAMETERS_H
#define SLX_LIB_FRONTEND_BSL_PARAMETERS_H

#include "Attributes.h"
#include "Syntax.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

namespace slx::bsl {

/// What the variables of one declaration share.
struct Declaration {
  SmallVector<Attribute, 2> Attributes;
  HLSLType Ty;
  bool IsStatic = false, IsConst = false, IsTypedef = false;
  /// Whether it is in a cbuffer, and whether that is internal.
  bool IsInBuffer = false, IsInternal = false;
};

/// One variable of a declaration.
struct Declarator {
  Atom Name;
  /// The tokens of the size of each dimension.
  SmallVector<ArrayRef<Token>, 1> Sizes = {};
  /// With its `=`, which a sampler's block need not have.
  MutableArrayRef<Token> Initializer = {};
};

/// Checks the global variables of one program, and collects their descriptions.
class ParameterTable {
public:
  explicit ParameterTable(Reporter &Report)
      : Report(Report), Ctx(Report.Ctx), Evaluator(Ctx.Bounds.Nesting.Max) {}

  /// Takes a variable, and removes the initialiser of a uniform.
  void declare(const Declaration &Shared, const Declarator &Variable);
  /// Gives the attributes of \p Shared to the variable or cbuffer \p Name.
  void addAttributes(const Declaration &Shared, StringRef Name);
  /// Warns of attributes that stand before something else.
  void ignore(ArrayRef<Attribute> Attributes);
  /// Makes the last checks, and returns the value of attr::Parameters.
  Constant *finish();

private:
  void record(StringRef Name, StringRef Key, Constant *Item);
  std::optional<uint64_t> countComponents(HLSLType Ty,
                                          const Declarator &Variable);
  Constant *readDefault(HLSLType Ty, const Declarator &Variable);
  Constant *readSampler(const Declarator &Variable, ArrayRef<Token> Block);
  Setting readSamplerValue(const Token &Key, ArrayRef<Token> Value);
  void checkTextureNames();

  Reporter &Report;
  Context &Ctx;
  ConstantEvaluator Evaluator;
  llvm::DenseSet<StringRef> Textures;
  SmallVector<Attribute, 8> TextureUses;
  llvm::MapVector<StringRef, Constant *> Parameters;
};

} // namespace slx::bsl

#endif
