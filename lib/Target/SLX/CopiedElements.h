// The parts of a document that the IR holds only as text, where they bear on
// its values.

#ifndef SLX_LIB_TARGET_SLX_COPIEDELEMENTS_H
#define SLX_LIB_TARGET_SLX_COPIEDELEMENTS_H

#include "slx/IR/Operation.h"

namespace slx::decompiler {

/// One element of such a text.
struct CopiedElement {
  StringRef Tag;
  Constant *Attributes;
  /// Its children, without theirs.
  std::vector<CopiedElement> Children;
};

/// The elements in attr::Verbatim of \p Op.
std::vector<CopiedElement> readCopied(Context &Ctx, const Operation &Op);

/// The `value` among \p Attributes, or null. As in MaterialX, a number ends at
/// a letter.
Constant *readValue(Context &Ctx, const Type *Ty, const Constant *Attributes);

/// The `node.element` of each nodedef of \p M, by name.
DenseMap<StringRef, const Operation *> findNodeDefs(const Module &M);

/// Puts the value of each token into the file names that mention it.
void substituteTokens(Module &M);

/// Turns each `<input>` of the document itself into a `constant` node.
void readDocumentInputs(Module &M);

/// Warns that the source has no element \p Tag, which may have a \p Name.
void reportLeftOut(DiagnosticEngine &Diags, SourceRange Loc, StringRef Tag,
                   StringRef Name);

} // namespace slx::decompiler

#endif
