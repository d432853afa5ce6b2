#include "Unit.h"
#include "slx/Support/Threads.h"
#include "slx/Target/SPIRV/DepthGauge.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/Threading.h"
#include <atomic>
#include <deque>

using namespace slx;
using namespace slx::spirv;

static constexpr StageInfo Stages[] = {
    {"vertex", "vert"},   {"hull", "tesc"},     {"domain", "tese"},
    {"geometry", "geom"}, {"fragment", "frag"}, {"compute", "comp"}};

const StageInfo &spirv::getInfo(Stage Which) {
  return Stages[static_cast<size_t>(Which)];
}

std::optional<Stage> slx::lookupStage(StringRef Name) {
  for (auto [Index, Info] : llvm::enumerate(Stages))
    if (Name == Info.Name || Name == Info.Extension)
      return static_cast<Stage>(Index);
  return Name == "pixel" ? std::optional(Stage::Fragment) : std::nullopt;
}

std::string spirv::getSuffix(const Program &Source, Stage Which,
                             ShaderFormat Format) {
  static constexpr StringRef Extensions[] = {".spv", ".glsl", ".metal"};
  return ((Source.Tag.empty() ? "" : ".") + Source.Tag + "." +
          getInfo(Which).Extension + Extensions[static_cast<size_t>(Format)])
      .str();
}

std::vector<Program> slx::collectPrograms(Module &M) {
  std::vector<Program> Programs;
  M.getBody().walk([&](Operation &Op) {
    if (!Op.is(Opcode::FxProgram))
      return;
    Program &Found = Programs.emplace_back(
        Program{&Op.getRegion(), Op.getLoc(), {}, Op.getName(), &Op});
    if (const Constant *Entries = Op.get(attr::Stages))
      for (const Entry &E : Entries->getEntries())
        if (std::optional<Stage> Which = lookupStage(E.Key))
          Found.Entries.emplace_back(*Which, E.Item->getText());
    llvm::sort(Found.Entries);
  });
  return Programs;
}

Words Memo::get(const Words &Input, function_ref<Words()> Compute) {
  std::unique_lock Guard(Lock);
  if (auto Found = Known.find(Input); Found != Known.end())
    return Found->second;
  Guard.unlock();
  Words Result = Compute();
  Guard.lock();
  return Known[Input] = Result;
}

void spirv::runGuarded(Unit &U, function_ref<void()> Work) {
  auto Guarded = [&] {
    try {
      Work();
    } catch (const std::exception &Fault) {
      U.fail("", Twine("cannot translate this shader: ") + Fault.what());
    }
  };
  // glslang does not survive every malformed shader.
  if (!llvm::CrashRecoveryContext().RunSafely(Guarded))
    U.fail("", "glslang failed on this shader without saying why; check its "
               "source with another compiler");
}

void spirv::runWorkers(size_t Count, function_ref<void()> Work) {
  initializeGlslang();
  // Recovery is on for the whole process, as long as any compile needs it.
  static std::mutex Lock;
  static unsigned Users = 0;
  if (std::lock_guard Guard(Lock); !Users++)
    llvm::CrashRecoveryContext::Enable();
  auto Restore = llvm::make_scope_exit([] {
    if (std::lock_guard Guard(Lock); !--Users)
      llvm::CrashRecoveryContext::Disable();
  });
  // Even one worker is a thread, as glslang needs a deeper stack than main's.
  runOnThreads(Count, Work, /*StackSize=*/64 << 20);
}

static void build(Unit &U, IncludedFiles &Includes, ShaderFormat Format,
                  Memo &Optimized, Memo &Validated) {
  if (!llvm::all_of(U.Stages,
                    [&](StageModule &Module) {
                      return compileStage(U, Module, Includes, Optimized);
                    }) ||
      !matchVaryings(U))
    return;
  assignBindings(U);
  for (StageModule &Module : U.Stages)
    if (!finishStage(U, Module, Format, Validated))
      return;
}

Unit spirv::makeUnit(Context &Ctx, const Program &Source) {
  std::optional<SourcePosition> Place = Ctx.Sources.locate(Source.Loc);
  return {RenderedText(Ctx, *Source.Body), Place ? Place->File.str() : ""};
}

