#include "Harness.h"
#include "slx/IR/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace slx;

namespace {
/// A language, and its kinds of output. One that is listed twice is tried twice
/// as often.
struct Target {
  StringRef Language, Outputs;
};
} // namespace

// Time in glslang teaches the fuzzer nothing, as glslang is not instrumented.
static constexpr Target Targets[] = {
    {"slx", "mtlx mtlx mtlx slx slx dot png glsl hlsl shbin pica-asm ir"},
    {"metasl", "mtlx mtlx slx dot png glsl hlsl spirv reflect shbin ir"},
    {"mtlx", "mtlx mtlx slx slx dot png glsl hlsl ir"},
    {"pps", "hlsl hlsl hlsl hlsl reflect reflect ir ir spirv metal shbin"},
    {"bsl", "hlsl hlsl hlsl hlsl hlsl ir ir reflect glsl shbin"},
    {"nihcode", "shbin pica-asm pica-header ir"},
    {"picasso", "shbin pica-asm pica-header ir"},
    {"shbin", "shbin pica-asm pica-header ir"},
    {"spirv", "shbin pica-asm reflect ir"},
    {"ir", "mtlx mtlx slx dot png glsl hlsl shbin pica-asm pica-header ir"},
};

static CompileOptions makeOptions(StringRef Language, StringRef Kind,
                                  unsigned Level) {
  CompileOptions Options;
  Options.Language = Language;
  Options.Emit = Kind;
  Options.OptimizationLevel = Level;
  Options.Instruments.VerifyEach = true;
  Options.Preview.Size = 4;
  Options.Preview.Threads = 1;
  // The rarer options go with the rarest level.
  if (Level == 2) {
    Options.Preview.IsSphere = true;
    Options.KeepFunctions = true;
    Options.LineMarkers = true;
    if (Language == "slx" || Language == "metasl")
      Options.MaterialXVersion = "1.38";
  }
  if (Language == "pps" && (Kind == "spirv" || Kind == "metal"))
    Options.Stages = {Stage::Fragment};
  return Options;
}

std::vector<CompileOptions> fuzz::getVariants(StringRef Language) {
  std::vector<CompileOptions> Variants;
  for (const Target &Known : Targets)
    if (Known.Language == Language)
      for (StringRef Kind : llvm::split(Known.Outputs, ' '))
        for (unsigned Level : {0, 1, 2})
          Variants.push_back(makeOptions(Language, Kind, Level));
  return Variants;
}

std::string fuzz::describe(const CompileOptions &Options) {
  std::string Words = "-x " + Options.Language + " --emit=" + Options.Emit +
                      " -O" + std::to_string(Options.OptimizationLevel);
  if (Options.KeepFunctions)
    Words += " --functions=nodedef";
  if (!Options.MaterialXVersion.empty())
    Words += " --mtlx-version=" + Options.MaterialXVersion;
  if (!Options.Stages.empty())
    Words += " --stage=fragment";
  return Words;
}

static void tighten(Limits &Bounds) {
  Bounds.Nesting.Max = 48;
  Bounds.IncludeDepth.Max = 6;
  Bounds.Operations.Max = 10'000;
  Bounds.MacroTokens.Max = 20'000;
  Bounds.GeneratedText.Max = 200'000;
  Bounds.Variations.Max = 8;
  Bounds.Pixels.Max = 4096;
}

static constexpr StringRef Folder = "/fuzz", MainFile = "/fuzz/input";

static auto makeFiles(StringRef Input) {
  auto Files = llvm::makeIntrusiveRefCnt<llvm::vfs::InMemoryFileSystem>();
  Files->setCurrentWorkingDirectory(Folder);
  for (StringRef Name = MainFile;;) {
    auto [Text, Rest] = Input.split("\n//--- ");
    // The in-memory file system takes its paths on trust.
    if (Name == MainFile ||
        (!Name.empty() && llvm::isAlnum(Name[0]) && !Name.contains("..")))
      Files->addFile(Name, 0, llvm::MemoryBuffer::getMemBufferCopy(Text));
    if (Rest.empty())
      return Files;
    std::tie(Name, Input) = Rest.split('\n');
  }
}

[[noreturn]] static void reportFinding(const CompileOptions &Options,
                                       const Twine &What, StringRef Details) {
  llvm::errs() << Details << "ERROR: slxc " << fuzz::describe(Options) << ": "
               << What << '\n';
  std::abort();
}

/// Whether \p Diag says that slxc made IR which breaks the rules.
static bool blamesCompiler(const Diagnostic &Diag, StringRef Language) {
  StringRef Message = Diag.Message;
  return Language == "ir" ? Message.ends_with("' left the IR so")
                          : Message.starts_with("invalid IR: ");
}

static void checkReadsBack(StringRef Text, const CompileOptions &Options) {
  Context Ctx;
  Module M(Ctx);
  if (!parseModule(Ctx.Sources.add("<output>", Text), M))
    reportFinding(Options, "the IR text does not read back", "");
}

bool fuzz::compileInput(StringRef Input, const CompileOptions &Options) {
  Context Ctx;
  tighten(Ctx.Bounds);
  Ctx.Sources.setFileSystem(makeFiles(Input));
  std::string Log;
  llvm::raw_string_ostream OS(Log);
  bool IsBlamed = false;
  Ctx.Diags.setHandler([&](const Diagnostic &Diag) {
    printDiagnostic(OS, Ctx.Sources, Diag);
    IsBlamed |= blamesCompiler(Diag, Options.Language);
  });

  auto Outputs = compile(Ctx, MainFile, Options);
  // The fuzzer learns to put the verifier's words into an `#error`.
  if (IsBlamed && !Input.contains("invalid IR"))
    reportFinding(Options, "invalid IR", Log);
  if (!Outputs && !Ctx.Diags.hasErrors())
    reportFinding(Options, "failure without an error", Log);
  if (Outputs && Options.Emit == "ir")
    checkReadsBack(Outputs->front().Contents, Options);
  return Outputs.has_value();
}
