// Suggestions for misspelt names.

#ifndef SLX_SUPPORT_SPELLING_H
#define SLX_SUPPORT_SPELLING_H

#include "slx/Support/LLVM.h"
#include <string>

namespace slx {

/// Finds, among the names that it is shown, the closest to an unknown one.
class SpellingCorrector {
public:
  /// \p Unknown must outlive the corrector.
  explicit SpellingCorrector(StringRef Unknown)
      : Unknown(Unknown), Threshold((Unknown.size() + 1) / 3 + 1) {}

  /// Considers \p Known as a suggestion.
  void add(StringRef Known);
  /// "; did you mean 'x'?", or nothing if no name was close.
  std::string getHint() const;

private:
  StringRef Unknown;
  unsigned Threshold;
  std::string Best;
};

} // namespace slx

#endif
