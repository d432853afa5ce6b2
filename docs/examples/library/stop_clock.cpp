// Compiles a material from memory, with a pass of its own that turns each
// `time` node into a constant. The usual passes then fold what depends on it.

#include "slx/Driver/Compile.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace slx;

constexpr StringRef Material = R"(#include "pulse.mxsl"
vec3 swollen = position() * pulse(0.25);
)";
constexpr StringRef Pulse = R"(
float pulse(float rate) { return 1.0 + rate * time(); }
)";

static void stopClock(PassContext &P) {
  P.M.getBody().walk([&](Operation &Op) {
    if (Op.is(Opcode::Node) && Op.getName() == "time")
      Op.replaceWith({P.Ctx.getFloat(2)});
  });
}

int main() {
  auto Files = llvm::makeIntrusiveRefCnt<llvm::vfs::InMemoryFileSystem>();
  Files->addFile("/main.mxsl", 0, llvm::MemoryBuffer::getMemBuffer(Material));
  Files->addFile("/pulse.mxsl", 0, llvm::MemoryBuffer::getMemBuffer(Pulse));

  Context Ctx;
  Ctx.Sources.setFileSystem(Files);

  CompileOptions Options;
  Options.Emit = "mtlx";
  Options.CustomPasses = {{"stop-clock", "Make time a constant", stopClock}};
  Options.Insertions = {{"fold-constants", "stop-clock", /*IsBefore=*/true}};

  auto Outputs = compile(Ctx, "/main.mxsl", Options);
  if (!Outputs)
    return 1;
  llvm::outs() << Outputs->front().Contents;
}
