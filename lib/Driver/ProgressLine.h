// The line on a terminal that says how far long work has come.

#ifndef SLX_LIB_DRIVER_PROGRESSLINE_H
#define SLX_LIB_DRIVER_PROGRESSLINE_H

#include "slx/IR/Context.h"
#include <atomic>
#include <mutex>

namespace slx {

/// Shows progress on standard error, if that is a terminal, from half a second
/// after its creation to its end. Only one may exist at a time.
///
/// A timer's signal draws the line, so even a step that reports nothing for
/// long is named. A thread for that would add 5% to a short compile.
class ProgressLine {
public:
  /// Excludes other threads, and the signal handler. It is recursive as writing
  /// an output, for which the line is hidden, may give a diagnostic.
  class TerminalLock {
  public:
    void lock();
    void unlock();
    /// Calls \p Work unless the lock is held. It is safe in a signal handler.
    void runIfFree(function_ref<void()> Work);

  private:
    std::recursive_mutex Threads;
    unsigned Depth = 0;
    std::atomic_flag IsBusy;
  };

  /// If not \p IsWanted, it does nothing.
  explicit ProgressLine(bool IsWanted);
  ProgressLine(const ProgressLine &) = delete;
  ~ProgressLine();

  /// Shows the progress of \p Ctx after \p Title. \p Ctx must report nothing
  /// after this object's end.
  void follow(Context &Ctx, const Twine &Title);

  /// Erases the line, and keeps it away for as long as the result lives.
  [[nodiscard]] static std::unique_lock<TerminalLock> hide();

  /// Erases the line, if one is shown. It is safe in a signal handler.
  static void erase();

private:
  static void draw(int Signal);
  void setActivity(const Twine &Activity);

  bool IsEnabled;
  /// These are guarded by the lock. Text includes its escape sequences.
  std::string Subject, Text;
  bool HasChanged = false;
};

} // namespace slx

#endif // SLX_LIB_DRIVER_PROGRESSLINE_H
