// The options of slxc and slx-opt.

#include "llvm/Support/CommandLine.h"
#include "Invocation.h"
#include "slx/Driver/Tools.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Path.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

using namespace slx;
namespace cl = llvm::cl;

namespace {
using Flag = cl::opt<bool>;
using Text = cl::opt<std::string>;
using Texts = cl::list<std::string>;

/// The options of both tools. They are registered while this exists.
struct CommonFlags {
  Texts Inputs{cl::Positional, cl::desc("<input>...")};
  Text Output{
      "o", cl::Prefix, cl::value_desc("path"), cl::init("-"),
      cl::desc(
          "The output file, a folder for several, or - for standard output")};
  Texts Passes{
      "passes", cl::CommaSeparated, cl::value_desc("a,b"),
      cl::desc("Run these passes; 'default' stands for the usual pipeline")};
  Texts Before{"insert-before", cl::value_desc("anchor:pass"),
               cl::desc("Run a pass before the first run of another")};
  Texts After{"insert-after", cl::value_desc("anchor:pass"),
              cl::desc("Run a pass after the first run of another")};
  Texts Disabled{"disable-pass", cl::CommaSeparated, cl::value_desc("pass"),
                 cl::desc("Leave a pass out")};
  Flag ListPasses{"list-passes", cl::desc("List the passes and stop")};
  Flag PrintPipeline{"print-pipeline",
                     cl::desc("Print the passes that would run and stop")};
  Texts PrintAfter{"print-after", cl::CommaSeparated, cl::value_desc("pass"),
                   cl::desc("Print the IR after a pass")};
  Flag PrintAfterAll{"print-after-all",
                     cl::desc("Print the IR after each pass")};
  Flag VerifyEach{"verify-each", cl::desc("Verify the IR after each pass")};
  Flag TimePasses{"time-passes",
                  cl::desc("Print the time that each pass takes")};
  Flag Statistics{"stats", cl::desc("Print what each pass changed")};
  cl::opt<unsigned> Level{
      "O", cl::Prefix, cl::init(1), cl::value_desc("level"),
      cl::desc("0: only make the program legal; 1 (default): keep results "
               "equal up to rounding; 2: also reassociate")};
  Flag NoMaterial{
      "no-auto-material",
      cl::desc("Add no material to a surface shader that has none")};
  std::vector<std::unique_ptr<cl::opt<uint64_t, true>>> Bounds;

