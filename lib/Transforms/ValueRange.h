// Bounds on a number that is not known itself.

#ifndef SLX_LIB_TRANSFORMS_VALUERANGE_H
#define SLX_LIB_TRANSFORMS_VALUERANGE_H

#include "slx/IR/ConstantAnalysis.h"
#include <cmath>

namespace slx {

/// The least and the greatest value that a scalar can have.
struct ValueRange {
  double Low = -INFINITY, High = INFINITY;

  /// Whether anything is known.
  bool isBounded() const { return std::isfinite(Low) || std::isfinite(High); }
};

/// What `min`, `max`, `clamp` and choices among constants say of \p V, looking
/// \p Depth operations back.
ValueRange findRange(Value *V, ConstantAnalysis &Constants, unsigned Depth = 5);

} // namespace slx

#endif
