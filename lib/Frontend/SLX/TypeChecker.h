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
  /// The overload of the program that applies, if any.
  Function *Callee = nullptr;
};

/// The lanes that \p Letters name in a \p Ty; nothing if they name none.
SmallVector<unsigned, 4> parseSwizzle(const Type *Ty, StringRef Letters);

/// The core operation of an arithmetic or logical operator on a \p Ty.
Opcode getOpcode(Operator Op, const Type *Ty);

/// The type of the geometric property \p Property, and the node that reads it
/// with its `space`, if it has one.
struct GeometricProperty {
  StringRef Property, TypeName, Category, Space;
};
/// The standard property with this name, or null.
const GeometricProperty *findGeometricProperty(StringRef Property);

/// The operand of a member or an index; null for any other expression.
const Expr *getBase(const Expr &E);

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
  /// Likewise, where \p E must give a value.
  const Type *chooseValue(const Expr &E, const Type *Hint = nullptr);
  /// The type in which to compute \p E, so as to convert it to \p Ty.
  const Type *chooseSource(const Expr &E, const Type *Ty);
  /// \p Pattern, with each `auto` in it decided by \p E.
  const Type *deduce(const Type *Pattern, const Expr &E);
  /// Likewise, decided by a value of type \p Actual.
  const Type *fillFromType(const Type *Pattern, const Type *Actual,
                           SourceRange Loc);
  /// The type of what is declared as \p Written, and set to \p Initial if any.
  const Type *deduce(const TypeSyntax &Written, const Expr *Initial);
  /// Whether \p E can give a \p Ty.
  bool expect(const Expr &E, const Type *Ty);

  /// The variable that an identifier or a declaration means.
  Variable *getVariable(const Expr &E) { return getFacts(E).Var; }
  /// The variable that \p E is, or is a part of; null if there is none.
  Variable *getRoot(const Expr &E);
  /// What \p E is short for, such as a call; else \p E itself.
  const Expr &resolve(const Expr &E) {
    const Expr *Meant = getFacts(E).Meant;
    return Meant ? resolve(*Meant) : E;
  }
  /// The value that an update or an increment assigns.
  const Expr &getUpdate(const Expr &E) { return *getFacts(E).Update; }
  /// The type that a `typeof` describes.
  const Type *getDescribed(const TypeOfExpr &E) {
    return getFacts(E).Described;
  }
  /// The value of \p E that a type was inferred from, or null.
  Constant *getAssumed(const Expr &E) const { return Assumed.lookup(&E); }
  /// `Left Op Right`.
  const Expr &makeChain(const Expr &Left, OperatorToken Op, const Expr &Right);
  /// A call of the program's \p Callee, such as `__get__`, if one takes these
  /// arguments; else null.
  const Expr *callOverload(const Twine &Callee, SourceRange Loc,
                           ArrayRef<Argument> Arguments);
  /// The type of the bounds of a range, or null.
  const Type *chooseBoundType(ArrayRef<const Expr *> Bounds);
  /// The type of the base with which a member or an index gives a \p Ty.
  const Type *chooseBase(const Expr &E, const Expr &Base, const Type *Ty);
  /// Whether \p Call is that of a function, rather than a built-in constructor.
  bool hasCallee(const CallExpr &Call) {
    return !getFacts(Call).Viable.empty();
  }
  /// The overload with which \p Call gives a \p Ty.
  const Overload *chooseOverload(const CallExpr &Call, const Type *Ty);
  /// The form of each operator with which \p Chain gives a \p Ty.
  std::vector<OperatorForm> chooseForms(const ChainExpr &Chain, const Type *Ty);
  /// The types that the input \p Input of the node in \p Base could have. It is
  /// `null` for a node that has no definition.
  TypeSet getInputTypes(const Expr &Base, const Type *Ty, Name Input);

  /// The functions so far, by symbol.
  DenseMap<StringRef, Operation *> Bodies;
  /// Gives the compile-time value of an expression as the given type, or null.
  std::function<Constant *(const Expr &, const Type *)> Evaluate;
  /// Whether an expression of this statement reads a `mutable` variable.
  bool ReadsMutable = false;

