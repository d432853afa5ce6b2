// The functions that core operations are written with.

#ifndef SLX_LIB_TARGET_SHADER_LIBRARY_H
#define SLX_LIB_TARGET_SHADER_LIBRARY_H

#include "Types.h"

namespace slx::shader {

/// Calls the language's own functions where they mean what the IR does, and
/// defines others where they do not.
class Library {
public:
  Library(const Dialect &Language, Identifiers &Names, TypeWriter &Types)
      : Language(Language), Names(Names), Types(Types) {}

  /// The call that computes the core operation \p Op from \p Operands.
  Expression compute(const Operation &Op, SmallVector<Expression, 4> Operands);
  /// \p Point in the space that \p Matrix leads to.
  Expression transformPoint(const Expression &Matrix, const Expression &Point);

  /// The definitions of the functions that were needed.
  std::string Definitions;

  struct Helper;

private:
  StringRef define(const Helper &Row, const Type *Ty,
                   ArrayRef<const Type *> Parameters);

  const Dialect &Language;
  Identifiers &Names;
  TypeWriter &Types;
  /// The name in the output, which all overloads of a helper share.
  DenseMap<StringRef, StringRef> HelperNames;
  llvm::StringMap<bool> Signatures;
};

} // namespace slx::shader

#endif
