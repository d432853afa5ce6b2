#include "ProgressLine.h"
#include "llvm/Support/Process.h"
#include <atomic>

using namespace slx;
using namespace std::chrono_literals;

static constexpr auto FirstDelay = 500ms, Interval = 100ms;

static constexpr StringRef EraseLine = "\r\033[K";
/// A line that has wrapped could not be erased.
static constexpr StringRef StopWrapping = "\033[?7l", Wrap = "\033[?7h";

static std::atomic<bool> IsShown = false;

static bool isCapableTerminal() {
  return llvm::sys::Process::StandardErrIsDisplayed() &&
         llvm::sys::Process::GetEnv("TERM") != "dumb";
}

ProgressLine::ProgressLine(bool IsWanted) {
  if (IsWanted && isCapableTerminal())
    Painter = std::thread([this] { keepDrawing(); });
}

ProgressLine::~ProgressLine() {
  if (!Painter.joinable())
    return;
  {
    auto Hidden = hide();
    HasEnded = true;
  }
  Ended.notify_one();
  Painter.join();
}

void ProgressLine::erase() {
  // The stream has no buffer, so this is one system call.
  if (IsShown.exchange(false))
    llvm::errs() << EraseLine;
}

std::unique_lock<std::recursive_mutex> ProgressLine::hide() {
  std::unique_lock Guard(Lock);
  erase();
  return Guard;
}

void ProgressLine::follow(Context &Ctx, const Twine &Title) {
  if (!Painter.joinable())
    return;
  std::lock_guard Guard(Lock);
  Subject = Title.str();
  Activity.clear();
  Ctx.Progress = std::bind_front(&ProgressLine::report, this);
  Ctx.Diags.setHandler([this, &Ctx](const Diagnostic &Diag) {
    auto Hidden = hide();
    printDiagnostic(llvm::errs(), Ctx.Sources, Diag);
  });
}

void ProgressLine::report(StringRef Task, uint64_t Done, uint64_t Total) {
  std::lock_guard Guard(Lock);
  Activity.clear();
  if (Done < Total)
    llvm::raw_string_ostream(Activity)
        << Task << " (" << Done + 1 << " of " << Total << ')';
}

void ProgressLine::keepDrawing() {
  std::unique_lock Guard(Lock);
  std::string Drawn;
  for (auto Delay = FirstDelay;
       !Ended.wait_for(Guard, Delay, [&] { return HasEnded; });
       Delay = Interval) {
    std::string Line =
        Subject + ": " + (Activity.empty() ? "Compiling" : Activity);
    std::ranges::replace_if(Line, [](unsigned char C) { return C < ' '; }, '?');
    if (IsShown.exchange(true) && Line == Drawn)
      continue;
    llvm::errs() << (EraseLine + StopWrapping + Line + Wrap).str();
    Drawn = std::move(Line);
  }
}
