// How MaterialX documents spell types and values.

#ifndef SLX_NODELIBRARY_SPELLING_H
#define SLX_NODELIBRARY_SPELLING_H

#include "slx/IR/Context.h"

namespace slx {

/// The name of \p Ty in a document, such as "vector3".
StringRef getMaterialXName(const Type *Ty);

/// The type that a document calls \p Name.
const Type *getMaterialXType(Context &Ctx, StringRef Name);

/// Whether MaterialX reads an element called \p Tag as something other than a
/// node.
bool isStructuralTag(StringRef Tag);

/// Reads a `value` attribute. A value of an opaque type is kept as text.
/// Returns null if \p Text is not a value of type \p Ty.
Constant *parseMaterialXValue(Context &Ctx, const Type *Ty, StringRef Text);

/// Prints \p C as the text of a `value` attribute, without XML escapes.
void printMaterialXValue(raw_ostream &OS, const Constant &C);

} // namespace slx

#endif
