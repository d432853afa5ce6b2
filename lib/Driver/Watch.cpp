// The loop of `--watch`.

#include "Delivery.h"
#include "ProgressLine.h"
#include "WatchedFiles.h"
#include "llvm/Support/Signals.h"
#include <thread>

using namespace slx;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

static constexpr auto PollInterval = 100ms;
/// A save is taken to be complete once its files have rested for this long, or
/// for the second time if it has emptied one.
static constexpr auto Rest = 30ms, RestIfEmptied = 500ms;
/// A file that never rests is compiled after this long.
static constexpr auto LongestWait = 2s;

namespace {
/// What the last compile of one request read and wrote.
struct Footprint {
  llvm::IntrusiveRefCntPtr<WatchedFiles> Read;
  std::vector<FileStamp> Written;
};

class Watcher {
public:
  explicit Watcher(const Invocation &Call)
      : Call(Call), Footprints(Call.Requests.size()), Outputs(Call) {}

  void compile(size_t Index);
  bool awaitSave(size_t Index);

private:
  WatchedFiles::Change update(size_t Index);

  const Invocation &Call;
  std::vector<Footprint> Footprints;
  Delivery Outputs;
};
} // namespace

void Watcher::compile(size_t Index) {
  const Request &R = Call.Requests[Index];
  Footprint &Last = Footprints[Index];
  Clock::time_point Start = Clock::now();
  Context Ctx;
  Last.Read = llvm::makeIntrusiveRefCnt<WatchedFiles>();
  Ctx.Sources.setFileSystem(Last.Read);
  printAtOnce(Ctx.Diags, Ctx.Sources, Call.Print);
  // A save may have given an input a new identity.
  Outputs.identifyInputs();
  bool Succeeded = [&] {
    ProgressLine Progress(Call.allowsProgress());
    return Outputs.deliver(R, produce(Call, Call.Options, R, Ctx, Progress));
  }();

  Last.Written.clear();
  for (const auto &Output : Outputs.Owners)
    if (Output.second == &R)
      if (FileStamp Stamp = FileStamp::take(Output.first()); Stamp.Size)
        Last.Written.push_back(Stamp);
  if (Call.IsForMachine)
    return;
  llvm::errs() << ("slxc: " +
                   Twine(Succeeded ? "compiled " : "could not compile ") +
                   R.Input + " (" + Twine((Clock::now() - Start) / 1ms) +
                   " ms)\n")
                      .str();
}

/// The output of an earlier request is an input like any other. The request's
/// own and those of later ones do not count, or the watch might never rest.
WatchedFiles::Change Watcher::update(size_t Index) {
  return Footprints[Index].Read->update([&](const FileStamp &Stamp) {
    return llvm::any_of(llvm::drop_begin(Footprints, Index),
                        [&](const Footprint &Other) {
                          return llvm::is_contained(Other.Written, Stamp);
                        });
  });
}

/// If a file of the request has changed, waits for the end of the save and
/// returns true.
bool Watcher::awaitSave(size_t Index) {
  WatchedFiles::Change Seen = update(Index);
  if (!Seen)
    return false;
  for (auto Deadline = Clock::now() + LongestWait;
       Seen && Clock::now() < Deadline;) {
    auto Rests = (Seen == WatchedFiles::Emptied ? RestIfEmptied : Rest) / Rest;
    do
      std::this_thread::sleep_for(Rest);
    while (!(Seen = update(Index)) && --Rests);
  }
  return true;
}

void Invocation::watch() const {
  // LLVM removes any unfinished output first.
  llvm::sys::SetInterruptFunction([] {
    ProgressLine::erase();
    std::_Exit(Success);
  });
  Watcher W(*this);
  for (size_t Index = 0; Index != Requests.size(); ++Index)
    W.compile(Index);
  for (;; std::this_thread::sleep_for(PollInterval))
    for (size_t Index = 0; Index != Requests.size(); ++Index)
      if (W.awaitSave(Index))
        W.compile(Index);
}
