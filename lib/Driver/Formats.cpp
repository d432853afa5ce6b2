#include "Formats.h"
#include "Invocation.h"
#include "slx/Frontend/MaterialX/Reader.h"
#include "slx/Frontend/SLX/Frontend.h"
#include "slx/IR/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace slx;

PPSFrontend &Job::getPPS() {
  return PPS ? *PPS : PPS.emplace(Ctx, Options.Source, Options.PPS);
}

BSLFrontend &Job::getBSL() {
  if (!BSL) {
    Effects = Options.BSL;
    Effects.BackendMacro = Way.getBackendMacro();
    BSL.emplace(Ctx, Options.Source, Effects);
  }
  return *BSL;
}

static bool readBSL(Job &J, SourceFile File) {
  return J.getBSL().read(File, J.M);
}

static bool readShadingLanguageX(Job &J, SourceFile File) {
  auto Import = [&](SourceFile Document, Module &M, Builder *Into) {
    return importMaterialX(Document, M, Into, J.Options.Source);
  };
  SLXOptions Options{J.Options.KeepFunctions, Import, J.Way.IsForPICA};
  Options.AllowsMissingGlobals = J.Options.AllowsMissingGlobals;
  if (J.Way.To->Name != "slx")
    Options.Standard = J.Options.Standard;
  return readSLX(File, J.M, J.Options.Source, Options);
}

static bool readShaders(Job &J, SourceFile File) {
  MetaSLOptions Options = J.Options.MetaSL;
  StringRef Kind = J.Way.To->Name;
  if (Kind != "ir")
    Options.Goal = J.Way.To->isNodeGraph() ? MetaSLOptions::Definitions
                   : Kind == "reflect" && !J.Way.IsForPICA
                       ? MetaSLOptions::Description
                       : MetaSLOptions::Program;
  return readMetaSL(File, J.M, J.Options.Source, Options);
}

static bool readDocument(Job &J, SourceFile File) {
  return readMaterialX(File, J.M, J.Options.Source);
}

static bool readPPS(Job &J, SourceFile File) {
  return J.Options.Emit == "reflect" && !J.Way.IsForPICA
             ? J.getPPS().reflect(File, J.M)
             : J.getPPS().read(File, J.M);
}

static bool readIR(Job &J, SourceFile File) {
  if (!parseModule(File, J.M))
    return false;
  if (llvm::any_of(J.M.getBody(), [](Operation &Function) {
        return Function.get(attr::Shader);
      }))
    J.Way.Contents = Family::Shader;
  else if (J.Way.To->isCode() && !J.M.getBody().rewrite([](Operation &Op) {
             return !Op.is(Opcode::Output);
           }))
    J.Way.Contents = Family::Graph;
  else if (J.Way.To->Format)
    J.Ctx.Diags.error(
        {}, "cannot emit '" + J.Way.To->Name +
                "' from IR that has no 'shader' function and no 'output'");
  return !J.Ctx.Diags.hasErrors();
}

static constexpr Language Languages[] = {
    {"slx", ".mxsl .slx",
     "mtlx slx dot png glsl hlsl spirv metal shbin pica-asm pica-header ir",
     readShadingLanguageX, Family::Graph},
    {"metasl", ".msl",
     "mtlx slx dot png glsl hlsl spirv metal reflect shbin pica-asm "
     "pica-header ir",
     readShaders, Family::Shader},
    {"mtlx", ".mtlx", "mtlx slx dot png glsl hlsl spirv metal ir", readDocument,
     Family::Graph},
    {"pps", ".hlsl",
     "hlsl spirv glsl metal reflect shbin pica-asm pica-header ir", readPPS,
     Family::Text},
    {"bsl", ".bsl",
     "hlsl spirv glsl metal reflect shbin pica-asm pica-header ir", readBSL,
     Family::Effect},
    {"glsl", ".vert .frag .glsl", "shbin pica-asm pica-header reflect ir",
     readGLSL, Family::Shader},
    {"spirv", ".spv", "shbin pica-asm pica-header reflect ir", readSPIRVFile,
     Family::Shader},
    // The contents of a file choose between the next two.
    {"picasso", ".pica .vsh .gsh", "shbin pica-asm pica-header ir",
     readAssembly, Family::Machine},
    {"nihcode", "", "shbin pica-asm pica-header ir", readAssembly,
     Family::Machine},
    {"shbin", ".shbin", "pica-asm pica-header shbin ir", readShaderBinary,
     Family::Machine},
    {"ir", ".sir",
     "mtlx slx dot png hlsl glsl spirv metal shbin pica-asm pica-header ir",
     readIR, Family::Any},
};

ArrayRef<Language> slx::getLanguages() { return Languages; }

static bool hasWord(StringRef List, StringRef Word) {
  return !Word.empty() && llvm::is_contained(llvm::split(List, ' '), Word);
}

