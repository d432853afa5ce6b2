#include "slx/Pass/PassManager.h"
#include "slx/IR/Text.h"
#include "slx/IR/Verifier.h"
#include "llvm/Support/Format.h"
#include <chrono>

using namespace slx;

namespace {
/// What one run of one pass cost and did.
struct PassRecord {
  StringRef Name;
  std::chrono::duration<double, std::milli> Time;
  Statistics Counts;
};
} // namespace

const Pass *PassRegistry::lookup(StringRef Name) const {
  for (const Pass &Candidate : Passes)
    if (Candidate.Name == Name)
      return &Candidate;
  return nullptr;
}

static void printTimes(raw_ostream &OS, ArrayRef<PassRecord> Records) {
  OS << "Pass execution timing report\n";
  double Total = 0;
  for (const PassRecord &Record : Records) {
    OS << llvm::format("%10.3f ms  ", Record.Time.count()) << Record.Name
       << '\n';
    Total += Record.Time.count();
  }
  OS << llvm::format("%10.3f ms  ", Total) << "Total\n";
}

static void printStatistics(raw_ostream &OS, ArrayRef<PassRecord> Records) {
  Statistics Totals;
  for (const PassRecord &Record : Records)
    for (const auto &[What, Amount] : Record.Counts)
      Totals[(Record.Name + " - " + What).str()] += Amount;
  OS << "Statistics collected\n";
  for (const auto &[Line, Amount] : Totals)
    OS << llvm::format_decimal(static_cast<int64_t>(Amount), 8) << ' ' << Line
       << '\n';
}

bool slx::runPasses(ArrayRef<const Pass *> Pipeline, Module &M,
                    const PassOptions &Options,
                    const Instrumentation &Instruments) {
  Context &Ctx = M.getContext();
  std::vector<PassRecord> Records;
  for (const Pass *Current : Pipeline) {
    if (Ctx.Progress)
      Ctx.Progress(("Running " + Current->Name).str(), Records.size(),
                   Pipeline.size());
    PassRecord &Record =
        Records.emplace_back(PassRecord{Current->Name, {}, {}});
    PassContext Surroundings{M, Ctx, Options, Record.Counts};
    auto Start = std::chrono::steady_clock::now();
    Current->Run(Surroundings);
    Record.Time = std::chrono::steady_clock::now() - Start;
    if (Ctx.Diags.hasErrors() &&
        (!Options.KeepGoing || Ctx.Diags.isSaturated()))
      break;

    if (Instruments.PrintAfterAll ||
        llvm::is_contained(Instruments.PrintAfter, Current->Name)) {
      llvm::buffer_ostream Buffered(*Instruments.Log);
      Buffered << "// *** IR Dump After " << Current->Name << " ***\n";
      printModule(Buffered, M);
    }
    if (Instruments.VerifyEach && !verify(M)) {
      Ctx.Diags.note({}, "the pass '" + Current->Name + "' left the IR so");
      break;
    }
  }
  if (Ctx.Progress)
    Ctx.Progress("Running passes", Pipeline.size(), Pipeline.size());
  if (Instruments.TimePasses)
    printTimes(*Instruments.Log, Records);
  if (Instruments.PrintStatistics)
    printStatistics(*Instruments.Log, Records);
  return !Ctx.Diags.hasErrors();
}
