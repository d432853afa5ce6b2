// Turns BSL's syntax tree into `fx.*` operations.

#ifndef SLX_LIB_FRONTEND_BSL_LOWERING_H
#define SLX_LIB_FRONTEND_BSL_LOWERING_H

#include "Reporter.h"
#include "Scanner.h"
#include "Syntax.h"
#include "slx/IR/Builder.h"
#include "llvm/ADT/DenseSet.h"

namespace slx::bsl {

/// Checks declarations, and inserts their operations before one operation.
class Lowering {
public:
  Lowering(Reporter &Report, const Scanner &Bodies, Operation &Next)
      : Report(Report), Ctx(Report.Ctx), Bodies(Bodies), B(Ctx, Next) {}

  /// Lowers the declarations of the input.
  void lowerFile(ArrayRef<Member> Declarations);
  /// Lowers the mixins in the sub-shaders of another file, as overrides.
  void lowerOverrides(ArrayRef<Member> Declarations, SourceFile File);
  /// Creates an `fx.state`.
  void addState(StringRef Name, Constant *Values);

private:
  void lower(const Member &Item, Member::Kind Parent);
  void lowerBody(Opcode Code, const Member &Owner);
  void lowerCode(const CodeBody &Body);
  void lowerState(const Setting &State);
  void lowerRenderState(const Setting &State);
  void lowerFeatureSet(const Setting &State);
  void lowerTags(const Setting &State);
  void lowerVariation(const Variation &Given);
  Constant *readLabels(ArrayRef<Label> Labels, bool *IsShown);
  Constant *readVariationValue(Atom Word);

  Reporter &Report;
  Context &Ctx;
  const Scanner &Bodies;
  Builder B;
  llvm::DenseSet<StringRef> MixinNames;
};

} // namespace slx::bsl

#endif
