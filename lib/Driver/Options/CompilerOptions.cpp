#include "CompilerOptions.h"

using namespace slx;
using llvm::Error;

static Error addBindings(const ListOption &List, bool MayBeEmpty,
                         std::vector<Binding> &Into) {
  for (StringRef Item : List) {
    auto [Name, Value] = Item.split('=');
    if (Name.empty() || !Item.contains('=') ||
        (!MayBeEmpty && Value.trim().empty()))
      return misuse(getSpelling(List) + " takes NAME=VALUE, not '" + Item +
                    "'");
    Into.push_back({Name.str(), Value.str()});
  }
  return Error::success();
}

static Error addStages(const ListOption &Names, std::vector<Stage> &Into) {
  for (StringRef Name : Names) {
    std::optional<Stage> Which = lookupStage(Name);
    if (!Which || llvm::is_contained(Into, *Which))
      return misuse("--stage takes, once each: vertex, hull, domain, "
                    "geometry, fragment, compute");
    Into.push_back(*Which);
  }
  return Error::success();
}

void CompilerOptions::copyPlainValues(CompileOptions &Options) const {
  Options.Language = Language;
  Options.Source.IncludeFolders = getValues(Folders);
  Options.Source.Macros = parseMacros(getValues(Macros));
  Options.Source.Entry = Entry;
  Options.Source.Arguments = getValues(Arguments);
  if (!Standard.empty())
    Options.Standard =
        Standard == "next" ? SLXOptions::Next : SLXOptions::Classic;
  Options.Emit = Emit;
  Options.ReflectedKind = Target;
  Options.KeepFunctions = Functions == "nodedef";
  Options.MaterialXVersion = Version;
  if (Layout)
    Options.Passes.emplace_back("layout-nodes");
  Options.MetaSL.Techniques = getValues(Techniques);
  Options.MetaSL.Environment = Environment;
  Options.MetaSL.PrefersPBR = PhysicallyBased;
  Options.PPS.ContextFiles = getValues(Contexts);
  Options.PPS.IsStatic = Static;
  Options.LineMarkers = LineMarkers;
  Options.BSL = {EngineFolder, EditorFolder, "", getValues(SubShaders)};
  Options.HeaderPath = Header;
  Options.PadsBlocks = !NoPadding;
  Options.Threads = Threads;
  Options.RefusesWarnings = RefusesWarnings;
}

Error CompilerOptions::applyPreview(Invocation &Call) const {
  uint64_t Side = Size;
  if (const Limit &Pixels = Call.Bounds.Pixels;
      !Side || Side * Side > Pixels.Max)
    return misuse("--size takes a number from 1 to " +
                  Twine(static_cast<uint64_t>(std::sqrt(Pixels.Max))) +
                  (Side ? "; --" + Twine(Pixels.Option) + " raises that" : ""));
  Call.Options.Preview = {Size, Time, Shape == "sphere",
                          Threads.getNumOccurrences() ? Threads : 0U};
  Call.Options.Shown = Shown;
  return Error::success();
}

Error CompilerOptions::applyToRequests(Invocation &Call) const {
  std::vector<Request> &Requests = Call.Requests;
  if (Requests.empty() && Call.PrintPipeline)
    Requests.push_back({"any.mxsl"});
  if (Requests.empty())
    return misuse("no input file; see --help");
  // Assembly sources are linked into one program.
  if (Requests.size() > 1 && isMachineCode(Requests[0].Input, Call.Options)) {
    for (const Request &Linked : llvm::drop_begin(Requests))
      Call.Options.LinkedInputs.push_back(Linked.Input);
    Requests = {{Requests[0].Input, Requests[0].Output}};
  }
  Call.Watches = Watch;
  if (Watch && Call.readsStandardInput())
    return misuse("--watch cannot watch standard input; name a file");
  Call.WriteDependencies = Dependencies || !Depfile.empty();
  Call.Depfile = Depfile;
  if (!Depfile.empty() && Requests.size() > 1)
    return misuse("-MF names one file; with several inputs, use -MD");
  for (const Request &R : Requests)
    if (Layout && !mayGiveNodeGraph(R.Input, Call.Options))
      return misuse("--layout goes with a node graph, as from --emit=mtlx");
  return Error::success();
}

Error CompilerOptions::apply(Invocation &Call) const {
  CompileOptions &Options = Call.Options;
  copyPlainValues(Options);
  if (Error Problem = addStages(Stages, Options.Stages))
    return Problem;
  if (Error Problem =
          addBindings(Settings, /*MayBeEmpty=*/true, Options.Source.Settings))
    return Problem;
  if (Error Problem =
          addBindings(Bindings, /*MayBeEmpty=*/false, Options.PPS.Bindings))
    return Problem;
  if (Error Problem = applyPreview(Call))
    return Problem;
  return applyToRequests(Call);
}
