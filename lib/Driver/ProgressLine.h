// The line on a terminal that says how far long work has come.

#ifndef SLX_LIB_DRIVER_PROGRESSLINE_H
#define SLX_LIB_DRIVER_PROGRESSLINE_H

#include "slx/IR/Context.h"
#include <condition_variable>
#include <mutex>
#include <thread>

namespace slx {

/// Shows progress on standard error, if that is a terminal, from half a second
/// after its creation to its end. A thread of its own draws the line, so a step
/// that reports nothing for long is still named. Only one may exist at a time.
class ProgressLine {
public:
  /// If not \p IsWanted, it does nothing.
  explicit ProgressLine(bool IsWanted);
  ~ProgressLine();

  /// Shows the progress of \p Ctx after \p Title, and makes way for its
  /// diagnostics. \p Ctx must report nothing after this object's end.
  void follow(Context &Ctx, const Twine &Title);

  /// Erases the line, and keeps it away for as long as the result lives.
  [[nodiscard]] std::unique_lock<std::recursive_mutex> hide();

  /// Erases the line, if one is shown. A signal handler may call this.
  static void erase();

private:
  void report(StringRef Task, uint64_t Done, uint64_t Total);
  void keepDrawing();

  /// Guards the terminal and the members below. It is recursive as writing an
  /// output, for which the line is hidden, may give a diagnostic.
  std::recursive_mutex Lock;
  std::condition_variable_any Ended;
  bool HasEnded = false;
  std::string Subject, Activity;
  std::thread Painter;
};

} // namespace slx

#endif // SLX_LIB_DRIVER_PROGRESSLINE_H
