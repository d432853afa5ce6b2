// Storing positions in attributes, and in elements that are held as text.

#ifndef SLX_LIB_TARGET_MATERIALX_LAYOUT_POSITIONS_H
#define SLX_LIB_TARGET_MATERIALX_LAYOUT_POSITIONS_H

#include "Columns.h"
#include "slx/IR/Operation.h"
#include <pugixml.hpp>

namespace slx::layout {

/// The pixels in one unit of `xpos` and of `ypos`, in MaterialX's Graph Editor.
constexpr double UnitWidth = 138, UnitHeight = 116;

/// The dictionary \p Attributes, which may be null, with the position of \p B.
/// If that is null, it gets none.
Constant *withPosition(Context &Ctx, const Constant *Attributes, const Box *B);

/// The XML of a `node.element`.
class CopiedElement {
public:
  explicit CopiedElement(Operation &Op);

  /// The element; null if the text is not exactly one.
  pugi::xml_node getRoot() const { return Root; }
  /// Gives \p Element, which is the root or in it, the entries of \p Position.
  static void place(pugi::xml_node Element, const Constant &Position);
  /// Stores the changes in the operation.
  void save(Context &Ctx) const;

private:
  Operation &Op;
  pugi::xml_document Document;
  pugi::xml_node Root;
};

} // namespace slx::layout

#endif // SLX_LIB_TARGET_MATERIALX_LAYOUT_POSITIONS_H
