// What a pass is, and what it is given.

#ifndef SLX_PASS_PASS_H
#define SLX_PASS_PASS_H

#include "slx/IR/Operation.h"
#include <functional>
#include <map>

namespace slx {

/// The settings that change what passes do.
struct PassOptions {
  /// Allows rewrites that change more than the last bits of a result.
  bool Reassociate = false;
  /// In a program without shaders, keeps even the values that nothing uses.
  bool KeepUnused = false;
  /// Gives a surface shader that has no material one.
  bool AddMaterials = true;
  /// Runs the later passes even after an error, for the errors of other
  /// functions. A pass that fails leaves valid IR.
  bool KeepGoing = false;
  /// The front end's part in `expand-variations` and `resolve-mixins`: it
  /// replaces or rewrites an `fx.*` operation, and returns whether it
  /// succeeded.
  std::function<bool(Operation &)> ExpandEffect;
  /// The front end that replaces a `text.include`, `text.embed` or
  /// `text.defer`, given the values of the variables there. It returns whether
  /// it succeeded.
  std::function<bool(Operation &, function_ref<const Constant *(StringRef)>)>
      ExpandText;
  /// What the passes prepare for, in the words of a diagnostic.
  StringRef Target = "the target";

  /// What `pick-surface` has the shader give.
  enum SurfaceUse : uint8_t {
    /// A struct of the surface's inputs.
    Inputs,
    /// One colour.
    Color,
    /// What it takes to light the surface, or one colour if it needs no light.
    Appearance
  };
  SurfaceUse Surface = Inputs;
  /// The variable, node or shader input that `pick-surface` takes in place of
  /// the first material.
  StringRef Shown;
  /// Whether the texture with this name, which is used at this place, can be
  /// read. If unset, any can.
  std::function<bool(StringRef, SourceRange)> HasTexture;
  /// The categories that `expand-nodes` leaves alone.
  ArrayRef<StringRef> KeptNodes;
  /// Has `expand-nodes` leave a node that has no implementation, too.
  bool KeepsUnknownNodes = false;
};

/// Counts of changes, by description.
using Statistics = std::map<std::string, uint64_t>;

/// The module that a pass works on, and its surroundings.
struct PassContext {
  Module &M;
  Context &Ctx;
  const PassOptions &Options;
  Statistics &Counts;

  /// Adds to a line of `--stats`, such as "operations erased".
  void count(StringRef What, uint64_t Amount) {
    if (Amount)
      Counts[What.str()] += Amount;
  }
};

/// A named transformation. It reports a fault in the input as an error, which
/// ends the pipeline.
struct Pass {
  StringRef Name;
  StringRef Description;
  std::function<void(PassContext &)> Run;
};

/// The passes that a pipeline can name.
class PassRegistry {
public:
  /// Adds a pass. The strings must outlive the registry.
  void add(Pass NewPass) { Passes.push_back(std::move(NewPass)); }
  /// The pass with this name, or null.
  const Pass *lookup(StringRef Name) const;
  /// All passes, in the order in which they were added.
  ArrayRef<Pass> getPasses() const { return Passes; }

private:
  std::vector<Pass> Passes;
};

} // namespace slx

#endif
