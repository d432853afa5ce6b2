// The command line of slx-run.

#include "Run.h"
#include "../Delivery.h"
#include "../Options/Options.h"
#include "slx/Driver/Tools.h"
#include "slx/IR/Text.h"
#include "slx/PICA/Binary.h"
#include "slx/Support/JSON.h"
#include "slx/Support/Numbers.h"
#include "slx/Support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include <cmath>

using namespace slx;
namespace json = llvm::json;

void slx::printNumbers(raw_ostream &OS, ArrayRef<float> Numbers) {
  // Six digits tell any two float24s apart.
  llvm::interleaveComma(Numbers, OS, [&](float N) {
    OS << llvm::format("%g", std::isnan(N) ? NAN : N);
  });
}

static bool addNumber(StringRef Text, std::vector<float> &Into) {
  static constexpr std::pair<StringRef, float> Words[] = {{"true", 1},
                                                          {"false", 0},
                                                          {"inf", INFINITY},
                                                          {"-inf", -INFINITY},
                                                          {"nan", NAN}};
  std::optional<float> Number = parseFloat(Text);
  for (auto [Word, Meaning] : Words)
    Number = Text == Word ? Meaning : Number;
  Into.push_back(Number.value_or(0));
  return Number.has_value();
}

static bool addNumbers(const json::Value &Item, std::vector<float> &Into) {
  if (const json::Array *List = Item.getAsArray())
    return llvm::all_of(
        *List, [&](const json::Value &Part) { return addNumbers(Part, Into); });
  if (!Item.getAsNumber() && !Item.getAsBoolean())
    return addNumber(Item.getAsString().value_or(""), Into);
  Into.push_back(static_cast<float>(
      Item.getAsNumber().value_or(Item.getAsBoolean().value_or(false))));
  return true;
}

static void readInputs(Context &Ctx, StringRef Path,
                       std::vector<Assignment> &Into) {
  std::optional<SourceFile> File = Ctx.loadFile(Path);
  std::optional<json::Object> Root =
      File ? parseVersionedObject(*File, /*Version=*/1, Ctx.Bounds, Ctx.Diags)
           : std::nullopt;
  if (!Root)
    return;
  for (StringRef Key : getSortedKeys(*Root))
    if (!addNumbers(*Root->get(Key),
                    Into.emplace_back(Assignment{Key.str(), {}}).Numbers))
      Ctx.Diags.error(locateKey(*File, Key),
                      "the value of '" + Key +
                          "' must be a number, a bool or a list of them");
}

/// Machine code goes through its binary form, unless it is to run as written.
static bool run(Context &Ctx, StringRef Path, CompileOptions Compiling,
                RunOptions Running) {
  bool IsCompiled = runsOnPICA(Path, Compiling);
  bool IsAssembly = IsCompiled || isMachineCode(Path, Compiling);
  Compiling.Emit = IsCompiled || (IsAssembly && Compiling.OptimizationLevel)
                       ? "shbin"
                       : "ir";
  if (Compiling.Emit == "ir")
    Compiling.Passes.clear();
  Compiling.MetaSL.Goal = MetaSLOptions::Program;
  Compiling.Source.NeedsValues = true;
  // A shader is chosen as it is read.
  if (!IsAssembly && !hasShaders(Path, Compiling))
    Running.Function = std::exchange(Compiling.Source.Entry, "");
  std::optional<std::vector<Artifact>> Results = compile(Ctx, Path, Compiling);
  if (!Results)
    return false;
  // Each program of an effect has one shader.
  size_t Chosen = IsCompiled ? std::exchange(Running.Shader, 0) : 0;
  if (Chosen >= Results->size()) {
    Ctx.Diags.error({}, "there is no program number " + Twine(Chosen) +
                            "; the file has " + Twine(Results->size()) +
                            ", counted from 0");
    return false;
  }

  StringRef Contents = (*Results)[Chosen].Contents;
  Module M(Ctx);
  if (Compiling.Emit == "ir" &&
      !parseModule(Ctx.Sources.add(("<IR of " + Path + ">").str(), Contents),
                   M))
    return false;
  if (!IsAssembly && M.getBody().rewrite([](Operation &Op) {
        return !Op.is(Opcode::PicaShader);
      }))
    return evaluateModule(llvm::outs(), M, Running);
  std::optional<pica::Program> P =
      Compiling.Emit == "ir"
          ? pica::Program::load(M)
          : pica::readBinary(Ctx, Path, Contents,
                             SourceRange(Ctx.Sources.add(Path, "").Text));
  return P && simulate(llvm::outs(), *P, Running, Ctx.Diags);
}

namespace {
/// The options that only slx-run has.
struct RunnerOptions {
  using enum OptionGroup;

