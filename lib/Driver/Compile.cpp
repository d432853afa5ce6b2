#include "Formats.h"
#include "slx/IR/Verifier.h"
#include "slx/NodeLibrary/NodeLibrary.h"
#include "llvm/Support/Path.h"

using namespace slx;

StringRef slx::getOutputStem(StringRef Path) {
  return Path == "-" ? "stdin" : llvm::sys::path::stem(Path);
}

static bool checkVersion(StringRef Version, DiagnosticEngine &Diags) {
  if (Version.empty() || NodeLibrary::forVersion(Version))
    return true;
  Diags.error({}, "unsupported MaterialX version '" + Version +
                      "'; use 1.38 or 1.39");
  return false;
}

std::optional<std::vector<StringRef>>
slx::planPipeline(StringRef Path, const CompileOptions &Options,
                  DiagnosticEngine &Diags) {
  std::optional<Route> Way = chooseRoute(Path, Options, Diags);
  auto Pipeline = Way ? buildPipeline(*Way, Options, Diags) : std::nullopt;
  if (!Pipeline || !checkVersion(Options.MaterialXVersion, Diags))
    return std::nullopt;
  std::vector<StringRef> Names;
  for (const Pass *Step : *Pipeline)
    Names.push_back(Step->Name);
  return Names;
}

std::optional<std::vector<Artifact>>
slx::compile(Context &Ctx, StringRef Path, const CompileOptions &Options) {
  std::optional<Route> Way = chooseRoute(Path, Options, Ctx.Diags);
  auto Pipeline = Way ? buildPipeline(*Way, Options, Ctx.Diags) : std::nullopt;
  if (!Pipeline || !checkVersion(Options.MaterialXVersion, Ctx.Diags))
    return std::nullopt;

  CompileOptions Settled = Options;
  Settled.Source.NeedsValues |= Way->To->isPicture() || Way->To->isCode();
  Job J{Ctx, Settled, *Way, getOutputStem(Path).str()};
  if (const NodeLibrary *Library =
          NodeLibrary::forVersion(Options.MaterialXVersion))
    J.M.set(attr::MaterialX, Ctx.getText(Library->getVersion()));
  if (Way->Contents == Family::Text)
    Ctx.Sources.keepBytes();
  if (Options.RefusesWarnings)
    Ctx.Diags.refuseWarnings();
  std::optional<SourceFile> File = Ctx.loadFile(Path);
  // The shaders that are sound still get the diagnostics of the passes.
  bool KeepsGoing =
      Way->Contents == Family::Shader && !Way->From->isVertexOnly();
  if (!File || (!Way->From->Read(J, *File) && !KeepsGoing) ||
      (Options.Instruments.VerifyEach && !verify(J.M)))
    return std::nullopt;
  if (J.Way.Contents != Way->Contents &&
      !(Pipeline = buildPipeline(J.Way, Options, Ctx.Diags)))
    return std::nullopt;

  PassOptions Settings;
  Settings.KeepGoing = J.Way.Contents == Family::Shader && !Way->IsForPICA;
  if (Way->To->isNodeGraph())
    Settings.Target = "MaterialX";
  Settings.Reassociate = Options.OptimizationLevel > 1;
  Settings.KeepUnused = Options.OptimizationLevel == 0;
  Settings.AddMaterials = Options.AddMaterials;
  Settings.Shown = Options.Shown;
  if (Way->To->isPicture()) {
    Settings.Target = "a preview";
    Settings.Surface =
        Options.Preview.IsSphere ? PassOptions::Appearance : PassOptions::Color;
    Settings.HasTexture = [&](StringRef Name, SourceRange Loc) {
      return J.Textures.load(Name, Loc) != nullptr;
    };
  }
  Settings.ExpandEffect = [&](Operation &Op) { return J.getBSL().expand(Op); };
  Settings.ExpandText = [&](Operation &Request,
                            PPSFrontend::VariableLookup Variables) {
    return J.getPPS().expand(Request, Variables);
  };
  ArrayRef<const Pass *> All = *Pipeline;
  ArrayRef<const Pass *> First = All.take_until([&](const Pass *Step) {
    return J.Way.compilesHLSL() && Step->Name == CompileHLSL;
  });
  if (!runPasses(First, J.M, Settings, Options.Instruments) ||
      !(J.Way.compilesHLSL()
            ? compileVertexPrograms(J, All.drop_front(First.size()), Settings)
            : Way->To->Write(J)) ||
      Ctx.Diags.hasErrors())
    return std::nullopt;
  return std::move(J.Artifacts);
}
