// The command line of mxslc 0.6. Some of its options take any number of words,
// which llvm::cl cannot express.

#include "Invocation.h"
#include "slx/Support/Numbers.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace slx;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

namespace {
struct Option {
  StringRef Short, Long, Operands, Description;
  size_t MinWords, MaxWords;
};

/// One use of an option, with the words that follow it.
struct Occurrence {
  const Option *Which;
  std::vector<std::string> Words;
};
} // namespace

static constexpr Option Table[] = {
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

static ExitStatus printHelp() {
  llvm::outs() << "usage: mxslc <file or folder> [options]\n\n";
  for (const Option &Known : Table)
    llvm::outs() << "  " << Known.Short << (Known.Short.empty() ? "" : ", ")
                 << Known.Long << ' ' << Known.Operands << "\n      "
                 << Known.Description << '\n';
  return Success;
}

/// Finds the option that \p Word names, and leaves in it any attached value.
static const Option *findOption(StringRef &Word) {
  for (const Option &Known : Table) {
    // A long option may be cut short.
    auto [Name, Value] = Word.split('=');
    if (Name.size() > 2 && Known.Long.starts_with(Name) &&
        llvm::count_if(Table, [Name = Name](const Option &O) {
          return O.Long.starts_with(Name);
        }) == 1) {
      Word = Value;
      return &Known;
    }
    if (!Known.Short.empty() && Word.consume_front(Known.Short)) {
      Word.consume_front("=");
      return &Known;
    }
  }
  return nullptr;
}

/// An argument is a number or a bool if it looks like one, and otherwise text.
static std::string spellArgument(StringRef Word) {
  if (Word.equals_insensitive("true") || Word.equals_insensitive("false"))
    return Word.lower();
  if (parseFloat(Word.rtrim(',')))
    return Word.rtrim(',').str();
  return Word.starts_with("\"") ? Word.str() : ("\"" + Word + "\"").str();
}

static void apply(const Occurrence &Use, CompileOptions &Options,
                  std::string &Output) {
  StringRef Name = Use.Which->Short;
  if (Name == "-o")
    Output = Use.Words[0];
  else if (Name == "-v")
    Options.MaterialXVersion = Use.Words[0];
  else if (Name == "-m")
    Options.Source.Entry = Use.Words[0];
  else if (Name == "-a")
    llvm::transform(Use.Words, std::back_inserter(Options.Source.Arguments),
                    spellArgument);
  else if (Name == "-i")
    llvm::append_range(Options.Source.IncludeFolders, Use.Words);
  else if (Name == "-d")
    Options.Source.Macros.push_back(
        {Use.Words[0], Use.Words.size() > 1 ? Use.Words[1] : "1"});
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
  std::vector<Occurrence> Uses;
  std::vector<std::string> Inputs;
  for (StringRef Word : Arguments.drop_front()) {
    if (Word.starts_with("-") && !parseFloat(Word)) {
      StringRef Attached = Word;
      const Option *Which = findOption(Attached);
      if (!Which)
        return reportUsage("unknown option '" + Word + "'; see --help");
      Uses.push_back({Which, {}});
      if (!Attached.empty())
        Uses.back().Words.push_back(Attached.str());
    } else if (!Uses.empty() &&
               Uses.back().Words.size() < Uses.back().Which->MaxWords) {
      Uses.back().Words.push_back(Word.str());
    } else {
      Inputs.push_back(Word.str());
    }
  }

  Invocation Call;
  std::string Output;
  for (const Occurrence &Use : Uses) {
    if (Use.Which->Short == "-h")
      return printHelp();
    if (Use.Words.size() < Use.Which->MinWords)
      return reportUsage(Use.Which->Long + " needs " + Use.Which->Operands);
    apply(Use, Call.Options, Output);
  }
  if (Inputs.size() != 1)
    return reportUsage("give one input file or folder; see --help");
  return compileAll(Call, Inputs[0], Output);
}