  ListOption Files{cl::Positional};
  TextOption Language{
      "x", cl::Prefix, inGroup(Input), cl::value_desc("language"),
      cl::desc("The language of the inputs, in place of their extensions.")};
  ListOption Folders{"I", cl::Prefix, inGroup(Input), cl::value_desc("folder"),
                     cl::desc("Look for included files here.")};
  ListOption Macros{"D", cl::Prefix, inGroup(Input),
                    cl::value_desc("name[=value]"),
                    cl::desc("Define a macro.")};
  TextOption Entry{
      "entry", inGroup(Input), cl::value_desc("name"),
      cl::desc("The entry label of nihcode, a shader, or a function of IR.")};
  TextOption StageName{
      "stage", inGroup(Input), cl::init("vertex"), cl::value_desc("stage"),
      cl::desc("The stage of nihcode. One of: vertex, geometry.")};
  NumberOption Level{"O",
                     cl::Prefix,
                     inGroup(Input),
                     cl::init(1),
                     cl::value_desc("0|1|2"),
                     cl::desc("As for slxc. 0 runs assembly as written, "
                              "unchecked and before register allocation.")};

  ListOption Settings{
      "set", inGroup(Running), cl::value_desc("name=x,y,z,w"),
      cl::desc(
          "Give an input, a uniform, a register or an argument its numbers.")};
  ListOption InputFiles{
      "inputs", inGroup(Running), cl::value_desc("file"),
      cl::desc("Read values, as for --set, from a JSON object.")};
  NumberOption Shader{"shader", inGroup(Running), cl::value_desc("number"),
                      cl::desc("The shader of the program to run, from 0.")};
  FlagOption Trace{"trace", inGroup(Running),
                   cl::desc("Print each instruction with its result.")};
  cl::opt<uint64_t> MaxSteps{
      "max-steps", inGroup(Running), cl::value_desc("limit"),
      cl::desc("Give up after this many instructions or operations.")};

  llvm::Error apply(CompileOptions &Compiling) const;
  llvm::Error addSettings(std::vector<Assignment> &Into) const;
};
} // namespace

llvm::Error RunnerOptions::apply(CompileOptions &Compiling) const {
  if (Files.empty())
    return misuse("no input file; see --help");
  std::optional<Stage> Which = lookupStage(StageName);
  if (!Which)
    return misuse("--stage takes vertex or geometry");
  Compiling.Language = Language;
  Compiling.OptimizationLevel = Level;
  Compiling.Source.Entry = Entry;
  Compiling.Source.IncludeFolders = getValues(Folders);
  Compiling.Source.Macros = parseMacros(getValues(Macros));
  Compiling.Stages = {*Which};
  Compiling.LinkedInputs.assign(Files.begin() + 1, Files.end());
  return llvm::Error::success();
}

llvm::Error RunnerOptions::addSettings(std::vector<Assignment> &Into) const {
  for (StringRef Setting : Settings) {
    auto [Name, List] = Setting.split('=');
    Assignment &Given = Into.emplace_back(Assignment{Name.str(), {}});
    if (!llvm::all_of(llvm::split(List, ','), [&](StringRef Text) {
          return addNumber(Text.trim(), Given.Numbers);
        }))
      return misuse("--set takes NAME=NUMBER,..., not '" + Setting + "'");
  }
  return llvm::Error::success();
}

int slx::runSlxRun(ArrayRef<const char *> Arguments) {
  prepareProcess();
  static constexpr ToolSummary Summary{
      "slx-run [options] <input>...",
      "Simulates a PICA200 shader, from a .shbin, assembly sources or a vertex "
      "shader, or evaluates another program. It prints the outputs."};
  removeLLVMOptions();
  Context Ctx;
  ToolOptions Common(Ctx.Bounds);
  RunnerOptions Given;
  if (std::optional<ExitStatus> Status = Common.parse(Arguments, Summary))
    return *Status;
  printAtOnce(Ctx.Diags, Ctx.Sources, Common.getPrinter());
  CompileOptions Compiling;
  if (llvm::Error Problem = Given.apply(Compiling))
    return Common.refuse(std::move(Problem));

  StringRef Path = Given.Files[0];
  RunOptions Running{{}, "", Given.Shader, Given.MaxSteps, Given.Trace};
  if (!Given.MaxSteps.getNumOccurrences())
    Running.MaxSteps =
        isMachineCode(Path, Compiling) || runsOnPICA(Path, Compiling)
            ? 1'000'000
            : Ctx.Bounds.Operations.Max;
  for (StringRef File : Given.InputFiles)
    readInputs(Ctx, File, Running.Inputs);
  if (llvm::Error Problem = Given.addSettings(Running.Inputs))
    return Common.refuse(std::move(Problem));
  return !Ctx.Diags.hasErrors() && run(Ctx, Path, Compiling, Running)
             ? Success
             : BadInput;
}
