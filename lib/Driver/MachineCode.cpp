// The readers and writers of PICA200 programs.

#include "Formats.h"
#include "slx/Frontend/PICA/Nihcode.h"
#include "slx/Frontend/PICA/Picasso.h"
#include "slx/PICA/Binary.h"
#include "slx/Target/PICA/Emitter.h"
#include "llvm/Support/Path.h"

using namespace slx;

bool slx::readAssembly(Job &J, SourceFile First) {
  SmallVector<SourceFile> Files{First};
  for (StringRef Path : J.Options.LinkedInputs)
    if (std::optional<SourceFile> File = J.Ctx.loadFile(Path))
      Files.push_back(*File);
  // Without -x, it is nihcode if any file shows that it is.
  bool IsNihcode = J.Options.Language == "nihcode";
  for (SourceFile File :
       J.Options.Language.empty() ? ArrayRef(Files) : std::nullopt)
    IsNihcode |= isNihcode(J.Ctx, File).value_or(false);
  if (J.Ctx.Diags.hasErrors())
    return false;

  bool IsGeometry = J.Options.Stages.empty()
                        ? llvm::sys::path::extension(First.Name) == ".gsh"
                        : J.Options.Stages[0] == Stage::Geometry;
  std::optional<pica::Program> P =
      IsNihcode ? readNihcode(J.Ctx, Files, J.Options.Source, IsGeometry)
                : readPicasso(J.Ctx, Files, J.Options.PadsBlocks);
  if (P)
    P->store(J.M);
  return P.has_value();
}

bool slx::readShaderBinary(Job &J, SourceFile File) {
  // A diagnostic has no line of it to show.
  SourceRange Loc(J.Ctx.Sources.add(File.Name, "").Text);
  std::optional<pica::Program> P =
      pica::readBinary(J.Ctx, File.Name, File.Text, Loc);
  if (P)
    P->store(J.M);
  return P.has_value();
}

static void addHeader(Job &J, const pica::Program &P, StringRef Path) {
  Artifact &Header =
      J.Artifacts.emplace_back(Artifact{".h", "", false, Path.str()});
  llvm::raw_string_ostream OS(Header.Contents);
  pica::printHeader(OS, P);
}

bool slx::writeShaderBinary(Job &J) {
  std::optional<pica::Program> P = pica::Program::load(J.M);
  if (!P || !pica::checkPlaced(*P, J.Ctx.Diags))
    return false;
  auto How = J.Options.OptimizationLevel > 1 ? pica::Packing::Global
                                             : pica::Packing::Greedy;
  std::optional<std::string> Bytes = pica::writeBinary(*P, How, J.Ctx.Diags);
  if (!Bytes)
    return false;
  J.Artifacts.push_back({".shbin", std::move(*Bytes)});
  if (!J.Options.HeaderPath.empty())
    addHeader(J, *P, J.Options.HeaderPath);
  return true;
}

bool slx::writeHeader(Job &J) {
  std::optional<pica::Program> P = pica::Program::load(J.M);
  if (P)
    addHeader(J, *P, "");
  return P.has_value();
}

bool slx::writeAssembly(Job &J) {
  std::optional<pica::Program> P = pica::Program::load(J.M);
  auto Files = P ? pica::printAssembly(*P, J.Ctx.Diags,
                                       J.Way.Contents == Family::Shader ||
                                               J.Way.Contents == Family::Graph
                                           ? &J.Ctx.Sources
                                           : nullptr)
                 : std::nullopt;
  if (!Files)
    return false;
  for (auto [Number, Text] : llvm::enumerate(*Files))
    J.Artifacts.push_back(
        {(Files->size() == 1 ? "" : "." + std::to_string(Number)) + ".pica",
         std::move(Text)});
  return true;
}
