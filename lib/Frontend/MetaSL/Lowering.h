// Checks code and builds its IR, one routine at a time. A call only asks for
// its callee, which is lowered later, so the depth of calls costs no stack.

#ifndef SLX_LIB_FRONTEND_METASL_LOWERING_H
#define SLX_LIB_FRONTEND_METASL_LOWERING_H

#include "Library.h"
#include "Routine.h"
#include "Settings.h"
#include "SymbolTable.h"
#include "Term.h"
#include "llvm/ADT/DenseSet.h"
#include <map>

namespace slx::metasl {

/// After an error, a function gives an empty term or null, and the current
/// routine is unsound. A function that gets one of these reports nothing more.
class Lowering {
public:
  Lowering(Context &Ctx, TypeTable &Types, SymbolTable &Symbols,
           Settings &Given, const MetaSLOptions &Options);

  // For declarations.

  /// The type of a declared name, or null.
  const SourceType *resolveType(const TypeSpec &Spec, ArraySuffix Array = {});
  /// The same, but not `void`.
  const SourceType *resolveValueType(const TypeSpec &Spec, ArraySuffix Array);
  /// \p Ty, or null if it is past the limits.
  const SourceType *checkSize(const SourceType *Ty, SourceRange Loc);
  /// The value of \p E as a \p To, or of any type for null. It has a type but
  /// no item if it is not constant.
  KnownValue evaluate(const Expr &E, const SourceType *To);
  /// The same for the first value of a variable.
  KnownValue evaluate(const Declarator &Syntax, const SourceType *Ty);
  /// The value of \p E, which \p What must have at compile time.
  KnownValue requireConstant(const Expr &E, const SourceType *To,
                             const Twine &What);

  // For the file.

  /// Applies \p Active to all later nodes.
  void activate(const Technique &Active) { Techniques.push_back(&Active); }
  /// The class that the techniques put in the place of \p Named.
  Class &applyTechniques(Class &Named);
  /// Makes the routine of a whole class, which is lowered by check().
  Routine &createShader(Class &Of);
  /// Lowers a routine from createShader(), with the class's own methods. With
  /// \p IsChosen, the command line sets its inputs.
  void check(Routine &Shader, bool IsChosen);
  /// Lowers a function, unless a call has asked for it.
  void check(const Function &Code, Object *Self = nullptr);
  /// A name that no function of the module has.
  StringRef claimSymbol(StringRef Category);
  /// All routines.
  std::deque<Routine> &getRoutines() { return Routines; }
  /// Whether a limit was passed, so that routines may be missing.
  bool isExhausted() const { return Spent > Ctx.Bounds.Operations.Max; }

private:
  /// Code in a region of its own, until it is spliced or discarded.
  struct Aside {
    Region *Code;
    Term Result;
  };
  /// The arguments of a call, apart from those that set state.
  struct Actuals {
    SmallVector<Actual, 3> Plain;
    SmallVector<Actual, 0> State;
  };
  /// A statement that `break` may leave.
  struct JumpTarget {
    bool IsLoop;
    bool IsLeft = false;
  };
  using Action = function_ref<void()>;

  // LowerExpressions.cpp.
  Term fail();
  Term fail(SourceRange Loc, const Twine &Message);
  void addCaveat(Severity Level, SourceRange Loc, const Twine &Message);
  void approximate(SourceRange Loc, const Twine &What, const Twine &By);
  Term lowerTerm(const Expr &E);
  Term lower(const Expr &E);
  Term lower(Term Unread);
  Typed convert(const Term &From, const SourceType *To);
  Value *toCondition(const Term &Given);
  Term lowerSet(const SetExpr &Set);
  Term lowerUnary(const UnaryExpr &Unary);
  Term lowerStep(const UnaryExpr &Unary);
  Term lowerChain(const ChainExpr &Chain);
  Term applyOperator(Operator Op, Name Spelling, const Term &Left,
                     const Term &Right);
  Term assign(Term Target, OperatorToken Op, const Term &Given);
  Term lowerAssignment(const AssignmentExpr &Assignment);

