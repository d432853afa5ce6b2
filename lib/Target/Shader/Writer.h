// Writes a prepared function as source text.

#ifndef SLX_LIB_TARGET_SHADER_WRITER_H
#define SLX_LIB_TARGET_SHADER_WRITER_H

#include "Interface.h"
#include "Prepare/Function.h"
#include "Schedule.h"
#include "Textures.h"

namespace slx::shader {

/// What the functions of one shader share.
struct Unit {
  Unit(Context &Ctx, const Operation &Shader, const Dialect &Language)
      : Ctx(Ctx), Language(Language), Names(Language), Types(Language, Names),
        Helpers(Language, Names, Types), Renderer(Ctx, Language, Names, Types),
        Images(Shader, Language, Names) {}

  Context &Ctx;
  const Dialect &Language;
  Identifiers Names;
  TypeWriter Types;
  Library Helpers;
  Interface Renderer;
  Textures Images;
  FunctionTable Functions;
  /// The names of the shader's arguments.
  DenseMap<const Value *, StringRef> Uniforms;
  /// The functions that have been written.
  std::string Text;
};

/// Appends one function to the text of a Unit.
class FunctionWriter {
public:
  FunctionWriter(Unit &U, const Function &F)
      : U(U), F(F), Plan(*F.Body, U.Language), Locals(U.Names) {}

  /// Writes the whole function.
  void writeFunction();
  /// Writes the statements of its body, without the braces.
  void writeBody();

private:
  // WriteExpressions.cpp
  Expression get(const Value *V);
  SmallVector<Expression, 4> getOperands(const Operation &Op);
  Expression getNegation(const Value *V);
  Expression getElement(const Expression &Whole, const Type *Ty,
                        const Value *Index);
  Expression getPlace(const Operation &Access);
  Expression compute(const Operation &Op);
  Expression computeArithmetic(const Operation &Op, Operator Symbol);
  Expression computeComparison(const Operation &Op, bool Negated);
  Expression computeSelect(const Operation &Op);
  Expression computeConversion(const Operation &Op);
  Expression computeConstruct(const Operation &Op);

  // WriteStatements.cpp
  void line(const Twine &Line);
  StringRef name(const Value *V);
  std::string getDeclaration(const Operation &Op);
  std::string getAssignment(const std::string &Place, const Operation &Op);
  std::string getSimpleStatement(const Operation &Op);
  void writeStatement(Operation &Op, const Operation *Counter);
  bool writeStatements(Region &Body);

  // WriteControlFlow.cpp
  SmallVector<Operation *, 4> getStatements(Region &Body) const;
  bool isCounterOf(const Operation &Variable, const Operation &Loop) const;
  bool writeBlock(Region &Body);
  void writeIf(Operation &Op);
  void writeCases(Operation &Op);
  std::optional<SmallVector<Operation *, 4>> getIncrements(Region &Step) const;
  std::string getLoopHead(Operation &Loop, const Operation *Counter);
  bool writeDoWhile(Operation &Loop);
  void writeLoop(Operation &Loop, const Operation *Counter);

  Unit &U;
  const Function &F;
  Schedule Plan;
  Identifiers::Scope Locals;
  /// The names of the values that have been declared.
  DenseMap<const Value *, StringRef> Declared;
  unsigned Depth = 1;
};

/// The operator of \p Op, if it is arithmetic and the languages have one.
std::optional<Operator> findArithmetic(const Operation &Op);

} // namespace slx::shader

#endif
