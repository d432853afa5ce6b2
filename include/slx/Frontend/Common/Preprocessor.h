// The C-style preprocessor that all front ends share.

#ifndef SLX_FRONTEND_COMMON_PREPROCESSOR_H
#define SLX_FRONTEND_COMMON_PREPROCESSOR_H

#include "slx/Frontend/Common/Dialect.h"
#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/Frontend/Common/Token.h"
#include "slx/IR/Context.h"

namespace slx {

class Lexer;
class Preprocessor;

/// A path, and where a directive named it.
struct FileName {
  StringRef Path;
  SourceRange Loc;
};

/// One directive line.
struct Directive {
  /// The word after `#`.
  Token Name;
  /// The rest of the line, with its macros not expanded.
  ArrayRef<Token> Operands;

  /// The place just after the last token.
  SourceRange getEnd() const {
    return (Operands.empty() ? Name : Operands.back()).Loc.getEnd();
  }
};

/// What the file system has answered, for a language that reads the same files
/// many times. It also gives a fault the same location in every run.
struct IncludeCache {
  /// Found paths, by the including file and the name that it gave.
  llvm::StringMap<StringRef> Paths;
  /// Canonical paths, by found path.
  llvm::StringMap<std::string> Identities;
  /// Contents, by canonical path.
  llvm::StringMap<SourceFile> Files;
};

/// A language's own part of the preprocessor.
class DirectiveHandler {
public:
  virtual ~DirectiveHandler() = default;

  /// Carries out one of Dialect::Directives.
  virtual void handleDirective(Preprocessor &PP, const Directive &Line) = 0;
  /// Sees each included file first. Returns true if it is not to be read.
  virtual bool takeInclude(Preprocessor &, FileName) { return false; }
  /// Sees each token of the text before its macros are expanded. It may change
  /// the token, and take the text after it from the lexer.
  virtual void takeText(Preprocessor &, Lexer &, Token &) {}
  /// The cache that included files go through, or null.
  virtual IncludeCache *getIncludeCache() { return nullptr; }
};

/// Turns a file into tokens, on demand. Faults go to the context's diagnostics.
class Preprocessor final : public TokenSource {
public:
  /// All arguments must outlive the preprocessor. If \p File was loaded from a
  /// place in another file, it does not count as the main file.
  Preprocessor(Context &Ctx, const Dialect &Language, SourceFile File,
               const SourceOptions &Options,
               DirectiveHandler *Handler = nullptr);
  ~Preprocessor() override;

  Token next() override;

  /// Expands the macros in \p Tokens.
  SmallVector<Token, 0> expand(ArrayRef<Token> Tokens);
  /// Removes `"name"` or `<name>` from the front of \p Tokens, which are the
  /// operands of \p Line, or reports that it is missing.
  std::optional<FileName> takeFileName(ArrayRef<Token> &Tokens,
                                       const Directive &Line);
  /// The file that \p Name means, or the files of a folder. Reports a failure.
  SmallVector<FileName, 1> find(FileName Name);
  /// Goes on in \p File, which find() gave. With \p OnlyOnce, a file that was
  /// read before is skipped.
  void enter(FileName File, bool OnlyOnce = false);
  /// Puts \p Extra into the output at the current directive.
  void emit(Token Extra);
  /// Whether the current line is in the main file.
  bool isInMainFile() const;
  /// The name of the file that is being read.
  StringRef getFileName() const;

  /// Makes \p File the main file, and keeps the macros. Nothing of the previous
  /// one may be left but its end token.
  void continueWith(SourceFile File);
  /// Defines a macro from what would follow `#define`. A line break or a zero
  /// byte must follow \p Definition, which must outlive the preprocessor.
  void define(StringRef Definition);
  /// What followed `#define` for each current macro, sorted. The work counts
  /// against the limits at \p At.
  SmallVector<StringRef, 0> getDefinitions(SourceRange At);

private:
  class Implementation;
  std::unique_ptr<Implementation> Self;
};

} // namespace slx

#endif
