// The renderer's built-in BSDFs, approximated by MaterialX's PBR nodes.

#ifndef SLX_LIB_FRONTEND_METASL_MODELS_H
#define SLX_LIB_FRONTEND_METASL_MODELS_H

#include "ValueBuilder.h"

namespace slx::metasl {

/// A built-in BSDF, as `brdf_type` or a graph names it.
struct Model {
  /// The nodes that stand for it.
  enum Layers : uint8_t {
    Matte,
    /// A glossy coat on a matte base. The highlight has a Phong exponent.
    Glossy,
    /// The same, but the shininess is the inverse of the roughness.
    Ward,
    Glass
  };

  StringRef Name;
  Layers Made;
};

/// The model with this name, or null.
const Model *findModel(StringRef Name);

/// The type of the models' input with this name, or null if there is none.
const SourceType *getModelInput(const TypeTable &Types, StringRef Name);

/// The names of the models' inputs.
SmallVector<StringRef> getModelInputs();

/// Builds a BSDF. \p Find gives the input with a name, if there is one.
Value *buildModel(ValueBuilder &B, const Model &Built,
                  function_ref<Typed(StringRef)> Find);

} // namespace slx::metasl

#endif
