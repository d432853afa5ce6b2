// SPIRV-Tools inlines every call, however much code that makes.

#include "Unit.h"
#include "llvm/Support/MathExtras.h"
#include <spirv_cross/spirv.hpp>

using namespace slx;
using namespace slx::spirv;

namespace {
struct Function {
  StringRef Name;
  /// Its own instructions, and those of the callees that have left Callees.
  uint64_t Size = 0;
  SmallVector<uint32_t, 4> Callees;
};
} // namespace

/// Fills in \p Functions by id, and returns that of the entry point.
static uint32_t findFunctions(ArrayRef<uint32_t> Code,
                              std::map<uint32_t, Function> &Functions) {
  uint32_t Entry = 0;
  Function *Current = nullptr;
  for (Code = Code.drop_front(HeaderSize); !Code.empty();
       Code = Code.drop_front(Code[0] >> spv::WordCountShift)) {
    auto Op = static_cast<spv::Op>(Code[0] & spv::OpCodeMask);
    if (Op == spv::OpEntryPoint)
      Entry = Code[2];
    else if (Op == spv::OpName)
      Functions[Code[1]].Name = reinterpret_cast<const char *>(&Code[2]);
    else if (Op == spv::OpFunction)
      Current = &Functions[Code[2]];
    if (!Current)
      continue;
    ++Current->Size;
    if (Op == spv::OpFunctionCall)
      Current->Callees.push_back(Code[3]);
  }
  return Entry;
}

bool spirv::checkInlinedSize(Unit &U, const Words &Code,
                             const Limit &Operations) {
  std::map<uint32_t, Function> Functions;
  // glslang has refused recursion.
  SmallVector<Function *> Path{&Functions[findFunctions(Code, Functions)]};
  while (!Path.empty()) {
    Function &Caller = *Path.back();
    if (Caller.Size > Operations.Max) {
      // A name is followed by the types of the parameters.
      StringRef Name = Caller.Name.split('(').first.ltrim('@');
      U.Messages.push_back(
          {Severity::Error, "", "", 0, Name.str(), &Operations});
      return false;
    }
    if (Caller.Callees.empty()) {
      Path.pop_back();
    } else if (Function &Callee = Functions[Caller.Callees.back()];
               Callee.Callees.empty()) {
      Caller.Size = llvm::SaturatingAdd(Caller.Size, Callee.Size);
      Caller.Callees.pop_back();
    } else {
      Path.push_back(&Callee);
    }
  }
  return true;
}
