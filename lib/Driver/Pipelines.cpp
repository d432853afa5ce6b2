// The registry of passes, and every pipeline.

#include "Formats.h"
#include "slx/Support/Spelling.h"
#include "slx/Target/MaterialX/Passes.h"
#include "slx/Target/PICA/Passes.h"
#include "slx/Transforms/Passes.h"

using namespace slx;

using Names = SmallVector<StringRef, 24>;

const PassRegistry &slx::getPassRegistry() {
  static const PassRegistry Registry = [] {
    PassRegistry All;
#define PASS(Name, Function, Description)                                      \
  All.add({Name, Description, Function});
#include "slx/Transforms/Passes.def"
#define PASS(Name, Function, Description)                                      \
  All.add({Name, Description, Function});
#include "slx/Target/MaterialX/Passes.def"
#define PASS(Name, Function, Description)                                      \
  All.add({Name, Description, Function});
#include "slx/Target/PICA/Passes.def"
    // The driver does the work, as it starts a module for each program.
    All.add({CompileHLSL, "Turn HLSL text into a vertex shader's functions",
             [](PassContext &) {}});
    return All;
  }();
  return Registry;
}

/// Leaves straight-line code.
static void addFlattening(Names &Passes, Family Contents) {
  if (Contents == Family::Shader)
    Passes.append({"lower-exits", "promote-variables"});
  // In this order, so that only the functions that stay have their signatures
  // changed.
  Passes.append({"inline", "split-aggregates"});
  if (Contents == Family::Shader)
    Passes.append({
        // An input is fixed only for code that is needed.
        "dce",
        "bind-constants",
        // A loop that is never reached needs no bound.
        "fold-static-branches",
        "dce",
    });
  Passes.append({
      // After inline, as a bound may be an argument.
      "unroll-loops",
      // While the shader in an arm that is not taken still counts as used.
      "collect-results",
      // After unroll-loops, as a condition may test the loop's variable.
      "fold-static-branches",
      "if-convert",
      // Now that each value is one node.
      "apply-node-edits",
  });
}

/// Leaves a `shader` function of core operations that gives one material.
static void addExpansion(Names &Passes, bool Optimizes) {
  Passes.append({// A surface may be an instance of a definition.
                 "flatten-graphs",
                 // While every variable is still there to be named.
                 "pick-surface",
                 // A node that is not needed needs no implementation.
                 "dce"});
  // Equal nodes are easier to find than equal loops.
  if (Optimizes)
    Passes.push_back("cse");
  Passes.push_back("expand-nodes");
}

/// Leaves text, and the branches around it that are decided at run time.
static void addTextResolution(Names &Passes) {
  Passes.append({
      "resolve-includes",
      "resolve-embeds",
      // Last of the three, as it erases the stores that the others read.
      "resolve-variables",
      "fold-constants",
      "fold-static-branches",
      // What is left of `&&`, `||` and `?:` is partly known at most.
      "if-convert",
      "simplify",
      "fold-static-branches",
  });
}

/// Leaves a program for each variation and pass.
static void addEffectResolution(Names &Passes) {
  // Variations go first, as the mixins that a shader uses may depend on them.
  Passes.append({"expand-variations", "resolve-mixins"});
}

/// Keeps control flow and functions, but settles what is done with text.
static void addSpecialization(Names &Passes) {
  Passes.append({"specialize-calls", "forward-stores", "fold-constants",
                 "fold-static-branches",
                 // A variable may no longer be set under a condition.
                 "forward-stores", "fold-constants", "dce"});
}

static void addOptimization(Names &Passes) {
  Passes.append({"raise-nodes", "fold-constants"});
  // Rules of simplify count uses and compare values, so dce and cse go first.
  for (int Round = 0; Round != 2; ++Round)
    Passes.append({"dce", "cse", "simplify"});
  Passes.append({"dce", "cse"});
}

/// From a shader function to machine code.
static void addVertexCompilation(Names &Passes, Family Contents,
                                 bool Optimizes) {
  Passes.append({"lower-exits", "promote-variables", "inline"});
  if (Contents == Family::Graph)
    Passes.append({"unroll-loops", "fold-static-branches", "if-convert",
                   "apply-node-edits", "raise-nodes"});
  Passes.append(
      {"bind-constants", "fold-constants", "fold-static-branches", "dce",
       // While a uniform array is still a parameter, and costs nothing to
       // index.
       "pica-loops", "fold-constants", "fold-static-branches", "dce",
       // Uniforms stay whole, and the aggregates that are left are local.
       "pica-interface", "split-aggregates", "dce"});
  if (Optimizes)
    addOptimization(Passes);
  // No simplify from here on, as it would undo the expansions.
  Passes.append({"pica-legalize", "cse", "dce", "pica-select", "pica-prune",
                 "pica-coalesce"});
  // Merging makes new literals, and keeps values alive for longer.
  if (Optimizes)
    Passes.push_back("pica-merge");
  Passes.append({"pica-pack-constants", "pica-schedule", "pica-regalloc",
                 // Descriptors hold the lanes that the allocator chose.
                 "pica-descriptors", "pica-pad", "pica-check"});
}