  explicit CommonFlags(Limits &Settings);
  std::optional<ExitStatus> parse(ArrayRef<const char *> Arguments,
                                  StringRef Overview, Invocation &Call);
};

/// The options that only slxc has.
struct CompilerFlags {
  Text Emit{
      "emit", cl::value_desc("kind"),
      cl::desc("The kind of output: mtlx, slx, dot, png, hlsl, spirv, glsl, "
               "metal, reflect, shbin, pica-asm, pica-header or ir")};
  Text Language{
      "x", cl::Prefix, cl::value_desc("language"),
      cl::desc("The language of the inputs: slx, metasl, mtlx, pps, bsl, "
               "glsl, spirv, picasso, nihcode, shbin or ir")};
  Texts Folders{"I", cl::Prefix, cl::value_desc("folder"),
                cl::desc("Look for included files here")};
  Texts Macros{"D", cl::Prefix, cl::value_desc("name[=value]"),
               cl::desc("Define a macro")};
  Texts Settings{"set", cl::value_desc("name=value"),
                 cl::desc("Give a compile-time input its value")};
  Text Entry{"entry", cl::value_desc("name"),
             cl::desc("The entry function or shader")};
  Texts Arguments{"arg", cl::value_desc("expression"),
                  cl::desc("The next argument of the entry function")};
  Text Functions{
      "functions", cl::init("inline"), cl::value_desc("inline|nodedef"),
      cl::desc("Whether functions disappear or become node definitions")};
  Text Standard{"std", cl::value_desc("classic|next"),
                cl::desc("The edition of ShadingLanguageX to write, or else "
                         "the only one to read")};
  Text Version{"mtlx-version", cl::value_desc("1.38|1.39"),
               cl::desc("The MaterialX version, in place of #version")};
  Texts Bindings{"bind", cl::value_desc("name=hlsl"),
                 cl::desc("Make a PPS variable a run-time value")};
  Texts Contexts{"context", cl::value_desc("file.json"),
                 cl::desc("Read PPS values and bindings from a file")};
  Flag Static{"static",
              cl::desc("Decide dynamic branches at compile time too")};
  Flag LineMarkers{"line-markers", cl::desc("Add #line directives to HLSL")};
  Flag Dependencies{"MD", cl::desc("Write a depfile beside the output")};
  Text Depfile{"MF", cl::Prefix, cl::value_desc("path"),
               cl::desc("Write a depfile here")};
  Texts Stages{"stage", cl::CommaSeparated, cl::value_desc("stage"),
               cl::desc("The stage of plain HLSL, such as vertex or fragment")};
  Text Target{
      "target", cl::init("spirv"), cl::value_desc("kind"),
      cl::desc("What --emit=reflect describes: spirv, glsl, metal or shbin")};
  Text EngineFolder{"engine-dir", cl::value_desc("folder"),
                    cl::desc("What $ENGINE$ means in an include of BSL")};
  Text EditorFolder{"editor-dir", cl::value_desc("folder"),
                    cl::desc("What $EDITOR$ means in an include of BSL")};
  Texts SubShaders{
      "subshader", cl::value_desc("file"),
      cl::desc("Apply the sub-shaders of this BSL file to the input")};
  cl::opt<unsigned> Threads{
      "j", cl::Prefix, cl::init(1), cl::value_desc("threads"),
      cl::desc("Compile this many programs at once; 0 for all cores")};
  Texts Techniques{"technique", cl::value_desc("name"),
                   cl::desc("Apply a technique of MetaSL")};
  Text Environment{
      "environment", cl::value_desc("picture"),
      cl::desc("The latitude-longitude picture that MetaSL's trace sees")};
  Flag PhysicallyBased{
      "pbr",
      cl::desc("Build a MetaSL material from PBR nodes, by its brdf_type")};
  Flag RefusesWarnings{"Werror", cl::desc("Make an error of every warning")};
  Text Header{"header", cl::value_desc("file"),
              cl::desc("With a .shbin, write its C header here")};
  Flag NoPadding{"no-nop",
                 cl::desc("Add no nop at the end of a block of assembly")};
  Text Shown{"show", cl::value_desc("name"),
             cl::desc("The variable, node or shader input to preview")};
  cl::opt<unsigned> Size{"size", cl::init(PreviewOptions().Size),
                         cl::value_desc("pixels"),
                         cl::desc("The width and the height of a preview")};
  cl::opt<float> Time{"time", cl::init(0), cl::value_desc("seconds"),
                      cl::desc("The time in a preview")};
  Text Shape{
      "preview", cl::init("flat"), cl::value_desc("flat|sphere"),
      cl::desc("Preview the square of texture coordinates, or a lit ball")};
  Flag Layout{"layout",
              cl::desc("Give nodes tidy positions for a node editor")};
  Flag Watch{"watch",
             cl::desc("Compile again whenever a file that was read changes")};
  // Listed for --help only: runSlxc() looks for it first.
  Text Driver{"driver", cl::value_desc("mxslc|nihstro|picasso"),
              cl::desc("Take the flags and defaults of another tool")};

  std::optional<ExitStatus> apply(Invocation &Call);
  std::optional<ExitStatus> applyPreview(Invocation &Call);
};
} // namespace

CommonFlags::CommonFlags(Limits &Settings) {
  for (Limit *Bound : Settings.all())
    Bounds.push_back(std::make_unique<cl::opt<uint64_t, true>>(
        StringRef(Bound->Option), cl::location(Bound->Max),
        cl::value_desc("limit"), cl::desc(Bound->Unit)));
}

void slx::printVersion(raw_ostream &OS) { OS << "slxc " SLX_VERSION "\n"; }

void slx::removeLLVMOptions() {
  SmallVector<cl::Option *> Foreign;
  for (auto &Entry : cl::getRegisteredOptions())
    if (!llvm::is_contained({"help", "h", "version"}, Entry.first()))
      Foreign.push_back(Entry.second);
  for (cl::Option *Option : Foreign)
    Option->removeArgument();
  cl::SetVersionPrinter(printVersion);
}

