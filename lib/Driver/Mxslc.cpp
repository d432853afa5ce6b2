// The command line of mxslc 0.6.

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
    {"-v", "--version", "VERSION", "The MaterialX version", 1, 1},
    {"-m", "--main-func", "NAME", "The entry function", 1, 1},
    {"-a", "--main-args", "VALUE...", "Its arguments", 1, SIZE_MAX},
    {"-i", "--include-dirs", "FOLDER...", "Where to look for included files", 1,
     SIZE_MAX},
    {"-d", "--define", "NAME [VALUE]", "Define a macro", 1, 2},
    {"", "--validate", "", "Accepted; types and connections are always checked",
     0, 0},
};

/// An argument is a number or a bool if it looks like one, and otherwise text.
static std::string spellArgument(StringRef Word) {
  if (Word.equals_insensitive("true") || Word.equals_insensitive("false"))
    return Word.lower();
  if (parseFloat(Word.rtrim(',')))
    return Word.rtrim(',').str();
  return Word.starts_with("\"") ? Word.str() : ("\"" + Word + "\"").str();
}

static void apply(StringRef Name, ArrayRef<std::string> Words,
                  CompileOptions &Options) {
  if (Name == "-v")
    Options.MaterialXVersion = Words[0];
  else if (Name == "-m")
    Options.Source.Entry = Words[0];
  else if (Name == "-a")
    llvm::transform(Words, std::back_inserter(Options.Source.Arguments),
                    spellArgument);
  else if (Name == "-i")
    llvm::append_range(Options.Source.IncludeFolders, Words);
  else if (Name == "-d")
    Options.Source.Macros.push_back(
        {Words[0], Words.size() > 1 ? Words[1] : "1"});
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

ExitStatus slx::runMxslc(ArrayRef<const char *> Arguments) {
  ForeignCommand Command;
  if (auto Status =
          Command.parse(Arguments, "mxslc <file or folder> [options]", Table))
    return *Status;
  if (Command.Inputs.size() != 1)
    return reportUsage("give one input file or folder; see --help");
  Invocation Call;
  for (const auto &[Which, Words] : Command.Uses)
    apply(Which->Short, Words, Call.Options);
  return compileAll(Call, Command.Inputs[0], Command.get("--output-path"));
}
