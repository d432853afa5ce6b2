// The front end for MetaSL.

#ifndef SLX_FRONTEND_METASL_FRONTEND_H
#define SLX_FRONTEND_METASL_FRONTEND_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/IR/Operation.h"

namespace slx {

/// The settings that only this language has.
struct MetaSLOptions {
  /// What is made of the shaders of a file.
  enum Purpose : uint8_t {
    /// Node definitions: all shaders, or the entry with a material around it.
    Definitions,
    /// One program: the entry, or else the last shader. Compile-time inputs and
    /// defaults that read state are no parameters of it.
    Program,
    /// Only attr::Reflection of the module.
    Description
  };

  Purpose Goal = Definitions;
  /// The techniques to apply, in order.
  std::vector<std::string> Techniques;
  /// The latitude-longitude picture that `trace` sees; empty for none.
  std::string Environment;
  /// Builds the material from PBR nodes where the shader names a built-in
  /// model.
  bool PrefersPBR = false;
};

/// Compiles \p File into the empty module \p M. After an error, \p M holds the
/// shaders that are sound. Returns whether there was none.
bool readMetaSL(SourceFile File, Module &M, const SourceOptions &Source,
                const MetaSLOptions &Options);

} // namespace slx

#endif
