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
  Not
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
    Node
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

/// The use of a variable.
struct IdentifierExpr : OfKind<Expr, Expr::Identifier> {
  Name Variable;
};

/// `float s` as an argument, which declares a variable for an `out` parameter.
struct DeclarationExpr : OfKind<Expr, Expr::Declaration> {
  Name TypeName;
  Name Variable;
};

/// `-a`, `+a`, `!a` or `not a`.
struct UnaryExpr : OfKind<Expr, Expr::Unary> {
  OperatorToken Op{};
  const Expr *Operand = nullptr;
};

/// Two or more operands joined by operators of one precedence, so that a long
/// sum is a wide node rather than a deep one.
struct ChainExpr : OfKind<Expr, Expr::Chain> {
  ArrayRef<const Expr *> Operands;
  ArrayRef<OperatorToken> Operators;
};

/// `a.xy`, or `surface.base_color`.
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
};

/// `f(a)`, `f<vec2>(a)`, or the constructor `vec2(a)`.
struct CallExpr : OfKind<Expr, Expr::Call> {
  Name Callee;
  Name TemplateType;
  ArrayRef<Argument> Arguments;
};

/// `if (c) { a } else if (d) { b } else { e }`. There is one more value than
/// there are conditions, unless the last `else` is missing.
struct IfExpr : OfKind<Expr, Expr::If> {
  ArrayRef<const Expr *> Conditions;
  ArrayRef<const Expr *> Values;
};

/// `switch (s) { a, b }`, with at least one case.
struct SwitchExpr : OfKind<Expr, Expr::Switch> {
  const Expr *Selector = nullptr;
  ArrayRef<const Expr *> Cases;
};

/// `{"category", type: input=value}`.
struct NodeExpr : OfKind<Expr, Expr::Node> {
  Name Category;
  Name TypeName;
  ArrayRef<Argument> Inputs;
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
    Import
  };
  Kind TheKind;
  /// The first token after the attributes.
  SourceRange Loc;
  ArrayRef<Attribute> Attributes;
};

/// `const float a = 1.0;`. Only a `global` may lack the initial value.
struct VariableStmt : OfKind<Stmt, Stmt::Variable> {
  bool IsConst = false;
  bool IsGlobal = false;
  Name TypeName;
  Name Variable;
  const Expr *Initial = nullptr;
};

/// A parameter of a function.
struct Parameter {
  ArrayRef<Attribute> Attributes;
  bool IsOut = false;
  Name TypeName;
  Name Variable;
  const Expr *Default = nullptr;
};

/// `inline T f<float, vec2>(T a) { ... }`.
struct FunctionStmt : OfKind<Stmt, Stmt::Function> {
  bool IsInline = false;
  Name ReturnType;
  Name Function;
  ArrayRef<Name> TemplateTypes;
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

/// `for (int i = 0:2:6) { ... }`. The step may be missing.
struct ForStmt : OfKind<Stmt, Stmt::For> {
  Name TypeName;
  Name Variable;
  const Expr *Start = nullptr;
  const Expr *Step = nullptr;
  const Expr *End = nullptr;
  ArrayRef<const Stmt *> Body;
};

/// `return a;`, or `return;`.
struct ReturnStmt : OfKind<Stmt, Stmt::Return> {
  const Expr *Value = nullptr;
};

/// `#loadlib`, or an `#include` of a MaterialX document. A directive that names
/// a folder gives one statement for each file.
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
