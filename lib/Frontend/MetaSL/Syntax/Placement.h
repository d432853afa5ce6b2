// Which declarations, labels and qualifiers MetaSL allows where.

#ifndef SLX_LIB_FRONTEND_METASL_SYNTAX_PLACEMENT_H
#define SLX_LIB_FRONTEND_METASL_SYNTAX_PLACEMENT_H

#include "../AST.h"

namespace slx::metasl {

/// The section that a label with this word starts, or Section::None.
Section getSection(StringRef Word);

/// Reports a label that is unknown, or that \p Owner cannot have. That is null
/// outside any class.
void checkSection(DiagnosticEngine &Diags, Name Word, const ClassDecl *Owner);

/// Reports a declaration that \p Owner, or else the file, cannot hold.
void checkPlace(DiagnosticEngine &Diags, const Decl &Node,
                const ClassDecl *Owner);

/// Gives \p Node the qualifier \p Word, or reports that it does not fit.
void addQualifier(DiagnosticEngine &Diags, Decl &Node, Name Word);

} // namespace slx::metasl

#endif
