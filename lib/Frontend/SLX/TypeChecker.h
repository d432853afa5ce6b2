// Type inference. Going up, infer() collects the types that each expression
// could have. Going down, lowering asks which reading gives the type it wants.

#ifndef SLX_LIB_FRONTEND_SLX_TYPECHECKER_H
#define SLX_LIB_FRONTEND_SLX_TYPECHECKER_H

#include "Frames.h"
#include "TypeSet.h"
#include "llvm/ADT/DenseSet.h"

namespace slx::mxsl {

/// An overload with the arguments of a call.
struct Overload {
  Function *Callee;
  /// The argument for each parameter; null if it is omitted.
  SmallVector<const Argument *, 4> Arguments;
  uint64_t Cost = 0;
};

/// The types of one use of a binary operator.
struct OperatorForm {
  const Type *Left, *Right, *Result;
};

/// The lanes that \p Letters name in a \p Ty; nothing if they name none.
SmallVector<unsigned, 4> parseSwizzle(const Type *Ty, StringRef Letters);

/// The core operation of an arithmetic or logical operator on a \p Ty.
Opcode getOpcode(Operator Op, const Type *Ty);

/// Checks the expressions of one statement at a time. Each function that can
/// fail reports why, unless that was reported before.
class TypeChecker {
public:
  TypeChecker(Module &M, SymbolTable &Symbols, Frames &Values)
      : M(M), Ctx(M.getContext()), Library(NodeLibrary::forModule(M)),
        Symbols(Symbols), Values(Values) {}

  /// Forgets the expressions so far, which a template may use again.
  void startStatement();
  /// Lets \p E lack a final `else`.
  void allowMissingElse(const Expr &E);

  /// The types that \p E could have.
  const TypeSet &infer(const Expr &E) { return getFacts(E).Types; }
  /// The type of \p E where none is expected; \p Hint breaks a tie.
  const Type *choose(const Expr &E, const Type *Hint = nullptr);
  /// Whether \p E can give a \p Ty.
  bool expect(const Expr &E, const Type *Ty);

  /// The variable that an identifier or a declaration means.
  Variable *getVariable(const Expr &E) { return getFacts(E).Var; }
  /// The type of the base with which a member or an index gives a \p Ty.
  const Type *chooseBase(const Expr &E, const Expr &Base, const Type *Ty);
  /// The overload with which \p Call gives a \p Ty.
  const Overload *chooseOverload(const CallExpr &Call, const Type *Ty);
  /// The form of each operator with which \p Chain gives a \p Ty.
  std::vector<OperatorForm> chooseForms(const ChainExpr &Chain, const Type *Ty);
  /// The types that the input \p Input of the node in \p Base could have. It is
  /// `null` for a node that has no definition.
  TypeSet getInputTypes(const Expr &Base, const Type *Ty, Name Input);

  /// The functions so far, by symbol.
  DenseMap<StringRef, Operation *> Bodies;

private:
  struct Facts {
    TypeSet Types;
    Variable *Var = nullptr;
    /// Of a call, the overloads that take its arguments.
    SmallVector<Overload, 0> Viable;
    /// Of a chain, the types up to each operand.
    std::vector<TypeSet> Prefixes;
  };

  // TypeChecker.cpp.
  Facts &getFacts(const Expr &E);
  void compute(const Expr &E, Facts &Into);
  TypeSet inferArms(const Expr &E, ArrayRef<const Expr *> Arms);
  TypeSet inferIf(const IfExpr &If);
  TypeSet inferAccess(const Expr &E, const Expr &Base);
  const Type *getAccessType(const Expr &E, const Type *Base);
  Operation *findNode(const Expr &E);
  void reportBadSwizzle(Name Letters, const TypeSet &Base);

  // Operators.cpp.
  TypeSet inferUnary(const UnaryExpr &Unary);
  void inferChain(const ChainExpr &Chain, Facts &Into);
  void inferComparisons(const ChainExpr &Chain, Facts &Into);
  const Type *getResultType(Operator Op, const Type *Left, const Type *Right);
  void forEachForm(Operator Op, const TypeSet &Left, const TypeSet &Right,
                   function_ref<void(OperatorForm, uint64_t)> Visit);

  // Calls.cpp.
  void inferCall(const CallExpr &Call, Facts &Into);
  bool inferArguments(ArrayRef<Argument> Arguments);
  SmallVector<Function *, 8> getCandidates(const CallExpr &Call);
  std::optional<Overload> bind(const CallExpr &Call, Function &Callee,
                               Diagnostic *Problem);
  void reportNoOverload(const CallExpr &Call, ArrayRef<Function *> Candidates);

  Module &M;
  Context &Ctx;
  const NodeLibrary &Library;
  SymbolTable &Symbols;
  Frames &Values;
  DenseMap<const Expr *, Facts *> Known;
  llvm::SpecificBumpPtrAllocator<Facts> Storage;
  llvm::DenseSet<const Expr *> MayLackElse;
};

} // namespace slx::mxsl

#endif
