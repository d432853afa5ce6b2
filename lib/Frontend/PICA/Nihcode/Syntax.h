// The statements of nihcode as they are written. All text is part of a source
// file, and all lists are in the context's arena.

#ifndef SLX_LIB_FRONTEND_PICA_NIHCODE_SYNTAX_H
#define SLX_LIB_FRONTEND_PICA_NIHCODE_SYNTAX_H

#include "slx/Frontend/Common/SourceOptions.h"
#include "slx/IR/Context.h"

namespace slx::nihcode {

/// A register as in `-name[a0+1].xy`, a number, or a test such as `<=`.
struct Operand {
  StringRef Text;
  /// The name, the number or the test alone.
  StringRef Token;
  /// It follows a `-`, or a `!` in a condition.
  bool IsNegated = false;
  /// The signs and the terms between its brackets.
  ArrayRef<StringRef> Index{};
  /// Each with its dot.
  ArrayRef<StringRef> Swizzles{};

  /// Whether it is only a Token.
  bool isBare() const { return Text == Token; }
};

/// A label, a directive or an instruction.
struct Statement {
  enum Form : uint8_t {
    Label,
    Version,
    Include,
    Temporary,
    Alias,
    Output,
    Constant,
    Instruction
  };

  Form Kind;
  StringRef Text;
  /// The directive or the mnemonic.
  StringRef Keyword{};
  /// What it declares or goes to, or the argument of a directive.
  StringRef Name{};
  /// The register that ends a range, or the label that ends a procedure.
  StringRef Last{};
  /// The operands, the parts of a condition, or what a declaration names.
  ArrayRef<Operand> Operands{};
  /// The `&&` or `||` of a condition.
  StringRef Joint{};
  /// What a declaration gives to its register.
  StringRef Semantic{};
  ArrayRef<Operand> Values{};
  bool LacksCommas = false;

  /// Whether it is `.alias` with `as`.
  bool hasAs() const {
    return Kind == Alias && !(Semantic.empty() && Values.empty());
  }
};

/// Parses lines one at a time.
class LineParser {
public:
  explicit LineParser(Context &Ctx);
  ~LineParser();

  /// Adds the statements of \p Line to \p Into, unless it has a syntax error.
  /// Returns false if it has one and other lines may depend on it.
  bool parse(StringRef Line, std::vector<Statement> &Into);

private:
  struct Stages;

  Context &Ctx;
  std::unique_ptr<Stages> Current;
};

/// The statements of \p File, with those of the files that it includes in their
/// places. Lines that have an error are left out. Returns nothing if that
/// would make errors of other lines.
std::optional<std::vector<Statement>>
readStatements(Context &Ctx, SourceFile File, const SourceOptions &Options);

} // namespace slx::nihcode

#endif
