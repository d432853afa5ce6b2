#include "PipelineOptions.h"
#include "llvm/Support/Format.h"

using namespace slx;
using llvm::Error;

static Error addInsertions(const ListOption &List, bool IsBefore,
                           std::vector<PassInsertion> &Into) {
  for (StringRef Item : List) {
    auto [Anchor, Name] = Item.split(':');
    if (Name.empty())
      return misuse(getSpelling(List) + " takes ANCHOR:PASS");
    Into.push_back({Anchor.str(), Name.str(), IsBefore});
  }
  return Error::success();
}

Error PipelineOptions::apply(Invocation &Call) const {
  if (OutputPath.empty())
    return misuse("-o needs a path");
  if (Call.IsForMachine &&
      (!PrintAfter.empty() || PrintAfterAll || TimePasses || Counts))
    return misuse("--print-after, --time-passes and --stats print text to "
                  "standard error, so they need --diagnostics-format=text");

  CompileOptions &Options = Call.Options;
  Options.OptimizationLevel = Level;
  Options.AddMaterials = !NoMaterial;
  if (Chosen.getNumOccurrences())
    Options.Passes = getValues(Chosen);
  Options.DisabledPasses = getValues(Disabled);
  Options.Instruments = {getValues(PrintAfter), PrintAfterAll, VerifyEach,
                         TimePasses, Counts};
  Call.PrintPipeline = PrintPipeline;
  for (const std::string &Path : Inputs)
    Call.Requests.push_back({Path, OutputPath, Inputs.size() > 1});
  if (Error Problem = addInsertions(Before, true, Options.Insertions))
    return Problem;
  return addInsertions(After, false, Options.Insertions);
}

std::optional<ExitStatus>
PipelineOptions::parse(ArrayRef<const char *> Arguments,
                       const ToolSummary &Tool, ToolOptions &Common,
                       Invocation &Call) const {
  if (std::optional<ExitStatus> Status = Common.parse(Arguments, Tool))
    return Status;
  if (ListPasses) {
    for (const Pass &Known : getPassRegistry().getPasses())
      llvm::outs() << llvm::left_justify(Known.Name, 24) << Known.Description
                   << '\n';
    return Success;
  }
  Call.Print = Common.getPrinter();
  Call.IsForMachine = Common.isForMachine();
  if (Error Problem = apply(Call))
    return Common.refuse(std::move(Problem));
  return std::nullopt;
}
