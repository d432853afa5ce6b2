// From the syntax tree to IR, one statement at a time.

#ifndef SLX_LIB_FRONTEND_SLX_LOWERING_H
#define SLX_LIB_FRONTEND_SLX_LOWERING_H

#include "NodeFitness.h"
#include "TypeChecker.h"
#include "slx/Frontend/SLX/Frontend.h"
#include "slx/NodeLibrary/CoreNodes.h"
#include "llvm/ADT/StringSet.h"

namespace slx::mxsl {

/// Lowers one program into a module. After an error it goes on with null
/// constants in place of values, to find more.
class Lowering {
public:
  /// \p Loader is the program that loads this one as a library, if any.
  Lowering(Module &M, SourceFile File, const SourceOptions &Source,
           const SLXOptions &Options, const Lowering *Loader = nullptr);

  /// Lowers \p Code, then calls its entry function and names its results.
  void lowerProgram(const Program &Code);

private:
  /// A top-level function that could be a node definition.
  struct Definition {
    Function Signature;
    /// Why it cannot after all, or null.
    const char *Obstacle;
  };

  // LowerProgram.cpp.
  bool isInMainFile(SourceRange Loc) const;
  const Expr *parseOption(const Twine &Origin, StringRef Text);
  Value *lowerSetting(Name Global, const Type *Ty);
  void exportEntry(const Function &Chosen);
  void callEntry();
  void addCandidate(Value *V, StringRef Name = {});
  void finishProgram();

  // Imports.cpp.
  void lowerImport(const ImportStmt &Import);
  std::vector<Function> importDocument(const ImportStmt &Import,
                                       SourceFile Document);
  std::vector<Function> loadSignatures(const ImportStmt &Import,
                                       SourceFile Library);

  // LowerStatements.cpp.
  void lowerStatements(ArrayRef<const Stmt *> Statements);
  void lowerVariable(const VariableStmt &Declaration);
  void lowerExpressionStatement(const ExpressionStmt &Statement);
  void lowerFor(const ForStmt &For);
  void leaveScope();
  void ignoreAttributes(const Stmt &Statement);
  /// Attaches \p Attributes to the node that gives \p V.
  Value *annotate(Value *V, ArrayRef<Attribute> Attributes);
  /// \p Into with \p Attributes as attr::Xml and attr::Ports. With \p Port,
  /// they describe that port.
  Constant *addAttributes(Constant *Into, ArrayRef<Attribute> Attributes,
                          StringRef Port = {});

  // LowerAssignments.cpp.
  void lowerAssignment(const AssignmentStmt &Assignment);
  const Type *chooseTargetType(const Expr &Target, const Expr &Source);
  void assign(const Expr &Target, Value *V);
  void assignLanes(const Expr &Target, const Expr &Base, Value *Whole,
                   Value *V);
  /// Makes sure that the node in \p V is there to be edited.
  void exposeNode(Value *V);

  // LowerFunctions.cpp.
  void lowerFunction(const FunctionStmt &Declaration);
  void instantiate(const FunctionStmt &Declaration, const Type *Template);
  bool lowerParameters(const FunctionStmt &Declaration, Function &Into);
  Value *lowerReturn(const FunctionStmt &Declaration, Function &Into);
  Region &lowerBody(const FunctionStmt &Declaration, Function &Into);
  Constant *describeInterface(const FunctionStmt &Declaration,
                              const Function &Signature);

  // LowerExpressions.cpp.
  /// The value of \p E as a \p Ty.
  Value *lower(const Expr &E, const Type *Ty);
  /// The value of \p E in its own type, or null after an error.
  Value *lowerAny(const Expr &E, const Type *Hint = nullptr);
  Value *lowerExactly(const Expr &E, const Type *Ty);
  Value *convertImplicitly(Value *V, const Type *Ty);
  Value *lowerUnary(const UnaryExpr &Unary, const Type *Ty);
  Value *lowerChain(const ChainExpr &Chain, const Type *Ty);
  Value *applyOperator(const OperatorToken &Op, Value *Left, Value *Right,
                       const Type *Ty);
  Value *lowerMember(const MemberExpr &Member, const Type *Ty);
  Value *lowerIndex(const IndexExpr &Index, const Type *Ty);
  Value *lowerPosition(const IndexExpr &Index, const Type *Whole);
  Value *lowerIf(const IfExpr &If, size_t First, const Type *Ty);
  Value *lowerLongIf(const IfExpr &If, const Type *Ty);
  Value *lowerIfArm(const IfExpr &If, size_t Arm, const Type *Ty);
  Value *lowerSwitch(const SwitchExpr &Switch, const Type *Ty);
  Value *lowerBranch(Opcode Code, SourceRange Loc, Value *Selector, size_t Arms,
                     const Type *Ty, function_ref<Value *(size_t)> LowerArm);
  /// Builds a vector, at once if \p Parts are constants.
  Value *construct(ArrayRef<Value *> Parts, const Type *Ty);

  // LowerCalls.cpp.
  Value *lowerCall(const CallExpr &Call, const Type *Ty);
  Operation *callFunction(const CallExpr &Call, const Overload &Bound);
  Operation *callNode(const CallExpr &Call, const Overload &Bound);
  Value *lowerConstructor(const CallExpr &Call, const Type *Ty);
  Value *lowerConversion(const Expr &E, const Type *Ty);
  Value *lowerComponent(const Expr &E, const Type *Whole, const Type *Hint);
  Value *lowerNode(const NodeExpr &Node, const Type *Ty);

  /// Reports an error, and gives a stand-in of type \p Ty.
  Value *fail(const Type *Ty, SourceRange Loc, const Twine &Message) {
    Ctx.Diags.error(Loc, Message);
    return Ctx.getNull(Ty);
  }

  Module &M;
  Context &Ctx;
  SourceFile File;
  const SourceOptions &Source;
  const SLXOptions &Options;
  const Lowering *Loader;
  const NodeLibrary &Library;
  SymbolTable Symbols;
  Frames Values;
  TypeChecker Types;
  ConstantAnalysis Constants;
  NodeFitness Fitness;
  Builder B;
  Operation *Entry = nullptr;

  /// The target of the assignment, which an `if` without `else` reads.
  const Expr *Assigned = nullptr;
  std::vector<Definition> Definitions;
  llvm::StringMap<unsigned> SymbolCounts;
  llvm::StringSet<> Globals;
  /// Whether the program computes anything, rather than only defining.
  bool HasResults = false;
  uint64_t Instantiated = 0;
};

} // namespace slx::mxsl

#endif
