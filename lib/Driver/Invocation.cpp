#include "Invocation.h"
#include "ProgressLine.h"
#include "slx/Support/OutputFile.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

using namespace slx;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

ExitStatus slx::reportUsage(const Twine &Problem) {
  SourceManager Sources;
  DiagnosticEngine(Sources).error({}, Problem);
  return BadUsage;
}

/// The file for \p Result.
static std::string getOutputPath(const Request &R, const Artifact &Result,
                                 bool HasSeveral) {
  if (!Result.Path.empty())
    return Result.Path;
  if (R.Output == "-" ||
      !(R.IsFolder || HasSeveral ||
        (Result.IsOfSet && !path::has_extension(R.Output) &&
         !fs::exists(R.Output)) ||
        path::is_separator(R.Output.back()) || fs::is_directory(R.Output)))
    return R.Output;
  fs::create_directories(R.Output); // Writing reports a failure.
  llvm::SmallString<128> Path(R.Output);
  path::append(Path, getOutputStem(R.Input) + Result.Suffix);
  return std::string(Path);
}

/// \p Path as Make and Ninja read it.
static std::string escapeForMake(StringRef Path) {
  std::string Escaped;
  for (char C : Path)
    Escaped += (C == ' ' || C == '#' ? "\\"
                : C == '$'           ? "$"
                                     : "") +
               std::string(1, C);
  return Escaped;
}

/// The depfile of a compile that writes \p Outputs.
static OutputFile listDependencies(const Request &R, const Invocation &Call,
                                   ArrayRef<OutputFile> Outputs,
                                   StringRef Suffix,
                                   const SourceManager &Sources) {
  std::string Stem = getOutputStem(R.Input).str();
  std::string Text;
  for (const OutputFile &Output : Outputs)
    Text +=
        (Text.empty() ? "" : " ") +
        escapeForMake(Output.Path == "-" ? Stem + Suffix.str() : Output.Path);
  Text += ':';
  for (const std::string &Input : Sources.getLoadedPaths())
    Text += " \\\n  " + escapeForMake(Input);
  llvm::SmallString<128> Beside(Outputs[0].Path == "-" ? Stem + Suffix.str()
                                                       : Outputs[0].Path);
  path::replace_extension(Beside, ".d");
  return {Call.Depfile.empty() ? std::string(Beside) : Call.Depfile,
          Text + '\n'};
}

static bool isBinary(const Artifact &Result) {
  return llvm::is_contained({".png", ".shbin", ".spv"},
                            path::extension(Result.Suffix));
}

/// Heads each of several texts with the name that its file would have.
static bool labelForOneStream(const Request &R, std::vector<Artifact> &Results,
                              DiagnosticEngine &Diags) {
  if (isBinary(Results[0])) {
    Diags.error({}, "there are " + Twine(Results.size()) +
                        " modules; name a folder for them with -o");
    return false;
  }
  for (Artifact &Result : Results)
    Result.Contents =
        ((StringRef(Result.Suffix).ends_with(".pica") ? "; " : "// ") +
         getOutputStem(R.Input) + Result.Suffix + "\n" + Result.Contents +
         (StringRef(Result.Contents).ends_with("\n") ? "" : "\n"))
            .str();
  return true;
}

/// Makes \p R the owner of \p Outputs, unless one has another or is there
/// twice.
static bool claimPaths(const Request &R, ArrayRef<OutputFile> Outputs,
                       OutputOwners &Owners, DiagnosticEngine &Diags) {
  llvm::StringSet<> Seen;
  for (const OutputFile &Output : Outputs)
    if (Output.Path != "-" &&
        (!Seen.insert(Output.Path).second ||
         Owners.try_emplace(Output.Path, &R).first->second != &R)) {
      Diags.error({}, "two outputs would be written to '" + Output.Path + "'");
      return false;
    }
  return true;
}

bool Invocation::readsStandardInput() const {
  return llvm::any_of(Requests,
                      [](const Request &R) { return R.Input == "-"; }) ||
         llvm::is_contained(Options.LinkedInputs, "-") ||
         llvm::is_contained(Options.PPS.ContextFiles, "-");
}

bool Invocation::allowsProgress() const {
  const Instrumentation &Shown = Options.Instruments;
  return Shown.PrintAfter.empty() && !Shown.PrintAfterAll &&
         !Shown.TimePasses && !Shown.PrintStatistics &&
         !(readsStandardInput() && llvm::sys::Process::StandardInIsUserInput());
}

bool Invocation::carryOut(const Request &R, Context &Ctx, OutputOwners &Owners,
                          ProgressLine &Progress) const {
  Ctx.Bounds = Bounds;
  if (Requests.size() == 1)
    Progress.follow(Ctx, path::filename(R.Input));
  else
    Progress.follow(Ctx, "[" + Twine(&R - Requests.data() + 1) + "/" +
                             Twine(Requests.size()) + "] " +
                             path::filename(R.Input));
  std::optional<std::vector<Artifact>> Results = compile(Ctx, R.Input, Options);
  if (!Results)
    return false;
  std::vector<OutputFile> Outputs;
  bool HasSeveral = llvm::count_if(*Results, [](const Artifact &A) {
                      return A.Path.empty();
                    }) > 1;
  if (R.Output == "-" && HasSeveral &&
      !labelForOneStream(R, *Results, Ctx.Diags))
    return false;
  for (Artifact &Result : *Results)
    Outputs.push_back(
        {getOutputPath(R, Result, HasSeveral), std::move(Result.Contents)});
  if (!Outputs.empty() && Outputs[0].Path == "-" &&
      llvm::outs().is_displayed() && isBinary(Results->front())) {
    Ctx.Diags.error({}, "the output is binary; name a file for it with -o");
    return false;
  }
  if (WriteDependencies && !Outputs.empty())
    Outputs.push_back(listDependencies(R, *this, Outputs,
                                       Results->front().Suffix, Ctx.Sources));
  if (!claimPaths(R, Outputs, Owners, Ctx.Diags))
    return false;

  std::vector<std::string> Inputs = Ctx.Sources.getLoadedPaths();
  for (const Request &Other : Requests)
    Inputs.push_back(Other.Input);
  auto Hidden = ProgressLine::hide();
  if (!writeOutputs(Outputs, Inputs, Ctx.Diags))
    return false;
  if (ReportSuccess)
    llvm::outs() << path::filename(R.Input) << " compiled successfully.\n";
  return true;
}

ExitStatus Invocation::run() const {
  SourceManager Sources;
  DiagnosticEngine Usage(Sources);
  for (const Request &R : Requests) {
    std::optional<std::vector<StringRef>> Passes =
        planPipeline(R.Input, Options, Usage);
    if (!Passes)
      return BadUsage;
    if (PrintPipeline)
      llvm::outs() << llvm::join(*Passes, ",") << '\n';
  }
  if (PrintPipeline)
    return Success;
  if (Watches)
    watch();

  ExitStatus Status = Success;
  OutputOwners Owners;
  ProgressLine Progress(allowsProgress());
  for (const Request &R : Requests) {
    auto Ctx = std::make_unique<Context>();
    if (!carryOut(R, *Ctx, Owners, Progress))
      Status = BadInput;
    // The process is about to end, which frees memory faster.
    if (&R == &Requests.back())
      llvm::BuryPointer(std::move(Ctx));
  }
  return Status;
}
