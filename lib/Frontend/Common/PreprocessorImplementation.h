// The state that the reading of files and the directives share.

#ifndef SLX_LIB_FRONTEND_COMMON_PREPROCESSORIMPLEMENTATION_H
#define SLX_LIB_FRONTEND_COMMON_PREPROCESSORIMPLEMENTATION_H

#include "IncludeStack.h"
#include "MacroExpander.h"

namespace slx {

/// All that a Preprocessor holds.
class Preprocessor::Implementation {
public:
  Implementation(Preprocessor &Owner, Context &Ctx, const Dialect &Language,
                 SourceFile File, const SourceOptions &Options,
                 DirectiveHandler *Handler);

  void updateMainMacro();
  void define(StringRef Definition);
  bool isInMainFile() const { return StartsInMainFile && !Files.getDepth(); }

  Preprocessor &Owner;
  Context &Ctx;
  const Dialect &Language;
  DirectiveHandler *Handler;
  Budget Work;
  MacroTable Macros;
  MacroExpander Expander;
  IncludeStack Files;
  SmallVector<Token, 1> Emitted;

private:
  /// A directive that every language has.
  struct Builtin {
    const char *Name;
    void (Implementation::*Run)(const Directive &);
  };
  static const Builtin Builtins[];

  void defineFromCommandLine(const Binding &Definition);
  Token readText();
  bool leaveFile();
  void runDirective();
  void reportUnknown(const Token &Name);
  const Token *getMacroName(const Directive &Line);
  void ignoreExtra(const Directive &Line, size_t Used);
  bool test(const Directive &Line);
  bool startBranch(const Directive &Line);
  void skipBranches();

  void runDefine(const Directive &Line);
  void runUndef(const Directive &Line);
  void runIf(const Directive &Line);
  void runBranchEnd(const Directive &Line);
  void runInclude(const Directive &Line);
  void runPragma(const Directive &Line);
  void runMessage(const Directive &Line);

  size_t NextEmitted = 0;
  unsigned ErrorsBefore;
  bool StartsInMainFile;
};

} // namespace slx

#endif // SLX_LIB_FRONTEND_COMMON_PREPROCESSORIMPLEMENTATION_H
