// The steps from the preprocessed tokens of a program to plain HLSL.

#ifndef SLX_LIB_FRONTEND_BSL_CODE_H
#define SLX_LIB_FRONTEND_BSL_CODE_H

#include "Reporter.h"
#include "slx/Frontend/Common/Token.h"
#include "slx/IR/Operation.h"

namespace slx::bsl {

/// The values of attr::Stages and attr::Parameters.
struct Extensions {
  Constant *Stages, *Parameters;
};

/// Checks BSL's additions to HLSL and takes them out of \p Tokens, by emptying
/// or changing their text. With \p KeepsFormats, `[layout]` becomes glslang's
/// attribute.
Extensions extractExtensions(Reporter &Report, MutableArrayRef<Token> Tokens,
                             bool KeepsFormats);

/// Inserts `text.write`s before \p Next, each of lines that follow one another
/// in the source. \p Total counts the bytes against the limit.
void writeTokens(Context &Ctx, ArrayRef<Token> Tokens, Operation &Next,
                 uint64_t &Total);

} // namespace slx::bsl

#endif
