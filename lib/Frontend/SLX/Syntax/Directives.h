// The preprocessor dialect of ShadingLanguageX and its own directives.

#ifndef SLX_LIB_FRONTEND_SLX_SYNTAX_DIRECTIVES_H
#define SLX_LIB_FRONTEND_SLX_SYNTAX_DIRECTIVES_H

#include "../AST.h"
#include "slx/Frontend/Common/Preprocessor.h"

namespace slx::mxsl {

/// The settings of the lexer and the preprocessor.
Dialect getDialect();

/// Carries out `#version`, `#loadlib`, `#library` and `#include` of a MaterialX
/// document. An import reaches the parser as an annotation token.
class Directives final : public DirectiveHandler {
public:
  /// Once \p IsNextEdition holds, a source file is included only once.
  Directives(Context &Ctx, std::function<bool()> IsNextEdition)
      : Ctx(Ctx), IsNextEdition(std::move(IsNextEdition)) {}

  void handleDirective(Preprocessor &PP, const Directive &Line) override;
  bool takeInclude(Preprocessor &PP, FileName File) override;

  /// What the first `#version` of the main file says.
  Name getVersion() const { return Version; }
  /// The statement for the annotation with this payload.
  const ImportStmt &getImport(uint32_t Payload) const {
    return Imports[Payload];
  }

private:
  void runVersion(Preprocessor &PP, const Directive &Line);
  void runLoadlib(Preprocessor &PP, const Directive &Line);
  std::optional<ArrayRef<Name>> readSelection(ArrayRef<Token> Tokens,
                                              const Directive &Line);
  void emitImport(Preprocessor &PP, FileName File, bool IsLoadlib,
                  ArrayRef<Name> Selection);

  Context &Ctx;
  std::function<bool()> IsNextEdition;
  Name Version;
  std::vector<ImportStmt> Imports;
};

} // namespace slx::mxsl

#endif