static Names getDefaultPipeline(Route Way, bool Optimizes) {
  Names Passes;
  if (Way.To->Name == "ir" && !Optimizes)
    return Passes;
  // A binary is shown or run whatever its faults.
  if (Way.From->Name == "shbin")
    return Passes;
  // The checks follow the lanes of real registers.
  if (Way.From->isMachineCode() ||
      (Way.IsForPICA && Way.Contents == Family::Any))
    return {"pica-regalloc", "pica-check"};
  if (Way.compilesHLSL()) {
    if (Way.Contents == Family::Effect)
      addEffectResolution(Passes);
    else
      addTextResolution(Passes);
    Passes.push_back(CompileHLSL);
  }
  if (Way.IsForPICA) {
    addVertexCompilation(Passes, Way.Contents, Optimizes);
    return Passes;
  }
  if (Way.Contents == Family::Effect) {
    addEffectResolution(Passes);
    return Passes;
  }
  if (Way.To->Name == "reflect")
    return Passes;
  bool IsShader = Way.Contents == Family::Shader;
  if (Way.Contents == Family::Text ||
      (Way.To->Name == "hlsl" && Way.Contents == Family::Any)) {
    addTextResolution(Passes);
    return Passes;
  }
  bool IsGraph = Way.To->isNodeGraph();
  bool IsPicture = Way.To->isPicture();
  if (IsShader && IsPicture) {
    // Branches and loops stay, for a preview can run them.
    Passes.append(
        {"lower-exits", "promote-variables", "inline", "split-aggregates"});
  } else if (IsShader && !IsGraph) {
    addSpecialization(Passes);
  } else {
    addFlattening(Passes, Way.Contents);
  }
  if (IsPicture || (Way.To->isCode() && !IsShader))
    addExpansion(Passes, Optimizes);
  if (IsPicture)
    Passes.append({"inline", "fold-constants", "fold-static-branches"});
  // What feeds no result is dropped at every level.
  if (!IsShader || IsGraph || IsPicture)
    Passes.push_back("dce");
  if (Optimizes)
    addOptimization(Passes);
  if (IsGraph) {
    // Late, as state that no result needs is no reason for a diagnostic.
    if (IsShader)
      Passes.push_back("bind-inputs");
    Passes.push_back("lower-node-graph");
    // Lowering adds conversions and extracts, some of them alike.
    if (Optimizes)
      Passes.append({"cse", "merge-extracts", "drop-default-inputs"});
  }
  return Passes;
}

static const Pass *findPass(StringRef Name, const CompileOptions &Options,
                            DiagnosticEngine &Diags) {
  for (const Pass &Custom : Options.CustomPasses)
    if (Custom.Name == Name)
      return &Custom;
  if (const Pass *Found = getPassRegistry().lookup(Name))
    return Found;
  SpellingCorrector Corrector(Name);
  for (ArrayRef<Pass> List :
       {ArrayRef(Options.CustomPasses), getPassRegistry().getPasses()})
    for (const Pass &Known : List)
      Corrector.add(Known.Name);
  Diags.error({}, "unknown pass '" + Name + "'" + Corrector.getHint());
  return nullptr;
}

std::optional<std::vector<const Pass *>>
slx::buildPipeline(Route Way, const CompileOptions &Options,
                   DiagnosticEngine &Diags) {
  unsigned Errors = Diags.getErrorCount();
  Names Passes;
  for (StringRef Name : Options.Passes)
    if (Name == "default")
      Passes.append(getDefaultPipeline(Way, Options.OptimizationLevel > 0));
    else if (!Name.empty())
      Passes.push_back(Name);

  for (const PassInsertion &Insertion : Options.Insertions) {
    auto *Anchor = llvm::find(Passes, Insertion.Anchor);
    if (Anchor != Passes.end())
      Passes.insert(Anchor + !Insertion.IsBefore, Insertion.Name);
    else if (findPass(Insertion.Anchor, Options, Diags))
      Diags.error({}, "the pass '" + Insertion.Anchor +
                          "' is not in the pipeline; see --print-pipeline");
  }
  for (StringRef Name : Options.DisabledPasses)
    if (findPass(Name, Options, Diags))
      llvm::erase(Passes, Name);
  for (StringRef Name : Options.Instruments.PrintAfter)
    findPass(Name, Options, Diags);
  if (Way.compilesHLSL() && !llvm::is_contained(Passes, CompileHLSL))
    Diags.error({}, "HLSL cannot reach the PICA200 without the pass '" +
                        CompileHLSL + "'");

  std::vector<const Pass *> Pipeline;
  for (StringRef Name : Passes)
    Pipeline.push_back(findPass(Name, Options, Diags));
  if (Diags.getErrorCount() != Errors)
    return std::nullopt;
  return Pipeline;
}
