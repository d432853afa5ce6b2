// The command lines of mxslc 0.6, of mxslc++ and of its script mxslcxx.

#include "ForeignOptions.h"
#include "slx/Support/Numbers.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace slx;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

static constexpr ForeignOption Table[] = {
    {"-h", "--help", "", "Show this text", 0, 0},
    {"-o", "--output-path", "PATH",
     "The output file or folder; by default, beside the input", 1, 1},
    {"-v", "--version", "VERSION",
     "The MaterialX version; alone, show that of slxc", 0, 1},
    {"-m", "--main-func", "NAME", "The entry function", 1, 1},
    {"-a", "--main-args", "VALUE...", "Its arguments", 1, SIZE_MAX},
    {"-i", "--include-dirs", "FOLDER...", "Where to look for included files", 1,
     SIZE_MAX},
    {"-d", "--define", "NAME [VALUE]", "Define a macro; -d alone is --debug", 0,
     2},
    {"", "--validate", "", "Accepted; types and connections are always checked",
     0, 0},
    // Those of mxslc++.
    {"", "--output-file", "PATH", "The output file", 1, 1, true},
    {"-f", "--func", "NAME", "The same as -m", 1, 1, true},
    {"", "--args", "VALUE...", "The same as -a", 0, SIZE_MAX, true},
    {"-g", "--globals", "NAME VALUE...", "Give global variables their values",
     0, SIZE_MAX, true},
    {"", "--missing-globals-ok", "", "A global without a value is zero", 0, 0,
     true},
    {"", "--unused-globals-ok", "",
     "Accepted; a value for no global is only a warning", 0, 0, true},
    {"", "--no-reduce-graph", "", "Do not optimise", 0, 0, true},
    {"", "--no-validate-graph", "", "Accepted; see --validate", 0, 0, true},
    {"", "--debug", "", "Accepted with a warning; there is no debugger", 0, 0,
     true},
};

/// An argument is a number or a bool if it looks like one, and otherwise text.
static std::string spellArgument(StringRef Word) {
  if (Word.equals_insensitive("true") || Word.equals_insensitive("false"))
    return Word.lower();
  if (parseFloat(Word.rtrim(',')))
    return Word.rtrim(',').str();
  return Word.starts_with("\"") ? Word.str() : ("\"" + Word + "\"").str();
}

/// A response file keeps the quotes around a path that has spaces.
static std::string unquote(StringRef Path) { return Path.trim('"').str(); }

static std::optional<ExitStatus> apply(const ForeignOption &Which,
                                       ArrayRef<std::string> Words,
                                       CompileOptions &Options) {
  StringRef Name = Which.Long;
  SourceOptions &Source = Options.Source;
  if (Name == "--version") {
    if (Words.empty())
      return reportUsage("--version needs VERSION");
    Options.MaterialXVersion = Words[0];
  } else if (Name == "--main-func" || Name == "--func") {
    Source.Entry = Words[0];
  } else if (Name == "--main-args" || Name == "--args") {
    llvm::transform(Words, std::back_inserter(Source.Arguments), spellArgument);
  } else if (Name == "--include-dirs") {
    llvm::transform(Words, std::back_inserter(Source.IncludeFolders), unquote);
  } else if (Name == "--define" && !Words.empty()) {
    Source.Macros.push_back({Words[0], Words.size() > 1 ? Words[1] : "1"});
  } else if (Name == "--define" || Name == "--debug") {
    SourceManager Sources;
    DiagnosticEngine(Sources).warning(
        {}, "there is no debugger; to define a macro, give -d its name");
  } else if (Name == "--globals") {
    if (Words.size() % 2)
      return reportUsage("--globals needs a value for '" + Words.back() + "'");
    for (size_t I = 0; I != Words.size(); I += 2)
      Source.Settings.push_back({Words[I], Words[I + 1]});
  } else if (Name == "--missing-globals-ok") {
    Options.AllowsMissingGlobals = true;
  } else if (Name == "--no-reduce-graph") {
    Options.OptimizationLevel = 0;
  }
  return std::nullopt;
}

