// Name lookup: the variables, functions and types that are in scope.

#ifndef SLX_LIB_FRONTEND_SLX_SYMBOLS_H
#define SLX_LIB_FRONTEND_SLX_SYMBOLS_H

#include "AST.h"
#include "slx/NodeLibrary/NodeLibrary.h"
#include "llvm/ADT/MapVector.h"
#include <deque>

namespace slx::mxsl {

/// A variable. Frames keeps its value.
struct Variable {
  Name Declared;
  /// Null if the declaration has an error.
  const Type *Ty;
  bool IsConst = false;
  /// Its value in the frame number Depth, the innermost that has used it.
  Value *Current = nullptr;
  unsigned Depth = 0;
};

/// A parameter of a Function.
struct Formal {
  StringRef Label;
  const Type *Ty;
  bool IsOut = false;
  bool IsOptional = false;
  /// Holds the default. Without one, an omitted argument is null.
  Variable *Default = nullptr;
  /// Whether it is `out` and yet starts with the value of its argument.
  bool IsInOut = false;

  /// Whether a call passes a value in.
  bool isInput() const { return !IsOut || IsInOut; }
};

/// One overload of a function of the source or of a node.
struct Function {
  /// It has no location if it is built in.
  Name Declared;
  /// Null if the declaration has an error.
  const Type *Result = nullptr;
  SmallVector<Formal, 4> Parameters{};
  /// What `f<...>` must name to pick this overload.
  const Type *Template = nullptr;
  /// The number of scopes around it; 0 for the library.
  unsigned Depth = 0;
  /// Whether it stands for a node definition.
  bool IsNode = false;
  bool WasCalled = false;

  /// The `func` to call. It takes the parameters that are inputs and then
  /// Reads, and gives the result, the `out` parameters and then Writes.
  Operation *Body = nullptr;
  SmallVector<Variable *, 0> Reads{}, Writes{};
  /// The operation that combines the arguments, for a form that no node has.
  std::optional<Opcode> Combines{};

  /// The signature as source text.
  std::string describe() const;
  /// Whether no call could tell this from \p Other.
  bool hasSignatureOf(const Function &Other) const;
};

/// A stack of scopes, with the MaterialX library around them.
class SymbolTable {
public:
  SymbolTable(Context &Ctx, const NodeLibrary &Library)
      : Ctx(Ctx), Library(Library) {}

  /// Opens and closes a scope.
  ///@{
  void enterScope() { Scopes.emplace_back(); }
  void leaveScope() { Scopes.pop_back(); }
  ///@}
  /// Whether the innermost scope is the file's.
  bool isTopLevel() const { return Scopes.size() == 1; }
  /// The variables of the innermost scope, in order.
  auto getLocals() const {
    return llvm::make_second_range(Scopes.back().Variables);
  }

  /// A variable that no name finds.
  Variable &createVariable(Name Declared, const Type *Ty);
  /// Adds a variable to the innermost scope, or reports that it has one such.
  Variable &declare(Name Declared, const Type *Ty);
  /// Adds an overload to the innermost scope, likewise.
  Function &declare(Function Overload);
  /// The overload that calls \p Def.
  Function describeNode(const NodeDef &Def) const;

  /// The variable that \p Used names, or null after an error.
  Variable *lookupVariable(Name Used);
  /// Every overload of \p Callee, the innermost first.
  SmallVector<Function *, 8> lookupFunctions(StringRef Callee);
  /// Reports that \p Callee has no overloads.
  void reportUnknownFunction(Name Callee);
  /// The type with this name, or null.
  const Type *findType(StringRef Text) const;
  /// The type that \p Used names, or null after an error.
  const Type *lookupType(Name Used);

  /// What `T` means here, if anything.
  const Type *TemplateType = nullptr;
  /// The functions whose bodies enclose this place.
  SmallVector<Name> Enclosing;

private:
  struct Scope {
    llvm::MapVector<StringRef, Variable *> Variables;
    llvm::MapVector<StringRef, SmallVector<Function *, 1>> Functions;
  };
  Variable *findVariable(StringRef Text) const;
  void addLibraryOverloads(StringRef Category,
                           SmallVectorImpl<Function *> &Into);

  Context &Ctx;
  const NodeLibrary &Library;
  std::vector<Scope> Scopes;
  DenseMap<StringRef, SmallVector<Function *, 0>> LibraryOverloads;
  std::deque<Variable> AllVariables;
  std::deque<Function> AllFunctions;
};

/// The name of \p Ty in quotes, for a diagnostic.
std::string quote(const Type *Ty);

} // namespace slx::mxsl

#endif
