// From the text of ShadingLanguageX to its syntax tree.

#ifndef SLX_LIB_FRONTEND_SLX_PARSE_H
#define SLX_LIB_FRONTEND_SLX_PARSE_H

#include "AST.h"
#include "slx/Frontend/SLX/Frontend.h"

namespace slx::mxsl {

/// Preprocesses and parses \p File, and refuses syntax that \p Standard lacks.
/// Returns nothing after an error.
std::optional<Program>
parseProgram(Context &Ctx, SourceFile File, const SourceOptions &Options,
             SLXOptions::Edition Standard = SLXOptions::Any);

/// Parses all of \p File as one expression. Returns null after an error.
const Expr *parseExpression(Context &Ctx, SourceFile File);

} // namespace slx::mxsl

#endif
