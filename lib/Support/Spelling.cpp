#include "slx/Support/Spelling.h"

using namespace slx;

/// Whether swapping two neighbouring letters of \p A gives \p B.
static bool isTransposition(StringRef A, StringRef B) {
  if (A.size() != B.size())
    return false;
  size_t At = std::mismatch(A.begin(), A.end(), B.begin()).first - A.begin();
  return At + 1 < A.size() && A[At] == B[At + 1] && A[At + 1] == B[At] &&
         A.substr(At + 2) == B.substr(At + 2);
}

void SpellingCorrector::add(StringRef Known) {
  // The distance takes quadratic time, and nobody mistypes a name this long.
  if (Known.size() > 100 || Unknown.size() > 100 || Known == Unknown)
    return;
  unsigned Distance =
      isTransposition(Unknown, Known)
          ? 1
          : Unknown.edit_distance_insensitive(Known, true, Threshold);
  // The tie-break keeps the hint independent of the order of hash tables.
  if (Distance < Threshold ||
      (Distance == Threshold && !Best.empty() && Known < Best)) {
    Threshold = Distance;
    Best = Known;
  }
}

std::string SpellingCorrector::getHint() const {
  return Best.empty() ? "" : "; did you mean '" + Best + "'?";
}
