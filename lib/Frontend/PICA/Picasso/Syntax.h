// The syntax of a line, and the readers that produce it.

#ifndef SLX_LIB_FRONTEND_PICA_PICASSO_SYNTAX_H
#define SLX_LIB_FRONTEND_PICA_PICASSO_SYNTAX_H

#include "slx/IR/Context.h"

namespace slx::picasso {

/// A lane of a constant, or a part of a subscript. Like every string of the
/// syntax, these point into the source.
struct Term {
  StringRef Sign, Word;

  /// The sign and the word.
  StringRef getText() const {
    return Sign.empty() ? Word
                        : StringRef(Sign.begin(), Word.end() - Sign.begin());
  }
};

/// An operand of an instruction or a directive.
struct Operand {
  /// All of it but the separator.
  StringRef Text{};
  /// Such as `-` or `!`, up to the word.
  StringRef Prefixes{};
  /// A name with any swizzle that is joined to it, or a number.
  StringRef Word{};
  bool HasSubscript = false;
  SmallVector<Term, 2> Subscript{};
  /// A swizzle that is not part of Word, with its dot.
  StringRef Swizzle{};
  /// The comma or the logical operator after it, if any.
  StringRef Separator{};
};

/// A line. Any part may be absent.
struct Statement {
  SmallVector<StringRef, 1> Labels;
  StringRef Keyword;
  SmallVector<Operand, 4> Operands;
  /// The four numbers in parentheses.
  SmallVector<Term, 4> Lanes;
  /// From the keyword to the end.
  StringRef Text;
  /// It had a syntax error, and Operands are merely the words in it.
  bool IsBroken = false;
};

/// Parses lines, each on its own.
class LineParser {
public:
  explicit LineParser(Context &Ctx);
  ~LineParser();

  /// Parses \p Line, which has no comment and no space at its ends.
  Statement parse(StringRef Line);

private:
  struct Stages;

  Context &Ctx;
  std::unique_ptr<Stages> Current;
};

/// Gives \p Take each line of \p File that holds a statement. After a `#` line
/// marker, lines are located where the marker says. Returns false if it gave
/// up after too many errors.
bool readLines(Context &Ctx, SourceFile File,
               function_ref<void(StringRef)> Take);

} // namespace slx::picasso

#endif
