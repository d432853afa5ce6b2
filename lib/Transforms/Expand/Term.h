// A notation in which the implementation of a node reads as its formula. Each
// operator and function builds one core operation, or folds it.

#ifndef SLX_LIB_TRANSFORMS_EXPAND_TERM_H
#define SLX_LIB_TRANSFORMS_EXPAND_TERM_H

#include "slx/IR/Builder.h"

namespace slx::expand {

class Term;
using Terms = SmallVector<Term, 4>;

/// Where terms put their operations, and the functions that they share.
class Scribe {
public:
  explicit Scribe(Module &M);

  /// Builds before \p Next from now on, with its location.
  void moveTo(Operation &Next);
  /// The builder of the current place.
  Builder &getBuilder() { return *Current; }
  /// The context of the module.
  Context &getContext() const { return M.getContext(); }

  /// Calls the function \p Name, which \p Body defines when it is first needed
  /// for these types. \p Parameters is a list of words. The body must use no
  /// term from outside.
  Term call(const Twine &Name, StringRef Parameters, ArrayRef<Term> Arguments,
            function_ref<Term(ArrayRef<Term>)> Body);
  /// Runs \p Body for each int from \p First to \p Last. It takes the int and
  /// the carried values, and returns the next ones.
  Terms loop(StringRef Counter, Term First, Term Last, ArrayRef<Term> Carried,
             function_ref<Terms(Term, ArrayRef<Term>)> Body);

private:
  Terms fill(Region &Body, function_ref<Terms(ArrayRef<Term>)> Contents);

  Module &M;
  std::optional<Builder> Outermost;
  Builder *Current = nullptr;
  /// The type that each function returns, by its symbol.
  llvm::StringMap<const Type *> Functions;
};

/// A value, or a number that takes its type from the terms around it.
class Term {
public:
  Term(Scribe &Owner, Value *V) : Owner(&Owner), V(V) {}
  Term(double Number) : Number(Number) {}

  /// These need a value.
  ///@{
  Scribe &getScribe() const { return *Owner; }
  Value *get() const { return V; }
  const Type *getType() const { return V->getType(); }
  /// The number of lanes of a vector, or of rows of a matrix.
  unsigned size() const { return std::max(getType()->getNumElements(), 1U); }
  /// One of these. A scalar is each of its lanes.
  Term operator[](unsigned Index) const;
  /// The lanes or the rows.
  Terms split() const;
  /// This as another type, in the way of `convert`.
  Term as(const Type *Ty) const;
  /// The first \p Lanes lanes, as a vector or a float.
  Term first(unsigned Lanes) const;
  /// Gives the value a name for the emitted code, if it has none.
  Term named(StringRef Name) const;
  ///@}

  /// The constant that this is, or null.
  const Constant *getConstant() const { return dyn_cast_or_null<Constant>(V); }
  /// Whether this is a value rather than a number.
  bool isValue() const { return V; }
  /// The value, or the number as a constant of type \p Ty.
  Value *get(Context &Ctx, const Type *Ty) const {
    return V ? V : Ctx.getSplat(Ty, Number);
  }

private:
  Scribe *Owner = nullptr;
  Value *V = nullptr;
  double Number = 0;
};

/// A core operation. At least one operand must be a value.
Term apply(Opcode Code, ArrayRef<Term> Operands, const Type *Ty = nullptr);
/// \p Then if \p Condition holds, else \p Otherwise. A scalar is widened.
Term select(Term Condition, Term Then, Term Otherwise);
/// A value of type \p Ty from its parts, or its one part.
Term join(const Type *Ty, ArrayRef<Term> Parts);
/// The vector of these floats and vectors.
Term vector(ArrayRef<Term> Parts);
/// A value of type \p Ty, with \p Part for each lane or row.
Term tabulate(const Type *Ty, function_ref<Term(unsigned)> Part);
/// The polynomial with these coefficients, the highest first, at \p X.
Term polynomial(Term X, ArrayRef<double> Coefficients);
/// An operation that the renderer answers, such as `input @time`.
Term ask(Scribe &Owner, Opcode Code, StringRef Name, ArrayRef<Term> Operands,
         const Type *Ty);

/// The operations of the same names.
///@{
#define SLX_UNARY(Function, Code)                                              \
  inline Term Function(Term X) { return apply(Opcode::Code, X); }
#define SLX_BINARY(Function, Code)                                             \
  inline Term Function(Term X, Term Y) { return apply(Opcode::Code, {X, Y}); }
SLX_BINARY(operator+, Add)
SLX_BINARY(operator-, Sub)
SLX_BINARY(operator*, Mul)
SLX_BINARY(operator/, Div)
SLX_BINARY(operator&, BitAnd)
SLX_BINARY(operator|, BitOr)
SLX_BINARY(operator^, BitXor)
SLX_BINARY(operator<<, ShiftLeft)
SLX_BINARY(operator>>, ShiftRight)
SLX_BINARY(operator>, Gt)
SLX_BINARY(operator>=, Ge)
SLX_BINARY(equal, Eq)
SLX_BINARY(min, Min)
SLX_BINARY(max, Max)
SLX_BINARY(mod, Mod)
SLX_BINARY(pow, Pow)
SLX_BINARY(dot, Dot)
SLX_BINARY(cross, Cross)
SLX_UNARY(abs, Abs)
SLX_UNARY(floor, Floor)
SLX_UNARY(fract, Fract)
SLX_UNARY(sqrt, Sqrt)
SLX_UNARY(sin, Sin)
SLX_UNARY(cos, Cos)
SLX_UNARY(length, Length)
SLX_UNARY(normalize, Normalize)
#undef SLX_UNARY
#undef SLX_BINARY
inline Term operator-(Term X) { return X * -1; }
inline Term operator<(Term X, Term Y) { return Y > X; }
inline Term operator<=(Term X, Term Y) { return Y >= X; }
inline Term mix(Term From, Term To, Term Share) {
  return apply(Opcode::Mix, {From, To, Share});
}
inline Term clamp(Term X, Term Low, Term High) {
  return apply(Opcode::Clamp, {X, Low, High});
}
inline Term derivative(StringRef Axis, Term X) {
  return ask(X.getScribe(), Opcode::Derivative, Axis, X, X.getType());
}
///@}

} // namespace slx::expand

#endif // SLX_LIB_TRANSFORMS_EXPAND_TERM_H
