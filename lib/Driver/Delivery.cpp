#include "Delivery.h"
#include "ProgressLine.h"
#include "slx/Support/OutputFile.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace slx;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

void slx::printAtOnce(DiagnosticEngine &Diags, const SourceManager &Sources,
                      DiagnosticPrinter Print) {
  Diags.setHandler([&Sources, Print](const Diagnostic &Diag) {
    auto Hidden = ProgressLine::hide();
    Print(llvm::errs(), Sources, Diag);
  });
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
                                   ArrayRef<std::string> Sources) {
  std::string Stem = getOutputStem(R.Input).str();
  std::string Text;
  for (const OutputFile &Output : Outputs)
    Text +=
        (Text.empty() ? "" : " ") +
        escapeForMake(Output.Path == "-" ? Stem + Suffix.str() : Output.Path);
  Text += ':';
  for (const std::string &Input : Sources)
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

void Delivery::identifyInputs() {
  Inputs.clear();
  fs::UniqueID Identity;
  for (const Request &R : Call.Requests)
    if (Call.Requests.size() > 1 && !fs::getUniqueID(R.Input, Identity))
      Inputs[Identity] = &R;
}

/// Makes \p R the owner of \p Path, unless it has another. If it is the input
/// of a request, that joins \p Protected.
bool Delivery::claimPath(const Request &R, StringRef Path,
                         std::vector<std::string> &Protected) {
  if (fs::UniqueID Identity;
      !Inputs.empty() && !fs::getUniqueID(Path, Identity))
    if (const Request *Reader = Inputs.lookup(Identity))
      Protected.push_back(Reader->Input);
  return Owners.try_emplace(Path, &R).first->second == &R;
}

bool Delivery::deliver(const Request &R, Product Made) {
  if (!Made.Results)
    return false;
  std::vector<Artifact> &Results = *Made.Results;
  SourceManager NoSources;
  DiagnosticEngine Diags(NoSources);
  printAtOnce(Diags, NoSources, Call.Print);

  bool HasSeveral = llvm::count_if(Results, [](const Artifact &A) {
                      return A.Path.empty();
                    }) > 1;
  if (R.Output == "-" && HasSeveral && !labelForOneStream(R, Results, Diags))
    return false;
  SmallVector<OutputFile, 1> Outputs;
  for (Artifact &Result : Results)
    Outputs.push_back(
        {getOutputPath(R, Result, HasSeveral), std::move(Result.Contents)});
  if (!Outputs.empty() && Outputs[0].Path == "-" &&
      llvm::outs().is_displayed() && isBinary(Results[0])) {
    Diags.error({}, "the output is binary; name a file for it with -o");
    return false;
  }
  if (Call.WriteDependencies && !Outputs.empty())
    Outputs.push_back(
        listDependencies(R, Call, Outputs, Results[0].Suffix, Made.Sources));

  llvm::StringSet<> Seen;
  for (const OutputFile &Output : Outputs)
    if (Output.Path != "-" && (!Seen.insert(Output.Path).second ||
                               !claimPath(R, Output.Path, Made.Sources))) {
      Diags.error({}, "two outputs would be written to '" + Output.Path + "'");
      return false;
    }
  auto Hidden = ProgressLine::hide();
  if (!writeOutputs(Outputs, Made.Sources, Diags))
    return false;
  if (Call.ReportSuccess)
    llvm::outs() << path::filename(R.Input) << " compiled successfully.\n";
  return true;
}
