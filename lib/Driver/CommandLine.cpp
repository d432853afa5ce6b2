// The entry points of slxc and slx-opt.

#include "Options/CompilerOptions.h"
#include "Options/PipelineOptions.h"
#include "slx/Driver/Tools.h"
#include "slx/Support/Process.h"
#include "llvm/Support/Path.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

using namespace slx;

static ExitStatus runCompiler(ArrayRef<const char *> Arguments) {
  static constexpr ToolSummary Summary{
      "slxc [options] <input>...",
      "Compiles shaders and materials: ShadingLanguageX, MetaSL, MaterialX, "
      "PPS, BSL, GLSL, SPIR-V and PICA200 assembly. Each input is compiled by "
      "itself, but assembly sources are linked. The input - is standard "
      "input."};
  removeLLVMOptions();
  Invocation Call;
  ToolOptions Common(Call.Bounds);
  PipelineOptions Pipeline;
  CompilerOptions Compiler;
  if (auto Status = Pipeline.parse(Arguments, Summary, Common, Call))
    return *Status;
  if (llvm::Error Problem = Compiler.apply(Call))
    return Common.refuse(std::move(Problem));
  return Call.run();
}

namespace {
/// A value of `--driver`.
struct Driver {
  StringRef Name;
  ExitStatus (*Run)(ArrayRef<const char *>);
};
} // namespace

static constexpr Driver Drivers[] = {{"slxc", runCompiler},
                                     {"mxslc", runMxslc},
                                     {"nihstro", runNihstro},
                                     {"picasso", runPicasso}};

static const Driver *lookupDriver(StringRef Name) {
  const Driver *Found =
      llvm::find_if(Drivers, [&](const Driver &D) { return D.Name == Name; });
  return Found == std::end(Drivers) ? nullptr : Found;
}

/// Takes `--driver` out of \p Arguments. Without it, the program's name counts.
/// An unknown driver stays, for slxc to report.
static const Driver *takeDriver(SmallVectorImpl<const char *> &Arguments) {
  for (auto *It = Arguments.begin() + 1; It != Arguments.end(); ++It) {
    StringRef Name = *It;
    bool IsSeparate = Name == "--driver" && It + 1 != Arguments.end();
    if (!IsSeparate && !Name.consume_front("--driver="))
      continue;
    const Driver *Named = lookupDriver(IsSeparate ? It[1] : Name);
    if (Named)
      Arguments.erase(It, It + 1 + IsSeparate);
    return Named;
  }
  StringRef Program = llvm::sys::path::stem(Arguments[0]);
  Program.consume_back("-assemble");
  Program.consume_back("xx");
  return lookupDriver(Program);
}

int slx::runSlxc(ArrayRef<const char *> Given) {
  prepareProcess();
#ifdef __GLIBC__
  // Or the heap of glslang's thread would grow by a system call for each page.
  mallopt(M_TOP_PAD, 16 << 20);
#endif
  SmallVector<const char *> Arguments(Given);
  const Driver *Chosen = takeDriver(Arguments);
  return Chosen ? Chosen->Run(Arguments) : runCompiler(Arguments);
}

int slx::runSlxOpt(ArrayRef<const char *> Arguments) {
  static constexpr ToolSummary Summary{
      "slx-opt [options] [<input>...]",
      "Reads IR text, runs the passes that --passes names, verifies the IR "
      "after each, and prints it. Without an input, it reads standard input."};
  prepareProcess();
  removeLLVMOptions();
  Invocation Call;
  Call.Options.Language = Call.Options.Emit = "ir";
  Call.Options.Passes.clear();
  ToolOptions Common(Call.Bounds);
  PipelineOptions Pipeline;
  if (auto Status = Pipeline.parse(Arguments, Summary, Common, Call))
    return *Status;
  Call.Options.Instruments.VerifyEach = true;
  if (Call.Requests.empty())
    Call.Requests.push_back({"-", Pipeline.OutputPath});
  return Call.run();
}
