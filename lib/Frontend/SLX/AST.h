// The syntax tree of ShadingLanguageX. It lives in the context's arena, so no
// node has a destructor. Its depth is bounded by the nesting limit.

#ifndef SLX_LIB_FRONTEND_SLX_AST_H
#define SLX_LIB_FRONTEND_SLX_AST_H

#include "slx/IR/Context.h"

namespace slx::mxsl {

/// A word of the source: the name of a variable, a function, a type or a port.
struct Name {
  StringRef Text;
  SourceRange Loc;

  /// Whether an optional name is present.
  explicit operator bool() const { return !Text.empty(); }
};

/// The words before a declaration, also when written `[[inline]]`. The parser
/// refuses those that do not apply to what is declared.
struct Modifiers {
  /// Of variables, fields and parameters.
  bool IsConst = false, IsMutable = false;
  /// Of variables.
  bool IsGlobal = false, IsGeomProp = false;
  /// Of variables, fields, parameters and functions.
  bool IsComptime = false;
  /// Of parameters and arguments.
  bool IsOut = false, IsRef = false;
  /// Of functions.
  bool IsInline = false, IsDefault = false;
  bool IsNodeDef = false, IsNodeGraph = false;
};

struct Field;

/// A type as written: a name, or the unnamed struct `{float x, vec2}`, whose
/// text is `{...}`.
struct TypeSyntax : Name {
  /// None for a name, and for the empty struct.
  ArrayRef<Field> Fields = {};

  /// Whether this is an unnamed struct.
  bool isStruct() const { return Text.starts_with("{"); }
};

/// `mutable float x` in a struct, where the name may be missing, or in the
/// definition of several variables.
struct Field : Modifiers {
  TypeSyntax TypeName;
  Name Variable;
};

/// What an operator does. `&` and `and` are one operator, and so on.
enum class Operator : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
  Greater,
  GreaterEqual,
  Less,
  LessEqual,
  Equal,
  NotEqual,
  And,
  Or,
  Not,
  Absolute
};

/// An operator where it occurs.
struct OperatorToken {
  Operator Op;
  /// As written; for a compound assignment, with its `=`.
  Name Spelling;
};

/// The base of all expressions.
struct Expr {
  enum Kind : uint8_t {
    Literal,
    Identifier,
    Declaration,
    Unary,
    Chain,
    Member,
    Index,
    Call,
    If,
    Switch,
    Node,
    Tuple,
    Range,
    Update,
    Increment,
    TypeOf,
    Default,
    Comptime,
    GeomProp
  };
  Kind TheKind;
  /// The whole expression.
  SourceRange Loc;
};

/// Gives a node its kind, for `isa` and `dyn_cast`.
template <typename Base, typename Base::Kind K> struct OfKind : Base {
  OfKind() : Base{} { this->TheKind = K; }
  static bool classof(const Base *Node) { return Node->TheKind == K; }
};

/// A number, a string, `true` or `false`; `null` if there is no value.
struct LiteralExpr : OfKind<Expr, Expr::Literal> {
  Constant *Value = nullptr;
};

/// The use of a variable, of `this`, or of a parameterless function.
struct IdentifierExpr : OfKind<Expr, Expr::Identifier> {
  Name Variable;
};

/// `float s` as an argument, which declares a variable for an `out` parameter.
struct DeclarationExpr : OfKind<Expr, Expr::Declaration>, Modifiers {
  TypeSyntax TypeName;
  Name Variable;
};

/// `-a`, `+a`, `!a`, `not a` or `|a|`.
struct UnaryExpr : OfKind<Expr, Expr::Unary> {
  OperatorToken Op{};
  const Expr *Operand = nullptr;
};

/// Two or more operands joined by operators of one precedence, so that a long
/// sum is a wide node rather than a deep one. `a < x < b` is one chain, while
/// `(a < x) < b` is two.
struct ChainExpr : OfKind<Expr, Expr::Chain> {
  ArrayRef<const Expr *> Operands;
  ArrayRef<OperatorToken> Operators;
};

/// `a.xy`, `surface.base_color`, a field, or a parameterless method.
struct MemberExpr : OfKind<Expr, Expr::Member> {
  const Expr *Base = nullptr;
  Name Field;
};

/// `a[i]`.
struct IndexExpr : OfKind<Expr, Expr::Index> {
  const Expr *Base = nullptr;
  const Expr *Position = nullptr;
};

