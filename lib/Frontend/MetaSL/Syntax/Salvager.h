// Keeps a syntax error in one shader from hiding the type errors of the others.

#ifndef SLX_LIB_FRONTEND_METASL_SYNTAX_SALVAGER_H
#define SLX_LIB_FRONTEND_METASL_SYNTAX_SALVAGER_H

#include "../AST.h"
#include "Retagger.h"
#include "slx/Frontend/Common/SourceOptions.h"

namespace slx::metasl {

/// Gathers the declarations of a file. It leaves out a class that has a syntax
/// error, and each class that then names one left out. Where the gap could
/// cause false errors, it gives up the whole file instead.
class Salvager {
public:
  /// The file's errors are those after the first \p ErrorsBefore.
  Salvager(Context &Ctx, Retagger &Feed, unsigned ErrorsBefore)
      : Ctx(Ctx), Feed(Feed), Errors(ErrorsBefore) {}

  /// Call this when the parser stands at the start of a declaration.
  void begin();
  /// Takes the declaration, which is null if it is empty or faulty.
  void end(const Decl *Node);
  /// What is left, if it is worth checking with these options.
  std::optional<Program> finish(const SourceOptions &Options);

private:
  bool takeErrors();
  void lose();

  Context &Ctx;
  Retagger &Feed;
  unsigned Errors;
  SmallVector<const Decl *, 64> Kept;
  llvm::DenseSet<StringRef> Lost;
  bool HasGivenUp = false;

  /// Of the current declaration; empty if that is no class.
  StringRef Class, Base;
  bool NamesLost = false;
};

} // namespace slx::metasl

#endif
