// The operations of one region as statements. They are visited once, in order.
// Each becomes a variable, or waits as text for its one user, so nothing
// recurses over operands.
//
// The text that stands for a value has exactly that value's type wherever it is
// put. That keeps inference from choosing another overload around it.

#ifndef SLX_LIB_TARGET_SLX_WRITER_H
#define SLX_LIB_TARGET_SLX_WRITER_H

#include "Signatures.h"
#include "SourceText.h"

namespace slx::decompiler {

/// What all regions of a module share.
struct Program {
  Context &Ctx;
  const NodeLibrary &Library;
  const Edition &Language;
  SignatureTable &Functions;
  AttributeWriter Attributes;
  /// Whether names were chosen for the values that matter. In a document, every
  /// node must have one.
  bool HasChosenNames;
  SourceText Out;
};

/// Writes \p Function, in a scope where \p Inherited holds.
void writeFunction(Program &P, Signature &Function, Inheritance Inherited);

/// Writes the body of a function or of the program.
class Writer {
public:
  Writer(Program &P, Identifiers &Names, Inheritance Inherited)
      : P(P), Ctx(P.Ctx), Names(Names), Inherited(Inherited) {}

  /// Says that the variable \p Name holds \p V.
  void bind(const Value *V, StringRef Name) { Terms[V] = {{Name.str()}}; }
  /// Writes all operations of \p Body but the `yield`.
  void writeBody(Region &Body);
  /// The text for a use of \p V. It may write a declaration first.
  Expression use(const Value *V);

private:
  /// The text that stands for a value.
  struct Term {
    Expression Code;
    /// How many operations are nested in it.
    unsigned Depth = 0;
    /// If it is one lane of a vector, that vector and that lane.
    const Value *Whole = nullptr;
    unsigned Lane = 0;
  };

  /// An input that is set.
  struct Input {
    StringRef Label;
    Value *V;
    Constant *Attributes;
  };

  /// A call or a node constructor, before its results have a place.
  struct Call {
    StringRef Callee;
    SmallVector<Expression, 4> Arguments;
    AttributeWriter::List Attributes;
    /// What makes the type of the result certain.
    enum : uint8_t { ItsArguments, Template, Variable } TypedBy = ItsArguments;
    /// Whether several results are a tuple, rather than `out` arguments.
    bool ReturnsTuple = false;
  };

  // WriteStatements.cpp
  bool isAbsent(const Value *V) const;
  bool canNest(const Value *V, const Term &Text, bool IsOperator) const;
  StringRef nameVariable(const Value *V);
  Expression declare(const Type *Ty, StringRef Name, const Expression &Code);
  void define(const Value *V, Term Text, bool IsOperator);
  void writeOutput(const Operation &Output);
  void writeElement(const Operation &Element);
  void writeOperation(Operation &Op);

  // WriteOperators.cpp
  bool writeOperator(const Operation &Node, const NodeDef &Def,
                     ArrayRef<Input> Inputs);
  std::optional<Expression> spellArithmetic(ArrayRef<Value *> In);
  std::optional<Expression> spellLogic(ArrayRef<Value *> In);
  std::optional<Expression> spellCondition(ArrayRef<Value *> In);
  std::optional<Expression> spellChoice(ArrayRef<Value *> In);
  std::optional<Expression> spellConstructor(ArrayRef<Value *> In);
  std::optional<Expression> spellIndex(ArrayRef<Value *> In);
  size_t countWholeVector(ArrayRef<Value *> Parts) const;
  void defineLane(const Value *V, const Value *Whole, unsigned Lane);

  // WriteCalls.cpp
  bool keepsInput(Input &In);
  SmallVector<Input, 8> getInputs(ArrayRef<StringRef> Labels);
  void addAttributes(Call &Into, Constant *Xml, ArrayRef<Input> Inputs);
  void writeResults(Call &Made);

  void writeLibraryCall(const NodeDef &Def, ArrayRef<Input> Inputs, Call &Made);
  void writeNodeConstructor(ArrayRef<Input> Inputs, Call &Made);
  void writeNode();

  // WriteFunctionCalls.cpp
  DenseMap<StringRef, Input> getArguments(const Signature &Callee);
  Expression declareConstant(const Input &In);
  void writeFunctionCall(const Signature &Callee);

  Program &P;
  Context &Ctx;
  Identifiers &Names;
  Inheritance Inherited;
  DenseMap<const Value *, Term> Terms;
  /// The names that `output` operations give to values.
  DenseMap<const Value *, StringRef> ResultNames;
  /// The operation that is being written, and the deepest term that it uses.
  const Operation *Current = nullptr;
  unsigned Deepest = 0;
};

} // namespace slx::decompiler

#endif
