// The letters in the library's signatures stand for the common type of their
// arguments, made into:
//   T  a real scalar, vector or colour; a scalar argument stays one
//   N  the same, or ints if all arguments are
//   V  a scalar or a vector of floats
//   B  a scalar or a vector of bools
//   M  a matrix, or its transpose as the result
//   A  anything

#include "Library.h"
#include "slx/Frontend/Common/Overloads.h"

using namespace slx;
using namespace slx::metasl;

void metasl::forEachLibraryFunction(
    function_ref<void(const LibraryFunction &)> Visit) {
  llvm::for_each(getMathFunctions(), Visit);
  llvm::for_each(getRendererFunctions(), Visit);
}

/// The type that \p Letter stands for, given the \p Common type or null.
static const SourceType *resolveLetter(const TypeTable &Types, char Letter,
                                       const SourceType *Common) {
  if (Letter == 'A' && Common)
    return Common;
  if (Letter == 'M')
    return Common && Common->is(SourceType::Matrix)
               ? Common
               : Types.getMatrix(Scalar::Float, 4, 4);
  if (!Common || !Common->is(SourceType::Numeric))
    Common = Types.get(Scalar::Float);
  if (Letter == 'B')
    return Types.get(Scalar::Bool, Common->Count);
  if (Letter != 'V' && Common->isReal())
    return Common;
  return Types.get(Letter == 'N' ? Scalar::Int : Scalar::Float, Common->Count);
}

/// Gives a type to each parameter that \p Letter stands for, and returns it.
static const SourceType *deduce(const TypeTable &Types, char Letter,
                                MutableArrayRef<Formal> Parameters,
                                ArrayRef<SourceField> Arguments) {
  const SourceType *Common = nullptr;
  SmallVector<Formal *, 4> Scalars;
  for (auto [Position, Given] : llvm::enumerate(Arguments)) {
    size_t Index = findParameter(Parameters, Position, Given.Label);
    if (Index >= Parameters.size() || Parameters[Index].Ty ||
        Parameters[Index].isOutput())
      continue;
    const SourceType *Ty = decay(Types, Given.Ty);
    if (const SourceType *Both = Common ? getCommonType(Types, Common, Ty) : Ty)
      Common = Both;
    if (Ty->isScalar() && (Letter == 'T' || Letter == 'N'))
      Scalars.push_back(&Parameters[Index]);
  }
  const SourceType *Ty = resolveLetter(Types, Letter, Common);
  for (Formal *Parameter : Scalars)
    Parameter->Ty = Types.get(Ty->Lane);
  for (Formal &Parameter : Parameters)
    if (!Parameter.Ty)
      Parameter.Ty = Ty;
  return Ty;
}

Function metasl::specialize(const TypeTable &Types,
                            const LibraryFunction &Generic,
                            ArrayRef<SourceField> Arguments) {
  Function Signature{{Generic.Name, {}}, Types.find(Generic.Result)};
  Signature.Builtin = &Generic;
  char Letter = 0;
  for (StringRef Rest = Generic.Parameters; !Rest.empty();) {
    StringRef Spelled;
    std::tie(Spelled, Rest) = Rest.split(',');
    Rest = Rest.ltrim();
    auto Passed =
        Spelled.consume_front("out ") ? Parameter::Out : Parameter::In;
    auto [TypeName, Label] = Spelled.split(' ');
    Signature.Parameters.push_back({Label, Types.find(TypeName), Passed});
    if (TypeName.size() == 1)
      Letter = TypeName[0];
  }
  if (!Letter)
    return Signature;
  const SourceType *Ty = deduce(Types, Letter, Signature.Parameters, Arguments);
  if (!Signature.Result)
    Signature.Result =
        Letter == 'M' ? Types.getMatrix(Ty->Lane, Ty->Element->Count, Ty->Count)
                      : Ty;
  return Signature;
}
