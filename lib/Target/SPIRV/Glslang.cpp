// Runs glslang on one stage.

#include "Glslang.h"
#include "llvm/Support/Path.h"
#include <glslang/Public/ResourceLimits.h>
#include <glslang/SPIRV/GlslangToSpv.h>

using namespace slx;
using namespace slx::spirv;

namespace {
class Includer final : public glslang::TShader::Includer {
public:
  Includer(IncludedFiles &Files, StringRef MainPath)
      : Files(Files), MainPath(MainPath) {}

  IncludeResult *includeLocal(const char *Name, const char *From,
                              size_t Depth) override;
  IncludeResult *includeSystem(const char *Name, const char *From,
                               size_t Depth) override {
    return includeLocal(Name, From, Depth);
  }
  void releaseInclude(IncludeResult *Result) override { delete Result; }

  /// The limit that an include was refused for.
  const Limit *Exceeded = nullptr;

private:
  IncludedFiles &Files;
  StringRef MainPath;
  uint64_t Size = 0;
};
} // namespace

llvm::ErrorOr<SourceFile> IncludedFiles::load(StringRef Name, StringRef From,
                                              StringRef MainPath) {
  std::lock_guard Guard(Lock);
  std::vector<std::string> Folders{
      llvm::sys::path::parent_path(Loaded.contains(From.str()) ? From
                                                               : MainPath)
          .str()};
  llvm::append_range(Folders, Options->IncludeFolders);
  std::optional<std::string> Path = Ctx.Sources.find(Name, Folders);
  if (!Path)
    return std::errc::no_such_file_or_directory;
  if (auto Known = Loaded.find(*Path); Known != Loaded.end())
    return Known->second;
  llvm::ErrorOr<SourceFile> File =
      Ctx.Sources.load(*Path, Ctx.Bounds.SourceSize.Max);
  if (File)
    Loaded[*Path] = *File;
  return File;
}

Includer::IncludeResult *
Includer::includeLocal(const char *Name, const char *From, size_t Depth) {
  const Limits &Bounds = Files.Ctx.Bounds;
  if (Depth > Bounds.IncludeDepth.Max)
    Exceeded = &Bounds.IncludeDepth;
  else if (Size > Bounds.GeneratedText.Max)
    Exceeded = &Bounds.GeneratedText;
  if (!Files.Options || Exceeded)
    return nullptr;
  llvm::ErrorOr<SourceFile> File = Files.load(Name, From, MainPath);
  if (File.getError() == std::errc::file_too_large)
    Exceeded = &Bounds.SourceSize;
  if (!File)
    return nullptr;
  constexpr uint64_t LeastCost = 1024;
  Size += File->Text.size() + LeastCost;
  return new IncludeResult(File->Name.str(), File->Text.data(),
                           File->Text.size(), nullptr);
}

void spirv::initializeGlslang() {
  [[maybe_unused]] static bool Once = glslang::InitializeProcess();
}

/// The module cannot tell `register(b0)` from no register, but the tree can.
static void findRegisters(const glslang::TIntermediate &Tree, Unit &U) {
  for (TIntermNode *Object : Tree.findLinkerObjects()->getSequence()) {
    const glslang::TIntermSymbol *Symbol = Object->getAsSymbolNode();
    if (!Symbol || !Symbol->getQualifier().hasBinding())
      continue;
    const glslang::TString &Name = glslang::IsAnonymous(Symbol->getName())
                                       ? Symbol->getType().getTypeName()
                                       : Symbol->getName();
    U.Requested.emplace(Name.c_str(),
                        uint32_t{Symbol->getQualifier().layoutBinding});
  }
}

static constexpr EShLanguage Languages[] = {
    EShLangVertex,   EShLangTessControl, EShLangTessEvaluation,
    EShLangGeometry, EShLangFragment,    EShLangCompute};