  // LowerPlaces.cpp.
  Term lowerIdentifier(const IdentifierExpr &Identifier);
  Term use(Variable &Var, SourceRange Loc);
  Term getField(Term Whole, Name Field);
  Term getLanes(Term Whole, Name Letters);
  Term getItem(Term Whole, const Term &Position);
  Term getOutOfRange(const Term &Whole, Value *Index, SourceRange Loc);
  Term descend(Term Whole, const SourceType *Ty, Value *Index);
  Term getPart(Term Whole, ArrayRef<Selector> Selectors);
  Value *load(const Term &Place);
  Value *read(Term &Place);
  Value *readState(StringRef Name);
  Term write(const Term &Place, const Term &Given);
  void define(Variable &Var, Value *Initial);
  Term createTemporary(Typed Initial, Name Hint);

  // LowerChoices.cpp.
  Region *fill(Action Emit);
  Aside lowerAside(function_ref<Term()> Emit);
  void splice(const Aside &Lowered);
  void discard(const Aside &Lowered);
  void emitIf(Value *Condition, Action Then, Action Else);
  void emitBranches(size_t Count, function_ref<Value *(size_t)> Test,
                    function_ref<void(size_t)> Arm);
  Term lowerLogical(OperatorToken Op, const Term &Left, const Expr &Right);
  Term lowerConditional(const ConditionalExpr &Choice);
  Term choose(ArrayRef<Aside> Conditions, ArrayRef<Aside> Values);
  const SourceType *getChoiceType(ArrayRef<Aside> Conditions,
                                  ArrayRef<Aside> Values);

  // LowerConstructors.cpp.
  bool spend(uint64_t Amount, SourceRange Loc);
  const SourceType *makeArray(const SourceType *Element, uint64_t Count,
                              SourceRange Loc);
  const SourceType *applySuffix(const SourceType *Ty, ArraySuffix Array);
  Constant *getKnown(Typed Computed, SourceRange Loc);
  KnownValue evaluate(function_ref<Term()> Emit);
  void fixConstant(Variable &Var, const Declarator &Syntax);
  Term getZero(const SourceType *Ty);
  Term lowerAs(const Expr &E, const SourceType *To);
  Term lowerInitial(const Declarator &Syntax, const SourceType *Ty);
  Term lowerList(const ListExpr &List, const SourceType *Ty);
  Term lowerConstructor(const SourceType *Ty, ArrayRef<Argument> Arguments,
                        SourceRange Loc);
  Term construct(const SourceType *Ty, ArrayRef<Actual> Parts, SourceRange Loc);
  Term constructNumbers(const SourceType *Ty, ArrayRef<Actual> Parts,
                        SourceRange Loc);
  Term constructArray(const SourceType *Ty, ArrayRef<Actual> Parts,
                      SourceRange Loc);
  Term constructStruct(const SourceType *Ty, ArrayRef<Actual> Parts,
                       SourceRange Loc);

  // LowerCalls.cpp.
  std::optional<Actuals> lowerActuals(ArrayRef<Argument> Arguments);
  Term withState(ArrayRef<Actual> State, function_ref<Term()> Call);
  Term lowerCall(const CallExpr &Call);
  Term lowerMethodCall(const MethodCallExpr &Call);
  Term call(const QualifiedName &Callee, ArrayRef<Actual> Arguments,
            SourceRange Loc, Action ReportUnknown);
  std::optional<Term> callOperator(StringRef Spelling, ArrayRef<Term> Operands,
                                   bool IsBuiltIn, SourceRange Loc);
  SmallVector<Typed, 4> gather(const Overload &Bound,
                               ArrayRef<Actual> Arguments);
  Term invoke(const Overload &Bound, ArrayRef<Actual> Arguments,
              SourceRange Loc);
  CallResults emitCall(const Function &Callee, ArrayRef<Typed> Arguments,
                       SourceRange Loc);

