// llvm::thread would end the process when it cannot start a thread.

#include "slx/Support/Threads.h"
#include <algorithm>
#include <pthread.h>
#include <sys/resource.h>

using namespace slx;

/// How many threads leave most of the address space for the work itself.
static size_t countAffordable(size_t StackSize) {
  // What glibc reserves for the heap of each thread, however little it uses.
  constexpr size_t HeapSize = 64 << 20;
  rlimit Space{};
  if (getrlimit(RLIMIT_AS, &Space) || Space.rlim_cur == RLIM_INFINITY)
    return SIZE_MAX;
  return std::max<size_t>(1, Space.rlim_cur / 4 / (StackSize + HeapSize));
}

static void *runWork(void *Work) {
  (*static_cast<function_ref<void()> *>(Work))();
  return nullptr;
}

void slx::runOnThreads(size_t Count, function_ref<void()> Work,
                       size_t StackSize) {
  bool TakesPart = !StackSize;
  Count = std::min(Count, countAffordable(StackSize));
  pthread_attr_t Attributes;
  pthread_attr_init(&Attributes);
  if (StackSize)
    pthread_attr_setstacksize(&Attributes, StackSize);
  SmallVector<pthread_t> Threads;
  for (pthread_t New{}; Threads.size() + TakesPart < Count &&
                        !pthread_create(&New, &Attributes, runWork, &Work);)
    Threads.push_back(New);
  pthread_attr_destroy(&Attributes);
  if (TakesPart || Threads.empty())
    Work();
  for (pthread_t Thread : Threads)
    pthread_join(Thread, nullptr);
}
