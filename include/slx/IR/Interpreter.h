// Running a function on constants, control flow and all.

#ifndef SLX_IR_INTERPRETER_H
#define SLX_IR_INTERPRETER_H

#include "slx/IR/Operation.h"

namespace slx {

/// The values of some operands or results. An aggregate is the list of its
/// elements, and null stands for a value that is undefined or unknown.
using ConstantValues = SmallVector<Constant *, 4>;

/// Does what only the caller knows how to, such as an `input`, a `node` or an
/// `output`. Results that it leaves out are unknown.
using Environment =
    function_ref<ConstantValues(Operation &, ArrayRef<Constant *> Operands)>;

/// Runs \p Function of \p M. A null constant among \p Arguments takes the
/// default. An unknown value is no error until it decides on a jump or a store.
/// Returns nothing after an error, as when \p MaxSteps operations do not
/// suffice.
std::optional<ConstantValues> interpret(Module &M, Operation &Function,
                                        ArrayRef<Constant *> Arguments,
                                        Environment Outside, uint64_t MaxSteps);

} // namespace slx

#endif