/// `@name "text"`, or `@port.name "text"`.
struct Attribute {
  Name Port;
  Name Key;
  StringRef Text;
};

/// An argument of a call, or an input of a node constructor.
struct Argument {
  ArrayRef<Attribute> Attributes;
  Name Label;
  const Expr *Value = nullptr;
  /// Whether `out` or `ref` stands before the value.
  bool IsOut = false, IsRef = false;
};

/// `f(a)`, `f<vec2>(a)`, `p.f(a)`, or a constructor: `vec2(a)`, `vec2{a}`.
struct CallExpr : OfKind<Expr, Expr::Call> {
  /// What is around the arguments. `Bare` is `one<vec2>`, which has none.
  enum Brackets : uint8_t { Parentheses, Braces, Bare } Form = Parentheses;
  /// The object of a method call.
  const Expr *Receiver = nullptr;
  Name Callee;
  TypeSyntax TemplateType;
  ArrayRef<Argument> Arguments;
};

/// `if (c) { a } else if (d) { b } else { e }`. There is one more value than
/// there are conditions, unless the last `else` is missing.
struct IfExpr : OfKind<Expr, Expr::If> {
  ArrayRef<const Expr *> Conditions;
  ArrayRef<const Expr *> Values;
};

/// `case 3:`, whose operator is `Equal`, or `case <= 3:`.
struct CaseLabel {
  OperatorToken Op{};
  /// Null for a case without a label.
  const Expr *Value = nullptr;
};

/// `switch (s) { a, case 3: b, default: c }`, with a case or a default.
struct SwitchExpr : OfKind<Expr, Expr::Switch> {
  const Expr *Selector = nullptr;
  /// The values, without the default's.
  ArrayRef<const Expr *> Cases;
  /// One for each case, or none if no case has a label.
  ArrayRef<CaseLabel> Labels;
  const Expr *Otherwise = nullptr;
};

/// `{"category", type: input=value}`, or `node category<type>(input=value)`,
/// where the type may be left to the context and the category be `space:name`.
struct NodeExpr : OfKind<Expr, Expr::Node> {
  Name Category;
  TypeSyntax TypeName;
  ArrayRef<Argument> Inputs;
};

/// `{a, b}`, the unnamed constructor; also the targets of `a, b = f();`.
struct TupleExpr : OfKind<Expr, Expr::Tuple> {
  ArrayRef<const Expr *> Elements;
};

/// `0:9`, `0:2:8` or `0 to 9`. The step may be missing.
struct RangeExpr : OfKind<Expr, Expr::Range> {
  const Expr *Start = nullptr;
  const Expr *Step = nullptr;
  const Expr *End = nullptr;
};

/// `a += b` inside an expression. As a whole statement it is an AssignmentStmt.
struct UpdateExpr : OfKind<Expr, Expr::Update> {
  const Expr *Target = nullptr;
  OperatorToken Op{};
  const Expr *Value = nullptr;
};

/// `++a` or `a++`, whose operator is `Add`, and likewise `--`.
struct IncrementExpr : OfKind<Expr, Expr::Increment> {
  const Expr *Target = nullptr;
  OperatorToken Op{};
  bool IsPrefix = false;
};

/// `typeof(a)` or `typeof(float)`, which has no operand. A name alone, such as
/// `T` or that of a class, is an IdentifierExpr.
struct TypeOfExpr : OfKind<Expr, Expr::TypeOf> {
  const Expr *Operand = nullptr;
  TypeSyntax TypeName;
};

/// `default(vec3)`, or `default`, which leaves the type to the context.
struct DefaultExpr : OfKind<Expr, Expr::Default> {
  TypeSyntax TypeName;
};

/// `comptime a + b`, which asks that its operand be folded.
struct ComptimeExpr : OfKind<Expr, Expr::Comptime> {
  const Expr *Operand = nullptr;
};

/// `geomprop(UV0)` as the default of a parameter: its `defaultgeomprop`.
struct GeomPropExpr : OfKind<Expr, Expr::GeomProp> {
  Name Property;
};

/// The base of all statements.
struct Stmt {
  enum Kind : uint8_t {
    Variable,
    Function,
    Assignment,
    Expression,
    For,
    Return,
    Import,
    Variables,
    If,
    Using,
    Class,
    Print,
    Document
  };
  Kind TheKind;
  /// The first token after the attributes.
  SourceRange Loc;
  ArrayRef<Attribute> Attributes;
};

