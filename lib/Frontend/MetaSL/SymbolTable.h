// Name lookup. Variables, types, functions and classes do not hide one another,
// so a local may be called `cos`.

#ifndef SLX_LIB_FRONTEND_METASL_SYMBOLTABLE_H
#define SLX_LIB_FRONTEND_METASL_SYMBOLTABLE_H

#include "Symbols.h"
#include <deque>

namespace slx::metasl {

/// Owns all symbols, and looks names up from one place in the file. A `find`
/// function is silent, and a `lookup` function reports what it does not find.
class SymbolTable {
public:
  SymbolTable(Context &Ctx, TypeTable &Types) : Ctx(Ctx), Types(Types) {}

  Scope Globals;
  llvm::MapVector<StringRef, Class *> Classes;
  llvm::MapVector<StringRef, Technique> Techniques;
  DenseMap<StringRef, SmallVector<Function, 0>> AnnotationTypes;
  /// Every function, in the order of declaration.
  std::deque<Function> Functions;

  /// The class from which names are looked up, or null.
  const Class *Inside = nullptr;
  /// The place in the file from which they are.
  unsigned Position = 0;

  /// New symbols, which are in no scope yet.
  ///@{
  Variable &create(Variable Var) {
    return Variables.emplace_back(std::move(Var));
  }
  Class &create(Class New) { return ClassStorage.emplace_back(std::move(New)); }
  ///@}

  /// Opens and closes a block.
  ///@{
  void enterBlock() { BlockStarts.push_back(Locals.size()); }
  void leaveBlock();
  ///@}
  /// Adds \p Var to the innermost block.
  void declareLocal(Variable &Var);
  /// Reports that \p Again is the name of something at \p Earlier.
  void reportRedeclaration(Name Again, SourceRange Earlier);

  /// Looks among locals, members, globals and state, in this order.
  ///@{
  Variable *findVariable(const QualifiedName &Named);
  Variable *lookupVariable(const QualifiedName &Named);
  ///@}
  /// The state variable or the library's constant with this name, or null.
  Variable *findState(StringRef Name);

  /// A type, which is null if its declaration has an error.
  std::optional<const SourceType *> findType(const QualifiedName &Named);
  /// A type that targets have, or null.
  const SourceType *lookupType(const QualifiedName &Named);

  /// A class of the file or a built-in BSDF, or null.
  ///@{
  Class *findClass(StringRef Name);
  Class *lookupClass(Name Named);
  ///@}

  /// The file's functions with this name, from the innermost scope outwards.
  SmallVector<Function *, 4> findFunctions(const QualifiedName &Named);
  /// Reports that nothing with this name can be called.
  void reportUnknownFunction(const QualifiedName &Named);

private:
  /// A local, and the one that it hides.
  struct Binding {
    Variable *Var;
    std::optional<size_t> Hidden;
  };

  SmallVector<const Scope *, 4> getScopes(const QualifiedName &Named);
  bool checkScope(const QualifiedName &Named);

  Context &Ctx;
  TypeTable &Types;
  std::deque<Variable> Variables;
  std::deque<Class> ClassStorage;
  DenseMap<StringRef, Variable *> State;
  DenseMap<StringRef, Class *> Models;
  SmallVector<Binding> Locals;
  SmallVector<size_t> BlockStarts;
  /// For each name, its innermost binding in `Locals`.
  DenseMap<StringRef, std::optional<size_t>> Innermost;
};

} // namespace slx::metasl

#endif
