// Counts the work of one preprocessor run against the limits.

#ifndef SLX_LIB_FRONTEND_COMMON_BUDGET_H
#define SLX_LIB_FRONTEND_COMMON_BUDGET_H

#include "slx/IR/Context.h"

namespace slx {

/// What macros and includes have produced so far. Each check returns whether
/// the run may go on; the first to fail reports its limit and stops the run.
class Budget {
public:
  explicit Budget(Context &Ctx) : Ctx(Ctx) {}

  /// Checks \p Amount against any limit.
  bool check(const Limit &Bound, uint64_t Amount, SourceRange At) {
    Stopped = Stopped || !Bound.check(Amount, Ctx.Diags, At);
    return !Stopped;
  }
  /// Counts tokens from a macro or an included file.
  bool spendTokens(uint64_t Count, SourceRange At) {
    return check(Ctx.Bounds.MacroTokens, Tokens += Count, At);
  }
  /// Counts bytes from `#`, `##` or a file that is read once more.
  bool spendText(uint64_t Count, SourceRange At) {
    return check(Ctx.Bounds.GeneratedText, Bytes += Count, At);
  }
  /// Runs \p Work without keeping the count of what it spends.
  void refund(function_ref<void()> Work) {
    auto Before = std::pair(Tokens, Bytes);
    Work();
    std::tie(Tokens, Bytes) = Before;
  }

  /// Ends the run after an error that nothing sensible can follow.
  void stop() { Stopped = true; }
  /// Whether the run has ended early.
  bool isStopped() const { return Stopped; }

private:
  Context &Ctx;
  uint64_t Tokens = 0;
  uint64_t Bytes = 0;
  bool Stopped = false;
};

} // namespace slx

#endif
