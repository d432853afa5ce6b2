// From the text of MetaSL to its syntax tree.

#ifndef SLX_LIB_FRONTEND_METASL_PARSE_H
#define SLX_LIB_FRONTEND_METASL_PARSE_H

#include "AST.h"
#include "slx/Frontend/Common/SourceOptions.h"

namespace slx::metasl {

/// Preprocesses and parses \p File. After an error it returns nothing, or else
/// the classes and other declarations that can still be checked.
std::optional<Program> parseProgram(Context &Ctx, SourceFile File,
                                    const SourceOptions &Options);

/// Parses all of \p File as one initial value: an expression, or a list in
/// braces. Returns null after an error.
const Expr *parseExpression(Context &Ctx, SourceFile File);

} // namespace slx::metasl

#endif
