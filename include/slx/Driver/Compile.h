// Compiling one file: the whole of slxc but for its command line.

#ifndef SLX_DRIVER_COMPILE_H
#define SLX_DRIVER_COMPILE_H

#include "slx/Frontend/BSL/Frontend.h"
#include "slx/Frontend/MetaSL/Frontend.h"
#include "slx/Frontend/PPS/Frontend.h"
#include "slx/Frontend/SLX/Frontend.h"
#include "slx/Pass/PassManager.h"
#include "slx/Target/Preview/Renderer.h"
#include "slx/Target/SPIRV/Programs.h"

namespace slx {

/// A pass to put beside one of a pipeline's.
struct PassInsertion {
  std::string Anchor;
  std::string Name;
  bool IsBefore = false;
};

/// Everything that decides the result of a compile, but the files.
struct CompileOptions {
  /// The name of the language; empty to go by the file's extension.
  std::string Language;
  /// The kind of output; empty for the language's default.
  std::string Emit;
  unsigned OptimizationLevel = 1;
  SourceOptions Source;
  /// The MaterialX version; empty to leave it to the source.
  std::string MaterialXVersion;
  /// Keeps functions as MaterialX node definitions.
  bool KeepFunctions = false;
  /// Gives a surface shader that has no material one.
  bool AddMaterials = true;
  PPSOptions PPS;
  /// Adds `#line` directives to HLSL.
  bool LineMarkers = false;
  BSLOptions BSL;
  /// The stages of plain HLSL. Source.Entry lists their functions, with commas.
  std::vector<Stage> Stages;
  /// The kind of output that `reflect` describes.
  std::string ReflectedKind = "spirv";
  /// How many programs to compile at once; 0 for one on each core.
  unsigned Threads = 1;
  /// Further assembly sources, to link with the input.
  std::vector<std::string> LinkedInputs;
  /// Adds a `nop` wherever a block of picasso's syntax needs one.
  bool PadsBlocks = true;
  /// If not empty, a `.shbin` comes with its C header, for this path.
  std::string HeaderPath;

  /// The passes to run. The name "default" stands for the usual pipeline.
  std::vector<std::string> Passes{"default"};
  std::vector<PassInsertion> Insertions;
  std::vector<std::string> DisabledPasses;
  Instrumentation Instruments;

  /// The kind of output decides on MetaSLOptions::Goal, but for "ir".
  MetaSLOptions MetaSL;
  /// Makes an error of every warning.
  bool RefusesWarnings = false;
  /// The edition of ShadingLanguageX: that of the output if it is such, and
  /// otherwise that of the input.
  SLXOptions::Edition Standard = SLXOptions::Any;
  /// Makes zero of a `global` that is given no value.
  bool AllowsMissingGlobals = false;

  PreviewOptions Preview;
  /// The variable, node or shader input that a preview or a fragment shader
  /// shows in place of the first material.
  std::string Shown;

  /// Passes of the caller's own, which Passes, Insertions and DisabledPasses
  /// can name. One hides a pass of the project that has its name.
  std::vector<Pass> CustomPasses;
};

/// One output of a compile.
struct Artifact {
  /// What follows the input's stem in the file's name, such as ".mtlx".
  std::string Suffix;
  std::string Contents;
  /// Whether it is one of a set, even if the set has no other.
  bool IsOfSet = false;
  /// Where it goes, if the options say so.
  std::string Path{};
};

/// What the names of the outputs of the input \p Path start with.
StringRef getOutputStem(StringRef Path);

/// The names of the passes that compile() would run on \p Path. If the options
/// cannot work for that file, reports why and returns nothing.
std::optional<std::vector<StringRef>>
planPipeline(StringRef Path, const CompileOptions &Options,
             DiagnosticEngine &Diags);

/// Compiles the file \p Path in \p Ctx. Returns nothing after an error.
std::optional<std::vector<Artifact>> compile(Context &Ctx, StringRef Path,
                                             const CompileOptions &Options);

/// Every pass of the project.
const PassRegistry &getPassRegistry();

} // namespace slx

#endif
