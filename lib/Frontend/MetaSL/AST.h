// The syntax tree of MetaSL. It lives in the context's arena, so no node has a
// destructor. Whatever can run on without brackets (a sum, `a = b = c`, a row
// of `?:` or of `else if`) is one wide node, so the nesting limit bounds the
// depth. No name is resolved here.

#ifndef SLX_LIB_FRONTEND_METASL_AST_H
#define SLX_LIB_FRONTEND_METASL_AST_H

#include "slx/IR/Context.h"

namespace slx::metasl {

struct Expr;
struct Stmt;
struct VariableDecl;

/// Gives a node its kind, for `isa` and `dyn_cast`.
template <typename Base, typename Base::Kind K> struct OfKind : Base {
  OfKind() : Base{} { this->TheKind = K; }
  static bool classof(const Base *Node) { return Node->TheKind == K; }
};

/// A word of the source.
struct Name {
  StringRef Text;
  SourceRange Loc;

  /// Whether an optional name is present.
  explicit operator bool() const { return !Text.empty(); }
};

/// `a`, `::a`, `Phong::a`, `state::a` or `::bsdf::a`.
struct QualifiedName {
  /// It starts with `::`.
  bool IsGlobal = false;
  Name Scope;
  Name Last;

  /// Whether there is nothing but the last word.
  bool isPlain() const { return !IsGlobal && !Scope; }
};

/// `[4]` or `[]`, after a type or a declared name.
struct ArraySuffix {
  bool IsPresent = false;
  /// Null for `[]`.
  const Expr *Size = nullptr;
  SourceRange Loc;

