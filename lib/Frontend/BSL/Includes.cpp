// Finds the files that `#include` names.

#include "Includes.h"

using namespace slx;
using namespace slx::bsl;

namespace {
/// A name that stands for a folder at the start of a path.
struct PathVariable {
  StringRef Name, Option;
  std::string BSLOptions::*Folder;
};
} // namespace

static constexpr PathVariable PathVariables[] = {
    {"$ENGINE$", "--engine-dir", &BSLOptions::EngineFolder},
    {"$EDITOR$", "--editor-dir", &BSLOptions::EditorFolder}};

Dialect bsl::getCodeDialect() {
  Dialect Language;
  Language.AllowsRedefinition = true;
  Language.KeepsPragmas = true;
  Language.SearchOrder.push_back(SearchPlace::WorkingFolder);
  Language.Directives = {"include", "line"};
  return Language;
}

Dialect bsl::getOuterDialect() {
  Dialect Language = getCodeDialect();
  Language.HasEscapes = false;
  Language.ExpandsMacrosInText = false;
  Language.KeepsPragmas = false;
  return Language;
}

void IncludeHandler::include(Preprocessor &PP, FileName Name) {
  for (const PathVariable &Variable : PathVariables) {
    StringRef Rest = Name.Path;
    if (!Rest.consume_front(Variable.Name))
      continue;
    const std::string &Folder = Options.*Variable.Folder;
    if (Folder.empty())
      return Ctx.Diags.error(Name.Loc, "'" + Variable.Name +
                                           "' has no folder; give it with '" +
                                           Variable.Option + "'");
    StringRef &Path = Cache.Paths[Name.Path];
    if (Path.empty())
      Path = Ctx.save(Ctx.Sources.find(Rest.ltrim("/\\"), Folder).value_or(""));
    if (Path.empty())
      return Ctx.Diags.error(Name.Loc, "cannot find '" + Rest.ltrim("/\\") +
                                           "' in '" + Folder + "'");
    return PP.enter({Path, Name.Loc});
  }
  for (FileName Found : PP.find(Name))
    PP.enter(Found);
}

void IncludeHandler::handleDirective(Preprocessor &PP, const Directive &Line) {
  // Diagnostics always name the real line.
  if (Line.Name.is("line"))
    return;
  bool IsMacro = !Line.Operands.empty() && Line.Operands[0].is(Token::Word);
  SmallVector<Token, 0> Operands =
      IsMacro ? PP.expand(Line.Operands) : SmallVector<Token, 0>(Line.Operands);
  ArrayRef<Token> Rest = Operands;
  std::optional<FileName> Name = PP.takeFileName(Rest, Line);
  if (!Name)
    return;
  if (!Rest.empty())
    Ctx.Diags.warning(Rest[0].Loc, "'#include' ignores the rest of the line");
  include(PP, *Name);
}
