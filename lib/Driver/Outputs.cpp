// The writers of each kind of output.

#include "Formats.h"
#include "Rehearsal.h"
#include "slx/IR/Text.h"
#include "slx/Target/Dot/Emitter.h"
#include "slx/Target/MaterialX/Emitter.h"
#include "slx/Target/Reflection/Emitter.h"
#include "slx/Target/SLX/Emitter.h"
#include "slx/Target/Shader/Emitter.h"
#include "slx/Target/Text/Emitter.h"
#include "llvm/ADT/StringExtras.h"

using namespace slx;

/// Adds an artifact, and returns the string for its contents.
static std::string &addArtifact(Job &J, const Twine &Suffix) {
  return J.Artifacts
      .emplace_back(Artifact{Suffix.str(), "",
                             J.Way.Contents == Family::Effect &&
                                 J.Way.To->Name != "reflect" &&
                                 J.Way.To->Name != "ir"})
      .Contents;
}

static bool writeDocument(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".mtlx"));
  OS.SetBuffered();
  bool Succeeded = emitMaterialX(OS, J.M);
  OS.flush();
  return Succeeded;
}

static bool writeShadingLanguageX(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".mxsl"));
  return emitSLX(OS, J.M, J.Options.Standard == SLXOptions::Classic);
}

static bool writeDot(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".dot"));
  OS.SetBuffered();
  return emitDot(OS, J.M);
}

static bool writePicture(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".png"));
  return emitPreview(OS, J.M, J.Textures, J.Options.Preview);
}

static bool writeIR(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".sir"));
  printModule(OS, J.M);
  return true;
}

std::vector<Program> slx::getPrograms(Job &J) {
  std::vector<Program> Programs = collectPrograms(J.M);
  Operation *Entry = J.M.getEntry();
  if (!Programs.empty() || !Entry || J.Way.Contents == Family::Effect)
    return Programs;
  Program Whole{&Entry->getRegion(), Entry->getLoc()};
  StringRef Names = J.Options.Source.Entry;
  std::vector<Stage> Stages = J.Options.Stages;
  if (Stages.empty() && J.Way.IsForPICA)
    Stages = {Stage::Vertex};
  for (Stage Which : Stages) {
    auto [Name, Rest] = Names.split(',');
    Whole.Entries.emplace_back(Which, Name.empty() ? "main" : Name);
    Names = Rest;
  }
  llvm::sort(Whole.Entries);
  return {Whole};
}

static bool writeShader(Job &J, ShaderLanguage Language, std::string &Text) {
  llvm::raw_string_ostream OS(Text);
  OS.SetBuffered();
  bool Succeeded = J.Way.Format == ShaderFormat::SPIRV
                       ? emitShader(OS, J.M, Language, "SPIR-V")
                   : J.Way.Format == ShaderFormat::Metal
                       ? emitShader(OS, J.M, Language, "Metal")
                       : emitShader(OS, J.M, Language);
  OS.flush();
  return Succeeded;
}

/// The HLSL of a shader function, as a program for glslang.
static std::optional<Program> getFragmentProgram(Job &J) {
  std::string Text;
  if (!writeShader(J, ShaderLanguage::HLSL, Text))
    return std::nullopt;
  SourceFile File = J.Ctx.Sources.add("<HLSL of " + J.Stem + ">", Text);
  return makeProgram(J.Ctx, File, Stage::Fragment);
}

static bool writeHLSL(Job &J) {
  if (J.Way.makesFragmentShader())
    return writeShader(J, ShaderLanguage::HLSL, addArtifact(J, ".hlsl"));
  return llvm::all_of(getPrograms(J), [&](const Program &Source) {
    llvm::raw_string_ostream OS(
        addArtifact(J, (Source.Tag.empty() ? "" : ".") + Source.Tag + ".hlsl"));
    return emitText(OS, J.Ctx, *Source.Body, J.Options.LineMarkers);
  });
}

PreprocessingOptions slx::getPreprocessing(const Job &J) {
  std::vector<Binding> Macros = J.Options.Source.Macros;
  if (StringRef Macro = J.Way.getBackendMacro(); Macro != "VULKAN")
    Macros.push_back({Macro.str(), "1"});
  PreprocessingOptions Preprocessing{"", J.Options.Source.IncludeFolders};
  for (const Binding &Macro : Macros)
    Preprocessing.Preamble += "#undef " + Macro.Name + "\n#define " +
                              Macro.Name + " " + Macro.Text + "\n";
  Preprocessing.Rehearse = [&Ctx = J.Ctx, Macros](const RenderedText &Text,
                                                  IncludeLoader Load) {
    return rehearseForGlslang(Ctx, Text, Macros, Load);
  };
  return Preprocessing;
}

