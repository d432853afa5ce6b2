// Runs the compiles of a command line, in turn or on several threads. Either
// way diagnostics and outputs come in the order of the inputs.

#include "Invocation.h"
#include "Delivery.h"
#include "ProgressLine.h"
#include "slx/Support/Threads.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Threading.h"

using namespace slx;

ExitStatus slx::reportUsage(const Twine &Problem, DiagnosticPrinter Print) {
  Print(llvm::errs(), SourceManager(), {Severity::Error, {}, Problem.str()});
  return BadUsage;
}

bool Invocation::readsStandardInput() const {
  return llvm::any_of(Requests,
                      [](const Request &R) { return R.Input == "-"; }) ||
         llvm::is_contained(Options.LinkedInputs, "-") ||
         llvm::is_contained(Options.PPS.ContextFiles, "-");
}

bool Invocation::isInstrumented() const {
  const Instrumentation &Shown = Options.Instruments;
  return !Shown.PrintAfter.empty() || Shown.PrintAfterAll || Shown.TimePasses ||
         Shown.PrintStatistics;
}

bool Invocation::allowsProgress() const {
  return !IsForMachine && !isInstrumented() &&
         !(readsStandardInput() && llvm::sys::Process::StandardInIsUserInput());
}

Product slx::produce(const Invocation &Call, const CompileOptions &Options,
                     const Request &R, Context &Ctx, ProgressLine &Progress) {
  Ctx.Bounds = Call.Bounds;
  StringRef Name = llvm::sys::path::filename(R.Input);
  if (Call.Requests.size() == 1)
    Progress.follow(Ctx, Name);
  else
    Progress.follow(Ctx, "[" + Twine(&R - Call.Requests.data() + 1) + "/" +
                             Twine(Call.Requests.size()) + "] " + Name);
  Product Made{compile(Ctx, R.Input, Options), {}};
  Made.Sources = Ctx.Sources.getLoadedPaths();
  return Made;
}

bool Invocation::runInTurn() const {
  Delivery Outputs(*this);
  ProgressLine Progress(allowsProgress());
  bool Succeeded = true;
  for (const Request &R : Requests) {
    auto Ctx = std::make_unique<Context>();
    printAtOnce(Ctx->Diags, Ctx->Sources, Print);
    Succeeded &= Outputs.deliver(R, produce(*this, Options, R, *Ctx, Progress));
    // The process is about to end, which frees memory faster.
    if (&R == &Requests.back())
      llvm::BuryPointer(std::move(Ctx));
  }
  return Succeeded;
}

namespace {
/// Holds text for standard error, in the colours that it would have there.
class HeldErrors : public llvm::raw_string_ostream {
public:
  HeldErrors(std::string &Text, bool HasColors)
      : raw_string_ostream(Text), HasColors(HasColors) {
    enable_colors(HasColors);
  }
  bool has_colors() const override { return HasColors; }

private:
  bool HasColors;
};

/// A compile that waits for those before it.
struct Finished {
  Product Made;
  std::string Messages;
};
} // namespace

bool Invocation::runAtOnce(unsigned Threads) const {
  CompileOptions Each = Options;
  Each.Threads = Each.Preview.Threads =
      llvm::divideCeil(Threads, Requests.size());
  Delivery Outputs(*this);
  ProgressLine Progress(allowsProgress());
  bool HasColors = llvm::errs().has_colors();
  std::atomic<size_t> Next = 0;

  // The thread that finds nobody delivering does so, while the others go on.
  std::mutex Lock;
  std::vector<std::optional<Finished>> Waiting(Requests.size() + 1);
  size_t Delivered = 0;
  bool Succeeded = true;
  auto HandIn = [&](size_t Index, Finished Done) {
    std::unique_lock Guard(Lock);
    Waiting[Index] = std::move(Done);
    while (std::optional<Finished> Due =
               std::exchange(Waiting[Delivered], {})) {
      const Request &R = Requests[Delivered];
      Guard.unlock();
      if (auto Hidden = ProgressLine::hide(); !Due->Messages.empty())
        llvm::errs() << Due->Messages;
      Succeeded &= Outputs.deliver(R, std::move(Due->Made));
      Guard.lock();
      ++Delivered;
    }
  };
  auto Work = [&] {
    for (size_t Index; (Index = Next++) < Requests.size();) {
      Finished Done;
      HeldErrors Messages(Done.Messages, HasColors);
      Context Ctx;
      Ctx.Diags.setHandler(
          [&](const Diagnostic &Diag) { Print(Messages, Ctx.Sources, Diag); });
      Done.Made = produce(*this, Each, Requests[Index], Ctx, Progress);
      HandIn(Index, std::move(Done));
    }
  };

  // The limit on nesting is made for the stack of a main thread.
  runOnThreads(std::min<size_t>(Threads, Requests.size()), Work, 8 << 20);
  return Succeeded;
}

ExitStatus Invocation::run() const {
  SourceManager Sources;
  DiagnosticEngine Usage(Sources);
  printAtOnce(Usage, Sources, Print);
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
  if (Watches)
    watch();

  unsigned Threads =
      Requests.size() == 1 || isInstrumented() || readsStandardInput()
          ? 1
          : llvm::hardware_concurrency(Options.Threads).compute_thread_count();
  return (Threads > 1 ? runAtOnce(Threads) : runInTurn()) ? Success : BadInput;
}