bool spirv::screenText(const Unit &U, const Program &Source,
                       IncludedFiles &Includes) {
  if (Includes.Options && Includes.Options->Rehearse)
    return Includes.Options->Rehearse(
        U.Source, [&](StringRef Name, StringRef From) {
          return Includes.load(Name, From, U.Path);
        });
  DepthGauge Gauge(Includes.Ctx.Bounds);
  std::optional<size_t> Refused = Gauge.addText(U.Source.getText());
  if (Refused) {
    Gauge.report(Includes.Ctx.Diags, U.Source.locate(*Refused, 1));
    noteVariation(Source, Includes.Ctx.Diags);
  }
  return !Refused;
}

/// The unit of each program. Equal programs share one of \p Distinct.
static std::vector<Unit *> makeUnits(Context &Ctx, ArrayRef<Program> Programs,
                                     std::deque<Unit> &Distinct) {
  std::vector<Unit *> Units;
  DenseMap<StringRef, SmallVector<Unit *, 1>> ByText;
  for (const Program &Source : Programs) {
    Unit &New = Distinct.emplace_back(makeUnit(Ctx, Source));
    if (const Constant *Version =
            Source.Origin ? Source.Origin->get(attr::GLSLVersion) : nullptr)
      New.GLSLVersion = static_cast<unsigned>(Version->getLane());
    for (const auto &[Which, Entry] : Source.Entries)
      New.Stages.push_back({Which, Entry});

    SmallVectorImpl<Unit *> &Alike = ByText[New.Source.getText()];
    auto *Same = llvm::find_if(Alike, [&](const Unit *Old) {
      return Old->GLSLVersion == New.GLSLVersion &&
             std::equal(Old->Stages.begin(), Old->Stages.end(),
                        New.Stages.begin(), New.Stages.end(),
                        [](const StageModule &A, const StageModule &B) {
                          return A.Which == B.Which && A.Entry == B.Entry;
                        });
    });
    Units.push_back(Same == Alike.end() ? Alike.emplace_back(&New) : *Same);
    if (Units.back() != &New)
      Distinct.pop_back();
  }
  return Units;
}

static void reportProgress(Context &Ctx, size_t Done, size_t Total) {
  if (Ctx.Progress)
    Ctx.Progress("Compiling programs", Done, Total);
}

static void buildAll(Context &Ctx, std::deque<Unit> &Units,
                     IncludedFiles &Includes, const ProgramOptions &Options) {
  Memo Optimized, Validated;
  std::atomic<size_t> Next = 0;
  size_t Count = std::min<size_t>(
      Units.size(),
      llvm::hardware_concurrency(Options.Threads).compute_thread_count());
  std::mutex Lock;
  size_t Done = 0;
  auto Advance = [&] {
    std::lock_guard Guard(Lock);
    reportProgress(Ctx, ++Done, Units.size());
  };
  runWorkers(Count, [&] {
    for (size_t Index; (Index = Next++) < Units.size(); Advance())
      runGuarded(Units[Index], [&] {
        build(Units[Index], Includes, Options.Format, Optimized, Validated);
      });
  });
}

std::optional<std::vector<CompiledProgram>>
slx::compilePrograms(Context &Ctx, ArrayRef<Program> Programs,
                     const ProgramOptions &Options) {
  std::deque<Unit> Distinct;
  std::vector<Unit *> Units = makeUnits(Ctx, Programs, Distinct);
  if (Ctx.Diags.hasErrors())
    return std::nullopt;
  IncludedFiles Includes{Ctx, Options.Preprocessing};
  reportProgress(Ctx, 0, Distinct.size());
  llvm::SmallPtrSet<const Unit *, 8> Screened;
  for (auto [U, Source] : llvm::zip_equal(Units, Programs))
    if (Screened.insert(U).second && !screenText(*U, Source, Includes))
      return std::nullopt;
  buildAll(Ctx, Distinct, Includes, Options);
  for (auto [U, Source] : llvm::zip_equal(Units, Programs))
    reportMessages(*U, Source, Includes);
  if (Ctx.Diags.hasErrors())
    return std::nullopt;

  std::vector<CompiledProgram> Results(Programs.size());
  for (auto [U, Source, Result] : llvm::zip_equal(Units, Programs, Results)) {
    for (const StageModule &Module : U->Stages)
      Result.Files.emplace_back(getSuffix(Source, Module.Which, Options.Format),
                                Module.Output);
    if (Options.ReflectedStem &&
        !(Result.Reflection = describe(Ctx, *U, Source, Options)))
      return std::nullopt;
  }
  return Results;
}
