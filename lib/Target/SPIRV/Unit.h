// The work on one distinct program. Units share only what has a lock, so
// each may be built on its own thread.

#ifndef SLX_LIB_TARGET_SPIRV_UNIT_H
#define SLX_LIB_TARGET_SPIRV_UNIT_H

#include "slx/Target/SPIRV/Programs.h"
#include "slx/Target/Text/Emitter.h"
#include <map>
#include <mutex>

namespace spirv_cross {
class Compiler;
struct Resource;
} // namespace spirv_cross

namespace slx::spirv {

using Words = std::vector<uint32_t>;
/// The number of words before the first instruction of a module.
constexpr size_t HeaderSize = 5;

/// The names of a stage.
struct StageInfo {
  StringRef Name, Extension;
};
const StageInfo &getInfo(Stage Which);

/// A diagnostic that waits for the main thread.
struct Message {
  Severity Level;
  std::string Text;
  /// The included file that it is in; empty for the program's own text.
  std::string File{};
  /// 0 if it is to be shown wherever Token is.
  unsigned Line = 0;
  std::string Token{};
  /// The limit whose error this is, in place of Text.
  const Limit *Exceeded = nullptr;
};

/// An input or an output of a stage.
struct Varying {
  std::string Semantic, TypeName;
  uint32_t Location;
};

/// The kinds of resource, in the order in which they are numbered. Those with
/// the fewest slots in OpenGL and Metal come first.
enum class ResourceKind : uint8_t {
  Image,
  Sampler,
  UniformBuffer,
  StorageBuffer,
  Texture
};

/// A resource with its place, which is the same in every stage.
struct Slot {
  std::string Name;
  ResourceKind Kind;
  uint32_t Count = 1, Set = 0, Binding = 0;
  SmallVector<Stage, 2> Users{};
};

/// A texture with a sampler, which OpenGL takes as one.
struct Combination {
  std::string Name, Texture, Sampler;
  uint32_t Binding;
};

/// One stage of a unit.
struct StageModule {
  Stage Which;
  std::string Entry;
  Words Code{};
  std::vector<Varying> Inputs{}, Outputs{};
  /// The contents of its file.
  std::string Output{};
};

/// Reads the files that HLSL includes, for any thread.
struct IncludedFiles {
  Context &Ctx;
  const PreprocessingOptions *Options;
  std::mutex Lock{};
  std::map<std::string, SourceFile> Loaded{};

  /// The file that \p Name means in the included file \p From, or else in
  /// \p MainPath. Each is read only once.
  llvm::ErrorOr<SourceFile> load(StringRef Name, StringRef From,
                                 StringRef MainPath);
};

/// The results of one step by its input, for any thread. A variation often
/// changes only one of its stages.
class Memo {
public:
  /// The result for \p Input, from \p Compute if it is new.
  Words get(const Words &Input, function_ref<Words()> Compute);

private:
  std::mutex Lock;
  std::map<Words, Words> Known;
};

/// A text with its stages, and all that is found out about them.
struct Unit {
  RenderedText Source;
  /// The file that the text comes from.
  std::string Path;
  unsigned GLSLVersion = 450;
  std::vector<StageModule> Stages{};
  /// A module from before optimisation, which still has unused resources.
  Words Declared{};
  /// The numbers that `register` asks for, by resource.
  std::map<std::string, uint32_t> Requested{};
  std::vector<Slot> Slots{};
  std::vector<Combination> Combinations{};
  std::vector<Message> Messages{};

  /// Records an error at the first \p Token of the text. Returns false.
  bool fail(StringRef Token, const Twine &Problem) {
    Messages.push_back({Severity::Error, Problem.str(), "", 0, Token.str()});
    return false;
  }
  /// Whether any message is an error.
  bool hasErrors() const {
    return llvm::any_of(
        Messages, [](const Message &M) { return M.Level == Severity::Error; });
  }
  /// The slot of the resource \p Name, or null.
  const Slot *findSlot(StringRef Name) const;
};

/// Readies glslang for any number of threads.
void initializeGlslang();
/// The unit of \p Source, with no stage yet.
Unit makeUnit(Context &Ctx, const Program &Source);
/// Returns whether glslang can take the text of \p U, and reports if it cannot.
bool screenText(const Unit &U, const Program &Source, IncludedFiles &Includes);
/// Runs \p Work on up to \p Count threads that suit glslang, and waits.
void runWorkers(size_t Count, function_ref<void()> Work);
/// Runs \p Work on such a thread, and makes an error of \p U of a crash in it.
void runGuarded(Unit &U, function_ref<void()> Work);
/// Fills in the code of \p Module. Each of these returns whether it succeeded.
bool compileStage(Unit &U, StageModule &Module, IncludedFiles &Includes,
                  Memo &Optimized);
/// Checks the size of \p Code with all of its calls inlined.
bool checkInlinedSize(Unit &U, const Words &Code, const Limit &Operations);
/// Gives each input of a stage the location of the output with its semantic.
bool matchVaryings(Unit &U);
/// Gives each resource one binding for all stages.
void assignBindings(Unit &U);
/// Checks \p Module, and fills in its output.
bool finishStage(Unit &U, StageModule &Module, ShaderFormat Format,
                 Memo &Validated);

/// Adds what glslang wrote in \p Log to the messages of \p U.
void readLog(Unit &U, StringRef Log);
/// The place in the user's files that \p M is about.
SourceRange locate(const Message &M, const Unit &U, IncludedFiles &Includes);
/// Reports the messages of \p U as those of \p Source.
void reportMessages(const Unit &U, const Program &Source,
                    IncludedFiles &Includes);

/// Calls \p Visit on each resource of a module, with its name and kind.
void forEachResource(const spirv_cross::Compiler &Module,
                     function_ref<void(const spirv_cross::Resource &,
                                       const std::string &, ResourceKind)>
                         Visit);
/// Moves the members of buffers to where OpenGL's layouts need them.
void layOutForOpenGL(spirv_cross::Compiler &Module);
/// The HLSL name of a type, without its array sizes.
std::string getTypeName(const spirv_cross::Compiler &Module, uint32_t TypeID);

/// The name of the file of a stage of \p Source, without its stem.
std::string getSuffix(const Program &Source, Stage Which, ShaderFormat Format);
/// The reflection of \p Source, which \p U was built for.
Constant *describe(Context &Ctx, const Unit &U, const Program &Source,
                   const ProgramOptions &Options);

} // namespace slx::spirv

#endif
