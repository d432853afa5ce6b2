// The nodes for which the MaterialX library has no graph.

#ifndef SLX_LIB_TRANSFORMS_EXPAND_PRIMITIVES_H
#define SLX_LIB_TRANSFORMS_EXPAND_PRIMITIVES_H

#include "Term.h"
#include "slx/NodeLibrary/NodeLibrary.h"
#include "slx/Pass/Pass.h"

namespace slx::expand {

/// One node that is being expanded.
struct Instance {
  Scribe &Code;
  const PassOptions &Options;
  const NodeDef &Def;
  /// The value of each input of Def.
  Terms Inputs;
  /// The type of the first result.
  const Type *Ty;
  /// Whether the document is of MaterialX 1.38, where some nodes differ.
  bool IsOld;
  SourceRange Loc;

  /// Whether the definition has this input.
  bool has(StringRef Input) const { return Def.findInput(Input); }
  /// The value of an input that it has.
  Term operator[](StringRef Input) const {
    return Inputs[Def.findInput(Input) - Def.Inputs.begin()];
  }
  /// The value of an input that must be known at compile time. If it is not,
  /// reports an error and returns zero.
  const Constant &getUniform(StringRef Input) const;
  /// The place in \p Words, a list with spaces, of the text of \p Input. If it
  /// is not there, reports an error and returns 0.
  unsigned getChoice(StringRef Input, StringRef Words) const;
  /// A constant of type \p Of.
  Term constant(const Type *Of, ArrayRef<double> Lanes) const {
    return {Code, Code.getContext().getNumbers(Of, Lanes)};
  }
  /// The result of another node, which is expanded in its turn.
  Term node(StringRef Category, const Type *Of) const {
    return {Code, Code.getBuilder().node(Category, Of, {}, {})};
  }
  /// The diagnostics of the compile.
  DiagnosticEngine &getDiags() const { return Code.getContext().Diags; }
};

/// Our own implementation of a category.
struct Primitive {
  StringRef Category;
  /// Gives each output, or nothing for an overload that it leaves to others.
  Terms (*Build)(const Instance &);
};

/// The tables, one for each file.
///@{
ArrayRef<Primitive> getColorPrimitives();
ArrayRef<Primitive> getFlakePrimitives();
ArrayRef<Primitive> getGeometryPrimitives();
ArrayRef<Primitive> getHexTilePrimitives();
ArrayRef<Primitive> getImagePrimitives();
ArrayRef<Primitive> getMatrixPrimitives();
ArrayRef<Primitive> getNoisePrimitives();
ArrayRef<Primitive> getOpticsPrimitives();
ArrayRef<Primitive> getRampPrimitives();
///@}

/// Below this, MaterialX takes a divisor for zero.
constexpr double Epsilon = 1e-8;

/// The texture that an input names.
struct Texture {
  /// The constant that holds its name.
  Term File;
  StringRef ColorSpace;

  /// The texture of the input `file`. Returns nothing if the node has to give
  /// its default, as it names no file or one that cannot be read.
  static std::optional<Texture> find(const Instance &N);
  /// \p Texel, a color4 from this texture, as a \p Ty in the working space.
  Term decode(Term Texel, const Type *Ty) const;
};

} // namespace slx::expand

#endif // SLX_LIB_TRANSFORMS_EXPAND_PRIMITIVES_H
