// What names can mean: variables, functions, classes and techniques.

#ifndef SLX_LIB_FRONTEND_METASL_SYMBOLS_H
#define SLX_LIB_FRONTEND_METASL_SYMBOLS_H

#include "AST.h"
#include "Types.h"
#include "llvm/ADT/MapVector.h"

namespace slx::metasl {

struct Class;
struct LibraryFunction;
struct Model;
struct StateVariable;

/// A constant, in which an aggregate is a list, with its type.
struct KnownValue {
  const SourceType *Ty = nullptr;
  Constant *Item = nullptr;
};

/// An annotation whose arguments are evaluated.
struct Note {
  Name Key;
  SmallVector<KnownValue, 2> Arguments;
};

/// The last of \p Notes with this key, or null.
const Note *findNote(ArrayRef<Note> Notes, StringRef Key);
/// Its string argument; empty if there is none.
StringRef getNoteText(ArrayRef<Note> Notes, StringRef Key);

/// Anything that an identifier can mean.
struct Variable {
  /// Those from `Input` on belong to a class; a node is a `Member`.
  enum Role : uint8_t { Local, Constant, State, Input, Output, Member };

  Name Declared;
  /// Null after an error, and for an instance until its graph is lowered.
  const SourceType *Ty = nullptr;
  Role Is = Local;
  bool IsConst = false;
  /// Its declaration leaves the length of the array open.
  bool IsUnsized = false;
  /// Its value, if that never changes.
  slx::Constant *Known = nullptr;
  /// Its value if compile-time inputs have their defaults, for where a constant
  /// is needed.
  slx::Constant *Fixed = nullptr;
  /// The length of a member depends on `Fixed`.
  bool ShapesClass = false;
  const StateVariable *Provided = nullptr;
  /// The value of a member of a graph, which cannot be assigned.
  Value *Held = nullptr;

  /// The declaration of a member.
  ///@{
  const Class *Owner = nullptr;
  const Declarator *Syntax = nullptr;
  /// The class or the keyword that declares an instance, or null.
  const QualifiedName *Instantiates = nullptr;
  SmallVector<Note, 0> Notes = {};
  ///@}

  /// Whether the declaration of a member gives it a first value.
  bool hasDefault() const {
    return Syntax->Initial || Syntax->IsConstructed ||
           findNote(Notes, "default_value");
  }
};

/// A parameter with its type, which is null after an error.
struct Formal {
  StringRef Label;
  const SourceType *Ty;
  Parameter::Direction Passed = Parameter::In;

  /// Whether a value goes in, and whether one comes out.
  ///@{
  bool isInput() const { return Passed != Parameter::Out; }
  bool isOutput() const { return Passed != Parameter::In; }
  ///@}
};

/// A function, a method, an operator or the type of an annotation.
struct Function {
  Name Declared;
  /// Null if the declaration has an error.
  const SourceType *Result = nullptr;
  SmallVector<Formal, 4> Parameters = {};
  /// The definition, or null.
  const FunctionDecl *Syntax = nullptr;
  const Class *Owner = nullptr;
  const LibraryFunction *Builtin = nullptr;
  bool IsNative = false;
  /// The places in the file of its first declaration and of its definition.
  unsigned Position = 0, DefinedAt = 0;

  /// The signature, for diagnostics.
  std::string describe() const;
  /// Whether \p Other has parameters of the same types.
  bool takesSameTypes(const Function &Other) const;
  /// The order in which constructors run: `const`, `uniform`, then the others.
  int getRate() const;
  /// Whether it is `operator=`, or one like `operator+=`.
  bool isAssignment() const;
};

/// The name under which a scope lists a function. No call names a constructor.
StringRef getLookupName(const FunctionDecl &Syntax);

/// Whether \p Word declares a variable that holds any node.
inline bool isInstanceKeyword(StringRef Word) {
  return Word == "shader" || Word == "bsdf" || Word == "graph";
}

/// The names of the file, or of a class without its base.
struct Scope {
  llvm::MapVector<StringRef, Variable *> Variables;
  /// A type is null after an error.
  llvm::MapVector<StringRef, const SourceType *> Types;
  llvm::MapVector<StringRef, SmallVector<Function *, 1>> Functions;
};

/// A shader, a BSDF or a graph.
struct Class {
  Name Declared;
  /// One of these is null.
  const ClassDecl *Syntax = nullptr;
  const Model *Builtin = nullptr;
  Class *Base = nullptr;
  Scope Names = {};
  /// Inherited ones come first.
  SmallVector<Variable *, 0> Members = {};
  /// Its own methods, constructors and destructors.
  SmallVector<Function *, 0> Methods = {};
  SmallVector<Note, 0> Notes = {};
  /// The type of an instance; null until the types of the outputs are known.
  const SourceType *NodeType = nullptr;
  unsigned Position = 0;
  /// The number of its bases.
  unsigned Depth = 0;
  bool IsBase = false;
  bool IsSound = true;

  /// Whether it is made of nodes rather than of code.
  bool hasNodes() const {
    return Syntax &&
           (Syntax->IsCompound || Syntax->TheForm == ClassDecl::Graph);
  }
  /// Whether it is a BSDF of any kind.
  bool isBsdf() const { return !Syntax || Syntax->TheForm == ClassDecl::Bsdf; }
  /// Whether it is \p Other or derives from it.
  bool derivesFrom(const Class *Other) const;
  /// The variable, own or inherited, with this name, or null.
  Variable *findVariable(StringRef Name) const;
  /// The method with the name and the parameters of \p Like, or null.
  Function *findMethod(const Function &Like) const;
  /// The first output that is a BSDF, or null.
  const Variable *findBsdfOutput() const;
  /// `main()`, or null.
  Function *getMain() const { return findMethod({{"main", {}}}); }
  /// Sets `NodeType`, once the types of all outputs are known.
  void deriveNodeType(TypeTable &Types);
};

/// Which classes a technique swaps for which.
struct Technique {
  Name Declared;
  llvm::MapVector<const Class *, Class *> Rules = {};
  SmallVector<Note, 0> Notes = {};
};

} // namespace slx::metasl

#endif