/// Makes one file of another, and prints its path as mxslcxx does.
static ExitStatus convert(Invocation &Call, bool Decompiles,
                          const std::string &Input, StringRef Output) {
  StringRef Suffix = Decompiles ? ".mxsl" : ".mtlx";
  llvm::SmallString<128> Path(Output.empty() ? StringRef(Input) : Output);
  if (Output.empty())
    path::replace_extension(Path, Suffix);
  else if (fs::is_directory(Output))
    path::append(Path, getOutputStem(Input) + Suffix);
  fs::create_directories(path::parent_path(Path)); // Writing reports a failure.
  Call.Options.Language = Decompiles ? "mtlx" : "slx";
  Call.Options.Emit = Decompiles ? "slx" : "mtlx";
  Call.Requests = {{Input, std::string(Path)}};
  ExitStatus Status = Call.run();
  if (Status == Success && Path != "-")
    llvm::outs() << Path << '\n';
  return Status;
}

static ExitStatus compileAll(Invocation &Call, const std::string &Input,
                             const std::string &Output) {
  std::vector<std::string> Files{Input};
  if (fs::is_directory(Input)) {
    Files = SourceManager().listFolder(Input);
    llvm::erase_if(
        Files, [](StringRef File) { return path::extension(File) != ".mxsl"; });
  }
  bool IsFile =
      fs::is_regular_file(Output) ||
      (path::extension(Output) == ".mtlx" && !fs::is_directory(Output));
  if (IsFile)
    fs::create_directories(
        path::parent_path(Output)); // Writing reports a failure.
  for (const std::string &File : Files) {
    StringRef Beside =
        path::has_parent_path(File) ? path::parent_path(File) : ".";
    Call.Requests.push_back(
        {File, Output.empty() ? Beside.str() : Output, !IsFile});
  }
  Call.Options.Language = "slx";
  Call.ReportSuccess = true;
  return Call.run();
}

/// Carries out \p Arguments. The input is first looked for in \p Folder.
static ExitStatus run(ArrayRef<const char *> Arguments, StringRef Folder) {
  StringRef First = Arguments.size() > 1 ? Arguments[1] : "";
  if (Arguments.size() == 2 &&
      (First == "--version" || (First == "version" && !fs::exists(First)))) {
    printVersion(llvm::outs());
    return Success;
  }
  ForeignCommand Command;
  if (auto Status = Command.parse(
          Arguments,
          "mxslc [compile | decompile] <file or folder> [options]\n"
          "       mxslc @<file with the arguments>",
          Table))
    return *Status;
  // Alone, either word is the name of the input.
  bool HasAction = (First == "compile" || First == "decompile") &&
                   (Command.Inputs.size() > 1 || !fs::exists(First));
  if (Command.Inputs.size() != 1U + HasAction)
    return reportUsage("give one input file or folder; see --help");
  Invocation Call;
  for (const auto &[Which, Words] : Command.Uses)
    if (auto Status = apply(*Which, Words, Call.Options))
      return *Status;

  std::string Input = unquote(Command.Inputs.back());
  if (Input != "-")
    Input = SourceManager().find(Input, {Folder.str(), ""}).value_or(Input);
  bool NamesFile = Command.has("--output-file");
  std::string Output =
      unquote(Command.get(NamesFile ? "--output-file" : "--output-path"));
  if (HasAction || NamesFile)
    return convert(Call, HasAction && First == "decompile", Input, Output);
  return compileAll(Call, Input, Output);
}

ExitStatus slx::runMxslc(ArrayRef<const char *> Arguments) {
  StringRef File = Arguments.size() > 1 ? Arguments[1] : "";
  if (fs::exists(File) || !File.consume_front("@"))
    return run(Arguments, "");
  std::optional<std::vector<std::string>> Words = readResponseFile(File);
  if (!Words)
    return BadUsage;
  SmallVector<const char *> Expanded{Arguments[0]};
  for (const std::string &Word : *Words)
    Expanded.push_back(Word.c_str());
  llvm::append_range(Expanded, Arguments.drop_front(2));
  return run(Expanded, path::parent_path(File));
}
