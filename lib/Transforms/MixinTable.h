// Finds the mixins that a shader uses, for the passes on effects.

#ifndef SLX_LIB_TRANSFORMS_MIXINTABLE_H
#define SLX_LIB_TRANSFORMS_MIXINTABLE_H

#include "slx/IR/Operation.h"

namespace slx {

/// The operations of \p Body that have this opcode.
inline auto getOperations(Region &Body, Opcode Code) {
  return llvm::make_filter_range(
      Body, [Code](const Operation &Op) { return Op.is(Code); });
}

/// The last definition of each mixin in one region.
class MixinTable {
public:
  /// Receives an `fx.use` that cannot be followed, and the reason.
  using FaultHandler = function_ref<void(Operation &Use, const Twine &Message)>;

  explicit MixinTable(Region &Scope);

  /// The mixins that \p Shader uses, each once and after those that it uses,
  /// and then \p Shader. Without \p Report, faults are passed over.
  SmallVector<Operation *, 16> linearize(Operation &Shader,
                                         FaultHandler Report = {}) const;

private:
  std::string describeUnknown(StringRef Name) const;

  DenseMap<StringRef, Operation *> Mixins;
};

} // namespace slx

#endif
