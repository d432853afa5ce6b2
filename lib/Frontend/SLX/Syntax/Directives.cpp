// `#version`, `#loadlib`, `#library`, and includes that are not source text.

#include "Directives.h"

using namespace slx;
using namespace slx::mxsl;

Dialect mxsl::getDialect() {
  return {.HasEscapes = false,
          .HasMultilineStrings = true,
          .AllowsRedefinition = true,
          .HasExtendedConditions = true,
          .MainMacro = "__MAIN__",
          .SearchOrder = {SearchPlace::IncludeFolders,
                          SearchPlace::BesideIncluder,
                          SearchPlace::WorkingFolder},
          .FolderExtensions = {".mxsl", ".slx", ".mtlx"},
          .Directives = {"version", "loadlib", "library"}};
}

void Directives::emitImport(Preprocessor &PP, FileName File, bool IsLoadlib,
                            ArrayRef<Name> Selection) {
  Token Annotation;
  Annotation.TheKind = Token::Annotation;
  Annotation.Loc = File.Loc;
  Annotation.Payload = Imports.size();
  Annotation.StartsLine = true;
  PP.emit(Annotation);

  ImportStmt &Import = Imports.emplace_back();
  Import.IsLoadlib = IsLoadlib;
  Import.Path = File.Path;
  Import.Selection = Selection;
}

bool Directives::takeInclude(Preprocessor &PP, FileName File) {
  if (File.Path.ends_with_insensitive(".mtlx"))
    emitImport(PP, File, /*IsLoadlib=*/false, {});
  else
    PP.enter(File, /*OnlyOnce=*/IsNextEdition());
  return true;
}

/// Reads `(a, b)`, or nothing.
std::optional<ArrayRef<Name>> Directives::readSelection(ArrayRef<Token> Tokens,
                                                        const Directive &Line) {
  auto Consume = [&](auto What) {
    bool Found = !Tokens.empty() && Tokens.front().is(What);
    Tokens = Tokens.drop_front(Found);
    return Found;
  };
  auto Expected = [&](const char *What) {
    Ctx.Diags.error(Tokens.empty() ? Line.getEnd() : Tokens.front().Loc,
                    Twine("expected ") + What + " in '#" + Line.Name.Text +
                        "'");
    return std::nullopt;
  };
  SmallVector<Name> Names;
  if (Consume("(") && !Consume(")")) {
    do {
      const Token *Function = Tokens.data();
      if (!Consume(Token::Word))
        return Expected("the name of a function");
      Names.push_back({Function->Text, Function->Loc});
    } while (Consume(","));
    if (!Consume(")"))
      return Expected("',' or ')'");
  }
  if (!Tokens.empty())
    return Expected("the end of the line");
  return Ctx.copy<Name>(Names);
}

void Directives::runLoadlib(Preprocessor &PP, const Directive &Line) {
  SmallVector<Token, 0> Expanded = PP.expand(Line.Operands);
  ArrayRef<Token> Rest = Expanded;
  std::optional<FileName> Library = PP.takeFileName(Rest, Line);
  if (!Library)
    return;
  std::optional<ArrayRef<Name>> Selection = readSelection(Rest, Line);
  // An empty list selects nothing, whereas no list selects everything.
  if (!Selection || (Selection->empty() && !Rest.empty()))
    return;
  for (FileName File : PP.find(*Library))
    emitImport(PP, File, /*IsLoadlib=*/true, *Selection);
}

void Directives::runVersion(Preprocessor &PP, const Directive &Line) {
  if (!PP.isInMainFile())
    return;
  SmallVector<Token, 0> Tokens = PP.expand(Line.Operands);
  if (Tokens.empty())
    return Ctx.Diags.error(Line.getEnd(),
                           "expected a version such as 1.39 after '#version'");
  Name Stated{Ctx.save(spell(Tokens)),
              Tokens.front().Loc.through(Tokens.back().Loc)};
  if (!Version) {
    Version = Stated;
  } else if (Stated.Text != Version.Text) {
    Ctx.Diags.warning(Stated.Loc, "only the first '#version' counts");
    Ctx.Diags.note(Version.Loc, "the first is here");
  }
}

void Directives::handleDirective(Preprocessor &PP, const Directive &Line) {
  if (Line.Name.is("version"))
    runVersion(PP, Line);
  else
    runLoadlib(PP, Line);
}
