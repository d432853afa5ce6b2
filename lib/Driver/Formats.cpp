#include "Formats.h"
#include "slx/Frontend/MaterialX/Reader.h"
#include "slx/Frontend/SLX/Frontend.h"
#include "slx/IR/Text.h"
#include "slx/Target/MaterialX/Emitter.h"
#include "slx/Target/Reflection/Emitter.h"
#include "slx/Target/Text/Emitter.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace slx;

static bool readShadingLanguageX(Job &J, SourceFile File) {
  auto Import = [&](SourceFile Document, Module &M, Builder *Into) {
    return importMaterialX(Document, M, Into, J.Options.Source);
  };
  return readSLX(File, J.M, J.Options.Source,
                 {J.Options.KeepFunctions, Import});
}

static bool readDocument(Job &J, SourceFile File) {
  return readMaterialX(File, J.M, J.Options.Source);
}

static bool readPPS(Job &J, SourceFile File) {
  return J.Options.Emit == "reflect" ? J.getPPS().reflect(File, J.M)
                                     : J.getPPS().read(File, J.M);
}

static bool readIR(Job &J, SourceFile File) { return parseModule(File, J.M); }

/// Adds an artifact, and returns the string for its contents.
static std::string &addArtifact(Job &J, StringRef Suffix) {
  return J.Artifacts.emplace_back(Artifact{Suffix.str(), ""}).Contents;
}

static bool writeDocument(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".mtlx"));
  OS.SetBuffered();
  bool Succeeded = emitMaterialX(OS, J.M);
  OS.flush();
  return Succeeded;
}

static bool writeHLSL(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".hlsl"));
  Operation *Entry = J.M.getEntry();
  return !Entry ||
         emitText(OS, J.Ctx, Entry->getRegion(), J.Options.LineMarkers);
}

static bool writeReflection(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".json"));
  emitReflection(OS, J.M, J.LanguageName);
  return true;
}

static bool writeIR(Job &J) {
  llvm::raw_string_ostream OS(addArtifact(J, ".sir"));
  printModule(OS, J.M);
  return true;
}

static constexpr Language Languages[] = {
    {"slx", ".mxsl .slx", "mtlx ir", readShadingLanguageX},
    {"mtlx", ".mtlx", "mtlx ir", readDocument},
    {"pps", ".hlsl", "hlsl reflect ir", readPPS},
    {"ir", ".sir", "mtlx hlsl ir", readIR},
};

static constexpr OutputKind OutputKinds[] = {
    {"mtlx", writeDocument},
    {"hlsl", writeHLSL},
    {"reflect", writeReflection},
    {"ir", writeIR},
};

static bool hasWord(StringRef List, StringRef Word) {
  return llvm::is_contained(llvm::split(List, ' '), Word);
}

static const Language *chooseLanguage(StringRef Path, StringRef Name,
                                      DiagnosticEngine &Diags) {
  std::string Extension = llvm::sys::path::extension(Path).lower();
  SmallVector<StringRef> Names;
  for (const Language &Known : Languages) {
    if (Name.empty() ? hasWord(Known.Extensions, Extension)
                     : Known.Name == Name)
      return &Known;
    Names.push_back(Known.Name);
  }
  if (Name.empty())
    Diags.error(
        {}, "cannot tell the language of '" + Path +
                "'; give it with -x, as one of: " + llvm::join(Names, ", "));
  else
    Diags.error({}, "unknown language '" + Name +
                        "'; -x takes: " + llvm::join(Names, ", "));
  return nullptr;
}

std::optional<Route> slx::chooseRoute(StringRef Path,
                                      const CompileOptions &Options,
                                      DiagnosticEngine &Diags) {
  const Language *From = chooseLanguage(Path, Options.Language, Diags);
  if (!From)
    return std::nullopt;
  StringRef Emit =
      Options.Emit.empty() ? From->Outputs.split(' ').first : Options.Emit;
  for (const OutputKind &To : OutputKinds)
    if (To.Name == Emit && hasWord(From->Outputs, Emit))
      return Route{From, &To};
  Diags.error(
      {},
      "cannot emit '" + Emit + "' from " + From->Name + "; --emit takes: " +
          llvm::join(llvm::to_vector(llvm::split(From->Outputs, ' ')), ", "));
  return std::nullopt;
}
