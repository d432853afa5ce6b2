// Arranging the boxes of a directed graph in columns.

#ifndef SLX_LIB_TARGET_MATERIALX_LAYOUT_COLUMNS_H
#define SLX_LIB_TARGET_MATERIALX_LAYOUT_COLUMNS_H

#include "slx/Support/LLVM.h"
#include <vector>

namespace slx::layout {

/// A rectangle, in pixels, with y downward.
struct Box {
  double Width, Height;
  /// Whether it belongs on the left even if nothing reads it.
  bool IsInput = false;
  /// Its upper left corner, which arrange() sets.
  double X = 0, Y = 0;
};

/// A connection between two boxes, by their indices.
struct Wire {
  unsigned From, To;
  /// How far each end is below the top of its box.
  double FromDrop, ToDrop;
};

/// Places \p Boxes so that none overlap and \p Wires run left to right, but for
/// one in each cycle, with few crossings. What nothing reads is on the right.
void arrange(MutableArrayRef<Box> Boxes, ArrayRef<Wire> Wires);

} // namespace slx::layout

#endif // SLX_LIB_TARGET_MATERIALX_LAYOUT_COLUMNS_H