  // LowerStatements.cpp.
  void lowerStatement(const Stmt &S);
  void lowerScoped(const Stmt &S);
  void lowerLocals(const VariableDecl &Locals, Region *Home = nullptr);
  void lowerIf(const IfStmt &If);
  Constant *lowerLabel(const SwitchCase &Case, const SourceType *Ty,
                       DenseMap<Constant *, SourceRange> &Seen);
  void lowerSwitch(const SwitchStmt &Switch);
  void emitLoop(SourceRange Loc, function_ref<Value *()> Test, const Stmt &Body,
                Action Step);
  void lowerWhile(const WhileStmt &While);
  void lowerFor(const ForStmt &For);
  void lowerForeach(const ForeachStmt &Foreach);
  void lowerJump(const Stmt &Jump);
  void lowerReturn(const ReturnStmt &Return);

  // LowerRoutines.cpp.
  Routine &create(Routine Wanted);
  Routine *request(Routine Wanted, std::vector<const void *> Key,
                   SourceRange Loc);
  Routine *request(const Function &Code, Object *Self,
                   ArrayRef<const SourceType *> ParameterTypes,
                   SourceRange Loc);
  CallResults emitCall(Routine *Callee, ArrayRef<Value *> Arguments,
                       ArrayRef<const Type *> Results, SourceRange Loc);
  Value *addInput(const SourceType *Ty, StringRef Name);
  void addOutput(Variable &Var);
  SmallVector<Value *, 4> getResults(Value *Returned);
  void lowerRoutine(Routine &R);
  void lowerFunction(const Function &Code);
  void lowerBody(const Function &Code);
  void lowerRequested();

  // LowerShaders.cpp.
  Variable &adopt(const Variable &Declared);
  void initialize(Variable &Var, Typed Initial);
  Term lowerDefault(const Variable &Var);
  bool lowerModelOutput();
  Term lowerModel(const Model &Built, SourceRange Loc,
                  function_ref<Typed(StringRef)> Find);
  Term getExternal(const Class &Of, const SourceType *Ty, SourceRange Loc);
  void runConstructors();
  void runMain();
  void lowerMembers();
  void exposeOutputs(bool AreBsdfs);
  void lowerClass();

  // LowerInputs.cpp.
  KnownValue getSetting(const Variable &Var);
  bool mayBind(const Variable &Var, Constant *Given, SourceRange Loc);
  void lowerPort(Variable &Var);
  void lowerConnectedInput(Variable &Var, ArrayRef<Connection> Given);
  void lowerInputs();

  // LowerGraphs.cpp.
  void lowerGraph();
  Term lowerGraphMember(const Variable &Declared);
  Term lowerUnnamedNodes();

  // LowerNodes.cpp.
  Term lowerNode(Class &Named, ArrayRef<Argument> Arguments, SourceRange Loc);
  Term lowerModelNode(const Class &Of, ArrayRef<Actual> Arguments,
                      SourceRange Loc);
  bool labelArguments(const Class &Of, const Class &Named,
                      SmallVectorImpl<Actual> &Arguments, SourceRange Loc);
  bool connect(const Variable &Input, ArrayRef<const Actual *> Arguments,
               Routine &Node, SmallVectorImpl<Value *> &Operands);
  Term callNode(Class &Of, ArrayRef<Actual> Arguments, SourceRange Loc);

  Context &Ctx;
  TypeTable &Types;
  SymbolTable &Symbols;
  Settings &CommandLine;
  const MetaSLOptions &Options;
  SmallVector<const Technique *, 2> Techniques;

  std::deque<Routine> Routines;
  std::deque<Object> Objects;
  /// The routines that were asked for, by all that tells them apart.
  std::map<std::vector<const void *>, Routine *> Requests;
  std::deque<Routine *> Requested;
  llvm::DenseSet<const Function *> Called;
  DenseMap<StringRef, unsigned> SymbolCounts;
  uint64_t Spent = 0;

  /// Holds the code of declarations, which is never emitted.
  Routine Outside;
  Routine *Current = &Outside;
  ValueBuilder B;
  /// The function whose `return`s are being lowered.
  const Function *Returning = nullptr;
  /// The variables whose last values the routine gives.
  SmallVector<Variable *> Results;
  SmallVector<JumpTarget> Jumps;
  unsigned RegionDepth = 0;
  bool IsReachable = true;
  bool HasReturned = false;
  bool TakesSettings = false;
  /// A compile-time input counts as its default, even where it is a port.
  bool NeedsConstant = false;
};

} // namespace slx::metasl

#endif
