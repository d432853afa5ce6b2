// The languages that slxc reads and the kinds of output that it writes.

#ifndef SLX_LIB_DRIVER_FORMATS_H
#define SLX_LIB_DRIVER_FORMATS_H

#include "slx/Driver/Compile.h"

namespace slx {

struct Job;

/// The readers and writers of PICA200 programs.
///@{
bool readAssembly(Job &J, SourceFile First);
bool readShaderBinary(Job &J, SourceFile File);
bool writeAssembly(Job &J);
bool writeHeader(Job &J);
bool writeShaderBinary(Job &J);
///@}

/// The readers of the languages that hold only a vertex shader.
///@{
bool readGLSL(Job &J, SourceFile File);
bool readSPIRVFile(Job &J, SourceFile File);
///@}

/// The step of a pipeline at which HLSL text gives way to shader functions.
constexpr StringRef CompileHLSL = "compile-hlsl";

/// Runs \p Pipeline on the vertex shader of each HLSL program, and writes it.
bool compileVertexPrograms(Job &J, ArrayRef<const Pass *> Pipeline,
                           const PassOptions &Settings);

/// The programs of an effect, or else the text of the whole module as one.
std::vector<Program> getPrograms(Job &J);
/// The program whose text is \p File, and whose entry is `main`.
Program makeProgram(Context &Ctx, SourceFile File, Stage Which);
/// The macros and the folders that glslang gets.
PreprocessingOptions getPreprocessing(const Job &J);
/// Writes the module's reflection, with what \p ByTag says of each program.
bool writeDescription(Job &J, const DenseMap<StringRef, Constant *> &ByTag);

/// What the IR of a program is made of, which decides on its pipelines.
enum class Family : uint8_t {
  Graph,   ///< Nodes and core operations in SSA form.
  Shader,  ///< Shader functions, with variables, jumps and aggregates.
  Text,    ///< `text.*` operations.
  Effect,  ///< `fx.*` operations.
  Machine, ///< `pica.*` operations.
  Any      ///< IR text, until it has been read.
};

/// A value of `-x`.
struct Language {
  StringRef Name;
  /// Lists of words. The first kind of output is the default.
  StringRef Extensions, Outputs;
  bool (*Read)(Job &, SourceFile);
  Family Contents;

  /// Whether it is PICA200 assembly or a binary.
  bool isMachineCode() const { return Contents == Family::Machine; }
  /// Whether the PICA200 is its only target.
  bool isVertexOnly() const {
    return Read == readGLSL || Read == readSPIRVFile;
  }
};

/// A value of `--emit`.
struct OutputKind {
  StringRef Name;
  bool (*Write)(Job &);
  /// Set if it is one file for each stage.
  std::optional<ShaderFormat> Format{};

  /// Whether it holds the nodes of a MaterialX document, in whatever syntax.
  bool isNodeGraph() const {
    return Name == "mtlx" || Name == "slx" || Name == "dot";
  }
  /// Whether it is the code of a shader for a GPU.
  bool isCode() const { return Format || Name == "hlsl"; }
  /// Whether it is a preview.
  bool isPicture() const { return Name == "png"; }
};

/// The language and the kind of output of one compile.
struct Route {
  const Language *From;
  const OutputKind *To;
  /// What HLSL is compiled to, for the output or for its description.
  std::optional<ShaderFormat> Format;
  Family Contents = From->Contents;

  /// Whether the output is PICA200 code, or describes such.
  bool IsForPICA = false;

  /// Whether the passes leave a `shader` function for a fragment shader.
  bool makesFragmentShader() const {
    return To->isCode() &&
           (Contents == Family::Graph || Contents == Family::Shader);
  }
  /// Whether the pipeline has two halves, one on each side of CompileHLSL.
  bool compilesHLSL() const {
    return IsForPICA &&
           (Contents == Family::Text || Contents == Family::Effect);
  }
  /// The macro that tells HLSL what it is compiled to; empty if it is not.
  StringRef getBackendMacro() const {
    static constexpr StringRef Macros[] = {"VULKAN", "OPENGL", "METAL"};
    if (IsForPICA || From->isVertexOnly())
      return "PICA200";
    return Format ? Macros[static_cast<size_t>(*Format)] : "";
  }
};

/// One compile, as front ends and emitters see it.
struct Job {
  Context &Ctx;
  const CompileOptions &Options;
  Route Way;
  /// What the names of the output files start with.
  std::string Stem;
  Module M{Ctx};
  std::vector<Artifact> Artifacts{};
  std::optional<PPSFrontend> PPS{};
  BSLOptions Effects{};
  std::optional<BSLFrontend> BSL{};
  TextureCache Textures{Ctx, Options.Source.IncludeFolders};

  /// The front ends that passes call back. Each starts when first needed.
  ///@{
  PPSFrontend &getPPS();
  BSLFrontend &getBSL();
  ///@}
};

/// Every language, and every kind of output.
///@{
ArrayRef<Language> getLanguages();
ArrayRef<OutputKind> getOutputKinds();
///@}

/// The kind of output with this name, or null.
const OutputKind *lookupOutputKind(StringRef Name);

/// The route that \p Options choose for \p Path, or nothing after an error.
std::optional<Route> chooseRoute(StringRef Path, const CompileOptions &Options,
                                 DiagnosticEngine &Diags);

/// The passes to run on that route, or nothing after an error.
std::optional<std::vector<const Pass *>>
buildPipeline(Route Way, const CompileOptions &Options,
              DiagnosticEngine &Diags);

} // namespace slx

#endif
