// Replaces macros in a stream of tokens, by the rules of C.

#ifndef SLX_LIB_FRONTEND_COMMON_MACROEXPANDER_H
#define SLX_LIB_FRONTEND_COMMON_MACROEXPANDER_H

#include "Budget.h"
#include "Macro.h"

namespace slx {

/// Expands lazily, with a stack of replacements that are partly read. Only the
/// expansion of an argument recurses.
class MacroExpander {
public:
  using TokenList = SmallVector<Token, 0>;

  /// \p Source gives the text's tokens. It may call expand() while it does.
  MacroExpander(Context &Ctx, const Dialect &Language, const MacroTable &Macros,
                Budget &Work, std::function<Token()> Source)
      : Ctx(Ctx), Language(Language), Macros(Macros), Work(Work),
        Source(std::move(Source)) {}

  /// The next token of the expanded source.
  Token next();
  /// Expands \p Tokens on their own. With \p IsCondition, the operand of
  /// `defined` is left alone.
  TokenList expand(ArrayRef<Token> Tokens, bool IsCondition = false);

private:
  /// Tokens that are read before the source.
  struct Replacement {
    /// Null for the input of expand(), past whose end nothing is read.
    Macro *Definition;
    TokenList Tokens;
    size_t Position = 0;
  };
  /// The use of a macro.
  struct Invocation {
    const Token &Name;
    const Macro &Definition;
    SmallVector<TokenList, 4> Arguments = {};
    SmallVector<std::optional<TokenList>, 4> Expanded = {};
  };

  Token read();
  Token readExpanded();
  Macro *findMacro(Token &Name) const;
  bool consumeOpenParenthesis();
  bool readArguments(Invocation &Use);
  bool checkArgumentCount(Invocation &Use);
  TokenList substitute(Invocation &Use);
  ArrayRef<Token> getArgument(Invocation &Use, unsigned Index, bool AsWritten);
  Token stringify(ArrayRef<Token> Argument, SourceRange At);
  void paste(Token &Left, const Token &Right, SourceRange At);
  void rehearse();
  void report(SourceRange At, const Twine &Message);

  Context &Ctx;
  const Dialect &Language;
  const MacroTable &Macros;
  Budget &Work;
  std::function<Token()> Source;

  SmallVector<Replacement, 8> Stack;
  /// A token that was read in search of a `(`.
  std::optional<Token> PutBack;
  /// The number of calls of expand() under way.
  unsigned Depth = 0;
  /// How many tokens were handed on since the source was last read.
  uint64_t RunLength = 0;
  bool IsRehearsal = false;
};

} // namespace slx

#endif