static auto compileStages(Job &J, ArrayRef<Program> Programs,
                          std::optional<std::string> ReflectedStem) {
  PreprocessingOptions Preprocessing = getPreprocessing(J);
  return compilePrograms(
      J.Ctx, Programs,
      {*J.Way.Format, J.Options.Threads,
       J.Way.Contents == Family::Text ? &Preprocessing : nullptr,
       std::move(ReflectedStem)});
}

static bool writeStages(Job &J) {
  std::optional<std::vector<CompiledProgram>> Results;
  if (!J.Way.makesFragmentShader())
    Results = compileStages(J, getPrograms(J), std::nullopt);
  else if (J.Way.Format == ShaderFormat::GLSL)
    return writeShader(J, ShaderLanguage::GLSL, addArtifact(J, ".frag.glsl"));
  else if (std::optional<Program> Fragment = getFragmentProgram(J))
    Results = compileStages(J, *Fragment, std::nullopt);
  if (!Results)
    return false;
  for (CompiledProgram &Result : *Results)
    for (auto &[Suffix, Contents] : Result.Files)
      addArtifact(J, Suffix) = std::move(Contents);
  return true;
}

/// \p Tree with each key "program" replaced by the entries for that tag.
static Constant *splice(Context &Ctx, Constant *Tree,
                        const DenseMap<StringRef, Constant *> &ByTag) {
  if (Tree->getForm() == Constant::List) {
    SmallVector<Constant *> Items;
    for (Constant *Item : Tree->getItems())
      Items.push_back(splice(Ctx, Item, ByTag));
    return Ctx.getList(Items);
  }
  SmallVector<Entry> Entries;
  for (const Entry &E : Tree->getEntries()) {
    const Constant *Found = E.Key == "program" && E.Item->getType()->isText()
                                ? ByTag.lookup(E.Item->getText())
                                : nullptr;
    if (Found)
      llvm::append_range(Entries, Found->getEntries());
    else
      Entries.push_back({E.Key, splice(Ctx, E.Item, ByTag)});
  }
  return Entries.empty() ? Tree : Ctx.getDictionary(Entries);
}

bool slx::writeDescription(Job &J,
                           const DenseMap<StringRef, Constant *> &ByTag) {
  if (Constant *Tree = J.M.get(attr::Reflection); Tree && !ByTag.empty())
    J.M.set(attr::Reflection, splice(J.Ctx, Tree, ByTag));
  llvm::raw_string_ostream OS(addArtifact(J, ".json"));
  emitReflection(OS, J.M, J.Way.From->Name);
  return true;
}

static bool writeReflection(Job &J) {
  DenseMap<StringRef, Constant *> ByTag;
  if (std::vector<Program> Programs = collectPrograms(J.M);
      !Programs.empty() && J.M.get(attr::Reflection)) {
    std::optional<std::vector<CompiledProgram>> Results =
        compileStages(J, Programs, J.Stem);
    if (!Results)
      return false;
    for (auto [Source, Result] : llvm::zip_equal(Programs, *Results))
      ByTag[Source.Tag] = Result.Reflection;
  }
  return writeDescription(J, ByTag);
}

static constexpr OutputKind OutputKinds[] = {
    {"mtlx", writeDocument},
    {"slx", writeShadingLanguageX},
    {"dot", writeDot},
    {"png", writePicture},
    {"hlsl", writeHLSL},
    {"spirv", writeStages, ShaderFormat::SPIRV},
    {"glsl", writeStages, ShaderFormat::GLSL},
    {"metal", writeStages, ShaderFormat::Metal},
    {"reflect", writeReflection},
    {"shbin", writeShaderBinary},
    {"pica-asm", writeAssembly},
    {"pica-header", writeHeader},
    {"ir", writeIR},
};

ArrayRef<OutputKind> slx::getOutputKinds() { return OutputKinds; }

const OutputKind *slx::lookupOutputKind(StringRef Name) {
  const auto *Found = llvm::find_if(
      OutputKinds, [&](const OutputKind &Kind) { return Kind.Name == Name; });
  return Found == std::end(OutputKinds) ? nullptr : Found;
}
