// What the glue must know about a grammar beyond its generated parser.

#ifndef SLX_LIB_FRONTEND_COMMON_ANTLR_GRAMMAR_H
#define SLX_LIB_FRONTEND_COMMON_ANTLR_GRAMMAR_H

#include "slx/Support/LLVM.h"

namespace slx {

/// The user's words for a token type or a rule, such as "an expression".
struct Wording {
  size_t Number;
  const char *Text;
};

/// What to write in place of a token that comes from another language.
struct Advice {
  const char *Spelling;
  const char *Text;
};

/// A rule `'{' item* '}'`, and the rule of its items.
struct BodyRules {
  size_t BlockRule;
  size_t StatementRule;
};

/// Describes a grammar. Its literals, such as `'if'` and `';'`, are read from
/// the generated parser.
struct Grammar {
  /// The token types of words that are not literals, and of the other kinds.
  size_t NameToken, NumberToken, StringToken, AnnotationToken;
  /// Literals that arrive as names, and become keywords only by retagging.
  ArrayRef<size_t> ContextualKeywords;
  /// The rule that a syntax error abandons. Parsing goes on after it.
  size_t StatementRule;
  /// The rule `'{' statement* '}'`, whose statements are freed one by one.
  size_t BlockRule;
  /// Words for each token type that is not a literal.
  ArrayRef<Wording> TokenWordings;
  /// Words for the rules that a user would say are missing.
  ArrayRef<Wording> RuleWordings;
  /// Added to an error at one of these tokens.
  ArrayRef<Advice> Advices;
  /// Further pairs like BlockRule and StatementRule, for a language whose
  /// classes and functions hold different things.
  ArrayRef<BodyRules> OtherBodies = {};
  /// A `;` ends no statement inside `for (a; b; c)` or before an `else`, and a
  /// token that starts none, such as a lone `else`, leaves its block open.
  bool HasStatementsOfC = false;

  /// Whether a syntax error abandons \p Rule and no more.
  bool isStatement(size_t Rule) const {
    return Rule == StatementRule ||
           llvm::any_of(OtherBodies, [&](const BodyRules &Entry) {
             return Entry.StatementRule == Rule;
           });
  }
  /// The rule of the items of \p Rule, if that is a block.
  std::optional<size_t> getItemRule(size_t Rule) const {
    if (Rule == BlockRule)
      return StatementRule;
    for (const BodyRules &Entry : OtherBodies)
      if (Entry.BlockRule == Rule)
        return Entry.StatementRule;
    return std::nullopt;
  }
};

} // namespace slx

#endif
