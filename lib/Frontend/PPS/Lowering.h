// From directives and the text between them to IR.

#ifndef SLX_LIB_FRONTEND_PPS_LOWERING_H
#define SLX_LIB_FRONTEND_PPS_LOWERING_H

#include "Environment.h"
#include "Scanner.h"
#include "Syntax.h"

namespace slx::pps {

/// Gives the type that a variable has at some place, or null.
using TypeLookup = function_ref<const Type *(StringRef)>;

/// Lowers one file, snippet or deferred clause at one place.
///
/// The type of a variable is that of its value, which an include or an arm that
/// may not be taken can give it. So a clause that does not type-check yet
/// becomes a `text.defer`, and is an error only if a pass reaches it.
class Lowering {
public:
  /// \p Outer gives the types of the variables at the start. \p B must stand
  /// before an operation.
  Lowering(Builder &B, Environment &Env, DirectiveParser &Parser,
           TypeLookup Outer)
      : Ctx(B.getContext()), B(B), Env(Env), Parser(Parser), Outer(Outer) {}

  /// Lowers \p File. \p Via lists the files and snippets that lead to it, and
  /// ends with itself.
  void lowerText(SourceFile File, Constant *Via, bool IsNested);
  /// Lowers \p C now or never, to a \p Ty if that is not null.
  Value *lowerDeferred(const Clause &C, const Type *Ty, bool IsDynamic);

private:
  /// An `if` chain or a prog block that is not closed yet.
  struct Open {
    StringRef Task;
    SourceRange Loc;
    /// Where to go on after it.
    Operation *Next;
    /// The innermost `if`, or null for a block.
    Operation *Branch = nullptr;
    bool HasElse = false;
    /// The number of `if` operations in the chain.
    unsigned Levels = 0;
    /// The variables that the current arm or the block has declared.
    SmallVector<StringRef, 2> Declared{};
  };

  // LowerDirectives.cpp.
  void write(StringRef Text);
  void lowerSegment(const Segment &S);
  void lowerRequest(const Directive &D, const Segment &S);
  void lowerClause(StringRef Task, const Clause &C, const Segment &S);
  void openArm(const Clause &C, const Segment &S);
  void continueChain(StringRef Task, const Clause &C, const Segment &S);
  void closeBlock(const Clause &C);
  void forgetDeclarations();
  Value *defer(StringRef Text, const Type *Ty);
  /// Lowers \p C, or else defers it.
  Value *attempt(const Clause &C, const Type *Ty, bool IsDynamic);
  Value *lowerStatement(const Clause &C, const Type *Ty);
  const Type *getType(StringRef Key) const;
  /// The attributes of an operation on the variable \p Key.
  Constant *withName(StringRef Key);

  // LowerExpressions.cpp. Each gives null after a fault.
  Value *fail(StringRef At, const Twine &Message);
  Value *lowerExpression(const Expr &E);
  Value *lowerFrom(const Expr &E, size_t &Next, unsigned Lowest);
  Value *lowerAssignment(const Expr &E, size_t &Next);
  Value *lowerChoice(Value *Condition, const Expr &E, size_t &Next);
  Value *lowerArm(const Expr &E, size_t &Next, bool Holds, StringRef &Text);
  Value *lowerOperand(const Operand &O);
  Value *lowerToken(const Operand &O);
  Value *lowerVariable(StringRef Name);
  Value *applyPrefix(StringRef Op, Value *V);
  Value *applyInfix(StringRef Op, Value *Left, Value *Right);
  Value *applyToText(StringRef Op, Value *Left, Value *Right);
  Value *coerce(Value *V, const Type *Ty, StringRef At);

  Context &Ctx;
  Builder &B;
  Environment &Env;
  DirectiveParser &Parser;
  TypeLookup Outer;
  /// What this text has declared. A null type is no longer known.
  DenseMap<StringRef, const Type *> Types;
  DenseMap<StringRef, Constant *> Names;
  std::vector<Open> Stack;
  Constant *Origin = nullptr;
  /// Whether the types of all variables are known.
  bool IsFinal = false;
  /// Whether the code is sure to be reached, so that a fault is reported.
  bool Reports = false;
  /// Whether the current expression may have run-time parts.
  bool AllowsInputs = false;
  /// Whether a syntax error has made the structure unreliable.
  bool IsBroken = false;
  /// The nesting of regions, and of the current expression.
  unsigned Levels = 0, Depth = 0;
};

/// The attr::Reflection of \p File.
Constant *describeVariables(Context &Ctx, Environment &Env,
                            DirectiveParser &Parser, SourceFile File);

/// A path without its quotes.
inline StringRef unquote(StringRef Text) {
  return Text.starts_with("\"") ? Text.drop_front().drop_back() : Text;
}

} // namespace slx::pps

#endif
