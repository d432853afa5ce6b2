// The front end of BSL, the effect language of bs::framework.

#ifndef SLX_FRONTEND_BSL_FRONTEND_H
#define SLX_FRONTEND_BSL_FRONTEND_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/IR/Operation.h"

namespace slx {

/// What the command line says about BSL alone.
struct BSLOptions {
  /// What `$ENGINE$` and `$EDITOR$` stand for in an `#include`.
  std::string EngineFolder, EditorFolder;
  /// The macro that is 1 inside `code`: VULKAN, OPENGL, METAL or none.
  std::string BackendMacro;
  /// Files whose sub-shaders override the mixins of the input.
  std::vector<std::string> SubShaderFiles;
};

/// Turns one BSL file into `fx.*` and `text.*` operations. It must live until
/// `expand-variations` and `resolve-mixins` have run.
class BSLFrontend {
public:
  /// The options are copied.
  BSLFrontend(Context &Ctx, const SourceOptions &Source, const BSLOptions &BSL);
  ~BSLFrontend();

  /// Reads \p File, with no variation's macros, into the empty module \p M.
  /// Returns whether it succeeded.
  bool read(SourceFile File, Module &M);
  /// The callback PassOptions::ExpandEffect. It fills an `fx.variation`, or
  /// turns the joined code of an `fx.program` into plain HLSL.
  bool expand(Operation &Op);

private:
  class Implementation;
  std::unique_ptr<Implementation> Self;
};

} // namespace slx

#endif