  explicit operator bool() const { return IsPresent; }
};

/// A type as written: `void`, `float3`, `Phong::Mode` or `float[4]`.
struct TypeSpec {
  QualifiedName Named;
  ArraySuffix Array;
  SourceRange Loc;
};

/// What an operator does.
enum class Operator : uint8_t {
  Multiply,
  Divide,
  Remainder,
  /// Also unary `+`.
  Add,
  /// Also unary `-`.
  Subtract,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,
  Equal,
  NotEqual,
  BitAnd,
  BitXor,
  BitOr,
  And,
  /// `^^`.
  Xor,
  Or,
  /// A plain `=`.
  Assign,
  Comma,
  Not,
  BitNot,
  Increment,
  Decrement
};

/// An operator where it occurs.
struct OperatorToken {
  /// For `+=` this is Add, and so on.
  Operator Op = Operator::Assign;
  /// As written; for a compound assignment, with its `=`.
  Name Spelling;
};

struct Annotation;

/// A step of a label after its first word: `.field`, or else `[Index]`.
struct Selector {
  Name Field;
  int32_t Index = 0;
  SourceRange Loc;
};

/// `value`, or the named `out state::label.field[1]: value { annotations }`.
struct Argument {
  enum Direction : uint8_t { Unmarked, In, Out };
  Direction Marked = Unmarked;
  /// The label follows `state::`.
  bool IsState = false;
  /// Empty for a positional argument. None of those follows a named one.
  Name Label;
  ArrayRef<Selector> Selectors;
  const Expr *Value = nullptr;
  ArrayRef<Annotation> Annotations;
};

/// `soft_range(0, 1);` in the braces after a declaration.
struct Annotation {
  Name Key;
  ArrayRef<Argument> Arguments;
};

/// The base of all expressions. Parentheses leave no node.
struct Expr {
  enum Kind : uint8_t {
    Literal,
    Set,
    Identifier,
    Unary,
    Chain,
    Assignment,
    Conditional,
    Member,
    Index,
    Call,
    MethodCall,
    ArrayConstructor,
    List
  };
  Kind TheKind;
  /// The whole expression.
  SourceRange Loc;
};

/// A bool, an int, a float (whatever its suffix), or adjacent strings, joined
/// and without their escapes.
struct LiteralExpr : OfKind<Expr, Expr::Literal> {
  Constant *Value = nullptr;
};

/// `Channels{red, blue}`.
struct SetExpr : OfKind<Expr, Expr::Set> {
  QualifiedName SetType;
  ArrayRef<Name> Elements;
};

/// The use of a name, other than as a callee.
struct IdentifierExpr : OfKind<Expr, Expr::Identifier> {
  QualifiedName Named;
};

/// `-a`, `+a`, `!a`, `~a`, `++a`, `--a`, `a++` or `a--`.
struct UnaryExpr : OfKind<Expr, Expr::Unary> {
  OperatorToken Op;
  bool IsPostfix = false;
  const Expr *Operand = nullptr;
};

/// Two or more operands joined by operators of one precedence, which apply from
/// the left. The comma is one of them.
struct ChainExpr : OfKind<Expr, Expr::Chain> {
  ArrayRef<const Expr *> Operands;
  ArrayRef<OperatorToken> Operators;
};

/// `a = b += value`, which applies from the right. Each target has its
/// operator, and may be any expression.
struct AssignmentExpr : OfKind<Expr, Expr::Assignment> {
  ArrayRef<const Expr *> Targets;
  ArrayRef<OperatorToken> Operators;
  const Expr *Value = nullptr;
};

/// `c ? a : d ? b : e`. There is one more value than there are conditions.
struct ConditionalExpr : OfKind<Expr, Expr::Conditional> {
  ArrayRef<const Expr *> Conditions;
  ArrayRef<const Expr *> Values;
};

/// `a.xy`, `a.count` or `light.direction`.
struct MemberExpr : OfKind<Expr, Expr::Member> {
  const Expr *Base = nullptr;
  Name Field;
};

/// `a[i]`, or `a[]` without a position.
struct IndexExpr : OfKind<Expr, Expr::Index> {
  const Expr *Base = nullptr;
  const Expr *Position = nullptr;
};

/// `f(a)`. The callee may name a function, a type or a shader class.
struct CallExpr : OfKind<Expr, Expr::Call> {
  QualifiedName Callee;
  ArrayRef<Argument> Arguments;
};

/// `options.set_near(a)`.
struct MethodCallExpr : OfKind<Expr, Expr::MethodCall> {
  const Expr *Base = nullptr;
  Name Method;
  ArrayRef<Argument> Arguments;
};

/// `float[](a, b)` or `float[2](a, b)`. The type has its array suffix.
struct ArrayConstructorExpr : OfKind<Expr, Expr::ArrayConstructor> {
  TypeSpec ArrayType;
  ArrayRef<Argument> Arguments;
};

/// `{a, b}`, only as an initial value or as an item of another list.
struct ListExpr : OfKind<Expr, Expr::List> {
  ArrayRef<const Expr *> Items;
};

/// The base of all statements.
struct Stmt {
  enum Kind : uint8_t {
    Block,
    Declaration,
    Expression,
    If,
    Switch,
    While,
    For,
    Foreach,
    Break,
    Continue,
    Return
  };
  Kind TheKind;
  /// The first token.
  SourceRange Loc;
};

/// `{ ... }`. The empty statement is an empty block.
struct BlockStmt : OfKind<Stmt, Stmt::Block> {
  ArrayRef<const Stmt *> Body;
  /// The closing brace.
  SourceRange End;
};

/// `float a = 1, b;`. It may also be the whole body of a branch or a loop.
struct DeclarationStmt : OfKind<Stmt, Stmt::Declaration> {
  const VariableDecl *Variables = nullptr;
};

/// `a = f(b);`.
struct ExpressionStmt : OfKind<Stmt, Stmt::Expression> {
  const Expr *Value = nullptr;
};

/// `if (c) a; else if (d) b; else e;`. There is one more branch than there are
/// conditions, unless the last `else` is missing.
struct IfStmt : OfKind<Stmt, Stmt::If> {
  ArrayRef<const Expr *> Conditions;
  ArrayRef<const Stmt *> Branches;
};

/// One label of a `switch`, and the statements up to the next.
struct SwitchCase {
  /// Null for `default`.
  const Expr *Value = nullptr;
  /// The keyword.
  SourceRange Loc;
  ArrayRef<const Stmt *> Body;
};

/// `switch (s) { case 1: ... default: ... }`.
struct SwitchStmt : OfKind<Stmt, Stmt::Switch> {
  const Expr *Value = nullptr;
  ArrayRef<SwitchCase> Cases;
};

/// `while (c) body`, or `do body while (c)`.
struct WhileStmt : OfKind<Stmt, Stmt::While> {
  bool IsDoWhile = false;
  const Expr *Condition = nullptr;
  const Stmt *Body = nullptr;
};

/// `for (start; condition; step) body`. Only the body is always there.
struct ForStmt : OfKind<Stmt, Stmt::For> {
  /// A declaration or an expression.
  const Stmt *Start = nullptr;
  const Expr *Condition = nullptr;
  const Expr *Step = nullptr;
  const Stmt *Body = nullptr;
};

/// `foreach (light) body`.
struct ForeachStmt : OfKind<Stmt, Stmt::Foreach> {
  const Expr *Iterator = nullptr;
  const Stmt *Body = nullptr;
};

/// `break;`, not checked to be in a loop or a `switch`.
struct BreakStmt : OfKind<Stmt, Stmt::Break> {};

/// `continue;`, not checked to be in a loop.
struct ContinueStmt : OfKind<Stmt, Stmt::Continue> {};

/// `return a;`, or `return;`.
struct ReturnStmt : OfKind<Stmt, Stmt::Return> {
  const Expr *Value = nullptr;
};

/// The latest label before a member of a class. The parser checks that the
/// class may have that label.
enum class Section : uint8_t { None, Input, Output, Member, Node, Export };

/// The keywords before a declaration. The parser checks that they fit it.
struct Qualifiers {
  bool IsConst = false;
  bool IsUniform = false;
  bool IsVarying = false;
  bool IsNative = false;
};

/// The base of all declarations.
struct Decl {
  enum Kind : uint8_t {
    Enum,
    Struct,
    Typedef,
    Variable,
    Function,
    AnnotationType,
    Class,
    Instantiation,
    Technique
  };
  Kind TheKind;
  Section Under;
  Qualifiers Is;
  /// The first token after the qualifiers.
  SourceRange Loc;
};

/// `name = 3 { annotations }` in an enum, where only the name is required.
struct EnumItem {
  Name Id;
  const Expr *Value = nullptr;
  ArrayRef<Annotation> Annotations;
};

/// `enum Mode { ... };`, or `enum set Channels { ... };` without values.
struct EnumDecl : OfKind<Decl, Decl::Enum> {
  bool IsSet = false;
  Name Id;
  ArrayRef<EnumItem> Items;
};

/// `struct Key { float at; Color tint; };`.
struct StructDecl : OfKind<Decl, Decl::Struct> {
  Name Id;
  /// They have no initial values.
  ArrayRef<const VariableDecl *> Fields;
};

/// `typedef float[4] Weights;`.
struct TypedefDecl : OfKind<Decl, Decl::Typedef> {
  TypeSpec Aliased;
  Name Id;
};

/// `a[2] extern "name" = value { annotations }`, or `a(arguments)`.
struct Declarator {
  Name Id;
  ArraySuffix Array;
  /// The string after `extern`, or null.
  const LiteralExpr *Extern = nullptr;
  /// What follows `=`, or null.
  const Expr *Initial = nullptr;
  /// Parentheses follow the name, perhaps empty ones.
  bool IsConstructed = false;
  ArrayRef<Argument> Arguments;
  ArrayRef<Annotation> Annotations;
};

/// Globals, locals, fields, the parameters and members of a class, and the
/// nodes of a graph. For instance variables, the name of the type is the
/// keyword `shader`, `bsdf` or `graph`.
struct VariableDecl : OfKind<Decl, Decl::Variable> {
  TypeSpec Declared;
  ArrayRef<Declarator> Declarators;
};

/// A parameter of a function or of an annotation.
struct Parameter {
  enum Direction : uint8_t { In, Out, InOut };
  Direction Passed = In;
  bool IsConst = false;
  TypeSpec Declared;
  Name Id;
  ArraySuffix Array;
};

/// A function, a method, an operator, a constructor or a destructor.
struct FunctionDecl : OfKind<Decl, Decl::Function> {
  enum Form : uint8_t { Ordinary, OperatorOverload, Constructor, Destructor };
  Form TheForm = Ordinary;
  /// Empty for a constructor or a destructor.
  TypeSpec Result;
  /// The class, in a definition outside it: `void Phong::main() { ... }`.
  Name Scope;
  /// For an operator, its spelling, such as `+=`. For a destructor, the word
  /// after the `~`.
  Name Id;
  /// Which operator it is; Add for both `+` and `+=`.
  Operator Op = Operator::Assign;
  ArrayRef<Parameter> Parameters;
  /// Null in a declaration.
  const BlockStmt *Body = nullptr;
};

/// `annotation author(String name);`.
struct AnnotationDecl : OfKind<Decl, Decl::AnnotationType> {
  Name Id;
  ArrayRef<Parameter> Parameters;
};

/// A shader, a BSDF or a graph.
struct ClassDecl : OfKind<Decl, Decl::Class> {
  /// The keyword. `brdf` is the old dialect's shader with a `Brdf` output.
  enum Form : uint8_t { Shader, Brdf, Bsdf, Graph };
  Form TheForm = Shader;
  /// `shader Id graph { ... }` or `bsdf Id graph { ... }`.
  bool IsCompound = false;
  Name Id;
  Name Base;
  /// Enums, structs, typedefs, variables, functions and instantiations.
  ArrayRef<const Decl *> Members;
  ArrayRef<Annotation> Annotations;
};

/// `Msl_lambert(color: tint);` as a member of a compound BSDF.
struct InstantiationDecl : OfKind<Decl, Decl::Instantiation> {
  const CallExpr *Value = nullptr;
};

/// `From -> To`.
struct ReplacementRule {
  Name From;
  Name To;
};

/// `technique Preview : Glass -> Tint, Fur -> Flat { annotations };`.
struct TechniqueDecl : OfKind<Decl, Decl::Technique> {
  Name Id;
  ArrayRef<ReplacementRule> Rules;
  ArrayRef<Annotation> Annotations;
};

/// A file, with the declarations of what it includes and imports in their
/// places. Their locations tell the files apart.
struct Program {
  ArrayRef<const Decl *> Declarations;
};

} // namespace slx::metasl

#endif
