// The words that may stand before a declaration, and what each applies to.

#ifndef SLX_LIB_FRONTEND_SLX_SYNTAX_MODIFIERWORDS_H
#define SLX_LIB_FRONTEND_SLX_SYNTAX_MODIFIERWORDS_H

#include "../AST.h"

namespace slx::mxsl {

/// What modifiers can stand before, as bits.
enum Subject : unsigned {
  OnNothing = 0,
  OnVariable = 1,
  OnField = 2,
  OnParameter = 4,
  OnArgument = 8,
  OnDeclaredArgument = 16,
  OnLoopVariable = 32,
  OnFunction = 64,
  OnConstructor = 128,
  OnLoop = 256
};

/// One modifier.
struct ModifierWord {
  llvm::StringLiteral Text;
  bool Modifiers::*Flag;
  /// What it applies to in the next edition, and in the classic one.
  unsigned NextSubjects, ClassicSubjects;
  /// The same in the user's words.
  const char *Use;
  /// Modifiers with the same group, other than 0, exclude each other.
  unsigned Group;
};

/// The modifier that is spelled \p Text, or null.
const ModifierWord *findModifier(StringRef Text);

} // namespace slx::mxsl

#endif
