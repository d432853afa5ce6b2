// Checks a module that comes from outside.

#include "Unit.h"
#include "slx/Target/SPIRV/VertexShader.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include <spirv-tools/libspirv.hpp>

using namespace slx;

bool slx::validateSPIRV(const std::vector<uint32_t> &Code, SourceRange Loc,
                        DiagnosticEngine &Diags) {
  std::string Problem = "the validator failed on it";
  bool IsValid = false;
  auto Validate = [&] {
    spvtools::SpirvTools Tools(SPV_ENV_UNIVERSAL_1_6);
    Tools.SetMessageConsumer([&](spv_message_level_t, const char *,
                                 const spv_position_t &, const char *Text) {
      Problem = StringRef(Text).split('\n').first.rtrim(". ");
    });
    // The layout of blocks is not used, and textures need not be legal.
    spvtools::ValidatorOptions Rules;
    Rules.SetSkipBlockLayout(true);
    Rules.SetBeforeHlslLegalization(true);
    Rules.SetFriendlyNames(false);
    IsValid = Tools.Validate(Code.data(), Code.size(), Rules);
  };
  spirv::runWorkers(1,
                    [&] { llvm::CrashRecoveryContext().RunSafely(Validate); });
  if (!IsValid)
    Diags.error(Loc, "malformed SPIR-V: " + Problem);
  return IsValid;
}
