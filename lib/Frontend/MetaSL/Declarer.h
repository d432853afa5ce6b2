// Enters the declarations of a file into the symbol table. No code is checked
// yet, apart from constants.

#ifndef SLX_LIB_FRONTEND_METASL_DECLARER_H
#define SLX_LIB_FRONTEND_METASL_DECLARER_H

#include "Lowering.h"

namespace slx::metasl {

/// Declares one thing after another. A class with an error stays, as unsound.
class Declarer {
public:
  Declarer(Context &Ctx, TypeTable &Types, SymbolTable &Symbols, Lowering &Code)
      : Ctx(Ctx), Types(Types), Symbols(Symbols), Code(Code) {}

  /// Declares all that \p File holds.
  void run(const Program &File);

private:
  // Declarations.cpp.
  void declare(const Decl &Node);
  Scope &getScope() { return Inside ? Inside->Names : Symbols.Globals; }
  bool add(Variable &Var);
  void addType(Name Declared, const SourceType *Ty);
  void declareEnum(const EnumDecl &Enum);
  void declareStruct(const StructDecl &Struct);
  void declareConstants(const VariableDecl &Constants);
  Function makeSignature(Name Declared, const SourceType *Result,
                         ArrayRef<Parameter> Parameters);
  Function makeSignature(const FunctionDecl &Syntax);
  bool checkAgreement(const Function &Earlier, const Function &Later);
  void redeclare(Function &Earlier, const Function &Later);
  void declareFunction(const FunctionDecl &Syntax);

  // DeclareClasses.cpp.
  void declareClass(const ClassDecl &Syntax);
  void inherit(Class &Derived, Name Base);
  const SourceType *getMemberType(const VariableDecl &Members, Variable &Var);
  void declareMember(const VariableDecl &Members, const Declarator &Syntax);
  void addMember(Variable &Var);
  void defineMethod(const FunctionDecl &Syntax);
  void declareTechnique(const TechniqueDecl &Syntax);

  // Annotations.cpp.
  SmallVector<Note, 0> evaluate(ArrayRef<Annotation> Annotations);
  std::optional<Note> evaluate(const Annotation &Written);

  Context &Ctx;
  TypeTable &Types;
  SymbolTable &Symbols;
  Lowering &Code;
  Class *Inside = nullptr;
};

/// The function among \p Others that \p Like declares again, or null.
Function *findEarlier(ArrayRef<Function *> Others, const Function &Like);

} // namespace slx::metasl

#endif