/// Returns a status if the tool has nothing more to do.
std::optional<ExitStatus> CommonFlags::parse(ArrayRef<const char *> Arguments,
                                             StringRef Overview,
                                             Invocation &Call) {
  if (!cl::ParseCommandLineOptions(static_cast<int>(Arguments.size()),
                                   Arguments.data(), Overview, &llvm::errs()))
    return BadUsage;
  if (ListPasses) {
    for (const Pass &Known : getPassRegistry().getPasses())
      llvm::outs() << llvm::left_justify(Known.Name, 24) << Known.Description
                   << '\n';
    return Success;
  }
  if (Level > 2)
    return reportUsage("the levels of optimisation are -O0, -O1 and -O2");
  if (Output.empty())
    return reportUsage("-o needs a path");

  CompileOptions &Options = Call.Options;
  Options.OptimizationLevel = Level;
  Options.AddMaterials = !NoMaterial;
  if (Passes.getNumOccurrences())
    Options.Passes = Passes;
  for (auto [List, IsBefore] : {std::pair{std::addressof(Before), true},
                                {std::addressof(After), false}})
    for (StringRef Item : *List) {
      auto [Anchor, Name] = Item.split(':');
      if (Name.empty())
        return reportUsage("--" + List->ArgStr + " takes ANCHOR:PASS");
      Options.Insertions.push_back({Anchor.str(), Name.str(), IsBefore});
    }
  Options.DisabledPasses = Disabled;
  Options.Instruments = {PrintAfter, PrintAfterAll, VerifyEach, TimePasses,
                         Statistics};
  Call.PrintPipeline = PrintPipeline;
  for (const std::string &Input : Inputs)
    Call.Requests.push_back({Input, Output, Inputs.size() > 1});
  return std::nullopt;
}

std::vector<Binding> slx::parseMacros(const std::vector<std::string> &Given) {
  std::vector<Binding> Macros;
  for (StringRef Macro : Given) {
    auto [Name, Value] = Macro.split('=');
    Macros.push_back({Name.str(), Macro.contains('=') ? Value.str() : "1"});
  }
  return Macros;
}

static std::optional<ExitStatus>
parseBindings(const Texts &List, bool MayBeEmpty, std::vector<Binding> &Into) {
  for (StringRef Item : List) {
    auto [Name, Value] = Item.split('=');
    if (Name.empty() || !Item.contains('=') ||
        (!MayBeEmpty && Value.trim().empty()))
      return reportUsage("--" + List.ArgStr + " takes NAME=VALUE, not '" +
                         Item + "'");
    Into.push_back({Name.str(), Value.str()});
  }
  return std::nullopt;
}

std::optional<ExitStatus> CompilerFlags::applyPreview(Invocation &Call) {
  if (Shape != "flat" && Shape != "sphere")
    return reportUsage("--preview takes 'flat' or 'sphere'");
  if (!std::isfinite(Time))
    return reportUsage("--time takes a finite number of seconds");
  uint64_t Side = Size;
  if (const Limit &Pixels = Call.Bounds.Pixels;
      !Side || Side * Side > Pixels.Max)
    return reportUsage(
        "--size takes a number from 1 to " +
        Twine(static_cast<uint64_t>(std::sqrt(Pixels.Max))) +
        (Side ? "; --" + Twine(Pixels.Option) + " raises that" : ""));
  Call.Options.Preview = {Size, Time, Shape == "sphere",
                          Threads.getNumOccurrences() ? Threads : 0U};
  Call.Options.Shown = Shown;
  return std::nullopt;
}

