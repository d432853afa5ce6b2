// Name lookup: the variables, functions and types that are in scope.

#ifndef SLX_LIB_FRONTEND_SLX_SYMBOLS_H
#define SLX_LIB_FRONTEND_SLX_SYMBOLS_H

#include "AST.h"
#include "Aggregates.h"
#include "slx/Frontend/SLX/Frontend.h"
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
  bool IsMutable = false;
  bool IsComptime = false;
  /// Whether its latest value was read.
  bool WasRead = false;
  /// Whether it was assigned to, other than in a `mutable` field.
  bool WasAssigned = false;
  /// The value of its definition, unless it is `mutable` or was assigned to.
  Value *First = nullptr;
  /// That value once a type depends on it, so that it may no longer change.
  Constant *Frozen = nullptr;
  /// In a method, the bare name of a field stands for this element of `this`.
  Variable *Object = nullptr;
  unsigned Position = 0;
  /// Its value in the frame number Depth, the innermost that has used it.
  Value *Current = nullptr;
  unsigned Depth = 0;
};

struct Function;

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
  /// Whether it is so because it is `ref`.
  bool IsRef = false;
  bool IsComptime = false;
  /// Computes the default at each call, if that reads a `mutable` variable.
  const Function *LateDefault = nullptr;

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
  /// Whether it wins a tie.
  bool IsDefault = false;
  bool IsParameterless = false;
  /// Of a method, the variable `this`, and whether the object must be mutable.
  Variable *This = nullptr;
  bool NeedsMutable = false;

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

/// What a class has besides the fields of its type.
struct Class {
  const Type *Ty;
  /// Methods capture it like an outer variable; a call puts the object there.
  Variable *This;
  /// The initial value of each field, or null.
  SmallVector<Constant *, 0> Initials;
  /// The constructors are those with the name of the class.
  DenseMap<StringRef, SmallVector<Function *, 1>> Methods{};
};

/// A stack of scopes, with the MaterialX library around them.
class SymbolTable {
public:
  SymbolTable(Context &Ctx, const NodeLibrary &Library,
              SLXOptions::Edition Standard)
      : Standard(Standard), Ctx(Ctx), Library(Library) {}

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
  /// The ways to call \p Node: several outputs are `out` parameters in the
  /// classic edition, and a struct in the next.
  SmallVector<Function, 2> getForms(Function Node) const;
  /// A function that no name finds.
  Function &createFunction(Name Declared) {
    return AllFunctions.emplace_back(Function{Declared});
  }
  /// Names a type in the innermost scope. It is null after an error.
  void declareType(Name Declared, const Type *Ty);
  /// Declares a class, and opens the scope of its members.
  Class &enterClass(Name Declared, ArrayRef<FieldInfo> Fields);
  /// The class whose members the innermost scope holds, or null.
  Class *getOpenClass() const { return Scopes.back().Owner; }
  /// The class that \p Ty is, or null.
  const Class *findClass(const Type *Ty) const { return Classes.lookup(Ty); }
  /// The methods of \p Ty with this name.
  SmallVector<Function *, 8> lookupMethods(const Type *Ty,
                                           StringRef Callee) const;

  /// The variable with this name, or null.
  Variable *findVariable(StringRef Text) const;
  /// The variable that \p Used names, or null after an error.
  Variable *lookupVariable(Name Used);
  /// Every overload of \p Callee, the innermost first.
  SmallVector<Function *, 8> lookupFunctions(StringRef Callee);
  /// Reports that \p Callee has no overloads.
  void reportUnknownFunction(Name Callee);
  /// The type with this name, or null.
  const Type *findType(StringRef Text) const;
  /// The type that \p Used names, or null after an error.
  const Type *lookupType(const TypeSyntax &Used);
  /// Likewise, but it may be `auto` or have such fields.
  const Type *lookupPattern(const TypeSyntax &Used);
  /// The struct of \p Fields, likewise.
  const Type *lookupPattern(ArrayRef<Field> Fields, SourceRange Loc);
  /// Whether \p Pattern has `auto` in it.
  static bool hasAuto(const Type *Pattern);

  const SLXOptions::Edition Standard;
  /// Whether any function so far has a name like `__add__`.
  bool HasOperators = false;
  /// Whether any variable so far holds an aggregate.
  bool HasAggregates = false;
  /// What `T` means here, if anything.
  const Type *TemplateType = nullptr;
  /// The functions whose bodies enclose this place.
  SmallVector<Name> Enclosing;

private:
  struct Scope {
    llvm::MapVector<StringRef, Variable *> Variables;
    llvm::MapVector<StringRef, SmallVector<Function *, 1>> Functions;
    llvm::MapVector<StringRef, const Type *> Types;
    Class *Owner = nullptr;
  };
  void reportUnknownType(Name Used);
  void addLibraryOverloads(StringRef Category,
                           SmallVectorImpl<Function *> &Into);

  Context &Ctx;
  const NodeLibrary &Library;
  std::vector<Scope> Scopes;
  DenseMap<StringRef, SmallVector<Function *, 0>> LibraryOverloads;
  std::deque<Variable> AllVariables;
  std::deque<Function> AllFunctions;
  std::deque<Class> AllClasses;
  DenseMap<const Type *, const Class *> Classes;
};

/// What the modifiers of a field say about assignments to it.
Access getAccess(const Modifiers &Written);

} // namespace slx::mxsl

#endif
