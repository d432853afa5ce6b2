// The syntax tree of a PPS directive, and its parser.

#ifndef SLX_LIB_FRONTEND_PPS_SYNTAX_H
#define SLX_LIB_FRONTEND_PPS_SYNTAX_H

#include "slx/IR/Context.h"

namespace slx::pps {

struct Expr;

/// A literal, a name or a group, with its prefixes and subscripts. All text in
/// the tree is part of the source, and so is its own location.
struct Operand {
  ArrayRef<StringRef> Prefixes;
  /// The literal or the name; empty for a group.
  StringRef Token;
  const Expr *Inner = nullptr;
  ArrayRef<const Expr *> Subscripts;
  StringRef Text;

  /// Whether Token is a variable or a register literal.
  bool isName() const;
};

/// A binary operator, or the `? middle :` of a conditional.
struct Infix {
  StringRef Op;
  const Expr *Middle = nullptr;
};

/// Operands with an operator between each two, before precedence is applied.
struct Expr {
  ArrayRef<Operand> Operands;
  ArrayRef<Infix> Operators;
  StringRef Text;
};

/// A statement, a part of an `if`, or the operand of a task.
struct Clause {
  /// `if`, `elif`, `else`, `endif`, `start`, `end`, `export` or a type. Empty
  /// for an expression.
  StringRef Keyword;
  /// A variable, or a path.
  StringRef Name;
  const Expr *Value = nullptr;
  StringRef Text;
};

/// All that stands between `/*<$` and `>*/`.
struct Directive {
  /// The first word.
  StringRef Task;
  ArrayRef<Clause> Clauses;
};

/// Parses directives one at a time.
class DirectiveParser {
public:
  explicit DirectiveParser(Context &Ctx);
  ~DirectiveParser();

  /// Parses the text between the marks. Returns nothing after an error.
  std::optional<Directive> parse(StringRef Body);
  /// Parses the text of one clause, likewise.
  std::optional<Clause> parseClause(StringRef Text);

private:
  struct Stages;
  std::optional<Directive> parseAfresh(StringRef Body);

  Context &Ctx;
  std::unique_ptr<Stages> Current;
  DenseMap<StringRef, Directive> Parsed;
};

} // namespace slx::pps

#endif
