// The part of the evaluator that computes text.

#ifndef SLX_LIB_IR_EVALUATETEXT_H
#define SLX_LIB_IR_EVALUATETEXT_H

#include "slx/IR/Evaluator.h"

namespace slx {

/// Like evaluate(), for a result of the text type \p Ty.
Constant *evaluateText(Context &Ctx, Opcode Code, ArrayRef<Constant *> In,
                       const Type *Ty);

} // namespace slx

#endif
