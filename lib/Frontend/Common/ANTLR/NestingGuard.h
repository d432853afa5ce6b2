// Measures on the tokens how deep a syntax tree will be.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_NESTINGGUARD_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_NESTINGGUARD_H

#include "slx/Support/LLVM.h"

namespace slx {

/// Counts a level for each bracket, prefix operator, member and subscript
/// around a token. Binary operators count nothing: grammars keep them in lists.
class NestingGuard {
public:
  /// What a token does to the depth.
  enum Role : uint8_t {
    /// A name, a literal or a keyword, which continues the current operand.
    Operand,
    /// A binary operator or a mark such as `;`, which ends it.
    Separator,
    Prefix,
    /// A binary operator after an operand, and a prefix elsewhere.
    Sign,
    Member,
    OpenParenthesis,
    OpenBracket,
    OpenBrace,
    CloseParenthesis,
    CloseBracket,
    CloseBrace
  };

  /// The role of a grammar's literal.
  static Role getRole(StringRef Literal);
  /// Takes the next token and returns the depth that it leads to.
  size_t add(Role Next);

private:
  /// The text inside one pair of brackets.
  struct Level {
    Role Opener = Separator;
    /// The depth of the brackets themselves.
    size_t Base = 0;
    /// The prefixes of the current operand, and the height of what follows.
    size_t Prefixes = 0, Height = 0;
    /// The height of the tallest operand so far.
    size_t Tallest = 0;
  };

  void close(Role Opener);

  SmallVector<Level, 16> Levels{1};
  bool IsAfterOperand = false;
};

} // namespace slx

#endif
