#include "ProgressLine.h"
#include "llvm/Support/Process.h"
#include <csignal>
#include <sys/time.h>
#include <thread>
#include <unistd.h>

using namespace slx;

static constexpr itimerval Schedule{.it_interval = {0, 100'000},
                                    .it_value = {0, 500'000}};

static constexpr StringRef EraseLine = "\r\033[K";
/// A line that has wrapped could not be erased.
static constexpr StringRef StopWrapping = "\033[?7l", Wrap = "\033[?7h";

static ProgressLine::TerminalLock Lock;
static ProgressLine *Current = nullptr;
static std::atomic<bool> IsShown = false;

void ProgressLine::TerminalLock::lock() {
  Threads.lock();
  if (!Depth++)
    while (IsBusy.test_and_set())
      std::this_thread::yield();
}

void ProgressLine::TerminalLock::unlock() {
  if (!--Depth)
    IsBusy.clear();
  Threads.unlock();
}

void ProgressLine::TerminalLock::runIfFree(function_ref<void()> Work) {
  if (IsBusy.test_and_set())
    return;
  Work();
  IsBusy.clear();
}

/// Writes as a signal handler may. Progress that cannot be shown is no fault.
static void writeToTerminal(StringRef Bytes) {
  int Saved = errno;
  std::ignore = ::write(STDERR_FILENO, Bytes.data(), Bytes.size());
  errno = Saved;
}

ProgressLine::ProgressLine(bool IsWanted)
    : IsEnabled(IsWanted && llvm::sys::Process::StandardErrIsDisplayed() &&
                llvm::sys::Process::GetEnv("TERM") != "dumb") {
  if (!IsEnabled)
    return;
  std::lock_guard Guard(Lock);
  Current = this;
  struct sigaction Action{};
  Action.sa_handler = draw;
  Action.sa_flags = SA_RESTART;
  sigaction(SIGALRM, &Action, nullptr);
  setitimer(ITIMER_REAL, &Schedule, nullptr);
}

ProgressLine::~ProgressLine() {
  if (!IsEnabled)
    return;
  auto Hidden = hide();
  Current = nullptr;
  itimerval Never{};
  setitimer(ITIMER_REAL, &Never, nullptr);
}

void ProgressLine::draw(int) {
  Lock.runIfFree([] {
    if (!Current || (IsShown.exchange(true) && !Current->HasChanged))
      return;
    writeToTerminal(Current->Text);
    Current->HasChanged = false;
  });
}

void ProgressLine::erase() {
  if (IsShown.exchange(false))
    writeToTerminal(EraseLine);
}

std::unique_lock<ProgressLine::TerminalLock> ProgressLine::hide() {
  std::unique_lock Guard(Lock);
  erase();
  return Guard;
}

void ProgressLine::setActivity(const Twine &Activity) {
  std::lock_guard Guard(Lock);
  Text = (EraseLine + StopWrapping + Subject + ": " + Activity + Wrap).str();
  HasChanged = true;
}

void ProgressLine::follow(Context &Ctx, const Twine &Title) {
  if (!IsEnabled)
    return;
  std::lock_guard Guard(Lock);
  Subject = Title.str();
  std::ranges::replace_if(
      Subject, [](unsigned char C) { return C < ' '; }, '?');
  setActivity("Compiling");
  Ctx.Progress = [this](StringRef Task, uint64_t Done, uint64_t Total) {
    if (Done < Total)
      setActivity(Task + " (" + Twine(Done + 1) + " of " + Twine(Total) + ")");
    else
      setActivity("Compiling");
  };
}
