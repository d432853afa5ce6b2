// From HLSL text to SPIR-V through glslang, and on to GLSL and Metal through
// SPIRV-Cross.

#ifndef SLX_TARGET_SPIRV_PROGRAMS_H
#define SLX_TARGET_SPIRV_PROGRAMS_H

#include "slx/IR/Operation.h"

namespace slx {

class RenderedText;

/// The stages of the pipeline, in order.
enum class Stage : uint8_t {
  Vertex,
  Hull,
  Domain,
  Geometry,
  Fragment,
  Compute
};

/// The stage with this name, such as "vertex" or "vert".
std::optional<Stage> lookupStage(StringRef Name);

/// What a program is compiled to.
enum class ShaderFormat : uint8_t { SPIRV, GLSL, Metal };

/// One HLSL text, whose stages are used together.
struct Program {
  /// Writes the text.
  Region *Body;
  SourceRange Loc;
  /// The entry function of each stage, in the order of the pipeline.
  SmallVector<std::pair<Stage, std::string>, 2> Entries{};
  /// Tells its files from those of other programs.
  StringRef Tag{};
  /// The attributes of its `fx.program`, if it has one.
  const Operation *Origin = nullptr;
};

/// The `fx.program` operations of \p M.
std::vector<Program> collectPrograms(Module &M);

/// Adds to the last diagnostic which variation \p Source is, if it is one.
void noteVariation(const Program &Source, DiagnosticEngine &Diags);

/// Gives the file that an include of this name means in the file of this path.
using IncludeLoader =
    function_ref<llvm::ErrorOr<SourceFile>(StringRef Name, StringRef From)>;

/// What glslang needs for text that is not preprocessed yet.
struct PreprocessingOptions {
  /// Directives that are read before the text.
  std::string Preamble;
  std::vector<std::string> IncludeFolders;
  /// Holds a text to the limits, with its macros and includes. Returns whether
  /// glslang may have it.
  std::function<bool(const RenderedText &, IncludeLoader)> Rehearse{};
};

/// How to compile programs.
struct ProgramOptions {
  ShaderFormat Format = ShaderFormat::SPIRV;
  unsigned Threads = 1;
  /// Null if the text is preprocessed.
  const PreprocessingOptions *Preprocessing = nullptr;
  /// If set, programs are described too, as written to files with this stem.
  std::optional<std::string> ReflectedStem;
};

/// The outcome for one program.
struct CompiledProgram {
  /// For each stage, the end of its file's name, and the contents.
  std::vector<std::pair<std::string, std::string>> Files;
  /// A dictionary of `stages`, `buffers` and `resources`, if asked for.
  Constant *Reflection = nullptr;
};

/// Compiles each of \p Programs; equal ones only once. The result does not
/// depend on the number of threads. Returns nothing after an error.
std::optional<std::vector<CompiledProgram>>
compilePrograms(Context &Ctx, ArrayRef<Program> Programs,
                const ProgramOptions &Options);

} // namespace slx

#endif
