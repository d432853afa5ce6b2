// Parallel work that makes do with the threads it can get.

#ifndef SLX_SUPPORT_THREADS_H
#define SLX_SUPPORT_THREADS_H

#include "slx/Support/LLVM.h"

namespace slx {

/// Calls \p Work on up to \p Count threads at once, and waits for them. There
/// are fewer if the process is short of threads or address space, so \p Work
/// must take its items from a shared queue. The calling thread is one of them,
/// unless \p StackSize asks for a stack of some bytes and a thread can have it.
void runOnThreads(size_t Count, function_ref<void()> Work,
                  size_t StackSize = 0);

} // namespace slx

#endif // SLX_SUPPORT_THREADS_H
