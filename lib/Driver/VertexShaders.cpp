// The way from HLSL, GLSL and SPIR-V to the IR of a vertex shader.

#include "Formats.h"
#include "slx/Frontend/SPIRV/Reader.h"
#include "slx/IR/Builder.h"
#include "slx/Target/SPIRV/VertexShader.h"
#include "llvm/Support/Path.h"

using namespace slx;

Program slx::makeProgram(Context &Ctx, SourceFile File, Stage Which) {
  Region *Body = Ctx.createRegion();
  Builder B(Ctx, *Body);
  B.at(SourceRange(File.Text))
      .create(Opcode::TextWrite, Ctx.borrowText(File.Text), {});
  B.yield({});
  return {Body, SourceRange(File.Text.take_front()), {{Which, "main"}}};
}

/// Compiles \p Source into the module of \p J.
static bool readProgram(Job &J, const Program &Source, bool IsGLSL) {
  PreprocessingOptions Preprocessing = getPreprocessing(J);
  std::optional<VertexModule> Compiled = compileVertexShader(
      J.Ctx, Source, IsGLSL, Source.Origin ? nullptr : &Preprocessing);
  return Compiled && readSPIRV(Compiled->Code, J.M,
                               {"", Source.Loc, J.Options.OptimizationLevel > 0,
                                Compiled->Locate, Compiled->Declarations});
}

bool slx::readGLSL(Job &J, SourceFile File) {
  Stage Which = lookupStage(llvm::sys::path::extension(File.Name).substr(1))
                    .value_or(Stage::Vertex);
  for (Stage Given : J.Options.Stages)
    Which = Given == Stage::Vertex ? Which : Given;
  return readProgram(J, makeProgram(J.Ctx, File, Which), /*IsGLSL=*/true);
}

bool slx::readSPIRVFile(Job &J, SourceFile File) {
  // A diagnostic has no line of it to show.
  SourceRange Loc(J.Ctx.Sources.add(File.Name, "").Text);
  auto Words = decodeSPIRV(File.Text, Loc, J.Ctx.Diags);
  return Words && validateSPIRV(*Words, Loc, J.Ctx.Diags) &&
         readSPIRV(
             *Words, J.M,
             {J.Options.Source.Entry, Loc, J.Options.OptimizationLevel > 0});
}

/// Moves the outputs for \p Source to \p Whole, under the names of its tag.
static void adoptArtifacts(Job &Whole, Job &Part, const Program &Source,
                           bool HasSeveral) {
  std::string Tag = Source.Tag.empty() ? "" : "." + Source.Tag.str();
  for (Artifact &Result : Part.Artifacts) {
    Result.Suffix = Tag + Result.Suffix;
    Result.IsOfSet = Source.Origin;
    if (size_t Extension = llvm::sys::path::extension(Result.Path).size();
        HasSeveral && !Result.Path.empty())
      Result.Path.insert(Result.Path.size() - Extension, Tag);
    Whole.Artifacts.push_back(std::move(Result));
  }
}

bool slx::compileVertexPrograms(Job &J, ArrayRef<const Pass *> Pipeline,
                                const PassOptions &Settings) {
  bool Describes = J.Way.To->Name == "reflect";
  std::vector<Program> Programs = getPrograms(J);
  DenseMap<StringRef, Constant *> ByTag;
  for (const Program &Source : Programs) {
    Job Part{J.Ctx, J.Options, J.Way, J.Stem};
    Part.Way.Contents = Family::Shader;
    if (!readProgram(Part, Source, /*IsGLSL=*/false))
      return false;
    if (!runPasses(Pipeline, Part.M, Settings, J.Options.Instruments) ||
        (!Describes && !J.Way.To->Write(Part))) {
      noteVariation(Source, J.Ctx.Diags);
      return false;
    }
    ByTag[Source.Tag] = Part.M.get(attr::Reflection);
    adoptArtifacts(J, Part, Source, Programs.size() > 1);
  }
  if (!Describes)
    return true;
  if (J.Way.Contents == Family::Text)
    J.M.set(attr::Reflection, ByTag.lookup(""));
  return writeDescription(J, ByTag);
}
