// From the syntax tree to IR, one statement at a time.

#ifndef SLX_LIB_FRONTEND_SLX_LOWERING_H
#define SLX_LIB_FRONTEND_SLX_LOWERING_H

#include "NodeFitness.h"
#include "StaticEvaluator.h"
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

  /// The state of a function that has a `return` inside an `if`.
  struct Exits {
    Name Function;
    /// Whether it has returned, and what; the latter is null if it is `void`.
    Variable *IsDone, *Result;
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
  void lowerStatement(const Stmt &Statement);
  /// Lowers \p Statements in a scope of their own.
  void lowerBlock(ArrayRef<const Stmt *> Statements);
  void lowerDocumentAttribute(const DocumentStmt &Statement);
  void lowerExpressionStatement(const ExpressionStmt &Statement);
  /// Offers the shaders in \p V as results.
  void addShaders(Value *V);
  void leaveScope();
  void ignoreAttributes(const Stmt &Statement);
  /// Attaches \p Attributes to the node that gives \p V.
  Value *annotate(Value *V, ArrayRef<Attribute> Attributes);
  /// \p Into with \p Attributes as attr::Xml and attr::Ports. With \p Port,
  /// they describe that port.
  Constant *addAttributes(Constant *Into, ArrayRef<Attribute> Attributes,
                          StringRef Port = {});

  // LowerVariables.cpp.
  void lowerVariable(const VariableStmt &Declaration);
  void lowerVariables(const VariablesStmt &Declaration);
  void defineVariable(const Modifiers &Written, Name Declared, const Type *Ty,
                      ArrayRef<Attribute> Attributes,
                      function_ref<Value *()> Initial);
  Value *readGeomProp(Name Property, const Type *Ty, Value *Fallback);
  Variable &declare(const Modifiers &Written, Name Declared, const Type *Ty,
                    Value *V);
  Value *read(Variable &Var);
  void lowerClass(const ClassStmt &Declaration);
  Constant *lowerFieldInitial(const VariableStmt &Declaration, const Type *Ty);

  // LowerControlFlow.cpp.
  void lowerFor(const ForStmt &For);
  bool unrollRange(const ForStmt &For, ArrayRef<Value *> Bounds);
  void lowerLoop(const ForStmt &For, SmallVectorImpl<Value *> &Operands);
  void lowerForEach(const ForStmt &For);
  void unroll(const ForStmt &For, uint64_t Turns,
              function_ref<Value *(uint64_t)> GetValue);
  void lowerIfStatement(const IfStmt &If, size_t First);
  /// Lowers one of two pieces of code, as \p Condition decides at run time.
  void lowerEither(SourceRange Loc, Value *Condition,
                   function_ref<void(bool)> LowerArm);
  void lowerExit(const ReturnStmt &Return);
  /// Whether a `return` stands in an `if` among \p Statements.
  static bool returnsEarly(ArrayRef<const Stmt *> Statements);
  Value *lowerWithExits(const FunctionStmt &Declaration, const Type *Ty);

  // LowerAggregates.cpp.
  /// Builds a struct, a range or a vector.
  Value *assemble(const Type *Ty, function_ref<Value *(unsigned)> GetElement);
  /// Builds a struct from the parts of one vector or node.
  Value *unpack(const Type *Ty, function_ref<Value *(unsigned)> GetPart);
  Value *getElement(Value *Whole, unsigned Index) {
    return B.getElement(Whole, Ctx.getInt(static_cast<int32_t>(Index)));
  }
  /// What a variable holds that is given no value.
  Value *makeZero(const Type *Ty);
  Value *makeDefault(const Type *Ty);
  /// The value that \p Known, which is complete, describes.
  Value *materialize(Constant *Known, const Type *Ty);
  /// \p V as constants, if it is known at compile time.
  Value *fold(Value *V);
  /// Reports \p V if it is plain that the `comptime` \p Declared cannot hold
  /// it.
  void requireKnown(Value *V, SourceRange Loc, StringRef Declared);
  /// The value of \p E, without its effects; null if it is not known.
  Constant *peek(const Expr &E, const Type *Ty);
  /// Lowers \p E, from whose value a type was inferred.
  Constant *lowerAssumed(const Expr &E);
  Value *lowerRange(const RangeExpr &Range, const Type *Ty);
  Value *lowerTypeOf(const TypeOfExpr &TypeOf, const Type *Ty);
  Value *lowerFieldIndex(const IndexExpr &Index, const Type *Whole);

  // LowerPrint.cpp.
  void lowerPrint(const PrintStmt &Print);

  // LowerAssignments.cpp.
  const Expr *findSetter(const Expr &Target, const Expr &Given);
  void lowerAssignment(const AssignmentStmt &Assignment);
  const Type *chooseTargetType(const Expr &Target, const Expr &Source);
  Value *lowerUpdate(const Expr &E, ArrayRef<Attribute> Attributes = {});
  /// Computes the indices in \p Target once, though it is read and written.
  void pinIndices(const Expr &Target);
  void assign(const Expr &Target, Value *V);
  /// \p IsAllowed says that the part which changes is a `mutable` field.
  void store(const Expr &Target, Value *V, bool IsAllowed);
  void store(Variable &Var, Value *V, bool IsAllowed, SourceRange Loc);
  /// Applies the modifier of a field to \p IsAllowed, or reports a `const`.
  bool checkField(const Type *Whole, unsigned Index, SourceRange Loc,
                  bool &IsAllowed);
  Value *setField(const Expr &Target, Value *Whole, Value *V, bool &IsAllowed);
  Value *setLanes(const Expr &Target, Value *Whole, Value *V);
  /// Makes sure that the node in \p V is there to be edited.
  void exposeNode(Value *V);

  // LowerFunctions.cpp.
  void lowerFunction(const FunctionStmt &Declaration);
  void instantiate(const FunctionStmt &Declaration, const Type *Template);
  bool lowerParameters(const FunctionStmt &Declaration, Function &Into);
  void lowerDefault(const Parameter &Written, Formal &Into);
  void closeBody(Region &Body, SmallVectorImpl<Value *> &Yielded,
                 SourceRange End, Function &Into);
  StringRef claimSymbol(StringRef Category);
  const char *findObstacle(const FunctionStmt &Declaration,
                           const Function &Signature);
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
  Value *lowerGeomProp(const GeomPropExpr &GeomProp, const Type *Ty);
  /// Builds a vector, at once if \p Parts are constants.
  Value *construct(ArrayRef<Value *> Parts, const Type *Ty);

  // LowerChoices.cpp.
  Value *lowerIf(const IfExpr &If, size_t First, const Type *Ty);
  Value *lowerLongIf(const IfExpr &If, const Type *Ty);
  Value *lowerIfArm(const IfExpr &If, size_t Arm, const Type *Ty);
  Value *lowerSwitch(const SwitchExpr &Switch, const Type *Ty);
  Value *lowerBranch(Opcode Code, SourceRange Loc, Value *Selector, size_t Arms,
                     const Type *Ty, function_ref<Value *(size_t)> LowerArm);
  Value *findCase(const SwitchExpr &Switch, Value *Selector);

  // LowerCalls.cpp.
  Value *lowerCall(const CallExpr &Call, const Type *Ty);
  SmallVector<Value *, 8> lowerArguments(const CallExpr &Call,
                                         const Overload &Bound);
  Value *lowerCombination(const CallExpr &Call, const Overload &Bound);
  Operation *callFunction(const CallExpr &Call, const Overload &Bound,
                          Value *&Object);
  /// \p Given has a null for each argument that is omitted. \p Object, if there
  /// is one, stands for `this`, and is replaced if the callee changes it.
  Operation *invoke(const Function &Callee, ArrayRef<Value *> Given,
                    SourceRange Loc, Value **Object = nullptr);
  Operation *callNode(const CallExpr &Call, const Overload &Bound);
  Value *lowerNode(const NodeExpr &Node, const Type *Ty);

  // LowerConstructors.cpp.
  Value *lowerConstructor(const CallExpr &Call, const Type *Ty);
  Value *lowerStructConstructor(const CallExpr &Call, const Type *Ty);
  Value *lowerNamedComponents(const CallExpr &Call, const Type *Ty);
  Value *lowerComponents(const CallExpr &Call, const Type *Ty);
  Value *lowerConversion(const Expr &E, const Type *Ty, bool Rounds);
  Value *roundToInt(Value *V);
  Value *lowerComponent(const Expr &E, const Type *Whole, const Type *Hint);

  /// Whether the restrictions of the next edition hold.
  bool isStrict() const { return Options.Standard == SLXOptions::Next; }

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
  StaticEvaluator Static;
  NodeFitness Fitness;
  Builder B;
  Operation *Entry = nullptr;

  /// The target of the assignment, which an `if` without `else` reads.
  const Expr *Assigned = nullptr;
  DenseMap<const Expr *, Value *> PinnedIndices;
  /// The components of vectors and outputs of nodes that went into structs.
  llvm::DenseSet<const Value *> Unpacked;
  /// Null unless the innermost function returns early.
  const Exits *Exit = nullptr;
  /// Whether a constructor is being lowered, which may set `const` fields.
  bool IsConstructing = false;
  /// Whether the expression is lowered only to find a type.
  bool IsPeeking = false;
  /// Whether the expression comes from the command line, and so has no edition.
  bool IsReadingOption = false;
  /// Whether the statement is in a loop that is unrolled here, and whether it
  /// is under a run-time condition.
  bool IsUnrolling = false, IsConditional = false;
  /// The work so far on unrolled loops and aggregates, which outgrow their
  /// text.
  uint64_t Expanded = 0;
  std::vector<Definition> Definitions;
  llvm::StringMap<unsigned> SymbolCounts;
  llvm::StringSet<> Globals;
  /// Whether the program computes anything, rather than only defining.
  bool HasResults = false;
  uint64_t Instantiated = 0;
};

} // namespace slx::mxsl

#endif
