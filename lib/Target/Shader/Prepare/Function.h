// A copy of an IR function, reshaped until each operation has a C-like
// spelling. The copy is private to this target, and breaks the verifier's
// rules:
//
// - Only `if`, `while` and `cases` have regions, and they carry no values.
// - A call has at most one result. For the others it takes variables.
// - An `extract` or a `store` may have the attribute `lanes`.
// - A lane-wise operation may lack the splats that would make its operands
// agree.

#ifndef SLX_LIB_TARGET_SHADER_PREPARE_FUNCTION_H
#define SLX_LIB_TARGET_SHADER_PREPARE_FUNCTION_H

#include "slx/IR/Builder.h"
#include "llvm/ADT/StringMap.h"

namespace slx::shader {

/// On a `var`: it is written before it is read, so it needs no initial value.
constexpr llvm::StringLiteral Unset = "unset";
/// On a `var`: it is declared among the parameters of its function.
constexpr llvm::StringLiteral IsParameter = "parameter";
/// On an `extract` or a `store`: the digits of a swizzle.
constexpr llvm::StringLiteral Lanes = "lanes";

/// One parameter, which stands for an argument, for a result, or for both.
struct Parameter {
  /// The argument of the body, or the variable that the parameter is.
  Value *Holder;
  std::optional<unsigned> Argument, Result;
};

/// A function on its way to source text.
struct Function {
  /// What it is a copy of; null for `main`.
  Operation *Source = nullptr;
  Region *Body = nullptr;
  /// Whether its arguments are uniforms rather than parameters.
  bool IsShader = false;
  SmallVector<Parameter, 4> Parameters;
  /// The type of its first result, if it returns that.
  const Type *Returned = nullptr;
  /// Its name in the output.
  StringRef Name;
};

/// Functions by their names in the IR.
using FunctionTable = llvm::StringMap<Function>;

/// Runs the steps below on \p F. Its callees must have been through them.
void prepare(Context &Ctx, Function &F, const FunctionTable &Callees);

/// Erases what no result depends on. The \p Kept variables count as read.
void eraseDeadCode(Region &Body, ArrayRef<Parameter> Kept = {});
/// Rewrites `choose`, `loop` and a `select` of aggregates, and makes a `select`
/// of each `if` that is only an expression.
void expandOperations(Context &Ctx, Region &Body);
/// Makes variables of the values that `if`, `switch` and `while` carry.
void demoteValues(Context &Ctx, Region &Body);
/// Removes needless copies, and declares each variable where it is first set.
void tidyVariables(Context &Ctx, Region &Body);
/// Finds the swizzles among `construct`s and `store`s, and drops needless
/// splats and minus signs.
void restoreSwizzles(Context &Ctx, Region &Body);
/// Makes parameters of the arguments and of all results but a returned one.
void assignParameters(Context &Ctx, Function &F);
/// Gives each call the operands that the parameters of its callee ask for.
void passParameters(Context &Ctx, Region &Body, const FunctionTable &Callees);

/// For each result of \p Op, the `var` or the whole `store` that is its only
/// use, if \p Op may as well write that variable itself. Otherwise null.
SmallVector<Operation *, 4> findDestinations(Operation &Op);
/// A variable before \p Op, for \p Op to leave \p Result in: that of
/// \p Destination, or a new one that starts as \p Initial, if that is not null.
/// Loads of it take the place of \p Result.
Value *receive(Context &Ctx, Operation &Op, Value &Result,
               Operation *Destination, Value *Initial, StringRef Hint);
/// Makes the users of \p V read \p Variable where \p B inserts. Returns the
/// load.
Value *replaceByLoad(Builder &B, Value *V, Value *Variable);
/// Gives the `yield` or the `return` \p Exit other operands.
void replaceOperands(Context &Ctx, Operation &Exit, ArrayRef<Value *> Operands);

/// The operations in \p Body, at any depth, that have this opcode.
SmallVector<Operation *> findAll(Region &Body, Opcode Code);
/// The `return`s of a function, and its `yield`.
SmallVector<Operation *> findExits(Region &Body);

/// Whether \p V is a variable.
inline bool isVariable(const Value *V) {
  return V->getDefiningOp() && V->getDefiningOp()->is(Opcode::Var);
}
/// Whether \p Op may change the variable that is its operand number \p Index.
inline bool writesOperand(const Operation &Op, unsigned Index) {
  return (Op.is(Opcode::Store) || Op.is(Opcode::Call)) &&
         isVariable(Op.getOperand(Index));
}
/// Whether \p Op does nothing but give its results.
bool isExpression(const Operation &Op);
/// Whether anything changes \p Variable.
bool isWritten(const Value *Variable);

} // namespace slx::shader

#endif