Translation::Translation(StringRef Source, const StageModule &Module,
                         Dialect Rules, IncludedFiles &Includes,
                         StringRef Directives)
    : Includes(Includes), Text(Source.data()),
      Length(static_cast<int>(Source.size())), Entry(Module.Entry),
      Preamble(Directives.str() +
               (Includes.Options ? Includes.Options->Preamble : "")),
      Rules(Rules), Shader(Languages[static_cast<size_t>(Module.Which)]) {
  // Without a name, the lines after an include would count as that file's.
  static constexpr const char *Name = "0";
  Shader.setStringsWithLengthsAndNames(&Text, &Length, &Name, 1);
  Shader.setPreamble(Preamble.c_str());
  Shader.setEntryPoint(Entry.c_str());
  if (Rules == Dialect::OpenGL)
    return;
  bool IsHLSL = Rules == Dialect::HLSL;
  // HLSL packs vectors in a way that Vulkan 1.0 does not allow.
  Shader.setEnvInput(IsHLSL ? glslang::EShSourceHlsl : glslang::EShSourceGlsl,
                     Shader.getStage(), glslang::EShClientVulkan, 100);
  Shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_1);
  Shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_3);
  if (IsHLSL) {
    Shader.setEnvTargetHlslFunctionality1(); // Keeps the semantics.
  } else {
    Shader.setEnvInputVulkanRulesRelaxed();
    Shader.setAutoMapLocations(true);
    Shader.setAutoMapBindings(true);
  }
  Flags = static_cast<EShMessages>(
      EShMsgSpvRules | EShMsgVulkanRules |
      (IsHLSL ? EShMsgReadHlsl | EShMsgHlslLegalization : 0));
}

std::string Translation::preprocess(const Unit &U) {
  Includer Files(Includes, U.Path);
  std::string Result;
  Shader.preprocess(GetDefaultResources(), 100, ENoProfile, false, false, Flags,
                    &Result, Files);
  return Result;
}

bool Translation::parse(Unit &U) {
  Includer Files(Includes, U.Path);
  bool Parsed =
      Rules == Dialect::HLSL
          ? Shader.parse(GetDefaultResources(), 100, false, Flags, Files)
          : Shader.parse(GetDefaultResources(), DefaultGLSLVersion,
                         ECompatibilityProfile, false, false, Flags, Files);
  readLog(U, Shader.getInfoLog());
  if (U.hasErrors() && U.Messages.back().Token == "#include")
    U.Messages.back().Exceeded = Files.Exceeded;
  if (!Parsed)
    return !U.hasErrors() && U.fail(Entry, "glslang cannot read this shader");
  // To glslang, this is only worth a warning.
  if (Shader.getIntermediate()->getNumEntryPoints() == 0)
    return U.fail(
        "", "there is no entry function '" + Entry +
                (Rules == Dialect::HLSL ? "'; name it with --entry" : "'"));
  if (Rules == Dialect::HLSL)
    repairHLSL(*Shader.getIntermediate());
  Linked.addShader(&Shader);
  if (Linked.link(Flags))
    return true;
  readLog(U, Linked.getInfoLog());
  return !U.hasErrors() && U.fail(Entry, "glslang cannot link this shader");
}

static bool checkLog(Unit &U, StringRef Entry,
                     const spv::SpvBuildLogger &Logger) {
  std::string Log = Logger.getAllMessages();
  if (StringRef(Log).contains("Missing functionality") ||
      StringRef(Log).contains("error:"))
    return U.fail(Entry, "glslang cannot compile this shader: " +
                             StringRef(Log).split('\n').first);
  return true;
}

bool Translation::generate(Unit &U, Words &Code, bool KeepsLines) {
  spv::SpvBuildLogger Logger;
  glslang::SpvOptions Settings;
  Settings.generateDebugInfo = KeepsLines;
  if (KeepsLines)
    getTree().setSourceFile("0");
  glslang::GlslangToSpv(getTree(), Code, &Logger, &Settings);
  if (Rules == Dialect::HLSL)
    repairHLSL(Code);
  return checkLog(U, Entry, Logger);
}

bool Translation::optimize(Unit &U, Words &Code, Memo &Optimized) {
  spv::SpvBuildLogger Logger;
  glslang::SpvOptions Settings;
  Settings.disableOptimizer = false;
  Code = Optimized.get(Code, [&] {
    Words Result = Code;
    glslang::SpirvToolsTransform(getTree(), Result, &Logger, &Settings);
    return Result;
  });
  return checkLog(U, Entry, Logger);
}

bool spirv::compileStage(Unit &U, StageModule &Module, IncludedFiles &Includes,
                         Memo &Optimized) {
  Translation Stage(U.Source.getText(), Module, Dialect::HLSL, Includes);
  if (!Stage.parse(U) || !Stage.generate(U, Module.Code, /*KeepsLines=*/false))
    return false;
  if (U.Declared.empty()) {
    U.Declared = Module.Code;
    findRegisters(Stage.getTree(), U);
  }
  // HLSL passes textures around as values, which only this makes legal.
  return checkInlinedSize(U, Module.Code, Includes.Ctx.Bounds.Operations) &&
         Stage.optimize(U, Module.Code, Optimized);
}