private:
  struct Facts {
    TypeSet Types;
    Variable *Var = nullptr;
    /// Of a call, the overloads that take its arguments.
    SmallVector<Overload, 0> Viable;
    /// Of a chain, the types up to each operand.
    std::vector<TypeSet> Prefixes;
    const Expr *Meant = nullptr, *Update = nullptr;
    const Type *Described = nullptr;
  };

  template <typename Node> Node &create(SourceRange Loc) {
    Node *New = new (Ctx.allocate<Node>()) Node();
    New->Loc = Loc;
    return *New;
  }

  // TypeChecker.cpp.
  Facts &getFacts(const Expr &E);
  void compute(const Expr &E, Facts &Into);
  TypeSet inferArms(const Expr &E, ArrayRef<const Expr *> Arms);
  TypeSet inferIf(const IfExpr &If);
  TypeSet inferSwitch(const SwitchExpr &Switch);
  TypeSet inferLiteral(const LiteralExpr &Literal) const;
  TypeSet inferNode(const NodeExpr &Node);
  TypeSet inferGeomProp(const GeomPropExpr &GeomProp);
  void inferDeclaration(const DeclarationExpr &Declaration, Facts &Into);
  const Type *reportAmbiguity(const Expr &E, const TypeSet &Types);

  // InferAccesses.cpp.
  void inferIdentifier(const IdentifierExpr &Identifier, Facts &Into);
  void inferAccess(const Expr &E, Facts &Into);
  bool inferPosition(const IndexExpr &Index);
  void reportBadField(const Expr &E, const Type *Base);
  const Type *getAccessType(const Expr &E, const Type *Base);
  Operation *findNode(const Expr &E);
  void reportBadSwizzle(Name Letters, const TypeSet &Base);

  // InferAggregates.cpp.
  TypeSet inferTuple(const TupleExpr &Tuple);
  TypeSet inferRange(const RangeExpr &Range);
  void inferTypeOf(const TypeOfExpr &TypeOf, Facts &Into);
  Constant *assume(const Expr &E, const Type *Ty, const Twine &Role);
  const Type *fill(const Type *Pattern,
                   function_ref<const Type *(const Type *, unsigned)> Decide);

  // OperatorFunctions.cpp.
  SmallVector<Function *, 8> getOverloads(Operator Op, size_t Operands);
  void overloadUnary(const UnaryExpr &Unary, Facts &Into);
  const Expr *overloadConstructor(const CallExpr &Call, const Type *Ty);
  const Expr *readAsOperator(const CallExpr &Call);
  /// Makes the expression of \p Into short for \p Meant.
  void rewrite(const Expr &Meant, Facts &Into) {
    Into.Types = infer(Meant);
    Into.Meant = &Meant;
  }

  // Operators.cpp.
  void inferUnary(const UnaryExpr &Unary, Facts &Into);
  void inferUpdate(const Expr &Target, OperatorToken Op, const Expr *Operand,
                   Facts &Into);
  bool isComparison(const ChainExpr &Chain);
  void inferChain(const ChainExpr &Chain, Facts &Into);
  void inferComparisons(const ChainExpr &Chain, Facts &Into);
  const Type *getResultType(Operator Op, const Type *Left, const Type *Right);
  void forEachForm(Operator Op, const TypeSet &Left, const TypeSet &Right,
                   function_ref<void(OperatorForm, uint64_t)> Visit);

  // Calls.cpp.
  bool isEnclosing(StringRef Callee) const;
  void inferCall(const CallExpr &Call, Facts &Into);
  bool inferArguments(ArrayRef<Argument> Arguments);
  SmallVector<Function *, 8> findCallees(const CallExpr &Call,
                                         const Type *Constructed);
  SmallVector<Function *, 8> getCandidates(const CallExpr &Call,
                                           const Type *Constructed);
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
  DenseMap<const Expr *, Constant *> Assumed;
};

} // namespace slx::mxsl

#endif