std::optional<ExitStatus> CompilerFlags::apply(Invocation &Call) {
  CompileOptions &Options = Call.Options;
  if (Functions != "inline" && Functions != "nodedef")
    return reportUsage("--functions takes 'inline' or 'nodedef'");
  Options.KeepFunctions = Functions == "nodedef";
  if (Standard.getNumOccurrences()) {
    if (Standard != "classic" && Standard != "next")
      return reportUsage("--std takes 'classic' or 'next'");
    Options.Standard =
        Standard == "next" ? SLXOptions::Next : SLXOptions::Classic;
  }
  Options.Emit = Emit;
  Options.Language = Language;
  Options.MaterialXVersion = Version;
  Options.Source.IncludeFolders = Folders;
  Options.Source.Entry = Entry;
  Options.Source.Arguments = Arguments;
  Options.Source.Macros = parseMacros(Macros);
  Options.PPS.ContextFiles = Contexts;
  Options.PPS.IsStatic = Static;
  Options.LineMarkers = LineMarkers;
  Options.BSL = {EngineFolder, EditorFolder, "", SubShaders};
  Options.ReflectedKind = Target;
  Options.Threads = Threads;
  Options.MetaSL.Techniques = Techniques;
  Options.MetaSL.Environment = Environment;
  Options.MetaSL.PrefersPBR = PhysicallyBased;
  Options.RefusesWarnings = RefusesWarnings;
  Options.HeaderPath = Header;
  Options.PadsBlocks = !NoPadding;
  // Assembly sources are linked into one program.
  if (Call.Requests.size() > 1 &&
      isMachineCode(Call.Requests[0].Input, Options)) {
    for (const Request &Linked : llvm::drop_begin(Call.Requests))
      Options.LinkedInputs.push_back(Linked.Input);
    Call.Requests = {{Call.Requests[0].Input, Call.Requests[0].Output}};
  }
  for (StringRef Name : Stages) {
    std::optional<Stage> Which = lookupStage(Name);
    if (!Which || llvm::is_contained(Options.Stages, *Which))
      return reportUsage("--stage takes, once each: vertex, hull, domain, "
                         "geometry, fragment, compute");
    Options.Stages.push_back(*Which);
  }
  if (Layout)
    Options.Passes.emplace_back("layout-nodes");
  Call.Watches = Watch;
  if (Watch && Call.readsStandardInput())
    return reportUsage("--watch cannot watch standard input; name a file");
  Call.WriteDependencies = Dependencies || !Depfile.empty();
  Call.Depfile = Depfile;
  if (!Depfile.empty() && Call.Requests.size() > 1)
    return reportUsage("-MF names one file; with several inputs, use -MD");
  if (auto Status = applyPreview(Call))
    return Status;
  if (auto Status =
          parseBindings(Settings, /*MayBeEmpty=*/true, Options.Source.Settings))
    return Status;
  return parseBindings(Bindings, /*MayBeEmpty=*/false, Options.PPS.Bindings);
}

/// Takes `--driver` out of \p Arguments. Without it, the program's name counts.
static StringRef takeDriver(SmallVectorImpl<const char *> &Arguments) {
  for (auto *It = Arguments.begin() + 1; It != Arguments.end(); ++It) {
    StringRef Name = *It;
    bool IsSeparate = Name == "--driver" && It + 1 != Arguments.end();
    if (!IsSeparate && !Name.consume_front("--driver="))
      continue;
    Name = IsSeparate ? It[1] : Name;
    Arguments.erase(It, It + 1 + IsSeparate);
    return Name;
  }
  StringRef Program = llvm::sys::path::stem(Arguments[0]);
  Program.consume_back("-assemble");
  Program.consume_back("xx");
  return llvm::is_contained({"mxslc", "nihstro", "picasso"}, Program) ? Program
                                                                      : "slxc";
}

int slx::runSlxc(ArrayRef<const char *> Given) {
#ifdef __GLIBC__
  // Or the heap of glslang's thread would grow by a system call for each page.
  mallopt(M_TOP_PAD, 16 << 20);
#endif
  SmallVector<const char *> Arguments(Given);
  StringRef Driver = takeDriver(Arguments);
  if (Driver == "mxslc")
    return runMxslc(Arguments);
  if (Driver == "nihstro")
    return runNihstro(Arguments);
  if (Driver == "picasso")
    return runPicasso(Arguments);
  if (Driver != "slxc")
    return reportUsage("unknown driver '" + Driver +
                       "'; --driver takes: mxslc, nihstro, picasso");

  removeLLVMOptions();
  Invocation Call;
  CommonFlags Common(Call.Bounds);
  CompilerFlags Compiler;
  if (auto Status = Common.parse(Arguments, "a shader compiler\n", Call))
    return *Status;
  if (auto Status = Compiler.apply(Call))
    return *Status;
  if (Call.Requests.empty() && Call.PrintPipeline)
    Call.Requests.push_back({"any.mxsl"});
  if (Call.Requests.empty())
    return reportUsage("no input file; see --help");
  for (const Request &R : Call.Requests)
    if (Compiler.Layout && !mayGiveNodeGraph(R.Input, Call.Options))
      return reportUsage(
          "--layout goes with a node graph, as from --emit=mtlx");
  return Call.run();
}

int slx::runSlxOpt(ArrayRef<const char *> Arguments) {
  removeLLVMOptions();
  Invocation Call;
  Call.Options.Language = Call.Options.Emit = "ir";
  Call.Options.Passes.clear();
  CommonFlags Common(Call.Bounds);
  if (auto Status = Common.parse(Arguments, "runs passes on IR text\n", Call))
    return *Status;
  Call.Options.Instruments.VerifyEach = true;
  if (Call.Requests.empty())
    Call.Requests.push_back({"-", Common.Output});
  return Call.run();
}
