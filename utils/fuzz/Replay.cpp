// slx-replay LANGUAGE FILE...: compiles each file as the fuzzer does, but with
// every variant of the options. It needs no instrumented build.

#include "Harness.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace slx;

static bool replay(StringRef Path, ArrayRef<CompileOptions> Variants) {
  auto File = llvm::MemoryBuffer::getFile(Path);
  if (!File) {
    llvm::errs() << "error: cannot read '" << Path
                 << "': " << File.getError().message() << '\n';
    return false;
  }
  llvm::StringSet<> Seen;
  for (const CompileOptions &Options : Variants) {
    std::string Words = fuzz::describe(Options);
    if (!Seen.insert(Words).second)
      continue;
    // After a crash, the last line names the options.
    (llvm::outs() << Path << ' ' << Words << ": ").flush();
    bool Compiles = fuzz::compileInput((*File)->getBuffer(), Options);
    llvm::outs() << (Compiles ? "compiled\n" : "refused\n");
  }
  return true;
}

int main(int Count, const char **Arguments) {
  std::vector<CompileOptions> Variants =
      fuzz::getVariants(Count > 2 ? Arguments[1] : "");
  if (Variants.empty()) {
    llvm::errs() << "usage: slx-replay LANGUAGE FILE...\n";
    return 2;
  }
  for (StringRef Path : ArrayRef(Arguments, Count).drop_front(2))
    if (!replay(Path, Variants))
      return 1;
  return 0;
}
