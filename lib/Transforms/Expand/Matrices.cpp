// Arithmetic on matrices, which the IR only builds and takes apart. MaterialX
// multiplies a row vector by a matrix.

#include "Primitives.h"

using namespace slx;
using namespace slx::expand;

static Term transform(Term Row, Term Matrix) {
  Term Sum = Row[0] * Matrix[0];
  for (unsigned Index = 1; Index != Matrix.size(); ++Index) {
    Term Weight = Row[Index];
    Sum = Sum + Weight * Matrix[Index];
  }
  return Sum;
}

static Term multiply(Term Left, Term Right) {
  return tabulate(Left.getType(),
                  [&](unsigned Row) { return transform(Left[Row], Right); });
}

/// The matrix whose entries \p Entry gives, by row and column.
static Term tabulateEntries(const Type *Ty,
                            function_ref<Term(unsigned, unsigned)> Entry) {
  return tabulate(Ty, [&](unsigned Row) {
    return tabulate(Ty->getElement(),
                    [&](unsigned Column) { return Entry(Row, Column); });
  });
}

namespace {
/// The determinants of the square parts of a matrix, each built once.
class Minors {
public:
  explicit Minors(Term Matrix) : All((1U << Matrix.size()) - 1) {
    for (Term Row : Matrix.split())
      Entries.push_back(Row.split());
  }

  /// That of the rows and the columns whose bits are set, by Laplace's rule.
  Term get(unsigned Rows, unsigned Columns);

  const unsigned All;

private:
  SmallVector<Terms, 4> Entries;
  std::map<std::pair<unsigned, unsigned>, Term> Known;
};
} // namespace

Term Minors::get(unsigned Rows, unsigned Columns) {
  const Terms &Row = Entries[llvm::countr_zero(Rows)];
  if (llvm::has_single_bit(Rows))
    return Row[llvm::countr_zero(Columns)];
  if (auto Found = Known.find({Rows, Columns}); Found != Known.end())
    return Found->second;
  Terms Products;
  for (auto [Column, Entry] : llvm::enumerate(Row))
    if (Columns >> Column & 1)
      Products.push_back(Entry *
                         get(Rows & (Rows - 1), Columns ^ 1U << Column));
  Term Sum = Products[0];
  for (size_t Index = 1; Index != Products.size(); ++Index)
    Sum = Index % 2 ? Sum - Products[Index] : Sum + Products[Index];
  return Known.try_emplace({Rows, Columns}, Sum).first->second;
}

static Term invert(Term Matrix) {
  Minors Parts(Matrix);
  Term Determinant = Parts.get(Parts.All, Parts.All);
  return tabulateEntries(Matrix.getType(), [&](unsigned Row, unsigned Column) {
    Term Minor = Parts.get(Parts.All ^ 1U << Column, Parts.All ^ 1U << Row);
    return ((Row + Column) % 2 ? -Minor : Minor) / Determinant;
  });
}

template <Opcode Code> static Terms buildEntryWise(const Instance &N) {
  if (!N.Ty->isMatrix())
    return {};
  return {tabulate(N.Ty, [&](unsigned Row) {
    return apply(Code, {N["in1"][Row], N["in2"][Row]});
  })};
}

/// The GLSL of MaterialX 1.38 multiplies in the other order.
static Terms buildProduct(const Instance &N) {
  if (!N.Ty->isMatrix())
    return {};
  return {N.IsOld ? multiply(N["in2"], N["in1"])
                  : multiply(N["in1"], N["in2"])};
}

/// And it divides entry by entry.
static Terms buildQuotient(const Instance &N) {
  if (N.IsOld || !N.Ty->isMatrix())
    return buildEntryWise<Opcode::Div>(N);
  return {multiply(N["in1"], invert(N["in2"]))};
}

static Terms buildDeterminant(const Instance &N) {
  Minors Parts(N["in"]);
  return {Parts.get(Parts.All, Parts.All)};
}

static Terms buildTranspose(const Instance &N) {
  return {tabulateEntries(N.Ty, [&](unsigned Row, unsigned Column) {
    return N["in"][Column][Row];
  })};
}

/// A shorter vector is a point.
static Terms buildTransform(const Instance &N) {
  Term In = N["in"];
  return {
      transform(In.size() < N["mat"].size() ? vector({In, 1}) : In, N["mat"])};
}

/// Of shorter rows, the last is a point and the others are directions.
static Terms buildFromRows(const Instance &N) {
  return {tabulate(N.Ty, [&](unsigned Row) {
    Term In = N.Inputs[Row];
    return In.size() < N.Ty->getNumElements() ? vector({In, Row == 3 ? 1 : 0})
                                              : In;
  })};
}

ArrayRef<Primitive> expand::getMatrixPrimitives() {
  static constexpr Primitive Table[] = {
      {"add", buildEntryWise<Opcode::Add>},
      {"creatematrix", buildFromRows},
      {"determinant", buildDeterminant},
      {"divide", buildQuotient},
      {"invertmatrix",
       [](const Instance &N) { return Terms{invert(N["in"])}; }},
      {"multiply", buildProduct},
      {"subtract", buildEntryWise<Opcode::Sub>},
      {"transformmatrix", buildTransform},
      {"transpose", buildTranspose}};
  return Table;
}
