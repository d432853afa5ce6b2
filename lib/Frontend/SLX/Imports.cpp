// `#loadlib`, and `#include` of a MaterialX document.

#include "Lowering.h"
#include "Parse.h"

#include "llvm/Support/Path.h"

using namespace slx;
using namespace slx::mxsl;

std::vector<Function> Lowering::importDocument(const ImportStmt &Import,
                                               SourceFile Document) {
  std::optional<ImportedDocument> Contents =
      Options.ImportDocument(Document, M, Import.IsLoadlib ? nullptr : &B);
  if (!Contents)
    return {};
  std::vector<Function> Found;
  for (const ImportedDefinition &Def : Contents->Definitions) {
    if (Def.Signature.Outputs.empty())
      continue;
    Function Node = Symbols.describeNode(Def.Signature);
    Node.Declared.Loc = Def.Loc;
    Node.Body = Def.Function;
    llvm::append_range(Found, Symbols.getForms(std::move(Node)));
  }
  for (Operation &Known : M.getBody())
    SymbolCounts.try_emplace(Known.getName(), 1);
  for (const ImportedNode &Node : Contents->Nodes)
    Values.initialize(
        Symbols.declare({Node.Name, Node.Loc}, Node.Result->getType()),
        Node.Result);
  return Found;
}

/// The nodes that compiling \p Loaded by itself would define.
std::vector<Function> Lowering::loadSignatures(const ImportStmt &Import,
                                               SourceFile Loaded) {
  std::string Path = Ctx.Sources.getCanonicalPath(Loaded.Name);
  unsigned Depth = 0;
  for (const Lowering *Outer = this; Outer; Outer = Outer->Loader, ++Depth)
    if (Ctx.Sources.getCanonicalPath(Outer->File.Name) == Path) {
      Ctx.Diags.error(Import.Loc, "'" + Loaded.Name + "' loads itself");
      return {};
    }
  std::optional<Program> Code;
  if (!Ctx.Bounds.IncludeDepth.check(Depth, Ctx.Diags, Import.Loc) ||
      !(Code = parseProgram(Ctx, Loaded, Source, Options.Standard)))
    return {};

  Module Scratch(Ctx);
  Scratch.set(attr::MaterialX, M.get(attr::MaterialX));
  Lowering Inner(Scratch, Loaded, Source, Options, this);
  Inner.lowerProgram(*Code);
  std::vector<Function> Found;
  for (const Definition &Def : Inner.Definitions) {
    if (Def.Obstacle)
      continue;
    if (Def.Signature.Result->isAggregate() ||
        llvm::any_of(Def.Signature.Parameters,
                     [](const Formal &P) { return P.Ty->isAggregate(); })) {
      Ctx.Diags.warning(Import.Loc, "'" + Def.Signature.Declared.Text +
                                        "' is not loaded, as it takes or gives "
                                        "a struct; include its file instead");
      continue;
    }
    Function &Node = Found.emplace_back(Function{Def.Signature.Declared,
                                                 Def.Signature.Result,
                                                 Def.Signature.Parameters});
    Node.Declared.Text = Def.Signature.Body->getText(attr::Category);
    Node.IsNode = true;
    Node.IsParameterless = Def.Signature.IsParameterless;
    for (Formal &P : Node.Parameters) {
      P.IsOptional = true;
      P.Default = nullptr;
      P.LateDefault = nullptr;
    }
  }
  return Found;
}

void Lowering::lowerImport(const ImportStmt &Import) {
  if (!Import.IsLoadlib && !Symbols.isTopLevel())
    return Ctx.Diags.error(Import.Loc, "a MaterialX document can only be "
                                       "included outside functions and loops");
  std::optional<SourceFile> Loaded = Ctx.loadFile(Import.Path, Import.Loc);
  if (!Loaded)
    return;
  unsigned Errors = Ctx.Diags.getErrorCount();
  bool IsDocument =
      llvm::sys::path::extension(Import.Path).equals_insensitive(".mtlx");
  std::vector<Function> Found = IsDocument ? importDocument(Import, *Loaded)
                                           : loadSignatures(Import, *Loaded);
  if (Ctx.Diags.getErrorCount() != Errors)
    return;
  for (Function &Node : Found)
    if (Import.Selection.empty() || llvm::any_of(Import.Selection, [&](Name N) {
          return N.Text == Node.Declared.Text;
        }))
      Symbols.declare(std::move(Node));
}
