// Macro definitions and the table that holds them.

#ifndef SLX_LIB_FRONTEND_COMMON_MACRO_H
#define SLX_LIB_FRONTEND_COMMON_MACRO_H

#include "slx/Frontend/Common/Dialect.h"
#include "slx/Frontend/Common/Token.h"
#include "slx/IR/Context.h"

namespace slx {

/// One definition. It lives in the context's arena, so it outlasts `#undef`.
struct Macro {
  SourceRange Loc;
  /// The text from the name to the end of the body; empty for a flag.
  StringRef Source;
  /// A word that names a parameter has its position, from 1, as its payload.
  ArrayRef<Token> Body;
  unsigned ParameterCount = 0;
  bool IsFunctionLike = false;
  /// The last parameter is `...`.
  bool IsVariadic = false;
  /// The macro is being expanded, so its name stands for itself.
  bool IsActive = false;
};

/// The macros that are defined at one point.
class MacroTable {
public:
  MacroTable(Context &Ctx, const Dialect &Language)
      : Ctx(Ctx), Language(Language) {}

  /// Carries out `#define`. \p Line starts with the macro's name.
  void define(ArrayRef<Token> Line);
  /// Defines \p Name as 1, or removes it.
  void setFlag(StringRef Name, bool IsDefined);
  /// Forgets \p Name, if it is a macro.
  void undefine(StringRef Name) { Macros.erase(Name); }
  /// The macro with this name, or null.
  Macro *lookUp(StringRef Name) const { return Macros.lookup(Name); }
  /// Macro::Source of all but the flags, sorted.
  SmallVector<StringRef, 0> getSources() const;

private:
  Context &Ctx;
  const Dialect &Language;
  llvm::StringMap<Macro *> Macros;
};

} // namespace slx

#endif