static const Language *chooseLanguage(StringRef Path, StringRef Name,
                                      DiagnosticEngine &Diags) {
  std::string Extension = llvm::sys::path::extension(Path).lower();
  SmallVector<StringRef> Names;
  for (const Language &Known : Languages) {
    if (Name.empty() ? hasWord(Known.Extensions, Extension)
                     : Known.Name == Name)
      return &Known;
    Names.push_back(Known.Name);
  }
  if (Name.empty())
    Diags.error(
        {}, "cannot tell the language of '" + Path +
                "'; give it with -x, as one of: " + llvm::join(Names, ", "));
  else
    Diags.error({}, "unknown language '" + Name +
                        "'; -x takes: " + llvm::join(Names, ", "));
  return nullptr;
}

static const Language *findLanguage(StringRef Path,
                                    const CompileOptions &Options) {
  SourceManager Sources;
  DiagnosticEngine Silent(Sources);
  Silent.setHandler([](const Diagnostic &) {});
  return chooseLanguage(Path, Options.Language, Silent);
}

static StringRef getKindName(const Language &From,
                             const CompileOptions &Options) {
  return Options.Emit.empty() ? From.Outputs.split(' ').first : Options.Emit;
}

static Family getFamily(StringRef Path, const CompileOptions &Options) {
  const Language *From = findLanguage(Path, Options);
  return From ? From->Contents : Family::Any;
}

bool slx::isMachineCode(StringRef Path, const CompileOptions &Options) {
  return getFamily(Path, Options) == Family::Machine;
}

bool slx::hasShaders(StringRef Path, const CompileOptions &Options) {
  return getFamily(Path, Options) == Family::Shader;
}

bool slx::runsOnPICA(StringRef Path, const CompileOptions &Options) {
  const Language *From = findLanguage(Path, Options);
  return From && (From->isVertexOnly() || From->Contents == Family::Text ||
                  From->Contents == Family::Effect);
}

bool slx::mayGiveNodeGraph(StringRef Path, const CompileOptions &Options) {
  const Language *From = findLanguage(Path, Options);
  const OutputKind *To =
      From ? lookupOutputKind(getKindName(*From, Options)) : nullptr;
  return !To || To->isNodeGraph();
}

/// Settles what HLSL is compiled to on \p Way.
static std::optional<Route> completeRoute(Route Way,
                                          const CompileOptions &Options,
                                          DiagnosticEngine &Diags) {
  bool Describes = Way.To->Name == "reflect";
  const OutputKind *Compiled =
      Describes
          ? lookupOutputKind(Way.From->isVertexOnly() ? "shbin"
                                                      : Options.ReflectedKind)
          : Way.To;
  Way.Format = Compiled ? Compiled->Format : std::nullopt;
  Way.IsForPICA = Compiled && (Compiled->Name == "shbin" ||
                               Compiled->Name.starts_with("pica-"));
  size_t Stages = Options.Stages.size();
  StringRef Entries = Options.Source.Entry;
  if (Describes && !Way.Format && !Way.IsForPICA)
    Diags.error({}, "--target takes: spirv, glsl, metal, shbin");
  else if (Way.Contents == Family::Text && Way.To->Format && !Stages)
    Diags.error({}, "say which stage this HLSL is with --stage, as one of: "
                    "vertex, hull, domain, geometry, fragment, compute");
  else if (Way.Contents == Family::Text && Stages &&
           Entries.count(',') + 1 != Stages)
    Diags.error({}, "--entry must name one function for each stage");
  else if (Way.From->Read == readGLSL && !Entries.empty() && Entries != "main")
    Diags.error({}, "the entry function of GLSL is always 'main'");
  else if (Way.From->Read == readSPIRVFile && Stages &&
           Options.Stages != std::vector{Stage::Vertex})
    Diags.error({}, "only a vertex shader can be compiled for the PICA200");
  else if (!Options.LinkedInputs.empty() && Way.From->Read != readAssembly)
    Diags.error({}, "only assembly sources can be linked");
  else if (Way.From->isMachineCode() && Stages &&
           Options.Stages[0] != Stage::Vertex &&
           Options.Stages[0] != Stage::Geometry)
    Diags.error({}, "the PICA200 has only the stages vertex and geometry");
  else if (!Options.HeaderPath.empty() && Way.To->Name != "shbin")
    Diags.error({}, "--header goes with --emit=shbin");
  else
    return Way;
  return std::nullopt;
}

std::optional<Route> slx::chooseRoute(StringRef Path,
                                      const CompileOptions &Options,
                                      DiagnosticEngine &Diags) {
  const Language *From = chooseLanguage(Path, Options.Language, Diags);
  if (!From)
    return std::nullopt;
  StringRef Emit = getKindName(*From, Options);
  if (hasWord(From->Outputs, Emit))
    return completeRoute({From, lookupOutputKind(Emit), std::nullopt}, Options,
                         Diags);
  Diags.error(
      {},
      "cannot emit '" + Emit + "' from " + From->Name + "; --emit takes: " +
          llvm::join(llvm::to_vector(llvm::split(From->Outputs, ' ')), ", "));
  return std::nullopt;
}
