// The expression of `#if` and `#elif`.

#ifndef SLX_LIB_FRONTEND_COMMON_CONDITION_H
#define SLX_LIB_FRONTEND_COMMON_CONDITION_H

#include "Macro.h"

namespace slx {

/// Whether the expression \p Tokens, in which macros are already expanded,
/// holds. A faulty one is reported and does not. \p End is its line's end.
bool evaluateCondition(ArrayRef<Token> Tokens, SourceRange End, Context &Ctx,
                       const Dialect &Language, const MacroTable &Macros);

} // namespace slx

#endif
