// The entry points of libFuzzer. `--language=NAME` chooses the target.

#include "Harness.h"
#include "Mutator.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/xxhash.h"

using namespace slx;

static std::vector<CompileOptions> Variants;

// NOLINTBEGIN(readability-identifier-naming)

extern "C" int LLVMFuzzerInitialize(int *Count, char ***Arguments) {
  // libFuzzer ignores what starts with two dashes, and hands it to its
  // children.
  for (StringRef Argument : ArrayRef(*Arguments, *Count))
    if (Argument.consume_front("--language="))
      Variants = fuzz::getVariants(Argument);
  if (Variants.empty()) {
    llvm::errs() << "error: name a target with --language=NAME\n";
    std::exit(2);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  // A hash rather than a leading byte, so that any source file is a seed.
  ArrayRef<uint8_t> Bytes(Data, Size);
  uint64_t Hash = llvm::xxh3_64bits(Bytes);
  bool Compiles = fuzz::compileInput(llvm::toStringRef(Bytes),
                                     Variants[Hash % Variants.size()]);
  // Keep few of the refused inputs, or they would crowd out the rest.
  return Compiles || Hash >> 60 == 0 ? 0 : -1;
}

extern "C" size_t LLVMFuzzerMutate(uint8_t *Data, size_t Size, size_t MaxSize);

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t *Data, size_t Size,
                                          size_t MaxSize, unsigned Seed) {
  StringRef Language = Variants.front().Language;
  if (Language == "spirv" || Language == "shbin" || Seed % 3 == 0)
    return LLVMFuzzerMutate(Data, Size, MaxSize);
  // An earlier input brings in the words and lines that this one lacks.
  static std::string Earlier;
  StringRef Text = llvm::toStringRef(ArrayRef(Data, Size));
  std::string New = fuzz::mutateText(Text, Seed % 5 < 2 ? Earlier : Text, Seed);
  if (Seed % 16 == 0)
    Earlier = Text;
  return New.copy(reinterpret_cast<char *>(Data), MaxSize);
}

// NOLINTEND(readability-identifier-naming)
