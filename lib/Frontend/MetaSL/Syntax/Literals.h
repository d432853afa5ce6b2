// The values of MetaSL's numbers and strings.

#ifndef SLX_LIB_FRONTEND_METASL_SYNTAX_LITERALS_H
#define SLX_LIB_FRONTEND_METASL_SYNTAX_LITERALS_H

#include "ANTLR/TokenFeed.h"

namespace slx::metasl {

/// The int or the float that \p Number spells. Returns null after an error.
Constant *readNumber(Context &Ctx, const ParserToken &Number);

/// The text of adjacent strings, without their quotes and escapes.
Constant *readStrings(Context &Ctx, ArrayRef<antlr4::Token *> Strings);

} // namespace slx::metasl

#endif