/// `const float a = 1.0;`. The initial value may be missing.
struct VariableStmt : OfKind<Stmt, Stmt::Variable>, Modifiers {
  TypeSyntax TypeName;
  Name Variable;
  const Expr *Initial = nullptr;
};

/// `float a, b, mutable int c = f();`. A name alone has been given the type and
/// the modifiers of the one before. The initial value may be missing.
struct VariablesStmt : OfKind<Stmt, Stmt::Variables> {
  ArrayRef<Field> Declared;
  const Expr *Initial = nullptr;
};

/// A parameter of a function.
struct Parameter : Modifiers {
  ArrayRef<Attribute> Attributes;
  TypeSyntax TypeName;
  Name Variable;
  const Expr *Default = nullptr;
};

/// `inline T f<float, vec2>(T a) { ... }`.
struct FunctionStmt : OfKind<Stmt, Stmt::Function>, Modifiers {
  /// `float f => { ... }`, which is called without brackets.
  bool IsParameterless = false;
  /// `Ray(vec3 a) { ... }` in a class, whose name is also the return type.
  bool IsConstructor = false;
  TypeSyntax ReturnType;
  Name Function;
  ArrayRef<TypeSyntax> TemplateTypes;
  ArrayRef<Parameter> Parameters;
  ArrayRef<const Stmt *> Body;
  /// The closing brace.
  SourceRange End;
};

/// `a = b;` or `a += b;`. The target may be any expression.
struct AssignmentStmt : OfKind<Stmt, Stmt::Assignment> {
  const Expr *Target = nullptr;
  std::optional<OperatorToken> Compound;
  const Expr *Value = nullptr;
};

/// `f(a);`.
struct ExpressionStmt : OfKind<Stmt, Stmt::Expression> {
  const Expr *Value = nullptr;
};

/// `for (int i = 0:2:6) { ... }`, where `from` may stand for `=` and the step
/// may be missing.
struct ForStmt : OfKind<Stmt, Stmt::For>, Modifiers {
  TypeSyntax TypeName;
  Name Variable;
  /// What the loop runs over if that is not written as a range. There are no
  /// bounds then.
  const Expr *Sequence = nullptr;
  const Expr *Start = nullptr;
  const Expr *Step = nullptr;
  const Expr *End = nullptr;
  ArrayRef<const Stmt *> Body;
};

/// `if (c) { ... } else if (d) { ... } else { ... }`. There is one more body
/// than there are conditions, unless the last `else` is missing.
struct IfStmt : OfKind<Stmt, Stmt::If> {
  ArrayRef<const Expr *> Conditions;
  ArrayRef<ArrayRef<const Stmt *>> Bodies;
};

/// `using Point = {float x, float y};`.
struct UsingStmt : OfKind<Stmt, Stmt::Using> {
  Name Alias;
  TypeSyntax TypeName;
};

/// `class Ray { ... }`.
struct ClassStmt : OfKind<Stmt, Stmt::Class> {
  Name ClassName;
  /// Any statements; fields are VariableStmts, and methods FunctionStmts.
  ArrayRef<const Stmt *> Members;
};

/// `print a, b;`.
struct PrintStmt : OfKind<Stmt, Stmt::Print> {
  ArrayRef<const Expr *> Values;
};

/// `@@name "text"`, an attribute of the document.
struct DocumentStmt : OfKind<Stmt, Stmt::Document> {
  Attribute Setting;
};

/// `return a;`, or `return;`.
struct ReturnStmt : OfKind<Stmt, Stmt::Return> {
  const Expr *Value = nullptr;
};

/// `#loadlib` or `#library`, or an `#include` of a MaterialX document. One that
/// names a folder gives one statement for each file.
struct ImportStmt : OfKind<Stmt, Stmt::Import> {
  bool IsLoadlib = false;
  /// The file, as the search found it. It is not read yet.
  StringRef Path;
  /// The functions to load; empty for all.
  ArrayRef<Name> Selection;
};

/// A file after preprocessing.
struct Program {
  ArrayRef<const Stmt *> Statements;
  /// What the main file's `#version` says, unchecked.
  Name Version;
};

} // namespace slx::mxsl

#endif
