#include "Invocation.h"
#include "slx/Support/OutputFile.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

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
  if (R.Output == "-" ||
      !(R.IsFolder || HasSeveral || path::is_separator(R.Output.back()) ||
        fs::is_directory(R.Output)))
    return R.Output;
  fs::create_directories(R.Output); // Writing reports a failure.
  llvm::SmallString<128> Path(R.Output);
  path::append(Path, (R.Input == "-" ? "stdin" : path::stem(R.Input)) +
                         Result.Suffix);
  return std::string(Path);
}

static bool carryOut(const Request &R, const Invocation &Call, Context &Ctx,
                     llvm::StringSet<> &Written) {
  Ctx.Bounds = Call.Bounds;
  std::optional<std::vector<Artifact>> Results =
      compile(Ctx, R.Input, Call.Options);
  if (!Results)
    return false;
  std::vector<std::string> Inputs = Ctx.Sources.getLoadedPaths();
  for (const Request &Other : Call.Requests)
    Inputs.push_back(Other.Input);
  for (const Artifact &Result : *Results) {
    std::string Path = getOutputPath(R, Result, Results->size() > 1);
    if (Path != "-" && !Written.insert(Path).second) {
      Ctx.Diags.error({},
                      "'" + R.Input +
                          "' and an earlier input would both be written to '" +
                          Path + "'");
      return false;
    }
    if (!writeOutput(Path, Result.Contents, Inputs, Ctx.Diags))
      return false;
  }
  if (Call.ReportSuccess)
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

  ExitStatus Status = Success;
  llvm::StringSet<> Written;
  for (const Request &R : Requests) {
    auto Ctx = std::make_unique<Context>();
    if (!carryOut(R, *this, *Ctx, Written))
      Status = BadInput;
    // The process is about to end, which frees memory faster.
    if (&R == &Requests.back())
      llvm::BuryPointer(std::move(Ctx));
  }
  return Status;
}
