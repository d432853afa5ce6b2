// The words of ShadingLanguageX, and all that differs between its editions.

#ifndef SLX_LIB_TARGET_SLX_SYNTAX_H
#define SLX_LIB_TARGET_SLX_SYNTAX_H

#include "../MaterialX/Emitter/NameTable.h"
#include "../Shader/Expression.h"

namespace slx::decompiler {

using shader::Expression;
using shader::Precedence;

/// One edition of the language.
struct Edition {
  /// The brackets of a constructor.
  StringRef Open, Close;
  /// Whether there is `@@key "text"`.
  bool HasDocumentAttributes;
  /// Whether several results are a tuple, rather than `out` arguments.
  bool HasTuples;
  /// Whether a function can say `nodedef` or `nodegraph`.
  bool HasFunctionKinds;
  /// Whether `switch`, `and`, `or` and `not` are called like any other node.
  bool CallsKeywords;

  /// Whether any node is written `node blur<float>()`, rather than in braces.
  bool HasNodeExpressions;

  /// The description of the classic edition or the next one.
  static const Edition &get(bool IsClassic);

  /// A constructor of \p Ty.
  Expression construct(const Type *Ty, ArrayRef<Expression> Parts) const;
  /// \p C as an expression. That of a matrix needs its type to be expected.
  Expression spell(Context &Ctx, const Constant &C, SourceRange Loc) const;
};

/// A named argument.
inline Expression label(StringRef Label, const Expression &Code) {
  return {Label.str() + "=" + Code.Text};
}

/// Whether \p Text has the form of a name.
bool isIdentifier(StringRef Text);
/// Whether the language has a name for \p Ty.
bool canName(const Type *Ty);
/// Whether \p Text can stand between quotes. Strings have no escapes.
bool canQuote(StringRef Text);

/// Hands out names that no edition reserves, each once.
class Identifiers {
public:
  /// Takes \p Hint, changed as little as will make it valid and free.
  StringRef claim(const Twine &Hint);

private:
  NameTable Table;
};

} // namespace slx::decompiler

#endif
